//! Which pairs of shapes each kind takes, and the form that they make before any degenerate value is considered.

use crate::{Dimension, Form, Kind, Shape};

const SHAPES: [Shape; 6] = [Shape::Point, Shape::Line, Shape::Plane, Shape::Sphere, Shape::Cylinder, Shape::Frame];

/// The centre of a sphere, or the axis of a cylinder.
pub(crate) fn core(shape: Shape) -> Shape {
    match shape {
        Shape::Sphere => Shape::Point,
        Shape::Cylinder => Shape::Line,
        other => other,
    }
}

/// The form of a distance, or of a coincidence, from `first` to a shape that is no larger.
fn separation(first: Shape, second: Shape, touching: bool, dimension: Dimension) -> Option<Form> {
    use Shape::{Line, Plane, Point};
    let flat = touching || dimension == Dimension::Two;
    Some(match (first, second) {
        (Point, Point) if touching => Form::PointOnPoint,
        (Point, Point) => Form::Bar,
        (Line, Point) if flat => Form::PointOnLine,
        (Line, Point) => Form::PointOffLine,
        (Line, Line) if flat => Form::LineOnLine,
        (Line, Line) => Form::SkewLines,
        (Plane, Point) => Form::PointOnPlane,
        (Plane, Line) => Form::LineOnPlane,
        (Plane, Plane) => Form::PlaneOnPlane,
        _ => return None,
    })
}

/// The form that a kind makes of two shapes, and whether the second shape is its first marker.
pub(crate) fn form_of(kind: Kind, [a, b]: [Shape; 2], dimension: Dimension) -> Option<(Form, bool)> {
    use Shape::{Cylinder, Frame, Line, Plane, Point, Sphere};
    let both = |allowed: &[Shape]| allowed.contains(&a) && allowed.contains(&b);
    let round = [a, b].iter().any(|shape| matches!(shape, Sphere | Cylinder));
    let apart = |touching| {
        Some((separation(core(a).max(core(b)), core(a).min(core(b)), touching, dimension)?, core(a) < core(b)))
    };
    let (axes, frames) = (both(&[Line, Cylinder, Frame]), both(&[Frame]));
    let form = match kind {
        Kind::Coincident if !round => return apart(true),
        Kind::Coincident if a == Point || b == Point => return apart(false),
        Kind::Distance if !round => return apart(false),
        Kind::Tangent if round => return apart(false),
        Kind::Parallel | Kind::Perpendicular | Kind::Angle if both(&[Line, Plane, Cylinder]) || frames => Form::Angle,
        Kind::Fixed if frames => Form::Fixed,
        Kind::Ball if both(&[Point, Sphere, Frame]) => Form::PointOnPoint,
        Kind::Revolute if dimension == Dimension::Two && both(&[Point, Sphere]) => Form::PointOnPoint,
        Kind::Slider if dimension == Dimension::Two && axes => Form::LineOnLine,
        _ if dimension == Dimension::Two => return None,
        Kind::Revolute if axes => Form::Revolute,
        Kind::Slider if axes => Form::Slider,
        Kind::Cylindrical if axes => Form::LineOnLine,
        Kind::Planar if both(&[Plane, Frame]) => Form::PlaneOnPlane,
        Kind::Universal if axes => Form::Universal,
        Kind::Screw if axes => Form::Screw,
        Kind::ParallelDistance if axes => Form::ParallelLines,
        Kind::Link if axes => Form::Link,
        Kind::Helix if axes => Form::Helix,
        Kind::Gear if axes => Form::Gear,
        Kind::Weld if frames => Form::Weld,
        Kind::NoRotation if frames => Form::NoRotation,
        Kind::ConstantVelocity if frames => Form::ConstantVelocity,
        Kind::PinSlot if frames => Form::PinSlot,
        Kind::RackPinion if frames => Form::RackPinion,
        _ => return None,
    };
    Some((form, false))
}

/// The pairs that a kind takes, in words.
pub(crate) fn valid_pairs(kind: Kind, dimension: Dimension) -> String {
    let exists = |shape: &&Shape| dimension == Dimension::Three || !matches!(shape, Shape::Plane | Shape::Cylinder);
    let pairs = SHAPES.iter().filter(exists).flat_map(|&a| SHAPES.iter().filter(exists).map(move |&b| [a, b]));
    let valid: Vec<_> = pairs
        .filter(|&[a, b]| a <= b && form_of(kind, [a, b], dimension).is_some())
        .map(|[a, b]| format!("{a}-{b}"))
        .collect();
    if valid.is_empty() { "it does not exist in 2D".into() } else { format!("it takes {}", valid.join(", ")) }
}
