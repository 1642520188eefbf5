//! Algorithms 3, 4 and 5 of Farre et al., which find factor graphs by contracting blocks.

use petgraph::unionfind::UnionFind;

use crate::board::Board;
use crate::components::tight_classes;
use crate::{ColorCount, Count, Edge, EdgeId, Factor, FactorKind, Game, Graph, PureCondition};

/// A minor: edges with their present ends, and their numbers in the original graph.
#[derive(Clone)]
struct Minor {
    graph: Graph,
    ids: Vec<EdgeId>,
}

impl Minor {
    fn new(edges: impl Iterator<Item = (EdgeId, Edge)>) -> Self {
        let (ids, edges): (Vec<_>, Vec<_>) = edges.unzip();
        Self { graph: Graph::compact(edges).0, ids }
    }

    fn edges(&self) -> impl Iterator<Item = (EdgeId, Edge)> {
        self.ids.iter().copied().zip(self.graph.edges().iter().copied())
    }

    fn select(&self, keep: impl Fn(&Edge) -> bool) -> Self {
        Self::new(self.edges().filter(|(_, edge)| keep(edge)))
    }

    /// Identifies vertices, and drops the edges that become loops or that `keep` refuses by their place.
    fn contract(&self, image: impl Fn(u32) -> u32, keep: impl Fn(EdgeId) -> bool) -> Self {
        let kept = self.edges().zip(self.graph.edge_ids()).filter(|&(_, place)| keep(place));
        let moved = kept.map(|((id, edge), _)| (id, Edge { u: image(edge.u), v: image(edge.v), ..edge }));
        Self::new(moved.filter(|(_, edge)| edge.u != edge.v))
    }

    fn factor(&self, kind: FactorKind) -> Factor {
        let mut edges = self.ids.clone();
        edges.sort_unstable();
        Factor { edges, kind }
    }

    /// The skeleton of Algorithms 3 and 4: the minimal (k,k)-blocks, then those of the graph with them contracted, and so on.
    fn blocks(mut self, k: usize) -> Vec<Self> {
        // For k = 1 the (k,k+1) game does not exist, and each edge is a block.
        let Ok(strict) = Count::new(k, k + 1) else {
            return self.edges().map(|edge| Self::new([edge].into_iter())).collect();
        };
        let mut blocks = Vec::new();
        while !self.ids.is_empty() {
            let (mut game, mut joined) = (Game::play(&self.graph, strict), UnionFind::new(self.graph.vertex_count()));
            for rejected in game.rejected().collect::<Vec<_>>() {
                let circuit = game.circuit(rejected).unwrap_or_default();
                circuit.iter().for_each(|&edge| _ = joined.union(self.graph[edge].u, self.graph[edge].v));
                blocks.push(Self::new(circuit.iter().map(|&edge| (self.ids[edge.index()], self.graph[edge]))));
            }
            self = self.contract(|vertex| joined.find(vertex), |_| true);
        }
        blocks
    }

    /// Algorithm 3.
    fn plain_factors(self, k: usize, kind: FactorKind) -> impl Iterator<Item = Factor> {
        self.blocks(k).into_iter().map(move |block| block.factor(kind))
    }

    /// Algorithm 5, on a graph with no proper block. Returns the contracted graph on which step 3(c)iv goes on.
    fn split_red(self, count: ColorCount, factors: &mut Vec<Factor>, accounted: &mut Vec<EdgeId>) -> Option<Self> {
        let classes = |keep: &dyn Fn(&Edge) -> bool, k| {
            tight_classes(
                self.graph.vertex_count(),
                &self.graph.edges().iter().copied().filter(keep).collect::<Vec<_>>(),
                k,
            )
        };
        let joins = |classes: &[usize], edge: &Edge| classes[edge.u as usize] == classes[edge.v as usize];
        let angular = classes(&Edge::is_red, count.a());
        let in_red_block = |edge: &Edge| edge.is_red() && joins(&angular, edge);
        if count.b() == 0 || !self.graph.edges().iter().any(in_red_block) {
            factors.push(self.factor(FactorKind::Rigid));
            return None;
        }
        let contextual = classes(&|edge| !edge.is_red() && joins(&angular, edge), count.b());
        let Some(root) =
            self.graph.edges().iter().find(|edge| !edge.is_red() && joins(&contextual, edge)).map(|edge| edge.u)
        else {
            for class in (0..angular.len()).filter(|&vertex| angular[vertex] == vertex) {
                let block = self.select(|edge| in_red_block(edge) && angular[edge.u as usize] == class);
                factors.extend(block.plain_factors(count.a(), FactorKind::Angular));
            }
            factors.push(self.select(|edge| !in_red_block(edge)).factor(FactorKind::Improper));
            return None;
        };
        let in_h = |edge: &Edge| in_red_block(edge) && angular[edge.u as usize] == angular[root as usize];
        let in_j = |vertex: u32| contextual[vertex as usize] == contextual[root as usize];
        let h = self.select(in_h);
        accounted.extend(&h.ids);
        factors.extend(h.plain_factors(count.a(), FactorKind::Angular));
        let j = self.select(|edge| !edge.is_red() && in_j(edge.u) && in_j(edge.v));
        factors.extend(j.plain_factors(count.b(), FactorKind::Contextual));
        let mut board = Board::labelled(self.graph.vertex_count(), Count::trees(count.a()));
        for place in self.graph.edge_ids().filter(|&place| in_h(&self.graph[place])) {
            board.insert(self.graph[place].u, self.graph[place].v, place);
        }
        board.collect(root, root, count.a());
        let members = (0..self.graph.vertex_count() as u32).filter(|&vertex| in_j(vertex));
        let leaving: Vec<EdgeId> = members.flat_map(|vertex| board.out_edges(vertex)).copied().collect();
        Some(self.contract(|vertex| if in_j(vertex) { root } else { vertex }, |place| !leaving.contains(&place)))
    }
}

impl PureCondition<'_> {
    /// The factor graphs of Algorithm 4 of Farre et al., in order of their first edge. With a = 0 it is their Algorithm 3.
    ///
    /// Each is a union of [irreducible factors](Self::factors), and may be more than one.
    pub fn factor_graphs(&self) -> Vec<Factor> {
        let whole = Minor::new(self.graph.edge_ids().zip(self.graph.edges().iter().copied()));
        // Red edges that already have their factor stay in the contracted graph, and must not be reported again.
        let mut pending = vec![(whole, Vec::new())];
        let mut factors = Vec::new();
        while let Some((minor, accounted)) = pending.pop() {
            for block in minor.blocks(self.count.k()) {
                let (mut found, mut now_accounted) = (Vec::new(), accounted.clone());
                let rest = block.split_red(self.count, &mut found, &mut now_accounted);
                factors.extend(
                    found.into_iter().filter(|factor| !factor.edges.iter().any(|edge| accounted.contains(edge))),
                );
                pending.extend(rest.map(|rest| (rest, now_accounted)));
            }
        }
        factors.sort_unstable();
        factors
    }
}
