//! The pure condition as a sum over fans, and as a sum over tree decompositions.

use crate::{EdgeId, Error, PureCondition};

/// No larger graph is expanded, which also bounds the depth of the search.
const MOST_EDGES: usize = 400;
/// Dead ends allowed for each term, before the search is given up as too large.
const STEPS_PER_TERM: usize = 100;

/// One term of an expansion.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Term {
    /// 1 or −1.
    pub sign: i8,
    /// For a fan, the edges of each bracket. For a tree decomposition, the edges that give each coordinate of their label.
    pub groups: Vec<Vec<EdgeId>>,
}

/// Lists the ways to put each edge in one of the groups that `choices` offers it.
struct Search<'a, F> {
    groups: Vec<Vec<EdgeId>>,
    edge_count: usize,
    choices: F,
    steps_left: usize,
    limit: usize,
    found: &'a mut Vec<Vec<Vec<EdgeId>>>,
}

impl<F: Fn(EdgeId, &[Vec<EdgeId>]) -> Vec<usize>> Search<'_, F> {
    fn extend(&mut self, next: usize) -> Option<()> {
        self.steps_left = self.steps_left.checked_sub(1)?;
        if next == self.edge_count {
            self.found.push(self.groups.clone());
            return (self.found.len() <= self.limit).then_some(());
        }
        for group in (self.choices)(EdgeId::new(next), &self.groups) {
            self.groups[group].push(EdgeId::new(next));
            self.extend(next + 1)?;
            self.groups[group].pop();
        }
        Some(())
    }
}

impl PureCondition<'_> {
    fn assignments(
        &self,
        groups: usize,
        (limit, log10_terms): (usize, f64),
        choices: impl Fn(EdgeId, &[Vec<EdgeId>]) -> Vec<usize>,
    ) -> Result<Vec<Vec<Vec<EdgeId>>>, Error> {
        let (edge_count, mut found) = (self.graph.edges().len(), Vec::new());
        let steps_left = limit.saturating_mul(STEPS_PER_TERM).saturating_add(1_000_000);
        let mut search =
            Search { groups: vec![Vec::new(); groups], edge_count, choices, steps_left, limit, found: &mut found };
        (edge_count <= MOST_EDGES)
            .then(|| search.extend(0))
            .flatten()
            .ok_or(Error::ExpansionTooLarge { log10_terms, limit })?;
        Ok(found)
    }

    /// The sign of the determinant's term in which each edge takes this coordinate at this vertex.
    fn sign(&self, places: impl Iterator<Item = (EdgeId, usize, usize)>) -> i8 {
        let (mut columns, mut odd) = (vec![0; self.graph.edges().len()], self.tie_down_is_odd());
        for (edge, vertex, coordinate) in places {
            columns[edge.index()] = self.column(vertex).unwrap_or(0) + coordinate;
            odd ^= self.is_negated(edge, vertex);
        }
        for row in 0..columns.len() {
            while columns[row] != row {
                let other = columns[row];
                columns.swap(row, other);
                odd = !odd;
            }
        }
        if odd { -1 } else { 1 }
    }

    /// The expansion in brackets: a term for each fan, in which every free vertex takes a + b of its edges, at most a of them red.
    ///
    /// # Errors
    /// If there are more than `limit` terms, or too many dead ends on the way to them.
    pub fn fans(&self, limit: usize) -> Result<Vec<Term>, Error> {
        let (graph, k) = (self.graph, self.count.k());
        let mut degrees = vec![0; graph.vertex_count()];
        graph.edges().iter().flat_map(|edge| edge.ends()).for_each(|vertex| degrees[vertex] += 1);
        let subsets = |degree: usize| (0..k).map(|i| ((degree - i) as f64 / (i + 1) as f64).log10()).sum::<f64>();
        let bound: f64 =
            (0..degrees.len()).filter(|&vertex| vertex != self.tied).map(|vertex| subsets(degrees[vertex])).sum();
        let bound = bound.min(graph.edges().len() as f64 * 2f64.log10());
        let choices = |edge: EdgeId, fan: &[Vec<EdgeId>]| {
            let has_room = |&vertex: &usize| {
                let reds = fan[vertex].iter().chain([&edge]).filter(|&&other| graph[other].is_red()).count();
                vertex != self.tied && fan[vertex].len() < k && reds <= self.count.a()
            };
            graph[edge].ends().into_iter().filter(has_room).collect()
        };
        let term = |mut groups: Vec<Vec<EdgeId>>| {
            let places = groups
                .iter()
                .enumerate()
                .flat_map(|(vertex, edges)| edges.iter().zip(0..).map(move |(&edge, i)| (edge, vertex, i)));
            let sign = self.sign(places);
            groups.retain(|edges| !edges.is_empty());
            Term { sign, groups }
        };
        Ok(self.assignments(graph.vertex_count(), (limit, bound), choices)?.into_iter().map(term).collect())
    }

    /// Each edge of `forest` that `root` reaches, with its end that is farther from the root.
    fn hang(&self, forest: &[EdgeId], root: usize) -> Vec<(EdgeId, usize)> {
        let (mut hung, mut rest, mut pending) = (Vec::new(), forest.to_vec(), vec![root]);
        while let Some(vertex) = pending.pop() {
            for edge in rest.extract_if(.., |edge| self.graph[*edge].ends().contains(&vertex)) {
                let below = self.graph[edge].ends().iter().sum::<usize>() - vertex;
                hung.push((edge, below));
                pending.push(below);
            }
        }
        hung
    }

    /// The expansion in monomials: a term for each ordered split into a + b spanning trees, with the red edges in the first a.
    ///
    /// # Errors
    /// If there are more than `limit` terms, or too many dead ends on the way to them.
    pub fn tree_monomials(&self, limit: usize) -> Result<Vec<Term>, Error> {
        let graph = self.graph;
        let allowed = |edge: EdgeId| if graph[edge].is_red() { self.count.a() } else { self.count.k() };
        let bound = graph.edge_ids().map(|edge| (allowed(edge) as f64).log10()).sum();
        let choices = |edge: EdgeId, trees: &[Vec<EdgeId>]| {
            let [u, v] = graph[edge].ends();
            (0..allowed(edge)).filter(|&tree| self.hang(&trees[tree], u).iter().all(|&(_, below)| below != v)).collect()
        };
        let term = |groups: Vec<Vec<EdgeId>>| {
            let hung = groups.iter().zip(0..).flat_map(|(tree, i)| {
                self.hang(tree, self.tied).into_iter().map(move |(edge, below)| (edge, below, i))
            });
            Term { sign: self.sign(hung), groups }
        };
        Ok(self.assignments(self.count.k(), (limit, bound), choices)?.into_iter().map(term).collect())
    }
}
