use bodycad::dorflow::{Dimension, Kind, ObjectKind, System};

/// A rigid system of this many objects: each is at a distance from as many earlier points as it has freedoms.
///
/// Every tenth is a line in the plane, or a plane in space. Being rigid, it makes a search for an over-rigid set run to its end.
pub fn braced_points(dimension: Dimension, objects: usize, seed: u64) -> System {
    let (mut system, mut points, mut rng) = (System::new(dimension), Vec::new(), fastrand::Rng::with_seed(seed));
    for index in 1..=objects {
        let flat = if dimension == Dimension::Two { ObjectKind::Line } else { ObjectKind::Plane };
        let kind = if index % 10 == 0 { flat } else { ObjectKind::Point };
        let object = system.add_object(format!("o{index}"), kind).expect("the names differ");
        for point in rng.choose_multiple(points.iter().copied(), kind.dof(dimension)) {
            system.add_constraint(Kind::Distance, point, object).expect("a point can be at a distance from anything");
        }
        points.extend((kind == ObjectKind::Point).then_some(object));
    }
    system
}
