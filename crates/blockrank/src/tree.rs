//! The symbolic phase: the tree of fronts that eliminates the blocks.

use std::collections::HashMap;

use crate::block_tree::{BlockTree, Habit};
use crate::lists::Lists;
use crate::source::Structure;
use crate::staircase::{Bundle, staircase_order};

/// A front with fewer blocks of its own takes them in the order that it has.
const STAIRCASE_FROM: usize = 64;

/// The fronts in postorder: each comes straight after its descendants.
#[derive(Debug)]
pub(crate) struct Tree {
    /// The blocks that each front eliminates.
    pub own: Lists,
    /// The later blocks that its rows reach.
    pub border: Lists,
    /// The rows of the matrix that enter at each front.
    pub rows: Lists,
    /// The children of each front. One more list holds the roots.
    pub children: Lists,
    /// The expected number of entries in each front.
    pub entries: Vec<u64>,
    /// The expected peak of entries held at once.
    pub peak_entries: u64,
    /// The expected number of multiplications.
    pub products: f64,
}

impl Tree {
    /// The fronts that eliminate the blocks in this order.
    pub fn new(matrix: &impl Structure, order: &[u32], habit: Habit) -> Self {
        let blocks = BlockTree::new(matrix, order, habit);
        let leader_of = blocks.leaders();

        let leaders = leaders_in_postorder(&blocks, &leader_of);
        let front_of = front_of_each_block(&leader_of, &leaders);
        let count = leaders.len();

        // Each of these pairs a front with an item of its list.
        let own = front_of.iter().copied().zip(order.iter().copied());
        let rows = front_of.iter().enumerate().flat_map(|(place, &front)| {
            let entering = blocks.rows.get(place);
            entering.iter().map(move |&row| (front, row))
        });
        let children = leaders.iter().zip(0_u32..).map(|(&leader, front)| {
            let parent = blocks.parent(leader as usize).map_or(count as u32, |up| front_of[up]);
            (parent, front)
        });

        let mut border = Lists::empty();
        for &leader in &leaders {
            border.push(blocks.border.get(leader as usize).iter().map(|&place| order[place as usize]));
        }

        let mut tree = Self {
            own: Lists::grouped(count, own),
            border,
            rows: Lists::grouped(count, rows),
            children: Lists::grouped(count + 1, children),
            entries: Vec::with_capacity(count),
            peak_entries: 0,
            products: 0.0,
        };
        tree.lay_out(matrix);
        tree
    }

    pub fn front_count(&self) -> usize {
        self.own.len()
    }

    /// Sizes the fronts as if each had full rank and no column had to wait, and orders the blocks of the large ones.
    fn lay_out(&mut self, matrix: &impl Structure) {
        let mut passed_up: Vec<u64> = Vec::new();
        let mut factors = 0;
        let mut largest = 0;

        for front in 0..self.front_count() {
            let own = total_width(matrix, self.own.get(front));
            let border = total_width(matrix, self.border.get(front));
            let inherited: u64 = self.children.get(front).iter().map(|&child| passed_up[child as usize]).sum();
            let rows = self.rows.get(front).len() as u64 + inherited;

            let entries = rows * (own + border);
            let rows_left = rows.saturating_sub(own);
            self.entries.push(entries);
            self.products += products(rows as f64, (own + border) as f64, own.min(rows) as f64);
            passed_up.push(rows_left.min(border));
            factors += entries - rows_left * border;
            largest = entries.max(largest);

            if self.own.get(front).len() >= STAIRCASE_FROM && self.children.get(front).len() > 2 {
                self.make_staircase(matrix, front, &passed_up);
            }
        }

        self.peak_entries = factors + 2 * largest;
    }

    /// Reorders a front's own blocks, given the rows that each earlier front passes up.
    fn make_staircase(&mut self, matrix: &impl Structure, front: usize, passed_up: &[u64]) {
        let own = self.own.get(front).to_vec();
        let place_of: HashMap<u32, usize> = own.iter().copied().zip(0..).collect();
        let bundle = |rows: u64, blocks: &[u32]| Bundle {
            rows,
            places: blocks.iter().filter_map(|block| place_of.get(block)).copied().collect(),
        };

        let entering = self.rows.get(front).iter().map(|&row| bundle(1, matrix.row_blocks(row as usize)));
        let children = self.children.get(front).iter().map(|&child| child as usize);
        let inherited = children.map(|child| bundle(passed_up[child], self.border.get(child)));
        let bundles: Vec<_> = entering.chain(inherited).collect();

        for (block, place) in self.own.get_mut(front).iter_mut().zip(staircase_order(own.len(), &bundles)) {
            *block = own[place];
        }
    }
}

/// The multiplications for so many pivots in a dense front.
fn products(height: f64, width: f64, pivots: f64) -> f64 {
    pivots * (height * width - pivots * (height + width) / 2.0 + pivots * pivots / 3.0)
}

fn total_width(matrix: &impl Structure, blocks: &[u32]) -> u64 {
    blocks.iter().map(|&block| matrix.block_columns(block as usize).len() as u64).sum()
}

/// The last block of each front, with each front straight after its descendants.
fn leaders_in_postorder(blocks: &BlockTree, leader_of: &[u32]) -> Vec<u32> {
    // The roots hang from one more block, which stands for nothing.
    let top = leader_of.len();
    let above = |leader: u32| blocks.parent(leader as usize).map_or(top as u32, |up| leader_of[up]);
    let leaders = (0..top as u32).filter(|&place| leader_of[place as usize] == place);
    let below = Lists::grouped(top + 1, leaders.map(|leader| (above(leader), leader)));

    let mut postorder = Vec::new();
    let mut pending = below.get(top).to_vec();
    while let Some(leader) = pending.pop() {
        postorder.push(leader);
        pending.extend_from_slice(below.get(leader as usize));
    }
    postorder.reverse();
    postorder
}

/// Numbers the fronts as their `leaders` are listed, and gives each block the number of its leader.
fn front_of_each_block(leader_of: &[u32], leaders: &[u32]) -> Vec<u32> {
    let mut front_of = vec![0_u32; leader_of.len()];
    for (&leader, front) in leaders.iter().zip(0..) {
        front_of[leader as usize] = front;
    }
    for (place, &leader) in leader_of.iter().enumerate() {
        front_of[place] = front_of[leader as usize];
    }
    front_of
}
