//! The normal matrix `AᵀA + shift·I`, summed block by block.

use crate::BlockMatrix;
use crate::lists::Lists;
use crate::scalar::for_pairs;

/// Its lower triangle of blocks, by columns. The blocks on the diagonal are whole.
pub(crate) struct NormalMatrix<'a> {
    matrix: &'a BlockMatrix<f64>,
    /// For each block: itself, and then the later ones that share a row with it, in order.
    below: Lists,
    /// For each item of `below`, where its rows start in a column.
    offsets: Vec<usize>,
    /// Where each column starts in `values`, and where the last one ends.
    pub column_starts: Vec<usize>,
    pub values: Vec<f64>,
}

/// Whether a row touches the same blocks as the one before, as the rows of one mate do.
fn repeats_pattern(matrix: &BlockMatrix<f64>, row: usize) -> bool {
    row > 0 && matrix.row_blocks(row) == matrix.row_blocks(row - 1)
}

fn blocks_below(matrix: &BlockMatrix<f64>) -> Lists {
    let count = matrix.block_count() as u32;
    let mut pairs: Vec<_> = (0..count).map(|block| (block, block)).collect();
    for row in (0..matrix.row_count()).filter(|&row| !repeats_pattern(matrix, row)) {
        let blocks = matrix.row_blocks(row);
        for &earlier in blocks {
            pairs.extend(blocks.iter().filter(|&&later| later > earlier).map(|&later| (earlier, later)));
        }
    }

    pairs.sort_unstable();
    pairs.dedup();
    Lists::grouped(count as usize, pairs.iter().copied())
}

impl<'a> NormalMatrix<'a> {
    pub fn new(matrix: &'a BlockMatrix<f64>, shift: f64) -> Self {
        let mut normal = Self::zeros(matrix);
        for row in 0..matrix.row_count() {
            normal.add_outer_product(row);
        }

        for block in 0..matrix.block_count() {
            for (place, column) in matrix.block_columns(block).enumerate() {
                normal.values[normal.column_starts[column] + place] += shift;
            }
        }
        normal
    }

    fn zeros(matrix: &'a BlockMatrix<f64>) -> Self {
        let below = blocks_below(matrix);
        let mut offsets = Vec::with_capacity(below.items().len());
        let mut column_starts = vec![0];
        let mut entries = 0;

        for block in 0..matrix.block_count() {
            let mut height = 0;
            for &other in below.get(block) {
                offsets.push(height);
                height += matrix.block_columns(other as usize).len();
            }

            for _ in matrix.block_columns(block) {
                entries += height;
                column_starts.push(entries);
            }
        }
        Self { matrix, below, offsets, column_starts, values: vec![0.0; entries] }
    }

    fn add_outer_product(&mut self, row: usize) {
        for (block, factors) in self.matrix.row(row) {
            let starts = &self.column_starts[self.matrix.block_columns(block)];

            for (other, piece) in self.matrix.row(row).filter(|&(other, _)| other >= block) {
                let place = self.below.get(block).partition_point(|&listed| (listed as usize) < other);
                let offset = self.offsets[self.below.starts()[block] + place];

                for (&start, &factor) in starts.iter().zip(factors) {
                    for_pairs(&mut self.values[start + offset..], piece, |sum, value| *sum += factor * value);
                }
            }
        }
    }

    /// The row of each of the `values`.
    pub fn rows(&self) -> Vec<usize> {
        let mut rows = Vec::with_capacity(self.values.len());
        for block in 0..self.matrix.block_count() {
            for _ in self.matrix.block_columns(block) {
                for &other in self.below.get(block) {
                    rows.extend(self.matrix.block_columns(other as usize));
                }
            }
        }
        rows
    }
}
