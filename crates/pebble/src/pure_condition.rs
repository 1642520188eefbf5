use num_traits::Signed;

use crate::{ColorCount, EdgeId, Error, Graph};

/// The pure condition of a tight graph: the determinant of its rigidity matrix with one vertex tied down.
///
/// The row of an edge holds its label at its lower vertex and minus that at the other. A label has a + b coordinates,
/// and on a red edge the last b are zero. The sign is chosen so that the value does not depend on the tie-down.
///
/// ```
/// use pebble::{ColorCount, Graph, PureCondition};
///
/// // Three bars hold two plates in the plane, unless the lines of the bars meet in a point.
/// let bars = Graph::from_edges([(0, 1); 3]);
/// let condition = PureCondition::new(&bars, ColorCount::PLANE)?;
/// assert_ne!(condition.value(&[[0, 1, 0], [0, 0, 1], [1, 1, 1]])?, 0);
/// assert_eq!(condition.value(&[[0, 1, 0], [0, 0, 1], [0, 1, 1]])?, 0);
/// # Ok::<(), pebble::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct PureCondition<'a> {
    pub(crate) graph: &'a Graph,
    pub(crate) count: ColorCount,
    pub(crate) tied: usize,
}

impl<'a> PureCondition<'a> {
    /// The condition with vertex 0 tied down.
    ///
    /// # Errors
    /// If the graph is not tight.
    pub fn new(graph: &'a Graph, count: ColorCount) -> Result<Self, Error> {
        graph.require_tight(count).map(|()| Self { graph, count, tied: 0 })
    }

    /// The same condition with another vertex tied down, which changes its expansions but not its value.
    ///
    /// # Panics
    /// If the graph has no such vertex.
    #[must_use]
    pub fn tied_at(self, vertex: usize) -> Self {
        assert!(vertex < self.graph.vertex_count(), "the graph has no vertex {vertex}");
        Self { tied: vertex, ..self }
    }

    /// The first column of a vertex, unless it is tied down.
    pub(crate) fn column(&self, vertex: usize) -> Option<usize> {
        (vertex != self.tied).then(|| (vertex - usize::from(vertex > self.tied)) * self.count.k())
    }

    /// Whether an edge's row holds minus its label at this vertex.
    pub(crate) fn is_negated(&self, edge: EdgeId, vertex: usize) -> bool {
        self.graph[edge].ends().iter().any(|&end| end < vertex)
    }

    pub(crate) fn tie_down_is_odd(&self) -> bool {
        self.tied * self.count.k() % 2 == 1
    }

    /// The value at these edge labels. It is exact for integers and rationals, as long as they do not overflow.
    ///
    /// # Errors
    /// If a label is missing, has the wrong length, or is not zero where its edge is red.
    pub fn value<T: Signed + PartialOrd + Clone>(&self, labels: &[impl AsRef<[T]>]) -> Result<T, Error> {
        let (width, red_width, size) = (self.count.k(), self.count.a(), self.graph.edges().len());
        let mut rows = vec![vec![T::zero(); size]; size];
        for (edge, row) in self.graph.edge_ids().zip(&mut rows) {
            let fits = |label: &&[T]| {
                label.len() == width && !(self.graph[edge].is_red() && label[red_width..].iter().any(|x| !x.is_zero()))
            };
            let label = labels.get(edge.index()).map(AsRef::as_ref).filter(fits);
            let label = label.ok_or(Error::BadLabel { edge: edge.index(), width, red_width })?;
            for (vertex, column) in
                self.graph[edge].ends().into_iter().filter_map(|vertex| Some((vertex, self.column(vertex)?)))
            {
                for (entry, x) in row[column..].iter_mut().zip(label.iter().cloned()) {
                    *entry = if self.is_negated(edge, vertex) { -x } else { x };
                }
            }
        }
        let value = determinant(rows);
        Ok(if self.tie_down_is_odd() { -value } else { value })
    }
}

/// Bareiss' elimination, whose divisions are exact.
fn determinant<T: Signed + PartialOrd + Clone>(mut rows: Vec<Vec<T>>) -> T {
    let (mut previous, mut negative) = (T::one(), false);
    for step in 0..rows.len() {
        let best = (step..rows.len())
            .fold(step, |best, row| if rows[row][step].abs() > rows[best][step].abs() { row } else { best });
        if rows[best][step].is_zero() {
            return T::zero();
        }
        negative ^= best != step;
        rows.swap(step, best);
        let pivot = rows[step].clone();
        for row in &mut rows[step + 1..] {
            for column in step + 1..pivot.len() {
                row[column] = (row[column].clone() * pivot[step].clone() - row[step].clone() * pivot[column].clone())
                    / previous.clone();
            }
        }
        previous = pivot[step].clone();
    }
    if negative { -previous } else { previous }
}
