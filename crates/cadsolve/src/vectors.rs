//! Arithmetic on a few dense vectors.

use cadmatrix::Dimension;
use fastrand::Rng;
use gcalg::Twist;

/// A long sum runs as this many, so that no addition waits for the one before.
const PARTIAL_SUMS: usize = 16;

/// The dot product, over the length of the shorter vector.
#[inline]
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    let length = a.len().min(b.len());
    let (a_chunks, a_rest) = a[..length].as_chunks::<PARTIAL_SUMS>();
    let (b_chunks, b_rest) = b[..length].as_chunks::<PARTIAL_SUMS>();

    let rest = a_rest.iter().zip(b_rest).map(|(x, y)| x * y).sum();
    if a_chunks.is_empty() {
        return rest;
    }

    let mut sums = [0.0; PARTIAL_SUMS];
    for (a, b) in a_chunks.iter().zip(b_chunks) {
        for lane in 0..PARTIAL_SUMS {
            sums[lane] += a[lane] * b[lane];
        }
    }

    let eight: [f64; 8] = std::array::from_fn(|lane| sums[lane] + sums[lane + 8]);
    let four: [f64; 4] = std::array::from_fn(|lane| eight[lane] + eight[lane + 4]);
    (four[0] + four[2]) + (four[1] + four[3]) + rest
}

/// The largest size of an entry.
pub fn largest(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |largest, value| value.abs().max(largest))
}

/// `target -= factor · source`
#[inline]
pub fn subtract_multiple(target: &mut [f64], factor: f64, source: &[f64]) {
    for (entry, value) in target.iter_mut().zip(source) {
        *entry -= factor * value;
    }
}

/// A weight of either sign that is never small, so that no part of a random combination is lost in the noise.
pub fn random_weight(rng: &mut Rng) -> f64 {
    (0.5 + rng.f64()).copysign(rng.f64() - 0.5)
}

/// Makes vectors orthogonal by pivoted Gram-Schmidt, and returns their rank. That many come first.
pub fn orthogonalize(vectors: &mut [impl AsMut<[f64]> + AsRef<[f64]>], tolerance: f64) -> usize {
    for rank in 0..vectors.len() {
        let squares = vectors[rank..].iter().map(|vector| dot(vector.as_ref(), vector.as_ref()));
        let longest = squares.enumerate().max_by(|(_, a), (_, b)| a.total_cmp(b));
        let Some((place, square)) = longest.filter(|&(_, square)| square > tolerance * tolerance) else {
            return rank;
        };

        vectors.swap(rank, rank + place);
        let (done, rest) = vectors.split_at_mut(rank + 1);
        let pivot = done[rank].as_ref();
        for vector in rest {
            let share = dot(vector.as_ref(), pivot) / square;
            subtract_multiple(vector.as_mut(), share, pivot);
        }
    }
    vectors.len()
}

/// The length of a vector.
pub(crate) fn norm(vector: &[f64]) -> f64 {
    dot(vector, vector).sqrt()
}

/// A twist that exists in this dimension, with each coordinate up to `size`.
pub fn random_twist(dimension: Dimension, size: f64, rng: &mut Rng) -> Twist {
    dimension.twist(&[(); 6].map(|()| size * random_weight(rng) / 1.5))
}
