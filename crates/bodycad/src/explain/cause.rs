//! The common special positions, each checked on the geometry.

use cadmatrix::{ConstraintId, Dimension, Form};
use gcalg::Vector;
use gcalg::nalgebra::Matrix3;

use crate::block::stress::Overlap;
use crate::layout::Layout;
use crate::report::{Cause, SpecialPosition};
use crate::reporting::names;

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Axis,
    Face,
    Slide,
    Bar,
    Point,
}

/// The line or the point that matters of a constraint.
#[derive(Clone, Copy)]
struct Feature {
    id: ConstraintId,
    role: Role,
    point: Vector,
    direction: Vector,
}

fn feature(layout: &Layout<'_>, id: ConstraintId) -> Option<Feature> {
    let (constraint, planar) = (&layout.assembly[id], layout.assembly.dimension() == Dimension::Two);
    let [a, b] = constraint.markers().map(|(body, element)| element.transformed(&layout.placement(body)));
    let (role, direction) = match constraint.form() {
        Form::LineOnLine if planar => (Role::Slide, a.axis()),
        Form::PointOnLine if planar => (Role::Bar, a.x_axis()),
        Form::Revolute | Form::LineOnLine | Form::Screw | Form::ParallelLines | Form::Link | Form::PinSlot => {
            (Role::Axis, a.axis())
        }
        Form::PlaneOnPlane => (Role::Face, a.axis()),
        Form::Slider => (Role::Slide, a.axis()),
        Form::Bar => (Role::Bar, (b.position() - a.position()).try_normalize(0.0)?),
        Form::PointOnPlane => (Role::Bar, a.axis()),
        Form::PointOnPoint | Form::Universal | Form::ConstantVelocity => (Role::Point, Vector::zeros()),
        _ => return None,
    };
    Some(Feature { id, role, point: b.position(), direction })
}

/// Tests of position, within an angle and a length.
struct Gauge {
    angle: f64,
    length: f64,
}

impl Gauge {
    fn parallel(&self, features: &[Feature]) -> bool {
        features.iter().all(|feature| feature.direction.cross(&features[0].direction).norm() <= self.angle)
    }

    /// The first feature's point, and the way from it to the feature that lies farthest across `direction`.
    fn chord(features: &[Feature], direction: &Vector) -> (Vector, Vector) {
        let offsets = features
            .iter()
            .map(|feature| feature.point - features[0].point)
            .map(|offset| offset - direction * direction.dot(&offset));
        (features[0].point, offsets.max_by(|a, b| a.norm_squared().total_cmp(&b.norm_squared())).unwrap_or_default())
    }

    fn collinear(&self, features: &[Feature]) -> bool {
        self.parallel(features) && Self::chord(features, &features[0].direction).1.norm() <= self.length
    }

    fn points_in_line(&self, features: &[Feature]) -> bool {
        let along = Self::chord(features, &Vector::zeros()).1.try_normalize(0.0).unwrap_or_default();
        Self::chord(features, &along).1.norm() <= self.length
    }

    fn coplanar(&self, features: &[Feature]) -> bool {
        let (direction, (origin, chord)) = (features[0].direction, Self::chord(features, &features[0].direction));
        let crossing =
            features.iter().map(|feature| direction.cross(&feature.direction)).find(|normal| normal.norm() > 1e-2);
        let Some(normal) = crossing.unwrap_or(direction.cross(&chord)).try_normalize(0.0) else { return false };
        features.iter().all(|feature| {
            normal.dot(&feature.direction).abs() <= self.angle
                && normal.dot(&(feature.point - origin)).abs() <= self.length
        })
    }

    fn concurrent(&self, features: &[Feature]) -> bool {
        let across = |feature: &Feature| Matrix3::identity() - feature.direction * feature.direction.transpose();
        let offset = |feature: &Feature| feature.point - features[0].point;
        let pull: Vector = features.iter().map(|feature| across(feature) * offset(feature)).sum();
        let center = features.iter().map(across).sum::<Matrix3<f64>>().try_inverse().map(|inverse| inverse * pull);
        center.is_some_and(|center| {
            features.iter().all(|feature| (across(feature) * (offset(feature) - center)).norm() <= self.length)
        })
    }

    fn parallel_sets(&self, features: &[Feature]) -> bool {
        features.len() <= 64
            && features
                .iter()
                .all(|&feature| features.iter().filter(|&&other| self.parallel(&[feature, other])).count() >= 3)
    }
}

/// A special position that holds for all the constraints of some sort, where those are at least half of the dependency.
pub(crate) fn find(layout: &Layout<'_>, overlap: &Overlap) -> Option<SpecialPosition> {
    use Role::{Axis, Bar, Face, Point, Slide};
    let features: Vec<_> = overlap.constraints().filter_map(|id| feature(layout, id)).collect();
    let (origin, reach) = features.first().map(|_| Gauge::chord(&features, &Vector::zeros()))?;
    let angle = 3.0 * layout.assembly.tolerance();
    let gauge =
        Gauge { angle, length: angle * reach.norm().max(layout.assembly.size() / 32.0) + 1e-14 * origin.amax() };
    let in_space = layout.assembly.dimension() == Dimension::Three;
    type Test<'a> = (Cause, &'a [Role], usize, &'a dyn Fn(&[Feature]) -> bool);
    let tests: [Test<'_>; 13] = [
        (Cause::CollinearAxes, &[Axis], 2, &|set| gauge.collinear(set)),
        (Cause::CoplanarAxes, &[Axis], 3, &|set| gauge.parallel(set) && gauge.coplanar(set)),
        (Cause::AxesAcrossFaces, &[Axis, Face], 2, &|set| {
            set.iter().any(|feature| feature.role != set[0].role) && gauge.parallel(set)
        }),
        (Cause::ParallelAxes, &[Axis], 2, &|set| gauge.parallel(set)),
        (Cause::ConcurrentAxes, &[Axis, Point], 3, &|set| {
            set.iter().any(|feature| feature.role == Axis) && gauge.concurrent(set)
        }),
        (Cause::ParallelSets, &[Axis], 6, &|set| gauge.parallel_sets(set)),
        (Cause::ParallelFaces, &[Face], 2, &|set| gauge.parallel(set)),
        (Cause::CollinearBars, &[Bar], 2, &|set| gauge.collinear(set)),
        (Cause::ParallelBars, &[Bar], 2, &|set| gauge.parallel(set)),
        (Cause::ConcurrentBars, &[Bar], if in_space { 4 } else { 3 }, &|set| gauge.concurrent(set)),
        (Cause::CoplanarBars, &[Bar], 4, &|set| in_space && gauge.coplanar(set)),
        (Cause::CollinearPoints, &[Point], 3, &|set| gauge.points_in_line(set)),
        (Cause::ParallelSlides, &[Slide], 2, &|set| gauge.parallel(set)),
    ];
    let mut set = Vec::with_capacity(features.len());
    tests.into_iter().find_map(|(cause, roles, least, holds)| {
        set.clear();
        set.extend(features.iter().filter(|feature| roles.contains(&feature.role)));
        let applies = set.len() >= least && 2 * set.len() >= overlap.members.len() && holds(&set);
        applies.then(|| SpecialPosition {
            cause,
            constraints: names(layout.assembly, set.iter().map(|feature| feature.id)),
        })
    })
}
