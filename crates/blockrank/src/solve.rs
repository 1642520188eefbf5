//! Substitution through the fronts.

use crate::Elimination;
use crate::scalar::{Scalar, gather, scatter};

/// The answer to `A x = b`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Solution<T> {
    /// The vector that meets the rows of the basis, and is zero in the free columns.
    pub x: Vec<T>,
    /// `b − A x` in each of the [dependent rows](Elimination::dependent_rows). All zero if the system is consistent.
    pub mismatch: Vec<T>,
}

impl<T: Scalar> Elimination<T> {
    /// Applies the elimination's row operations to a right-hand side. That leaves the mismatch in the dependent rows.
    pub(crate) fn forward(&self, rhs: &mut [T]) {
        let mut local = Vec::new();
        for front in self.fronts() {
            let rows = if self.is_transposed { front.columns } else { front.rows };
            gather(&mut local, rows, rhs);

            if self.is_transposed {
                front.take_out_pivot_rows(&mut local);
            } else {
                front.solve_lower(&mut local);
            }
            scatter(&local, rows, rhs);
        }
    }

    /// Fills in `x` on the fronts' pivot columns, given their free ones and a right-hand side that has been taken forward.
    fn backward(&self, x: &mut [T], rhs: impl Fn(u32) -> T) {
        let mut local = Vec::new();
        for front in self.fronts().rev() {
            gather(&mut local, front.columns, x);
            front.solve_upper(&mut local, |pivot| rhs(front.rows[pivot]));
            scatter(&local[..front.pivots], front.columns, x);
        }
    }

    /// Takes weights on the fronts' rows back through all of them.
    fn unwind(&self, weights: &mut [T]) {
        let mut local = Vec::new();
        for front in self.fronts().rev() {
            gather(&mut local, front.rows, weights);
            front.unwind(&mut local);
            scatter(&local, front.rows, weights);
        }
    }

    /// Solves `A x = rhs` as far as it is consistent.
    ///
    /// # Panics
    /// Unless `rhs` has one entry for each row.
    pub fn solve(&self, rhs: &[T]) -> Solution<T> {
        assert_eq!(rhs.len(), self.row_count, "one entry for each row");

        let mut rhs = rhs.to_vec();
        self.forward(&mut rhs);

        let mut x = vec![T::zero(); self.column_count];
        if self.is_transposed {
            for front in self.fronts() {
                for (&column, &row) in front.rows.iter().zip(&front.columns[..front.pivots]) {
                    x[column as usize] = rhs[row as usize];
                }
            }
            self.unwind(&mut x);
        } else {
            self.backward(&mut x, |row| rhs[row as usize]);
        }

        let mismatch = self.dependent_rows().map(|row| rhs[row]).collect();
        Solution { x, mismatch }
    }

    /// The [`Solution::mismatch`] of `A x = rhs`, without the work of finding `x`.
    ///
    /// # Panics
    /// Unless `rhs` has one entry for each row.
    pub fn mismatch(&self, mut rhs: Vec<T>) -> Vec<T> {
        assert_eq!(rhs.len(), self.row_count, "one entry for each row");

        self.forward(&mut rhs);
        self.dependent_rows().map(|row| rhs[row]).collect()
    }

    /// The vector with `A x = 0` that has `value(i)` in the `i`-th free column, for `i` below the nullity.
    ///
    /// Unit values give a basis, and random values a random null vector.
    pub fn null_vector(&self, mut value: impl FnMut(usize) -> T) -> Vec<T> {
        if self.is_transposed {
            return self.null_vector_of_transpose(value);
        }

        // Ones mark the free columns, until these get their values.
        let mut x = vec![T::one(); self.column_count];
        for front in self.fronts() {
            for &column in &front.columns[..front.pivots] {
                x[column as usize] = T::zero();
            }
        }

        let free_entries = x.iter_mut().filter(|entry| !entry.is_zero());
        for (index, entry) in free_entries.enumerate() {
            *entry = value(index);
        }

        self.backward(&mut x, |_| T::zero());
        x
    }

    /// There the free columns are the fronts' dependent rows.
    fn null_vector_of_transpose(&self, mut value: impl FnMut(usize) -> T) -> Vec<T> {
        // A dependent row leans on live ones, which a later front may find dependent too. Those get more weight, so
        // that they are left with their own values.
        let mut leaning = vec![T::zero(); self.column_count];
        let mut x = vec![T::zero(); self.column_count];
        let mut index = 0;

        for front in self.fronts() {
            for (place, &column) in (front.first_dependent()..).zip(front.dependent_rows()) {
                let weight = value(index) + leaning[column as usize];
                x[column as usize] = weight;
                index += 1;

                for (&live, &share) in front.live_rows().iter().zip(front.combination(place)) {
                    leaning[live as usize] += weight * share;
                }
            }
        }

        self.unwind(&mut x);
        x
    }

    /// The vector with `yᵀ A = 0` that has `weight(i)` times the circuit of the `i`-th dependent row.
    ///
    /// Unit weights give a basis of circuits, and random weights a random dependency.
    pub fn left_null_vector(&self, mut weight: impl FnMut(usize) -> T) -> Vec<T> {
        let mut y = vec![T::zero(); self.row_count];
        for (index, row) in self.dependent_rows().enumerate() {
            y[row] = weight(index);
        }

        if !self.is_transposed {
            self.unwind(&mut y);
        }
        y
    }
}
