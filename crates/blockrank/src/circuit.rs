//! Sparse dependencies among the rows.

use std::collections::BTreeSet;

use crate::Elimination;
use crate::factors::Front;
use crate::scalar::gather;

/// Finds circuits in time that grows with the fronts they reach, not with the matrix.
#[derive(Debug)]
pub struct Circuits<'a> {
    pub(crate) elimination: &'a Elimination<f64>,
    pub(crate) dependent: Vec<Dependent>,
    /// The weight on each row of the matrix. All zero between calls.
    weights: Vec<f64>,
    /// Scratch space for the weights on the rows of one front.
    local: Vec<f64>,
    /// The rows of the fronts that the last sum of circuits went through.
    pub(crate) rows_passed: usize,
}

/// A dependent row, with the front that found it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Dependent {
    pub row: u32,
    front: u32,
}

impl Elimination<f64> {
    /// Prepares to ask for circuits.
    pub fn circuits(&self) -> Circuits<'_> {
        let mut dependent = Vec::with_capacity(self.redundancy());
        for (front, index) in self.fronts().zip(0..) {
            dependent.extend(self.dependent_in(front).iter().map(|&row| Dependent { row, front: index }));
        }

        Circuits { elimination: self, dependent, weights: vec![0.0; self.row_count], local: Vec::new(), rows_passed: 0 }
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

    /// A weighted sum of circuits, as rows with their weights.
    pub(crate) fn combine(&mut self, indices: &[usize], mut weight: impl FnMut() -> f64) -> Vec<(usize, f64)> {
        let elimination = self.elimination;

        let mut pending = BTreeSet::new();
        let mut touched = Vec::new();
        for &index in indices {
            let Dependent { row, front } = self.dependent[index];
            self.weights[row as usize] = weight();
            touched.push(row);
            pending.insert(front);
        }

        self.rows_passed = 0;
        while let Some(front) = pending.pop_last() {
            self.unwind(elimination.front(front as usize), &mut touched);

            let Some(children) = &elimination.children else {
                continue;
            };
            for &child in children.get(front as usize) {
                if self.is_loaded(elimination.front(child as usize)) {
                    pending.insert(child);
                }
            }
        }

        self.take_weights(&touched)
    }

    /// Takes the weights back through one front. Those below the tolerance are noise, and are not followed down the tree.
    fn unwind(&mut self, front: Front<'_, f64>, touched: &mut Vec<u32>) {
        gather(&mut self.local, front.rows, &self.weights);
        front.unwind(&mut self.local);
        self.rows_passed += front.rows.len();

        let noise = self.elimination.tolerance * scale(&self.local);
        for (&row, &weight) in front.rows.iter().zip(&self.local) {
            if weight.abs() > noise {
                self.weights[row as usize] = weight;
                touched.push(row);
            } else {
                self.weights[row as usize] = 0.0;
            }
        }
    }

    /// Whether there is weight on a row that this front passed to its parent.
    fn is_loaded(&self, front: Front<'_, f64>) -> bool {
        front.live_rows().iter().any(|&row| self.weights[row as usize] != 0.0)
    }

    /// Moves out the nonzero weights. A row that was touched twice comes out once.
    fn take_weights(&mut self, touched: &[u32]) -> Vec<(usize, f64)> {
        let mut weighted = Vec::new();
        for &row in touched {
            let weight = std::mem::take(&mut self.weights[row as usize]);
            if weight != 0.0 {
                weighted.push((row as usize, weight));
            }
        }
        weighted
    }
}

/// What noise is measured against: the largest size among the values, or 1 if that is more.
pub(crate) fn scale(values: &[f64]) -> f64 {
    values.iter().fold(1.0, |largest, value| value.abs().max(largest))
}
