//! The lighter constraints that each form implies, so that whatever meets it meets them. The more natural come first.

use cadmatrix::{Assembly, Constraint, ConstraintId, Dimension, Element, Form, Kind};
use gcalg::Vector;

use crate::report::{Lighter, Replacement};

/// A joint, the direction that it has on the first body, and the one on the second.
type Choice = (Lighter, Vector, Vector);

fn choices(form: Form, [x, y, z]: [Vector; 3], second_axis: Vector, toward: Vector) -> Vec<Choice> {
    use Lighter::*;
    let along = |joint, directions: &[Vector]| {
        directions.iter().map(|&direction| (joint, direction, direction)).collect::<Vec<_>>()
    };
    let pairs = |joint, pairs: [[Vector; 2]; 2]| pairs.map(|[first, second]| (joint, first, second)).to_vec();
    let any = [toward, z, x, y];
    let lists = match form {
        Form::Fixed | Form::Weld => vec![
            along(PointOnPlane, &any),
            along(PointOnLine, &any),
            along(Ball, &[z]),
            along(Planar, &any),
            along(Cylindrical, &any),
            along(Revolute, &any),
        ],
        Form::Revolute => vec![
            along(Ball, &[z]),
            along(Cylindrical, &[z]),
            along(Planar, &[z]),
            along(PointOnLine, &[z, x, y]),
            pairs(Slot, [[y, x], [x, y]]),
            along(PointOnPlane, &[z]),
        ],
        Form::Slider => vec![
            along(PointOnPlane, &[y, x]),
            along(PointOnLine, &[z]),
            along(Cylindrical, &[z]),
            along(Planar, &[y, x]),
            pairs(LineOnPlane, [[y, z], [x, z]]),
        ],
        Form::LineOnLine => vec![
            pairs(Slot, [[y, x], [x, y]]),
            along(PointOnLine, &[z]),
            pairs(LineOnPlane, [[y, z], [x, z]]),
            along(Parallel, &[z]),
        ],
        Form::PlaneOnPlane => vec![
            along(PointOnPlane, &[z]),
            pairs(LineOnPlane, [[z, x], [z, y]]),
            along(Parallel, &[z]),
            pairs(Perpendicular, [[z, x], [z, y]]),
        ],
        Form::LineOnPlane => vec![along(PointOnPlane, &[z]), vec![(Perpendicular, z, second_axis)]],
        Form::PointOnPoint => vec![along(PointOnLine, &any), along(PointOnPlane, &[y, z, x])],
        Form::PointOnLine => vec![along(PointOnPlane, &[y, x])],
        Form::Universal | Form::ConstantVelocity => {
            vec![along(Ball, &[z]), along(PointOnLine, &any), along(PointOnPlane, &any)]
        }
        Form::Parallel | Form::NoRotation => vec![along(Parallel, &[z]), pairs(Perpendicular, [[z, x], [z, y]])],
        Form::ParallelLines | Form::Link => vec![along(PointOffLine, &[z]), along(Parallel, &[z])],
        Form::PinSlot => vec![along(Planar, &[z]), along(PointOnPlane, &[z])],
        _ => Vec::new(),
    };
    lists.concat()
}

/// The candidates for a constraint, with `rows` still to be filled in. Those that 2D lacks will fail to be added.
///
/// The slot that helps points at a neighbouring mate, and the edge that a part really has runs along a neighbouring face.
pub(super) fn candidates(assembly: &Assembly, id: ConstraintId) -> Vec<Replacement> {
    let (constraint, planar) = (&assembly[id], assembly.dimension() == Dimension::Two);
    let [a, b] = constraint.markers().map(|(body, element)| element.transformed(assembly[body].placement()));
    let mut neighbours: Vec<_> =
        constraint.bodies().flat_map(|body| assembly.constraints_on(body)).map(|&other| &assembly[other]).collect();
    neighbours.sort_by_key(|other| other.bodies().filter(|body| !constraint.between().contains(body)).count());
    let in_world =
        |other: &Constraint| other.markers().map(|(body, element)| element.transformed(assembly[body].placement()));
    let others: Vec<_> =
        neighbours.iter().filter(|other| other.is_anchored()).map(|other| in_world(other)[1].position()).collect();
    let point = if constraint.is_anchored() { b.position() } else { others.first().copied().unwrap_or(b.position()) };
    let (z, near) = (a.axis(), 1e-3 * assembly.size());
    let toward = others.iter().find_map(|other| (other - point).try_normalize(near)).unwrap_or(z);
    let faces = neighbours.iter().filter(|other| [other.form(), constraint.form()] == [Form::PlaneOnPlane; 2]);
    let edge = faces.filter_map(|other| z.cross(&in_world(other)[0].axis()).try_normalize(0.1)).next();
    let x = edge
        .or_else(|| others.iter().find_map(|other| z.cross(&(other - point)).cross(&z).try_normalize(near)))
        .unwrap_or(a.x_axis());
    let replacement = |(joint, first, second): Choice| {
        let (spot, line, plane) =
            (Element::point(point), |direction| Element::line(point, direction), Element::plane(point, first));
        let (kind, elements) = match joint {
            Lighter::Revolute => (Kind::Revolute, [line(first); 2]),
            Lighter::Ball => (Kind::Ball, [spot; 2]),
            Lighter::Cylindrical => (if planar { Kind::Coincident } else { Kind::Cylindrical }, [line(first); 2]),
            Lighter::Planar => (Kind::Planar, [plane; 2]),
            Lighter::PointOnLine => (Kind::Coincident, [line(first), spot]),
            Lighter::Slot | Lighter::PointOnPlane => (Kind::Coincident, [plane, spot]),
            Lighter::LineOnPlane => (Kind::Coincident, [plane, line(second)]),
            Lighter::PointOffLine => (Kind::Distance, [Element::line(a.position(), first), spot]),
            Lighter::Parallel => (Kind::Parallel, [line(first); 2]),
            Lighter::Perpendicular => (Kind::Perpendicular, [line(first), line(second)]),
        };
        let local = [0, 1]
            .map(|side| elements[side].transformed(&assembly[constraint.markers()[side].0].placement().inverse()));
        let direction = if matches!(joint, Lighter::Slot | Lighter::LineOnPlane) { second } else { first };
        let (point, direction) =
            (super::screws::tidy(point, assembly.size()), super::screws::tidy(super::screws::upright(direction), 1.0));
        Replacement { joint, rows: 0, point, direction, recipe: (kind, local) }
    };
    choices(constraint.form(), [x, z.cross(&x), z], b.axis(), toward).into_iter().map(replacement).collect()
}
