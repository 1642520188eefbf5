//! What a designer asks next. These searches run on the few findings that a report explains, and not on every block.

pub(crate) mod alternatives;
pub(crate) mod cause;
mod circuits;
mod disturbance;
pub(crate) mod factors;
pub(crate) mod lock;
mod nearly;
pub(crate) mod relief;
pub(crate) mod repair;
pub(crate) mod replacement;
pub(crate) mod spare;

use crate::block::Block;
use crate::block::dependency::Dependency;
use crate::layout::Layout;
use crate::{Error, report};

/// A dependency with more constraints than this is not explained.
const MOST_CONSTRAINTS: usize = 600;

/// Fills in the alternatives, the circuits and, if it is wanted, the repair.
pub(crate) fn dependency(
    layout: &Layout<'_>,
    block: &Block,
    dependency: &Dependency,
    wants_repair: bool,
    entry: &mut report::Dependency,
) -> Result<(), Error> {
    let constraints: Vec<_> = dependency.constraints().collect();
    entry.circuits = circuits::smallest(layout, &constraints);
    if constraints.len() > MOST_CONSTRAINTS {
        return Ok(());
    }

    // With no redundant row every first-order motion is real, so a repair would set a wobble free.
    let is_repaired = wants_repair && block.is_regular();
    let repair = || if is_repaired { repair::propose(layout, &constraints) } else { Ok(None) };
    let (repair, alternatives) = rayon::join(repair, || alternatives::alternatives(layout, dependency));

    entry.alternatives = alternatives;
    entry.repair = repair?;
    entry.explained = true;
    Ok(())
}
