//! Chooses constraints to remove or lighten, so that no row is redundant and the motions stay the same.
//!
//! Dropping `r` rows frees no motion exactly when the stresses span them. Each choice is tested on a basis of the
//! stresses, which then loses those `r` dimensions.

use cadmatrix::{Assembly, ConstraintId, Framework, Spec};
use gcalg::ScrewSystem;

use super::lighter;
use crate::block::linear::{empty_matrix, push, wrench};
use crate::report::{Change, Repair, Replacement};
use crate::{Analysis, Error, Options};

/// A choice whose pivot is smaller than this would leave the assembly close to singular.
const FIRM: f64 = 0.02;
const ATTEMPTS: usize = 6;

/// A way to change one constraint.
struct Choice {
    replacement: Option<Replacement>,
    dropped: usize,
    /// Combinations of the constraint's rows, in each of which a stress must vanish to survive the change.
    conditions: Vec<Vec<f64>>,
}

struct Member {
    id: ConstraintId,
    first_row: usize,
    /// Removal comes first.
    choices: Vec<Choice>,
}

/// Gaussian elimination of a choice's conditions from the stresses. They are changed only if enough pivots are found.
fn try_choice(stresses: &mut Vec<Vec<f64>>, first_row: usize, choice: &Choice, firm: f64) -> bool {
    let value = |stress: &Vec<f64>, condition: &Vec<f64>| {
        condition.iter().zip(&stress[first_row..]).map(|(a, b)| a * b).sum::<f64>()
    };
    let mut values: Vec<Vec<f64>> = stresses
        .iter()
        .map(|stress| choice.conditions.iter().map(|condition| value(stress, condition)).collect())
        .collect();
    let mut steps = Vec::new();
    for _ in 0..choice.dropped {
        let entries = values
            .iter()
            .enumerate()
            .flat_map(|(row, values)| values.iter().enumerate().map(move |(column, value)| (row, column, value.abs())));
        let Some((row, column, _)) = entries.max_by(|a, b| a.2.total_cmp(&b.2)).filter(|best| best.2 > firm) else {
            return false;
        };
        let pivot = values.swap_remove(row);
        let factors: Vec<_> = values.iter().map(|other| other[column] / pivot[column]).collect();
        subtract(&mut values, &factors, &pivot);
        steps.push((row, factors));
    }
    for (row, factors) in steps {
        let pivot = stresses.swap_remove(row);
        subtract(stresses, &factors, &pivot);
    }
    true
}

fn subtract(rows: &mut [Vec<f64>], factors: &[f64], pivot: &[f64]) {
    for (row, factor) in rows.iter_mut().zip(factors).filter(|(_, factor)| **factor != 0.0) {
        row.iter_mut().zip(pivot).for_each(|(entry, value)| *entry -= factor * value);
    }
}

/// Every constraint with its choices, and a basis of the stresses.
fn survey(part: &Assembly) -> Result<(Vec<Member>, Vec<Vec<f64>>), Error> {
    let originals: Vec<_> = part.constraints().map(|(id, _)| id).collect();
    // The candidates join one framework with the constraints, so that all their rows are in the same units.
    let (mut extended, mut all, mut candidates) = (part.clone(), originals.clone(), Vec::new());
    for (index, &id) in originals.iter().enumerate() {
        let [(first, _), (second, _)] = part[id].markers();
        for candidate in lighter::candidates(part, id) {
            let (kind, [a, b]) = candidate.recipe;
            if let Ok(added) = extended.add_constraint(Spec::new(kind, first, second).a(a).b(b)) {
                all.push(added);
                candidates.push((index, Replacement { rows: extended[added].rows(), ..candidate }));
            }
        }
    }
    let framework = Framework::new(&extended, &all);
    let (mut matrix, mut wrenches) = (empty_matrix(&framework, 1), vec![Vec::new(); all.len()]);
    framework.rows(&framework.start(), |row| {
        if row.constraint < originals.len() {
            push(&mut matrix, &row, 1);
        }
        wrenches[row.constraint].extend(row.pieces().last().map(|(_, entries)| wrench(&framework, entries)));
    });
    let (mut members, mut first_row) = (Vec::new(), 0);
    for (&id, rows) in originals.iter().zip(wrenches.iter().map(Vec::len)) {
        let conditions = (0..rows).map(|i| (0..rows).map(|j| f64::from(i == j)).collect()).collect();
        members.push(Member { id, first_row, choices: vec![Choice { replacement: None, dropped: rows, conditions }] });
        first_row += rows;
    }
    for ((index, replacement), rows) in candidates.into_iter().zip(&wrenches[originals.len()..]) {
        let freed = ScrewSystem::span(rows.iter().copied(), 1e-9).reciprocal().basis();
        let conditions =
            freed.iter().map(|twist| wrenches[index].iter().map(|wrench| wrench.power(twist)).collect()).collect();
        let dropped = wrenches[index].len().saturating_sub(rows.len());
        members[index].choices.extend((dropped > 0).then_some(Choice {
            replacement: Some(replacement),
            dropped,
            conditions,
        }));
    }
    let elimination = matrix.eliminate(&blockrank::Options::default().tolerance(part.tolerance()))?;
    Ok((
        members,
        (0..elimination.redundancy())
            .map(|which| elimination.left_null_vector(|index| f64::from(index == which)))
            .collect(),
    ))
}

/// Removes what it can and then lightens what it can, the last constraints first. Later attempts shuffle them, and ask for less.
fn greedy(part: &Assembly, members: &[Member], mut stresses: Vec<Vec<f64>>, attempt: usize) -> Repair {
    let (mut order, mut chosen): (Vec<_>, _) = ((0..members.len()).rev().collect(), vec![None; members.len()]);
    if attempt > 0 {
        fastrand::Rng::with_seed(attempt as u64).shuffle(&mut order);
    }
    let firm = (FIRM / (1 << attempt) as f64).max(30.0 * part.tolerance());
    for allowed in [1, usize::MAX] {
        for &index in &order {
            let Member { first_row, choices, .. } = &members[index];
            chosen[index] = chosen[index].or_else(|| {
                choices.iter().take(allowed).find(|choice| try_choice(&mut stresses, *first_row, choice, firm))
            });
        }
    }
    let change = |(member, choice): (&Member, Option<&Choice>)| {
        Some(Change { constraint: part[member.id].name().clone(), replacement: choice?.replacement.clone() })
    };
    Repair { changes: members.iter().zip(chosen).filter_map(change).collect(), remaining: stresses.len() }
}

/// A verified repair of the dependency that `part` consists of.
pub(super) fn propose(part: &Assembly) -> Result<Option<Repair>, Error> {
    let (members, stresses) = survey(part)?;
    let rank = part.constraints().map(|(_, constraint)| constraint.rows()).sum::<usize>() - stresses.len();
    let mut best: Option<Repair> = None;
    for attempt in 0..ATTEMPTS {
        let repair = greedy(part, &members, stresses.clone(), attempt);
        if repair.remaining < best.as_ref().map_or(stresses.len(), |best| best.remaining) {
            let mut repaired = part.clone();
            repair.apply(&mut repaired)?;
            let after = Analysis::new(&repaired, &Options::default())?.summary();
            let holds = after.rank.numeric == rank && after.redundant == repair.remaining && after.finite_dof.is_some();
            best = Some(repair).filter(|_| holds).or(best);
        }
        if best.as_ref().is_some_and(|best| best.remaining == 0) {
            break;
        }
    }
    Ok(best)
}
