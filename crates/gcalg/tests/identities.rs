//! Seeded property tests of the algebra's identities.

use fastrand::Rng;
use gcalg::nalgebra::{Matrix4, Point3};
use gcalg::{Extensor, Isometry, Line, Plane, Point, ScrewSystem, Twist, Vector, Wrench, across, bracket, planar};

fn number(rng: &mut Rng) -> f64 {
    rng.f64() * 4.0 - 2.0
}

fn vector(rng: &mut Rng) -> Vector {
    Vector::from_fn(|_, _| number(rng))
}

fn extensor(rng: &mut Rng, grade: usize) -> Extensor {
    let coordinates: Vec<_> = (0..[1, 4, 6, 4, 1][grade]).map(|_| number(rng)).collect();
    Extensor::new(grade, &coordinates).unwrap()
}

#[track_caller]
fn same(a: impl Into<Extensor>, b: impl Into<Extensor>) {
    let (a, b) = (a.into(), b.into());
    assert!(a.checked_add(&-b).unwrap().norm() < 1e-9, "{a:?} is not {b:?}");
}

#[track_caller]
fn close(a: f64, b: f64) {
    assert!((a - b).abs() < 1e-9, "{a} is not {b}");
}

fn trials(mut test: impl FnMut(&mut Rng)) {
    (0..100).for_each(|seed| test(&mut Rng::with_seed(seed)));
}

#[test]
fn join_is_graded_commutative_and_associative_and_star_is_its_dual() {
    trials(|rng| {
        for (j, k) in (0..5).flat_map(|j| (0..5).map(move |k| (j, k))) {
            let (a, b) = (extensor(rng, j), extensor(rng, k));
            assert_eq!((a.join(&b).is_some(), a.meet(&b).is_some()), (j + k <= 4, j + k >= 4));
            if let Some(joined) = a.join(&b) {
                same(joined, b.join(&a).unwrap() * (-1f64).powi((j * k) as i32));
                let c = extensor(rng, 4 - j - k);
                same(joined.join(&c).unwrap(), a.join(&b.join(&c).unwrap()).unwrap());
            }
            if let Some(met) = a.meet(&b) {
                same(met.star(), a.star().join(&b.star()).unwrap());
            }
            close(a.join(&a.star()).unwrap().coordinates()[0], a.norm().powi(2));
        }
    });
}

#[test]
fn brackets_are_determinants_and_meet_expands_in_them() {
    trials(|rng| {
        let [a, b, c, d, e] = [(); 5].map(|()| Point::at(vector(rng)));
        close(bracket(&a, &b, &c, &d), Matrix4::from([a, b, c, d].map(|p| p.coordinates())).determinant());
        let (line, plane) = (a.join(&b), c.join(&d).join(&e));
        let shuffle =
            (Extensor::from(b) * bracket(&a, &c, &d, &e)).checked_add(&(Extensor::from(a) * -bracket(&b, &c, &d, &e)));
        same(Extensor::from(line).meet(&plane.into()).unwrap(), shuffle.unwrap());
        close(line.bracket(&line), 0.0);
    });
}

#[test]
fn flats_agree_with_extensors_and_move_with_their_points() {
    trials(|rng| {
        let [a, b, c, d] = [(); 4].map(|()| Point::at(vector(rng)));
        let (line, plane, other) = (a.join(&b), a.join(&b).join(&c), Plane::through(vector(rng), vector(rng)));
        same(line, Extensor::from(a).join(&b.into()).unwrap());
        same(plane, Extensor::from(line).join(&c.into()).unwrap());
        same(line.meet(&other), Extensor::from(line).meet(&other.into()).unwrap());
        same(plane.meet(&other), Extensor::from(plane).meet(&other.into()).unwrap());
        close(plane.bracket(&d), bracket(&a, &b, &c, &d));
        let motion = Isometry::new(vector(rng), vector(rng));
        let moved = a.transformed(&motion).join(&b.transformed(&motion));
        same(line.transformed(&motion), moved);
        same(plane.transformed(&motion), moved.join(&c.transformed(&motion)));
        let (point, direction) = (vector(rng), vector(rng));
        close((Line::through(point, direction).nearest_to(point + across(&direction)).unwrap() - point).norm(), 0.0);
    });
}

