//! Seeded random assemblies whose pose meets their constraints.

use std::fmt;
use std::ops::RangeInclusive;

use cadmatrix::Kind::{
    Angle, Ball, Coincident, Cylindrical, Distance, Fixed, Parallel, Perpendicular, Planar, Revolute, Screw, Slider,
    Universal,
};
use cadmatrix::Shape::{self, Frame, Line, Plane, Point};
use cadmatrix::{Assembly, Body, BodyId, Dimension, Element, Kind, Spec};
use fastrand::Rng;
use gcalg::Vector;

/// A kind of constraint with the shapes that it holds. It is written as `line-plane-distance`, or `revolute`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Mate(Kind, Shape, Shape);

impl Mate {
    /// The 21 constraints of body-and-cad theory.
    #[rustfmt::skip]
    pub const CAD: &[Self] = &[
        Self(Coincident, Point, Point), Self(Coincident, Point, Line), Self(Coincident, Point, Plane),
        Self(Coincident, Line, Line), Self(Coincident, Line, Plane), Self(Coincident, Plane, Plane),
        Self(Distance, Point, Point), Self(Distance, Point, Line), Self(Distance, Point, Plane),
        Self(Distance, Line, Line), Self(Distance, Line, Plane), Self(Distance, Plane, Plane),
        Self(Parallel, Line, Line), Self(Parallel, Line, Plane), Self(Parallel, Plane, Plane),
        Self(Perpendicular, Line, Line), Self(Perpendicular, Line, Plane), Self(Perpendicular, Plane, Plane),
        Self(Angle, Line, Line), Self(Angle, Line, Plane), Self(Angle, Plane, Plane),
    ];

    /// The joints.
    #[rustfmt::skip]
    pub const JOINTS: &[Self] = &[
        Self(Fixed, Frame, Frame), Self(Revolute, Line, Line), Self(Slider, Line, Line), Self(Cylindrical, Line, Line),
        Self(Ball, Point, Point), Self(Planar, Plane, Plane), Self(Universal, Line, Line), Self(Screw, Line, Line),
    ];

    /// Whether it exists in the plane too.
    pub fn is_planar(self) -> bool {
        self.0 == Fixed || (Self::CAD.contains(&self) && self.2 != Plane)
    }
}

impl fmt::Display for Mate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name =
            if Self::CAD.contains(self) { format!("{}-{}-{}", self.1, self.2, self.0) } else { self.0.to_string() };
        f.pad(&name.to_lowercase())
    }
}

/// Draws random assemblies. The first body is fixed, and all frames are the world's.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sampler {
    dimension: Dimension,
    bodies: RangeInclusive<usize>,
    constraints: Option<RangeInclusive<usize>>,
    mates: Vec<Mate>,
    grid: bool,
}

impl Default for Sampler {
    fn default() -> Self {
        Self { dimension: Dimension::Three, bodies: 2..=6, constraints: None, mates: Mate::CAD.to_vec(), grid: false }
    }
}

impl Sampler {
    /// The plane or space. In the plane, mates that it lacks are passed over.
    #[must_use]
    pub fn dimension(self, dimension: Dimension) -> Self {
        Self { dimension, ..self }
    }

    /// How many bodies, at least 2. The default is 2 to 6.
    #[must_use]
    pub fn bodies(self, bodies: RangeInclusive<usize>) -> Self {
        Self { bodies, ..self }
    }

    /// How many constraints. By default they are added until their rows are from a half to 1.2 times what rigidity takes.
    #[must_use]
    pub fn constraints(self, constraints: RangeInclusive<usize>) -> Self {
        Self { constraints: Some(constraints), ..self }
    }

    /// The mates to draw from, each entry with the same chance. The default is [`Mate::CAD`].
    #[must_use]
    pub fn mates(self, mates: impl IntoIterator<Item = Mate>) -> Self {
        Self { mates: mates.into_iter().collect(), ..self }
    }

