//! The games played one edge at a time: Knuth's matroid union over pebble boards (Algorithms 1 and 2 of Farre et al.).

use petgraph::unionfind::UnionFind;

use crate::board::{Board, Known};
use crate::{Color, Count, Edge, EdgeId, Graph, Outcome, Sparsity};

/// Stands for the edge being tried, which need not be in the game.
const PROBE: EdgeId = EdgeId(u32::MAX);
/// The `seen` of an edge that has left the game.
const REMOVED: u64 = u64::MAX;

#[derive(Clone, Debug)]
struct Entry {
    edge: Edge,
    /// The board that holds it, if it is accepted.
    part: Option<u8>,
    /// The last search that came to it, and the edge that would take its place.
    seen: u64,
    displaced_by: EdgeId,
}

/// One board, with what searches have learnt of it.
#[derive(Clone, Debug)]
struct Side {
    board: Board,
    /// Tight sets from which no exchange leads out. They stay so until an edge is removed.
    closed: UnionFind<u32>,
    /// For each vertex, the last search that found it in a tight set, and that set's label among the `regions`.
    reached_in: Vec<(u64, u32)>,
    regions: UnionFind<u32>,
}

/// A (k,l) or \[a,b\] pebble game that takes and gives up one edge at a time.
///
/// Every edge offered gets the next [`EdgeId`], whether it is accepted or not. Vertices are added as edges name them.
/// A move costs `O(n)` for (k,l) and at most `O(n²)` for \[a,b\].
#[derive(Clone, Debug)]
pub struct Game {
    sparsity: Sparsity,
    vertex_count: usize,
    sides: Vec<Side>,
    /// Red edges may go on this many of the first boards.
    red_sides: usize,
    entries: Vec<Entry>,
    rank: usize,
    removed: usize,
    clock: u64,
    any_closed: bool,
    /// The edges that the last search came to.
    visited: Vec<EdgeId>,
}

impl Game {
    /// A game with no edges.
    pub fn new(vertex_count: usize, sparsity: impl Into<Sparsity>) -> Self {
        let sparsity = sparsity.into();
        match sparsity {
            Sparsity::Plain(count) => Self::with_boards(vertex_count, sparsity, [count], 1),
            Sparsity::Colored(count) => {
                Self::with_boards(vertex_count, sparsity, [count.a(), count.b()].map(Count::trees), 1)
            }
        }
    }

    pub(crate) fn with_boards(
        vertices: usize,
        sparsity: Sparsity,
        counts: impl IntoIterator<Item = Count>,
        red_sides: usize,
    ) -> Self {
        let side = |count| Side {
            board: Board::labelled(vertices, count),
            closed: UnionFind::new(vertices),
            reached_in: vec![(0, 0); vertices],
            regions: UnionFind::new(0),
        };
        Self {
            sparsity,
            vertex_count: vertices,
            sides: counts.into_iter().map(side).collect(),
            red_sides,
            entries: Vec::new(),
            rank: 0,
            removed: 0,
            clock: 0,
            any_closed: false,
            visited: Vec::new(),
        }
    }

    /// The game after all the edges of `graph` were offered in order. They keep their numbers.
    pub fn play(graph: &Graph, sparsity: impl Into<Sparsity>) -> Self {
        let mut game = Self::holding(graph, sparsity.into());
        graph.edge_ids().for_each(|edge| _ = game.restore(edge));
        game
    }

    /// A game that knows the edges of `graph` and has accepted none.
    pub(crate) fn holding(graph: &Graph, sparsity: Sparsity) -> Self {
        let mut game = Self::new(graph.vertex_count(), sparsity);
        graph.edges().iter().for_each(|&edge| _ = game.register(edge));
        game
    }

    pub(crate) fn register(&mut self, edge: Edge) -> EdgeId {
        self.make_room(edge);
        self.entries.push(Entry { edge, part: None, seen: 0, displaced_by: PROBE });
        EdgeId::new(self.entries.len() - 1)
    }

    fn make_room(&mut self, edge: Edge) {
        let needed = edge.u.max(edge.v) as usize + 1;
        self.vertex_count = self.vertex_count.max(needed);
        self.reserve(needed);
    }

    fn reserve(&mut self, vertices: usize) {
        for side in self.sides.iter_mut().filter(|side| side.reached_in.len() < vertices) {
            side.board.grow(vertices);
            (side.reached_in.len()..vertices).for_each(|_| _ = side.closed.new_set());
            side.reached_in.resize(vertices, (0, 0));
        }
    }

