//! The combinatorial and the generic rank.

use blockrank::{Fp, SmallFp, TooLarge};
use cadmatrix::{Assembly, Constraint, ConstraintId, Framework};
use cadsolve::RigidityMatrix;

use crate::report::Ranks;
use crate::theory::primitive::{color_count, framework_graph};

/// With fewer nodes the fronts are small, and the large prime is as quick as the small one.
const BOUNDED_FROM: usize = 64;

/// The rows of some constraints, and their three ranks. The count leaves out the relations, and the generic rank those that
/// have no generic rows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Counts {
    pub rows: usize,
    /// The rows of the relations, and of those among them that have generic rows.
    pub relations: usize,
    pub generic_relations: usize,
    pub combinatorial: usize,
    pub generic: usize,
    pub numeric: usize,
}

/// The rank with each constraint at a random position of its own, by exact elimination.
pub(crate) fn generic_rank(framework: &Framework, memory_limit: u64) -> Result<usize, TooLarge> {
    let mut rng = fastrand::Rng::with_seed(61);
    let mut matrix = RigidityMatrix::new(framework);
    framework.generic_rows(|| Fp::from(rng.u64(..)), |row| matrix.push(&row));

    matrix.blocks().rank(&blockrank::Options::default().memory_limit(memory_limit))
}

/// A lower bound on that rank, which is nearly always the rank itself, and several times as quick to find in large fronts.
fn generic_rank_at_least(framework: &Framework, memory_limit: u64) -> Result<usize, TooLarge> {
    let mut rng = fastrand::Rng::with_seed(24);
    let mut matrix = RigidityMatrix::new(framework);
    framework.generic_rows(|| SmallFp::from(rng.u32(..)), |row| matrix.push(&row));

    matrix.blocks().rank_at_least(&blockrank::Options::default().memory_limit(memory_limit))
}

impl Counts {
    /// For a part of a block, which needs no limit on memory, given its `numeric` rank.
    pub fn new(assembly: &Assembly, constraints: &[ConstraintId], framework: &Framework, numeric: usize) -> Self {
        let mut counts = Self { numeric, ..Self::default() };
        counts.play_game(assembly, constraints, framework);
        counts.find_generic(framework, u64::MAX).expect("there is no limit");
        counts
    }

    /// Fills in the rows and the combinatorial rank.
    pub fn play_game(&mut self, assembly: &Assembly, constraints: &[ConstraintId], framework: &Framework) {
        let count = color_count(assembly.dimension());
        let geometric = || constraints.iter().map(|&id| &assembly[id]).filter(|each| !each.kind().is_relation());
        self.rows = framework.row_count();
        let relations = || constraints.iter().map(|&id| &assembly[id]).filter(|each| each.kind().is_relation());
        self.relations = relations().map(Constraint::rows).sum();
        self.generic_relations = relations().filter(|each| each.kind().has_generic_rows()).map(Constraint::rows).sum();

        self.combinatorial = match framework.node_count() {
            0 | 1 => 0,
            // Most blocks are one joint, whose game is a sum.
            2 => {
                let red: usize = geometric().map(|constraint| constraint.angular_rows()).sum();
                let black = self.rows - self.relations - red;
                (red.min(count.a()) + black).min(count.a() + count.b())
            }
            _ => framework_graph(assembly, constraints, framework).extract(count).rank(),
        };
    }

    /// Fills in the generic rank. It lies between the other two, so it needs an elimination only where they differ.
    pub fn find_generic(&mut self, framework: &Framework, memory_limit: u64) -> Result<(), TooLarge> {
        let is_pinned = self.numeric >= self.combinatorial + self.relations;
        let at_most = self.combinatorial + self.generic_relations;
        let is_large = framework.node_count() >= BOUNDED_FROM;

        self.generic = if is_pinned || (is_large && generic_rank_at_least(framework, memory_limit)? == at_most) {
            at_most
        } else {
            generic_rank(framework, memory_limit)?
        };
        Ok(())
    }

    /// A rank that leaves out the relations, with each of them added as independent as far as there are columns.
    pub fn with_relations(&self, rank: usize, columns: usize) -> usize {
        rank + self.relations.min(columns.saturating_sub(rank))
    }

    /// The same for a generic rank, which has some of them already.
    pub fn with_other_relations(&self, generic: usize, columns: usize) -> usize {
        generic + (self.relations - self.generic_relations).min(columns.saturating_sub(generic))
    }

    /// The ranks for a report, in which each is at least the next.
    ///
    /// Rows taken at a pose that does not meet them can exceed their generic rank.
    /// [`Comparison`](crate::theory::Comparison) has the ranks as computed.
    pub fn ordered_ranks(&self, columns: usize) -> Ranks {
        Ranks {
            combinatorial: self.with_relations(self.combinatorial, columns).max(self.numeric),
            generic: self.with_other_relations(self.generic, columns).max(self.numeric),
            numeric: self.numeric,
        }
    }
}
