//! The irreducible factors of the pure condition.

use std::collections::HashMap;
use std::fmt;

use petgraph::unionfind::UnionFind;

use crate::{EdgeId, Game, PureCondition};

/// What a factor is the pure condition of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum FactorKind {
    /// A minor that is itself \[a,b\]-tight.
    Rigid,
    /// An (a,a)-tight minor, which holds orientations only.
    Angular,
    /// A (b,b)-tight minor of black edges, which is rigid because other edges hold its orientations.
    Contextual,
    /// Of no graph.
    Improper,
}

impl fmt::Display for FactorKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Rigid => "proper, a rigid block",
            Self::Angular => "proper, an angular block",
            Self::Contextual => "proper, a contextually rigid block",
            Self::Improper => "improper",
        })
    }
}

/// A factor of the pure condition.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Factor {
    /// The edges whose labels appear in it, in order.
    pub edges: Vec<EdgeId>,
    /// Whether it is proper, and how.
    pub kind: FactorKind,
}

impl PureCondition<'_> {
    /// The irreducible factors, in order of their first edge. It takes two circuit searches for each edge.
    ///
    /// Two edges share a factor when each is in the fundamental circuit of a parallel copy of the other.
    /// This rule agrees with polynomial factorisation in every test, but we know no proof of it.
    pub fn factors(&self) -> Vec<Factor> {
        let mut game = Game::play(self.graph, self.count);
        let parts: Vec<_> = self.graph.edge_ids().map(|edge| game.part(edge)).collect();
        let mut support = |id: EdgeId| {
            let edge = self.graph[id];
            game.obstacle(edge.u as usize, edge.v as usize, edge.color).unwrap_or_default()
        };
        // Circuits of copies are nested, so one inside another and of the same size is the same.
        let sizes: Vec<usize> = self.graph.edge_ids().map(|edge| support(edge).len()).collect();
        let (mut factors, mut placed) = (Vec::new(), vec![false; sizes.len()]);
        for edge in self.graph.edge_ids() {
            if !placed[edge.index()] {
                let (edges, below): (Vec<_>, Vec<_>) =
                    support(edge).iter().partition(|other| sizes[other.index()] == sizes[edge.index()]);
                edges.iter().for_each(|other: &EdgeId| placed[other.index()] = true);
                factors.push(Factor { kind: self.kind(&edges, &below, &parts), edges });
            }
        }
        factors
    }

    /// Compares the two minors that `edges` make once the aqua and the tan edges `below` them are contracted.
    fn kind(&self, edges: &[EdgeId], below: &[EdgeId], parts: &[Option<usize>]) -> FactorKind {
        if self.count.a() == 0
            || self.count.b() == 0
            || edges.iter().all(|edge| parts[edge.index()] == parts[edges[0].index()])
        {
            return match parts[edges[0].index()] {
                Some(0) if self.count.b() > 0 => FactorKind::Angular,
                Some(1) if self.count.a() > 0 => FactorKind::Contextual,
                _ => FactorKind::Rigid,
            };
        }
        let [aqua, tan] = [0, 1].map(|part| {
            let mut contracted = UnionFind::new(self.graph.vertex_count());
            for &edge in below.iter().filter(|edge| parts[edge.index()] == Some(part)) {
                contracted.union(self.graph[edge].u, self.graph[edge].v);
            }
            let mut numbers = HashMap::new();
            let ends = edges.iter().flat_map(|&edge| [self.graph[edge].u, self.graph[edge].v]);
            ends.map(|vertex| {
                let next = numbers.len();
                *numbers.entry(contracted.find_mut(vertex)).or_insert(next)
            })
            .collect::<Vec<_>>()
        });
        if aqua == tan { FactorKind::Rigid } else { FactorKind::Improper }
    }
}
