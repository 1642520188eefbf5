//! LU of a dense front, one pivot at a time.
//!
//! All of it is inlined, so that it is compiled with the vector instructions that its caller has chosen.

use std::ops::Range;

use crate::dense::Dense;
use crate::scalar::{Scalar, subtract_multiple};

/// The search moves to another column only for an entry this many times as large.
const ROOK_GAIN: f64 = 2.0;
/// Short rows are padded to a multiple of this many entries.
const LANES: usize = 4;

/// The largest entry along a row or a column.
#[derive(Clone, Copy)]
struct Largest {
    index: usize,
    size: f64,
}

/// An entry that might become the next pivot.
#[derive(Clone, Copy)]
pub(crate) struct Candidate {
    row: usize,
    column: usize,
    pub size: f64,
}

/// The largest of `count` entries. Among exact numbers the first nonzero one will do.
#[inline(always)]
fn largest<T: Scalar>(count: usize, entry: impl Fn(usize) -> T) -> Largest {
    let mut best = Largest { index: 0, size: 0.0 };
    for index in 0..count {
        let size = entry(index).magnitude();
        if size > best.size {
            best = Largest { index, size };
            if T::EXACT {
                break;
            }
        }
    }
    best
}

/// Subtracts the pivot row from each of the `rows`, and leaves the multipliers in its column.
#[inline(always)]
fn clear_column<T: Scalar>(rows: &mut [T], pivot_row: &[T], column: usize) {
    let inverse = pivot_row[column].reciprocal();

    for row in rows.chunks_exact_mut(pivot_row.len()) {
        if !row[column].is_zero() {
            let factor = row[column] * inverse;
            subtract_multiple(&mut row[column + 1..], factor, &pivot_row[column + 1..]);
            row[column] = factor;
        }
    }
}

/// The same on the last `N` columns, which reach back to the pivot's or a little past it. A loop of a fixed length is a
/// few vector instructions, where a short one of any length spends its time on the odd entries.
#[inline(always)]
fn clear_column_of_narrow<T: Scalar, const N: usize>(rows: &mut [T], pivot_row: &[T], column: usize) {
    let inverse = pivot_row[column].reciprocal();
    let first = pivot_row.len() - N;
    let tail: &[T; N] = pivot_row.last_chunk().expect("the front has so many columns");
    let mut source = *tail;
    for (place, entry) in source[..LANES].iter_mut().enumerate() {
        *entry = if first + place > column { *entry } else { T::zero() };
    }

    for row in rows.chunks_exact_mut(pivot_row.len()) {
        if !row[column].is_zero() {
            let factor = row[column] * inverse;
            let target: &mut [T; N] = row.last_chunk_mut().expect("the front has so many columns");
            subtract_multiple(target, factor, &source);
            row[column] = factor;
        }
    }
}

impl<T: Scalar> Dense<T> {
    /// The largest entry in these columns of one row.
    #[inline(always)]
    fn largest_in_row(&self, row: usize, columns: Range<usize>) -> Candidate {
        let first = columns.start;
        let entries = &self.row(row)[columns];
        let Largest { index, size } = largest(entries.len(), |j| entries[j]);
        Candidate { row, column: first + index, size }
    }

    /// The largest entry not yet eliminated in one column.
    #[inline(always)]
    fn largest_in_column(&self, column: usize) -> Candidate {
        let first = self.pivots;
        let width = self.width();
        let Largest { index, size } = largest(self.height() - first, |i| self.values[(first + i) * width + column]);
        Candidate { row: first + index, column, size }
    }

    /// The largest entry not yet eliminated in these columns. Its size is zero if there is none.
    #[inline(always)]
    pub fn largest_in(&self, columns: Range<usize>) -> Candidate {
        let mut best = Candidate { row: 0, column: 0, size: 0.0 };
        for row in self.pivots..self.height() {
            let candidate = self.largest_in_row(row, columns.clone());
            if candidate.size > best.size {
                best = candidate;
            }
        }
        best
    }

    /// One rook move from the next column, which is nearly as good as a full search; the full search if that falls short.
    #[inline(always)]
    fn find_pivot(&self, end: usize, good: f64, floor: f64) -> Option<Candidate> {
        let next = self.pivots;

        let mut rook = self.largest_in_column(next);
        let across = self.largest_in_row(rook.row, next..end);
        if across.size > ROOK_GAIN * rook.size {
            rook = self.largest_in_column(across.column);
        }
        if rook.size > good {
            return Some(rook);
        }

        let best = self.largest_in(next..end);
        (best.size > floor).then_some(best)
    }

    /// Moves an entry to the diagonal and clears the column below it, leaving the multipliers there.
    #[inline(always)]
    fn take_pivot(&mut self, pivot: Candidate) {
        let next = self.pivots;
        self.swap_rows(next, pivot.row);
        self.swap_columns(next, pivot.column);

        let width = self.width();
        let (above, below) = self.values.split_at_mut((next + 1) * width);
        let pivot_row = &above[next * width..][..width];

        let padded = (width - next - 1).next_multiple_of(LANES);
        match padded {
            _ if padded > width => clear_column(below, pivot_row, next),
            4 => clear_column_of_narrow::<T, 4>(below, pivot_row, next),
            8 => clear_column_of_narrow::<T, 8>(below, pivot_row, next),
            12 => clear_column_of_narrow::<T, 12>(below, pivot_row, next),
            16 => clear_column_of_narrow::<T, 16>(below, pivot_row, next),
            20 => clear_column_of_narrow::<T, 20>(below, pivot_row, next),
            24 => clear_column_of_narrow::<T, 24>(below, pivot_row, next),
            28 => clear_column_of_narrow::<T, 28>(below, pivot_row, next),
            32 => clear_column_of_narrow::<T, 32>(below, pivot_row, next),
            _ => clear_column(below, pivot_row, next),
        }

        self.pivots += 1;
    }

    /// Takes pivots above `floor` from the columns before `end`. One above `good` is taken without looking for a better.
    #[inline(always)]
    pub fn factor_singly(&mut self, end: usize, good: f64, floor: f64) {
        while self.pivots < end.min(self.height())
            && let Some(pivot) = self.find_pivot(end, good, floor)
        {
            self.take_pivot(pivot);
        }
    }
}
