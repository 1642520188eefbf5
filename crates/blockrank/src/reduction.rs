//! The numeric phase: works up the tree, reducing each front and passing its leftover to its parent.

use std::sync::{Mutex, MutexGuard};

use rayon::prelude::*;

use crate::assembly::{assemble, assemble_whole};
use crate::dense::Dense;
use crate::leftover::Leftover;
use crate::lists::Lists;
use crate::plan::Plan;
use crate::schedule::{Task, schedule};
use crate::tree::Tree;
use crate::{BlockMatrix, Options, Scalar, TooLarge};

/// What was made of each front.
pub(crate) struct Reduction<R> {
    /// In postorder.
    pub fronts: Vec<R>,
    /// The children of each front. Absent where the matrix was too small to need a tree.
    pub children: Option<Lists>,
}

/// Hands each front to `reduce_one`, along with how many of its columns are its own. With no plan there is one front.
pub(crate) fn reduce<T: Scalar, R: Send>(
    matrix: &BlockMatrix<T>,
    plan: Option<Plan<T>>,
    options: &Options,
    reduce_one: impl Fn(Dense<T>, usize) -> (R, Leftover<T>) + Sync,
) -> Result<Reduction<R>, TooLarge> {
    let Some(plan) = plan else {
        let (front, _) = reduce_one(assemble_whole(matrix), matrix.column_count());
        return Ok(Reduction { fronts: vec![front], children: None });
    };
    plan.require_room(options)?;

    let fronts = reduce_tree(plan.transpose.as_ref().unwrap_or(matrix), &plan.tree, reduce_one);
    Ok(Reduction { fronts, children: Some(plan.tree.children) })
}

fn reduce_tree<T: Scalar, R: Send>(
    matrix: &BlockMatrix<T>,
    tree: &Tree,
    reduce: impl Fn(Dense<T>, usize) -> (R, Leftover<T>) + Sync,
) -> Vec<R> {
    let handover: Handover<T> = Handover::new(tree.front_count());
    let mut fronts: Vec<Option<R>> = (0..tree.front_count()).map(|_| None).collect();

    for tasks in schedule(tree) {
        let scratch = || vec![0_u32; matrix.column_count()];
        let run = |places: &mut Vec<u32>, task: &Task| run_task(matrix, tree, task, &handover, places, &reduce);
        let done: Vec<Vec<R>> = tasks.par_iter().map_init(scratch, run).collect();

        for (&index, front) in tasks.iter().flatten().zip(done.into_iter().flatten()) {
            fronts[index as usize] = Some(front);
        }
    }

    fronts.into_iter().map(|front| front.expect("every front is in a task")).collect()
}

/// Reduces some fronts, one after another.
fn run_task<T: Scalar, R>(
    matrix: &BlockMatrix<T>,
    tree: &Tree,
    task: &[u32],
    handover: &Handover<T>,
    places: &mut [u32],
    reduce: &impl Fn(Dense<T>, usize) -> (R, Leftover<T>),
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
