//! The rank alone, modulo the prime. No factor is kept, and small fronts need no division.

use num_traits::Zero;

use crate::dense::{BLOCKED_FROM, Dense};
use crate::front::{Front, Leftover};
use crate::{BlockMatrix, Fp, Options, TooLarge};

/// Brings a front to echelon form. Returns the pivots in its `own` columns, and the rows with later ones.
fn reduce(mut dense: Dense<Fp>, own: usize) -> (usize, Leftover<Fp>) {
    if dense.values.len() >= BLOCKED_FROM {
        let (front, leftover) = Front::new(dense, own, 0.0);
        return (front.pivots, leftover);
    }
    let (width, mut rank, mut next) = (dense.columns.len(), 0, 0);
    for column in 0..width {
        let Some(row) = (next..dense.rows.len()).find(|&row| !dense.row(row)[column].is_zero()) else { continue };
        dense.swap_rows(next, row);
        let (above, below) = dense.values.split_at_mut((next + 1) * width);
        let pivot = &above[next * width + column..];
        for row in below.chunks_exact_mut(width).map(|row| &mut row[column..]).filter(|row| !row[0].is_zero()) {
            let [keep, take] = [pivot[0], -row[0]].map(|factor| u128::from(u64::from(factor)));
            for (entry, &value) in row.iter_mut().zip(pivot) {
                *entry = Fp::from_wide(keep * u128::from(u64::from(*entry)) + take * u128::from(u64::from(value)));
            }
        }
        (next, rank) = (next + 1, rank + usize::from(column < own));
    }
    let values = dense.packed(rank..next, own..width);
    (
        rank,
        Leftover { rows: dense.rows[rank..next].to_vec(), columns: dense.columns[own..].to_vec(), waiting: 0, values },
    )
}

impl BlockMatrix<Fp> {
    /// The exact rank. It takes less time and memory than [`eliminate`](Self::eliminate).
    ///
    /// # Errors
    /// If the fronts are expected to exceed the memory limit.
    pub fn rank(&self, options: &Options) -> Result<usize, TooLarge> {
        Ok(self.reduce_fronts(options, reduce)?.0.into_iter().sum())
    }
}
