//! Damped least squares, for Gauss-Newton steps.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::cholesky::llt;
use faer::sparse::linalg::cholesky::{SymmetricOrdering, factorize_symbolic_cholesky};
use faer::sparse::{SparseColMat, Triplet};
use faer::{Conj, Mat, MatMut, Par, Side};

use crate::BlockMatrix;

/// Up to this many columns the normal equations are dense.
const DENSE_COLUMNS: usize = 120;

impl BlockMatrix<f64> {
    /// The `x` that minimises `|A x − rhs|² + damping² |x|²`.
    ///
    /// With a small damping this is the shortest least-squares solution. It is found by Cholesky on the normal equations,
    /// so the result is `None` where the damping is lost in rounding: below about 1e-7 of the largest entry.
    ///
    /// # Panics
    /// Unless `rhs` has one entry for each row.
    pub fn least_squares(&self, rhs: &[f64], damping: f64) -> Option<Vec<f64>> {
        assert_eq!(rhs.len(), self.row_count(), "one entry for each row");
        let count = self.column_count();
        let mut x = vec![0.0; count];
        for (row, load) in rhs.iter().enumerate() {
            self.entries(row).for_each(|(column, value)| x[column] += value * load);
        }
        let target = MatMut::from_column_major_slice_mut(&mut x, count, 1);
        if count <= DENSE_COLUMNS {
            self.solve_dense(target, damping * damping)?;
        } else {
            self.solve_sparse(target, damping * damping)?;
        }
        x.iter().all(|value| value.is_finite()).then_some(x)
    }

    /// Hands out terms that add up to the lower triangle of `AᵀA + shift·I`. Runs of rows with one pattern are summed first.
    fn normal_terms(&self, shift: f64, mut term: impl FnMut(usize, usize, f64)) {
        (0..self.column_count()).for_each(|column| term(column, column, shift));
        let (mut sums, mut entries) = (Vec::new(), Vec::new());
        for row in 0..self.row_count() {
            entries.clear();
            entries.extend(self.entries(row));
            sums.resize(entries.len() * entries.len(), 0.0);
            for (sums, &(_, a)) in sums.chunks_mut(entries.len().max(1)).zip(&entries) {
                sums.iter_mut().zip(&entries).for_each(|(sum, &(_, b))| *sum += a * b);
            }
            if row + 1 == self.row_count() || self.row_blocks(row + 1) != self.row_blocks(row) {
                let pairs = entries.iter().flat_map(|&(i, _)| entries.iter().map(move |&(j, _)| (i, j)));
                pairs.zip(sums.drain(..)).filter(|((i, j), _)| i >= j).for_each(|((i, j), sum)| term(i, j, sum));
            }
        }
    }

    fn solve_dense(&self, target: MatMut<'_, f64>, shift: f64) -> Option<()> {
        let count = self.column_count();
        let mut normal = Mat::<f64>::zeros(count, count);
        self.normal_terms(shift, |i, j, value| normal[(i, j)] += value);
        let mut scratch =
            MemBuffer::new(llt::factor::cholesky_in_place_scratch::<f64>(count, Par::Seq, Default::default()));
        let stack = MemStack::new(&mut scratch);
        llt::factor::cholesky_in_place(normal.as_mut(), Default::default(), Par::Seq, stack, Default::default())
            .ok()?;
        llt::solve::solve_in_place(normal.as_ref(), target, Par::Seq, stack);
        Some(())
    }

    fn solve_sparse(&self, target: MatMut<'_, f64>, shift: f64) -> Option<()> {
        let (count, mut terms) = (self.column_count(), Vec::new());
        self.normal_terms(shift, |i, j, value| terms.push(Triplet::new(i as u32, j as u32, value)));
        let normal = SparseColMat::<u32, f64>::try_new_from_triplets(count, count, &terms).ok()?;
        drop(terms);
        let plan =
            factorize_symbolic_cholesky(normal.symbolic(), Side::Lower, SymmetricOrdering::Amd, Default::default())
                .ok()?;
        let mut values = Vec::new();
        values.try_reserve_exact(plan.len_val()).ok()?;
        values.resize(plan.len_val(), 0.0);
        let scratch = plan.factorize_numeric_llt_scratch::<f64>(Par::Seq, Default::default());
        let mut scratch = MemBuffer::try_new(scratch.or(plan.solve_in_place_scratch::<f64>(1, Par::Seq))).ok()?;
        let stack = MemStack::new(&mut scratch);
        let factors = plan
            .factorize_numeric_llt(
                &mut values,
                normal.as_ref(),
                Side::Lower,
                Default::default(),
                Par::Seq,
                stack,
                Default::default(),
            )
            .ok()?;
        factors.solve_in_place_with_conj(Conj::No, target, Par::Seq, stack);
        Some(())
    }
}
