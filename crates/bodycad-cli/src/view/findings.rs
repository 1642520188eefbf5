//! The findings of a report, worst first. The text and the page show the same ones.

use anstyle::{AnsiColor, Style};
use bodycad::report::{Conflict, Singularity};
use bodycad::{Assembly, Name, Report};
use serde::Serialize;

use super::redundancy;
use super::words::{Units, counted, listed};
use crate::output::Lines;

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Severity {
    Error,
    Warning,
    Note,
}

#[derive(Clone, Debug, Serialize)]
pub struct Finding {
    pub severity: Severity,
    pub label: &'static str,
    pub title: String,
    pub details: Vec<String>,
    /// The mates and the parts that it is about.
    #[serde(skip)]
    pub constraints: Vec<Name>,
    #[serde(skip)]
    pub bodies: Vec<Name>,
}

impl Finding {
    pub fn new(severity: Severity, label: &'static str, title: String, constraints: &[Name]) -> Self {
        Self { severity, label, title, details: Vec::new(), constraints: constraints.into(), bodies: Vec::new() }
    }

    #[must_use]
    pub fn with(mut self, details: impl IntoIterator<Item = String>) -> Self {
        self.details.extend(details);
        self
    }

    pub fn is_conflict(&self) -> bool {
        self.severity == Severity::Error
    }

    pub fn write(&self, lines: &mut Lines) {
        let color = match self.severity {
            Severity::Error => Some(AnsiColor::Red.into()),
            Severity::Warning => Some(AnsiColor::Yellow.into()),
            Severity::Note => None,
        };
        lines.heading(Style::new().bold().fg_color(color), self.label, &self.title);
        self.details.iter().for_each(|detail| lines.detail(detail));
    }
}

pub fn units(report: &Report) -> Units<'_> {
    Units { dimension: report.dimension, unit: report.unit.as_deref() }
}

/// The one-line verdict.
pub fn verdict(report: &Report) -> String {
    let freedoms = |count: usize| format!("{} of freedom", counted(count, "degree"));
    let motion = match (report.dof, report.finite_dof) {
        (0, _) => "is rigid".into(),
        (dof, _) if report.incomplete => format!("has at most {}", freedoms(dof)),
        (dof, Some(0)) => format!("does not move, but is shaky, with {} to first order", freedoms(dof)),
        (dof, Some(finite)) if finite < dof => {
            format!("moves with {}, and {dof} to first order in this singular pose", freedoms(finite))
        }
        (dof, Some(_)) => format!("moves with {}", freedoms(dof)),
        (dof, None) => format!("has {} to first order", freedoms(dof)),
    };
    let bound = if report.incomplete { " (dof is an upper bound: some mates are left out)" } else { "" };
    let redundancy = match (report.redundant, report.rows) {
        (_, 0) => "no mates".into(),
        (0, _) => "nothing is redundant".into(),
        (1, rows) => format!("1 of {rows} constraint rows is redundant"),
        (redundant, rows) => format!("{redundant} of {rows} constraint rows are redundant"),
    };
    let conflict = match report.conflicts.len() {
        0 if report.settled => "no conflict".into(),
        0 => "a conflict is not ruled out".into(),
        count => counted(count, "conflict"),
    };
    format!("{motion}{bound}; {redundancy}; {conflict}")
}

fn conflict(Conflict { constraints, mismatch, minimal, .. }: &Conflict, units: Units<'_>, names: usize) -> Finding {
    let (who, by) = (listed(constraints.iter(), names), units.mismatch(*mismatch));
    let (title, advice) = match constraints.len() {
        1 => (
            format!("{who} cannot be met"),
            format!("It is off by {by}, and no part can move to meet it. Change it or remove it."),
        ),
        count => {
            let cure = if *minimal {
                "Changing or removing any one of them cures it."
            } else {
                "The search was cut short, so some of them may be innocent."
            };
            (
                format!("{who} cannot {} be met", if count == 2 { "both" } else { "all" }),
                format!("They disagree by about {by}. {cure}"),
            )
        }
    };
    Finding::new(Severity::Error, "Conflict", title, constraints).with([advice])
}

