//! The primitive constraints: one equation and one row each.
//!
//! A row is the gradient of its equation: a wrench on the second body, whose negative acts on the first.
//! The paper's building blocks are `Angle`, the pair `ParallelX/Y`, blind orthogonality (`OffsetZ`, `Span`, `Radial`, `Skew`)
//! and the blind parallel pair `AlongX/Y`. Directions across an axis come from an orthonormal frame, so no axis loses a row.

use std::f64::consts::TAU;
use std::ops::Neg;

use gcalg::Vector;
use nalgebra::{
    ClosedAddAssign, ClosedMulAssign, ClosedSubAssign, Matrix3, Rotation3, Scalar, UnitQuaternion, Vector3,
};
use num_traits::{One, Zero};

/// What rows need of their numbers: no division, order or square root.
pub trait Ring:
    Scalar + Copy + Zero + One + Neg<Output = Self> + ClosedAddAssign + ClosedSubAssign + ClosedMulAssign
{
}

impl<T: Scalar + Copy + Zero + One + Neg<Output = T> + ClosedAddAssign + ClosedSubAssign + ClosedMulAssign> Ring for T {}

/// With `a` and `b` the two markers' axes, and `d` the vector from the first to the second.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Equation {
    /// `az · bx = 0`
    ParallelX,
    /// `az · by = 0`
    ParallelY,
    /// `ay · bx = 0`
    Roll,
    /// `az · bz = 0`
    Perpendicular,
    /// The angle between `az` and `bz` is the target.
    Angle,
    /// `ax · by + ay · bx = 0`
    Homokinetic,
    /// One component of the quaternion from `a` to `b` is 0.
    Align(u8),
    /// `ax · d = 0`
    AlongX,
    /// `ay · d = 0`
    AlongY,
    /// `az · d = 0`
    AlongZ,
    /// `ax · d` is the target.
    OffsetX,
    /// `az · d` is the target.
    OffsetZ,
    /// `|d|` is the target.
    Span,
    /// The part of `d` across `az` is as long as the target.
    Radial,
    /// The part of `d` along `az × bz` is the target.
    Skew,
    /// The turn θ of `bx` about `az`: a term of a coupling.
    Turn,
    /// `az · d − θ · target / 2π` is a whole number of targets.
    Thread,
    /// `az · d − θ · target / 2π` is constant.
    Helix,
    /// `ax · d + θ · target` is constant.
    Rack,
    /// The bearing of the line of centres from `b`, plus the target times that from `a`, is constant.
    Gear,
}

/// Two markers as they stand in the world.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Site<T> {
    pub d: Vector3<T>,
    pub a: [Vector3<T>; 3],
    pub b: [Vector3<T>; 3],
}

/// A force, and a torque about the second marker.
pub(crate) type Load<T> = [Vector3<T>; 2];

/// An angle brought into (−π, π].
fn wrapped(angle: f64) -> f64 {
    angle - TAU * (angle / TAU).round()
}

impl Equation {
    pub fn is_angular(self) -> bool {
        use Equation::*;
        matches!(self, ParallelX | ParallelY | Roll | Perpendicular | Angle | Homokinetic | Align(_) | Turn)
    }

    /// Whether only the rate is known, and any value of the equation is as good as another.
    pub fn is_phase_free(self) -> bool {
        matches!(self, Self::Helix | Self::Rack | Self::Gear)
    }

    /// The row up to a positive factor, for any kind of number. `coupled` is the torque that goes with a unit force in a screw or rack.
    #[inline(always)]
    pub fn load<T: Ring>(self, Site { d, a: [ax, ay, az], b: [bx, by, bz] }: &Site<T>, coupled: Vector3<T>) -> Load<T> {
        let zero = Vector3::zeros();
        match self {
            Self::ParallelX => [zero, bx.cross(az)],
            Self::ParallelY => [zero, by.cross(az)],
            Self::Roll => [zero, bx.cross(ay)],
            Self::Perpendicular => [zero, bz.cross(az)],
            Self::Angle => [zero, az.cross(bz)],
            Self::Homokinetic => [zero, by.cross(ax) + bx.cross(ay)],
            Self::Align(axis) => [zero, *[ax, ay, az][usize::from(axis)]],
            Self::Turn => [zero, *az],
            Self::AlongX | Self::OffsetX => [*ax, zero],
            Self::AlongY => [*ay, zero],
            Self::AlongZ | Self::OffsetZ => [*az, zero],
            Self::Span => [*d, zero],
            Self::Radial => [d * az.dot(az) - az * az.dot(d), zero],
            Self::Skew => {
                // The force acts along the common perpendicular, which need not pass through the marker.
                let normal = az.cross(bz);
                [normal * normal.dot(&normal), normal.cross(bz) * d.dot(&normal.cross(az))]
            }
            Self::Thread | Self::Helix => [*az, coupled],
            Self::Rack => [*ax, coupled],
            Self::Gear => [az.cross(d), zero],
        }
    }

