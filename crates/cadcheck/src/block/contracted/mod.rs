//! A large block that is mostly rigid, as its links and the mechanism between them.
//!
//! Ranks add up over the links and the mechanism, and only the mechanism can move. So the costly questions are put to it
//! alone, and an edit that leaves the links as they are touches one of them, or the mechanism, and never both.

mod carrier;
mod contraction;
mod edit;
mod fastenings;
mod joint;
mod mechanism;
mod members;
mod patch;
#[cfg(test)]
mod tests;

pub(crate) use self::contraction::{Contracted, LEAST_CONSTRAINTS};
pub(crate) use self::edit::Edit;
pub(crate) use self::fastenings::Fastenings;
pub(crate) use self::members::Members;