    /// Offers an edge.
    ///
    /// # Errors
    /// If it is dependent. It still gets its number, by which its [circuit](Self::circuit) can be asked for.
    pub fn insert(&mut self, u: usize, v: usize, color: Color) -> Result<EdgeId, EdgeId> {
        let edge = self.register(Edge::new(u, v, color));
        if self.restore(edge) { Ok(edge) } else { Err(edge) }
    }

    /// Whether such an edge would be accepted. Nothing is added.
    pub fn admits(&mut self, u: usize, v: usize, color: Color) -> bool {
        self.reserve(u.max(v) + 1);
        self.search(Edge::new(u, v, color), true).is_some()
    }

    /// The accepted edges that such an edge would close a circuit with, in order; `None` if it would be accepted.
    pub fn obstacle(&mut self, u: usize, v: usize, color: Color) -> Option<Vec<EdgeId>> {
        self.reserve(u.max(v) + 1);
        self.search(Edge::new(u, v, color), false).is_none().then(|| {
            let mut edges = self.visited.clone();
            edges.sort_unstable();
            edges
        })
    }

    /// The fundamental circuit of a rejected edge, itself included, in order. `None` for any other edge.
    pub fn circuit(&mut self, edge: EdgeId) -> Option<Vec<EdgeId>> {
        let entry = self.entries.get(edge.index()).filter(|entry| entry.part.is_none() && entry.seen != REMOVED)?;
        let mut edges = self.obstacle(entry.edge.u as usize, entry.edge.v as usize, entry.edge.color)?;
        edges.insert(edges.partition_point(|&other| other < edge), edge);
        Some(edges)
    }

    /// Takes an edge out of the game for good. Returns the rejected edge that is accepted in its place, if there is one.
    pub fn remove(&mut self, edge: EdgeId) -> Option<EdgeId> {
        let entry = self.entries.get_mut(edge.index()).filter(|entry| entry.seen != REMOVED)?;
        entry.seen = REMOVED;
        self.removed += 1;
        entry.part?;
        self.lift(edge);
        if std::mem::take(&mut self.any_closed) {
            self.sides.iter_mut().for_each(|side| side.closed = UnionFind::new(side.reached_in.len()));
        }
        if self.rank + self.removed == self.entries.len() {
            return None;
        }
        self.rejected().collect::<Vec<_>>().into_iter().find(|&other| self.restore(other))
    }

    /// The accepted edges, in order.
    pub fn independent(&self) -> impl Iterator<Item = EdgeId> {
        self.entries.iter().zip(0..).filter(|(entry, _)| entry.part.is_some()).map(|(_, index)| EdgeId(index))
    }

    /// The edges that were rejected and not removed, in order.
    pub fn rejected(&self) -> impl Iterator<Item = EdgeId> {
        self.entries
            .iter()
            .zip(0..)
            .filter(|(entry, _)| entry.part.is_none() && entry.seen != REMOVED)
            .map(|(_, index)| EdgeId(index))
    }

    /// The number of accepted edges.
    pub fn rank(&self) -> usize {
        self.rank
    }

    /// The decision on the edges now in the game.
    pub fn outcome(&self) -> Outcome {
        Outcome::new(self.entries.len() - self.removed, self.rank, self.sparsity.tight_size(self.vertex_count))
    }

    /// The [components](crate::Extraction::components) of the edges now in the game.
    pub fn components(&self) -> Vec<Vec<usize>> {
        let mut graph = Graph::new(self.vertex_count);
        let present = self.entries.iter().filter(|entry| entry.seen != REMOVED);
        graph.extend(present.map(|Entry { edge, .. }| (edge.u as usize, edge.v as usize, edge.color)));
        graph.extract(self.sparsity).components()
    }

    pub(crate) fn part(&self, edge: EdgeId) -> Option<usize> {
        self.entries[edge.index()].part.map(usize::from)
    }

    /// Puts an edge on a board that is known to admit it.
    pub(crate) fn place(&mut self, edge: EdgeId, [u, v]: [u32; 2], side: usize) {
        let inserted = self.sides[side].board.insert(u, v, edge);
        debug_assert!(inserted, "a shortest exchange path keeps every board sparse");
        self.entries[edge.index()].part = Some(side as u8);
        self.rank += 1;
    }

    /// Takes an edge off its board, and tells which that was.
    fn lift(&mut self, id: EdgeId) -> Option<usize> {
        let Entry { edge, part, .. } = &mut self.entries[id.index()];
        let side = usize::from(part.take()?);
        self.sides[side].board.remove(edge.u, edge.v, id);
        self.rank -= 1;
        Some(side)
    }

