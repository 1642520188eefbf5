//! The maximal tight sets of a finished game.

use crate::adjacency::Adjacency;
use crate::board::{Board, Known};
use crate::extraction::Part;
use crate::split::split_by_color;
use crate::{ColorCount, Count, Edge, EdgeId, Graph};

/// Grows tight sets on a board that has played all the edges of a graph.
struct Grower<'a> {
    board: Board,
    adjacency: &'a Adjacency,
    /// `2 × round` for a member of this round's set, and one more for a vertex known not to be.
    marks: Vec<u32>,
    round: u32,
    /// Whether each edge is in a component already. Components share no edge.
    inside: Vec<bool>,
    /// For each vertex, how many of its edges are not.
    open: Vec<u32>,
    /// Vertices with too few open edges to be in a further component of three or more.
    thin: Vec<u32>,
}

impl Grower<'_> {
    fn is_member(&self, vertex: u32) -> bool {
        self.marks[vertex as usize] == 2 * self.round
    }

    /// Adds `vertex` and all that it reaches, unless it reaches a free pebble outside the set.
    fn consider(&mut self, vertex: u32, members: &mut Vec<u32>) {
        let (member, outsider) = (2 * self.round, 2 * self.round + 1);
        if self.marks[vertex as usize] >= member || self.board.free(vertex) > 0 {
            return;
        }
        let marks = &self.marks;
        let known = |other: u32| match marks[other as usize] {
            mark if mark == member => Known::Barren,
            mark if mark == outsider => Known::Fertile,
            _ => Known::Nothing,
        };
        match self.board.find([vertex; 2], known) {
            Some(found) => {
                std::iter::successors(Some(found), |&on| self.board.parent(on))
                    .for_each(|on| self.marks[on as usize] = outsider);
                // The next searches start near here, so a pebble brought along saves them the way.
                if self.board.free(found) > 0 {
                    self.board.fetch(found);
                }
            }
            None => self.take_reached(members),
        }
    }

    fn take_reached(&mut self, members: &mut Vec<u32>) {
        self.board.reached.iter().for_each(|&vertex| self.marks[vertex as usize] = 2 * self.round);
        members.extend_from_slice(&self.board.reached);
    }

    /// Finds and closes the component that holds `u` and `v`, just after a search from them failed. `hub`'s neighbours are not scanned.
    fn grow(&mut self, u: u32, v: u32, hub: Option<u32>, members: &mut Vec<u32>) {
        self.round += 1;
        members.clear();
        self.take_reached(members);
        let mut next = 0;
        while let Some(&member) = members.get(next) {
            next += 1;
            if Some(member) != hub {
                for &(other, edge) in self.adjacency.of(member) {
                    if !self.inside[edge.index()] {
                        self.consider(other, members);
                        if self.is_member(other) {
                            self.close(edge, [member, other]);
                        }
                    }
                }
            }
        }
        self.board.condense(members, u, v);
    }

    /// Puts an open edge inside a component.
    fn close(&mut self, edge: EdgeId, ends: [u32; 2]) {
        self.inside[edge.index()] = true;
        for end in ends {
            self.open[end as usize] -= 1;
            if self.open[end as usize] as usize + 1 == self.board.k() {
                self.thin.push(end);
            }
        }
    }

    /// Where one edge is tight, the open edges of a thin vertex are components by themselves, and need no search.
    fn shed_thin(&mut self, components: &mut Vec<Vec<usize>>) {
        let (k, l) = (self.board.k(), self.board.l());
        while let Some(vertex) = self.thin.pop().filter(|_| l + 1 == 2 * k) {
            let first = components.len();
            for &(other, edge) in self.adjacency.of(vertex) {
                if other != vertex && !self.inside[edge.index()] {
                    self.close(edge, [vertex, other]);
                    if components[first..].iter().all(|pair| pair[1] != other as usize) {
                        components.push(vec![vertex as usize, other as usize]);
                    }
                }
            }
        }
    }
}

fn sorted(mut components: Vec<Vec<usize>>) -> Vec<Vec<usize>> {
    components.retain(|component| component.len() > 1);
    components.iter_mut().for_each(|component| component.sort_unstable());
    components.sort_unstable();
    components
}

