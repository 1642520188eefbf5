//! A largest \[a,b\]-sparse set of a whole graph, split into its two parts.
//!
//! Two plain games place nearly every edge, and rounds of wholesale exchange nearly all the rest. Each round is linear.
//! Only what is left after that gets the exchange search of the \[a,b\] game, which takes linear time for each edge.

use crate::adjacency::Adjacency;
use crate::board::Board;
use crate::extraction::Part;
use crate::{Color, ColorCount, Count, EdgeId, Game, Graph};

const PARTS: [Part; 2] = [Part::Aqua, Part::Tan];
/// Rounds go on while two of them place at least this many edges, which is about what they cost in searches.
const WORTHWHILE: usize = 4;

struct Split<'a> {
    graph: &'a Graph,
    /// In the order in which they are played.
    edges: &'a [(EdgeId, u32, u32)],
    /// The red edges, in the order that suits them alone.
    red: &'a [(EdgeId, u32, u32)],
    parts: Vec<Part>,
    boards: [Board; 2],
    /// The edges that each board could still take.
    room: [usize; 2],
}

impl Split<'_> {
    fn try_on(&mut self, side: usize, (edge, u, v): (EdgeId, u32, u32)) -> bool {
        let fits = self.room[side] > 0 && self.boards[side].insert(u, v, edge);
        if fits {
            self.parts[edge.index()] = PARTS[side];
            self.room[side] -= 1;
        }
        fits
    }

    fn is_left(&self, edge: EdgeId) -> bool {
        self.parts[edge.index()] == Part::Rejected && !self.graph[edge].is_red()
    }

    /// The most edges that could still be placed.
    fn hope(&self) -> usize {
        (self.room[0] + self.room[1]).min(self.graph.edge_ids().filter(|&edge| self.is_left(edge)).count())
    }

    fn place_red(&mut self) {
        self.red.iter().for_each(|&edge| _ = self.try_on(0, edge));
    }

    /// A black edge goes first where its ends have more to spare, so that neither board strands its pebbles.
    fn place_black(&mut self) {
        let graph = self.graph;
        if self.room[0] == 0 {
            return order_of(graph, Color::Black).into_iter().for_each(|edge| _ = self.try_on(1, edge));
        }
        for &edge @ (_, u, v) in self.edges.iter().filter(|edge| !graph[edge.0].is_red()) {
            let spare = |side: usize| (self.boards[side].free(u), self.boards[side].free(v), self.room[side]);
            let first = usize::from(self.room[0] == 0 || spare(0) <= spare(1));
            _ = self.try_on(first, edge) || self.try_on(1 - first, edge);
        }
    }

    /// Moves to one board every black edge that it can take, and plays the other board again with the edges left over.
    fn exchange(&mut self, to: usize, round: usize) {
        let (graph, from, vertices) = (self.graph, 1 - to, self.graph.vertex_count());
        // Each round starts elsewhere, so that it does not just undo the last.
        let (early, late) = self.edges.split_at(self.edges.len() * (round * 5 % 13) / 13);
        for &edge in late.iter().chain(early) {
            if self.room[to] > 0 && self.parts[edge.0.index()] != PARTS[to] && !graph[edge.0].is_red() {
                self.try_on(to, edge);
            }
        }
        self.parts.iter_mut().filter(|part| **part == PARTS[from]).for_each(|part| *part = Part::Rejected);
        let k = self.boards[from].k();
        (self.boards[from], self.room[from]) = (Board::unlabelled(vertices, Count::trees(k)), k * (vertices - 1));
        if from == 0 {
            self.place_red();
        }
        self.edges.iter().for_each(|&edge| _ = self.is_left(edge.0) && self.try_on(from, edge));
    }

    fn search_exchanges(self, count: ColorCount, mut hope: usize) -> Vec<Part> {
        let mut game = Game::holding(self.graph, count.into());
        for &(edge, u, v) in self.edges.iter().filter(|(edge, ..)| self.parts[edge.index()] != Part::Rejected) {
            game.place(edge, [u, v], usize::from(self.parts[edge.index()] == Part::Tan));
        }
        for &(edge, ..) in self.edges.iter().filter(|(edge, ..)| self.is_left(*edge)) {
            hope -= usize::from(hope > 0 && game.restore(edge));
        }
        self.graph.edge_ids().map(|edge| game.part(edge).map_or(Part::Rejected, |side| PARTS[side])).collect()
    }
}

/// The edges of one colour, in the order that makes searches short when a board holds them alone.
fn order_of(graph: &Graph, color: Color) -> Vec<(EdgeId, u32, u32)> {
    let ids: Vec<_> = graph.edge_ids().filter(|&edge| graph[edge].color == color).collect();
    let mut edges = Adjacency::new(&graph.with_edges(ids.iter().copied())).edges;
    edges.iter_mut().for_each(|(edge, ..)| *edge = ids[edge.index()]);
    edges
}

pub(crate) fn split_by_color(graph: &Graph, count: ColorCount) -> Vec<Part> {
    let (vertices, edges, sizes) = (graph.vertex_count(), &Adjacency::new(graph).edges, [count.a(), count.b()]);
    let boards = sizes.map(|k| Board::unlabelled(vertices, Count::trees(k)));
    let mut split = Split {
        graph,
        edges,
        red: &order_of(graph, Color::Red),
        parts: vec![Part::Rejected; edges.len()],
        boards,
        room: sizes.map(|k| k * vertices.saturating_sub(1)),
    };
    split.place_red();
    split.place_black();
    let mut hope = if sizes.contains(&0) { 0 } else { split.hope() };
    for round in (0..).step_by(2) {
        if hope < WORTHWHILE {
            break;
        }
        (0..2).for_each(|side| split.exchange(side, round + side));
        if std::mem::replace(&mut hope, split.hope()) < hope + WORTHWHILE {
            break;
        }
    }
    if hope == 0 { split.parts } else { split.search_exchanges(count, hope) }
}
