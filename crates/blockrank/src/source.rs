//! What an elimination reads: a matrix, or the transpose of one.

use std::ops::Range;

use crate::scalar::for_pairs;
use crate::{BlockMatrix, Scalar};

/// Which blocks of columns each row touches.
pub(crate) trait Structure: Sync {
    fn row_count(&self) -> usize;
    fn column_count(&self) -> usize;
    fn block_columns(&self, block: usize) -> Range<usize>;
    fn row_blocks(&self, row: usize) -> &[u32];
}

pub(crate) trait Source<T>: Structure {
    /// Adds a row to `target`, where `place` tells where the first column of a block goes.
    fn add_row(&self, row: usize, target: &mut [T], place: impl Fn(usize) -> usize);
}

impl<T: Scalar> Structure for BlockMatrix<T> {
    fn row_count(&self) -> usize {
        Self::row_count(self)
    }

    fn column_count(&self) -> usize {
        Self::column_count(self)
    }

    #[inline]
    fn block_columns(&self, block: usize) -> Range<usize> {
        Self::block_columns(self, block)
    }

    #[inline]
    fn row_blocks(&self, row: usize) -> &[u32] {
        Self::row_blocks(self, row)
    }
}

impl<T: Scalar> Source<T> for BlockMatrix<T> {
    #[inline]
    fn add_row(&self, row: usize, target: &mut [T], place: impl Fn(usize) -> usize) {
        for (block, piece) in self.row(row).filter(|(_, piece)| !piece.is_empty()) {
            let start = place(self.block_columns(block).start);
            for_pairs(&mut target[start..], piece, |entry, value| *entry += value);
        }
    }
}
