//! Tree decompositions, and checkers for both kinds of certificate. The checkers share no code with the games.

use petgraph::unionfind::UnionFind;

use crate::{ColorCount, Count, Edge, EdgeId, Error, Game, Graph, Sparsity};

impl Graph {
    pub(crate) fn require_tight(&self, count: ColorCount) -> Result<(), Error> {
        let (needed, edges) = (Sparsity::from(count).tight_size(self.vertex_count()), self.edges().len());
        let rank = self.extract(count).rank();
        if rank == needed && edges == needed { Ok(()) } else { Err(Error::NotTight { count, needed, edges, rank }) }
    }

    /// Splits a tight graph into a + b spanning trees, with every red edge in one of the first a.
    ///
    /// For a (k,k)-tight graph whatever its colours, use \[k,0\].
    ///
    /// # Errors
    /// If the graph is not tight.
    pub fn tree_decomposition(&self, count: ColorCount) -> Result<Vec<Vec<EdgeId>>, Error> {
        self.require_tight(count)?;
        let forests = std::iter::repeat_n(Count::trees(1), count.k());
        let mut game = Game::with_boards(self.vertex_count(), count.into(), forests, count.a());
        for &edge in self.edges() {
            let id = game.register(edge);
            game.restore(id);
        }
        Ok((0..count.k()).map(|tree| self.edge_ids().filter(|&edge| game.part(edge) == Some(tree)).collect()).collect())
    }

    /// Checks that `trees` are a + b spanning trees that use each edge once, with no red edge after the first a.
    pub fn is_tree_decomposition(&self, count: ColorCount, trees: &[Vec<EdgeId>]) -> bool {
        let mut used = trees.concat();
        used.sort_unstable();
        let is_spanning_tree = |tree: &Vec<EdgeId>| {
            let mut joined = UnionFind::new(self.vertex_count());
            tree.len() == self.vertex_count().saturating_sub(1)
                && tree.iter().all(|&edge| joined.union(self[edge].u, self[edge].v))
        };
        trees.len() == count.k()
            && used.into_iter().eq(self.edge_ids())
            && trees.iter().all(is_spanning_tree)
            && !trees[count.a()..].iter().flatten().any(|&edge| self[edge].is_red())
    }

    /// Checks that `edges` are dependent, and independent without any one of them.
    ///
    /// (k,l) is checked by counting and Hall's theorem. \[a,b\] is checked on a random frame modulo a 61-bit prime.
    /// Both are meant to be plain, not fast.
    pub fn is_circuit(&self, sparsity: impl Into<Sparsity>, edges: &[EdgeId]) -> bool {
        let mut distinct = edges.to_vec();
        distinct.sort_unstable();
        distinct.dedup();
        if distinct.len() < edges.len() || distinct.last().is_none_or(|last| last.index() >= self.edges().len()) {
            return false;
        }
        let (graph, _) = Self::compact(edges.iter().map(|&edge| self[edge]));
        match sparsity.into() {
            Sparsity::Colored(count) => has_one_full_stress(&graph, count),
            Sparsity::Plain(count) => {
                let without = |vertex| {
                    graph.edges().iter().copied().filter(|edge| !edge.ends().contains(&vertex)).collect::<Vec<_>>()
                };
                edges.len() == Sparsity::from(count).tight_size(graph.vertex_count()) + 1
                    && (0..graph.vertex_count()).all(|vertex| is_sparse(graph.vertex_count(), &without(vertex), count))
            }
        }
    }
}

/// Hall's theorem: the edges are sparse when, with `l` more copies of any one, each can be given to an end that holds at most `k`.
fn is_sparse(vertices: usize, edges: &[Edge], count: Count) -> bool {
    let give = |held: &mut Vec<Vec<Edge>>, edge: Edge| {
        let mut came_from = vec![None; vertices];
        let mut queue = edge.ends().to_vec();
        let mut next = 0;
        while let Some(&vertex) = queue.get(next) {
            next += 1;
            if held[vertex].len() < count.k() {
                let mut at = vertex;
                while let Some((previous, slot)) = came_from[at] {
                    let moved = Vec::remove(&mut held[previous], slot);
                    held[at].push(moved);
                    at = previous;
                }
                held[at].push(edge);
                return true;
            }
            for (slot, other) in
                held[vertex].iter().map(|other| other.ends().iter().sum::<usize>() - vertex).enumerate()
            {
                if came_from[other].is_none() && !edge.ends().contains(&other) {
                    came_from[other] = Some((vertex, slot));
                    queue.push(other);
                }
            }
        }
        false
    };
    let mut held = vec![Vec::new(); vertices];
    edges.iter().all(|&edge| give(&mut held, edge))
        && edges.iter().all(|&edge| {
            let mut trial = held.clone();
            (0..count.l()).all(|_| give(&mut trial, edge))
        })
}

/// Whether the rows of a random frame have exactly one dependency, and it uses them all.
fn has_one_full_stress(graph: &Graph, count: ColorCount) -> bool {
    const PRIME: u128 = (1 << 61) - 1;
    let (k, edges) = (count.k(), graph.edges());
    let columns = k * graph.vertex_count();
    let mut state = 2;
    let (mut basis, mut stresses) = (Vec::<(usize, Vec<u128>)>::new(), Vec::new());
    for (index, edge) in edges.iter().enumerate() {
        // The columns after the frame's record which rows were combined.
        let mut row = vec![0; columns + edges.len()];
        row[columns + index] = 1;
        for coordinate in (0..if edge.is_red() { count.a() } else { k }).filter(|_| edge.u != edge.v) {
            state = (state * state + 0x2545_f491_4f6c_dd1d) % PRIME;
            row[edge.u as usize * k + coordinate] = state;
            row[edge.v as usize * k + coordinate] = (PRIME - state) % PRIME;
        }
        for (column, pivot) in &basis {
            let factor = row[*column];
            if factor != 0 {
                row.iter_mut().zip(pivot).for_each(|(x, y)| *x = (*x * pivot[*column] + (PRIME - factor) * y) % PRIME);
            }
        }
        match row[..columns].iter().position(|&x| x != 0) {
            Some(column) => basis.push((column, row)),
            None => stresses.push(row),
        }
    }
    matches!(&stresses[..], [only] if only[columns..].iter().all(|&weight| weight != 0))
}
