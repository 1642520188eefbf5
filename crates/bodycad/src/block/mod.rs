//! The analysis of one biconnected block. It depends on that block alone, so blocks run in parallel and edits are local.

pub(crate) mod conflict;
pub(crate) mod counting;
pub(crate) mod linear;
pub(crate) mod mobility;
pub(crate) mod rigid;
pub(crate) mod settle;
pub(crate) mod stress;

use std::time::Instant;

use blockrank::{Gap, TooLarge};
use cadmatrix::{Assembly, ConstraintId, Framework, Pose};
use gcalg::Isometry;
use rayon::prelude::*;
use smallvec::SmallVec;

use self::counting::Counts;
use self::linear::{Linear, Rows};
use self::rigid::Rigid;
use self::stress::Overlap;
use crate::Options;
use crate::partition::{Constraints, Node, Piece};
use crate::report::{Mismatch, Timings};

/// Blocks go through the phases this many at a time, so that their matrices stay in the cache and never pile up.
const BATCH: usize = 1024;
/// Fewer constraints than this are not worth sharing among threads.
const PARALLEL_FROM: usize = 128;

/// What is known of a block whose pose did not meet its constraints exactly.
#[derive(Clone, Debug, Default)]
pub(crate) struct Unmet {
    pub violated: Vec<(ConstraintId, Mismatch)>,
    /// How settling moved each node. Empty if it failed.
    pub moves: Vec<Isometry>,
    pub conflicts: Vec<conflict::Found>,
    /// Settling, or the search for conflicts, was given up.
    pub cut_short: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Block {
    pub constraints: Constraints,
    /// In the order of its framework.
    pub nodes: SmallVec<[Node; 4]>,
    pub head: Node,
    pub counts: Counts,
    pub dof: usize,
    pub finite_dof: Option<usize>,
    pub gap: Gap,
    pub rigid: Rigid,
    pub overlaps: SmallVec<[Overlap; 1]>,
    pub unmet: Option<Box<Unmet>>,
}

impl Block {
    pub fn conflicts(&self) -> &[conflict::Found] {
        self.unmet.as_ref().map_or(&[], |unmet| &unmet.conflicts)
    }

    pub fn is_settled(&self) -> bool {
        self.unmet.as_ref().is_none_or(|unmet| !unmet.moves.is_empty())
    }

    pub fn place_of(&self, node: Node) -> usize {
        self.nodes.iter().position(|&other| other == node).unwrap_or(0)
    }
}

/// A block on its way through the phases.
struct Work {
    block: Block,
    framework: Framework,
    pose: Pose,
    rows: Option<Rows>,
    linear: Option<Linear>,
}

impl Work {
    fn compile(assembly: &Assembly, Piece { constraints, head }: Piece) -> Self {
        let framework = Framework::new(assembly, &constraints);
        let (pose, nodes) =
            (framework.start(), (0..framework.node_count()).map(|node| Node::moving(framework.body(node))).collect());
        let (counts, gap, overlaps) = Default::default();
        let block = Block {
            constraints,
            nodes,
            head,
            counts,
            dof: 0,
            finite_dof: None,
            gap,
            rigid: Rigid::None,
            overlaps,
            unmet: None,
        };
        Self { block, rows: Some(Rows::new(&framework, &pose)), framework, pose, linear: None }
    }

    fn eliminate(&mut self, assembly: &Assembly, options: &Options) -> Result<(), TooLarge> {
        let Self { block, framework, pose, rows, .. } = self;
        let eliminate = |rows: &Rows| rows.eliminate(framework, assembly.tolerance(), options.memory_limit);
        let rows = rows.take().unwrap_or_else(|| Rows::new(framework, pose));
        let mut linear = eliminate(&rows)?;
        if rows.residual > settle::noise(framework) {
            let mut unmet =
                Unmet { violated: conflict::violations(assembly, &block.constraints, framework), ..Unmet::default() };
            let settled = settle::persistently(framework, assembly.tolerance());
            if settled.residual <= assembly.tolerance() {
                *pose = settled.pose;
                unmet.moves = (0..framework.node_count()).map(|node| framework.displacement(pose, node)).collect();
                linear = eliminate(&Rows::new(framework, pose))?;
            } else {
                unmet.cut_short = !settled.stalled;
            }
            block.unmet = Some(Box::new(unmet));
        }
        (block.counts.numeric, block.dof, block.gap) = (linear.elimination.rank(), linear.dof, linear.gap);
        self.linear = Some(linear);
        Ok(())
    }

    fn finish(self, assembly: &Assembly) -> Block {
        let Self { mut block, framework, pose, linear: Some(linear), .. } = self else { return self.block };
        let mobility = || block.is_settled().then(|| mobility::finite_dof(&framework, &pose, &linear)).flatten();
        let structure = || {
            (
                rigid::find(&framework, &pose, &linear, block.counts.relations > 0),
                stress::overlaps(assembly, &block, &linear),
            )
        };
        let is_large = block.constraints.len() >= PARALLEL_FROM;
        (block.finite_dof, (block.rigid, block.overlaps)) =
            if is_large { rayon::join(mobility, structure) } else { (mobility(), structure()) };
        if let Some(unmet) = block.unmet.as_mut().filter(|unmet| unmet.moves.is_empty() && !unmet.cut_short) {
            (unmet.conflicts, unmet.cut_short) = conflict::search(assembly, &block.constraints);
        }
        block
    }
}

fn timed<T>(seconds: &mut f64, phase: impl FnOnce() -> T) -> T {
    let start = Instant::now();
    let result = phase();
    *seconds += start.elapsed().as_secs_f64();
    result
}

/// Maps in order, on all threads or on this one.
fn map<T: Send, U: Send>(parallel: bool, items: Vec<T>, step: impl Fn(T) -> U + Send + Sync) -> Vec<U> {
    if parallel { items.into_par_iter().map(step).collect() } else { items.into_iter().map(step).collect() }
}

/// Analyses the blocks, and hands them over in order.
pub(crate) fn analyze(
    assembly: &Assembly,
    pieces: Vec<Piece>,
    options: &Options,
    timings: &mut Timings,
    mut take: impl FnMut(Block),
) -> Result<(), TooLarge> {
    let (total, mut done, mut pieces) =
        (pieces.iter().map(|piece| piece.constraints.len()).sum(), 0, pieces.into_iter());
    while pieces.len() > 0 {
        let batch: Vec<_> = pieces.by_ref().take(BATCH).collect();
        let size: usize = batch.iter().map(|piece| piece.constraints.len()).sum();
        let parallel = batch.len() > 1 && size >= PARALLEL_FROM;
        let mut work = timed(&mut timings.compile, || map(parallel, batch, |piece| Work::compile(assembly, piece)));
        let mut phase = |seconds: &mut f64, step: &(dyn Fn(&mut Work) -> Result<(), TooLarge> + Sync)| {
            timed(seconds, || map(parallel, work.iter_mut().collect(), step).into_iter().collect::<Result<(), _>>())
        };
        phase(&mut timings.numeric, &|work| work.eliminate(assembly, options))?;
        phase(&mut timings.combinatorial, &|Work { block, framework, .. }| {
            block.counts.count(assembly, &block.constraints, framework);
            Ok(())
        })?;
        phase(&mut timings.generic, &|Work { block, framework, .. }| {
            block.counts.randomize(framework, options.memory_limit)
        })?;
        timed(&mut timings.findings, || {
            map(parallel, work, |work| work.finish(assembly)).into_iter().for_each(&mut take)
        });
        done += size;
        options.progress.iter().for_each(|report| report(done, total));
    }
    Ok(())
}
