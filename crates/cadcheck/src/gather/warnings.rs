//! What a report rests on, and what it leaves out.

use cadmatrix::Note;

use crate::explain::alternatives::MOST_REMOVABLE;
use crate::layout::Layout;
use crate::report::{Dependency, Report, Warning};
use crate::tolerance::{NOTABLE_DROP, notable_pivot};

/// The reader's notes, with what it skipped first.
fn of_reader(notes: &[Note]) -> Vec<Warning> {
    let (skipped, remarks): (Vec<_>, Vec<_>) = notes.iter().partition(|note| matches!(note, Note::Skipped(_)));
    skipped.into_iter().chain(remarks).cloned().map(Warning::Reader).collect()
}

/// The warnings, with those of the searches that know best where they stopped.
pub(super) fn list(layout: &Layout<'_>, report: &Report, of_searches: Vec<Warning>) -> Vec<Warning> {
    let mut warnings = of_reader(layout.assembly.notes());

    let tolerance = report.tolerance;
    if report.gap.largest_dropped > NOTABLE_DROP * tolerance {
        warnings.push(Warning::PivotDropped { tolerance, pivot: report.gap.largest_dropped });
    }
    if let Some(pivot) = report.gap.smallest_kept.filter(|&pivot| pivot < notable_pivot(tolerance)) {
        warnings.push(Warning::PivotKept { tolerance, pivot });
    }

    if layout.blocks().any(|block| block.open_loop().is_some() && !block.conflicts().is_empty()) {
        warnings.push(Warning::ConflictsCutShort);
    }

    if layout.blocks().any(|block| block.real.is_some_and(|real| real.finite_dof().is_none())) {
        warnings.push(Warning::MobilityUndecided);
    }
    if layout.blocks().any(|block| block.counts.relations > 0) {
        warnings.push(Warning::RelationsOutsideTheory);
    }

    let passed_over = report.dependencies.iter().filter(|dependency| !dependency.explained).count();
    if passed_over > 0 {
        warnings.push(Warning::RepairsCutShort { passed_over });
    }
    let has_many_spares =
        |dependency: &Dependency| dependency.shares.iter().filter(|share| share.removes == 0).count() > MOST_REMOVABLE;
    if report.dependencies.iter().any(|dependency| dependency.explained && has_many_spares(dependency)) {
        warnings.push(Warning::AlternativesCutShort);
    }
    warnings.extend(of_searches);
    if report.motions_omitted > 0 {
        warnings.push(Warning::MotionsCutShort { left_out: report.motions_omitted });
    }
    warnings
}
