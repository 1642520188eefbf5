//! The numeric phase: works up the tree, reducing each front and passing its leftover to its parent.

use std::sync::{Mutex, MutexGuard};

use rayon::prelude::*;

use crate::assembly::{assemble, assemble_whole};
use crate::dense::Dense;
use crate::factors::{LARGEST_SHELVED, Shelf};
use crate::leftover::Leftover;
use crate::lists::Lists;
use crate::plan::Plan;
use crate::schedule::{Task, schedule};
use crate::source::Source;
use crate::tree::Tree;
use crate::{BlockMatrix, Options, Scalar, TooLarge};

/// A task of fewer fronts has no use for a shelf.
const SHELVED_FROM: usize = 16;

/// What was made of each front.
pub(crate) struct Reduction<T, R> {
    /// In postorder.
    pub fronts: Vec<R>,
    pub shelves: Vec<Shelf<T>>,
    /// The children of each front. Absent where the matrix was too small to need a tree.
    pub children: Option<Lists>,
}

/// Hands each front to `reduce_one`, with the number of its own columns and a shelf for what it keeps.
///
/// With no plan there is one front.
pub(crate) fn reduce<T: Scalar, R: Send>(
    matrix: &BlockMatrix<T>,
    plan: Option<Plan<'_, T>>,
    options: &Options,
    reduce_one: impl Fn(Dense<T>, usize, Option<&mut Shelf<T>>) -> (R, Leftover<T>) + Sync,
) -> Result<Reduction<T, R>, TooLarge> {
    let Some(plan) = plan else {
        let (front, _) = reduce_one(assemble_whole(matrix), matrix.column_count(), None);
        return Ok(Reduction { fronts: vec![front], shelves: Vec::new(), children: None });
    };
    plan.require_room(options)?;

    let (fronts, shelves) = match &plan.transpose {
        Some(transpose) => reduce_tree(transpose, &plan.tree, reduce_one),
        None => reduce_tree(matrix, &plan.tree, reduce_one),
    };
    Ok(Reduction { fronts, shelves, children: Some(plan.tree.children) })
}

fn reduce_tree<T: Scalar, R: Send>(
    matrix: &impl Source<T>,
    tree: &Tree,
    reduce: impl Fn(Dense<T>, usize, Option<&mut Shelf<T>>) -> (R, Leftover<T>) + Sync,
) -> (Vec<R>, Vec<Shelf<T>>) {
    let mut shelves = Vec::new();
    let handover: Handover<T> = Handover::new(tree.front_count());
    let mut fronts: Vec<Option<R>> = (0..tree.front_count()).map(|_| None).collect();

    for tasks in schedule(tree) {
        let scratch = || vec![0_u32; matrix.column_count()];
        let run = |places: &mut Vec<u32>, (number, task): (usize, &Task)| {
            let mut shelf = Shelf::new(shelves.len() + number, shelved_entries(tree, task));
            let fronts = run_task(matrix, tree, task, &handover, places, |dense, own| {
                reduce(dense, own, (task.len() >= SHELVED_FROM).then_some(&mut shelf))
            });
            shelf.shrink_to_fit();
            (fronts, shelf)
        };
        let (done, filled): (Vec<_>, Vec<_>) = tasks.par_iter().enumerate().map_init(scratch, run).unzip();
        shelves.extend(filled);

        for (&index, front) in tasks.iter().flatten().zip(done.into_iter().flatten()) {
            fronts[index as usize] = Some(front);
        }
    }

    (fronts.into_iter().map(|front| front.expect("every front is in a task")).collect(), shelves)
}

/// About as many entries as the small fronts of a task leave, or a few more.
fn shelved_entries(tree: &Tree, task: &[u32]) -> usize {
    let entries = task.iter().map(|&front| tree.entries[front as usize] as usize);
    entries.filter(|&entries| entries <= LARGEST_SHELVED).sum()
}

/// Reduces some fronts, one after another.
fn run_task<T: Scalar, R>(
    matrix: &impl Source<T>,
    tree: &Tree,
    task: &[u32],
    handover: &Handover<T>,
    places: &mut [u32],
    mut reduce: impl FnMut(Dense<T>, usize) -> (R, Leftover<T>),
) -> Vec<R> {
    let mut fronts = Vec::with_capacity(task.len());
    for &index in task {
        let inherited = handover.take(tree.children.get(index as usize));
        let (dense, own) = assemble(matrix, tree, index as usize, inherited, places);
        let (front, leftover) = reduce(dense, own);

        handover.put(index, leftover);
        fronts.push(front);
    }
    fronts
}

/// Holds each front's leftover until its parent, which may be on another thread, takes it.
struct Handover<T> {
    slots: Vec<Mutex<Option<Leftover<T>>>>,
}

impl<T> Handover<T> {
    fn new(fronts: usize) -> Self {
        Self { slots: (0..fronts).map(|_| Mutex::new(None)).collect() }
    }

    fn slot(&self, front: u32) -> MutexGuard<'_, Option<Leftover<T>>> {
        self.slots[front as usize].lock().expect("nothing panics while it holds a slot")
    }

    fn put(&self, front: u32, leftover: Leftover<T>) {
        *self.slot(front) = Some(leftover);
    }

    fn take(&self, children: &[u32]) -> Vec<Leftover<T>> {
        let mut leftovers = Vec::with_capacity(children.len());
        for &child in children {
            let leftover = self.slot(child).take();
            leftovers.push(leftover.expect("a child is scheduled before its parent"));
        }
        leftovers
    }
}
