#![doc = include_str!("../README.md")]

mod circuit;
mod dense;
mod elimination;
mod exact;
mod front;
mod least_squares;
mod matrix;
mod options;
mod prime;
mod scalar;
mod solve;
mod tree;

pub use circuit::Circuits;
pub use elimination::{Elimination, Gap};
pub use matrix::BlockMatrix;
pub use options::{Options, TooLarge};
pub use prime::Fp;
pub use scalar::Scalar;
pub use solve::Solution;
