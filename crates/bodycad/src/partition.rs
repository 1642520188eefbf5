//! Splits constraints into the biconnected blocks of their graph.
//!
//! No row resists a common motion of all bodies. So no dependency crosses a body that alone joins two parts of the
//! assembly, and ranks, motions and conflicts are sums over the blocks.

use cadmatrix::{Assembly, BodyId, ConstraintId};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// A body that can move, or the ground.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Node(u32);

impl Node {
    pub const GROUND: Self = Self(0);

    pub fn of(assembly: &Assembly, body: BodyId) -> Self {
        Self::moving((!assembly[body].is_fixed()).then_some(body))
    }

    pub fn moving(body: Option<BodyId>) -> Self {
        Self(body.map_or(0, |body| body.index() as u32 + 1))
    }

    /// Its place in a list that has the ground and then every body.
    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub fn body(self, assembly: &Assembly) -> Option<BodyId> {
        assembly.body_id(self.index().checked_sub(1)?)
    }
}

pub(crate) type Constraints = SmallVec<[ConstraintId; 4]>;

/// A block's constraints, in order, and the node by which it hangs from the root of its tree.
#[derive(Debug)]
pub(crate) struct Piece {
    pub constraints: Constraints,
    pub head: Node,
}

const NONE: u32 = u32::MAX;

/// Edges as pairs of half-edges, on vertices numbered as they appear.
#[derive(Default)]
struct Graph {
    numbers: FxHashMap<Node, u32>,
    nodes: Vec<Node>,
    /// Each vertex's half-edge that is next to be followed.
    first: Vec<u32>,
    /// Each half-edge's far end, and the next half-edge of its vertex.
    halves: Vec<(u32, u32)>,
    labels: Vec<ConstraintId>,
}

impl Graph {
    fn vertex(&mut self, node: Node) -> u32 {
        *self.numbers.entry(node).or_insert_with(|| {
            self.nodes.push(node);
            self.first.push(NONE);
            self.nodes.len() as u32 - 1
        })
    }

    fn connect(&mut self, a: Node, b: Node, label: ConstraintId) {
        let (a, b) = (self.vertex(a), self.vertex(b));
        for (from, to) in [(a, b), (b, a)] {
            let next = std::mem::replace(&mut self.first[from as usize], self.halves.len() as u32);
            self.halves.push((to, next));
        }
        self.labels.push(label);
    }

    /// Hopcroft and Tarjan's search, without recursion.
    fn blocks(mut self, pieces: &mut Vec<Piece>) {
        let (mut order, mut clock) = (vec![0; self.nodes.len()], 0);
        // For each vertex on the path: the edge that led to it, the edges seen before that, and the earliest vertex reached.
        let (mut path, mut edges) = (Vec::<(usize, u32, usize, u32)>::new(), Vec::new());
        for root in 0..self.nodes.len() {
            if order[root] == 0 {
                clock += 1;
                order[root] = clock;
                path.push((root, NONE, 0, clock));
            }
            while let Some(&mut (vertex, entry, start, ref mut low)) = path.last_mut() {
                let half = self.first[vertex];
                if let Some(&(other, next)) = self.halves.get(half as usize) {
                    self.first[vertex] = next;
                    let (other, edge) = (other as usize, half / 2);
                    if order[other] == 0 {
                        clock += 1;
                        order[other] = clock;
                        path.push((other, edge, edges.len(), clock));
                        edges.push(self.labels[edge as usize]);
                    } else if order[other] < order[vertex] && edge != entry {
                        *low = order[other].min(*low);
                        edges.push(self.labels[edge as usize]);
                    }
                    continue;
                }
                let low = *low;
                path.pop();
                match path.last_mut() {
                    Some((parent, ..)) if low >= order[*parent] => {
                        let mut constraints: Constraints = edges.drain(start..).collect();
                        constraints.sort_unstable();
                        constraints.dedup();
                        pieces.push(Piece { constraints, head: self.nodes[*parent] });
                    }
                    Some((.., above)) => *above = low.min(*above),
                    None => {}
                }
            }
        }
    }
}

/// The blocks, hung from `root` as far as they are connected to it. A constraint within one node is a block of its own.
pub(crate) fn split(assembly: &Assembly, constraints: impl Iterator<Item = ConstraintId>, root: Node) -> Vec<Piece> {
    let (mut graph, mut pieces, mut nodes) = (Graph::default(), Vec::new(), Vec::new());
    graph.vertex(root);
    for id in constraints {
        nodes.clear();
        nodes.extend(assembly[id].bodies().map(|body| Node::of(assembly, body)));
        nodes.sort_unstable();
        nodes.dedup();
        match nodes[..] {
            [head] => pieces.push(Piece { constraints: [id].into_iter().collect(), head }),
            [a, b] => graph.connect(a, b, id),
            // A ring keeps all the bodies of a coupling in one block.
            _ => nodes.iter().zip(nodes.iter().cycle().skip(1)).for_each(|(&a, &b)| graph.connect(a, b, id)),
        }
    }
    graph.blocks(&mut pieces);
    pieces
}
