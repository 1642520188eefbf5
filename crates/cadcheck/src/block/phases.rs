//! Takes blocks through the phases of an analysis.

use std::time::Instant;

use blockrank::{Gap, TooLarge};
use cadmatrix::{Assembly, BodyId, ConstraintId, Framework, Pose};
use cadsolve::{FirstOrder, Linearization};
use gcalg::Isometry;
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Block;
use super::contracted::{Contracted, Fastenings, LEAST_CONSTRAINTS, Members};
use super::counting::Counts;
use super::dependency::{Setting, Tangle, tangles};
use super::fate::{Fate, Outcome, Posed};
use super::real::{Bounds, Singular};
use super::rigid::{self, Rigid};
use super::threads::PARALLEL_FROM;
use super::unmet::Settling;
use super::unmet::Unmet;
use crate::Options;
use crate::node::Node;
use crate::partition::Piece;
use crate::report::Timings;

/// Progress is reported after this many blocks.
const BATCH: usize = 2048;

impl Timings {
    /// All but the reading.
    fn of_analysis(&mut self) -> [&mut f64; 5] {
        [&mut self.compile, &mut self.numeric, &mut self.combinatorial, &mut self.generic, &mut self.findings]
    }
}

/// A block on its way through the phases.
struct Work {
    block: Block,
    tolerance: f64,
    framework: Framework,
    /// How each node has moved from the drawing to the framework's start. Empty if none has.
    start: Vec<Isometry>,
    pose: Pose,
    /// From compiling until they are eliminated.
    rows: Option<Linearization>,
    /// From then on.
    first_order: Option<FirstOrder>,
    /// If it has been looked for already.
    rigid: Option<Rigid>,
}

impl Work {
    fn compile(assembly: &Assembly, Piece { constraints, head }: Piece, tolerance: f64) -> Self {
        let framework = Framework::new(assembly, &constraints);
        let pose = framework.start();
        let rows = Linearization::new(&framework, &pose);

        let node = |place| framework.body(place).map_or(Node::GROUND, Node::moving);
        let block = Block {
            constraints,
            nodes: (0..framework.node_count()).map(node).collect(),
            head,
            counts: Counts::default(),
            dof: 0,
            real: None,
            singular: None,
            fate: None,
            gap: Gap::default(),
            rigid: Rigid::None,
            dependencies: SmallVec::new(),
            unmet: None,
            contracted: None,
        };
        Self { block, tolerance, framework, start: Vec::new(), pose, rows: Some(rows), first_order: None, rigid: None }
    }

    /// Moves the pose onto the constraints, if it can.
    fn settle(&mut self, assembly: &Assembly, residual: f64, is_reversed: bool, options: &Options) {
        let Self { block, tolerance, framework, start, pose, .. } = self;
        let settling =
            Settling { assembly, constraints: &block.constraints, tolerance: *tolerance, framework, pose, start };
        block.unmet = Some(Box::new(settling.run(residual, is_reversed, &options.placer)));
    }

    fn eliminate(&mut self, assembly: &Assembly, options: &Options) -> Result<(), TooLarge> {
        let mut rows = self.rows.take().expect("a block is eliminated once");

        let is_reversed = self.block.constraints.iter().any(|&id| assembly.is_reversed(id));
        if is_reversed || rows.residual() > cadsolve::noise(&self.framework) {
            // Settling has no limit on memory of its own.
            rows.check_memory(options.memory_limit)?;
            self.settle(assembly, rows.residual(), is_reversed, options);
            if self.block.is_settled() {
                rows = Linearization::new(&self.framework, &self.pose);
            }
        }

        let first_order = rows.eliminate(self.tolerance, options.memory_limit)?;
        self.block.counts.numeric = first_order.elimination().rank();
        self.block.dof = first_order.dof();
        self.block.gap = first_order.gap();
        self.first_order = Some(first_order);
        Ok(())
    }

    /// The block link by link, if it is large, met exactly, has no relation, and at least half its nodes follow others.
    fn contracted(&mut self, assembly: &Assembly) -> Option<Contracted> {
        let Self { block, framework, pose, first_order, .. } = self;
        let is_plain = |&id: &ConstraintId| !assembly[id].kind().is_relation();
        if block.constraints.len() < LEAST_CONSTRAINTS
            || block.unmet.is_some()
            || !block.constraints.iter().all(is_plain)
        {
            return None;
        }

        let Rigid::Pairs(pairs) = self.rigid.insert(rigid::find(framework, pose, first_order.as_ref()?, false)) else {
            return None;
        };
        if 2 * pairs.len() < block.nodes.len() {
            return None;
        }

        let members = Members::new(assembly, pairs.iter().map(|pair| pair.map(|place| block.nodes[place as usize])));
        let contracted = Contracted::new(assembly, &block.constraints, members, u64::MAX)?;
        (contracted.counts().numeric == block.counts.numeric).then_some(contracted)
    }