    /// Tries to accept a known edge, moving others between the boards to make room.
    pub(crate) fn restore(&mut self, id: EdgeId) -> bool {
        let Some((mut mover, mut side)) = self.search(self.entries[id.index()].edge, true) else {
            self.close_visited();
            return false;
        };
        let mut moves = Vec::new();
        while mover != PROBE {
            moves.push((mover, side));
            side = self.lift(mover).unwrap_or(side);
            mover = self.entries[mover.index()].displaced_by;
        }
        for (mover, side) in moves.into_iter().chain([(id, side)]) {
            let edge = self.entries[mover.index()].edge;
            self.place(mover, [edge.u, edge.v], side);
        }
        true
    }

    fn close_visited(&mut self) {
        for Entry { edge, part, .. } in self.visited.iter().map(|id| &self.entries[id.index()]) {
            // Where l = k, tight sets are connected, and two that touch are tight together.
            if let Some(side) =
                part.map(|part| &mut self.sides[usize::from(part)]).filter(|side| side.board.l() == side.board.k())
            {
                side.closed.union(edge.u, edge.v);
                self.any_closed = true;
            }
        }
    }

    /// Tries an edge on one board. Unless it fits, the edges that it could displace there join the search.
    fn fits(&mut self, id: EdgeId, edge: Edge, index: usize, start: u64) -> bool {
        let side = &mut self.sides[index];
        let regions = [edge.u, edge.v].map(|end| side.region(end, start));
        if regions[0].is_some() && regions[0] == regions[1] && edge.u != edge.v {
            return false;
        }
        // With one end in a tight region, only what the other end reaches outside it is new.
        let (region, outer) = if regions[0].is_some() { (regions[0], edge.v) } else { (regions[1], edge.u) };
        let Side { board, reached_in, regions: merged, .. } = side;
        let known = |vertex: u32| match reached_in[vertex as usize] {
            (search, label) if search == start && Some(merged.find(label)) == region => Known::Barren,
            _ => Known::Nothing,
        };
        let extends = region.is_some()
            && board.l() == board.k()
            && edge.u != edge.v
            && board.free(outer) == 0
            && board.find([outer; 2], known).is_none();
        if !extends && board.admits(edge.u, edge.v) {
            return true;
        }
        let label = region.filter(|_| extends).unwrap_or_else(|| merged.new_set());
        for &vertex in &board.reached {
            let (search, earlier) = std::mem::replace(&mut reached_in[vertex as usize], (start, label));
            if search == start && board.l() == board.k() {
                merged.union(earlier, label);
            }
        }
        for other in board.reached_edges() {
            let entry = &mut self.entries[other.index()];
            if entry.seen != start {
                (entry.seen, entry.displaced_by) = (start, id);
                self.visited.push(other);
            }
        }
        false
    }

    /// Searches for a chain of exchanges that makes room for `probe`. Gives its last edge and that one's new board.
    ///
    /// Each edge keeps the first edge that could displace it, so the chain has no shortcut and its exchanges can all be made.
    fn search(&mut self, probe: Edge, skip_closed: bool) -> Option<(EdgeId, usize)> {
        self.clock += 1;
        self.visited.clear();
        self.sides.iter_mut().for_each(|side| side.regions = UnionFind::new(0));
        let (start, mut next, mut postponed) = (self.clock, 0, Vec::new());
        let mut step = (PROBE, true);
        loop {
            let (id, urgent) = step;
            let (edge, home) = self.entries.get(id.index()).map_or((probe, None), |entry| (entry.edge, entry.part));
            let allowed = if edge.is_red() { self.red_sides } else { self.sides.len() };
            for index in (0..allowed).rev().filter(|&index| Some(index as u8) != home) {
                let side = &mut self.sides[index];
                if skip_closed && edge.u != edge.v && side.closed.find_mut(edge.u) == side.closed.find_mut(edge.v) {
                    continue;
                }
                // An edge that touches no region takes a whole search, and a region has usually come to it by its second turn.
                if !urgent && side.region(edge.u, start).or(side.region(edge.v, start)).is_none() {
                    postponed.push(id);
                } else if self.fits(id, edge, index, start) {
                    return Some((id, index));
                }
            }
            step = self
                .visited
                .get(next)
                .map(|&id| (id, false))
                .inspect(|_| next += 1)
                .or_else(|| Some((postponed.pop()?, true)))?;
        }
    }
}

impl Side {
    /// The tight region that the search which began at `start` has put a vertex in.
    fn region(&mut self, vertex: u32, start: u64) -> Option<u32> {
        let (search, label) = self.reached_in[vertex as usize];
        (search == start).then(|| self.regions.find_mut(label))
    }
}
