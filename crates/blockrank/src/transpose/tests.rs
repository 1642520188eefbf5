//! Eliminations of the transpose, against the matrix itself and against its plain elimination.

use fastrand::Rng;

use crate::ordering::Pattern;
use crate::plan::Plan;
use crate::scalar::dot;
use crate::{BlockMatrix, Elimination, Options};

/// What rounding may leave of a sum, relative to its largest term.
const ROUNDING: f64 = 1e-8;

/// Runs of sparse rows of small integers, which have many exact dependencies, on blocks of any width.
fn random_matrix(rng: &mut Rng) -> BlockMatrix<f64> {
    let count = rng.usize(3..80);
    let reach = [2, 5, count][rng.usize(..3)];
    let widths: Vec<usize> = (0..count).map(|_| rng.usize(..7)).collect();

    let mut matrix = BlockMatrix::new(widths.iter().copied());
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

fn transposed(matrix: &BlockMatrix<f64>) -> Elimination<f64> {
    let plan = Plan::transposed(matrix, &Pattern::new(matrix).neighbours(), f64::INFINITY);
    matrix.eliminate_by(plan, &Options::default()).unwrap()
}

fn for_each_matrix(check: impl Fn(&BlockMatrix<f64>, &Elimination<f64>, &mut Rng)) {
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let matrix = random_matrix(&mut rng);
        let elimination = transposed(&matrix);
        assert!(elimination.is_transposed);
        check(&matrix, &elimination, &mut rng);
    }
}

fn assert_vanishes(values: impl IntoIterator<Item = f64>, beside: &[f64]) {
    let bar = ROUNDING * crate::circuit::scale(beside);
    assert!(values.into_iter().all(|value| value.abs() <= bar));
}

fn loads(matrix: &BlockMatrix<f64>, weights: impl IntoIterator<Item = (usize, f64)>) -> Vec<f64> {
    let mut loads = vec![0.0; matrix.column_count()];
    for (row, weight) in weights {
        for (column, value) in matrix.entries(row) {
            loads[column] += weight * value;
        }
    }
    loads
}

#[test]
fn the_rank_and_the_components_are_those_of_the_plain_elimination() {
    for_each_matrix(|matrix, elimination, _| {
        let plain = matrix.eliminate(&Options::default()).unwrap();
        assert!(!plain.is_transposed);
        assert_eq!(elimination.rank(), plain.rank());
        assert_eq!(elimination.dependent_rows().count(), plain.redundancy());

        let own_groups: Vec<usize> = (0..matrix.row_count()).collect();
        assert_eq!(elimination.circuits().components(&own_groups), plain.circuits().components(&own_groups));
    });
}

#[test]
fn a_null_vector_has_its_values_in_the_free_columns() {
    for_each_matrix(|matrix, elimination, rng| {
        let values: Vec<f64> = (0..elimination.nullity()).map(|_| rng.f64()).collect();
        let x = elimination.null_vector(|index| values[index]);
        assert_vanishes(matrix.multiply(&x), &x);

        let free = || elimination.fronts().flat_map(|front| front.dependent_rows());
        assert_eq!(free().count(), values.len());
        assert_vanishes(free().zip(&values).map(|(&column, value)| x[column as usize] - value), &x);
    });
}

#[test]
fn each_circuit_is_a_left_null_vector_with_one_dependent_row() {
    for_each_matrix(|matrix, elimination, _| {
        let dependent: Vec<usize> = elimination.dependent_rows().collect();
        let mut circuits = elimination.circuits();

        for (which, &own) in dependent.iter().enumerate() {
            let y = elimination.left_null_vector(|index| f64::from(index == which));
            assert_vanishes(loads(matrix, y.iter().copied().enumerate()), &y);

            let circuit = circuits.circuit(which);
            let rows = circuit.iter().map(|&(row, _)| row);
            assert_eq!(rows.filter(|row| dependent.contains(row)).collect::<Vec<_>>(), [own]);
            assert_vanishes(circuit.iter().map(|&(row, weight)| weight - y[row]), &y);
            assert_vanishes(loads(matrix, circuit), &y);
        }
    });
}

#[test]
fn a_solution_meets_the_basis_and_leaves_each_stress_its_work() {
    for_each_matrix(|matrix, elimination, rng| {
        let rhs: Vec<f64> = (0..matrix.row_count()).map(|_| rng.f64()).collect();
        let solution = elimination.solve(&rhs);
        assert_eq!(solution.mismatch, elimination.mismatch(rhs.clone()));

        let mut reached = matrix.multiply(&solution.x);
        for (which, (row, mismatch)) in elimination.dependent_rows().zip(&solution.mismatch).enumerate() {
            reached[row] += mismatch;
            let y = elimination.left_null_vector(|index| f64::from(index == which));
            assert_vanishes([dot(&y, &rhs) - mismatch], &y);
        }
        assert_vanishes(reached.iter().zip(&rhs).map(|(reached, wanted)| reached - wanted), &solution.x);
    });
}
