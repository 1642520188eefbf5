//! Removable constraints: which exclude each other, and which are spare only in this pose.

use cadmatrix::{ConstraintId, Name};
use cadsolve::vectors::orthogonalize;
use smallvec::SmallVec;

use crate::block::Block;
use crate::block::dependency::{Dependency, sample_stresses};
use crate::block::real::Bounds;
use crate::layout::Layout;
use crate::names::constraint_names;
use crate::{Analysis, Error, Options};

/// Alternatives are sought among this many removable constraints.
pub(crate) const MOST_REMOVABLE: usize = 48;
/// Enough random stresses to span the rows of two constraints.
const LANES: usize = 16;
/// Analysing a block again costs about its rows times its freedoms. All such tests together may cost this much.
const MOST_WORK: usize = 6000;

/// A removable constraint, with the weights of its rows in the stresses.
struct Spare {
    id: ConstraintId,
    rows: Vec<[f64; LANES]>,
}

fn spares(layout: &Layout<'_>, dependency: &Dependency) -> Vec<Spare> {
    let constraints: Vec<_> = dependency.constraints().collect();
    let weights = sample_stresses::<LANES>(&layout.first_order(&layout.framework(&constraints)));

    let mut spares = Vec::new();
    let mut rest = &weights[..];
    for member in &dependency.members {
        let (rows, later) = rest.split_at(layout.assembly[member.id].rows());
        rest = later;
        if member.is_removable() && spares.len() < MOST_REMOVABLE {
            spares.push(Spare { id: member.id, rows: rows.to_vec() });
        }
    }
    spares
}

/// Sets of removable constraints of which no two can go together: the stresses do not span the rows of both.
pub(super) fn alternatives(layout: &Layout<'_>, dependency: &Dependency) -> Vec<Vec<Name>> {
    if dependency.removable().count() < 2 {
        return Vec::new();
    }

    let spares = spares(layout, dependency);
    let test = |a: usize, b: usize| {
        let mut both = SmallVec::<[_; 12]>::from_slice(&spares[a].rows);
        both.extend_from_slice(&spares[b].rows);
        orthogonalize(&mut both, layout.assembly.tolerance()) < both.len()
    };
    let with_earlier: Vec<Vec<bool>> = (0..spares.len()).map(|b| (0..b).map(|a| test(a, b)).collect()).collect();
    let are_exclusive = |a: usize, b: usize| with_earlier[a.max(b)][a.min(b)];

    let mut sets: Vec<Vec<usize>> = Vec::new();
    for a in 0..spares.len() {
        for b in a + 1..spares.len() {
            let is_known = sets.iter().any(|set| set.contains(&a) && set.contains(&b));
            if is_known || !are_exclusive(a, b) {
                continue;
            }

            let mut set = vec![a, b];
            for other in (0..spares.len()).filter(|&other| other != a && other != b) {
                if set.iter().all(|&member| are_exclusive(member, other)) {
                    set.push(other);
                }
            }
            set.sort_unstable();
            sets.push(set);
        }
    }

    sets.iter().map(|set| constraint_names(layout.assembly, set.iter().map(|&place| spares[place].id))).collect()
}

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
