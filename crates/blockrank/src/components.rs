//! The connected components of the row matroid.

use fastrand::Rng;

use crate::circuit::{Circuits, scale};
use crate::tolerance::OVERLAP_SHARE;

/// A circuit is long if the fronts that it goes through hold more than one row in this many.
const LONG_CIRCUIT: usize = 16;

impl Circuits<'_> {
    /// The finest split of groups of rows such that no circuit needs two parts.
    ///
    /// `group_of` gives each row's group, numbered from 0. Groups in no circuit are left out. Both levels are sorted.
    /// With a group for each row, these are the connected components of the row matroid.
    ///
    /// # Panics
    /// Unless `group_of` has one entry for each row.
    pub fn components(&mut self, group_of: &[usize]) -> Vec<Vec<usize>> {
        assert_eq!(group_of.len(), self.elimination.row_count, "one group for each row");
        let count = group_of.iter().max().map_or(0, |last| last + 1);

        let mut classes = Classes::new(count);
        for (index, dependent) in self.dependent.iter().enumerate() {
            classes.pending[group_of[dependent.row as usize]].push(index);
        }

        let mut in_circuit = vec![false; count];
        let mut rng = Rng::with_seed(1);
        let mut spent = 0;
        for root in 0..count {
            // All the circuits of one class are followed at once, since their union lies in that class.
            while !classes.pending[root].is_empty() {
                let indices = std::mem::take(&mut classes.pending[root]);
                let reached = self.combine(&indices, || random_weight(&mut rng));
                for &(row, _) in &reached {
                    in_circuit[group_of[row]] = true;
                    classes.absorb(root, group_of[row]);
                }

                // A full pass finds all the others that overlap it, and is made once long circuits have cost as much.
                if self.elimination.children.is_some() && LONG_CIRCUIT * self.rows_passed > group_of.len() {
                    spent += self.rows_passed;
                }
                if spent > group_of.len() {
                    spent = 0;
                    for row in self.overlapping(&reached, &mut rng) {
                        classes.absorb(root, group_of[row]);
                    }
                }
            }
        }

        classes.members(&in_circuit)
    }

    /// The dependent rows whose circuits clearly share a row with `reached`: a random load there leaves them a mismatch.
    fn overlapping(&self, reached: &[(usize, f64)], rng: &mut Rng) -> Vec<usize> {
        let mut load = vec![0.0_f64; self.elimination.row_count];
        for &(row, _) in reached {
            load[row] = random_weight(rng);
        }
        self.elimination.forward(&mut load);

        let noise = OVERLAP_SHARE * scale(&load);
        let rows = self.dependent.iter().map(|dependent| dependent.row as usize);
        rows.filter(|&row| load[row].abs() > noise).collect()
    }
}

/// A weight of either sign that keeps well away from zero.
fn random_weight(rng: &mut Rng) -> f64 {
    let size = 0.5 + rng.f64();
    if rng.bool() { size } else { -size }
}

/// Disjoint sets of groups, each with the dependent rows whose circuits have not been followed yet.
struct Classes {
    parent: Vec<usize>,
    pending: Vec<Vec<usize>>,
}

impl Classes {
    fn new(count: usize) -> Self {
        Self { parent: (0..count).collect(), pending: vec![Vec::new(); count] }
    }

    fn find(&mut self, mut group: usize) -> usize {
        while self.parent[group] != group {
            self.parent[group] = self.parent[self.parent[group]];
            group = self.parent[group];
        }
        group
    }

    /// Merges the class of `other` into the class whose root is `root`.
    fn absorb(&mut self, root: usize, other: usize) {
        let other = self.find(other);
        if other != root {
            self.parent[other] = root;
            let moved = std::mem::take(&mut self.pending[other]);
            self.pending[root].extend(moved);
        }
    }

    /// The `wanted` groups of each class that has any, in order.
    fn members(&mut self, wanted: &[bool]) -> Vec<Vec<usize>> {
        const UNLISTED: usize = usize::MAX;

        let mut lists: Vec<Vec<usize>> = Vec::new();
        let mut list_of = vec![UNLISTED; wanted.len()];
        for group in (0..wanted.len()).filter(|&group| wanted[group]) {
            let root = self.find(group);
            if list_of[root] == UNLISTED {
                list_of[root] = lists.len();
                lists.push(Vec::new());
            }
            lists[list_of[root]].push(group);
        }
        lists
    }
}
