//! The numeric phase: assembles each front from its rows and its children's leftovers.

use std::sync::Mutex;

use rayon::prelude::*;

use crate::dense::Dense;
use crate::front::{Front, Leftover};
use crate::tree::{Lists, Tree};
use crate::{BlockMatrix, Options, Scalar, TooLarge};

/// A matrix with no more columns than this is one front, with no symbolic phase.
const SINGLE_FRONT: usize = 36;
/// The tree is cut into subtrees of at most this share of all entries, which run in parallel.
const SUBTREES: u64 = 16;
/// A leftover with this many entries is spread into its parent by all threads.
const PARALLEL_ASSEMBLY: usize = 100_000;

/// How clear the rank decision was: the pivots on either side of the tolerance.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Gap {
    /// The smallest pivot taken, unless there was none or the numbers are exact.
    pub smallest_kept: Option<f64>,
    /// The largest entry that was treated as zero.
    pub largest_dropped: f64,
}

impl Gap {
    pub(crate) fn keep_pivot(&mut self, size: f64) {
        self.smallest_kept = Some(self.smallest_kept.map_or(size, |kept| kept.min(size)));
    }

    pub(crate) fn drop_pivot(&mut self, size: f64) {
        self.largest_dropped = self.largest_dropped.max(size);
    }

    /// The gap of two eliminations taken together.
    #[must_use]
    pub fn merged(mut self, other: Self) -> Self {
        other.smallest_kept.into_iter().for_each(|size| self.keep_pivot(size));
        self.drop_pivot(other.largest_dropped);
        self
    }
}

/// The factors of a [`BlockMatrix`]: its rank, both null spaces, and solves.
#[derive(Clone, Debug)]
pub struct Elimination<T> {
    /// In postorder.
    pub(crate) fronts: Vec<Front<T>>,
    /// Absent where there is one front.
    pub(crate) children: Option<Lists>,
    pub(crate) row_count: usize,
    pub(crate) column_count: usize,
    pub(crate) tolerance: f64,
    rank: usize,
}

impl<T: Scalar> BlockMatrix<T> {
    /// Eliminates the matrix. Time and memory grow with the fronts, which stay small in chains and trees of blocks.
    ///
    /// # Errors
    /// If the fronts are expected to exceed the memory limit.
    pub fn eliminate(&self, options: &Options) -> Result<Elimination<T>, TooLarge> {
        let (row_count, column_count, tolerance) = (self.row_count(), self.column_count(), options.tolerance);
        let (fronts, children) = self.reduce_fronts(options, |dense, own| Front::new(dense, own, tolerance))?;
        let rank = fronts.iter().map(|front| front.pivots).sum();
        Ok(Elimination { fronts, children, row_count, column_count, tolerance, rank })
    }

    /// What `reduce` makes of each front, given how many columns are the front's own; and the children of each.
    pub(crate) fn reduce_fronts<R: Send>(
        &self,
        options: &Options,
        reduce: impl Fn(Dense<T>, usize) -> (R, Leftover<T>) + Sync,
    ) -> Result<(Vec<R>, Option<Lists>), TooLarge> {
        let (rows, columns) = (self.row_count(), self.column_count());
        if columns <= SINGLE_FRONT {
            let mut dense = Dense::zeros((0..rows as u32).collect(), (0..columns as u32).collect());
            (0..rows).for_each(|row| self.scatter(row, dense.row_mut(row), |column| column));
            return Ok((vec![reduce(dense, columns).0], None));
        }
        let tree = Tree::new(self);
        let needed = tree.peak_entries.saturating_mul(size_of::<T>() as u64);
        if needed > options.memory_limit {
            return Err(TooLarge { needed, limit: options.memory_limit });
        }
        Ok((self.reduce_tree(&tree, reduce), Some(tree.children)))
    }

    /// Adds a row to `target`, where `place` tells where the first column of a block goes.
    #[inline]
    fn scatter(&self, row: usize, target: &mut [T], place: impl Fn(usize) -> usize) {
        for (block, piece) in self.row(row).filter(|(_, piece)| !piece.is_empty()) {
            let start = place(self.block_columns(block).start);
            target[start..].iter_mut().zip(piece).for_each(|(entry, &value)| *entry += value);
        }
    }

    fn reduce_tree<R: Send>(&self, tree: &Tree, reduce: impl Fn(Dense<T>, usize) -> (R, Leftover<T>) + Sync) -> Vec<R> {
        let count = tree.own.len();
        let leftovers: Vec<Mutex<Option<Leftover<T>>>> = (0..count).map(|_| Mutex::new(None)).collect();
        let slot = |front: u32| leftovers[front as usize].lock().unwrap_or_else(std::sync::PoisonError::into_inner);
        let mut fronts: Vec<Option<R>> = (0..count).map(|_| None).collect();
        for tasks in schedule(tree) {
            let run = |places: &mut Vec<u32>, task: &Vec<u32>| -> Vec<R> {
                let eliminate = |&index: &u32| {
                    let inherited: Vec<_> =
                        tree.children.get(index as usize).iter().filter_map(|&child| slot(child).take()).collect();
                    let (dense, own) = self.assemble(tree, index as usize, inherited, places);
                    let (front, leftover) = reduce(dense, own);
                    *slot(index) = Some(leftover);
                    front
                };
                task.iter().map(eliminate).collect()
            };
            let done: Vec<_> = tasks.par_iter().map_init(|| vec![0; self.column_count()], run).collect();
            for (&index, front) in tasks.iter().flatten().zip(done.into_iter().flatten()) {
                fronts[index as usize] = Some(front);
            }
        }
        fronts.into_iter().flatten().collect()
    }

