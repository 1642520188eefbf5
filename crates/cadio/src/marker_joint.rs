//! The joints of OndselSolver, between two frames. ASMT names them, and FreeCAD's joints become them.

use cadmatrix::{Assembly, BodyId, Element, Kind, Spec};
use gcalg::{Isometry, Vector};

/// A distance up to this is zero, and its joint is the one that it really is.
const ZERO_DISTANCE: f64 = 1e-7;

/// A new assembly with the precision of a CAD export.
pub(crate) fn cad_assembly(resolution: f64) -> Assembly {
    let mut assembly = Assembly::new();
    assembly.set_tolerance(1e-5).and_then(|()| assembly.set_resolution(resolution)).expect("both are in range");
    assembly
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Joint {
    /// A native kind that takes the two frames as they are, with its value.
    OnFrames(Kind, Option<f64>),
    /// A native kind on the two z axes.
    OnAxes(Kind),
    Ball,
    /// The second marker's plane, z axis or origin lies at an offset from the first one's plane.
    Planar(f64),
    LineInPlane(f64),
    PointInPlane(f64),
    /// Distances: between the origins; of the second origin from the first axis; between parallel axes; the same with level origins.
    Bar(f64),
    PointFromLine(f64),
    ParallelAxes(f64),
    Link(f64),
    Gear(f64, f64),
}

/// A frame on a body.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Marker {
    pub body: BodyId,
    pub frame: Isometry,
}

impl Marker {
    pub fn in_world(&self, assembly: &Assembly) -> Element {
        Element::frame_at(&(assembly[self.body].placement() * self.frame))
    }
}

impl Joint {
    /// The joint as a constraint, or why it is not supported.
    pub fn spec(self, assembly: &Assembly, markers: [Marker; 2]) -> Result<Spec, &'static str> {
        let frames @ [first, _] = markers.map(|marker| Element::frame_at(&marker.frame));
        let points = frames.map(|frame| Element::point(frame.position()));
        let axes = frames.map(|frame| Element::line(frame.position(), frame.axis()));
        let plane = |offset: f64| Element::plane(first.position() + first.axis() * offset, first.axis());
        let distance = |value: f64| Some(if value.abs() <= ZERO_DISTANCE { 0.0 } else { value.abs() });
        let (kind, [a, b], value) = match self {
            Self::OnFrames(kind, value) => (kind, frames, value),
            Self::OnAxes(kind) => (kind, axes, None),
            Self::Ball => (Kind::Ball, points, None),
            Self::Planar(offset) => {
                (Kind::Planar, [plane(offset), Element::plane(frames[1].position(), frames[1].axis())], None)
            }
            Self::LineInPlane(offset) => (Kind::Coincident, [plane(offset), axes[1]], None),
            Self::PointInPlane(offset) => (Kind::Coincident, [plane(offset), points[1]], None),
            Self::Bar(value) => (Kind::Distance, points, distance(value)),
            Self::PointFromLine(value) => (Kind::Distance, [axes[0], points[1]], distance(value)),
            Self::ParallelAxes(value) => (Kind::ParallelDistance, axes, distance(value)),
            Self::Link(value) => (Kind::Link, axes, distance(value)),
            Self::Gear(0.0, _) | Self::Gear(_, 0.0) => return Err("a wheel has the radius 0"),
            Self::Gear(first, second) => {
                let [a, b] = markers.map(|marker| marker.in_world(assembly));
                let centers: Vector = b.position() - a.position();
                if [a, b]
                    .iter()
                    .any(|wheel| wheel.axis().cross(&centers).norm() <= ZERO_DISTANCE * centers.norm().max(1.0))
                {
                    return Err("its wheels are on one axis");
                }
                (Kind::Gear, frames, Some(first / second))
            }
        };
        let mut spec = Spec::new(kind, markers[0].body, markers[1].body).a(a).b(b);
        spec.value = value;
        Ok(spec)
    }
}

/// The rotation nearest to a matrix, unless the matrix is far from any.
pub(crate) fn nearest_rotation(
    mut matrix: gcalg::nalgebra::Matrix3<f64>,
) -> Option<gcalg::nalgebra::UnitQuaternion<f64>> {
    use gcalg::nalgebra::{Matrix3, Rotation3, UnitQuaternion};
    let is_near = (matrix.transpose() * matrix - Matrix3::identity()).norm() < 0.1 && matrix.determinant() > 0.0;
    // Newton's iteration for the orthogonal factor of the polar decomposition.
    for _ in 0..5 {
        matrix = matrix * (Matrix3::identity() * 3.0 - matrix.transpose() * matrix) / 2.0;
    }
    is_near.then(|| {
        UnitQuaternion::new_normalize(*UnitQuaternion::from_rotation_matrix(&Rotation3::from_matrix_unchecked(matrix)))
    })
}
