//! The transpose of a block matrix.
//!
//! A cut through a thin structure crosses fewer rows than the blocks along it have columns: three bars, say, beside the
//! six freedoms of a body. The transpose then has the narrower fronts.

use crate::lists::Lists;
use crate::{BlockMatrix, Scalar};

/// The runs of rows that touch the same blocks. Each is one block of the transpose.
pub(crate) struct Runs {
    heights: Vec<usize>,
    /// The blocks that each touches, without repeats.
    pub ends: Lists,
}

impl Runs {
    pub fn new<T: Scalar>(matrix: &BlockMatrix<T>) -> Self {
        let mut runs = Self { heights: Vec::new(), ends: Lists::empty() };
        let mut distinct = Vec::new();

        for row in 0..matrix.row_count() {
            let blocks = matrix.row_blocks(row);
            if let Some(height) = runs.heights.last_mut()
                && blocks == matrix.row_blocks(row - 1)
            {
                *height += 1;
                continue;
            }

            blocks.clone_into(&mut distinct);
            distinct.sort_unstable();
            distinct.dedup();
            runs.ends.push(distinct.iter().copied());
            runs.heights.push(1);
        }
        runs
    }

    /// The matrix of these runs, with its rows and columns exchanged.
    pub fn transpose<T: Scalar>(&self, matrix: &BlockMatrix<T>) -> BlockMatrix<T> {
        let mut transpose = BlockMatrix::new(self.heights.iter().copied());
        let touches = |run: u32| self.ends.get(run as usize).iter().map(move |&block| (block, run));
        let runs_on = Lists::grouped(matrix.block_count(), (0..self.ends.len() as u32).flat_map(touches));

        let pieces =
            (0..matrix.block_count()).map(|block| matrix.block_columns(block).len() * runs_on.get(block).len());
        transpose.reserve(matrix.column_count(), pieces.sum(), matrix.entry_count());

        let mut table = Vec::new();
        for block in 0..matrix.block_count() {
            let runs = runs_on.get(block);
            let height: usize = runs.iter().map(|&run| self.heights[run as usize]).sum();
            let width = matrix.block_columns(block).len();
            table.clear();
            table.resize(width * height, T::zero());

            let rows = runs.iter().flat_map(|&run| transpose.block_columns(run as usize));
            for (place, row) in rows.enumerate() {
                for (_, piece) in matrix.row(row).filter(|&(other, _)| other == block) {
                    for (column, &value) in piece.iter().enumerate() {
                        table[column * height + place] += value;
                    }
                }
            }

            for column in 0..width {
                transpose.push_joined_row(runs, &table[column * height..][..height]);
            }
        }
        transpose
    }
}

#[cfg(test)]
mod tests;
