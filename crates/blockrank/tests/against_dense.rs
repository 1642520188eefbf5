//! The sparse elimination against dense SVD, on matrices with many exact dependencies.

use blockrank::{BlockMatrix, Fp, Options, Scalar};
use fastrand::Rng;
use nalgebra::DMatrix as Mat;

/// Small integers, so that the same matrix exists over both fields. `reach` bounds how far apart a row's blocks are.
fn random_matrix<T: Scalar>(seed: u64, blocks: usize, reach: usize, number: impl Fn(i64) -> T) -> BlockMatrix<T> {
    let rng = &mut Rng::with_seed(seed);
    let widths: Vec<usize> = (0..blocks).map(|_| rng.usize(0..7)).collect();
    let mut matrix = BlockMatrix::new(widths.iter().copied());
    for _ in 0..blocks * rng.usize(1..4) / 2 + 1 {
        let first = rng.usize(..blocks);
        let touched: Vec<usize> = (0..rng.usize(0..4)).map(|_| (first + rng.usize(..reach)) % blocks).collect();
        for _ in 0..rng.usize(1..5) {
            let mut piece = |width| (0..width).map(|_| number(rng.i64(-1..2) * rng.i64(0..2))).collect::<Vec<_>>();
            matrix.push_row(touched.iter().map(|&block| (block, piece(widths[block]))));
        }
    }
    matrix
}

fn dense(matrix: &BlockMatrix<f64>) -> Mat<f64> {
    let mut dense = Mat::<f64>::zeros(matrix.row_count(), matrix.column_count());
    (0..matrix.row_count())
        .for_each(|row| matrix.entries(row).for_each(|(column, value)| dense[(row, column)] += value));
    dense
}

fn svd_rank(matrix: &Mat<f64>) -> usize {
    if matrix.nrows() * matrix.ncols() == 0 {
        return 0;
    }
    matrix.singular_values().iter().filter(|&&value| value > 1e-10).count()
}

fn largest(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |largest, value| value.abs().max(largest))
}

fn shapes() -> impl Iterator<Item = (u64, usize, usize)> {
    (0..240).map(|seed| (seed, [3, 9, 25, 60, 150][seed as usize % 5], [2, 5, 1000][seed as usize % 3]))
}

#[test]
fn rank_null_vectors_and_solves_agree_with_svd() {
    for (seed, blocks, reach) in shapes() {
        let matrix = random_matrix(seed, blocks, reach, |x| x as f64);
        let (elimination, full) = (matrix.eliminate(&Options::default()).unwrap(), dense(&matrix));
        assert_eq!(elimination.rank(), svd_rank(&full), "seed {seed}");
        let mut rng = Rng::with_seed(seed);
        let x = elimination.null_vector(|_| 1.0 + rng.f64());
        assert!(
            largest(&matrix.multiply(&x)) <= 1e-9 * largest(&x) && (largest(&x) >= 1.0) == (elimination.nullity() > 0)
        );
        let y = elimination.left_null_vector(|_| 1.0 + rng.f64());
        let loads: Vec<f64> =
            full.column_iter().map(|column| column.iter().zip(&y).map(|(a, b)| a * b).sum()).collect();
        assert!(largest(&loads) <= 1e-9 * largest(&y) && (largest(&y) > 0.0) == (elimination.redundancy() > 0));
        let rhs = matrix.multiply(&x.iter().map(|_| rng.f64()).collect::<Vec<_>>());
        let solution = elimination.solve(&rhs);
        let error: Vec<f64> = matrix.multiply(&solution.x).iter().zip(&rhs).map(|(a, b)| a - b).collect();
        assert!(largest(&error) < 1e-7 && largest(&solution.mismatch) < 1e-7, "seed {seed}");
    }
}

#[test]
fn exact_rank_agrees_with_svd() {
    for (seed, blocks, reach) in shapes() {
        let matrix = random_matrix(seed, blocks, reach, |x| Fp::from((x + 1) as u64) - Fp::from(1));
        let elimination = matrix.eliminate(&Options::default()).unwrap();
        assert_eq!(
            elimination.rank(),
            svd_rank(&dense(&random_matrix(seed, blocks, reach, |x| x as f64))),
            "seed {seed}"
        );
        assert_eq!(matrix.rank(&Options::default()), Ok(elimination.rank()));
        let x = elimination.null_vector(|i| Fp::from(i as u64 + 2));
        assert!(matrix.multiply(&x).iter().all(|&value| value == Fp::from(0)));
    }
}

