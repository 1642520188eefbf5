//! Substitution within one front: by `L` and by `U`, and by the transpose of each.

use crate::factors::Front;
use crate::scalar::{Scalar, dot, subtract_multiple};

impl<T: Scalar> Front<'_, T> {
    /// Applies the front's row operations to values on its rows.
    pub fn solve_lower(&self, values: &mut [T]) {
        for row in 1..values.len() {
            let used = dot(self.multipliers(row), values);
            values[row] -= used;
        }
        for row in self.first_dependent()..values.len() {
            let used = dot(self.combination(row), &values[self.pivots..]);
            values[row] -= used;
        }
    }

    /// Turns weights on the rows as this front leaves them into weights on the rows as they entered it.
    pub fn unwind(&self, weights: &mut [T]) {
        for row in (self.first_dependent()..self.rows.len()).rev() {
            let weight = weights[row];
            if !weight.is_zero() {
                subtract_multiple(&mut weights[self.pivots..], weight, self.combination(row));
            }
        }

        for row in (1..self.rows.len()).rev() {
            let weight = weights[row];
            if !weight.is_zero() {
                subtract_multiple(weights, weight, self.multipliers(row));
            }
        }
    }

    /// Fills in the pivot columns of `x`, given its other columns and the right-hand side of each pivot row.
    pub fn solve_upper(&self, x: &mut [T], rhs: impl Fn(usize) -> T) {
        for pivot in (0..self.pivots).rev() {
            let row = self.pivot_row(pivot);
            let known = dot(&row[pivot + 1..], &x[pivot + 1..]);
            x[pivot] = (rhs(pivot) + -known) * row[pivot].reciprocal();
        }
    }

    /// Takes multiples of the pivot rows out of values on the columns, and leaves each multiple in its pivot's place.
    pub fn take_out_pivot_rows(&self, values: &mut [T]) {
        for pivot in 0..self.pivots {
            let row = self.pivot_row(pivot);
            let multiple = values[pivot] * row[pivot].reciprocal();

            values[pivot] = multiple;
            if !multiple.is_zero() {
                subtract_multiple(&mut values[pivot + 1..], multiple, &row[pivot + 1..]);
            }
        }
    }
}
