//! What a designer asks next. These searches run on the few findings that a report explains, and not on every block.

pub(crate) mod cause;
mod circuits;
mod lighter;
pub(crate) mod motions;
pub(crate) mod path;
mod relative;
mod repair;
mod screws;

use cadmatrix::ConstraintId;

use crate::block::Block;
use crate::block::stress::Overlap;
use crate::layout::Layout;
use crate::report::Dependency;
use crate::{Analysis, Error, Options};

/// A dependency with more constraints than this is not explained.
const MOST_CONSTRAINTS: usize = 600;

/// Fills in the alternatives, the circuits and the repair.
pub(crate) fn dependency(
    layout: &Layout<'_>,
    block: &Block,
    overlap: &Overlap,
    dependency: &mut Dependency,
) -> Result<(), Error> {
    let constraints: Vec<_> = overlap.constraints().collect();
    dependency.circuits = circuits::smallest(layout, &constraints);
    if constraints.len() <= MOST_CONSTRAINTS {
        dependency.alternatives = circuits::alternatives(layout, overlap);
        // With no redundant row every first-order motion is real, so a repair would set a wobble free.
        if block.finite_dof == Some(block.dof) {
            dependency.repair = repair::propose(&layout.excerpt(&constraints)?)?;
        }
        dependency.explained = true;
    }
    Ok(())
}

/// The removable constraints of these blocks that hold a real motion. After `budget` tests, the rest are taken to.
///
/// Where every first-order motion is real there is none such: a removal cannot raise the real freedom above the first-order one.
pub(crate) fn removable_here_only(
    layout: &Layout<'_>,
    singular: &[&Block],
    mut budget: usize,
) -> Result<Vec<ConstraintId>, Error> {
    let mut needed = Vec::new();
    for block in singular {
        for &(id, _) in block.overlaps.iter().flat_map(|overlap| &overlap.members).filter(|member| member.1 == 0) {
            if budget > 0 && block.finite_dof.is_some() && block.constraints.len() <= MOST_CONSTRAINTS {
                budget -= 1;
                let mut part = layout.excerpt(&block.constraints)?;
                part.find_constraint(layout.assembly[id].name()).and_then(|id| part.remove_constraint(id));
                if Analysis::new(&part, &Options::default())?.summary().finite_dof == block.finite_dof {
                    continue;
                }
            }
            needed.push(id);
        }
    }
    Ok(needed)
}
