//! The analysed blocks, and the trees in which they hang together.

use cadmatrix::ConstraintId;
use rustc_hash::FxHashSet;

use crate::block::Block;
use crate::block::counting::Counts;
use crate::block::real::Bounds;
use crate::node::Node;

/// Where the forest keeps a block. It is given to another once that block is removed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Slot(u32);

impl Slot {
    /// Stands for the block of a constraint that has none yet.
    const NONE: Self = Self(u32::MAX);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The passage through one block, from one of its nodes to another.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Crossing {
    pub slot: Slot,
    pub from: Node,
    pub to: Node,
}

/// Sums over the blocks.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Totals {
    pub counts: Counts,
    /// Over the blocks that are settled.
    pub dof: usize,
    pub real: Bounds,
    pub unsettled: usize,
    pub dependencies: usize,
    pub conflicts: usize,
}

impl Totals {
    pub fn add(&mut self, block: &Block) {
        self.update(block, |total, part| *total += part);
    }

    pub fn subtract(&mut self, block: &Block) {
        self.update(block, |total, part| *total -= part);
    }

    /// Changes each sum by a block's part in it.
    fn update(&mut self, block: &Block, change: impl Fn(&mut usize, usize)) {
        change(&mut self.counts.rows, block.counts.rows);
        change(&mut self.counts.relations, block.counts.relations);
        change(&mut self.counts.generic_relations, block.counts.generic_relations);
        change(&mut self.counts.combinatorial, block.counts.combinatorial);
        change(&mut self.counts.generic, block.counts.generic);
        change(&mut self.counts.numeric, block.counts.numeric);
        change(&mut self.dof, if block.is_settled() { block.dof } else { 0 });
        change(&mut self.real.at_least, block.real.map_or(0, |real| real.at_least));
        change(&mut self.real.at_most, block.real.map_or(0, |real| real.at_most));
        change(&mut self.unsettled, usize::from(!block.is_settled()));
        change(&mut self.dependencies, block.dependencies.len());
        change(&mut self.conflicts, block.conflicts().len());
    }
}

/// The blocks, joined at shared nodes into rooted trees.
#[derive(Clone, Debug, Default)]
pub(crate) struct Forest {
    blocks: Vec<Option<Block>>,
    vacant: Vec<Slot>,
    /// For each constraint, its block.
    slot_of: Vec<Slot>,
    /// For each node, the block that leads towards its root.
    parent: Vec<Option<Slot>>,
    totals: Totals,
}

impl Forest {
    pub fn new(bodies: usize, blocks: usize) -> Self {
        Self { parent: vec![None; bodies + 1], blocks: Vec::with_capacity(blocks), ..Self::default() }
    }

    pub fn add_body(&mut self) {
        self.parent.push(None);
    }

    pub fn get(&self, slot: Slot) -> &Block {
        self.blocks[slot.index()].as_ref().expect("only the slots of live blocks are handed out")
    }

    pub fn slot_of(&self, constraint: ConstraintId) -> Slot {
        self.slot_of[constraint.index()]
    }

    pub fn slot_count(&self) -> usize {
        self.blocks.len()
    }

    pub fn totals(&self) -> Totals {
        self.totals
    }

    fn free_slot(&mut self) -> Slot {
        if let Some(slot) = self.vacant.pop() {
            return slot;
        }
        self.blocks.push(None);
        Slot(self.blocks.len() as u32 - 1)
    }

    pub fn insert(&mut self, block: Block) {
        let slot = self.free_slot();
        self.totals.add(&block);

        let last = block.constraints.last().expect("a block has a constraint");
        if self.slot_of.len() <= last.index() {
            self.slot_of.resize(last.index() + 1, Slot::NONE);
        }
        for id in &block.constraints {
            self.slot_of[id.index()] = slot;
        }

        for node in block.nodes_other_than(block.head) {
            self.parent[node.index()] = Some(slot);
        }
        self.blocks[slot.index()] = Some(block);
    }

