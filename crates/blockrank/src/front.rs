//! One front: which columns it eliminates, which rows it finds dependent, and what it passes to its parent.

use crate::Gap;
use crate::dense::Dense;
use crate::factors::{Factors, Shelf, Storage};
use crate::leftover::Leftover;
use crate::scalar::{Scalar, subtract_multiple};
use crate::tolerance::{Bars, NEGLIGIBLE_SHARE};

/// No more columns wait than the border has, or than this. That keeps fronts small where everything is badly scaled.
const MOST_WAITING: usize = 12;
/// While too many columns wait, each try accepts pivots this many times smaller than the last.
const WAITING_STEP: f64 = 8.0;
/// Leftover rows up to this number are always searched for dependent ones. That keeps circuits local and stops noise early.
const ALWAYS_SEARCHED: usize = 32;

/// Eliminates the first `own` columns, as far as their pivots are sound.
pub(crate) fn eliminate_front<T: Scalar>(
    mut dense: Dense<T>,
    own: usize,
    bars: Bars,
    shelf: Option<&mut Shelf<T>>,
) -> (Factors<T>, Leftover<T>) {
    let waiting_from = take_sound_pivots(&mut dense, own, bars);
    let pivots = dense.pivots;
    let mut gap = pivot_gap(&dense, waiting_from);

    let Separation { live, combinations } = separate_dependent_rows(&mut dense, waiting_from, bars, &mut gap);
    let leftover = Leftover::new(&dense, pivots..pivots + live, waiting_from..own);

    let storage = Storage::new(dense, &combinations, shelf);
    (Factors { pivots, live, gap, storage }, leftover)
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
