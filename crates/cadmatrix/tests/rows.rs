//! Row counts against the paper's Table 1, and every row against finite differences of its residual.

use cadmatrix::Kind::*;
use cadmatrix::gcalg::{Isometry, Vector};
use cadmatrix::{
    Assembly, Body, BodyId, ConstraintId, Dimension, Element, Framework, Kind, Measure, ModelError, Pose, Shape, Spec,
    Term,
};
use fastrand::Rng;

use Shape::{Cylinder, Frame, Line, Plane, Point, Sphere};

/// Kind, shapes, angular rows and blind rows.
type Case = (Kind, Shape, Shape, usize, usize);

#[rustfmt::skip]
const SPACE: &[Case] = &[
    (Coincident, Point, Point, 0, 3), (Coincident, Point, Line, 0, 2), (Coincident, Point, Plane, 0, 1),
    (Coincident, Line, Line, 2, 2), (Coincident, Line, Plane, 1, 1), (Coincident, Plane, Plane, 2, 1),
    (Distance, Point, Point, 0, 1), (Distance, Point, Line, 0, 1), (Distance, Point, Plane, 0, 1),
    (Distance, Line, Line, 0, 1), (Distance, Line, Plane, 1, 1), (Distance, Plane, Plane, 2, 1),
    (Parallel, Line, Line, 2, 0), (Parallel, Line, Plane, 1, 0), (Parallel, Plane, Plane, 2, 0),
    (Perpendicular, Line, Line, 1, 0), (Perpendicular, Line, Plane, 2, 0), (Perpendicular, Plane, Plane, 1, 0),
    (Angle, Line, Line, 1, 0), (Angle, Line, Plane, 1, 0), (Angle, Plane, Plane, 1, 0),
    (Tangent, Sphere, Sphere, 0, 1), (Tangent, Sphere, Plane, 0, 1), (Tangent, Sphere, Line, 0, 1), (Coincident, Sphere, Point, 0, 1),
    (Tangent, Cylinder, Plane, 1, 1), (Tangent, Cylinder, Cylinder, 0, 1), (Tangent, Cylinder, Sphere, 0, 1),
    (Fixed, Frame, Frame, 3, 3), (Revolute, Line, Line, 2, 3), (Slider, Line, Line, 3, 2), (Cylindrical, Line, Line, 2, 2),
    (Ball, Point, Point, 0, 3), (Planar, Plane, Plane, 2, 1), (Universal, Line, Line, 1, 3), (Screw, Line, Line, 2, 3),
    (Weld, Frame, Frame, 3, 3), (NoRotation, Frame, Frame, 3, 0), (ConstantVelocity, Frame, Frame, 1, 3),
    (PinSlot, Frame, Frame, 2, 2), (ParallelDistance, Line, Line, 2, 1), (Link, Line, Line, 2, 2),
    (Helix, Frame, Frame, 0, 1), (RackPinion, Frame, Frame, 0, 1), (Gear, Frame, Frame, 0, 1),
];

#[rustfmt::skip]
const PLANE: &[Case] = &[
    (Coincident, Point, Point, 0, 2), (Distance, Point, Point, 0, 1), (Coincident, Point, Line, 0, 1), (Distance, Point, Line, 0, 1),
    (Coincident, Line, Line, 1, 1), (Distance, Line, Line, 1, 1), (Parallel, Line, Line, 1, 0), (Perpendicular, Line, Line, 1, 0),
    (Angle, Line, Line, 1, 0), (Fixed, Frame, Frame, 1, 2), (Tangent, Sphere, Line, 0, 1),
];

fn vector(rng: &mut Rng, dimension: Dimension) -> Vector {
    Vector::from_fn(|i, _| if i == 2 && dimension == Dimension::Two { 0.0 } else { rng.f64() * 2.0 - 1.0 })
}

fn element(rng: &mut Rng, shape: Shape, dimension: Dimension) -> Element {
    let [point, axis, x] = [(); 3].map(|()| vector(rng, dimension));
    match shape {
        Point => Element::point(point),
        Line => Element::line(point, axis),
        Plane => Element::plane(point, axis),
        Sphere => Element::sphere(point, rng.f64()),
        Cylinder => Element::cylinder(point, axis, rng.f64()),
        _ => Element::frame(point, axis, x),
    }
}

fn three_bodies(rng: &mut Rng, dimension: Dimension) -> (Assembly, [BodyId; 3]) {
    let mut assembly = Assembly::with_dimension(dimension);
    let bodies = ["a", "b", "c"].map(|name| {
        let turn = if dimension == Dimension::Two { Vector::z() * rng.f64() } else { vector(rng, dimension) };
        assembly.add_body(Body::new(name).placed(Isometry::new(vector(rng, dimension), turn))).unwrap()
    });
    (assembly, bodies)
}

fn check_gradients(rng: &mut Rng, assembly: &Assembly, id: ConstraintId) {
    let framework = Framework::new(assembly, &[id]);
    let width = assembly.dimension().body_dof();
    let [shake, step] =
        [(); 2].map(|()| (0..width * framework.node_count()).map(|_| rng.f64() - 0.5).collect::<Vec<_>>());
    let pose = framework.stepped(&framework.start(), &shake, 0.3);
    let residuals = |at: &Pose| {
        let mut residuals = Vec::new();
        framework.rows_since(&pose, at, |row| residuals.push(row.residual));
        residuals
    };
    let [ahead, behind] = [1e-6, -1e-6].map(|h| residuals(&framework.stepped(&pose, &step, h)));
    let mut index = 0;
    framework.rows(&pose, |row| {
        let rate: f64 = row
            .pieces()
            .flat_map(|(node, entries)| entries.iter().zip(&step[node * width..]))
            .map(|(a, b)| a * b)
            .sum();
        let difference = (ahead[index] - behind[index]) / 2e-6;
        assert!(
            (rate - difference).abs() < 1e-6 * (1.0 + rate.abs()),
            "{:?} row {index}: {rate} is not {difference}",
            assembly[id].form()
        );
        assert_eq!((row.constraint, Some(row.kind)), (0, assembly[id].row_kinds().nth(index)));
        index += 1;
    });
    assert_eq!(index, assembly[id].rows());
}

