#![doc = include_str!("../README.md")]

mod analysis;
mod block;
mod error;
mod explain;
mod forest;
mod layout;
mod options;
mod partition;
mod preview;
pub mod report;
mod reporting;
pub mod theory;

pub use analysis::{Analysis, Summary};
pub use cadmatrix::{Assembly, Body, BodyId, ConstraintId, Dimension, Element, Kind, Name, Spec};
pub use error::Error;
pub use explain::path::Path;
pub use options::Options;
pub use preview::Preview;
pub use report::Report;
pub use {blockrank, cadio, cadmatrix, dorflow, gcalg, pebble};

/// Analyses an assembly with the default [`Options`].
///
/// # Errors
/// None arise with the default options. The `Result` leaves room for limits that later releases may set.
pub fn analyze(assembly: &Assembly) -> Result<Report, Error> {
    Analysis::new(assembly, &Options::default())?.report()
}
