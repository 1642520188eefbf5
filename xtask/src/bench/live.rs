//! Edits to a live analysis, beside starting over.

use std::time::Instant;

use anyhow::{Context, ensure};
use bodycad::gcalg::Isometry;
use bodycad::{Analysis, Element, Kind, Options, Spec};
use workloads::Mechanism;

use super::report::{Goal, Report, figure};
use super::{Settings, best_time};

const EDITS: usize = 100;

/// The mean seconds of removing a mate, adding it again, and moving a body, each with the figures asked for afterwards.
fn local_edits(analysis: &mut Analysis<'_>) -> anyhow::Result<[f64; 3]> {
    let (expected, mut seconds) = (analysis.summary(), [0.0; 3]);
    let chosen: Vec<_> = analysis
        .assembly()
        .constraints()
        .map(|(id, _)| id)
        .step_by(analysis.assembly().constraint_count() / EDITS)
        .take(EDITS)
        .collect();
    for id in chosen {
        let spec = analysis.assembly().spec(id);
        let (body, mut start) = (spec.between[1], Instant::now());
        let mut lap = |kind: usize| {
            seconds[kind] += std::mem::replace(&mut start, Instant::now()).elapsed().as_secs_f64() / EDITS as f64
        };
        analysis.remove_constraint(id)?;
        ensure!(analysis.summary().rows < expected.rows);
        lap(0);
        let id = analysis.add_constraint(spec)?;
        ensure!(analysis.summary() == expected && analysis.role(id).is_some());
        lap(1);
        analysis.set_placement(body, Isometry::translation(0.01, 0.0, 0.0))?;
        ensure!(analysis.summary() == expected);
        lap(2);
        analysis.set_placement(body, Isometry::identity())?;
    }
    Ok(seconds)
}

pub fn run(settings: &Settings, report: &mut Report) -> anyhow::Result<()> {
    let (size, options, mut rows) = (if settings.quick { 1_000 } else { 10_000 }, Options::default(), Vec::new());
    for mechanism in [Mechanism::FourBarChain, Mechanism::Machine] {
        let (name, assembly) = (mechanism.name(), mechanism.generate(size, settings.seed).0);
        let (anew, _) = best_time(|| Analysis::new(&assembly, &options).map(|analysis| analysis.summary()));
        let mut analysis = Analysis::owning(assembly.clone(), &options)?;
        let edits = local_edits(&mut analysis)?;
        let [first, last] =
            [size / 2, size - 3].map(|index| assembly.body_id(index).context("there are that many bodies"));
        let far = Spec::new(Kind::Distance, first?, last?);
        let [first, last] = far.between.map(|body| *assembly[assembly.constraints_on(body)[0]].markers()[0].1);
        let far = far.a(Element::point(first.position())).b(Element::point(last.position()));
        let ((far, _), (full, same)) = (best_time(|| analysis.preview(far.clone())), best_time(|| analysis.report()));
        ensure!(same? == bodycad::analyze(analysis.assembly())?, "the live report on {name} differs from a new one");
        rows.push(
            [name.into(), figure(anew)]
                .into_iter()
                .chain(edits.into_iter().chain([far, full]).map(|seconds| figure(anew / seconds)))
                .collect(),
        );
        report.target(
            format!("Starting over against the slowest kind of local edit, `{name}` at {size}"),
            Some(anew / edits.into_iter().fold(0.0, f64::max)),
            Goal::AtLeast(100.0),
        );
    }
    let method = format!(
        "At {size} bodies: the time of a new `Analysis` and its `summary`, over the mean time of {EDITS} edits that each ask for the\n\
         summary again. An edit costs as much as the loops that it touches, so a mate between distant bodies, which closes one\n\
         long loop, gains less. So does the full `report`, whose length grows with the assembly."
    );
    report.section(
        "Live edits",
        &method,
        "workload | anew, s | remove a mate | add a mate | move a body | preview a distant mate | full report",
        &rows,
    );
    Ok(())
}