#[test]
fn power_is_the_join_and_ignores_the_frame() {
    trials(|rng| {
        let (twist, wrench) = (Twist::new(vector(rng), vector(rng)), Wrench::new(vector(rng), vector(rng)));
        close(wrench.power(&twist), Extensor::from(twist).join(&wrench.into()).unwrap().coordinates()[0]);
        let frame = Isometry::new(vector(rng), vector(rng));
        close(wrench.transformed(&frame).power(&twist.transformed(&frame)), wrench.power(&twist));
    });
}

#[test]
fn exp_is_the_matrix_exponential() {
    trials(|rng| {
        let twist = Twist::new(vector(rng) * 10f64.powi(-rng.i32(0..9)), vector(rng));
        let mut generator = twist.angular().cross_matrix().fixed_resize::<4, 4>(0.0);
        generator.fixed_view_mut::<3, 1>(0, 3).copy_from(&twist.linear());
        close((generator.exp() - twist.exp().to_homogeneous()).norm(), 0.0);
    });
}

#[test]
fn a_screw_gives_back_its_axis_and_pitch() {
    trials(|rng| {
        let (point, direction, pitch) = (vector(rng), vector(rng).normalize(), number(rng));
        let twist = (Twist::about(point, direction) + Twist::slide(direction * pitch)) * 2.5;
        let axis = twist.axis().unwrap();
        same(axis.line, Line::through(point, direction));
        close(axis.pitch, pitch);
        close(((twist.exp() * Point3::from(point)).coords - point - direction * pitch * 2.5).norm(), 0.0);
    });
    assert!(Twist::slide([1., 0., 0.]).axis().is_none());
}

#[test]
fn reciprocal_systems_do_no_work_and_fill_the_rest() {
    trials(|rng| {
        let count = rng.usize(0..8);
        let twists: Vec<_> =
            (0..count).map(|_| Twist::new(vector(rng) * f64::from(rng.bool() as u8), vector(rng))).collect();
        let system = ScrewSystem::span(twists.iter().copied(), 1e-9);
        let wrenches = system.reciprocal();
        assert_eq!((system.basis().len(), wrenches.basis().len()), (system.dimension(), 6 - system.dimension()));
        for twist in &twists {
            wrenches.basis().iter().for_each(|wrench| close(wrench.power(twist), 0.0));
            assert!(wrenches.reciprocal().contains(twist) && ScrewSystem::span(system.basis(), 1e-9).contains(twist));
        }
    });
}

#[test]
fn three_parallel_hinges_span_a_turn_and_two_slides() {
    let hinges = [[0., 1., 0.], [3., 1., 2.], [1., 5., 0.]].map(|point| Twist::about(point, [0., 0., -2.]));
    let expected = [Twist::about([0.; 3], [0., 0., 1.]), Twist::slide([1., 0., 0.]), Twist::slide([0., 1., 0.])];
    let basis = ScrewSystem::span(hinges, 1e-9).basis();
    assert_eq!(basis.len(), 3);
    basis.into_iter().zip(expected).for_each(|(found, expected)| same(found, expected));
}

#[test]
fn planar_forms_embed_in_space() {
    trials(|rng| {
        let [c, p, f] = [(); 3].map(|()| [number(rng), number(rng)]);
        let lift = |[x, y]: [f64; 2]| [x, y, 0.0];
        let (twist, wrench) = (planar::Twist::about(c, 0.7), planar::Wrench::along(p, f));
        same(Twist::from(twist), Twist::about(lift(c), [0., 0., 0.7]));
        same(Twist::from(planar::Twist::slide(f)), Twist::slide(lift(f)));
        same(Wrench::from(wrench), Wrench::along(lift(p), lift(f)));
        close(wrench.power(&twist), Wrench::from(wrench).power(&twist.into()));
        close((twist.exp().transform_point(&c.into()).coords - twist.center().unwrap()).norm(), 0.0);
    });
    let [a, b, c] = [[0., 0.], [2., 0.], [0., 3.]].map(planar::Point::at);
    close(planar::bracket(&a, &b, &c), 6.0);
}