/// The (k,l)-components, from an unlabelled board that has played all of the graph's edges.
pub(crate) fn plain(board: Board, adjacency: &Adjacency) -> Vec<Vec<usize>> {
    let (k, l) = (board.k(), board.l());
    let vertices = 0..adjacency.order.len() as u32;
    let open: Vec<_> = vertices.clone().map(|vertex| adjacency.of(vertex).len() as u32).collect();
    let thin = vertices.filter(|&vertex| (open[vertex as usize] as usize) < k).collect();
    let (marks, inside) = (vec![0; open.len()], vec![false; adjacency.edges.len()]);
    let mut grower = Grower { board, adjacency, marks, round: 0, inside, open, thin };
    let (mut components, mut members) = (Vec::new(), Vec::new());
    if l == 0 {
        // Tight sets need not be connected here, and their union is the only component.
        grower.round = 1;
        adjacency.order.iter().for_each(|&vertex| grower.consider(vertex, &mut members));
        return sorted(vec![members.iter().map(|&vertex| vertex as usize).collect()]);
    }
    for &(edge, v, u) in adjacency.edges.iter().rev() {
        grower.shed_thin(&mut components);
        if grower.inside[edge.index()] || u == v || grower.board.admits(u, v) {
            continue;
        }
        // For l > k a component stays connected without any one vertex, so a vertex in many of them need not be scanned each time.
        let hub = (l > k).then(|| if adjacency.of(u).len() >= adjacency.of(v).len() { u } else { v });
        grower.grow(u, v, hub, &mut members);

        components.push(members.iter().map(|&vertex| vertex as usize).collect());
    }
    sorted(components)
}

/// For each vertex, the first vertex of its (k,k)-component among `edges`. With `k = 0` all vertices are one.
pub(crate) fn tight_classes(vertices: usize, edges: &[Edge], k: usize) -> Vec<usize> {
    if k == 0 {
        return vec![0; vertices];
    }
    let mut graph = Graph::new(vertices);
    graph.extend(edges.iter().map(|edge| (edge.u as usize, edge.v as usize, edge.color)));
    let mut classes: Vec<usize> = (0..vertices).collect();
    for component in graph.extract(Count::trees(k)).components() {
        component.iter().for_each(|&vertex| classes[vertex] = component[0]);
    }
    classes
}

/// Labels the vertices so that two agree exactly when any further edge between them is dependent.
///
/// An edge counts only while it is stuck: inside a tight set of its own part, and of the other part if it may move there.
fn rigid_in_context(graph: &Graph, parts: &[Part], count: ColorCount) -> Vec<usize> {
    let of =
        |part| graph.edges().iter().zip(parts).filter(|pair| *pair.1 == part).map(|pair| *pair.0).collect::<Vec<_>>();
    let (mut aqua, mut tan) = (of(Part::Aqua), of(Part::Tan));
    loop {
        let before = aqua.len() + tan.len();
        let joins = |classes: &[usize], edge: &Edge| classes[edge.u as usize] == classes[edge.v as usize];
        let aqua_classes = tight_classes(graph.vertex_count(), &aqua, count.a());
        tan.retain(|edge| joins(&aqua_classes, edge));
        let tan_classes = tight_classes(graph.vertex_count(), &tan, count.b());
        aqua.retain(|edge| edge.is_red() || joins(&tan_classes, edge));
        if aqua.len() + tan.len() == before {
            return if count.b() == 0 { aqua_classes } else { tan_classes };
        }
    }
}

/// The \[a,b\]-components. A set that is rigid only in its context is searched again with just the edges that it induces.
pub(crate) fn colored(graph: &Graph, parts: &[Part], count: ColorCount) -> Vec<Vec<usize>> {
    let mut components = Vec::new();
    let mut pending = vec![(graph.clone(), (0..graph.vertex_count()).collect::<Vec<_>>(), parts.to_vec())];
    while let Some((graph, names, parts)) = pending.pop() {
        if parts.iter().filter(|&&part| part != Part::Rejected).count() + count.k() == count.k() * names.len() {
            components.push(names);
            continue;
        }
        let classes = rigid_in_context(&graph, &parts, count);
        let class = |edge: &Edge| classes[edge.u as usize];
        let mut induced: Vec<Edge> =
            graph.edges().iter().copied().filter(|e| e.u != e.v && class(e) == classes[e.v as usize]).collect();
        induced.sort_by_key(class);
        for edges in induced.chunk_by(|a, b| class(a) == class(b)) {
            let (piece, old) = Graph::compact(edges.iter().copied());
            let parts = split_by_color(&piece, count);
            pending.push((piece, old.iter().map(|&vertex| names[vertex]).collect(), parts));
        }
    }
    sorted(components)
}
