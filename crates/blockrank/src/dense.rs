//! Pivoted LU of one dense front.

use std::ops::Range;

use rayon::prelude::*;

use crate::scalar::{Scalar, Shape, subtract_multiple};

/// Columns factored together before the rest of the front is updated by one matrix product.
const PANEL: usize = 32;
/// In a large front, the products of this many columns' panels are gathered into one, which moves far less memory.
const WIDE_PANEL: usize = 128;
/// Fronts with fewer entries are updated pivot by pivot, which skips their many zeros.
pub(crate) const BLOCKED_FROM: usize = 4096;
/// Pivot rows that are solved one against another; earlier ones are applied by a product.
const SOLVED_ROWS: usize = 16;
/// The size of a parallel task. It is fixed, so that rounding does not depend on the number of threads.
const ROWS_PER_TASK: usize = 128;
const COLUMNS_PER_TASK: usize = 288;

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
    pub fn largest_in(&self, columns: Range<usize>) -> (usize, usize, f64) {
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

    /// Takes pivots from the columns before `end`, one at a time.
    #[inline(always)]
    fn factor_singly(&mut self, end: usize, good: f64, floor: f64) {
        let width = self.columns.len();
        while self.pivots < end.min(self.rows.len())
            && let Some((row, column)) = self.find_pivot(end, good, floor)
        {
            let next = self.pivots;
            self.swap_rows(next, row);
            self.swap_columns(next, column);
            let (above, below) = self.values.split_at_mut((next + 1) * width);
            let pivot_row = &above[next * width..][..width];
            let inverse = pivot_row[next].reciprocal();
            for row in below.chunks_exact_mut(width) {
                if !row[next].is_zero() {
                    let factor = row[next] * inverse;
                    row[next] = factor;
                    subtract_multiple(&mut row[next + 1..], factor, &pivot_row[next + 1..]);
                }
            }
            self.pivots += 1;
        }
    }

    /// These columns of some rows, packed.
    pub fn packed(&self, rows: Range<usize>, columns: Range<usize>) -> Vec<T> {
        let mut packed = Vec::with_capacity(rows.len() * columns.len());
        rows.for_each(|row| packed.extend_from_slice(&self.row(row)[columns.clone()]));
        packed
    }

    /// These columns of the pivot rows from `start` on, with each pivot applied to the later ones.
    #[inline(always)]
    fn solved(&self, start: usize, columns: Range<usize>) -> Vec<T> {
        let (width, mut solved) = (columns.len(), self.packed(start..self.pivots, columns));
        for first in (start..self.pivots).step_by(SOLVED_ROWS) {
            let ((done, rows), end) =
                (solved.split_at_mut((first - start) * width), self.pivots.min(first + SOLVED_ROWS));
            if first > start {
                let shape = Shape { rows: end - first, columns: width, stride: width };
                T::subtract_product(rows, shape, &self.packed(first..end, start..first), done);
            }
            for i in 1..end - first {
                let (earlier, row) = rows.split_at_mut(i * width);
                for (source, &factor) in earlier.chunks_exact(width).zip(&self.row(first + i)[first..]) {
                    subtract_multiple(row, factor, source);
                }
            }
        }
        solved
    }

    /// Applies the pivots from `start` on to the columns from `from` on, in the rows before `active`.
    fn update(&mut self, start: usize, active: usize, from: usize) {
        let (width, pivots) = (self.columns.len(), self.pivots);
        if pivots == start || from == width {
            return;
        }
        let strips: Vec<_> =
            (from..width).step_by(COLUMNS_PER_TASK).map(|first| first..width.min(first + COLUMNS_PER_TASK)).collect();
        let solve = |strip: &Range<usize>| {
            vectorized(
                #[inline(always)]
                || self.solved(start, strip.clone()),
            )
        };
        let solved: Vec<_> = strips.par_iter().map(solve).collect();
        for (strip, solved) in strips.iter().zip(&solved) {
            (start..)
                .zip(solved.chunks(strip.len()))
                .for_each(|(row, values)| self.row_mut(row)[strip.clone()].copy_from_slice(values));
        }
        self.values[pivots * width..active * width].par_chunks_mut(ROWS_PER_TASK * width).for_each(|rows| {
            let mut left = Vec::with_capacity(rows.len() / width * (pivots - start));
            rows.chunks_exact(width).for_each(|row| left.extend_from_slice(&row[start..pivots]));
            for (strip, right) in strips.iter().zip(&solved) {
                let shape = Shape { rows: rows.len() / width, columns: strip.len(), stride: width };
                T::subtract_product(&mut rows[strip.start..], shape, &left, right);
            }
        });
    }

    /// Takes pivots from the columns before `end`, panel by panel. Weak columns go last.
    #[inline(always)]
    fn factor_panels(&mut self, mut end: usize, size: usize, factor: impl Fn(&mut Self)) {
        while self.pivots < end.min(self.rows.len()) {
            let (start, panel_end) = (self.pivots, end.min(self.pivots + size));
            let active = self.gather_rows(panel_end);
            self.factor_packed(active, panel_end, &factor);
            self.update(start, active, panel_end);
            for weak in (self.pivots..panel_end).rev() {
                end -= 1;
                self.swap_columns(weak, end);
            }
        }
    }

    /// Moves up the rows that are not zero in the panel, and tells where they end. The others are spared its update.
    #[inline(always)]
    fn gather_rows(&mut self, end: usize) -> usize {
        let mut active = self.pivots;
        for row in self.pivots..self.rows.len() {
            if self.row(row)[self.pivots..end].iter().any(|entry| !entry.is_zero()) {
                self.swap_rows(active, row);
                active += 1;
            }
        }
        active
    }

    /// Factors a panel in a packed copy, since its rows lie far apart in the front, and then brings the front into line.
    #[inline(always)]
    fn factor_packed(&mut self, active: usize, end: usize, factor: impl Fn(&mut Self)) {
        let (start, count) = (self.pivots, active - self.pivots);
        let values = self.packed(start..active, start..end);
        let mut panel =
            Self { values, rows: (0..count as u32).collect(), columns: (0..(end - start) as u32).collect(), pivots: 0 };
        factor(&mut panel);
        // Where each of the panel's original rows now is, and which is now at each place.
        let (mut place_of, mut holder): (Vec<_>, Vec<_>) = ((0..count).collect(), (0..count).collect());
        for (place, &row) in panel.rows.iter().enumerate() {
            let from = place_of[row as usize];
            self.swap_rows(start + place, start + from);
            (place_of[holder[place]], holder[from]) = (from, holder[place]);
        }
        let permute = |entries: &mut [T], scratch: &mut Vec<T>| {
            scratch.clear();
            scratch.extend(panel.columns.iter().map(|&column| entries[column as usize]));
            entries.copy_from_slice(scratch);
        };
        let mut scratch = Vec::new();
        (0..start).for_each(|row| permute(&mut self.row_mut(row)[start..end], &mut scratch));
        (0..count).for_each(|row| self.row_mut(start + row)[start..end].copy_from_slice(panel.row(row)));
        let names: Vec<_> = panel.columns.iter().map(|&column| self.columns[start + column as usize]).collect();
        self.columns[start..end].copy_from_slice(&names);
        self.pivots += panel.pivots;
    }

    fn factor_blocked(&mut self, end: usize, floor: f64) {
        let narrow = |panel: &mut Self| {
            vectorized(
                #[inline(always)]
                || panel.factor_singly(panel.columns.len(), floor, floor),
            )
        };
        let wide = |panel: &mut Self| {
            vectorized(
                #[inline(always)]
                || panel.factor_panels(panel.columns.len(), PANEL, narrow),
            )
        };
        if end - self.pivots > WIDE_PANEL {
            vectorized(
                #[inline(always)]
                || self.factor_panels(end, WIDE_PANEL, wide),
            );
        } else {
            vectorized(
                #[inline(always)]
                || self.factor_panels(end, PANEL, narrow),
            );
        }
    }

    /// Takes pivots above `floor` from the columns before `end`. One above `good` is taken without looking for a better.
    pub fn factor(&mut self, end: usize, good: f64, floor: f64) {
        if self.values.len() >= BLOCKED_FROM {
            self.factor_blocked(end, good);
            // A badly scaled front still needs the fast kernel, so lower the bar by steps.
            let mut bar = good / 16.0;
            while end.min(self.rows.len()) > self.pivots + PANEL && bar > floor && !T::EXACT {
                self.factor_blocked(end, bar);
                bar /= 16.0;
            }
        }
        vectorized(
            #[inline(always)]
            || self.factor_singly(end, good, floor),
        );
    }
}

/// Runs inlined code with the widest vector instructions that this processor has.
#[inline(always)]
fn vectorized<R>(work: impl FnOnce() -> R) -> R {
    pulp::Arch::new().dispatch(work)
}
