use bodycad::gcalg::nalgebra::{Quaternion, UnitQuaternion};
use bodycad::gcalg::{Vector, across};
use bodycad::{Assembly, Body, BodyId, Element, Kind, Spec};
use fastrand::Rng;

/// The families of assemblies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mechanism {
    /// Planar four-bars of hinges, each turned at random and sharing one link with the next.
    FourBarChain,
    /// A random tree of plates, each held by a face and two holes, and every tenth by one hole.
    Machine,
    /// One long scissor lift, turned off the axes.
    Scissor,
    /// A square grid of bodies, with three random bars between neighbours.
    BarGrid,
    /// The union of six random spanning trees of bars.
    SixTrees,
}

struct Builder {
    assembly: Assembly,
    bodies: Vec<BodyId>,
    rng: Rng,
}

impl Builder {
    fn jitter(&mut self) -> Vector {
        Vector::from_fn(|_, _| self.rng.f64() * 2.0 - 1.0)
    }

    fn rotation(&mut self) -> UnitQuaternion<f64> {
        UnitQuaternion::new_normalize(Quaternion::from_parts(self.rng.f64(), self.jitter()))
    }

    fn add(&mut self, kind: Kind, [first, second]: [usize; 2], a: Element, b: Option<Element>) {
        let mut spec = Spec::new(kind, self.bodies[first], self.bodies[second])
            .named(format!("m{}", self.assembly.constraint_count()))
            .a(a);
        spec.b = b;
        self.assembly.add_constraint(spec).expect("the generators make valid constraints");
    }

    fn bar(&mut self, ends: [usize; 2], centers: [Vector; 2]) {
        let [a, b] = centers.map(|center| Element::point(center + self.jitter() * 0.5));
        self.add(Kind::Distance, ends, a, Some(b));
    }

    fn four_bar_chain(&mut self) -> usize {
        let (loops, mut origin) = (self.bodies.len() / 3, Vector::zeros());
        for first in (0..loops).map(|index| 3 * index) {
            let turn = self.rotation();
            for (corner, [x, y]) in [[0.0, 0.0], [0.0, 1.0], [1.5, 1.2], [1.6, 0.0]].into_iter().enumerate() {
                let point = origin + turn * (Vector::new(x, y, 0.0) + self.jitter() * 0.2);
                self.add(
                    Kind::Revolute,
                    [first + corner, first + (corner + 1) % 4],
                    Element::line(point, turn * Vector::z()),
                    None,
                );
            }
            origin += self.jitter();
        }
        17 * loops
    }

    fn machine(&mut self) -> usize {
        let mut centers = vec![Vector::zeros()];
        for plate in 1..self.bodies.len() {
            let (parent, normal) = (self.rng.usize(..plate), Vector::ith(self.rng.usize(..3), 1.0));
            centers.push(centers[parent] + self.jitter());
            self.add(Kind::Coincident, [parent, plate], Element::plane(centers[plate], normal), None);
            for side in [1.0, -1.0].into_iter().take(if plate % 10 == 0 { 1 } else { 2 }) {
                let hole = centers[plate] + across(&normal) * side + self.jitter() * 0.4;
                self.add(Kind::Coincident, [parent, plate], Element::line(hole, normal), None);
            }
        }
        6 * (centers.len() - 1) - (centers.len() - 1) / 10
    }

    fn scissor(&mut self) -> usize {
        let turn = self.rotation();
        let pin = |x: f64, y: f64| Element::line(turn * Vector::new(x, y, 0.0), turn * Vector::z());
        for (cell, rising) in (0..self.bodies.len() / 2).map(|cell| (cell as f64, 2 * cell)) {
            self.add(Kind::Revolute, [rising, rising + 1], pin(cell + 0.5, 0.0), None);
            if rising > 0 {
                self.add(Kind::Revolute, [rising - 2, rising + 1], pin(cell, 0.7), None);
                self.add(Kind::Revolute, [rising - 1, rising], pin(cell, -0.7), None);
            }
        }
        6 * (self.bodies.len() - 1) - 1
    }

    fn bar_grid(&mut self) -> usize {
        let side = self.bodies.len().isqrt();
        let center = |body: usize| Vector::new((body % side) as f64, (body / side) as f64, 0.0);
        for body in 0..side * side {
            for other in [(body % side > 0).then(|| body - 1), body.checked_sub(side)].into_iter().flatten() {
                (0..3).for_each(|_| self.bar([other, body], [center(other), center(body)]));
            }
        }
        self.assembly.constraint_count()
    }

    fn six_trees(&mut self) -> usize {
        let graph = crate::Network::SixTrees.generate(self.bodies.len(), self.rng.u64(..));
        graph.edges().iter().for_each(|edge| self.bar(edge.ends(), [Vector::zeros(); 2]));
        self.assembly.constraint_count()
    }
}

impl Mechanism {
    /// Every family.
    pub const ALL: [Self; 5] = [Self::FourBarChain, Self::Machine, Self::Scissor, Self::BarGrid, Self::SixTrees];

    /// Its name in reports.
    pub fn name(self) -> &'static str {
        ["four-bar-chain", "machine", "scissor", "bar-grid", "six-trees"][self as usize]
    }

    /// An assembly of about this many bodies, at least 4, and its numeric rank. The first body is fixed.
    pub fn generate(self, bodies: usize, seed: u64) -> (Assembly, usize) {
        let (count, build): (_, fn(&mut Builder) -> usize) = match (self, bodies.max(4)) {
            (Self::FourBarChain, bodies) => ((bodies - 1) / 3 * 3 + 1, Builder::four_bar_chain),
            (Self::Machine, bodies) => (bodies, Builder::machine),
            (Self::Scissor, bodies) => (bodies / 2 * 2, Builder::scissor),
            (Self::BarGrid, bodies) => (bodies.isqrt().pow(2), Builder::bar_grid),
            (Self::SixTrees, bodies) => (bodies, Builder::six_trees),
        };
        let mut assembly = Assembly::new();
        let bodies = (0..count)
            .filter_map(|index| assembly.add_body(Body::new(format!("b{index}")).fixed_if(index == 0)).ok())
            .collect();
        let mut builder = Builder { assembly, bodies, rng: Rng::with_seed(seed) };
        let rank = build(&mut builder);
        (builder.assembly, rank)
    }
}
