//! The symbolic phase: the order of the blocks, and the tree of fronts that eliminates them.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::sparse::SymbolicSparseColMatRef;
use faer::sparse::linalg::amd;

use crate::{BlockMatrix, Scalar};

const NONE: u32 = u32::MAX;
/// Fronts with no more columns than this are merged whatever their zeros, as setting one up costs more than its arithmetic.
const SMALL_FRONT: usize = 18;

/// Lists of indices, stored end to end.
#[derive(Clone, Debug)]
pub(crate) struct Lists {
    starts: Vec<usize>,
    items: Vec<u32>,
}

impl Lists {
    /// Puts each item on the list that its key names.
    pub fn grouped(count: usize, pairs: impl Iterator<Item = (u32, u32)> + Clone) -> Self {
        let mut starts = vec![0; count + 2];
        pairs.clone().for_each(|(key, _)| starts[key as usize + 2] += 1);
        (2..count + 2).for_each(|i| starts[i] += starts[i - 1]);
        let mut items = vec![0; starts[count + 1]];
        pairs.for_each(|(key, item)| {
            items[starts[key as usize + 1]] = item;
            starts[key as usize + 1] += 1;
        });
        starts.pop();
        Self { starts, items }
    }

    fn empty() -> Self {
        Self { starts: vec![0], items: Vec::new() }
    }

    fn push(&mut self, list: &[u32]) {
        self.items.extend_from_slice(list);
        self.starts.push(self.items.len());
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub fn get(&self, list: usize) -> &[u32] {
        &self.items[self.starts[list]..self.starts[list + 1]]
    }
}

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
}

/// The blocks in approximate minimum degree order.
fn minimum_degree_order<T: Scalar>(matrix: &BlockMatrix<T>) -> Vec<u32> {
    let count = matrix.block_count();
    let fresh_rows =
        (0..matrix.row_count()).filter(|&row| row == 0 || matrix.row_blocks(row) != matrix.row_blocks(row - 1));
    let mut pairs = Vec::new();
    for blocks in fresh_rows.map(|row| matrix.row_blocks(row)) {
        // A long row is a clique. A star has the same reach, and only the quality of the order is at stake.
        let hubs = if blocks.len() > 8 { 1 } else { blocks.len() };
        for (i, &a) in blocks.iter().enumerate().take(hubs) {
            pairs.extend(blocks[i + 1..].iter().map(|&b| (a.max(b), a.min(b))));
        }
    }
    let by_lower = Lists::grouped(count, pairs.iter().map(|&(upper, lower)| (lower, upper)));
    pairs.clear();
    let mut last_lower = vec![NONE; count];
    for lower in 0..count as u32 {
        let unseen = |&&upper: &&u32| std::mem::replace(&mut last_lower[upper as usize], lower) != lower;
        pairs.extend(by_lower.get(lower as usize).iter().filter(unseen).map(|&upper| (upper, lower)));
    }
    let graph = Lists::grouped(count, pairs.iter().copied());
    let starts: Vec<u32> = graph.starts.iter().map(|&start| start as u32).collect();
    let pattern = SymbolicSparseColMatRef::new_checked(count, count, &starts, None, &graph.items);
    let (mut order, mut inverse) = (vec![0; count], vec![0; count]);
    let mut scratch = MemBuffer::new(amd::order_scratch::<u32>(count, graph.items.len()));
    match amd::order(&mut order, &mut inverse, pattern, amd::Control::default(), MemStack::new(&mut scratch)) {
        Ok(_) => order,
        Err(_) => (0..count as u32).collect(),
    }
}

/// The elimination tree over single blocks, each named by its place in the order.
struct BlockTree {
    parent: Vec<u32>,
    border: Lists,
    rows: Lists,
}

impl BlockTree {
    fn new<T: Scalar>(matrix: &BlockMatrix<T>, order: &[u32]) -> Self {
        let count = order.len();
        let mut place = vec![0; count];
        order.iter().zip(0..).for_each(|(&block, index)| place[block as usize] = index);
        let places = |row: u32| matrix.row_blocks(row as usize).iter().map(|&block| place[block as usize]);
        // An empty row can enter anywhere.
        let entering: Vec<u32> = (0..matrix.row_count() as u32).map(|row| places(row).min().unwrap_or(0)).collect();
        let rows = Lists::grouped(count, entering.iter().copied().zip(0..));
        let (mut parent, mut border) = (vec![NONE; count], Lists::empty());
        let (mut first_child, mut next_sibling, mut seen_by) =
            (vec![NONE; count], vec![NONE; count], vec![NONE; count]);
        let mut reach = Vec::new();
        for block in 0..count {
            reach.clear();
            seen_by[block] = block as u32;
            let mut add = |other: u32| {
                if std::mem::replace(&mut seen_by[other as usize], block as u32) != block as u32 {
                    reach.push(other);
                }
            };
            rows.get(block).iter().for_each(|&row| places(row).for_each(&mut add));
            let mut child = first_child[block];
            while child != NONE {
                border.get(child as usize).iter().copied().for_each(&mut add);
                child = next_sibling[child as usize];
            }
            border.push(&reach);
            if let Some(&up) = reach.iter().min() {
                parent[block] = up;
                next_sibling[block] = std::mem::replace(&mut first_child[up as usize], block as u32);
            }
        }
        Self { parent, border, rows }
    }

