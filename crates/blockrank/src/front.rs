//! One front: which columns it eliminates, which rows it finds dependent, and what it passes to its parent.

use crate::Gap;
use crate::dense::Dense;
use crate::leftover::Leftover;
use crate::scalar::{Scalar, subtract_multiple};
use crate::tolerance::{Bars, NEGLIGIBLE_SHARE};

/// No more columns wait than the border has, or than this. That keeps fronts small where everything is badly scaled.
const MOST_WAITING: usize = 12;
/// While too many columns wait, each try accepts pivots this many times smaller than the last.
const WAITING_STEP: f64 = 8.0;
/// Leftover rows up to this number are always searched for dependent ones. That keeps circuits local and stops noise early.
const ALWAYS_SEARCHED: usize = 32;

/// An eliminated front. Its rows are the pivots, then `live` rows that went to the parent, then the dependent rows.
#[derive(Clone, Debug)]
pub(crate) struct Front<T> {
    pub rows: Vec<u32>,
    pub columns: Vec<u32>,
    pub pivots: usize,
    live: usize,
    /// The columns between the pivots and this one were found to be zero.
    waiting_from: usize,
    /// The pivot rows in full; the other rows' multipliers; each dependent row's remainder in terms of the live rows.
    values: Vec<T>,
    pub gap: Gap,
}

impl<T: Scalar> Front<T> {
    /// Eliminates the first `own` columns, as far as their pivots are sound.
    pub fn new(mut dense: Dense<T>, own: usize, bars: Bars) -> (Self, Leftover<T>) {
        let has_border = own < dense.width();
        let waiting_from = take_sound_pivots(&mut dense, own, bars);
        let pivots = dense.pivots;
        let mut gap = pivot_gap(&dense, waiting_from);

        let Separation { live, combinations } = separate_dependent_rows(&mut dense, waiting_from, bars, &mut gap);
        let leftover = Leftover::new(&dense, pivots..pivots + live, waiting_from..own);

        keep_only_factors(&mut dense);
        let Dense { mut values, rows, columns, .. } = dense;
        values.reserve_exact(combinations.len());
        values.extend_from_slice(&combinations);
        if has_border {
            values.shrink_to_fit();
        }

        (Self { rows, columns, pivots, live, waiting_from, values, gap }, leftover)
    }

    /// A pivot row: its multipliers, its pivot, and its part of `U`.
    #[inline]
    pub fn pivot_row(&self, row: usize) -> &[T] {
        let width = self.columns.len();
        &self.values[row * width..][..width]
    }

    /// The multiples of the earlier pivot rows that were subtracted from a row.
    #[inline]
    pub fn multipliers(&self, row: usize) -> &[T] {
        if row < self.pivots {
            return &self.pivot_row(row)[..row];
        }

        let start = self.pivots * self.columns.len() + (row - self.pivots) * self.pivots;
        &self.values[start..][..self.pivots]
    }

    /// The place of the first dependent row.
    #[inline]
    pub fn first_dependent(&self) -> usize {
        self.pivots + self.live
    }

    /// The rows of the matrix that went on to the parent.
    #[inline]
    pub fn live_rows(&self) -> &[u32] {
        &self.rows[self.pivots..self.first_dependent()]
    }

    /// The rows of the matrix that were found dependent here.
    #[inline]
    pub fn dependent_rows(&self) -> &[u32] {
        &self.rows[self.first_dependent()..]
    }

    /// The columns of the matrix that were found to have no pivot here.
    #[inline]
    pub fn free_columns(&self) -> &[u32] {
        &self.columns[self.pivots..self.waiting_from]
    }

    /// What is left of a dependent row, as a combination of the live rows.
    #[inline]
    pub fn combination(&self, row: usize) -> &[T] {
        let from_end = (self.rows.len() - row) * self.live;
        &self.values[self.values.len() - from_end..][..self.live]
    }
}

/// Factors the own columns. Those left over are zero, or else wait for the parent; tells where the waiting ones start.
fn take_sound_pivots<T: Scalar>(dense: &mut Dense<T>, own: usize, bars: Bars) -> usize {
    let tolerance = bars.tolerance;
    let border = dense.width() - own;
    let strong = bars.strong(dense.width());
    if border == 0 {
        // No later front could offer a better pivot.
        dense.factor(own, strong, tolerance);
        return own;
    }

    dense.factor(own, strong, strong);
    let mut waiting_from = set_aside_zero_columns(dense, own, tolerance * NEGLIGIBLE_SHARE);

    let allowed = MOST_WAITING.max(border);
    let mut bar = strong;
    while own - waiting_from > allowed {
        bar = (bar / WAITING_STEP).max(tolerance);
        dense.factor(own, bar, bar);
        waiting_from = set_aside_zero_columns(dense, own, tolerance);
    }
    waiting_from
}

