//! The workspace's chores. Run them as `cargo xtask <chore>`.

mod bench;
mod browser;
mod devtools;
mod dist;
mod layers;
mod shell;

use std::path::PathBuf;

use anyhow::Context;
use clap::Parser;
use workloads::{Mechanism, Network};

#[derive(Debug, Parser)]
#[command(bin_name = "cargo xtask")]
enum Chore {
    /// Run the workloads beside their peers, and write the performance report
    Bench(bench::Settings),
    /// Print a workload as a native assembly or an edge list
    Workload {
        /// four-bar-chain, machine, scissor, bar-grid, six-trees; or graph-henneberg, graph-lattice, graph-random, graph-six-trees
        name: String,
        /// Bodies or vertices
        size: usize,
        #[arg(long, default_value_t = 1)]
        seed: u64,
    },
    /// Test the HTML page in headless Chromium, and save screenshots under target/browser
    Browser {
        /// Further assemblies to take screenshots of
        files: Vec<PathBuf>,
    },
    /// Build an archive with the binary, the manual pages and shell completions, under target/dist
    Dist,
    /// Build a program outside the workspace against each layer alone, and check what the layers pull in
    Layers,
}

fn print_workload(name: &str, size: usize, seed: u64) -> anyhow::Result<()> {
    use std::io::Write;
    let mut out = std::io::BufWriter::new(std::io::stdout().lock());
    if let Some(network) = Network::ALL.into_iter().find(|network| name.strip_prefix("graph-") == Some(network.name()))
    {
        for edge in network.generate(size, seed).edges() {
            writeln!(
                out,
                "{} {}{}",
                edge.ends()[0],
                edge.ends()[1],
                if edge.color() == bodycad::pebble::Color::Red { " red" } else { "" }
            )?;
        }
    } else {
        let mechanism = Mechanism::ALL
            .into_iter()
            .find(|mechanism| mechanism.name() == name)
            .context("there is no such workload; see --help")?;
        bodycad::cadio::write_ron(&mechanism.generate(size, seed).0, &mut out)?;
    }
    Ok(out.flush()?)
}

fn main() -> anyhow::Result<()> {
    match Chore::parse() {
        Chore::Bench(settings) => bench::run(&settings),
        Chore::Workload { name, size, seed } => print_workload(&name, size, seed),
        Chore::Browser { files } => browser::run(&files),
        Chore::Dist => dist::run(),
        Chore::Layers => layers::run(),
    }
}
