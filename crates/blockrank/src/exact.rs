//! The rank alone, modulo a prime. No factor is kept.

use num_traits::Zero;

use crate::dense::Dense;
use crate::leftover::Leftover;
use crate::panel::BLOCKED_FROM;
use crate::plan::{Plan, Transposing};
use crate::reduction::reduce;
use crate::{BlockMatrix, Fp, Options, Scalar, SmallFp, TooLarge};

impl BlockMatrix<Fp> {
    /// The exact rank. It takes less time and memory than [`eliminate`](Self::eliminate).
    ///
    /// # Errors
    /// If the fronts are expected to exceed the memory limit.
    pub fn rank(&self, options: &Options) -> Result<usize, TooLarge> {
        let plan = Plan::new(self, Transposing::IfThin);
        let ranks = reduce(self, plan, options, |dense, own, _| rank_of_front(dense, own))?.fronts;
        Ok(ranks.into_iter().sum())
    }
}

impl BlockMatrix<SmallFp> {
    /// The exact rank modulo the small prime, which a lift of the matrix to the integers has at least.
    ///
    /// # Errors
    /// If the fronts are expected to exceed the memory limit.
    pub fn rank_at_least(&self, options: &Options) -> Result<usize, TooLarge> {
        let plan = Plan::new(self, Transposing::IfThin);
        let ranks = reduce(self, plan, options, |dense, own, _| rank_by_factoring(dense, own))?.fronts;
        Ok(ranks.into_iter().sum())
    }
}

/// The pivots in a front's `own` columns, and rows that span what is left of it.
fn rank_by_factoring<T: Scalar>(mut dense: Dense<T>, own: usize) -> (usize, Leftover<T>) {
    dense.factor(own, 0.0, 0.0);
    let rank = dense.pivots;
    let none_waiting = own..own;
    let mut leftover = Leftover::new(&dense, rank..dense.height(), none_waiting);
    drop(dense);

    // Rows that outnumber their columns would pile up from front to front.
    let width = leftover.columns.len();
    if leftover.rows.len() > width {
        let mut rest = Dense { values: leftover.values, rows: leftover.rows, columns: leftover.columns, pivots: 0 };
        rest.factor(width, 0.0, 0.0);
        for row in 0..rest.pivots {
            rest.row_mut(row)[..row].fill(T::zero());
        }

        rest.rows.truncate(rest.pivots);
        rest.values.truncate(rest.pivots * width);
        leftover = Leftover { rows: rest.rows, columns: rest.columns, waiting: 0, values: rest.values };
    }
    (rank, leftover)
}

/// The same, but a small front is brought to echelon form with no division, which is slow modulo the large prime.
fn rank_of_front(mut dense: Dense<Fp>, own: usize) -> (usize, Leftover<Fp>) {
    if dense.values.len() >= BLOCKED_FROM {
        return rank_by_factoring(dense, own);
    }

    let mut rank = 0;
    let mut next = 0;
    for column in 0..dense.width() {
        let Some(row) = (next..dense.height()).find(|&row| !dense.row(row)[column].is_zero()) else {
            continue;
        };
        dense.swap_rows(next, row);
        clear_below(&mut dense, next, column);

        next += 1;
        if column < own {
            rank += 1;
        }
    }

    let none_waiting = own..own;
    (rank, Leftover::new(&dense, rank..next, none_waiting))
}

/// Clears a column below its pivot. Each row is multiplied by the pivot, which spares a division.
#[inline]
fn clear_below(dense: &mut Dense<Fp>, pivot_row: usize, column: usize) {
    let width = dense.width();
    let (above, below) = dense.values.split_at_mut((pivot_row + 1) * width);
    let source = &above[pivot_row * width + column..];

    for row in below.chunks_exact_mut(width) {
        let target = &mut row[column..];
        if target[0].is_zero() {
            continue;
        }

        let keep = source[0].wide();
        let take = (-target[0]).wide();
        for (entry, &value) in target.iter_mut().zip(source) {
            *entry = Fp::from_wide(keep * entry.wide() + take * value.wide());
        }
    }
}
