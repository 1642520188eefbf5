//! An upper bound on the dimension of the real motion, from the forms' roots among the complex numbers.
//!
//! A set has the dimension of its tangent cone over the complex numbers, though not over the real ones. If the forms
//! have no common root on a subspace of dimension `m`, that cone and so the motion lack `m` dimensions. They have none
//! when their multiples span every polynomial of some degree (Macaulay).

use std::collections::BTreeMap;

use fastrand::Rng;
use gcalg::nalgebra::DMatrix;

use super::forms::Forms;
use crate::vectors::{orthogonalize, random_weight};

/// No test is made on more monomials than this.
const MOST_MONOMIALS: usize = 260;
/// Forms beyond the monomials of degree 2 add nothing but a better condition, and so many more suffice for that.
const SPARE_FORMS: usize = 8;
/// A random subspace can pass close to a root by chance, so this many are tried. Any one of them is a proof.
const DRAWS: usize = 4;

/// Each monomial is the sorted list of its variables.
fn monomials(variables: usize, degree: usize) -> Vec<Vec<usize>> {
    let mut all = vec![Vec::new()];
    for _ in 0..degree {
        let mut longer = Vec::new();
        for monomial in &all {
            let least = monomial.last().copied().unwrap_or_default();
            longer.extend((least..variables).map(|variable| [&monomial[..], &[variable]].concat()));
        }
        all = longer;
    }
    all
}

fn monomial_count(variables: usize, degree: usize) -> usize {
    (1..=degree).fold(1, |count, step| count * (variables + step - 1) / step)
}

/// Whether the multiples of the forms span all polynomials of this degree.
fn span_all(forms: &[DMatrix<f64>], variables: usize, degree: usize) -> bool {
    let places: BTreeMap<_, _> = monomials(variables, degree).into_iter().zip(0..).collect();
    let mut multiples = Vec::new();

    for factor in monomials(variables, degree - 2) {
        for form in forms {
            let mut coefficients = vec![0.0; places.len()];
            for (i, j) in (0..variables).flat_map(|i| (0..variables).map(move |j| (i, j))) {
                let mut product = [&factor[..], &[i, j]].concat();
                product.sort_unstable();
                coefficients[places[&product]] += form[(i, j)];
            }
            multiples.push(coefficients);
        }
    }

    let bar = (degree - 1) as f64;
    orthogonalize(&mut multiples, bar) == places.len()
}

fn have_no_root(forms: &Forms) -> bool {
    let variables = forms.dimension();
    let Some(independent) = forms.independent().filter(|independent| independent.len() >= variables) else {
        return false;
    };

    // With no root, they span everything by the degree that is one more than the number of variables.
    let mut degrees = (2..=variables + 1).take_while(|&degree| monomial_count(variables, degree) <= MOST_MONOMIALS);
    degrees.any(|degree| {
        let are_enough = independent.len() * monomial_count(variables, degree - 2) >= monomial_count(variables, degree);
        are_enough && span_all(&independent, variables, degree)
    })
}

fn random_subspace(of: usize, dimension: usize, rng: &mut Rng) -> DMatrix<f64> {
    let mut columns: Vec<Vec<f64>> = (0..dimension).map(|_| (0..of).map(|_| random_weight(rng)).collect()).collect();
    orthogonalize(&mut columns, 0.0);

    let mut matrix = DMatrix::from_vec(of, dimension, columns.concat());
    for mut column in matrix.column_iter_mut() {
        column.normalize_mut();
    }
    matrix
}

/// Whether a subspace of this dimension is found on which the forms have no root.
fn misses_the_roots(forms: &Forms, dimension: usize, rng: &mut Rng) -> bool {
    let few = forms.sketched(monomial_count(dimension, 2) + SPARE_FORMS, rng);
    (0..DRAWS).any(|_| have_no_root(&few.restricted(&random_subspace(forms.dimension(), dimension, rng), 0.0)))
}

/// How many dimensions the real motion is proved to lack. It looks for no more than `most`.
pub(super) fn proved(forms: &Forms, most: usize, rng: &mut Rng) -> usize {
    let mut proved = usize::from(!forms.matrices.is_empty());
    while proved < most && monomial_count(proved + 1, 2) <= MOST_MONOMIALS {
        let variables = proved + 1;
        if !misses_the_roots(forms, variables, rng) {
            break;
        }
        proved = variables;
    }
    proved
}