    /// The residual and its exact gradient. A phase-free equation has the residual 0.
    #[inline(always)]
    pub fn evaluate(self, site: &Site<f64>, target: f64) -> (f64, Load<f64>) {
        let Site { d, a: [ax, ay, az], b: [bx, by, bz] } = site;
        let (zero, [force, torque]) = (Vector::zeros(), self.load(site, Vector::zeros()));
        // Where a length has no gradient, it grows in every direction, and any one will do.
        let unit = |vector: Vector, fallback: &Vector| vector.try_normalize(1e-14).unwrap_or(*fallback);
        let residual = match self {
            Self::ParallelX => az.dot(bx),
            Self::ParallelY => az.dot(by),
            Self::Roll => ay.dot(bx),
            Self::Perpendicular => az.dot(bz),
            Self::Homokinetic => ax.dot(by) + ay.dot(bx),
            Self::AlongX | Self::AlongY | Self::AlongZ => force.dot(d),
            Self::OffsetX | Self::OffsetZ => force.dot(d) - target,
            Self::Angle => return (torque.norm().atan2(az.dot(bz)) - target, [zero, unit(torque, ay)]),
            Self::Span | Self::Radial => return (force.norm() - target, [unit(force, ax), zero]),
            Self::Skew if force.norm() > 1e-24 => {
                return (force.normalize().dot(d) - target, [force, torque].map(|v| v / force.norm()));
            }
            Self::Skew => return Self::Radial.evaluate(site, target.abs()),
            Self::Align(axis) => return site.alignment(usize::from(axis)),
            Self::Turn => return (site.turn() - target, [zero, site.turn_gradient()]),
            Self::Thread => {
                let (off, weight) = (az.dot(d) - site.turn() * target / TAU, (target / TAU).hypot(1.0).recip());
                let off = if target == 0.0 { off } else { off - target * (off / target).round() };
                return (off * weight, Self::Helix.evaluate(site, target).1.map(|part| part * weight));
            }
            Self::Helix => return (0.0, self.load(site, site.turn_gradient() * (-target / TAU))),
            Self::Rack => return (0.0, self.load(site, site.turn_gradient() * target)),
            Self::Gear => {
                let [first, second] = [force, bz.cross(d)].map(|across| across / across.norm_squared().max(1e-28));
                return (0.0, [first * target + second, second.cross(d)]);
            }
        };
        (residual, [force, torque])
    }

    /// How far a phase-free equation has moved between two nearby sites.
    pub fn drift(self, from: &Site<f64>, to: &Site<f64>, target: f64) -> f64 {
        let change = |measure: fn(&Site<f64>) -> f64| measure(to) - measure(from);
        match self {
            Self::Helix => change(|s| s.a[2].dot(&s.d)) - wrapped(change(Site::turn)) * target / TAU,
            Self::Rack => change(|s| s.a[0].dot(&s.d)) + wrapped(change(Site::turn)) * target,
            Self::Gear => {
                let first = change(|s| s.a[1].dot(&s.d).atan2(s.a[0].dot(&s.d)));
                wrapped(first) * target + wrapped(change(|s| s.b[1].dot(&s.d).atan2(s.b[0].dot(&s.d))))
            }
            _ => 0.0,
        }
    }
}

impl Site<f64> {
    fn turn(&self) -> f64 {
        self.a[1].dot(&self.b[0]).atan2(self.a[0].dot(&self.b[0]))
    }

    fn turn_gradient(&self) -> Vector {
        let ([ax, ay, az], bx) = (&self.a, &self.b[0]);
        let (cos, sin) = (ax.dot(bx), ay.dot(bx));
        let square = cos * cos + sin * sin;
        if square < 1e-12 { *az } else { (bx.cross(ay) * cos - bx.cross(ax) * sin) / square }
    }

    fn alignment(&self, axis: usize) -> (f64, Load<f64>) {
        let first = Matrix3::from_columns(&self.a);
        let relative = Rotation3::from_matrix_unchecked(first.transpose() * Matrix3::from_columns(&self.b));
        let turn = UnitQuaternion::from_rotation_matrix(&relative).into_inner();
        let turn = if turn.w < 0.0 { -turn } else { turn };
        let along = Vector::ith(axis, 1.0);
        (2.0 * turn.imag()[axis], [Vector::zeros(), first * (along * turn.w + turn.imag().cross(&along))])
    }
}
