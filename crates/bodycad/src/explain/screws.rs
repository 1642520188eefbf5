//! From twists to a designer's turns, slides and screws.

use cadmatrix::Dimension;
use gcalg::{ScrewSystem, Twist, Vector};

use crate::report::{Freedom, Screw};

/// The point about which twists are given, the length of their unit, and the share of them that is noise.
#[derive(Clone, Copy, Debug)]
pub(super) struct Viewpoint {
    pub origin: Vector,
    pub scale: f64,
    pub noise: f64,
}

/// Coordinates with what is mere rounding beside `size` set to zero.
pub(super) fn tidy(vector: Vector, size: f64) -> [f64; 3] {
    vector.map(|value| if value.abs() <= 1e-9 * size { 0.0 } else { value }).into()
}

/// The one of a direction's two senses whose largest coordinate is positive.
pub(super) fn upright(direction: Vector) -> Vector {
    let leading = direction.iter().find(|value| value.abs() > 0.999 * direction.amax());
    direction * leading.map_or(1.0, |value| value.signum())
}

impl Viewpoint {
    pub fn describe(&self, twist: &Twist) -> Screw {
        let (turn, slide) = (twist.angular(), twist.linear());
        let Some(axis) = twist.axis().filter(|_| turn.norm() > self.noise * slide.norm()) else {
            let direction = upright(slide.normalize());
            return Screw {
                direction: tidy(direction, 1.0),
                point: None,
                pitch: 0.0,
                rate: slide.dot(&direction) * self.scale,
            };
        };
        let (direction, offset) = (upright(axis.line.direction()), axis.line.nearest_to([0.0; 3]).unwrap_or_default());
        let point = self.origin + if offset.norm() > self.noise { offset * self.scale } else { Vector::zeros() };
        let pitch = if axis.pitch.abs() > self.noise * (1.0 + offset.norm()) {
            axis.pitch * self.scale * std::f64::consts::TAU
        } else {
            0.0
        };
        Screw {
            direction: tidy(direction, 1.0),
            point: Some(tidy(point, self.scale)),
            pitch,
            rate: turn.dot(&direction),
        }
    }

    /// The plainest basis of a space of twists, each as a twist and in words, and the space's name if it has one.
    pub fn describe_all(
        &self,
        twists: impl IntoIterator<Item = Twist>,
        dimension: Dimension,
    ) -> (Vec<(Twist, Screw)>, Option<Freedom>) {
        let basis = ScrewSystem::span(twists, self.noise).basis();
        let mut screws: Vec<_> =
            basis.iter().map(|twist| (*twist, Screw { rate: 1.0, ..self.describe(twist) })).collect();
        let (turns, slides) = basis.split_at(screws.iter().filter(|(_, screw)| screw.point.is_some()).count());
        // If three orthonormal axes meet in a point, it is half the sum of their points nearest to the origin.
        let center = turns.iter().map(|turn| turn.angular().cross(&turn.linear())).sum::<Vector>() / 2.0;
        let freedom = match (turns, slides) {
            ([], []) => Some(Freedom::Rigid),
            _ if basis.len() == dimension.body_dof() => Some(Freedom::Free),
            ([turn], [slide]) if turn.angular().cross(&slide.linear()).norm() <= self.noise => {
                Some(Freedom::Cylindrical)
            }
            ([turn], [_, _]) if basis.iter().all(|twist| twist.linear().dot(&turn.angular()).abs() <= self.noise) => {
                Some(Freedom::Planar)
            }
            ([_, _, _], [])
                if turns.iter().all(|turn| turn.velocity_at(center).norm() <= self.noise * (1.0 + center.norm())) =>
            {
                Some(Freedom::Ball)
            }
            _ => None,
        };
        if freedom == Some(Freedom::Ball) {
            screws
                .iter_mut()
                .for_each(|(_, screw)| screw.point = Some(tidy(self.origin + center * self.scale, self.scale)));
        }
        (screws, freedom)
    }
}

/// A turn about each axis and a slide along each, as far as the dimension has them.
pub(super) fn every_twist(dimension: Dimension) -> Vec<Twist> {
    let axes = [Vector::x(), Vector::y(), Vector::z()];
    let (turns, slides) = if dimension == Dimension::Two { (&axes[2..], &axes[..2]) } else { (&axes[..], &axes[..]) };
    turns
        .iter()
        .map(|&axis| Twist::about([0.0; 3], axis))
        .chain(slides.iter().map(|&axis| Twist::slide(axis)))
        .collect()
}
