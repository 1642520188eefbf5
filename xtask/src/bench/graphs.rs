//! The pebble games, with their components.

use anyhow::ensure;
use bodycad::pebble::{ColorCount, Count, Graph, Sparsity};
use workloads::Network;

use super::peers::{Peers, laman};
use super::report::{Goal, Report, figure};
use super::{Settings, best_time};

/// The seconds for the rank and the components, the rank, and the freedoms left.
fn play(graph: &Graph, sparsity: impl Into<Sparsity> + Copy) -> (f64, usize, usize) {
    let (seconds, (rank, dof, _)) = best_time(|| {
        let extraction = graph.extract(sparsity);
        (extraction.rank(), extraction.dof(), extraction.components())
    });
    (seconds, rank, dof)
}

pub fn run(settings: &Settings, peers: &Peers, report: &mut Report) -> anyhow::Result<()> {
    let (mut rows, mut lines, mut colored) = (Vec::new(), Vec::new(), Vec::new());
    for (network, largest, judged, goal) in [
        (Network::Henneberg, 1_000_000, 100_000, 150.0),
        (Network::Lattice, 1_000_000, 100_000, 150.0),
        (Network::Random, 100_000, 10_000, 10.0),
    ] {
        let name = network.name();
        let mut pair = [(name.to_owned(), Vec::new()), (format!("{name}, laman"), Vec::new())];
        for size in settings.sizes(1_000, largest) {
            eprintln!("{name}, {size} vertices");
            let graph = network.generate(size, settings.seed);
            let (seconds, rank, dof) = play(&graph, Count::LAMAN);
            let (peer, pyrigi) = (
                (size <= judged).then(|| laman(&graph, dof)).flatten(),
                (size == 1_000).then(|| peers.pyrigi(&graph, rank)).flatten(),
            );
            ensure!(
                (size > judged || peer.is_some()) && (network != Network::Henneberg || dof == 0),
                "the rank of {name} is in dispute"
            );
            let ratio = peer.map(|peer| peer / seconds);
            rows.push(vec![
                name.into(),
                size.to_string(),
                figure(seconds),
                figure(peer),
                figure(ratio),
                figure(pyrigi),
            ]);
            pair[0].1.push((size as f64, seconds));
            pair[1].1.extend(peer.map(|seconds| (size as f64, seconds)));
            (size == judged).then(|| {
                report.target(
                    format!("`laman`'s time over the (2,3) game's with components, `{name}` at {size}"),
                    ratio,
                    Goal::AtLeast(goal),
                )
            });
        }
        lines.push(pair);
    }
    let (six, three) = (Count::new(6, 6)?, Count::new(3, 3)?);
    for size in settings.sizes(1_000, 1_000_000) {
        let graph = Network::SixTrees.generate(size, settings.seed);
        let ((plain, _, plain_dof), (seconds, _, dof)) = (play(&graph, six), play(&graph, ColorCount::SPACE));
        let nested = (size == 1_000).then(|| best_time(|| graph.extract_nested(six, three).dof()));
        ensure!(plain_dof + dof + nested.map_or(0, |(_, dof)| dof) == 0, "six trees are tight");
        colored.push(vec![
            size.to_string(),
            figure(plain),
            figure(seconds),
            figure(seconds / plain),
            figure(nested.map(|(seconds, _)| seconds)),
        ]);
        (size == 100_000).then(|| {
            report.target(format!("[3,3] over (6,6), `six-trees` at {size}"), Some(seconds / plain), Goal::AtMost(4.0))
        });
    }
    let method = "`Graph::extract` and `components` for (2,3), on one thread. The `laman` crate 0.0.1 and PyRigi find the rank alone.";
    report.section("The pebble game", method, "workload | vertices | pebble, s | laman, s | ratio | PyRigi, s", &rows);
    report.plot("pebble.svg", "vertices", &lines)?;
    report.section(
        "Red and black edges",
        "The same on `six-trees`, with three of the trees red.",
        "vertices | (6,6), s | [3,3], s | ratio | nested, s",
        &colored,
    );
    Ok(())
}
