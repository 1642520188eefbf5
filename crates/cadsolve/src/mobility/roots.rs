//! The unit flexes at which all the forms vanish: the directions that pass at second order.

use std::sync::{Mutex, MutexGuard};

use fastrand::Rng;
use gcalg::nalgebra::{DMatrix, DVector, DVectorViewMut};
use rayon::prelude::*;

use super::forms::Forms;
use crate::tolerance::LEAST_RIDGE;
use crate::vectors::{largest, orthogonalize, random_weight};

const MOST_STEPS: usize = 60;
/// A search ends after this many steps that each gain less than a tenth.
const PATIENCE: usize = 4;
/// A root is moved this far along its tangents, so many times, to reach an ordinary point of its branch.
const STRIDE: f64 = 0.7;
const STRIDES: usize = 2;
/// The forms on fewer freedoms are not worth sharing among threads.
const PARALLEL_FROM: usize = 40;

#[derive(Clone, Debug)]
pub(super) struct Root {
    /// Both in the coordinates of the forms' subspace.
    pub direction: DVector<f64>,
    /// Orthonormal columns that span the directions along which it stays a root, to first order.
    pub tangents: DMatrix<f64>,
}

pub(super) fn random_direction(dimension: usize, rng: &mut Rng) -> DVector<f64> {
    DVector::from_fn(dimension, |_, _| random_weight(rng)).normalize()
}

pub(super) struct Roots<'a> {
    forms: &'a Forms,
    /// Fewer forms with the same roots.
    few: Forms,
    strength: f64,
    nearest_miss: Mutex<f64>,
}

impl<'a> Roots<'a> {
    pub fn new(forms: &'a Forms, rng: &mut Rng) -> Self {
        let few = forms.sketched(3 * forms.dimension(), rng);
        Self { forms, strength: few.strength().max(1.0), few, nearest_miss: Mutex::new(f64::INFINITY) }
    }

    /// Half the gradient of each form as a column, scaled to about 1.
    fn gradients(&self, at: &DVector<f64>) -> DMatrix<f64> {
        let mut gradients = DMatrix::zeros(at.len(), self.few.matrices.len());
        let fill = |(column, form): (&mut [f64], &DMatrix<f64>)| {
            DVectorViewMut::from_slice(column, at.len()).gemv(self.strength.recip(), form, at, 0.0);
        };

        let entries = gradients.as_mut_slice();
        if at.len() < PARALLEL_FROM {
            entries.chunks_mut(at.len()).zip(&self.few.matrices).for_each(fill);
        } else {
            entries.par_chunks_mut(at.len()).zip(&self.few.matrices).for_each(fill);
        }
        gradients
    }

    /// Damped Gauss-Newton steps on the unit sphere.
    fn descend(&self, start: &DVector<f64>) -> DVector<f64> {
        let mut at = start.clone();
        let mut gradients = self.gradients(&at);
        let mut values = gradients.tr_mul(&at);
        let mut caution = 0.1;
        let mut slow_steps = 0;

        for _ in 0..MOST_STEPS {
            if values.norm() <= f64::EPSILON || slow_steps >= PATIENCE {
                break;
            }

            let across = &gradients - &at * values.transpose();
            let ridge = caution * values.norm() + LEAST_RIDGE.powi(2);
            let normal = &across * across.transpose() + DMatrix::identity(at.len(), at.len()) * ridge;
            let Some(factors) = normal.cholesky() else { break };

            let next = (&at - factors.solve(&(&across * &values)) / 2.0).normalize();
            let next_gradients = self.gradients(&next);
            let next_values = next_gradients.tr_mul(&next);
            slow_steps = if next_values.norm() < 0.9 * values.norm() { 0 } else { slow_steps + 1 };
            if next_values.norm() < values.norm() {
                at = next;
                gradients = next_gradients;
                values = next_values;
                caution /= 3.0;
            } else {
                caution *= 10.0;
            }
        }
        at
    }

    /// A root that is not simple is known only to the square root of the rounding, and so are the gradients there.
    fn gradient_noise(&self) -> f64 {
        self.strength.sqrt().recip()
    }

    fn tangents(&self, at: &DVector<f64>) -> DMatrix<f64> {
        let size = at.len();
        let mut normals: Vec<_> = self.gradients(at).column_iter().map(|column| column.as_slice().to_vec()).collect();
        let rank = orthogonalize(&mut normals, self.gradient_noise());

        let mut projection = DMatrix::identity(size, size);
        for normal in &normals[..rank] {
            let unit = DVector::from_column_slice(normal).normalize();
            projection -= &unit * unit.transpose();
        }

        let mut tangents: Vec<_> = projection.as_slice().chunks(size).map(<[f64]>::to_vec).collect();
        orthogonalize(&mut tangents, 0.0);
        let unit = |tangent: &Vec<f64>| DVector::from_column_slice(tangent).normalize();
        DMatrix::from_columns(&tangents[..(size - rank).max(1)].iter().map(unit).collect::<Vec<_>>())
    }

    /// The root that a descent from `start` finds, if it finds one.
    pub fn near(&self, start: &DVector<f64>) -> Option<Root> {
        let direction = self.descend(&start.try_normalize(LEAST_RIDGE)?);
        let mut miss = largest(&self.few.values(&direction));
        if miss <= 1.0 {
            miss = largest(&self.forms.values(&direction));
        }

        if miss > 1.0 {
            let mut nearest = self.locked_miss();
            *nearest = nearest.min(miss);
            return None;
        }
        Some(Root { tangents: self.tangents(&direction), direction })
    }

    /// The roots that descents from these starts find, in their order.
    pub fn near_each(&self, starts: &[DVector<f64>]) -> Vec<Root> {
        if self.forms.dimension() < PARALLEL_FROM {
            starts.iter().filter_map(|start| self.near(start)).collect()
        } else {
            starts.par_iter().filter_map(|start| self.near(start)).collect()
        }
    }

    /// The least that was left of the forms, in bars, where a descent found no root.
    pub fn nearest_miss(&self) -> f64 {
        *self.locked_miss()
    }

    fn locked_miss(&self) -> MutexGuard<'_, f64> {
        self.nearest_miss.lock().expect("nothing panics while it holds the lock")
    }

    /// A root in general position on a branch through this one. Folding one crease, say, leads to folding them all.
    pub fn ordinary(&self, root: &Root, rng: &mut Rng) -> Root {
        let mut root = root.clone();
        for _ in 0..STRIDES {
            if root.tangents.ncols() > 1 {
                let stride = &root.tangents * random_direction(root.tangents.ncols(), rng) * STRIDE;
                root = self.near(&(&root.direction + stride)).unwrap_or(root);
            }
        }
        root
    }

    /// Whether every tangent of a root is a root too, so that its branch is smooth there.
    pub fn is_flat(&self, root: &Root) -> bool {
        self.few.restricted(&root.tangents, 0.0).strength() <= self.gradient_noise() * self.strength
    }
}
