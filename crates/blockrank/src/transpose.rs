//! The transpose of a block matrix, read from the matrix itself.
//!
//! A cut through a thin structure crosses fewer rows than the blocks along it have columns: three bars, say, beside the
//! six freedoms of a body. The transpose then has the narrower fronts.

use std::ops::Range;

use crate::lists::Lists;
use crate::source::{Source, Structure};
use crate::{BlockMatrix, Scalar};

/// Its blocks are the runs of rows that touch the same blocks of the original.
pub(crate) struct Transpose<'a, T> {
    original: &'a BlockMatrix<T>,
    /// The first row of each run, and where the last one ends.
    run_starts: Vec<u32>,
    /// For each block of the original, the runs that touch it.
    runs_on: Lists,
    /// For each column of the original.
    block_of: Vec<u32>,
}

impl<'a, T: Scalar> Transpose<'a, T> {
    pub fn new(original: &'a BlockMatrix<T>) -> Self {
        let starts_run = |&row: &usize| row == 0 || original.row_blocks(row) != original.row_blocks(row - 1);
        let firsts = (0..original.row_count()).filter(starts_run);
        let run_starts: Vec<u32> = firsts.chain([original.row_count()]).map(|row| row as u32).collect();

        let mut touches = Vec::new();
        let mut last_run = vec![None; original.block_count()];
        for (&first, run) in run_starts[..run_starts.len() - 1].iter().zip(0..) {
            for &block in original.row_blocks(first as usize) {
                // A row may have several pieces on one block.
                if last_run[block as usize].replace(run) != Some(run) {
                    touches.push((block, run));
                }
            }
        }

        let columns = |block: usize| std::iter::repeat_n(block as u32, original.block_columns(block).len());
        let block_of = (0..original.block_count()).flat_map(columns).collect();
        Self {
            original,
            run_starts,
            runs_on: Lists::grouped(original.block_count(), touches.iter().copied()),
            block_of,
        }
    }

    pub fn run_count(&self) -> usize {
        self.run_starts.len() - 1
    }

    /// The blocks of the original that a run touches.
    pub fn ends(&self, run: usize) -> &'a [u32] {
        self.original.row_blocks(self.run_starts[run] as usize)
    }
}

impl<T: Scalar> Structure for Transpose<'_, T> {
    fn row_count(&self) -> usize {
        self.original.column_count()
    }

    fn column_count(&self) -> usize {
        self.original.row_count()
    }

    #[inline]
    fn block_columns(&self, run: usize) -> Range<usize> {
        self.run_starts[run] as usize..self.run_starts[run + 1] as usize
    }

    #[inline]
    fn row_blocks(&self, column: usize) -> &[u32] {
        self.runs_on.get(self.block_of[column] as usize)
    }
}

impl<T: Scalar> Source<T> for Transpose<'_, T> {
    #[inline]
    fn add_row(&self, column: usize, target: &mut [T], place: impl Fn(usize) -> usize) {
        let block = self.block_of[column] as usize;
        let within = column - self.original.block_columns(block).start;

        for &run in self.runs_on.get(block) {
            let rows = self.block_columns(run as usize);
            for (entry, row) in target[place(rows.start)..].iter_mut().zip(rows) {
                for (_, piece) in self.original.row(row).filter(|&(other, _)| other == block) {
                    *entry += piece[within];
                }
            }
        }
    }
}

#[cfg(test)]
mod tests;
