use crate::{Kind, Name};

fn hint(suggestion: Option<&Name>) -> String {
    suggestion.map(|name| format!("; did you mean `{name}`?")).unwrap_or_default()
}

/// What cannot be part of an assembly. Constraints that contradict each other can: that is a finding, not an error.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ModelError {
    /// Two bodies, or two constraints, have one name.
    #[error("the name `{0}` is used twice")]
    RepeatedName(Name),
    /// No body has this name.
    #[error("there is no body `{name}`{}", hint(.suggestion.as_ref()))]
    #[non_exhaustive]
    UnknownBody {
        /// The name asked for.
        name: String,
        /// The nearest name that exists, if one is near.
        suggestion: Option<Name>,
    },
    /// An id belongs to another assembly, or to a constraint that was removed.
    #[error("the id is not one of this assembly's")]
    UnknownId,
    /// A placement is not finite, or in 2D leaves the plane.
    #[error("the placement of `{0}` is not finite, or leaves the plane of a 2D assembly")]
    BadPlacement(Name),
    /// An element is missing or malformed.
    #[error("`{constraint}`: element `{field}` {problem}")]
    #[non_exhaustive]
    BadElement {
        /// The constraint.
        constraint: Name,
        /// `a`, `b` or `terms`.
        field: &'static str,
        /// What is wrong.
        problem: &'static str,
    },
    /// A value is missing, unwanted or out of range.
    #[error("`{constraint}`: {kind} {problem}")]
    #[non_exhaustive]
    BadValue {
        /// The constraint.
        constraint: Name,
        /// Its kind.
        kind: Kind,
        /// What is wrong.
        problem: &'static str,
    },
    /// The kind makes no sense for these elements.
    #[error("`{constraint}`: {kind} makes no sense for {given}; {valid}")]
    #[non_exhaustive]
    BadPair {
        /// The constraint.
        constraint: Name,
        /// Its kind.
        kind: Kind,
        /// The shapes given.
        given: String,
        /// The pairs that do make sense, in words.
        valid: String,
    },
    /// A tolerance or a resolution is out of range.
    #[error("the tolerance must lie between 1e-14 and 0.1, and a resolution must not be negative; {0} does not fit")]
    BadPrecision(f64),
}
