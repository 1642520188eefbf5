//! What is kept of an eliminated front, and where.

use std::ops::Range;

use crate::dense::Dense;
use crate::{Gap, Scalar};

/// A front with more entries keeps the memory that it was eliminated in.
pub(crate) const LARGEST_SHELVED: usize = 16_384;

/// The factors of many small fronts, end to end.
///
/// The next front is then eliminated in memory that is still warm, the heap grows in a few steps and not in thousands,
/// and a solve reads straight through.
#[derive(Clone, Debug)]
pub(crate) struct Shelf<T> {
    number: usize,
    /// The entries to make room for, once there are any.
    room: usize,
    labels: Vec<u32>,
    values: Vec<T>,
}

impl<T: Scalar> Shelf<T> {
    pub fn new(number: usize, room: usize) -> Self {
        Self { number, room, labels: Vec::new(), values: Vec::new() }
    }

    pub fn shrink_to_fit(&mut self) {
        self.labels.shrink_to_fit();
        self.values.shrink_to_fit();
    }

    fn put(&mut self, dense: &Dense<T>, combinations: &[T]) -> Storage<T> {
        self.values.reserve(std::mem::take(&mut self.room));
        let first_label = self.labels.len();
        self.labels.extend_from_slice(&dense.rows);
        self.labels.extend_from_slice(&dense.columns);

        let first_value = self.values.len();
        self.values.extend_from_slice(&dense.values[..dense.pivots * dense.width()]);
        for row in dense.pivots..dense.height() {
            self.values.extend_from_slice(&dense.row(row)[..dense.pivots]);
        }
        self.values.extend_from_slice(combinations);

        let labels = first_label..self.labels.len();
        Storage::Shelved { shelf: self.number, height: dense.height(), labels, values: first_value..self.values.len() }
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Storage<T> {
    Own(Dense<T>),
    /// The labels are those of the rows, and then of the columns.
    Shelved {
        shelf: usize,
        height: usize,
        labels: Range<usize>,
        values: Range<usize>,
    },
}

impl<T: Scalar> Storage<T> {
    /// Keeps the pivot rows, followed by the multipliers of the other rows, and by the `combinations`.
    pub fn new(mut dense: Dense<T>, combinations: &[T], shelf: Option<&mut Shelf<T>>) -> Self {
        if let Some(shelf) = shelf.filter(|_| dense.values.len() <= LARGEST_SHELVED) {
            return shelf.put(&dense, combinations);
        }

        let width = dense.width();
        let pivots = dense.pivots;
        let mut end = pivots * width;
        for row in pivots..dense.height() {
            let start = row * width;
            dense.values.copy_within(start..start + pivots, end);
            end += pivots;
        }

        dense.values.truncate(end);
        dense.values.reserve_exact(combinations.len());
        dense.values.extend_from_slice(combinations);
        if pivots < width {
            dense.values.shrink_to_fit();
        }
        Self::Own(dense)
    }
}

/// An eliminated front as it is kept.
#[derive(Clone, Debug)]
pub(crate) struct Factors<T> {
    pub pivots: usize,
    pub live: usize,
    pub gap: Gap,
    pub storage: Storage<T>,
}

impl<T> Factors<T> {
    #[inline]
    pub fn front<'a>(&'a self, shelves: &'a [Shelf<T>]) -> Front<'a, T> {
        let &Self { pivots, live, .. } = self;
        let ((rows, columns), values) = match &self.storage {
            Storage::Own(dense) => ((&dense.rows[..], &dense.columns[..]), &dense.values[..]),
            Storage::Shelved { shelf, height, labels, values } => {
                let shelf = &shelves[*shelf];
                (shelf.labels[labels.clone()].split_at(*height), &shelf.values[values.clone()])
            }
        };
        Front { rows, columns, pivots, live, values }
    }
}

/// An eliminated front. Its rows are the pivots, then `live` rows that went to the parent, then the dependent rows.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Front<'a, T> {
    pub rows: &'a [u32],
    pub columns: &'a [u32],
    pub pivots: usize,
    live: usize,
    /// The pivot rows in full; the other rows' multipliers; each dependent row's remainder in terms of the live rows.
    values: &'a [T],
}

impl<'a, T> Front<'a, T> {
    /// A pivot row: its multipliers, its pivot, and its part of `U`.
    #[inline]
    pub fn pivot_row(&self, row: usize) -> &'a [T] {
        let width = self.columns.len();
        &self.values[row * width..][..width]
    }

    /// The multiples of the earlier pivot rows that were subtracted from a row.
    #[inline]
    pub fn multipliers(&self, row: usize) -> &'a [T] {
        if row < self.pivots {
            return &self.pivot_row(row)[..row];
        }

        let start = self.pivots * self.columns.len() + (row - self.pivots) * self.pivots;
        &self.values[start..][..self.pivots]
    }

    /// The place of the first dependent row.
    #[inline]
    pub fn first_dependent(&self) -> usize {
        self.pivots + self.live
    }

    /// The rows of the matrix that went on to the parent.
    #[inline]
    pub fn live_rows(&self) -> &'a [u32] {
        &self.rows[self.pivots..self.first_dependent()]
    }

    /// The rows of the matrix that were found dependent here.
    #[inline]
    pub fn dependent_rows(&self) -> &'a [u32] {
        &self.rows[self.first_dependent()..]
    }

    /// What is left of a dependent row, as a combination of the live rows.
    #[inline]
    pub fn combination(&self, row: usize) -> &'a [T] {
        let from_end = (self.rows.len() - row) * self.live;
        &self.values[self.values.len() - from_end..][..self.live]
    }
}
