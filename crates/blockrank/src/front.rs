//! One front: which columns it eliminates, which rows it finds dependent, and what it passes to its parent.

use crate::Gap;
use crate::dense::Dense;
use crate::scalar::{Scalar, subtract_multiple};

/// A pivot this large is safe in a matrix scaled to about 1. A smaller one would magnify noise, so it waits for a later front.
const STRONG: f64 = 0.1;
/// A column this far below the tolerance is zero for certain, and need not wait.
const NEGLIGIBLE: f64 = 1e-4;
/// No more columns wait than the border has, or than this. That keeps fronts small where everything is badly scaled.
const MOST_WAITING: usize = 12;
/// Leftover rows up to this number are always searched for dependent ones. That keeps circuits local and stops noise early.
const ALWAYS_SEARCHED: usize = 32;

/// The rows and columns that a front leaves to its parent.
#[derive(Debug)]
pub(crate) struct Leftover<T> {
    pub rows: Vec<u32>,
    /// The waiting columns, then the border.
    pub columns: Vec<u32>,
    pub waiting: usize,
    pub values: Vec<T>,
}

/// An eliminated front. Its rows are the pivots, then `live` rows that went to the parent, then the dependent rows.
#[derive(Clone, Debug)]
pub(crate) struct Front<T> {
    pub rows: Vec<u32>,
    pub columns: Vec<u32>,
    pub pivots: usize,
    pub live: usize,
    /// The pivot rows in full; the other rows' multipliers; each dependent row's remainder in terms of the live rows.
    values: Vec<T>,
    pub gap: Gap,
}

impl<T: Scalar> Front<T> {
    /// Eliminates the first `own` columns, as far as their pivots are sound.
    pub fn new(mut dense: Dense<T>, own: usize, tolerance: f64) -> (Self, Leftover<T>) {
        let (width, strong) = (dense.columns.len(), STRONG.max(tolerance));
        let mut gap = Gap::default();
        let floor = if own == width { tolerance } else { strong };
        dense.factor(own, strong, floor);
        let mut waiting_from = own;
        if own < width {
            let (allowed, mut bar) = (MOST_WAITING.max(width - own), strong);
            waiting_from = set_aside_zero_columns(&mut dense, own, tolerance * NEGLIGIBLE);
            while own - waiting_from > allowed {
                bar = (bar / 8.0).max(tolerance);
                dense.factor(own, bar, bar);
                waiting_from = set_aside_zero_columns(&mut dense, own, tolerance);
            }
        }
        let pivots = dense.pivots;
        if !T::EXACT {
            gap.drop_pivot(dense.largest_in(pivots..waiting_from).2);
            (0..pivots).for_each(|i| gap.keep_pivot(dense.row(i)[i].magnitude()));
        }
        let (live, combinations) = separate_dependent_rows(&mut dense, waiting_from, tolerance, &mut gap);
        let mut leftover = Leftover {
            rows: dense.rows[pivots..pivots + live].to_vec(),
            columns: dense.columns[waiting_from..].to_vec(),
            waiting: own - waiting_from,
            values: Vec::with_capacity(live * (width - waiting_from)),
        };
        (pivots..pivots + live).for_each(|row| leftover.values.extend_from_slice(&dense.row(row)[waiting_from..]));
        let Dense { mut values, rows, columns, .. } = dense;
        for row in pivots..rows.len() {
            values.copy_within(row * width..row * width + pivots, pivots * width + (row - pivots) * pivots);
        }
        values.truncate(pivots * width + (rows.len() - pivots) * pivots);
        values.reserve_exact(combinations.len());
        values.extend_from_slice(&combinations);
        if own < width {
            values.shrink_to_fit();
        }
        (Self { rows, columns, pivots, live, values, gap }, leftover)
    }

    /// A pivot row: its multipliers, its pivot, and its part of `U`.
    #[inline]
    pub fn pivot_row(&self, row: usize) -> &[T] {
        &self.values[row * self.columns.len()..][..self.columns.len()]
    }

    /// The multiples of the earlier pivot rows that were subtracted from a row.
    #[inline]
    pub fn multipliers(&self, row: usize) -> &[T] {
        match row.checked_sub(self.pivots) {
            None => &self.pivot_row(row)[..row],
            Some(below) => &self.values[self.pivots * self.columns.len() + below * self.pivots..][..self.pivots],
        }
    }

    /// The place of the first dependent row.
    #[inline]
    pub fn first_dependent(&self) -> usize {
        self.pivots + self.live
    }

    /// What is left of a dependent row, as a combination of the live rows.
    #[inline]
    pub fn combination(&self, row: usize) -> &[T] {
        &self.values[self.values.len() - (self.rows.len() - row) * self.live..][..self.live]
    }
}

/// Moves the uneliminated own columns that are zero ahead of those that are merely weak, and tells where those start.
fn set_aside_zero_columns<T: Scalar>(dense: &mut Dense<T>, own: usize, zero: f64) -> usize {
    let mut weak_from = dense.pivots;
    for column in dense.pivots..own {
        if (dense.pivots..dense.rows.len()).all(|row| dense.row(row)[column].magnitude() <= zero) {
            dense.swap_columns(column, weak_from);
            weak_from += 1;
        }
    }
    weak_from
}

/// Moves the leftover rows that depend on the others to the end. Returns how many stay live, and the combinations.
///
/// The search runs on a copy. A live row thus stays its original plus pivot rows only, and each dependency is a circuit.
fn separate_dependent_rows<T: Scalar>(
    dense: &mut Dense<T>,
    from: usize,
    tolerance: f64,
    gap: &mut Gap,
) -> (usize, Vec<T>) {
    let (pivots, rows, width) = (dense.pivots, dense.rows.len() - dense.pivots, dense.columns.len() - from);
    if width == 0 || rows == 0 {
        return (0, Vec::new());
    }
    if rows > ALWAYS_SEARCHED && rows <= width {
        return (rows, Vec::new());
    }
    let mut values = Vec::with_capacity(rows * width);
    (pivots..pivots + rows).for_each(|row| values.extend_from_slice(&dense.row(row)[from..]));
    let mut copy = Dense { values, rows: dense.rows[pivots..].to_vec(), columns: vec![0; width], pivots: 0 };
    copy.factor(width, STRONG.max(tolerance), tolerance);
    let live = copy.pivots;
    if live == rows {
        return (rows, Vec::new());
    }
    gap.drop_pivot(copy.largest_in(live..width).2);
    for (place, row) in (pivots..).zip(&copy.rows) {
        let found = dense.rows[place..].iter().position(|other| other == row).unwrap_or(0);
        dense.swap_rows(place, place + found);
    }
    let mut combinations = Vec::with_capacity((rows - live) * live);
    for row in live..rows {
        let start = combinations.len();
        combinations.extend_from_slice(&copy.row(row)[..live]);
        for j in (1..live).rev() {
            let factor = combinations[start + j];
            subtract_multiple(&mut combinations[start..start + j], factor, copy.row(j));
        }
    }
    (live, combinations)
}
