//! The report for a terminal: about one screen, however large the assembly.

use anstyle::Style;
use bodycad::report::{Ranks, Timings};
use bodycad::theory::{Tally, Verdicts};
use bodycad::{Assembly, Report};

use super::words::{counted, listed};
use super::{findings, movement};
use crate::command::check::Output;
use crate::output::Lines;

/// The findings of each sort that are shown unless all are asked for.
const FINDINGS: usize = 3;
/// Further findings are shown by their titles alone once the details so far have taken about this many characters.
const DETAIL_BUDGET: usize = 1100;

fn theory(report: &Report, verdicts: &Verdicts, lines: &mut Lines) {
    let Ranks { combinatorial, generic, numeric, .. } = report.rank;
    let tally = |Tally { edges, rank, dof, .. }: Tally| {
        format!("{} of rank {rank}, {} left", counted(edges, "edge"), counted(dof, "freedom"))
    };
    lines.heading(
        Style::new().bold(),
        "Ranks",
        &format!(
            "combinatorial {combinatorial}, generic {generic}, numeric {numeric}, of {}",
            counted(report.rows, "row")
        ),
    );
    let kept = report.gap.smallest_kept.map_or("none".into(), |kept| format!("{kept:.1e}"));
    lines.detail(format!(
        "Pivots: smallest kept {kept}, largest dropped {:.1e}, tolerance {:e}",
        report.gap.largest_dropped, report.tolerance
    ));
    lines.detail(format!("Nested sparsity: {}", format!("{:?}", verdicts.nested).to_lowercase()));
    lines.detail(format!("Angular count: {}", tally(verdicts.angular)));
    verdicts
        .angular_groups
        .iter()
        .for_each(|group| lines.detail(format!("Angularly rigid: {}", listed(group.iter(), 12))));
    verdicts
        .body_bar_hinge
        .into_iter()
        .for_each(|count| lines.detail(format!("Body-bar-hinge count: {}", tally(count))));
    report.vanishing_factors.iter().for_each(|factor| {
        lines.detail(format!("Vanishing factor of the pure condition: {}", listed(factor.iter(), 12)))
    });
}

pub fn render(name: &str, assembly: &Assembly, output: &Output<'_>, all: bool) -> Lines {
    let (report, most, bold, mut lines) =
        (output.report, if all { usize::MAX } else { FINDINGS }, Style::new().bold(), Lines::default());
    lines.line(format!("{name}: {}", findings::verdict(report)));
    output.between.iter().for_each(|found| lines.heading(bold, "Between", &movement::relative(found, report)));
    let mut spent = 0;
    for mut finding in findings::list(assembly, report, most) {
        if !all && spent > DETAIL_BUDGET && finding.details.len() > 1 {
            finding.details.truncate(1);
            finding.details.push("--all shows the rest.".into());
        }
        spent += finding.details.iter().map(String::len).sum::<usize>();
        finding.write(&mut lines);
    }
    if let Some((title, details)) = movement::summary(report, most.saturating_mul(2)) {
        lines.heading(bold, "Moves", &title);
        details.iter().for_each(|detail| lines.detail(detail));
    }
    output.theory.iter().for_each(|verdicts| theory(report, verdicts, &mut lines));
    let shown = report.warnings.len().min(most.saturating_mul(2));
    if shown > 0 {
        lines.heading(bold, "Warnings", &report.warnings.len().to_string());
        report.warnings[..shown].iter().for_each(|warning| lines.detail(warning));
        (shown < report.warnings.len())
            .then(|| lines.detail(format!("and {} more; --all shows them", report.warnings.len() - shown)));
    }
    if let Some(Timings { read, compile, combinatorial, generic, numeric, findings, .. }) = output.timings {
        let phases = format!(
            "read {read:.4}, compile {compile:.4}, combinatorial {combinatorial:.4}, generic {generic:.4}, numeric {numeric:.4}, findings {findings:.4}"
        );
        lines.heading(bold, "Seconds", &phases);
    }
    lines
}
