#![doc = include_str!("../README.md")]

mod extensor;
mod flat;
pub mod planar;
mod screw;
mod screw_system;

pub use extensor::{Extensor, bracket};
pub use flat::{Line, Plane, Point};
pub use nalgebra;
pub use screw::{Axis, Twist, Wrench};
pub use screw_system::{Screw, ScrewSystem};

/// A vector, or the coordinates of a finite point.
pub type Vector = nalgebra::Vector3<f64>;

/// A rigid motion, or the placement of a frame in its parent.
pub type Isometry = nalgebra::Isometry3<f64>;

/// A unit vector across `direction`, which must not be zero.
///
/// No choice is continuous in `direction`; this one is well conditioned everywhere.
pub fn across(direction: &Vector) -> Vector {
    let mut least_aligned = Vector::zeros();
    least_aligned[direction.iamin()] = 1.0;
    let unit = direction.normalize();
    (least_aligned - unit * unit.dot(&least_aligned)).normalize()
}
