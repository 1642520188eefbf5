//! The other answer that a slightly looser tolerance gives, and the mates whose small errors make the difference.

use cadmatrix::{ConstraintId, Framework, Pose};
use cadsolve::{Care, Correction, FirstOrder, LOOSEST_TOLERANCE, Linearization, Mobility};
use rayon::prelude::*;

use crate::block::{Block, phases};
use crate::layout::Layout;
use crate::report::{Mismatch, Nearly, Violation};
use crate::tolerance::{CHANCE_PIVOT, CLEAR_GAP, IDLE_ERROR, LADDER, MINOR_ERROR, WEAK_PIVOT};
use crate::{Analysis, Summary};

/// Above this many rows a pivot is taken at its face value, and is not checked against its singular value.
const RECHECKED_ROWS: usize = 1000;
/// The tolerances that are tried for the real motion, from the least that gives the rank.
const MOST_RUNGS: usize = 4;
/// Errors are traced to their mates in this many blocks.
const MOST_TRACED: usize = 12;
/// If the drawing misses no more mates than this, they are the ones to name.
const FEW_VIOLATIONS: usize = 4;

/// The size below which a pivot of this block is worth another elimination.
fn weak_pivot(block: &Block) -> f64 {
    let is_large = block.counts.rows > RECHECKED_ROWS;
    match (is_large, block.dependencies.is_empty()) {
        (false, _) => WEAK_PIVOT,
        (true, false) => LOOSEST_TOLERANCE,
        // Among thousands of pivots some are small by chance, and rounding that hides a stress seldom hides them all.
        (true, true) => CHANCE_PIVOT,
    }
}

fn is_marginal(block: &Block) -> bool {
    block.singular.as_ref().is_some_and(|singular| singular.is_marginal)
}

/// Whether a looser tolerance could change what was found in a block.
fn is_suspect(layout: &Layout<'_>, block: &Block) -> bool {
    let weak = weak_pivot(block);
    let has_weak_pivot =
        block.is_settled() && block.gap(layout.assembly).smallest_kept.is_some_and(|pivot| pivot < weak);
    has_weak_pivot || block.is_rough() || is_marginal(block)
}

/// A block in the pose that a looser tolerance would take.
struct Loosened {
    framework: Framework,
    pose: Pose,
    rows: Linearization,
}

impl Loosened {
    fn new(layout: &Layout<'_>, block: &Block) -> Self {
        let framework = if block.is_rough() {
            Framework::new(layout.assembly, &block.constraints)
        } else {
            layout.framework(&block.constraints)
        };
        let pose = if block.is_rough() { cadsolve::polish(&framework).pose } else { framework.start() };
        Self { rows: Linearization::new(&framework, &pose), framework, pose }
    }

    /// The least of these tolerances that gives the rank which the loosest clear one gives.
    fn least_tolerance(&self, ladder: &[f64]) -> Option<f64> {
        let is_clear = |first_order: &FirstOrder| {
            let gap = first_order.gap();
            gap.smallest_kept.is_none_or(|kept| kept > CLEAR_GAP * gap.largest_dropped.max(self.rows.residual()))
        };

        let ladder = &ladder[ladder.partition_point(|&tolerance| tolerance < self.rows.residual())..];
        let mut from_loosest = ladder.iter().rev().map(|&tolerance| self.rows.eliminate_freely(tolerance));
        let clear = from_loosest.find(is_clear)?;

        let mut tighter = ladder.iter().copied().filter(|&tolerance| tolerance >= clear.gap().largest_dropped);
        tighter.find(|&tolerance| {
            tolerance == clear.tolerance() || self.rows.eliminate_freely(tolerance).dof() == clear.dof()
        })
    }
}

/// Whether the second analysis of a block finds more freedom, or fewer conflicts.
fn differs(before: &Block, after: &Block) -> bool {
    let real = |block: &Block| block.real.map(|bounds| bounds.at_least);
    after.is_settled() && (after.dof != before.dof || real(after) > real(before))
}

/// A block's other answer, with the least tolerance that gives it.
struct Other {
    tolerance: f64,
    block: Block,
}

fn other_answer(layout: &Layout<'_>, block: &Block, ladder: &[f64]) -> Option<Other> {
    let loosened = Loosened::new(layout, block);
    let least = loosened.least_tolerance(ladder)?;
    if !block.is_rough() && !is_marginal(block) && loosened.rows.eliminate_freely(least).dof() == block.dof {
        return None;
    }

    // Rounding that just passes at first order may not yet pass beyond it.
    let mut best: Option<Other> = None;
    for tolerance in ladder.iter().copied().filter(|&tolerance| tolerance >= least).take(MOST_RUNGS) {
        let again = phases::analyze_again(layout.assembly, block, tolerance);
        if best.as_ref().is_some_and(|best| best.block.dof != again.dof) {
            break;
        }

        let is_final = !is_marginal(&again);
        if differs(best.as_ref().map_or(block, |best| &best.block), &again) {
            best = Some(Other { tolerance, block: again });
        }
        if is_final {
            break;
        }
    }
    best
}

