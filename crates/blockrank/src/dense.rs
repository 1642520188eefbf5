//! Pivoted LU of one dense front.

use rayon::prelude::*;

use crate::scalar::{Scalar, Shape, subtract_multiple};

/// Columns factored together before the rest of the front is updated by one matrix product.
const PANEL: usize = 48;
/// Fronts with fewer entries are updated pivot by pivot, which skips their many zeros.
const BLOCKED_FROM: usize = 4096;
/// Rows per parallel task. It is fixed, so that rounding does not depend on the number of threads.
const ROWS_PER_TASK: usize = 192;

/// A row-major matrix whose first `pivots` rows and columns hold the factors `L` (unit diagonal) and `U`.
#[derive(Clone, Debug)]
pub(crate) struct Dense<T> {
    pub values: Vec<T>,
    /// What each row and column stands for. Both are permuted along with the values.
    pub rows: Vec<u32>,
    pub columns: Vec<u32>,
    pub pivots: usize,
}

/// The position and size of the largest of `count` entries. Among exact numbers the first nonzero one will do.
#[inline(always)]
fn largest<T: Scalar>(count: usize, entry: impl Fn(usize) -> T) -> (usize, f64) {
    let mut best = (0, 0.0);
    for index in 0..count {
        let size = entry(index).magnitude();
        if size > best.1 {
            best = (index, size);
            if T::EXACT {
                break;
            }
        }
    }
    best
}

impl<T: Scalar> Dense<T> {
    pub fn zeros(rows: Vec<u32>, columns: Vec<u32>) -> Self {
        Self { values: vec![T::zero(); rows.len() * columns.len()], rows, columns, pivots: 0 }
    }

    #[inline(always)]
    pub fn row(&self, row: usize) -> &[T] {
        &self.values[row * self.columns.len()..][..self.columns.len()]
    }

    #[inline(always)]
    pub fn row_mut(&mut self, row: usize) -> &mut [T] {
        &mut self.values[row * self.columns.len()..][..self.columns.len()]
    }

    #[inline(always)]
    pub fn swap_rows(&mut self, a: usize, b: usize) {
        if a != b {
            let width = self.columns.len();
            let (above, below) = self.values.split_at_mut(a.max(b) * width);
            above[a.min(b) * width..][..width].swap_with_slice(&mut below[..width]);
            self.rows.swap(a, b);
        }
    }

    #[inline(always)]
    pub fn swap_columns(&mut self, a: usize, b: usize) {
        if a != b {
            self.values.chunks_exact_mut(self.columns.len()).for_each(|row| row.swap(a, b));
            self.columns.swap(a, b);
        }
    }

    /// The largest entry not yet eliminated in these columns, as its row, column and size.
    #[inline(always)]
    pub fn largest_in(&self, columns: std::ops::Range<usize>) -> (usize, usize, f64) {
        let mut best = (0, 0, 0.0);
        for row in self.pivots..self.rows.len() {
            let entries = &self.row(row)[columns.clone()];
            let (column, size) = largest(entries.len(), |j| entries[j]);
            if size > best.2 {
                best = (row, columns.start + column, size);
            }
        }
        best
    }

    /// One rook move from the next column, which is nearly as good as a full search; the full search if that falls short.
    #[inline(always)]
    fn find_pivot(&self, end: usize, good: f64, floor: f64) -> Option<(usize, usize)> {
        let (next, width) = (self.pivots, self.columns.len());
        let down = |column: usize| largest(self.rows.len() - next, |i| self.values[(next + i) * width + column]);
        let (row, size) = down(next);
        let entries = &self.row(next + row)[next..end];
        let (column, better) = largest(entries.len(), |j| entries[j]);
        let (column, (row, size)) =
            if better > 2.0 * size { (next + column, down(next + column)) } else { (next, (row, size)) };
        if size > good {
            return Some((next + row, column));
        }
        let (row, column, size) = self.largest_in(next..end);
        (size > floor).then_some((row, column))
    }

    /// Takes pivots from the columns before `end`, updating those before `reach`.
    #[inline(always)]
    fn factor_panel(&mut self, end: usize, reach: usize, good: f64, floor: f64) {
        let width = self.columns.len();
        while self.pivots < end.min(self.rows.len())
            && let Some((row, column)) = self.find_pivot(end, good, floor)
        {
            let next = self.pivots;
            self.swap_rows(next, row);
            self.swap_columns(next, column);
            let (above, below) = self.values.split_at_mut((next + 1) * width);
            let pivot_row = &above[next * width..][..reach];
            let inverse = pivot_row[next].reciprocal();
            for row in below.chunks_exact_mut(width) {
                if !row[next].is_zero() {
                    let factor = row[next] * inverse;
                    row[next] = factor;
                    subtract_multiple(&mut row[next + 1..reach], factor, &pivot_row[next + 1..]);
                }
            }
            self.pivots += 1;
        }
    }

    /// Applies the pivots from `start` on to the columns from `end` on.
    #[inline(always)]
    fn update_trailing(&mut self, start: usize, end: usize) {
        let (width, depth) = (self.columns.len(), self.pivots - start);
        if depth == 0 || end == width {
            return;
        }
        let (above, below) = self.values.split_at_mut(self.pivots * width);
        let panel = &mut above[start * width..];
        for i in 1..depth {
            let (done, row) = panel.split_at_mut(i * width);
            for (j, source) in done.chunks_exact(width).enumerate() {
                let factor = row[start + j];
                if !factor.is_zero() {
                    subtract_multiple(&mut row[end..width], factor, &source[end..]);
                }
            }
        }
        let right = &panel[end..];
        below.par_chunks_mut(ROWS_PER_TASK * width).for_each(|rows| {
            let mut left = Vec::with_capacity(ROWS_PER_TASK * depth);
            rows.chunks_exact(width).for_each(|row| left.extend_from_slice(&row[start..start + depth]));
            let shape = Shape { rows: rows.len() / width, columns: width - end, stride: width };
            T::subtract_product(&mut rows[end..], shape, &left, right);
        });
    }

    #[inline(always)]
    fn factor_blocked(&mut self, mut end: usize, floor: f64) {
        while self.pivots < end.min(self.rows.len()) {
            let (start, panel_end) = (self.pivots, end.min(self.pivots + PANEL));
            self.factor_panel(panel_end, panel_end, floor, floor);
            self.update_trailing(start, panel_end);
            for weak in (self.pivots..panel_end).rev() {
                end -= 1;
                self.swap_columns(weak, end);
            }
        }
    }

    /// Takes pivots above `floor` from the columns before `end`. One above `good` is taken without looking for a better.
    pub fn factor(&mut self, end: usize, good: f64, floor: f64) {
        pulp::Arch::new().dispatch(
            #[inline(always)]
            || {
                if self.values.len() >= BLOCKED_FROM {
                    self.factor_blocked(end, good);
                    // A badly scaled front still needs the fast kernel, so lower the bar by steps.
                    let mut bar = good / 16.0;
                    while end.min(self.rows.len()) > self.pivots + PANEL && bar > floor && !T::EXACT {
                        self.factor_blocked(end, bar);
                        bar /= 16.0;
                    }
                }
                self.factor_panel(end, self.columns.len(), good, floor);
            },
        );
    }
}