    fn count(&mut self, assembly: &Assembly) {
        self.block.counts.play_game(assembly, &self.block.constraints, &self.framework);
    }

    /// The rigid groups, the real motion, and what that does to the groups.
    fn motion(&self, assembly: &Assembly, first_order: &FirstOrder) -> Motion {
        let Self { block, framework, pose, tolerance, .. } = self;
        let is_geared = block.counts.relations > 0;
        let rigid = self.rigid.clone().unwrap_or_else(|| rigid::find(framework, pose, first_order, is_geared));
        let start: FxHashMap<_, _> =
            self.start.iter().enumerate().map(|(node, by)| (framework.body(node), by)).collect();
        let drawn = &|body: BodyId| match start.get(&Some(body)) {
            Some(&moved) => moved * assembly[body].placement(),
            None => *assembly[body].placement(),
        };
        let posed = Posed {
            assembly,
            constraints: &block.constraints,
            framework,
            drawn,
            pose,
            tolerance: *tolerance,
            is_geared,
        };
        if !block.is_settled() {
            return Motion { fate: posed.fate_if_unsettled(&rigid), rigid, real: None, singular: None };
        }

        // No pose, on the constraints or off them, has a higher rank than the count. So at that rank it is constant
        // all around, and every flex is real.
        let has_full_rank = block.counts.numeric >= block.counts.combinatorial + block.counts.relations;
        let is_regular = block.dof == 0 || has_full_rank;
        let Outcome { mobility, fate } = posed.follow(&rigid, first_order, is_regular);

        match mobility.filter(|mobility| !is_regular && mobility.at_least < block.dof) {
            Some(mobility) => {
                let real = Bounds { at_least: mobility.at_least, at_most: mobility.at_most };
                Motion { rigid, fate, real: Some(real), singular: Some(Singular::new(framework, &mobility)) }
            }
            None => Motion { rigid, fate, real: Some(Bounds::exactly(block.dof)), singular: None },
        }
    }

    fn finish(mut self, assembly: &Assembly) -> Block {
        let first_order = self.first_order.take().expect("the block has been eliminated");
        let Block { constraints, counts, .. } = &self.block;

        let motion = || self.motion(assembly, &first_order);
        let setting = Setting { constraints, counts: *counts, nodes: self.framework.node_count(), earlier: &[] };
        let dependencies = || setting.judge(assembly, tangles(assembly, constraints, &first_order));
        let is_large = constraints.len() >= PARALLEL_FROM;
        let (motion, dependencies) =
            if is_large { rayon::join(motion, dependencies) } else { (motion(), dependencies()) };

        Block {
            rigid: motion.rigid,
            real: motion.real,
            singular: motion.singular.map(Box::new),
            fate: motion.fate.map(Box::new),
            dependencies,
            ..self.block
        }
    }
}

/// The parts of a [`Block`] that tell how it moves.
struct Motion {
    rigid: Rigid,
    real: Option<Bounds>,
    singular: Option<Singular>,
    fate: Option<Fate>,
}

/// A block as another tolerance finds it. It has been analysed once, so memory needs no limit.
pub(crate) fn analyze_again(assembly: &Assembly, block: &Block, tolerance: f64) -> Block {
    let piece = Piece { constraints: block.constraints.clone(), head: block.head };
    let mut work = Work::compile(assembly, piece, tolerance);
    work.eliminate(assembly, &Options::default()).expect("there is no limit");

    // No tolerance enters the other ranks.
    work.block.counts = Counts { numeric: work.block.counts.numeric, ..block.counts };
    work.finish(assembly)
}

/// The plain twin of a contracted block.
#[cfg(test)]
pub(crate) fn analyze_whole(assembly: &Assembly, block: &Block) -> Block {
    let piece = Piece { constraints: block.constraints.clone(), head: block.head };
    let mut work = Work::compile(assembly, piece, assembly.tolerance());
    work.eliminate(assembly, &Options::default()).expect("there is no limit");
    work.count(assembly);
    work.block.counts.find_generic(&work.framework, u64::MAX).expect("there is no limit");
    work.finish(assembly)
}

