//! Nested sparsity, as the intersection of two sparsity matroids (Haller et al., Theorem 6.1).

use crate::board::Board;
use crate::extraction::{Part, State};
use crate::{Count, EdgeId, Extraction, Graph, Outcome, Sparsity};

/// A set of edges that is independent on both boards.
struct Intersection<'a> {
    graph: &'a Graph,
    all: Board,
    red: Board,
    chosen: Vec<bool>,
    /// Edges from which no augmenting path leads. That stays so as the set grows.
    dead: Vec<bool>,
    /// For an edge not chosen, the vertices of its circuit on `all`, as far as known for the present set.
    blocks: Vec<Option<Vec<u64>>>,
}

impl Intersection<'_> {
    fn fits_all(&mut self, id: EdgeId) -> bool {
        self.all.admits(self.graph[id].u, self.graph[id].v)
    }

    fn fits_red(&mut self, id: EdgeId) -> bool {
        !self.graph[id].is_red() || self.red.admits(self.graph[id].u, self.graph[id].v)
    }

    fn toggle(&mut self, id: EdgeId) {
        let (edge, chosen) = (self.graph[id], &mut self.chosen[id.index()]);
        for board in [Some(&mut self.all), edge.is_red().then_some(&mut self.red)].into_iter().flatten() {
            if *chosen { board.remove(edge.u, edge.v, id) } else { _ = board.insert(edge.u, edge.v, id) }
        }
        *chosen = !*chosen;
    }

    /// One of `leaving` that lies in the circuit of `id` on `all`.
    fn makes_room(&mut self, id: EdgeId, leaving: &[EdgeId]) -> Option<EdgeId> {
        if self.blocks[id.index()].is_none() {
            let mut block = vec![0; self.graph.vertex_count().div_ceil(64)];
            if !self.fits_all(id) {
                self.all.reached.iter().for_each(|&vertex| block[vertex as usize / 64] |= 1 << (vertex % 64));
            }
            self.blocks[id.index()] = Some(block);
        }
        let block = self.blocks[id.index()].as_ref()?;
        leaving
            .iter()
            .copied()
            .find(|&other| self.graph[other].ends().iter().all(|vertex| block[vertex / 64] >> (vertex % 64) & 1 == 1))
    }

    /// Edmonds' search from an edge that only the red count rejects, one level at a time so that the path is shortest.
    fn augment(&mut self, source: EdgeId) {
        let (mut before, mut seen) = (vec![None; self.chosen.len()], self.dead.clone());
        let mut entering = vec![source];
        seen[source.index()] = true;
        while !entering.is_empty() {
            let mut leaving = Vec::new();
            for id in std::mem::take(&mut entering) {
                self.fits_red(id);
                for other in self.red.reached_edges().filter(|other| !std::mem::replace(&mut seen[other.index()], true))
                {
                    before[other.index()] = Some(id);
                    leaving.push(other);
                }
            }
            for id in self.graph.edge_ids().take_while(|_| !leaving.is_empty()) {
                if self.chosen[id.index()] || seen[id.index()] {
                    continue;
                }
                let Some(other) = self.makes_room(id, &leaving) else { continue };
                (before[id.index()], seen[id.index()]) = (Some(other), true);
                if self.fits_red(id) {
                    let mut path: Vec<_> = std::iter::successors(Some(id), |on| before[on.index()]).collect();
                    path.sort_by_key(|on| !self.chosen[on.index()]);
                    path.into_iter().for_each(|on| self.toggle(on));
                    self.blocks.fill(None);
                    return;
                }
                entering.push(id);
            }
        }
        self.dead = seen;
    }
}

impl Graph {
    /// Whether all the edges are sparse under `all`, and the red ones under `red` too. Gives `Tight`, `Sparse` or `None`.
    ///
    /// This takes two plain games, so it is far faster than an extraction.
    pub fn nested_sparse(&self, all: Count, red: Count) -> Option<Outcome> {
        let outcome = self.extract(all).outcome();
        (matches!(outcome, Outcome::Tight | Outcome::Sparse)
            && self.red_part().extract(red).rejected().next().is_none())
        .then_some(outcome)
    }

    /// A largest set of edges that is sparse under `all`, and whose red edges are sparse under `red`.
    ///
    /// Exchanges are read from pebble-game circuits. Each augmentation costs at most `O(mn)`, and a greedy start leaves few.
    pub fn extract_nested(&self, all: Count, red: Count) -> Extraction<'_> {
        let (vertices, edges) = (self.vertex_count(), self.edges().len());
        let mut set = Intersection {
            graph: self,
            all: Board::labelled(vertices, all),
            red: Board::labelled(vertices, red),
            chosen: vec![false; edges],
            dead: vec![false; edges],
            blocks: vec![None; edges],
        };
        let (reds, blacks): (Vec<_>, Vec<_>) = self.edge_ids().partition(|&id| self[id].is_red());
        for &id in blacks.iter().chain(&reds) {
            if set.fits_red(id) && set.fits_all(id) {
                set.toggle(id);
            }
        }
        for id in reds {
            if !set.chosen[id.index()] && !set.dead[id.index()] && set.fits_all(id) {
                set.augment(id);
            }
        }
        let parts = set.chosen.iter().map(|&chosen| if chosen { Part::Aqua } else { Part::Rejected }).collect();
        Extraction { graph: self, parts, tight_size: Sparsity::from(all).tight_size(vertices), state: State::Kept(all) }
    }
}
