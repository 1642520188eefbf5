//! Motions as sequences of poses, for showing them.

use cadmatrix::{BodyId, Framework, Pose};
use gcalg::Isometry;
use rayon::prelude::*;

use super::motions::{self, Listed};
use crate::Analysis;
use crate::block::linear::Motion;
use crate::block::settle::settle;
use crate::layout::Layout;
use crate::partition::Node;
use crate::report::MotionKind;

const STEP: f64 = 0.06;
/// Steps in each direction: a linkage is followed for longer than a lone joint.
const LINKAGE_STEPS: usize = 28;
const JOINT_STEPS: usize = 12;
/// A loop with more bodies than this is not traced.
const MOST_NODES: usize = 1500;
const WOBBLE_STEPS: i32 = 6;
const WOBBLE: f64 = 0.12;

/// The poses along one motion.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Path {
    /// The bodies that move, in sets that move as one.
    pub groups: Vec<Vec<BodyId>>,
    /// For each pose, the rigid motion of the world that takes each set there from the settled pose.
    pub frames: Vec<Vec<Isometry>>,
    /// The place of the settled pose among the frames.
    pub start: usize,
}

/// Follows a real motion: each step goes along the last one, as far as the constraints now allow, and is settled.
fn trace(framework: &Framework, mut heading: Motion, step: f64, steps: usize, tolerance: f64) -> Vec<Pose> {
    let mut poses = vec![framework.start()];
    while let Some(pose) = poses.last().filter(|_| poses.len() <= steps) {
        let settled = settle(framework, Some(pose), heading.step(framework, pose, step), tolerance);
        let gone = Motion::between(framework, pose, &settled.pose);
        if settled.residual > tolerance || gone.amplitude(framework) < 0.3 * STEP {
            break;
        }
        heading = Motion(gone.0.iter().map(|&(twist, center)| (twist * step.signum(), center)).collect());
        poses.push(settled.pose);
    }
    poses
}

fn path(layout: &Layout<'_>, Listed { motion, source }: Listed) -> Path {
    let Some((place, twists)) = source.filter(|(_, twists)| twists.0.len() <= MOST_NODES) else {
        return Path::default();
    };
    let (assembly, (block, entry)) = (layout.assembly, layout.blocks[place]);
    let framework = layout.framework(&block.constraints);
    let (poses, start): (Vec<_>, _) = if motion.real == Some(true) {
        let steps = if motion.kind == MotionKind::Linkage { LINKAGE_STEPS } else { JOINT_STEPS };
        let [back, forth] =
            [-STEP, STEP].map(|step| trace(&framework, twists.clone(), step, steps, assembly.tolerance()));
        let start = back.len() - 1;
        (back.into_iter().skip(1).rev().chain(forth).collect(), start)
    } else {
        let wobble =
            |step| twists.step(&framework, &framework.start(), WOBBLE * f64::from(step) / f64::from(WOBBLE_STEPS));
        ((-WOBBLE_STEPS..=WOBBLE_STEPS).map(wobble).collect(), WOBBLE_STEPS as usize)
    };
    // Whatever hangs from a node of the block is carried by it.
    let (movers, mut carrier) = (
        Vec::from_iter((0..block.nodes.len()).filter(|&node| block.nodes[node] != entry)),
        vec![None; assembly.body_count() + 1],
    );
    movers.iter().enumerate().for_each(|(group, &node)| carrier[block.nodes[node].index()] = Some(group));
    for (later, entry) in &layout.blocks[place + 1..] {
        let carried = carrier[entry.index()];
        later.nodes.iter().for_each(|node| carrier[node.index()] = carried);
    }
    let mut groups = vec![Vec::new(); movers.len()];
    assembly.bodies().for_each(|(body, _)| {
        carrier[Node::of(assembly, body).index()].into_iter().for_each(|group| groups[group].push(body))
    });
    let frame = |pose: &Pose| {
        let back = framework.displacement(pose, block.place_of(entry)).inverse();
        movers.iter().map(|&node| back * framework.displacement(pose, node)).collect()
    };
    Path { groups, frames: poses.iter().map(frame).collect(), start }
}

impl Analysis<'_> {
    /// A path for each of the first `count` motions of the report.
    ///
    /// A real motion is traced on the constraints. Any other is a small wobble along its first-order direction, which
    /// leaves them. The path is empty for floating bodies, and for a loop of more than 1,500.
    pub fn paths(&self, count: usize) -> Vec<Path> {
        let layout = Layout::new(self);
        motions::list(&layout, self.options.motions)
            .into_par_iter()
            .take(count)
            .map(|listed| path(&layout, listed))
            .collect()
    }
}
