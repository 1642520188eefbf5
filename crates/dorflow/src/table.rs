use crate::Dimension::{self, Three, Two};
use crate::Kind::{self, Angle, Coincident, Distance, Parallel, Perpendicular};
use crate::ObjectKind::{self, Body, Line, Plane, Point};

/// A dor-minimal set of objects in one position, with constraints that make it rigid there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rigidification {
    /// The plane or space.
    pub dimension: Dimension,
    /// The objects.
    pub objects: &'static [ObjectKind],
    /// How they lie, in words.
    pub position: &'static str,
    /// The constraints, each between two places in `objects`.
    pub constraints: &'static [(Kind, usize, usize)],
    /// The degree of rigidity, which is also the dof that the constraints leave.
    pub dor: usize,
}

const fn row(
    dimension: Dimension,
    dor: usize,
    objects: &'static [ObjectKind],
    position: &'static str,
    constraints: &'static [(Kind, usize, usize)],
) -> Rigidification {
    Rigidification { dimension, objects, position, constraints, dor }
}

/// Every dor-minimal set, with its rigidifications.
///
/// In a triple, `Coincident` can replace a `Distance` to a plane, and `Perpendicular` an `Angle`, with the same dor.
#[rustfmt::skip]
pub const DOR_TABLE: &[Rigidification] = &[
    row(Three, 3, &[Point], "any", &[]),
    row(Three, 4, &[Line], "any", &[]),
    row(Three, 3, &[Plane], "any", &[]),
    row(Three, 6, &[Body], "any", &[]),
    row(Three, 5, &[Point, Point], "apart", &[(Distance, 0, 1)]),
    row(Three, 5, &[Point, Line], "on the line", &[(Coincident, 0, 1)]),
    row(Three, 6, &[Point, Line], "off the line", &[(Distance, 0, 1)]),
    row(Three, 5, &[Point, Plane], "on the plane", &[(Coincident, 0, 1)]),
    row(Three, 5, &[Point, Plane], "off the plane", &[(Distance, 0, 1)]),
    row(Three, 5, &[Line, Line], "parallel", &[(Parallel, 0, 1), (Distance, 0, 1)]),
    row(Three, 6, &[Line, Line], "at an angle", &[(Angle, 0, 1), (Distance, 0, 1)]),
    row(Three, 6, &[Line, Line], "perpendicular", &[(Perpendicular, 0, 1), (Distance, 0, 1)]),
    row(Three, 5, &[Line, Plane], "on the plane", &[(Coincident, 0, 1)]),
    row(Three, 5, &[Line, Plane], "parallel", &[(Distance, 0, 1)]),
    row(Three, 5, &[Line, Plane], "perpendicular", &[(Perpendicular, 0, 1)]),
    row(Three, 6, &[Line, Plane], "at an angle", &[(Angle, 0, 1)]),
    row(Three, 5, &[Plane, Plane], "at an angle", &[(Angle, 0, 1)]),
    row(Three, 5, &[Plane, Plane], "perpendicular", &[(Perpendicular, 0, 1)]),
    row(Three, 6, &[Point, Point, Point], "not on one line", &[(Distance, 0, 1), (Distance, 0, 2), (Distance, 1, 2)]),
    row(Three, 6, &[Point, Point, Plane], "not on one normal", &[(Distance, 0, 1), (Distance, 0, 2), (Distance, 1, 2)]),
    row(Three, 6, &[Point, Line, Plane], "on a line parallel to the plane", &[(Coincident, 0, 1), (Distance, 1, 2)]),
    row(Three, 6, &[Point, Plane, Plane], "planes not parallel", &[(Distance, 0, 1), (Distance, 0, 2), (Angle, 1, 2)]),
    row(Three, 6, &[Line, Line, Plane], "two normals", &[(Parallel, 0, 1), (Distance, 0, 1), (Perpendicular, 0, 2)]),
    row(Three, 6, &[Line, Plane, Plane], "normal to one, parallel to the other", &[(Perpendicular, 0, 1), (Distance, 0, 2)]),
    row(Three, 6, &[Plane, Plane, Plane], "meeting in one point", &[(Angle, 0, 1), (Angle, 0, 2), (Angle, 1, 2)]),
    row(Two, 2, &[Point], "any", &[]),
    row(Two, 2, &[Line], "any", &[]),
    row(Two, 3, &[Body], "any", &[]),
    row(Two, 3, &[Point, Point], "apart", &[(Distance, 0, 1)]),
    row(Two, 3, &[Point, Line], "on the line", &[(Coincident, 0, 1)]),
    row(Two, 3, &[Point, Line], "off the line", &[(Distance, 0, 1)]),
    row(Two, 3, &[Line, Line], "at an angle", &[(Angle, 0, 1)]),
    row(Two, 3, &[Line, Line], "perpendicular", &[(Perpendicular, 0, 1)]),
];
