use std::fmt::Debug;
use std::ops::{AddAssign, Mul, Neg, Sub, SubAssign};

use bytemuck::{cast_slice, cast_slice_mut};
use faer::linalg::matmul::matmul;
use faer::{Accum, MatMut, MatRef, Par};
use num_traits::{One, Zero};

use crate::{Fp, SmallFp};

/// The numbers that can be eliminated: `f64`, [`Fp`] and [`SmallFp`].
pub trait Scalar:
    Kernels + Copy + Debug + PartialEq + Send + Sync + Zero + One + Neg<Output = Self> + AddAssign + SubAssign
{
}

impl Scalar for f64 {}
impl Scalar for Fp {}
impl Scalar for SmallFp {}

/// A row-major matrix inside a slice.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    pub rows: usize,
    pub columns: usize,
    pub stride: usize,
}

/// Not exported, which seals [`Scalar`].
pub trait Kernels: Sized + Sub<Output = Self> + Mul<Output = Self> {
    /// Whether every nonzero pivot is as good as any other.
    const EXACT: bool;
    fn magnitude(self) -> f64;
    fn reciprocal(self) -> Self;
    /// `target -= left · right`, where `left` and `right` are packed.
    fn subtract_product(target: &mut [Self], shape: Shape, left: &[Self], right: &[Self]);

    #[inline(always)]
    fn less_product(self, a: Self, b: Self) -> Self {
        self - a * b
    }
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
        let left = MatRef::from_column_major_slice(left, depth, rows);
        let right = MatRef::from_column_major_slice(right, columns, depth);
        matmul(target, Accum::Add, right, left, -1.0, Par::Seq);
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

        let mut transposed: Vec<Fp> = Vec::with_capacity(columns * depth);
        for column in 0..columns {
            transposed.extend((0..depth).map(|k| right[k * columns + column]));
        }

        for (row, factors) in target.chunks_mut(stride).zip(left.chunks(depth)) {
            for (entry, column) in row.iter_mut().zip(transposed.chunks(depth)) {
                for (a, b) in factors.chunks(Fp::PRODUCTS_PER_SUM).zip(column.chunks(Fp::PRODUCTS_PER_SUM)) {
                    *entry -= Fp::from_wide(a.iter().zip(b).map(|(x, y)| x.wide() * y.wide()).sum());
                }
            }
        }
    }
}

impl Kernels for SmallFp {
    const EXACT: bool = true;

    #[inline(always)]
    fn magnitude(self) -> f64 {
        if self.is_zero() { 0.0 } else { f64::INFINITY }
    }

    fn reciprocal(self) -> Self {
        self.inverse()
    }

    /// The product of doubles is exact, and is reduced afterwards.
    fn subtract_product(target: &mut [Self], shape: Shape, left: &[Self], right: &[Self]) {
        assert!(left.len() <= shape.rows * Self::PRODUCTS_PER_SUM, "no panel is so wide that a sum is rounded");
        f64::subtract_product(cast_slice_mut(target), shape, cast_slice(left), cast_slice(right));

        vectorized(
            #[inline(always)]
            || {
                for row in target.chunks_mut(shape.stride).take(shape.rows) {
                    for entry in &mut row[..shape.columns] {
                        *entry = Self::from_wide(entry.wide());
                    }
                }
            },
        );
    }

    #[inline(always)]
    fn less_product(self, a: Self, b: Self) -> Self {
        Self::from_wide(self.wide() - a.wide() * b.wide())
    }
}

/// Runs inlined code with the widest vector instructions that this processor has.
#[inline(always)]
pub(crate) fn vectorized<R>(work: impl FnOnce() -> R) -> R {
    pulp::Arch::new().dispatch(work)
}

/// `target -= factor · source`
#[inline(always)]
pub(crate) fn subtract_multiple<T: Scalar>(target: &mut [T], factor: T, source: &[T]) {
    for (entry, &value) in target.iter_mut().zip(source) {
        *entry = entry.less_product(factor, value);
    }
}

/// The columns of most blocks: as many as a rigid body has freedoms.
pub(crate) const USUAL_BLOCK_WIDTH: usize = 6;

/// Updates the first entries of `target` from those of a piece. With its length known, the usual piece needs no loop.
#[inline(always)]
pub(crate) fn for_pairs<T: Copy>(target: &mut [T], piece: &[T], update: impl Fn(&mut T, T)) {
    if let Ok(usual) = <[T; USUAL_BLOCK_WIDTH]>::try_from(piece) {
        for (entry, value) in target[..USUAL_BLOCK_WIDTH].iter_mut().zip(usual) {
            update(entry, value);
        }
        return;
    }

    for (entry, &value) in target.iter_mut().zip(piece) {
        update(entry, value);
    }
}

/// The dot product over the length of `a`. It keeps four running sums, since one would wait for each addition in turn.
#[inline]
pub(crate) fn dot<T: Scalar>(a: &[T], b: &[T]) -> T {
    let (a_chunks, a_rest) = a.as_chunks::<4>();
    let (b_chunks, b_rest) = b[..a.len()].as_chunks::<4>();

    let mut sums = [T::zero(); 4];
    for (x, y) in a_chunks.iter().zip(b_chunks) {
        sums[0] += x[0] * y[0];
        sums[1] += x[1] * y[1];
        sums[2] += x[2] * y[2];
        sums[3] += x[3] * y[3];
    }

    let mut sum = (sums[0] + sums[1]) + (sums[2] + sums[3]);
    for (&x, &y) in a_rest.iter().zip(b_rest) {
        sum += x * y;
    }
    sum
}

/// `local[i] = global[indices[i]]`
#[inline]
pub(crate) fn gather<T: Scalar>(local: &mut Vec<T>, indices: &[u32], global: &[T]) {
    local.clear();
    local.extend(indices.iter().map(|&index| global[index as usize]));
}

/// `global[indices[i]] = local[i]`
#[inline]
pub(crate) fn scatter<T: Scalar>(local: &[T], indices: &[u32], global: &mut [T]) {
    for (&index, &value) in indices.iter().zip(local) {
        global[index as usize] = value;
    }
}