#[test]
fn every_row_is_the_gradient_of_its_residual() {
    for (dimension, cases) in [(Dimension::Three, SPACE), (Dimension::Two, PLANE)] {
        for (&(kind, first, second, angular, blind), seed) in
            cases.iter().flat_map(|case| (0..20).map(move |seed| (case, seed)))
        {
            let rng = &mut Rng::with_seed(seed);
            let (mut assembly, [a, b, _]) = three_bodies(rng, dimension);
            let (first, second) = if seed % 2 == 0 { (first, second) } else { (second, first) };
            let mut spec = Spec::new(kind, a, b).a(element(rng, first, dimension)).b(element(rng, second, dimension));
            spec.value = (kind == Screw || kind.is_relation()).then_some(0.7);
            let id = assembly.add_constraint(spec).unwrap();
            assert_eq!(
                (assembly[id].angular_rows(), assembly[id].blind_rows()),
                (angular, blind),
                "{kind} {first} {second}"
            );
            check_gradients(rng, &assembly, id);
        }
    }
}

#[test]
fn a_coupling_is_the_gradient_of_its_sum() {
    let rng = &mut Rng::with_seed(0);
    let (mut assembly, [a, b, c]) = three_bodies(rng, Dimension::Three);
    let [turn, travel, length] =
        [(Measure::Turn, [a, b]), (Measure::Travel, [b, c]), (Measure::Length, [c, a])].map(|(measure, between)| {
            Term::new(measure, between, [(); 2].map(|()| element(rng, Frame, Dimension::Three)), rng.f64() + 0.5)
        });
    let id = assembly.add_constraint(Spec::coupling(turn, [travel, length])).unwrap();
    check_gradients(rng, &assembly, id);
}

/// The angular and blind rows of one constraint between two unplaced bodies, and its largest residual.
fn lone(kind: Kind, a: Element, b: Element, value: Option<f64>) -> Result<(usize, usize, bool), ModelError> {
    let mut assembly = Assembly::new();
    let [first, second] = ["a", "b"].map(|name| assembly.add_body(Body::new(name)).unwrap());
    let mut spec = Spec::new(kind, first, second).a(a).b(b);
    spec.value = value;
    let id = assembly.add_constraint(spec)?;
    let (framework, mut met) = (Framework::new(&assembly, &[id]), true);
    framework.rows(&framework.start(), |row| met &= row.residual.abs() < 1e-12);
    Ok((assembly[id].angular_rows(), assembly[id].blind_rows(), met))
}

#[test]
fn degenerate_values_change_the_rows() {
    let (origin, up, east) = ([0.; 3], [0., 0., 1.], [1., 0., 0.]);
    let (point, axis, floor) = (Element::point(origin), Element::line(origin, up), Element::plane(origin, up));
    assert_eq!(lone(Distance, point, point, Some(0.0)), Ok((0, 3, true)));
    assert_eq!(lone(Distance, point, axis, None), Ok((0, 2, true)));
    assert_eq!(lone(Distance, axis, axis, None), Ok((2, 2, true)));
    assert_eq!(lone(Distance, axis, Element::line(origin, east), Some(0.0)), Ok((0, 1, true)));
    assert_eq!(lone(Distance, axis, Element::line(east, up), Some(1.0)), Ok((2, 1, true)));
    assert_eq!(lone(Angle, axis, axis, Some(180.0)), Ok((2, 0, true)));
    assert_eq!(lone(Angle, axis, floor, Some(90.0)), Ok((2, 0, true)));
    assert_eq!(lone(Angle, Element::line(origin, east), floor, Some(0.0)), Ok((1, 0, true)));
}

#[test]
fn the_pose_decides_sides_and_senses() {
    let floor = Element::plane([0.; 3], [0., 0., 1.]);
    for z in [-2.0, 2.0] {
        assert_eq!(lone(Distance, Element::point([0., 0., z]), floor, Some(2.0)), Ok((0, 1, true)));
        assert_eq!(lone(Angle, Element::line([0.; 3], [2. * 3f64.sqrt(), 0., z]), floor, Some(30.0)), Ok((1, 0, true)));
    }
    for (x, met) in [(2.0, true), (4.0, true), (3.5, false)] {
        assert_eq!(
            lone(Tangent, Element::sphere([0.; 3], 3.0), Element::sphere([x, 0., 0.], 1.0), None),
            Ok((0, 1, met))
        );
    }
}

#[test]
fn nonsense_is_refused_in_words() {
    let (point, axis) = (Element::point([0.; 3]), Element::line([0.; 3], [0., 0., 1.]));
    let message = |result: Result<_, ModelError>| result.unwrap_err().to_string();
    assert!(
        message(lone(Parallel, point, axis, None)).contains("no sense for Point-Line; it takes Line-Line, Line-Plane")
    );
    assert!(message(lone(Revolute, axis, Element::line([0.; 3], [0.; 3]), None)).contains("`b` has a zero direction"));
    assert!(message(lone(Ball, Element::point([f64::NAN; 3]), point, None)).contains("not finite"));
    assert!(message(lone(Screw, axis, axis, None)).contains("needs a value"));
    assert!(message(lone(Distance, point, point, Some(-1.0))).contains("unsigned"));
    assert!(message(lone(Revolute, axis, axis, Some(1.0))).contains("takes no value"));
}
