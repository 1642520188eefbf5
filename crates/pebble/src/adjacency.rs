use crate::{EdgeId, Graph};

/// Each vertex's neighbours with the edges to them, and an order of the vertices that makes pebble searches short.
#[derive(Clone, Debug)]
pub(crate) struct Adjacency {
    starts: Vec<u32>,
    neighbours: Vec<(u32, EdgeId)>,
    /// Least remaining degree first. The vertices still to come keep their pebbles, and they are everyone's neighbours.
    pub order: Vec<u32>,
    /// The edges by their earlier end, which is given with each.
    pub edges: Vec<(EdgeId, u32, u32)>,
}

impl Adjacency {
    pub fn new(graph: &Graph) -> Self {
        let count = graph.vertex_count();
        let mut starts = vec![0u32; count + 2];
        graph.edges().iter().flat_map(|edge| edge.ends()).for_each(|vertex| starts[vertex + 2] += 1);
        (2..count + 2).for_each(|i| starts[i] += starts[i - 1]);
        let mut neighbours = vec![(0, EdgeId(0)); 2 * graph.edges().len()];
        for (edge, id) in graph.edges().iter().zip(graph.edge_ids()) {
            for (from, to) in [(edge.u, edge.v), (edge.v, edge.u)] {
                neighbours[starts[from as usize + 1] as usize] = (to, id);
                starts[from as usize + 1] += 1;
            }
        }
        let mut adjacency = Self { starts, neighbours, order: Vec::new(), edges: Vec::new() };
        (adjacency.order, adjacency.edges) = adjacency.peel(count);
        adjacency
    }

    #[inline]
    pub fn of(&self, vertex: u32) -> &[(u32, EdgeId)] {
        &self.neighbours[self.starts[vertex as usize] as usize..self.starts[vertex as usize + 1] as usize]
    }

    /// A bucket queue with stale entries. It is last in, first out, so that consecutive vertices tend to be close.
    fn peel(&self, count: usize) -> (Vec<u32>, Vec<(EdgeId, u32, u32)>) {
        const DONE: u32 = u32::MAX;
        let mut degree: Vec<u32> = (0..count as u32).map(|vertex| self.of(vertex).len() as u32).collect();
        let mut heads = vec![DONE; degree.iter().max().map_or(0, |&most| most as usize + 1)];
        let mut entries = Vec::with_capacity(count + self.neighbours.len() / 2);
        let push = |heads: &mut [u32], entries: &mut Vec<(u32, u32)>, vertex, degree: u32| {
            entries.push((vertex, std::mem::replace(&mut heads[degree as usize], entries.len() as u32)));
        };
        (0..count).rev().for_each(|vertex| push(&mut heads, &mut entries, vertex as u32, degree[vertex]));
        let (mut order, mut edges, mut least) =
            (Vec::with_capacity(count), Vec::with_capacity(self.neighbours.len() / 2), 0);
        while order.len() < count {
            let Some(&(vertex, next)) = entries.get(heads[least] as usize) else {
                least += 1;
                continue;
            };
            heads[least] = next;
            if std::mem::replace(&mut degree[vertex as usize], DONE) == DONE {
                continue;
            }
            order.push(vertex);
            for &(other, edge) in self.of(vertex) {
                let left = &mut degree[other as usize];
                if *left != DONE {
                    *left -= 1;
                    push(&mut heads, &mut entries, other, *left);
                    least = least.min(*left as usize);
                    edges.push((edge, vertex, other));
                } else if other == vertex && edges.last().is_none_or(|last| last.0 != edge) {
                    edges.push((edge, vertex, vertex));
                }
            }
        }
        (order, edges)
    }
}
