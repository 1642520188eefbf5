/// Lists of indices, stored end to end.
#[derive(Clone, Debug)]
pub(crate) struct Lists {
    /// Where each list starts in `items`, and where the last one ends.
    starts: Vec<usize>,
    items: Vec<u32>,
}

impl Lists {
    pub fn empty() -> Self {
        Self { starts: vec![0], items: Vec::new() }
    }

    /// Makes `count` lists from pairs of a key and an item. Each item goes on the list that its key names.
    pub fn grouped(count: usize, pairs: impl Iterator<Item = (u32, u32)> + Clone) -> Self {
        // The sizes are counted two places late, so their running sums put each list's start one place late.
        let mut starts = vec![0_usize; count + 2];
        // Nested iterators are far quicker when they drive the loop themselves.
        pairs.clone().for_each(|(key, _)| starts[key as usize + 2] += 1);
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }

        // There it serves as a cursor, which comes to rest at the start of the next list.
        let mut items = vec![0; total];
        pairs.for_each(|(key, item)| {
            let cursor = &mut starts[key as usize + 1];
            items[*cursor] = item;
            *cursor += 1;
        });
        starts.pop();

        Self { starts, items }
    }

    pub fn push(&mut self, list: impl IntoIterator<Item = u32>) {
        self.items.extend(list);
        self.starts.push(self.items.len());
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub fn get(&self, list: usize) -> &[u32] {
        &self.items[self.starts[list]..self.starts[list + 1]]
    }

    pub fn get_mut(&mut self, list: usize) -> &mut [u32] {
        &mut self.items[self.starts[list]..self.starts[list + 1]]
    }

    pub fn starts(&self) -> &[usize] {
        &self.starts
    }

    pub fn items(&self) -> &[u32] {
        &self.items
    }
}
