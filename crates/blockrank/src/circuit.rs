//! Sparse dependencies among the rows, and the connected components of the row matroid.

use std::collections::BTreeSet;

use crate::Elimination;
use crate::solve::gather;

/// Finds circuits in time that grows with the fronts they reach, not with the matrix.
#[derive(Debug)]
pub struct Circuits<'a> {
    elimination: &'a Elimination<f64>,
    /// Each dependent row, with the front that found it.
    dependent: Vec<(u32, u32)>,
    weights: Vec<f64>,
    local: Vec<f64>,
}

impl Elimination<f64> {
    /// Prepares to ask for circuits.
    pub fn circuits(&self) -> Circuits<'_> {
        let fronts = self.fronts.iter().zip(0..);
        let dependent = fronts
            .flat_map(|(front, index)| front.rows[front.first_dependent()..].iter().map(move |&row| (row, index)));
        Circuits {
            elimination: self,
            dependent: dependent.collect(),
            weights: vec![0.0; self.row_count],
            local: Vec::new(),
        }
    }
}

/// Disjoint sets of groups, each with the dependent rows whose circuits have not been followed yet.
struct Classes {
    parent: Vec<usize>,
    pending: Vec<Vec<usize>>,
}

impl Classes {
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
}

impl Circuits<'_> {
    /// The minimal dependent set that the `index`-th dependent row closes, as sorted rows with their weights.
    ///
    /// # Panics
    /// Unless `index` is below the redundancy.
    pub fn circuit(&mut self, index: usize) -> Vec<(usize, f64)> {
        let mut circuit = self.combine(&[index], || 1.0);
        circuit.sort_unstable_by_key(|&(row, _)| row);
        circuit
    }

    /// A weighted sum of circuits. Weights below the tolerance are noise, and are not followed down the tree.
    fn combine(&mut self, indices: &[usize], mut weight: impl FnMut() -> f64) -> Vec<(usize, f64)> {
        let Elimination { fronts, children, tolerance, .. } = self.elimination;
        let (mut pending, mut touched) = (BTreeSet::new(), Vec::new());
        for &(row, front) in indices.iter().map(|&index| &self.dependent[index]) {
            self.weights[row as usize] = weight();
            touched.push(row);
            pending.insert(front);
        }
        while let Some(index) = pending.pop_last() {
            let front = &fronts[index as usize];
            gather(&mut self.local, &front.rows, &self.weights);
            front.unwind(&mut self.local);
            let noise = tolerance * self.local.iter().fold(1.0, |largest, weight| weight.abs().max(largest));
            for (&row, &weight) in front.rows.iter().zip(&self.local) {
                self.weights[row as usize] = if weight.abs() > noise { weight } else { 0.0 };
                touched.extend((weight.abs() > noise).then_some(row));
            }
            let loaded = |&&child: &&u32| {
                let child = &fronts[child as usize];
                child.rows[child.pivots..child.first_dependent()].iter().any(|&row| self.weights[row as usize] != 0.0)
            };
            pending.extend(children.iter().flat_map(|lists| lists.get(index as usize)).filter(loaded));
        }
        let weights = touched.into_iter().map(|row| (row as usize, std::mem::take(&mut self.weights[row as usize])));
        weights.filter(|&(_, weight)| weight != 0.0).collect()
    }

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
        let mut classes = Classes { parent: (0..count).collect(), pending: vec![Vec::new(); count] };
        let mut in_circuit = vec![false; count];
        self.dependent
            .iter()
            .enumerate()
            .for_each(|(index, &(row, _))| classes.pending[group_of[row as usize]].push(index));
        let mut rng = fastrand::Rng::with_seed(1);
        let mut random = move || (0.5 + rng.f64()) * if rng.bool() { 1.0 } else { -1.0 };
        for root in 0..count {
            // All the circuits of one class are followed at once, since their union lies in that class.
            while !classes.pending[root].is_empty() {
                let reached = self.combine(&std::mem::take(&mut classes.pending[root]), &mut random);
                for &(row, _) in &reached {
                    in_circuit[group_of[row]] = true;
                    classes.absorb(root, group_of[row]);
                }
                // After a long circuit, a full pass costs about as much, and finds all the others that overlap it.
                if self.elimination.children.is_some() && 16 * reached.len() > group_of.len() {
                    let mut load = vec![0.0; group_of.len()];
                    reached.iter().for_each(|&(row, _)| load[row] = random());
                    self.elimination.forward(&mut load);
                    let noise = 1e-2 * load.iter().fold(1.0, |largest, value: &f64| value.abs().max(largest));
                    for &(row, _) in self.dependent.iter().filter(|&&(row, _)| load[row as usize].abs() > noise) {
                        classes.absorb(root, group_of[row as usize]);
                    }
                }
            }
        }
        let (mut components, mut index_of) = (Vec::<Vec<usize>>::new(), vec![usize::MAX; count]);
        for group in (0..count).filter(|&group| in_circuit[group]) {
            let index = &mut index_of[classes.find(group)];
            if *index == usize::MAX {
                *index = components.len();
                components.push(Vec::new());
            }
            components[*index].push(group);
        }
        components
    }
}
