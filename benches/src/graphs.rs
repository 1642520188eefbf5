use bodycad::pebble::{Color, Graph};
use fastrand::Rng;

/// The families of graphs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Network {
    /// (2,3)-tight, grown by both Henneberg moves.
    Henneberg,
    /// A triangular lattice with each bond kept with probability 0.66, which is at the threshold of rigidity.
    Lattice,
    /// 2.2 uniform edges to a vertex.
    Random,
    /// Six random spanning trees, three of them red.
    SixTrees,
}

fn henneberg(count: usize, rng: &mut Rng) -> Vec<(usize, usize)> {
    let mut edges = vec![(0, 1), (1, 2), (0, 2)];
    for new in 3..count {
        let mut ends = if rng.bool() {
            <[usize; 2]>::from(edges.swap_remove(rng.usize(..edges.len()))).to_vec()
        } else {
            vec![rng.usize(..new)]
        };
        ends.extend(std::iter::repeat_with(|| rng.usize(..new)).find(|other| !ends.contains(other)));
        edges.extend(ends.into_iter().map(|end| (end, new)));
    }
    edges
}

fn lattice(side: usize, rng: &mut Rng) -> Vec<(usize, usize)> {
    let bonds = (0..side * side)
        .flat_map(|site| [(1, 0), (0, 1), (1, 1)].map(|(right, down)| (site, site % side + right, site / side + down)));
    bonds
        .filter(|&(_, x, y)| x < side && y < side && rng.f64() < 0.66)
        .map(|(site, x, y)| (site, y * side + x))
        .collect()
}

impl Network {
    /// Every family.
    pub const ALL: [Self; 4] = [Self::Henneberg, Self::Lattice, Self::Random, Self::SixTrees];

    /// Its name in reports.
    pub fn name(self) -> &'static str {
        ["henneberg", "lattice", "random", "six-trees"][self as usize]
    }

    /// A graph on about this many vertices, at least 4, with its edges in random order.
    pub fn generate(self, vertices: usize, seed: u64) -> Graph {
        let (count, rng) = (vertices.max(4), &mut Rng::with_seed(seed));
        let plain = match self {
            Self::Henneberg => henneberg(count, rng),
            Self::Lattice => lattice(count.isqrt(), rng),
            Self::Random => (0..count * 22 / 10)
                .map(|_| (rng.usize(..count), rng.usize(1..count)))
                .map(|(u, step)| (u, (u + step) % count))
                .collect(),
            Self::SixTrees => Vec::new(),
        };
        let mut edges: Vec<_> = plain.into_iter().map(|(u, v)| (u, v, Color::Black)).collect();
        for color in [Color::Red, Color::Black].repeat(if self == Self::SixTrees { 3 } else { 0 }) {
            let mut order: Vec<_> = (0..count).collect();
            rng.shuffle(&mut order);
            edges.extend((1..count).map(|place| (order[rng.usize(..place)], order[place], color)));
        }
        rng.shuffle(&mut edges);
        let mut graph = Graph::default();
        graph.extend(edges);
        graph
    }
}