/// Moves the uneliminated own columns that are zero ahead of those that are merely weak, and tells where those start.
fn set_aside_zero_columns<T: Scalar>(dense: &mut Dense<T>, own: usize, zero: f64) -> usize {
    let mut weak_from = dense.pivots;
    for column in dense.pivots..own {
        let is_zero = (dense.pivots..dense.height()).all(|row| dense.row(row)[column].magnitude() <= zero);
        if is_zero {
            dense.swap_columns(column, weak_from);
            weak_from += 1;
        }
    }
    weak_from
}

/// The gap between the pivots and the columns that were set aside as zero.
fn pivot_gap<T: Scalar>(dense: &Dense<T>, waiting_from: usize) -> Gap {
    let mut gap = Gap::default();
    if T::EXACT {
        return gap;
    }

    gap.drop_pivot(dense.largest_in(dense.pivots..waiting_from).size);
    for pivot in 0..dense.pivots {
        gap.keep_pivot(dense.row(pivot)[pivot].magnitude());
    }
    gap
}

/// Cuts the values down to the pivot rows, followed by the multipliers of the other rows.
fn keep_only_factors<T: Scalar>(dense: &mut Dense<T>) {
    let width = dense.width();
    let pivots = dense.pivots;

    let mut end = pivots * width;
    for row in pivots..dense.height() {
        let start = row * width;
        dense.values.copy_within(start..start + pivots, end);
        end += pivots;
    }
    dense.values.truncate(end);
}

/// How the rows below the pivots divide into live and dependent ones.
struct Separation<T> {
    live: usize,
    /// For each dependent row, its weight on each live row.
    combinations: Vec<T>,
}

impl<T> Separation<T> {
    fn without_combinations(live: usize) -> Self {
        Self { live, combinations: Vec::new() }
    }
}

/// Moves the leftover rows that depend on the others, in the columns from `from` on, to the end.
///
/// The search runs on a copy. A live row thus stays its original plus pivot rows only, and each dependency is a circuit.
fn separate_dependent_rows<T: Scalar>(dense: &mut Dense<T>, from: usize, bars: Bars, gap: &mut Gap) -> Separation<T> {
    let pivots = dense.pivots;
    let height = dense.height() - pivots;
    let width = dense.width() - from;
    if width == 0 || height == 0 {
        return Separation::without_combinations(0);
    }
    if height > ALWAYS_SEARCHED && height <= width {
        return Separation::without_combinations(height);
    }

    let mut copy = Dense {
        values: dense.packed(pivots..dense.height(), from..dense.width()),
        rows: dense.rows[pivots..].to_vec(),
        columns: vec![0; width],
        pivots: 0,
    };
    copy.factor(width, bars.strong(width), bars.tolerance);
    let live = copy.pivots;
    if live == height {
        return Separation::without_combinations(height);
    }

    gap.drop_pivot(copy.largest_in(live..width).size);
    for (place, row) in (pivots..).zip(&copy.rows) {
        let offset = dense.rows[place..].iter().position(|other| other == row);
        dense.swap_rows(place, place + offset.expect("the copy has the same rows in another order"));
    }
    Separation { live, combinations: combinations_of_pivot_rows(&copy) }
}

/// Each row without a pivot, as a combination of the pivot rows as they were before the factoring.
fn combinations_of_pivot_rows<T: Scalar>(factored: &Dense<T>) -> Vec<T> {
    let pivots = factored.pivots;
    let mut combinations = Vec::with_capacity((factored.height() - pivots) * pivots);

    for row in pivots..factored.height() {
        let start = combinations.len();
        combinations.extend_from_slice(&factored.row(row)[..pivots]);

        let weights = &mut combinations[start..];
        for pivot in (1..pivots).rev() {
            let factor = weights[pivot];
            subtract_multiple(&mut weights[..pivot], factor, factored.row(pivot));
        }
    }
    combinations
}
