use std::collections::HashMap;
use std::fmt;

use petgraph::visit::{EdgeRef, IntoEdgeReferences, NodeIndexable};

/// The place of an edge in its graph or game, counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
pub struct EdgeId(pub(crate) u32);

impl EdgeId {
    /// The edge at this place.
    ///
    /// # Panics
    /// If `index` needs more than 32 bits.
    pub fn new(index: usize) -> Self {
        Self(u32::try_from(index).expect("fewer than 2³² edges"))
    }

    /// Its place.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl fmt::Display for EdgeId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// The two kinds of primitive constraint.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(rename_all = "snake_case"))]
pub enum Color {
    /// Blind: it can remove any freedom.
    #[default]
    Black,
    /// Angular: it can remove only a rotation.
    Red,
}

/// An edge of a [`Graph`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Edge {
    pub(crate) u: u32,
    pub(crate) v: u32,
    pub(crate) color: Color,
}

impl Edge {
    pub(crate) fn new(u: usize, v: usize, color: Color) -> Self {
        let [u, v] = [u, v].map(|vertex| u32::try_from(vertex).expect("fewer than 2³² vertices"));
        Self { u, v, color }
    }

    /// Its two vertices, in the order given.
    pub fn ends(&self) -> [usize; 2] {
        [self.u as usize, self.v as usize]
    }

    /// Its colour.
    pub fn color(&self) -> Color {
        self.color
    }

    pub(crate) fn is_red(&self) -> bool {
        self.color == Color::Red
    }
}

/// A multigraph with red and black edges, on vertices numbered from 0. Loops are allowed.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Graph {
    vertex_count: usize,
    edges: Vec<Edge>,
}

impl Graph {
    /// A graph with no edges.
    pub fn new(vertex_count: usize) -> Self {
        Self { vertex_count, edges: Vec::new() }
    }

    /// A graph of black edges, with as many vertices as they need.
    pub fn from_edges(edges: impl IntoIterator<Item = (usize, usize)>) -> Self {
        let mut graph = Self::default();
        graph.extend(edges.into_iter().map(|(u, v)| (u, v, Color::Black)));
        graph
    }

    /// A copy of a `petgraph` graph. Vertices keep their indices, and edges are numbered in the order of its `edge_references`.
    pub fn from_petgraph<G: IntoEdgeReferences + NodeIndexable>(
        source: G,
        color: impl Fn(&G::EdgeWeight) -> Color,
    ) -> Self {
        let mut graph = Self::new(source.node_bound());
        graph.extend(
            source
                .edge_references()
                .map(|e| (source.to_index(e.source()), source.to_index(e.target()), color(e.weight()))),
        );
        graph
    }

    /// The same graph for `petgraph`, with the same indices.
    pub fn to_petgraph(&self) -> petgraph::graph::UnGraph<(), Color> {
        let mut graph = petgraph::graph::UnGraph::with_capacity(self.vertex_count, self.edges.len());
        (0..self.vertex_count).for_each(|_| _ = graph.add_node(()));
        graph.extend_with_edges(self.edges.iter().map(|edge| (edge.u, edge.v, edge.color)));
        graph
    }

    /// Adds an edge, and any vertices that it needs.
    ///
    /// # Panics
    /// If a vertex or the edge's number needs more than 32 bits.
    pub fn add_edge(&mut self, u: usize, v: usize, color: Color) -> EdgeId {
        self.edges.push(Edge::new(u, v, color));
        self.vertex_count = self.vertex_count.max(u.max(v) + 1);
        EdgeId::new(self.edges.len() - 1)
    }

    /// The number of vertices.
    pub fn vertex_count(&self) -> usize {
        self.vertex_count
    }

    /// The edges, in order.
    pub fn edges(&self) -> &[Edge] {
        &self.edges
    }

    pub(crate) fn edge_ids(&self) -> impl Iterator<Item = EdgeId> + Clone + use<> {
        (0..self.edges.len() as u32).map(EdgeId)
    }

    /// These edges alone, renumbered in the order given, on the same vertices.
    ///
    /// # Panics
    /// If an edge is not in the graph.
    #[must_use]
    pub fn with_edges(&self, edges: impl IntoIterator<Item = EdgeId>) -> Self {
        Self { vertex_count: self.vertex_count, edges: edges.into_iter().map(|edge| self[edge]).collect() }
    }

    /// The red edges alone.
    #[must_use]
    pub fn red_part(&self) -> Self {
        self.with_edges(self.edge_ids().filter(|&edge| self[edge].is_red()))
    }

    /// A graph of these edges on just the vertices that they touch, and the old number of each vertex.
    pub(crate) fn compact(edges: impl IntoIterator<Item = Edge>) -> (Self, Vec<usize>) {
        let (mut graph, mut old, mut new) = (Self::default(), Vec::new(), HashMap::new());
        for edge in edges {
            let [u, v] = edge.ends().map(|vertex| {
                *new.entry(vertex).or_insert_with(|| {
                    old.push(vertex);
                    old.len() - 1
                })
            });
            graph.add_edge(u, v, edge.color);
        }
        (graph, old)
    }
}

impl Extend<(usize, usize, Color)> for Graph {
    fn extend<I: IntoIterator<Item = (usize, usize, Color)>>(&mut self, edges: I) {
        let edges = edges.into_iter();
        self.edges.reserve(edges.size_hint().0);
        edges.for_each(|(u, v, color)| _ = self.add_edge(u, v, color));
    }
}

impl std::ops::Index<EdgeId> for Graph {
    type Output = Edge;
    fn index(&self, edge: EdgeId) -> &Edge {
        &self.edges[edge.index()]
    }
}
