#![doc = include_str!("../README.md")]

mod adjacency;
mod board;
mod certificate;
mod components;
mod count;
mod error;
mod expansion;
mod extraction;
mod factor;
mod factor_recursion;
mod game;
mod graph;
mod nested;
mod pure_condition;
mod split;

pub use count::{ColorCount, Count, Sparsity};
pub use error::Error;
pub use expansion::Term;
pub use extraction::{Extraction, Outcome};
pub use factor::{Factor, FactorKind};
pub use game::Game;
pub use graph::{Color, Edge, EdgeId, Graph};
pub use petgraph;
pub use pure_condition::PureCondition;