/// All that a preview needs of a block: what circuits tie together, and what is not met.
pub(crate) fn sketch(
    assembly: &Assembly,
    piece: Piece,
    options: &Options,
) -> Result<(Vec<Tangle>, Option<Box<Unmet>>), TooLarge> {
    let mut work = Work::compile(assembly, piece, assembly.tolerance());
    work.eliminate(assembly, options)?;

    let first_order = work.first_order.expect("the block has been eliminated");
    Ok((tangles(assembly, &work.block.constraints, &first_order), work.block.unmet))
}

/// Takes one block through all phases, and adds the time of each.
fn analyze_one(assembly: &Assembly, piece: Piece, options: &Options, timings: &mut Timings) -> Result<Block, TooLarge> {
    let mut last = Instant::now();
    let mut lap = |seconds: &mut f64| {
        let now = Instant::now();
        *seconds += (now - last).as_secs_f64();
        last = now;
    };

    let fastenings = Fastenings::find(assembly, &piece.constraints);
    let has_been_tried = fastenings.is_some();
    if let Some(fastenings) = fastenings {
        lap(&mut timings.compile);
        let contracted = fastenings.contract(assembly, &piece.constraints, options.memory_limit);
        lap(&mut timings.numeric);

        if let Some(contracted) = contracted {
            let block = Block::of_contracted(assembly, piece, contracted);
            lap(&mut timings.findings);
            return Ok(block);
        }
    }

    let mut work = Work::compile(assembly, piece, assembly.tolerance());
    lap(&mut timings.compile);
    work.eliminate(assembly, options)?;
    lap(&mut timings.numeric);

    if !has_been_tried && let Some(contracted) = work.contracted(assembly) {
        let piece = Piece { constraints: work.block.constraints, head: work.block.head };
        let block = Block::of_contracted(assembly, piece, contracted);
        lap(&mut timings.findings);
        return Ok(block);
    }
    lap(&mut timings.findings);

    work.count(assembly);
    lap(&mut timings.combinatorial);
    work.block.counts.find_generic(&work.framework, options.memory_limit)?;
    lap(&mut timings.generic);
    let block = work.finish(assembly);
    lap(&mut timings.findings);

    Ok(block)
}

fn constraint_count(pieces: &[Piece]) -> usize {
    pieces.iter().map(|piece| piece.constraints.len()).sum()
}

fn analyze_batch(
    assembly: &Assembly,
    pieces: Vec<Piece>,
    options: &Options,
    timings: &mut Timings,
) -> Result<Vec<Block>, TooLarge> {
    let parallel = pieces.len() > 1 && constraint_count(&pieces) >= PARALLEL_FROM;
    let timed = |piece| {
        let mut own = Timings::default();
        (analyze_one(assembly, piece, options, &mut own), own)
    };

    let start = Instant::now();
    let mut done: Vec<_> =
        if parallel { pieces.into_par_iter().map(timed).collect() } else { pieces.into_iter().map(timed).collect() };
    let elapsed = start.elapsed().as_secs_f64();

    // Threads are in different phases at once, so each phase gets its share of the time that has passed.
    let busy: f64 = done.iter_mut().flat_map(|(_, own)| own.of_analysis()).map(|seconds| *seconds).sum();
    let share = elapsed / busy.max(f64::MIN_POSITIVE);

    let mut blocks = Vec::with_capacity(done.len());
    for (block, mut own) in done {
        for (total, seconds) in timings.of_analysis().into_iter().zip(own.of_analysis()) {
            *total += *seconds * share;
        }
        blocks.push(block?);
    }
    Ok(blocks)
}

/// Analyses the blocks, and hands them over in order.
pub(crate) fn analyze(
    assembly: &Assembly,
    pieces: Vec<Piece>,
    options: &Options,
    timings: &mut Timings,
    mut take: impl FnMut(Block),
) -> Result<(), TooLarge> {
    let total = constraint_count(&pieces);
    let mut done = 0;
    let mut pieces = pieces.into_iter();

    while pieces.len() > 0 {
        let batch: Vec<_> = pieces.by_ref().take(BATCH).collect();
        done += constraint_count(&batch);
        let blocks = analyze_batch(assembly, batch, options, timings)?;

        let start = Instant::now();
        for block in blocks {
            take(block);
        }
        timings.findings += start.elapsed().as_secs_f64();

        if let Some(report) = &options.progress {
            report(done, total);
        }
    }
    Ok(())
}
