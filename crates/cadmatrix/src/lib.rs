#![doc = include_str!("../README.md")]

mod assembly;
mod body;
mod constraint;
mod element;
mod equation;
mod error;
mod extent;
mod form;
mod framework;
mod kind;
mod pairs;
mod resolve;
mod rows;
mod spec;

pub use assembly::{Assembly, Dimension, Note};
pub use body::{Body, BodyId};
pub use constraint::{Constraint, ConstraintId, RowKind};
pub use element::{Element, Shape};
pub use equation::Ring;
pub use error::ModelError;
pub use form::Form;
pub use framework::{Framework, Pose};
pub use gcalg;
pub use kind::Kind;
pub use rows::Row;
pub use spec::{Measure, Spec, Term};

/// The name of a body or a constraint. It is shared, so reports can hold it without a copy.
pub type Name = std::sync::Arc<str>;
