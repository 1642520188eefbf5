//! The elimination tree over single blocks, and which of them are worth merging into one front.

use crate::borders::Borders;
use crate::levels::WIDEST_CHAIN;
use crate::lists::Lists;
use crate::source::Structure;

const NONE: u32 = u32::MAX;
/// Fronts with no more columns than this are merged whatever their zeros, as setting one up costs more than its arithmetic.
const SMALL_FRONT: usize = 18;
/// In a line they are merged further, as its rows make a band whose zeros are skipped. More would spread rounding.
const SMALL_FRONT_IN_LINE: usize = 24;
/// Larger fronts are merged if the pivot rows then have at least this many entries to each zero that merging stored.
const ENTRIES_PER_ZERO: usize = 10;

/// How the blocks of an order hang together.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Habit {
    /// Each block hangs from the first that it reaches.
    Branching,
    /// Each hangs from the next in the order, if it reaches one nearby. Twigs on a long chain would all be eliminated
    /// first, and by their parents' turn their rows would have left the cache.
    InLine,
}

/// Each block is named by its place in the order.
pub(crate) struct BlockTree {
    habit: Habit,
    parent: Vec<u32>,
    /// The later blocks that each block's rows reach, once the earlier ones are eliminated.
    pub border: Borders,
    /// The rows of the matrix that enter at each block.
    pub rows: Lists,
}

impl BlockTree {
    pub fn new(matrix: &impl Structure, order: &[u32], habit: Habit) -> Self {
        let count = order.len();
        let mut place_of = vec![0_u32; count];
        for (&block, place) in order.iter().zip(0..) {
            place_of[block as usize] = place;
        }
        let rows = entering_rows(matrix, &place_of);

        let mut parent = vec![NONE; count];
        let mut first_child = vec![NONE; count];
        let mut next_sibling = vec![NONE; count];
        let mut border = Borders::new(order.iter().map(|&block| matrix.block_columns(block as usize).len()).collect());
        for block in 0..count {
            border.open(block);

            let mut previous: &[u32] = &[];
            for &row in rows.get(block) {
                let touched = matrix.row_blocks(row as usize);
                if !touched.iter().eq(previous) {
                    border.include(touched.iter().map(|&other| place_of[other as usize]));
                }
                previous = touched;
            }

            let mut child = first_child[block];
            while child != NONE {
                border.include_border_of(child as usize);
                child = next_sibling[child as usize];
            }
            border.close();

            if let Some(&reached) = border.get(block).first() {
                let is_near = reached as usize - block < 2 * WIDEST_CHAIN;
                let up = if habit == Habit::InLine && is_near { block as u32 + 1 } else { reached };
                parent[block] = up;
                next_sibling[block] = first_child[up as usize];
                first_child[up as usize] = block as u32;
            }
        }

        Self { habit, parent, border, rows }
    }

    /// `None` if the border is empty.
    #[inline]
    pub fn parent(&self, block: usize) -> Option<usize> {
        let parent = self.parent[block];
        (parent != NONE).then_some(parent as usize)
    }

    /// For each block, its leader: the last block of the front that it joins.
    pub fn leaders(&self) -> Vec<u32> {
        let count = self.parent.len();
        let border = |block: usize| self.border.width(block);

        let mut own: Vec<usize> = self.border.block_widths().to_vec();
        let small = if self.habit == Habit::InLine { SMALL_FRONT_IN_LINE } else { SMALL_FRONT };
        let mut zeros = vec![0_usize; count];
        let mut leader: Vec<u32> = (0..count as u32).collect();
        for block in 0..count {
            let Some(up) = self.parent(block) else {
                continue;
            };

            let merged_own = own[block] + own[up];
            let merged_width = merged_own + border(up);
            let unreached = own[up] + border(up) - border(block);
            let merged_zeros = zeros[block] + zeros[up] + own[block] * unreached;
            if merged_width <= small || merged_zeros * ENTRIES_PER_ZERO <= merged_own * merged_width {
                own[up] = merged_own;
                zeros[up] = merged_zeros;
                leader[block] = up as u32;
            }
        }

        // A parent comes after its children, so going backwards finds its leader already settled.
        for block in (0..count).rev() {
            leader[block] = leader[leader[block] as usize];
        }
        leader
    }
}

/// The places in the order of the blocks that a row touches.
#[inline]
fn places_in_row(matrix: &impl Structure, place_of: &[u32], row: usize) -> impl Iterator<Item = u32> {
    matrix.row_blocks(row).iter().map(move |&block| place_of[block as usize])
}

/// Each row enters at its earliest block. An empty row can enter anywhere, and takes the first.
fn entering_rows(matrix: &impl Structure, place_of: &[u32]) -> Lists {
    let earliest = |row: usize| places_in_row(matrix, place_of, row).min().unwrap_or(0);
    let entry_places: Vec<u32> = (0..matrix.row_count()).map(earliest).collect();
    Lists::grouped(place_of.len(), entry_places.iter().copied().zip(0..))
}
