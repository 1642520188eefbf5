//! Removable constraints that are spare only in this pose.

use cadmatrix::ConstraintId;

use crate::block::Block;
use crate::block::dependency::Dependency;
use crate::block::real::Bounds;
use crate::layout::Layout;
use crate::{Analysis, Error, Options};

/// Analysing a block again costs about its rows times its freedoms. All such tests together may cost this much.
const MOST_WORK: usize = 6000;

/// The block without one constraint: the bounds on its real motion.
fn without(layout: &Layout<'_>, block: &Block, id: ConstraintId) -> Result<Option<Bounds>, Error> {
    let mut part = layout.excerpt(&block.constraints)?;
    let own_id = part.find_constraint(layout.assembly[id].name()).expect("the excerpt has the block's constraints");
    part.remove_constraint(own_id);

    let summary = Analysis::new(&part, &Options::default())?.summary();
    Ok(summary.finite_dof_at_most.map(|at_most| Bounds { at_least: summary.finite_dof.unwrap_or_default(), at_most }))
}

/// What removing each removable constraint of the singular blocks does to the real motion.
///
/// Where every first-order motion is real it does nothing: a removal cannot raise the real freedom above the first-order one.
#[derive(Default)]
pub(crate) struct Spares {
    /// Those without which a path was found that has more freedom than the block can have with them.
    pub needed: Vec<ConstraintId>,
    /// Those for which that is neither shown nor ruled out.
    pub unchecked: usize,
}

impl Spares {
    /// Tests at most `budget` of them.
    pub fn test(layout: &Layout<'_>, singular: &[&Block], mut budget: usize) -> Result<Self, Error> {
        let mut spares = Self::default();
        let mut work = 0;
        for block in singular {
            let with = block.real.expect("a singular block is settled");
            let cost = block.counts.rows * block.dof;

            for id in block.dependencies.iter().flat_map(Dependency::removable) {
                if budget == 0 || work + cost > MOST_WORK {
                    spares.unchecked += 1;
                    continue;
                }

                budget -= 1;
                work += cost;
                match without(layout, block, id)? {
                    Some(without) if without.at_least > with.at_most => spares.needed.push(id),
                    Some(without) if without.at_most == with.at_least => {}
                    _ => spares.unchecked += 1,
                }
            }
        }
        Ok(spares)
    }
}