    /// The dense front, and how many of its columns are its own. `places` is scratch space, one entry to a column.
    fn assemble(
        &self,
        tree: &Tree,
        front: usize,
        inherited: Vec<Leftover<T>>,
        places: &mut [u32],
    ) -> (Dense<T>, usize) {
        let mut columns = Vec::with_capacity(6 * (tree.own.get(front).len() + tree.border.get(front).len()));
        let add = |columns: &mut Vec<u32>, blocks: &[u32]| {
            blocks
                .iter()
                .for_each(|&block| columns.extend(self.block_columns(block as usize).map(|column| column as u32)));
        };
        add(&mut columns, tree.own.get(front));
        inherited.iter().for_each(|child| columns.extend_from_slice(&child.columns[..child.waiting]));
        let own = columns.len();
        add(&mut columns, tree.border.get(front));
        columns.iter().zip(0..).for_each(|(&column, place)| places[column as usize] = place);
        let entering = tree.rows.get(front);
        let mut rows =
            Vec::with_capacity(entering.len() + inherited.iter().map(|child| child.rows.len()).sum::<usize>());
        rows.extend_from_slice(entering);
        inherited.iter().for_each(|child| rows.extend_from_slice(&child.rows));
        let mut dense = Dense::zeros(rows, columns);
        for (place, &row) in entering.iter().enumerate() {
            self.scatter(row as usize, dense.row_mut(place), |column| places[column] as usize);
        }
        let mut next = entering.len();
        for mut child in inherited.into_iter().filter(|child| !child.rows.is_empty()) {
            child.columns.iter_mut().for_each(|column| *column = places[*column as usize]);
            let (width, places) = (dense.columns.len(), &child.columns);
            let spread = |(target, values): (&mut [T], &[T])| {
                places.iter().zip(values).for_each(|(&place, &value)| target[place as usize] = value)
            };
            let rows = &mut dense.values[next * width..];
            if child.values.len() < PARALLEL_ASSEMBLY {
                rows.chunks_exact_mut(width).zip(child.values.chunks_exact(places.len())).for_each(spread);
            } else {
                rows.par_chunks_exact_mut(width).zip(child.values.par_chunks_exact(places.len())).for_each(spread);
            }
            next += child.rows.len();
        }
        (dense, own)
    }
}

/// Stages of independent tasks, each a list of fronts in order. The first stage is the small subtrees.
/// Above them a task is a chain of fronts, and a new stage starts where chains meet.
fn schedule(tree: &Tree) -> Vec<Vec<Vec<u32>>> {
    let count = tree.own.len();
    let mut weight = tree.entries.clone();
    for front in 0..count {
        weight[front] += tree.children.get(front).iter().map(|&child| weight[child as usize]).sum::<u64>();
    }
    let small = (tree.entries.iter().sum::<u64>() / SUBTREES).max(20_000);
    let is_small = |front: usize| weight[front] <= small;
    let mut stages: Vec<Vec<Vec<u32>>> = vec![vec![Vec::new()]];
    let mut task_of = vec![(0, 0); count];
    let mut subtree_root = vec![false; count];
    for above in (0..=count).filter(|&front| front == count || !is_small(front)) {
        tree.children.get(above).iter().for_each(|&child| subtree_root[child as usize] = true);
    }
    let mut filled = 0;
    for front in 0..count {
        if is_small(front) {
            task_of[front] = (0, stages[0].len() - 1);
            filled += tree.entries[front];
            if subtree_root[front] && 2 * filled >= small {
                stages[0].push(Vec::new());
                filled = 0;
            }
        } else {
            let children = tree.children.get(front).iter().map(|&child| task_of[child as usize]);
            let latest = children.clone().max().unwrap_or((0, 0));
            task_of[front] = if latest.0 > 0 && children.filter(|task| task.0 == latest.0).count() == 1 {
                latest
            } else {
                stages.resize(stages.len().max(latest.0 + 2), Vec::new());
                stages[latest.0 + 1].push(Vec::new());
                (latest.0 + 1, stages[latest.0 + 1].len() - 1)
            };
        }
        stages[task_of[front].0][task_of[front].1].push(front as u32);
    }
    stages
}

impl<T: Scalar> Elimination<T> {
    /// The rank.
    pub fn rank(&self) -> usize {
        self.rank
    }

    /// The dimension of the null space: columns minus rank.
    pub fn nullity(&self) -> usize {
        self.column_count - self.rank
    }

    /// The dimension of the left null space: rows minus rank.
    pub fn redundancy(&self) -> usize {
        self.row_count - self.rank
    }

    /// The pivots on either side of the tolerance.
    pub fn gap(&self) -> Gap {
        let gap = self.fronts.iter().fold(Gap::default(), |gap, front| gap.merged(front.gap));
        // With every row independent, no entry that was dropped could have raised the rank.
        if self.redundancy() == 0 { Gap { largest_dropped: 0.0, ..gap } } else { gap }
    }

    /// The rows left out of the basis, in the order in which the left null vectors number them.
    pub fn dependent_rows(&self) -> impl Iterator<Item = usize> {
        self.fronts.iter().flat_map(|front| &front.rows[front.first_dependent()..]).map(|&row| row as usize)
    }
}
