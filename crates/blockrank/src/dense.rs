//! The storage of one dense front.

use std::ops::Range;

use rayon::prelude::*;

use crate::Scalar;

/// A front with this many entries is cleared by all threads. A fresh page that is read first costs the system two faults.
const PARALLEL_ZEROS: usize = 100_000;

/// A row-major matrix whose first `pivots` rows and columns hold the factors `L` (unit diagonal) and `U`.
#[derive(Clone, Debug)]
pub(crate) struct Dense<T> {
    pub values: Vec<T>,
    /// What each row and column stands for. Both are permuted along with the values.
    pub rows: Vec<u32>,
    pub columns: Vec<u32>,
    pub pivots: usize,
}

impl<T: Scalar> Dense<T> {
    pub fn zeros(rows: Vec<u32>, columns: Vec<u32>) -> Self {
        let entries = rows.len() * columns.len();
        let values = if entries < PARALLEL_ZEROS {
            vec![T::zero(); entries]
        } else {
            rayon::iter::repeat_n(T::zero(), entries).with_min_len(PARALLEL_ZEROS / 2).collect()
        };
        Self { values, rows, columns, pivots: 0 }
    }

    #[inline(always)]
    pub fn height(&self) -> usize {
        self.rows.len()
    }

    #[inline(always)]
    pub fn width(&self) -> usize {
        self.columns.len()
    }

    #[inline(always)]
    pub fn row(&self, row: usize) -> &[T] {
        let width = self.width();
        &self.values[row * width..][..width]
    }

    #[inline(always)]
    pub fn row_mut(&mut self, row: usize) -> &mut [T] {
        let width = self.width();
        &mut self.values[row * width..][..width]
    }

    #[inline(always)]
    pub fn swap_rows(&mut self, a: usize, b: usize) {
        if a == b {
            return;
        }

        let width = self.width();
        let (above, below) = self.values.split_at_mut(a.max(b) * width);
        let upper_row = &mut above[a.min(b) * width..][..width];
        upper_row.swap_with_slice(&mut below[..width]);
        self.rows.swap(a, b);
    }

    #[inline(always)]
    pub fn swap_columns(&mut self, a: usize, b: usize) {
        if a == b {
            return;
        }

        let width = self.width();
        for row in self.values.chunks_exact_mut(width) {
            row.swap(a, b);
        }
        self.columns.swap(a, b);
    }

    /// These columns of some rows, packed.
    pub fn packed(&self, rows: Range<usize>, columns: Range<usize>) -> Vec<T> {
        let mut packed = Vec::with_capacity(rows.len() * columns.len());
        for row in rows {
            packed.extend_from_slice(&self.row(row)[columns.clone()]);
        }
        packed
    }
}
