//! The analysed blocks, and the trees in which they hang together.

use cadmatrix::ConstraintId;

use crate::block::Block;
use crate::block::counting::Counts;
use crate::partition::Node;

/// Sums over the blocks.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Totals {
    pub counts: Counts,
    pub wobbles: usize,
    pub undecided: usize,
    pub dependencies: usize,
    pub conflicts: usize,
}

impl Totals {
    fn apply(&mut self, block: &Block, change: impl Fn(&mut usize, usize)) {
        change(&mut self.counts.rows, block.counts.rows);
        change(&mut self.counts.relations, block.counts.relations);
        change(&mut self.counts.combinatorial, block.counts.combinatorial);
        change(&mut self.counts.generic, block.counts.generic);
        change(&mut self.counts.numeric, block.counts.numeric);
        change(&mut self.wobbles, block.finite_dof.map_or(0, |finite| block.dof - finite));
        change(&mut self.undecided, usize::from(block.finite_dof.is_none()));
        change(&mut self.dependencies, block.overlaps.len());
        change(&mut self.conflicts, block.conflicts().len());
    }
}

/// The blocks, joined at shared nodes into rooted trees.
#[derive(Clone, Debug, Default)]
pub(crate) struct Forest {
    slots: Vec<Option<Block>>,
    vacant: Vec<u32>,
    /// For each constraint, its block's slot.
    slot_of: Vec<u32>,
    /// For each node, the block that leads towards its root.
    parent: Vec<Option<u32>>,
    pub totals: Totals,
}

impl Forest {
    pub fn new(bodies: usize, blocks: usize) -> Self {
        Self { parent: vec![None; bodies + 1], slots: Vec::with_capacity(blocks), ..Self::default() }
    }

    pub fn add_body(&mut self) {
        self.parent.push(None);
    }

    pub fn get(&self, slot: u32) -> &Block {
        self.slots[slot as usize].as_ref().expect("only the slots of live blocks are handed out")
    }

    pub fn slot_of(&self, constraint: ConstraintId) -> u32 {
        self.slot_of[constraint.index()]
    }

    pub fn slot_count(&self) -> usize {
        self.slots.len()
    }

    pub fn insert(&mut self, block: Block) {
        let slot = self.vacant.pop().unwrap_or(self.slots.len() as u32);
        self.totals.apply(&block, |total, part| *total += part);
        self.slot_of.resize(self.slot_of.len().max(block.constraints.last().map_or(0, |last| last.index() + 1)), 0);
        block.constraints.iter().for_each(|id| self.slot_of[id.index()] = slot);
        block.nodes.iter().filter(|&&node| node != block.head).for_each(|node| self.parent[node.index()] = Some(slot));
        self.slots.resize_with(self.slots.len().max(slot as usize + 1), || None);
        self.slots[slot as usize] = Some(block);
    }

    pub fn remove(&mut self, slot: u32) {
        if let Some(block) = self.slots[slot as usize].take() {
            self.totals.apply(&block, |total, part| *total -= part);
            block.nodes.iter().filter(|&&node| node != block.head).for_each(|node| self.parent[node.index()] = None);
            self.vacant.push(slot);
        }
    }

    /// The blocks from a node up to its root, each with the node by which it is entered.
    pub fn climb(&self, start: Node) -> impl Iterator<Item = (u32, Node)> {
        let above = |node: Node| Some((self.parent[node.index()]?, node));
        std::iter::successors(above(start), move |&(slot, _)| above(self.get(slot).head))
    }

    /// The blocks between two nodes, each with the two nodes through which the way passes. `None` if there is no way.
    pub fn way(&self, from: Node, to: Node) -> Option<Vec<(u32, [Node; 2])>> {
        let (mut up, mut down) = (self.climb(from).fuse(), self.climb(to).fuse());
        let (mut left, mut right) = (Vec::new(), Vec::new());
        // Climbing in turn finds a near meeting point without going all the way to the root.
        let mut seen = rustc_hash::FxHashSet::from_iter([from]);
        let mut meeting = (!seen.insert(to)).then_some(to);
        while meeting.is_none() {
            let steps = [(up.next(), &mut left), (down.next(), &mut right)];
            steps.iter().any(|(step, _)| step.is_some()).then_some(())?;
            for (step, trail) in steps {
                if let Some((slot, node)) = step.filter(|_| meeting.is_none()) {
                    let head = self.get(slot).head;
                    trail.push((slot, [node, head]));
                    meeting = (!seen.insert(head)).then_some(head);
                }
            }
        }
        for trail in [&mut left, &mut right] {
            trail.truncate(trail.iter().position(|(_, [node, _])| Some(*node) == meeting).unwrap_or(trail.len()));
        }
        if let (Some(a), Some(b)) = (left.last_mut(), right.last())
            && a.0 == b.0
        {
            a.1[1] = b.1[0];
            right.pop();
        }
        Some(left.into_iter().chain(right.into_iter().rev().map(|(slot, [node, head])| (slot, [head, node]))).collect())
    }

    /// Makes a node the root of its tree.
    pub fn reroot(&mut self, node: Node) {
        for (slot, entry) in self.climb(node).collect::<Vec<_>>() {
            if let Some(block) = &mut self.slots[slot as usize] {
                self.parent[std::mem::replace(&mut block.head, entry).index()] = Some(slot);
            }
        }
        self.parent[node.index()] = None;
    }
}
