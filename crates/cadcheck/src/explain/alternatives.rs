//! Removable constraints that exclude each other.

use cadmatrix::{ConstraintId, Name};
use cadsolve::vectors::{dot, orthogonalize};
use gcalg::nalgebra::{Matrix6, SMatrix};

use crate::block::dependency::{Dependency, sample_stresses};
use crate::layout::Layout;
use crate::names::constraint_names;
use crate::tolerance::{DISTINCT_SPANS, magnified};

/// Alternatives are sought among this many removable constraints.
pub(crate) const MOST_REMOVABLE: usize = 48;
/// Enough random stresses to span the rows of two constraints.
const LANES: usize = 16;

/// A removable constraint, with the weights of its rows in the stresses.
struct Spare {
    id: ConstraintId,
    rows: Vec<[f64; LANES]>,
    /// Orthonormal columns that span the rows, and then zeros.
    basis: SMatrix<f64, LANES, 6>,
    /// The least length that a row has apart from the others.
    weakest: f64,
}

impl Spare {
    fn new(id: ConstraintId, rows: &[[f64; LANES]]) -> Self {
        let mut orthogonal = rows.to_vec();
        let rank = orthogonalize(&mut orthogonal, 0.0);

        let mut basis = SMatrix::<f64, LANES, 6>::zeros();
        let mut weakest = if rank == rows.len() && rank <= 6 { f64::INFINITY } else { 0.0 };
        for (mut column, row) in basis.column_iter_mut().zip(&orthogonal[..rank]) {
            let length = dot(row, row).sqrt();
            column.copy_from_slice(&row.map(|weight| weight / length));
            weakest = length.min(weakest);
        }
        Self { id, rows: rows.to_vec(), basis, weakest }
    }

    /// A quick test that most pairs pass. The sine of the least angle between two spans is at least the product of all.
    fn is_clearly_apart_from(&self, other: &Self, tolerance: f64) -> bool {
        let cosines = self.basis.tr_mul(&other.basis);
        let Some(factors) = (Matrix6::identity() - cosines.tr_mul(&cosines)).cholesky() else { return false };
        let sines = factors.l_dirty().diagonal().product();

        sines > DISTINCT_SPANS && sines * self.weakest.min(other.weakest) > magnified(tolerance)
    }

    /// Whether the stresses fail to span the rows of both.
    fn excludes(&self, other: &Self, tolerance: f64) -> bool {
        if self.is_clearly_apart_from(other, tolerance) {
            return false;
        }

        let mut both = [&self.rows[..], &other.rows].concat();
        orthogonalize(&mut both, tolerance) < both.len()
    }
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
            spares.push(Spare::new(member.id, rows));
        }
    }
    spares
}

/// Sets of removable constraints of which no two can go together.
pub(super) fn alternatives(layout: &Layout<'_>, dependency: &Dependency) -> Vec<Vec<Name>> {
    if dependency.removable().count() < 2 {
        return Vec::new();
    }

    let spares = spares(layout, dependency);
    let test = |a: usize, b: usize| spares[a].excludes(&spares[b], layout.assembly.tolerance());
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

#[cfg(test)]
mod tests {
    use cadmatrix::{Assembly, Body, Kind, Spec};
    use fastrand::Rng;

    use super::*;

    #[test]
    fn no_two_that_are_clearly_apart_fail_the_full_test() {
        const TOLERANCE: f64 = 1e-6;
        let mut assembly = Assembly::new();
        let [a, b] = ["a", "b"].map(|name| assembly.add_body(Body::new(name)).unwrap());
        let id = assembly.add_constraint(Spec::new(Kind::Fixed, a, b)).unwrap();
        let mut rng = Rng::with_seed(1);
        let mut outcomes = [0, 0];

        for _ in 0..2000 {
            let split = rng.usize(1..=6);
            let count = split + rng.usize(1..=6);
            let mut rows: Vec<[f64; LANES]> = (0..count).map(|_| [(); LANES].map(|()| rng.f64() - 0.5)).collect();

            // The last row comes near the first, from far to within rounding.
            let distance = 10_f64.powf(-9.0 * rng.f64());
            rows[count - 1] = std::array::from_fn(|lane| rows[0][lane] + distance * rows[count - 1][lane]);

            let [first, second] = [&rows[..split], &rows[split..]].map(|own| Spare::new(id, own));
            let is_apart = first.is_clearly_apart_from(&second, TOLERANCE);
            assert!(!is_apart || orthogonalize(&mut rows, TOLERANCE) == count);
            outcomes[usize::from(is_apart)] += 1;
        }
        assert!(outcomes.iter().all(|&count| count > 300), "{outcomes:?}");
    }
}