    /// Whether points lie on a small grid and directions along its axes, as in real designs, or in general position.
    #[must_use]
    pub fn grid(self, grid: bool) -> Self {
        Self { grid, ..self }
    }

    fn vector(&self, rng: &mut Rng) -> Vector {
        let planar = self.dimension == Dimension::Two;
        Vector::from_fn(|i, _| {
            if i == 2 && planar {
                0.0
            } else if self.grid {
                f64::from(rng.i8(0..3))
            } else {
                rng.f64() * 2.0 - 1.0
            }
        })
    }

    /// A random direction; or, given another and whether to be square to it, one at a right or an oblique angle to that.
    fn direction(&self, rng: &mut Rng, other: Option<(Vector, bool)>) -> Vector {
        loop {
            let axes = if self.dimension == Dimension::Two { 2 } else { 3 };
            let drawn = if self.grid { Vector::ith(rng.usize(..axes), 1.0) } else { self.vector(rng) };
            let Some((other, square)) = other else { return drawn.try_normalize(0.0).unwrap_or(Vector::x()) };
            if let Some(across) = (drawn - other * other.dot(&drawn)).try_normalize(0.1) {
                return if square {
                    across
                } else {
                    across + other * if self.grid { 1.0 } else { rng.f64() * 2.0 + 0.2 }
                };
            }
        }
    }

    fn spec(&self, rng: &mut Rng, Mate(kind, first, second): Mate, [a, b]: [BodyId; 2]) -> Spec {
        let (point, axis) = (self.vector(rng), self.direction(rng, None));
        let skew = kind == Distance && second == Line && self.dimension == Dimension::Three;
        let other_axis = match kind {
            Angle => self.direction(rng, Some((axis, false))),
            _ if first == Point || skew => self.direction(rng, None),
            _ if kind == Universal || (kind == Perpendicular) == (first == second) => {
                self.direction(rng, Some((axis, true)))
            }
            _ => axis,
        };
        let other_point =
            if matches!(kind, Distance | Parallel | Perpendicular | Angle) { self.vector(rng) } else { point };
        let element = |shape, point, axis| match shape {
            Point => Element::point(point),
            Line => Element::line(point, axis),
            _ => Element::plane(point, axis),
        };
        let spec = Spec::new(kind, a, b);
        match kind {
            Fixed => spec,
            Screw => spec.a(element(first, point, axis)).value(1.0 + if self.grid { 0.0 } else { rng.f64() }),
            _ => spec.a(element(first, point, axis)).b(element(second, other_point, other_axis)),
        }
    }

    /// The assembly that belongs to this seed.
    pub fn sample(&self, seed: u64) -> Assembly {
        let (rng, mut assembly) = (&mut Rng::with_seed(seed), Assembly::with_dimension(self.dimension));
        let mut pick = |range: &RangeInclusive<usize>| rng.usize(*range.start()..=*range.end().max(range.start()));
        let (count, constraints) = (pick(&self.bodies).max(2), self.constraints.as_ref().map(&mut pick));
        let mut rows = (self.dimension.body_dof() * (count - 1) * pick(&(50..=120))).div_ceil(100);
        let bodies: Vec<_> = (0..count)
            .filter_map(|index| assembly.add_body(Body::new(format!("b{index}")).fixed_if(index == 0)).ok())
            .collect();
        let mates: Vec<_> =
            self.mates.iter().copied().filter(|mate| self.dimension == Dimension::Three || mate.is_planar()).collect();
        for index in 0..constraints.unwrap_or(usize::MAX) {
            let Some(&mate) = rng.choice(&mates).filter(|_| rows > 0 || constraints.is_some()) else { break };
            let first = rng.usize(..count);
            let between = [bodies[first], bodies[(first + rng.usize(1..count)) % count]];
            let id = assembly
                .add_constraint(self.spec(rng, mate, between).named(format!("m{index}")))
                .expect("the sampler draws valid constraints");
            rows = rows.saturating_sub(assembly[id].rows());
        }
        assembly
    }
}
