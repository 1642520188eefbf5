//! The later blocks that each block reaches, found one block after another.
//!
//! Along a cut, each border is the one before less its first block. Those share their storage, so that a wide front
//! costs its width and not the square of it.

use std::ops::Range;

/// Each block is named by its place in the order.
pub(crate) struct Borders {
    block_widths: Vec<usize>,
    /// The borders, each sorted. In order, a child's columns fall into long runs of its parent's.
    items: Vec<u32>,
    borders: Vec<Border>,
    /// The border that is being found, as far as it is inherited from the block before.
    inherited: Border,
    /// Whether it is.
    inherits: bool,
    /// Its other blocks.
    added: Vec<u32>,
    /// The blocks with the present stamp are in it, so that nothing need be wiped between one border and the next.
    stamps: Vec<u32>,
    stamp: u32,
}

#[derive(Clone, Default)]
struct Border {
    items: Range<usize>,
    /// In columns.
    width: usize,
}

impl Borders {
    pub fn new(block_widths: Vec<usize>) -> Self {
        let count = block_widths.len();
        Self {
            block_widths,
            items: Vec::new(),
            borders: Vec::with_capacity(count),
            inherited: Border::default(),
            inherits: false,
            added: Vec::new(),
            stamps: vec![0; count],
            stamp: 0,
        }
    }

    pub fn block_widths(&self) -> &[usize] {
        &self.block_widths
    }

    #[inline]
    pub fn get(&self, block: usize) -> &[u32] {
        &self.items[self.borders[block].items.clone()]
    }

    #[inline]
    pub fn width(&self, block: usize) -> usize {
        self.borders[block].width
    }

    /// Starts on the border of the next block.
    #[inline]
    pub fn open(&mut self, block: usize) {
        self.added.clear();
        self.inherits = block > 0 && self.get(block - 1).first() == Some(&(block as u32));

        if self.inherits {
            self.inherited = self.borders[block - 1].clone();
            self.inherited.items.start += 1;
            self.inherited.width -= self.block_widths[block];
        } else {
            self.inherited = Border::default();
            self.stamp += 1;
            self.stamps[block] = self.stamp;
        }
    }

    #[inline]
    pub fn include(&mut self, blocks: impl Iterator<Item = u32>) {
        for block in blocks {
            self.include_one(block);
        }
    }

    #[inline]
    pub fn include_border_of(&mut self, child: usize) {
        let is_inherited = self.inherits && child + 1 == self.borders.len();
        if !is_inherited {
            for place in self.borders[child].items.clone() {
                self.include_one(self.items[place]);
            }
        }
    }

    #[inline]
    fn include_one(&mut self, block: u32) {
        if std::mem::replace(&mut self.stamps[block as usize], self.stamp) != self.stamp {
            self.added.push(block);
        }
    }

    #[inline]
    pub fn close(&mut self) {
        let mut border = self.inherited.clone();

        if !self.added.is_empty() {
            let start = self.items.len();
            self.added.sort_unstable();
            self.items.extend_from_within(border.items);
            self.items.extend_from_slice(&self.added);

            // The stable sort merges two sorted runs in one pass.
            self.items[start..].sort();
            border.items = start..self.items.len();
            border.width += self.added.iter().map(|&block| self.block_widths[block as usize]).sum::<usize>();
        }
        self.borders.push(border);
    }
}
