//! Eliminations of the transpose, against the matrix itself and against its plain elimination.

use fastrand::Rng;

use crate::ordering::Pattern;
use crate::plan::Plan;
use crate::{BlockMatrix, Elimination, Options};

/// What rounding may leave of a sum, relative to its largest term.
const ROUNDING: f64 = 1e-8;

/// Runs of sparse rows of small integers, which have many exact dependencies, on blocks of any width.
fn random_matrix(rng: &mut Rng) -> BlockMatrix<f64> {
    let count = rng.usize(3..80);
    let reach = [2, 5, count][rng.usize(..3)];
    let widths: Vec<usize> = (0..count).map(|_| rng.usize(..7)).collect();

    // One more block with a row of its own, so that no basis is empty.
    let mut matrix = BlockMatrix::new(widths.iter().copied().chain([1]));
    matrix.push_row([(count, [1.0])]);

    for _ in 0..rng.usize(1..2 * count) {
        let first = rng.usize(..count);
        let blocks: Vec<_> = (0..rng.usize(..4)).map(|_| (first + rng.usize(..reach)) % count).collect();

        for _ in 0..rng.usize(1..5) {
            let mut entry = |_| [0.0, 0.0, 0.0, 1.0, -1.0][rng.usize(..5)];
            matrix.push_row(blocks.iter().map(|&block| (block, Vec::from_iter((0..widths[block]).map(&mut entry)))));
        }
    }
    matrix
}

/// The same matrix with only the rows of a basis.
fn basis_of(matrix: &BlockMatrix<f64>) -> BlockMatrix<f64> {
    let dependent: Vec<usize> = matrix.eliminate(&Options::default()).unwrap().dependent_rows().collect();
    let mut basis = BlockMatrix::new((0..matrix.block_count()).map(|block| matrix.block_columns(block).len()));
    for row in (0..matrix.row_count()).filter(|row| !dependent.contains(row)) {
        basis.push_row(matrix.row(row));
    }
    basis
}

fn transposed(matrix: &BlockMatrix<f64>) -> Option<Elimination<f64>> {
    let plan = Plan::transposed(matrix, &Pattern::new(matrix).neighbours(), f64::INFINITY).unwrap();
    matrix.eliminate_transposed(plan, &Options::default()).unwrap()
}

fn for_each_basis(check: impl Fn(&BlockMatrix<f64>, &Elimination<f64>, &mut Rng)) {
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let matrix = basis_of(&random_matrix(&mut rng));
        let elimination = transposed(&matrix).unwrap();
        assert!(elimination.is_transposed);
        check(&matrix, &elimination, &mut rng);
    }
}

fn assert_vanishes(values: impl IntoIterator<Item = f64>, beside: &[f64]) {
    let bar = ROUNDING * crate::circuit::scale(beside);
    assert!(values.into_iter().all(|value| value.abs() <= bar));
}

#[test]
fn the_transpose_is_kept_exactly_where_the_plain_elimination_finds_no_dependent_row() {
    for seed in 0..200 {
        let matrix = random_matrix(&mut Rng::with_seed(seed));
        let plain = matrix.eliminate(&Options::default()).unwrap();
        assert!(!plain.is_transposed);
        assert_eq!(transposed(&matrix).is_some(), plain.redundancy() == 0);
    }
}

#[test]
fn a_null_vector_has_its_values_in_the_free_columns() {
    for_each_basis(|matrix, elimination, rng| {
        let values: Vec<f64> = (0..elimination.nullity()).map(|_| rng.f64()).collect();
        let x = elimination.null_vector(|index| values[index]);
        assert_vanishes(matrix.multiply(&x), &x);

        let free = || elimination.fronts().flat_map(|front| front.dependent_rows());
        assert_eq!(free().count(), values.len());
        assert_vanishes(free().zip(&values).map(|(&column, value)| x[column as usize] - value), &x);
    });
}

#[test]
fn a_solution_meets_every_row() {
    for_each_basis(|matrix, elimination, rng| {
        let rhs: Vec<f64> = (0..matrix.row_count()).map(|_| rng.f64()).collect();
        let solution = elimination.solve(&rhs);
        assert!(solution.mismatch.is_empty());

        let reached = matrix.multiply(&solution.x);
        assert_vanishes(reached.iter().zip(&rhs).map(|(reached, wanted)| reached - wanted), &solution.x);
    });
}
