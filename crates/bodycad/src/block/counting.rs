//! The combinatorial and the generic rank.

use blockrank::{Fp, TooLarge};
use cadmatrix::{Assembly, ConstraintId, Dimension, Framework, RowKind};
use pebble::{Color, ColorCount, Graph};

use super::linear::{empty_matrix, held_nodes, push};

/// The rows of some constraints, and their three ranks. The first two leave out the relations.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Counts {
    pub rows: usize,
    pub relations: usize,
    pub combinatorial: usize,
    pub generic: usize,
    pub numeric: usize,
}

pub(crate) fn color_count(dimension: Dimension) -> ColorCount {
    if dimension == Dimension::Two { ColorCount::PLANE } else { ColorCount::SPACE }
}

pub(crate) fn color(kind: RowKind) -> Color {
    if kind == RowKind::Angular { Color::Red } else { Color::Black }
}

/// The primitive cad graph on a framework's nodes.
pub(crate) fn primitive_graph(assembly: &Assembly, constraints: &[ConstraintId], framework: &Framework) -> Graph {
    let mut graph = Graph::new(framework.node_count());
    for (constraint, [a, b]) in framework.edges().map(|(index, nodes)| (&assembly[constraints[index]], nodes)) {
        graph.extend(
            constraint.row_kinds().filter(|_| !constraint.kind().is_relation()).map(|kind| (a, b, color(kind))),
        );
    }
    graph
}

impl Counts {
    /// Fills in the rows and the combinatorial rank.
    pub fn count(&mut self, assembly: &Assembly, constraints: &[ConstraintId], framework: &Framework) {
        let (count, all) = (color_count(assembly.dimension()), constraints.iter().map(|&id| &assembly[id]));
        (self.rows, self.relations) =
            (framework.row_count(), all.clone().filter(|constraint| constraint.kind().is_relation()).count());
        self.combinatorial = match framework.node_count() {
            0 | 1 => 0,
            2 => {
                let red: usize = all
                    .filter(|constraint| !constraint.kind().is_relation())
                    .map(|constraint| constraint.angular_rows())
                    .sum();
                (red.min(count.a()) + self.rows - self.relations - red).min(count.a() + count.b())
            }
            _ => primitive_graph(assembly, constraints, framework).extract(count).rank(),
        };
    }

    /// Fills in the generic rank. It lies between the other two, so it needs an elimination only where they differ.
    pub fn randomize(&mut self, framework: &Framework, memory_limit: u64) -> Result<(), TooLarge> {
        self.generic = self.combinatorial;
        if self.numeric < self.combinatorial + self.relations {
            let (held, mut rng) = (held_nodes(framework), fastrand::Rng::with_seed(61));
            let mut matrix = empty_matrix(framework, held);
            framework.generic_rows(|| Fp::from(rng.u64(..)), |row| push(&mut matrix, &row, held));
            self.generic = matrix.rank(&blockrank::Options::default().memory_limit(memory_limit))?;
        }
        Ok(())
    }

    /// The three ranks, with each relation counted as independent up to the number of columns.
    pub fn ranks(&self, columns: usize) -> [usize; 3] {
        let [combinatorial, generic] =
            [self.combinatorial, self.generic].map(|rank| (rank + self.relations).min(columns).max(self.numeric));
        [combinatorial, generic, self.numeric]
    }
}