    /// For each block, the last block of the front that it joins.
    fn merge(&self, width: impl Fn(u32) -> usize) -> Vec<u32> {
        let count = self.parent.len();
        let border: Vec<usize> =
            (0..count).map(|block| self.border.get(block).iter().map(|&b| width(b)).sum()).collect();
        let mut own: Vec<usize> = (0..count as u32).map(&width).collect();
        let mut zeros = vec![0; count];
        let mut leader: Vec<u32> = (0..count as u32).collect();
        for block in (0..count).filter(|&block| self.parent[block] != NONE) {
            let up = self.parent[block] as usize;
            let columns = own[block] + own[up] + border[up];
            let padded = zeros[block] + zeros[up] + own[block] * (own[up] + border[up] - border[block]);
            if columns <= SMALL_FRONT || padded * 6 <= (own[block] + own[up]) * columns {
                (own[up], zeros[up], leader[block]) = (own[up] + own[block], padded, up as u32);
            }
        }
        (0..count).rev().for_each(|block| leader[block] = leader[leader[block] as usize]);
        leader
    }
}

impl Tree {
    /// Plans the elimination of a matrix with at least one block.
    pub fn new<T: Scalar>(matrix: &BlockMatrix<T>) -> Self {
        let order = minimum_degree_order(matrix);
        let count = order.len();
        let blocks = BlockTree::new(matrix, &order);
        let width = |place: u32| matrix.block_columns(order[place as usize] as usize).len();
        let leader = blocks.merge(width);
        let above = |place: u32| blocks.parent.get(place as usize).and_then(|&up| leader.get(up as usize)).copied();
        let leaders = (0..count as u32).filter(|&place| leader[place as usize] == place);
        let below = Lists::grouped(count + 1, leaders.map(|place| (above(place).unwrap_or(count as u32), place)));
        let (mut postorder, mut pending) = (Vec::new(), below.get(count).to_vec());
        while let Some(place) = pending.pop() {
            postorder.push(place);
            pending.extend_from_slice(below.get(place as usize));
        }
        postorder.reverse();
        let mut front_of = vec![0; count];
        postorder.iter().zip(0..).for_each(|(&place, front)| front_of[place as usize] = front);
        let (fronts, front) = (postorder.len(), |place: usize| front_of[leader[place] as usize]);
        let border = postorder
            .iter()
            .zip(0..)
            .flat_map(|(&place, front)| blocks.border.get(place as usize).iter().map(move |&other| (front, other)));
        let rows = (0..count).flat_map(|place| blocks.rows.get(place).iter().map(move |&row| (front(place), row)));
        let parents = postorder.iter().map(|&place| above(place).map_or(fronts as u32, |up| front_of[up as usize]));
        let mut tree = Self {
            own: Lists::grouped(fronts, (0..count).map(|place| (front(place), order[place]))),
            border: Lists::grouped(fronts, border.map(|(front, other)| (front, order[other as usize]))),
            rows: Lists::grouped(fronts, rows),
            children: Lists::grouped(fronts + 1, parents.zip(0..)),
            entries: Vec::with_capacity(fronts),
            peak_entries: 0,
        };
        tree.estimate(matrix);
        tree
    }

    fn estimate<T: Scalar>(&mut self, matrix: &BlockMatrix<T>) {
        let width =
            |blocks: &[u32]| blocks.iter().map(|&block| matrix.block_columns(block as usize).len() as u64).sum::<u64>();
        let (mut passed_up, mut factors) = (Vec::new(), 0);
        for front in 0..self.own.len() {
            let (own, border) = (width(self.own.get(front)), width(self.border.get(front)));
            let inherited: u64 = self.children.get(front).iter().map(|&child| passed_up[child as usize]).sum();
            let rows = self.rows.get(front).len() as u64 + inherited;
            let rest = rows.saturating_sub(own);
            passed_up.push(rest.min(border));
            self.entries.push(rows * (own + border));
            factors += rows * (own + border) - rest * border;
        }
        self.peak_entries = factors + 2 * self.entries.iter().max().unwrap_or(&0);
    }
}
