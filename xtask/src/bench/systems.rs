//! The s_rig2 verdict, beside the paper's algorithm.

use anyhow::ensure;
use bodycad::dorflow::{Dimension, Verdict};

use super::report::{Goal, Report, figure};
use super::{Settings, best_time};

pub fn run(settings: &Settings, report: &mut Report) -> anyhow::Result<()> {
    let (sizes, mut rows) = (if settings.quick { [30, 200] } else { [200, 2_000] }, Vec::new());
    for ((name, dimension), size) in
        [("2D", Dimension::Two), ("3D", Dimension::Three)].into_iter().flat_map(|space| sizes.map(|size| (space, size)))
    {
        eprintln!("{name} system, {size} objects");
        let system = workloads::braced_points(dimension, size, settings.seed);
        let (seconds, verdict) = best_time(|| system.context().whole().s_rig2());
        let (witness, mobility) = best_time(|| system.context().whole().witness());
        let plain =
            (size == sizes[0]).then(|| best_time(|| system.context().whole().over_rigid_by_every_overload().is_none()));
        ensure!(
            verdict == Verdict::Exact && mobility?.dof == 0 && plain.is_none_or(|(_, sound)| sound),
            "the system is rigid by construction"
        );
        let ratio = plain.map(|(plain, _)| plain / seconds);
        rows.push(vec![
            name.into(),
            size.to_string(),
            figure(seconds),
            figure(plain.map(|(plain, _)| plain)),
            figure(ratio),
            figure(witness),
        ]);
        if ratio.is_some() {
            report.target(
                format!("The paper's `Over-S_Rigid` over s_rig2, {name} at {size}"),
                ratio,
                Goal::AtLeast(100.0),
            );
        }
    }
    let method = "Rigid systems of points, lines and planes under distances, so that no search ends early. The paper's algorithm computes\n\
                  a new flow for every dor-minimal set.";
    report.section(
        "Structural rigidity",
        method,
        "space | objects | s_rig2, s | the paper's, s | ratio | witness, s",
        &rows,
    );
    Ok(())
}