    /// Puts in the place of a block one with the same nodes and head, and with one constraint more or fewer.
    pub fn update(&mut self, slot: Slot, block: Block, toggled: ConstraintId) {
        self.totals.add(&block);
        let old = self.blocks[slot.index()].replace(block).expect("only a live block is updated");
        self.totals.subtract(&old);

        if self.slot_of.len() <= toggled.index() {
            self.slot_of.resize(toggled.index() + 1, Slot::NONE);
        }
        self.slot_of[toggled.index()] = slot;
    }

    pub fn remove(&mut self, slot: Slot) {
        let block = self.blocks[slot.index()].take().expect("a block is removed once");
        self.totals.subtract(&block);

        for node in block.nodes_other_than(block.head) {
            self.parent[node.index()] = None;
        }
        self.vacant.push(slot);
    }

    /// The crossing from a node to the head of the block above it.
    fn step_up(&self, from: Node) -> Option<Crossing> {
        let slot = self.parent[from.index()]?;
        Some(Crossing { slot, from, to: self.get(slot).head })
    }

    /// The crossings from a node up to its root.
    pub fn climb(&self, start: Node) -> impl Iterator<Item = Crossing> {
        std::iter::successors(self.step_up(start), |crossing| self.step_up(crossing.to))
    }

    /// The lowest node on the climbs from both. Climbing in turn finds a near one without going all the way to the root.
    fn meeting_point(&self, a: Node, b: Node) -> Option<Node> {
        let mut seen = FxHashSet::default();
        let mut climbers = [Some(a), Some(b)];

        while climbers != [None, None] {
            for climber in &mut climbers {
                let Some(node) = *climber else { continue };
                if !seen.insert(node) {
                    return Some(node);
                }
                *climber = self.step_up(node).map(|crossing| crossing.to);
            }
        }
        None
    }

    /// The crossings that lead from one node to another. `None` if they are in different trees.
    pub fn way(&self, from: Node, to: Node) -> Option<Vec<Crossing>> {
        let top = self.meeting_point(from, to)?;
        let climb_to_top = |start| self.climb(start).take_while(|crossing| crossing.from != top).collect::<Vec<_>>();
        let mut way = climb_to_top(from);
        let mut other_side = climb_to_top(to);

        // Two climbs that end in one block pass through it directly, and not by its head.
        if let (Some(up), Some(down)) = (way.last_mut(), other_side.last())
            && up.slot == down.slot
        {
            up.to = down.from;
            other_side.pop();
        }

        for Crossing { slot, from, to } in other_side.into_iter().rev() {
            way.push(Crossing { slot, from: to, to: from });
        }
        Some(way)
    }

    /// Makes a node the root of its tree.
    pub fn reroot(&mut self, node: Node) {
        let climb: Vec<_> = self.climb(node).collect();
        for Crossing { slot, from, to } in climb {
            self.blocks[slot.index()].as_mut().expect("a climb passes live blocks").head = from;
            self.parent[to.index()] = Some(slot);
        }
        self.parent[node.index()] = None;
    }

    /// Panics unless the links and the sums agree with the blocks. It takes linear time.
    pub fn check(&self) {
        let mut totals = Totals::default();
        let mut children = 0;

        for (index, block) in self.blocks.iter().enumerate() {
            let slot = Slot(index as u32);
            let Some(block) = block else { continue };
            totals.add(block);

            assert!(block.nodes.contains(&block.head), "a block hangs from one of its nodes");
            assert!(block.constraints.iter().all(|&id| self.slot_of(id) == slot), "a constraint knows its block");
            for node in block.nodes_other_than(block.head) {
                assert_eq!(self.parent[node.index()], Some(slot), "a node hangs from one block");
                children += 1;
            }
        }

        assert_eq!(self.parent.iter().flatten().count(), children, "no node hangs from a block that is gone");
        assert_eq!(self.totals, totals, "the totals are the sums over the blocks");
    }
}
