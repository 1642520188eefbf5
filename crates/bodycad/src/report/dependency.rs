use cadmatrix::{Assembly, Element, Kind, ModelError, Name, Spec};
use serde::Serialize;

/// Constraints that together hold more rows than they remove freedoms.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schemars", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Dependency {
    /// Their names.
    pub constraints: Vec<Name>,
    /// The rows too many.
    pub excess: usize,
    /// Of those, the rows that any geometry would make redundant.
    pub by_counting: usize,
    /// The rows that these kinds of constraint make redundant wherever they are put, as two ball joints do.
    pub by_kinds: usize,
    /// The rows that only this geometry makes redundant.
    pub by_position: usize,
    /// What is special about the geometry, if it is something common.
    pub special: Option<SpecialPosition>,
    /// For each constraint in turn, how much it does.
    pub shares: Vec<Share>,
    /// Whether one of its constraints is in a conflict.
    pub conflicting: bool,
    /// Whether it was searched for the three things below. Only the worst dependencies are, and not huge ones.
    pub explained: bool,
    /// Sets of removable constraints of which any one can go, but no two.
    pub alternatives: Vec<Vec<Name>>,
    /// If it is large, the smallest sets within it that were found to be dependent by themselves.
    pub circuits: Vec<Vec<Name>>,
    /// Changes that remove the excess and keep the motions, verified by analysing the result.
    pub repair: Option<Repair>,
}

/// How much a constraint does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize)]
#[cfg_attr(feature = "schemars", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Share {
    /// Its rows.
    pub rows: usize,
    /// The freedoms that deleting it alone would give back. With none, it is removable.
    pub removes: usize,
}

/// A special position that was checked on the geometry.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schemars", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct SpecialPosition {
    /// What holds.
    pub cause: Cause,
    /// The constraints that it holds for.
    pub constraints: Vec<Name>,
}

/// The common special positions. Bars include the normals of point contacts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[cfg_attr(feature = "schemars", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Cause {
    /// The axes are one line.
    CollinearAxes,
    /// The axes are parallel, and lie in one plane.
    CoplanarAxes,
    /// The axes are parallel.
    ParallelAxes,
    /// The axes are perpendicular to the faces.
    AxesAcrossFaces,
    /// The axes meet in a point.
    ConcurrentAxes,
    /// The axes fall into sets of three or more that are parallel.
    ParallelSets,
    /// The faces are parallel.
    ParallelFaces,
    /// The slides or rails are parallel.
    ParallelSlides,
    /// The bars are one line.
    CollinearBars,
    /// The bars are parallel.
    ParallelBars,
    /// The bars meet in a point.
    ConcurrentBars,
    /// The bars lie in one plane.
    CoplanarBars,
    /// The ball joints or pins lie on one line.
    CollinearPoints,
}

/// Constraints to remove or to lighten.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schemars", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Repair {
    /// The changes, all of which are to be made.
    pub changes: Vec<Change>,
    /// The redundant rows that are left after them; nearly always 0.
    pub remaining: usize,
}

/// One change of a repair.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schemars", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Change {
    /// The constraint to take out.
    pub constraint: Name,
    /// What to put in its place, if anything.
    pub replacement: Option<Replacement>,
}

/// A lighter constraint between the same two bodies.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schemars", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Replacement {
    /// What it is.
    pub joint: Lighter,
    /// Its rows.
    pub rows: usize,
    /// Where it is.
    pub point: [f64; 3],
    /// The direction of its line, the normal of its plane, or the way along which its slot runs.
    pub direction: [f64; 3],
    /// The constraint, with its elements in the order of the old one's markers.
    #[serde(skip)]
    pub(crate) recipe: (Kind, [Element; 2]),
}

/// The constraints that a repair puts in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[cfg_attr(feature = "schemars", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Lighter {
    /// A hinge.
    Revolute,
    /// A ball joint; in the plane, a pin.
    Ball,
    /// A cylindrical joint; in the plane, a rail.
    Cylindrical,
    /// A face on a face.
    Planar,
    /// A point on a line.
    PointOnLine,
    /// A pin in a slot, held at one point.
    Slot,
    /// An edge on a face.
    LineOnPlane,
    /// A point on a face.
    PointOnPlane,
    /// A point at a distance from a line.
    PointOffLine,
    /// Two parallel directions.
    Parallel,
    /// Two perpendicular directions.
    Perpendicular,
}

impl Repair {
    /// Makes the changes in the settled assembly that the report is about. Each replacement takes the old constraint's name.
    ///
    /// # Errors
    /// If the assembly lacks one of the constraints. The changes before that one stay made.
    pub fn apply(&self, assembly: &mut Assembly) -> Result<(), ModelError> {
        for Change { constraint, replacement } in &self.changes {
            let old = assembly
                .find_constraint(constraint)
                .and_then(|id| assembly.remove_constraint(id))
                .ok_or(ModelError::UnknownId)?;
            if let (Some(Replacement { recipe: (kind, [a, b]), .. }), [(first, _), (second, _)]) =
                (replacement, old.markers())
            {
                assembly.add_constraint(Spec::new(*kind, first, second).named(constraint.clone()).a(*a).b(*b))?;
            }
        }
        Ok(())
    }
}
