//! The games played on a whole graph at once, in whatever order is fastest.

use std::fmt;

use crate::adjacency::Adjacency;
use crate::board::Board;
use crate::split::split_by_color;
use crate::{ColorCount, Count, EdgeId, Game, Graph, Sparsity, components};

/// The four answers of a pebble game.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(rename_all = "snake_case"))]
pub enum Outcome {
    /// Independent, with as many edges as the count allows: minimally rigid.
    Tight,
    /// Independent, with fewer: flexible.
    Sparse,
    /// Dependent, and contains a spanning tight subgraph: rigid and overbraced.
    Spanning,
    /// Dependent, and contains none: flexible, yet overbraced somewhere.
    Dependent,
}

impl Outcome {
    pub(crate) fn new(edges: usize, rank: usize, tight_size: usize) -> Self {
        match (rank == edges, rank == tight_size) {
            (true, true) => Self::Tight,
            (true, false) => Self::Sparse,
            (false, true) => Self::Spanning,
            (false, false) => Self::Dependent,
        }
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Tight => "tight",
            Self::Sparse => "sparse",
            Self::Spanning => "dependent, and contains a spanning tight subgraph",
            Self::Dependent => "dependent",
        })
    }
}

/// The colour of the pebble on an edge. The (k,l) game has aqua alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Part {
    Rejected,
    Aqua,
    Tan,
}

/// What the components are read from.
#[derive(Clone, Debug)]
pub(crate) enum State {
    Plain(Board, Adjacency),
    Colored(ColorCount),
    /// The components are those of the kept edges under this count.
    Kept(Count),
}

/// A largest independent set of a graph's edges.
#[derive(Clone, Debug)]
pub struct Extraction<'a> {
    pub(crate) graph: &'a Graph,
    pub(crate) parts: Vec<Part>,
    pub(crate) tight_size: usize,
    pub(crate) state: State,
}

impl Extraction<'_> {
    /// The number of independent edges.
    pub fn rank(&self) -> usize {
        self.parts.iter().filter(|&&part| part != Part::Rejected).count()
    }

    /// The edges that a tight graph has, less the rank.
    pub fn dof(&self) -> usize {
        self.tight_size - self.rank()
    }

    /// The decision.
    pub fn outcome(&self) -> Outcome {
        Outcome::new(self.parts.len(), self.rank(), self.tight_size)
    }

    /// The independent edges, in order.
    pub fn independent(&self) -> impl Iterator<Item = EdgeId> {
        self.graph.edge_ids().filter(|edge| self.parts[edge.index()] != Part::Rejected)
    }

    /// The other edges, in order.
    pub fn rejected(&self) -> impl Iterator<Item = EdgeId> {
        self.graph.edge_ids().filter(|edge| self.parts[edge.index()] == Part::Rejected)
    }

    /// The maximal sets of two or more vertices whose induced edges, rejected ones included, contain a spanning tight subgraph.
    ///
    /// For nested sparsity only the extracted edges count, as in Algorithm 1 of Haller et al. Both levels are sorted.
    pub fn components(&self) -> Vec<Vec<usize>> {
        if self.graph.vertex_count() > 1 && self.dof() == 0 {
            return vec![(0..self.graph.vertex_count()).collect()];
        }
        match &self.state {
            State::Plain(board, adjacency) => components::plain(board.clone(), adjacency),
            State::Colored(count) => components::colored(self.graph, &self.parts, *count),
            State::Kept(count) => self.graph.with_edges(self.independent()).extract(*count).components(),
        }
    }
}

impl Graph {
    /// A largest independent set of edges, with the decision and the components.
    ///
    /// The worst case is quadratic for (k,l) and cubic for \[a,b\], but time is close to linear on most graphs.
    /// Edges are played in an order of its own choosing; [`Game::play`] keeps theirs.
    pub fn extract(&self, sparsity: impl Into<Sparsity>) -> Extraction<'_> {
        let sparsity = sparsity.into();
        let tight_size = sparsity.tight_size(self.vertex_count());
        let (parts, state) = match sparsity {
            Sparsity::Colored(count) => (split_by_color(self, count), State::Colored(count)),
            Sparsity::Plain(count) => {
                let (adjacency, mut board) = (Adjacency::new(self), Board::unlabelled(self.vertex_count(), count));
                let mut parts = vec![Part::Rejected; self.edges().len()];
                for &(edge, ..) in
                    adjacency.edges.iter().filter(|&&(edge, u, v)| board.insert(u, v, edge)).take(tight_size)
                {
                    parts[edge.index()] = Part::Aqua;
                }
                (parts, State::Plain(board, adjacency))
            }
        };
        Extraction { graph: self, parts, tight_size, state }
    }

    /// A largest independent set of the least total weight, in order. Negate the weights for the greatest.
    pub fn lightest_basis(&self, sparsity: impl Into<Sparsity>, weight: impl Fn(EdgeId) -> f64) -> Vec<EdgeId> {
        let mut edges: Vec<_> = self.edge_ids().map(|edge| (weight(edge), edge)).collect();
        edges.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut game = Game::holding(self, sparsity.into());
        let mut basis: Vec<_> = edges.into_iter().map(|(_, edge)| edge).filter(|&edge| game.restore(edge)).collect();
        basis.sort_unstable();
        basis
    }
}