#[test]
fn field_arithmetic_agrees_with_wide_integers() {
    let mut rng = Rng::with_seed(0);
    for _ in 0..1000 {
        let [a, b] = [(); 2].map(|()| if rng.bool() { rng.u64(1..Fp::MODULUS) } else { Fp::MODULUS - rng.u64(1..3) });
        assert_eq!(
            u128::from(u64::from(Fp::from(a) * Fp::from(b))),
            u128::from(a) * u128::from(b) % u128::from(Fp::MODULUS)
        );
        assert_eq!(Fp::from(a) / Fp::from(b) * Fp::from(b), Fp::from(a));
    }
}

#[test]
fn circuits_are_minimal_and_components_are_those_of_the_projector() {
    for (seed, blocks, reach) in shapes().filter(|shape| shape.1 <= 60) {
        let matrix = random_matrix(seed, blocks, reach, |x| x as f64);
        let (elimination, full, count) =
            (matrix.eliminate(&Options::default()).unwrap(), dense(&matrix), matrix.row_count());
        let mut circuits = elimination.circuits();
        for index in (0..elimination.redundancy()).step_by(5) {
            let rows = circuits.circuit(index);
            assert_eq!(svd_rank(&Mat::from_fn(rows.len(), full.ncols(), |i, j| full[(rows[i].0, j)])), rows.len() - 1);
        }
        if full.ncols() == 0 {
            continue;
        }
        let range = full.svd(true, false).u.unwrap().columns(0, elimination.rank()).into_owned();
        let projector = Mat::identity(count, count) - &range * range.transpose();
        let mut unseen: Vec<usize> = (0..count).filter(|&row| projector[(row, row)] > 1e-12).collect();
        let mut expected = Vec::new();
        while !unseen.is_empty() {
            let (mut component, mut next) = (vec![unseen.remove(0)], 0);
            while let Some(&row) = component.get(next) {
                component.extend(unseen.extract_if(.., |other| projector[(row, *other)].abs() > 1e-10));
                next += 1;
            }
            component.sort_unstable();
            expected.push(component);
        }
        assert_eq!(circuits.components(&(0..count).collect::<Vec<_>>()), expected, "seed {seed}");
    }
}

#[test]
fn least_squares_agrees_with_dense_normal_equations() {
    for (seed, blocks, reach) in shapes().take(30) {
        let matrix = random_matrix(seed, blocks, reach, |x| x as f64);
        let (full, count) = (dense(&matrix), matrix.column_count());
        let rhs: Vec<f64> = (0..matrix.row_count()).map(|row| (row as f64).sin()).collect();
        let normal = full.transpose() * &full + Mat::<f64>::identity(count, count) * 0.01;
        let expected = normal.lu().solve(&(full.transpose() * Mat::from_fn(rhs.len(), 1, |i, _| rhs[i]))).unwrap();
        let found = matrix.least_squares(&rhs, 0.1).unwrap();
        assert!(found.iter().enumerate().all(|(i, value)| (value - expected[(i, 0)]).abs() < 1e-8));
    }
}

#[test]
fn the_gap_shows_both_sides_of_the_tolerance() {
    let mut matrix = BlockMatrix::new([3]);
    [[1.0, 0.0, 0.0], [0.0, 1e-3, 0.0], [0.0, 0.0, 1e-8]].into_iter().for_each(|row| matrix.push_row([(0, row)]));
    let gap = matrix.eliminate(&Options::default().tolerance(1e-6)).unwrap().gap();
    assert_eq!((gap.smallest_kept, gap.largest_dropped), (Some(1e-3), 1e-8));
}

#[test]
fn a_matrix_beyond_the_memory_limit_is_refused() {
    let error =
        random_matrix(2, 150, 1000, |x| x as f64).eliminate(&Options::default().memory_limit(1000)).unwrap_err();
    assert!(error.needed > error.limit);
}

#[test]
fn results_do_not_depend_on_the_number_of_threads() {
    let matrix = random_matrix(7, 700, 1000, |x| x as f64);
    let run = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| matrix.eliminate(&Options::default()).unwrap().null_vector(|_| 1.0))
    };
    assert_eq!(run(1), run(5));
}
