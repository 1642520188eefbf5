use std::fmt;

use gcalg::{Isometry, Vector, across};

use crate::Dimension;

/// No coordinate is larger, so that products of a few of them cannot overflow.
pub(crate) const LARGEST: f64 = 1e60;

/// The kinds of geometry that a constraint can hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Shape {
    /// A point.
    Point,
    /// A line, anchored at a point.
    Line,
    /// A plane.
    Plane,
    /// A sphere; in the plane, a circle.
    Sphere,
    /// A cylinder.
    Cylinder,
    /// A point with a z axis and an x axis, as CAD systems mark their joints.
    Frame,
}

impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self, f)
    }
}

/// A piece of geometry in its body's frame. Directions need not be unit. In 2D every z coordinate is 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Element {
    pub(crate) shape: Shape,
    pub(crate) point: Vector,
    pub(crate) axis: Vector,
    pub(crate) x: Vector,
    pub(crate) radius: f64,
}

/// The unit vector along `direction`. One that is unit to rounding is kept, so that writing and reading it changes nothing.
fn unit(direction: Vector) -> Option<Vector> {
    let largest = direction.amax();
    let is_unit = (direction.norm_squared() - 1.0).abs() < 1e-15;
    (largest > 0.0).then(|| if is_unit { direction } else { (direction / largest).normalize() })
}

impl Element {
    fn of(shape: Shape, point: impl Into<Vector>, axis: impl Into<Vector>, radius: f64) -> Self {
        Self { shape, point: point.into(), axis: axis.into(), x: Vector::zeros(), radius }
    }

    /// A point.
    pub fn point(position: impl Into<Vector>) -> Self {
        Self::of(Shape::Point, position, Vector::x(), 0.0)
    }

    /// A line. A joint is anchored at `point`.
    pub fn line(point: impl Into<Vector>, direction: impl Into<Vector>) -> Self {
        Self::of(Shape::Line, point, direction, 0.0)
    }

    /// A plane.
    pub fn plane(point: impl Into<Vector>, normal: impl Into<Vector>) -> Self {
        Self::of(Shape::Plane, point, normal, 0.0)
    }

    /// A sphere; in the plane, a circle.
    pub fn sphere(center: impl Into<Vector>, radius: f64) -> Self {
        Self::of(Shape::Sphere, center, Vector::x(), radius)
    }

    /// A cylinder.
    pub fn cylinder(point: impl Into<Vector>, direction: impl Into<Vector>, radius: f64) -> Self {
        Self::of(Shape::Cylinder, point, direction, radius)
    }

    /// A frame. `x` is made perpendicular to `z`.
    pub fn frame(point: impl Into<Vector>, z: impl Into<Vector>, x: impl Into<Vector>) -> Self {
        Self { x: x.into(), ..Self::of(Shape::Frame, point, z, 0.0) }
    }

    /// The frame that `placement` places.
    pub fn frame_at(placement: &Isometry) -> Self {
        Self::frame(placement.translation.vector, placement.rotation * Vector::z(), placement.rotation * Vector::x())
    }

    /// What it is.
    pub fn shape(&self) -> Shape {
        self.shape
    }

    /// The point, centre or origin.
    pub fn position(&self) -> Vector {
        self.point
    }

    /// The direction, normal or z axis. It means nothing for a point or a sphere. In a constraint it is unit.
    pub fn axis(&self) -> Vector {
        self.axis
    }

    /// A frame's x axis. In a constraint every element has one, which is unit and across its axis.
    pub fn x_axis(&self) -> Vector {
        self.x
    }

    /// The radius, or 0.
    pub fn radius(&self) -> f64 {
        self.radius
    }

    /// The element moved by `motion`; or, given its body's placement, the element in the world.
    #[must_use]
    pub fn transformed(&self, motion: &Isometry) -> Self {
        let point = motion.rotation * self.point + motion.translation.vector;
        Self { point, axis: motion.rotation * self.axis, x: motion.rotation * self.x, ..*self }
    }

    /// The same element with an orthonormal frame, or what is wrong with it.
    pub(crate) fn checked(self, dimension: Dimension) -> Result<Self, &'static str> {
        let mut numbers = self.point.iter().chain(&self.axis).chain(&self.x).chain([&self.radius]);
        if !numbers.all(|number| number.abs() <= LARGEST) {
            return Err("has a number that is not finite, or is beyond 1e60");
        }
        if self.radius < 0.0 {
            return Err("has a negative radius");
        }
        let axis = unit(self.axis).ok_or("has a zero direction")?;
        let x = match dimension {
            Dimension::Two if matches!(self.shape, Shape::Plane | Shape::Cylinder) => {
                return Err("does not exist in 2D");
            }
            Dimension::Two if self.point.z != 0.0 || axis.z.abs() > 1e-12 => {
                return Err("lies outside the plane z = 0");
            }
            Dimension::Two => Vector::new(-axis.y, axis.x, 0.0),
            Dimension::Three if self.shape == Shape::Frame => {
                let x = unit(self.x).ok_or("has a zero x axis")?;
                let square = if x.dot(&axis).abs() < 1e-15 { x } else { x - axis * axis.dot(&x) };
                unit(square).filter(|_| square.norm() > 1e-9).ok_or("has its x axis along its z axis")?
            }
            Dimension::Three => across(&axis),
        };
        Ok(Self { axis, x, ..self })
    }
}
