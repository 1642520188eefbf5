//! The fine structure of a dependency: small sets that are dependent by themselves, and removable mates that exclude each other.

use cadmatrix::{ConstraintId, Name};

use crate::block::linear::{Linear, small_rank};
use crate::block::stress::{Overlap, sample};
use crate::layout::Layout;
use crate::reporting::names;

/// A dependency with fewer constraints than this is small enough to take in whole.
const LARGE_FROM: usize = 5;
const SEEDS: usize = 24;
/// No neighbourhood with more constraints than this is searched.
const LARGEST_NEIGHBOURHOOD: usize = 24;
const SHOWN: usize = 5;
/// Alternatives are sought among this many removable constraints.
const MOST_REMOVABLE: usize = 48;

fn eliminate(layout: &Layout<'_>, constraints: &[ConstraintId]) -> Linear {
    let framework = layout.framework(constraints);
    Linear::new(&framework, &framework.start(), layout.assembly.tolerance())
}

/// Takes in the bodies around a seed one by one until their constraints are dependent, then drops all that is not needed.
fn circuit_near(layout: &Layout<'_>, all: &[ConstraintId], seed: ConstraintId) -> Option<Vec<ConstraintId>> {
    let assembly = layout.assembly;
    let is_dependent = |set: &[ConstraintId]| !set.is_empty() && eliminate(layout, set).elimination.redundancy() > 0;
    let (mut bodies, mut set, mut next) = (Vec::from_iter(assembly[seed].between()), Vec::new(), 0);
    loop {
        let (&body, before) = (bodies.get(next)?, set.len());
        next += 1;
        for &id in
            assembly.constraints_on(body).iter().filter(|id| all.binary_search(id).is_ok()).take(LARGEST_NEIGHBOURHOOD)
        {
            if assembly[id].bodies().all(|other| bodies[..next].contains(&other) || assembly[other].is_fixed())
                && !set.contains(&id)
            {
                set.push(id);
            }
            for other in assembly[id].bodies() {
                bodies.extend((!bodies.contains(&other)).then_some(other));
            }
        }
        if set.len() > LARGEST_NEIGHBOURHOOD {
            return None;
        } else if set.len() > before && set.len() > 1 && is_dependent(&set) {
            break;
        }
    }
    for index in (0..set.len()).rev() {
        let id = set.remove(index);
        if !is_dependent(&set) {
            set.insert(index, id);
        }
    }
    set.sort_unstable();
    Some(set)
}

/// The smallest minimal dependent sets that a short search finds within a large dependency.
pub(super) fn smallest(layout: &Layout<'_>, constraints: &[ConstraintId]) -> Vec<Vec<Name>> {
    let seeds =
        constraints.iter().step_by(constraints.len().div_ceil(SEEDS)).filter(|_| constraints.len() >= LARGE_FROM);
    let mut found: Vec<_> = seeds
        .filter_map(|&seed| circuit_near(layout, constraints, seed))
        .filter(|set| set.len() < constraints.len())
        .collect();
    found.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
    found.dedup();
    found.into_iter().take(SHOWN).map(|set| names(layout.assembly, set)).collect()
}

/// Sets of removable constraints of which no two can go together: the stresses do not span the rows of both.
pub(super) fn alternatives(layout: &Layout<'_>, overlap: &Overlap) -> Vec<Vec<Name>> {
    let (mut removable, mut start) = (Vec::new(), 0);
    for &(id, removes) in &overlap.members {
        let rows = start..start + layout.assembly[id].rows();
        start = rows.end;
        removable.extend((removes == 0 && removable.len() < MOST_REMOVABLE).then_some((id, rows)));
    }
    if removable.len() < 2 {
        return Vec::new();
    }
    let linear = eliminate(layout, &Vec::from_iter(overlap.constraints()));
    let weights = sample::<16>(&linear);
    let exclusive = |a: usize, b: usize| {
        let mut both = [&weights[removable[a].1.clone()], &weights[removable[b].1.clone()]].concat();
        small_rank(&mut both, linear.tolerance) < both.len()
    };
    let mut sets: Vec<Vec<usize>> = Vec::new();
    for (a, b) in (0..removable.len()).flat_map(|a| (a + 1..removable.len()).map(move |b| (a, b))) {
        if !sets.iter().any(|set| set.contains(&a) && set.contains(&b)) && exclusive(a, b) {
            let mut set = vec![a, b];
            for other in (0..removable.len()).filter(|&other| other != a && other != b) {
                set.extend(set.iter().all(|&member| exclusive(member, other)).then_some(other));
            }
            set.sort_unstable();
            sets.push(set);
        }
    }
    sets.into_iter().map(|set| names(layout.assembly, set.into_iter().map(|index| removable[index].0))).collect()
}
