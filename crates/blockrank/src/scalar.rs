use std::fmt::Debug;
use std::ops::{AddAssign, Neg, SubAssign};

use faer::linalg::matmul::matmul;
use faer::{Accum, MatMut, MatRef, Par};
use num_traits::{One, Zero};

use crate::Fp;

/// The numbers that can be eliminated: `f64` and [`Fp`].
pub trait Scalar:
    Kernels + Copy + Debug + PartialEq + Send + Sync + Zero + One + Neg<Output = Self> + AddAssign + SubAssign
{
}

impl Scalar for f64 {}
impl Scalar for Fp {}

/// A row-major matrix inside a slice.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    pub rows: usize,
    pub columns: usize,
    pub stride: usize,
}

/// Not exported, which seals [`Scalar`].
pub trait Kernels: Sized {
    /// Whether every nonzero pivot is as good as any other.
    const EXACT: bool;
    fn magnitude(self) -> f64;
    fn reciprocal(self) -> Self;
    /// `target -= left · right`, where `left` and `right` are packed.
    fn subtract_product(target: &mut [Self], shape: Shape, left: &[Self], right: &[Self]);
}

impl Kernels for f64 {
    const EXACT: bool = false;

    #[inline(always)]
    fn magnitude(self) -> f64 {
        self.abs()
    }

    #[inline(always)]
    fn reciprocal(self) -> Self {
        self.recip()
    }

    fn subtract_product(target: &mut [f64], Shape { rows, columns, stride }: Shape, left: &[f64], right: &[f64]) {
        let depth = left.len() / rows;
        // Transposed, everything is column-major, as faer's kernels prefer.
        let target = MatMut::from_column_major_slice_with_stride_mut(target, columns, rows, stride);
        let right = MatRef::from_column_major_slice(right, columns, depth);
        matmul(target, Accum::Add, right, MatRef::from_column_major_slice(left, depth, rows), -1.0, Par::Seq);
    }
}

impl Kernels for Fp {
    const EXACT: bool = true;

    #[inline(always)]
    fn magnitude(self) -> f64 {
        if self.is_zero() { 0.0 } else { f64::INFINITY }
    }

    fn reciprocal(self) -> Self {
        self.inverse()
    }

    fn subtract_product(target: &mut [Fp], Shape { rows, columns, stride }: Shape, left: &[Fp], right: &[Fp]) {
        let depth = left.len() / rows;
        let wide = |x: &Fp| u128::from(u64::from(*x));
        let transposed: Vec<Fp> = (0..columns).flat_map(|j| (0..depth).map(move |k| right[k * columns + j])).collect();
        for (row, factors) in target.chunks_mut(stride).zip(left.chunks(depth)) {
            for (entry, column) in row.iter_mut().zip(transposed.chunks(depth)) {
                for (a, b) in factors.chunks(32).zip(column.chunks(32)) {
                    *entry -= Fp::from_wide(a.iter().zip(b).map(|(x, y)| wide(x) * wide(y)).sum());
                }
            }
        }
    }
}

/// `target -= factor · source`
#[inline(always)]
pub(crate) fn subtract_multiple<T: Scalar>(target: &mut [T], factor: T, source: &[T]) {
    for (entry, &value) in target.iter_mut().zip(source) {
        *entry -= factor * value;
    }
}
