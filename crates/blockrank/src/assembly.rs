//! Fills a dense front from the rows of the matrix and its children's leftovers.

use rayon::prelude::*;

use crate::Scalar;
use crate::dense::Dense;
use crate::leftover::Leftover;
use crate::scalar::USUAL_BLOCK_WIDTH;
use crate::source::Source;
use crate::tree::Tree;

/// A leftover with this many entries is spread into its parent by all threads.
const PARALLEL_ASSEMBLY: usize = 100_000;

/// The whole matrix as one front.
pub(crate) fn assemble_whole<T: Scalar>(matrix: &impl Source<T>) -> Dense<T> {
    let rows = (0..matrix.row_count() as u32).collect();
    let columns = (0..matrix.column_count() as u32).collect();

    let mut dense = Dense::zeros(rows, columns);
    for row in 0..matrix.row_count() {
        matrix.add_row(row, dense.row_mut(row), |column| column);
    }
    dense
}

/// One front of a tree, and how many of its columns are its own. `places` is scratch space, one entry to a column.
pub(crate) fn assemble<T: Scalar>(
    matrix: &impl Source<T>,
    tree: &Tree,
    front: usize,
    inherited: Vec<Leftover<T>>,
    places: &mut [u32],
) -> (Dense<T>, usize) {
    let (columns, own) = front_columns(matrix, tree, front, &inherited);
    for (&column, place) in columns.iter().zip(0..) {
        places[column as usize] = place;
    }

    let entering = tree.rows.get(front);
    let mut dense = Dense::zeros(front_rows(entering, &inherited), columns);
    for (place, &row) in entering.iter().enumerate() {
        matrix.add_row(row as usize, dense.row_mut(place), |column| places[column] as usize);
    }

    let width = dense.width();
    let mut next = entering.len();
    for child in inherited.into_iter().filter(|child| !child.rows.is_empty()) {
        let height = child.rows.len();
        spread_leftover(child, places, &mut dense.values[next * width..], width);
        next += height;
    }

    (dense, own)
}

/// The columns of a front, and how many come before the border: its own blocks, and what its children left waiting.
fn front_columns<T: Scalar>(
    matrix: &impl Source<T>,
    tree: &Tree,
    front: usize,
    inherited: &[Leftover<T>],
) -> (Vec<u32>, usize) {
    let own_blocks = tree.own.get(front);
    let border_blocks = tree.border.get(front);
    let mut columns = Vec::with_capacity(USUAL_BLOCK_WIDTH * (own_blocks.len() + border_blocks.len()));

    push_columns(matrix, own_blocks, &mut columns);
    for child in inherited {
        columns.extend_from_slice(&child.columns[..child.waiting]);
    }
    let own = columns.len();

    push_columns(matrix, border_blocks, &mut columns);
    (columns, own)
}

fn push_columns<T: Scalar>(matrix: &impl Source<T>, blocks: &[u32], columns: &mut Vec<u32>) {
    for &block in blocks {
        columns.extend(matrix.block_columns(block as usize).map(|column| column as u32));
    }
}

/// The rows of a front: those that enter here, then those of each child.
fn front_rows<T>(entering: &[u32], inherited: &[Leftover<T>]) -> Vec<u32> {
    let inherited_count: usize = inherited.iter().map(|child| child.rows.len()).sum();

    let mut rows = Vec::with_capacity(entering.len() + inherited_count);
    rows.extend_from_slice(entering);
    for child in inherited {
        rows.extend_from_slice(&child.rows);
    }
    rows
}

/// Copies a leftover into the first of these rows, each column to its place.
fn spread_leftover<T: Scalar>(child: Leftover<T>, places: &[u32], rows: &mut [T], width: usize) {
    let Leftover { mut columns, values, .. } = child;
    for column in &mut columns {
        *column = places[*column as usize];
    }

    let runs = || columns.chunk_by(|place, next| place + 1 == *next);
    if values.len() < PARALLEL_ASSEMBLY {
        let mut first = 0;
        for run in runs() {
            for (target, source) in rows.chunks_exact_mut(width).zip(values.chunks_exact(columns.len())) {
                target[run[0] as usize..][..run.len()].copy_from_slice(&source[first..][..run.len()]);
            }
            first += run.len();
        }
        return;
    }

    let runs: Vec<_> = runs().collect();
    let pairs = rows.par_chunks_exact_mut(width).zip(values.par_chunks_exact(columns.len()));
    pairs.for_each(|(target, mut source)| {
        for run in &runs {
            let piece = source.split_off(..run.len()).expect("the runs make up the row");
            target[run[0] as usize..][..run.len()].copy_from_slice(piece);
        }
    });
}
