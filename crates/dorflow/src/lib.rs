#![doc = include_str!("../README.md")]

mod angular;
mod configuration;
mod context;
mod decomposition;
mod dor;
mod network;
mod older_counts;
mod subsystem;
mod system;
mod table;
mod witness;

pub use context::Context;
pub use decomposition::{Decomposition, Step};
pub use network::Network;
pub use subsystem::{Mobility, Subsystem, Verdict};
pub use system::{Constraint, Dimension, Error, Kind, ObjectId, ObjectKind, System};
pub use table::{DOR_TABLE, Rigidification};
pub use witness::NoWitness;