fn singularity(Singularity { constraints, dof, finite_dof, .. }: &Singularity, names: usize) -> Finding {
    let who = listed(constraints.iter(), names);
    let (label, title, advice) = match finite_dof {
        0 => (
            "Shaky",
            format!("{who} allow a wobble, and no real motion"),
            "Real parts will have play here, and small loads will cause large forces.",
        ),
        _ => (
            "Singular pose",
            format!(
                "{who} allow {} here, of which {finite_dof} at a time can be real",
                counted(*dof, "first-order motion")
            ),
            "The mechanism is at a dead point or a branching, or carries a shaky part. Check it in another pose too.",
        ),
    };
    Finding::new(Severity::Warning, label, title, constraints).with([advice.into()])
}

/// At most `most` findings of one sort, and a line for the rest.
pub fn capped(findings: impl ExactSizeIterator<Item = Finding>, most: usize) -> Vec<Finding> {
    let count = findings.len();
    let mut shown: Vec<_> = findings.take(most).collect();
    if let Some(last) = shown.last_mut().filter(|_| count > most) {
        last.details.push(format!("There are {} more findings of this sort; --all shows them.", count - most));
    }
    shown
}

fn sets_of_bodies(label: &'static str, what: &str, sets: &[Vec<Name>], (most, names): (usize, usize)) -> Vec<Finding> {
    let finding = |set: &Vec<Name>| Finding {
        bodies: set.clone(),
        ..Finding::new(Severity::Note, label, format!("{} {what}", listed(set.iter(), names)), &[])
    };
    capped(sets.iter().map(finding), most)
}

/// The most names in a list, where there are `most` findings of each sort. A longer list would bury the sentence around it.
pub fn most_names(most: usize) -> usize {
    if most == usize::MAX { most } else { (3 * most).min(12) }
}

/// The findings, with at most `most` of each sort.
pub fn list(assembly: &Assembly, report: &Report, most: usize) -> Vec<Finding> {
    let (units, names) = (units(report), most_names(most));
    let mut findings = capped(report.conflicts.iter().map(|found| conflict(found, units, names)), most);
    findings.extend(capped(report.singularities.iter().map(|found| singularity(found, names)), most.div_ceil(2)));
    findings.extend(redundancy::findings(assembly, report, most));
    let blamed: std::collections::HashSet<_> =
        report.conflicts.iter().flat_map(|conflict| &conflict.constraints).collect();
    let unmet: Vec<_> = report.violations.iter().filter(|violation| !blamed.contains(&violation.constraint)).collect();
    if !unmet.is_empty() {
        let each = unmet
            .iter()
            .map(|violation| format!("{} (off by {})", violation.constraint, units.mismatch(violation.mismatch)));
        let advice = if report.settled {
            "That is no conflict: the parts can move to meet them, and `bodycad solve` does it."
        } else {
            "They are in none of the conflicts found."
        };
        let constraints: Vec<_> = unmet.iter().map(|violation| violation.constraint.clone()).collect();
        findings.push(
            Finding::new(Severity::Note, "Not met as drawn", listed(each, most), &constraints).with([advice.into()]),
        );
    }
    if !report.between_fixed.is_empty() {
        let title = format!("{} can hold nothing", listed(report.between_fixed.iter(), names));
        findings.push(Finding::new(Severity::Note, "Between fixed parts", title, &report.between_fixed));
    }
    let loose = report.floating.concat();
    let anchor = if assembly.bodies().any(|(_, body)| body.is_fixed()) { "a fixed part" } else { "the rest" };
    let what = format!("{} no path of mates to {anchor}", if loose.len() == 1 { "has" } else { "have" });
    findings.extend(sets_of_bodies(
        "Floating",
        &what,
        &Vec::from_iter((!loose.is_empty()).then_some(loose)),
        (1, names),
    ));
    if report.dof > 0 {
        findings.extend(sets_of_bodies("Rigid group", "move as one", &report.rigid_groups, (most.div_ceil(2), names)));
    }
    findings
}
