use std::ops::Range;

use crate::Scalar;

/// A sparse matrix whose columns come in blocks. Each row holds a dense piece for each block that it touches.
#[derive(Clone, Debug, PartialEq)]
pub struct BlockMatrix<T> {
    /// The first column of each block, and where the last block ends.
    block_starts: Vec<u32>,
    /// Where each row starts, and where the last one ends.
    row_starts: Vec<RowStart>,
    /// The block of each piece.
    blocks: Vec<u32>,
    values: Vec<T>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct RowStart {
    in_blocks: usize,
    in_values: usize,
}

impl<T: Scalar> BlockMatrix<T> {
    /// A matrix with no rows, and column blocks of these widths.
    ///
    /// # Panics
    /// If there are 2³² columns or more.
    pub fn new(widths: impl IntoIterator<Item = usize>) -> Self {
        let widths = widths.into_iter();
        let (least_count, _) = widths.size_hint();
        let mut block_starts = Vec::with_capacity(least_count + 1);
        block_starts.push(0);

        let mut columns: usize = 0;
        for width in widths {
            columns += width;
            block_starts.push(u32::try_from(columns).expect("fewer than 2³² columns"));
        }

        let row_starts = vec![RowStart { in_blocks: 0, in_values: 0 }];
        Self { block_starts, row_starts, blocks: Vec::new(), values: Vec::new() }
    }

    /// Makes room for more rows, with this many pieces and entries among them.
    pub fn reserve(&mut self, rows: usize, pieces: usize, entries: usize) {
        self.row_starts.reserve(rows);
        self.blocks.reserve(pieces);
        self.values.reserve(entries);
    }

    /// Adds a row from its pieces: each a block's index and its entries. Pieces on one block add up.
    ///
    /// # Panics
    /// If a block does not exist, or a piece is not as wide as its block.
    #[inline]
    pub fn push_row<P: AsRef<[T]>>(&mut self, pieces: impl IntoIterator<Item = (usize, P)>) {
        for (block, piece) in pieces {
            assert_eq!(piece.as_ref().len(), self.block_columns(block).len(), "the width of block {block}");
            self.blocks.push(block as u32);
            self.values.extend_from_slice(piece.as_ref());
        }
        self.row_starts.push(RowStart { in_blocks: self.blocks.len(), in_values: self.values.len() });
    }

    /// The number of rows.
    pub fn row_count(&self) -> usize {
        self.row_starts.len() - 1
    }

    /// The number of columns.
    pub fn column_count(&self) -> usize {
        self.block_starts[self.block_count()] as usize
    }

    /// The number of column blocks.
    pub fn block_count(&self) -> usize {
        self.block_starts.len() - 1
    }

    /// The columns of a block.
    ///
    /// # Panics
    /// If there is no such block.
    #[inline]
    pub fn block_columns(&self, block: usize) -> Range<usize> {
        self.block_starts[block] as usize..self.block_starts[block + 1] as usize
    }

    #[inline]
    pub(crate) fn row_blocks(&self, row: usize) -> &[u32] {
        let start = self.row_starts[row].in_blocks;
        let end = self.row_starts[row + 1].in_blocks;
        &self.blocks[start..end]
    }

    /// The pieces of a row, as they were pushed.
    ///
    /// # Panics
    /// If there is no such row.
    #[inline]
    pub fn row(&self, row: usize) -> impl Iterator<Item = (usize, &[T])> {
        let mut rest = &self.values[self.row_starts[row].in_values..];
        self.row_blocks(row).iter().map(move |&block| {
            let width = self.block_columns(block as usize).len();
            let (piece, after) = rest.split_at(width);
            rest = after;
            (block as usize, piece)
        })
    }

    /// The entries of a row, each with its column. A column appears once for each piece on its block.
    pub fn entries(&self, row: usize) -> impl Iterator<Item = (usize, T)> {
        self.row(row).flat_map(|(block, piece)| self.block_columns(block).zip(piece.iter().copied()))
    }

    /// The product with a vector.
    ///
    /// # Panics
    /// If `vector` has fewer entries than the matrix has columns.
    pub fn multiply(&self, vector: &[T]) -> Vec<T> {
        let dot = |row| self.entries(row).fold(T::zero(), |sum, (column, value)| sum + value * vector[column]);
        (0..self.row_count()).map(dot).collect()
    }
}