/// A mate's error in the user's units. A part that is small beside the other is left out.
fn mismatch(Correction { angle, length, .. }: Correction, scale: f64) -> Mismatch {
    let least = MINOR_ERROR * angle.max(length);
    Mismatch {
        length: (length > least).then_some(length * scale),
        degrees: (angle > least).then_some(angle.to_degrees()),
    }
}

/// The mates of a block that are off, and whether they are all that is.
fn errors(layout: &Layout<'_>, block: &Block, other: &Other) -> (Vec<(ConstraintId, Mismatch)>, bool) {
    let Loosened { framework, pose, rows } = Loosened::new(layout, block);
    let first_order = rows.eliminate_freely(other.tolerance);

    // With the same rank, the difference lies in the second order of the real motions.
    let mut real = Vec::new();
    if other.block.dof == block.dof && block.is_settled() {
        if other.block.is_regular() {
            real.push(first_order.random_flex(&framework, &pose, &mut fastrand::Rng::with_seed(5)));
        } else {
            let branches = Mobility::new(&framework, &pose, &first_order, Care::Bounds).branches;
            real.extend(branches.into_iter().flat_map(|branch| branch.flexes));
        }
    }

    let misfit = cadsolve::misfit(&framework, &pose, &first_order, &real);
    let is_only_conflict = !block.is_settled() && other.block.dof == block.dof;
    if !misfit.is_whole && is_only_conflict && (1..=FEW_VIOLATIONS).contains(&block.violations().len()) {
        // Polishing spreads an error over its loop. The drawing still shows where it lies.
        return (block.violations().iter().map(|found| (found.constraint, Mismatch::of(found))).collect(), true);
    }

    let error = |&found: &Correction| (block.constraints[found.constraint], mismatch(found, framework.scale()));
    let is_notable = |found: &&Correction| found.angle.max(found.length) > IDLE_ERROR * other.tolerance;
    let notable = misfit.corrections.iter().filter(|found| misfit.is_whole || is_notable(found));
    let errors = notable.map(error).filter(|(_, mismatch)| *mismatch != Mismatch::default());
    (errors.collect(), misfit.is_whole)
}

impl Analysis<'_> {
    /// The figures at a looser tolerance. The blocks that it cannot change are not analysed again.
    fn summary_at(&self, layout: &Layout<'_>, tolerance: f64, others: &[(&Block, Option<Other>)]) -> Summary {
        let at_tolerance = |(block, other): &(&Block, Option<Other>)| match other {
            Some(other) if other.tolerance == tolerance => other.block.clone(),
            _ => phases::analyze_again(layout.assembly, block, tolerance),
        };
        let replacements: Vec<_> = others.par_iter().map(at_tolerance).collect();

        let mut totals = self.forest.totals();
        for ((old, _), new) in others.iter().zip(&replacements) {
            totals.subtract(old);
            totals.add(new);
        }
        self.summary_of(totals)
    }

    pub(crate) fn nearly(&self, layout: &Layout<'_>) -> Option<Nearly> {
        let assembly = layout.assembly;
        let ladder = &LADDER[LADDER.partition_point(|&looser| looser <= assembly.tolerance())..];
        let mut suspects: Vec<_> =
            layout.blocks().filter(|block| is_suspect(layout, block) || !block.is_settled()).collect();
        suspects.sort_by_key(|block| block.constraints[0]);

        let other_of = |block| if is_suspect(layout, block) { other_answer(layout, block, ladder) } else { None };
        let others: Vec<_> = suspects.into_par_iter().map(|block| (block, other_of(block))).collect();
        let changed: Vec<_> = others.iter().filter_map(|(block, other)| Some((*block, other.as_ref()?))).collect();
        let tolerance = changed.iter().map(|(_, other)| other.tolerance).reduce(f64::max)?;

        let summary = self.summary_at(layout, tolerance, &others);
        let mut nearly = Nearly {
            tolerance,
            dof: summary.dof,
            finite_dof: summary.finite_dof,
            finite_dof_at_most: summary.finite_dof_at_most,
            redundant: summary.redundant,
            conflicts: summary.conflicts,
            constraints: Vec::new(),
            errors: Vec::new(),
            errors_suffice: changed.len() <= MOST_TRACED,
        };

        for (block, other) in changed.into_iter().take(MOST_TRACED) {
            let (errors, is_whole) = errors(layout, block, other);
            nearly.errors_suffice &= is_whole;
            for (id, mismatch) in errors {
                nearly.constraints.push(assembly[id].name().clone());
                nearly.errors.push(Violation { constraint: assembly[id].name().clone(), mismatch });
            }
        }
        Some(nearly)
    }
}
