//! The motions of one block.

use cadmatrix::{Dimension, Framework};
use cadsolve::vectors::{dot, subtract_multiple};
use cadsolve::{FirstOrder, Flex, Mobility, twist_size};
use rayon::prelude::*;

use super::basis::{Driven, driven_flexes, flex_of_one, idle_spins};
use super::joint::{Joint, joints};
use super::screws::{Basis, Viewpoint};
use crate::block::stillness::Stillness;
use crate::block::{Block, Together};
use crate::layout::{Hung, Layout};
use crate::names::constraint_names;
use crate::report::{Motion, MotionKind, RelativeScrew, Screw};
use crate::tolerance::{NEW_MOTION, geometric, lasting_drift, root_noise, stillness};

/// A motion names at most this many joints.
const MOST_SCREWS: usize = 64;
/// The motions of a block times its nodes stay below this.
const MOST_ENTRIES: usize = 120_000;
/// The turn that tells whether an idle spin of a singular loop is real, in radians.
const SPIN_TEST: f64 = 0.5;
/// In a singular loop, this many of the motions that are not known to be real are tested for a proof that they are not.
const MOST_TESTED: usize = 24;

/// A motion for the report, with the flex that it stands for.
pub(super) struct Described {
    pub motion: Motion,
    pub flex: Flex,
}

/// A block in its settled pose.
pub(super) struct Mechanism<'a> {
    layout: &'a Layout<'a>,
    block: &'a Block,
    entry: usize,
    framework: Framework,
    first_order: FirstOrder,
    /// Nearest to the ground first.
    joints: Vec<Joint>,
    /// For each node, the leader of its rigid group.
    leaders: Vec<usize>,
}

impl<'a> Mechanism<'a> {
    pub fn new(layout: &'a Layout<'a>, Hung { block, entry }: Hung<'a>) -> Self {
        let entry = block.place_of(entry);
        let framework = layout.framework(&block.constraints);
        let first_order = layout.first_order(&framework);
        let joints = joints(layout, &block.constraints, &framework, entry);

        let mut leaders: Vec<_> = (0..block.nodes.len()).collect();
        for [leader, follower] in block.pairs(Together::AtThisInstant) {
            leaders[follower] = leader;
        }
        Self { layout, block, entry, framework, first_order, joints, leaders }
    }

    /// At most `most` of its motions.
    pub fn motions(&self, most: usize) -> Vec<Described> {
        let nodes = self.block.nodes.len();
        let mut motions =
            if nodes == 2 { self.of_joint() } else { self.of_linkage(most.min(1 + MOST_ENTRIES / nodes)) };
        motions.truncate(most);
        motions
    }

    fn viewpoint(&self, joint: &Joint) -> Viewpoint {
        Viewpoint {
            origin: self.framework.to_world(joint.anchor),
            scale: self.framework.scale(),
            noise: geometric(self.first_order.tolerance()),
        }
    }

    fn relative_screw(&self, joint: &Joint, screw: Screw) -> RelativeScrew {
        let assembly = self.layout.assembly;
        let [relative_to, body] = joint.bodies.map(|body| assembly[body].name().clone());
        let constraints = constraint_names(assembly, joint.constraints.iter().copied());
        RelativeScrew { body, relative_to, constraints, screw }
    }

    fn spanning_flexes(&self, count: usize) -> Vec<Flex> {
        self.first_order.spanning_flexes(&self.framework, &self.framework.start(), count)
    }

    /// Whether all its flexes are real, or none. `None` if only some are, or if that is undecided.
    fn all_real(&self) -> Option<bool> {
        if self.block.is_regular() {
            Some(true)
        } else {
            self.block.real.filter(|real| real.at_most == 0).map(|_| false)
        }
    }

    /// For a flex that is not known to be real: `Some(false)` if it is proved not to be.
    fn verdict_against(&self, flex: &Flex) -> Option<bool> {
        let is_ruled_out = || Mobility::rules_out(&self.framework, &self.framework.start(), &self.first_order, flex);
        self.all_real().or_else(|| (self.block.is_settled() && is_ruled_out()).then_some(false))
    }

    /// Whether a spin stays on the constraints through a large angle.
    fn is_real_spin(&self, spin: &Flex) -> bool {
        let start = self.framework.start();
        let mut largest = 0.0;
        let turned = spin.step(&self.framework, &start, SPIN_TEST);
        self.framework.rows_since(&start, &turned, |row| largest = row.residual.abs().max(largest));
        self.block.is_settled() && largest <= lasting_drift(self.first_order.tolerance())
    }

    /// The motions of a block of two nodes.
    fn of_joint(&self) -> Vec<Described> {
        let joint = &self.joints[0];
        let basis_of = |flexes: &[Flex]| {
            let twists = flexes.iter().map(|flex| joint.twist(flex));
            self.viewpoint(joint).basis(twists, self.framework.dimension())
        };

        let branches = self.layout.real_flexes(self.block, &self.framework);
        let real = branches.iter().map(|flexes| (basis_of(flexes), true));
        let whole = basis_of(&self.spanning_flexes(self.block.dof));

        let mut span = Span::default();
        let mut motions = Vec::new();
        for (Basis { twists, screws, freedom }, is_real) in real.chain([(whole, false)]) {
            // A familiar freedom is named only if all its screws are listed together.
            let part_of = freedom.filter(|_| motions.is_empty());
            for (twist, screw) in twists.into_iter().zip(screws) {
                let flex = flex_of_one(&self.framework, joint.nodes[1], twist, joint.anchor);
                if branches.is_empty() || span.take(flex.columns(&self.framework)) {
                    let real = if is_real { Some(true) } else { self.verdict_against(&flex) };
                    let screws = vec![self.relative_screw(joint, screw)];
                    let motion = Motion { kind: MotionKind::Joint, real, part_of, screws, screws_omitted: 0 };
                    motions.push(Described { motion, flex });
                }
            }
        }
        motions.truncate(self.block.dof);
        motions
    }

    /// A flex by its moving joints, the driver first. A share of it up to `noise` is no motion.
    fn describe(&self, kind: MotionKind, real: Option<bool>, Driven { driver, flex }: Driven, noise: f64) -> Described {
        let least = flex.amplitude(&self.framework) * noise;
        let is_geared = self.block.counts.relations > 0;
        let stillness = Stillness::new(&self.framework, &self.framework.start(), &self.first_order, &flex, is_geared);
        let can_move = |[a, b]: [usize; 2]| self.leaders[a] != self.leaders[b];
        let followers = (0..self.joints.len()).filter(|&place| place != driver && can_move(self.joints[place].nodes));

        let mut screws = Vec::new();
        let mut screws_omitted = 0;
        for joint in std::iter::once(driver).chain(followers).map(|place| &self.joints[place]) {
            let twist = joint.twist(&flex);
            if twist_size(&twist) <= least.max(stillness.between(joint.nodes, joint.anchor)) {
                continue;
            }
            if screws.len() == MOST_SCREWS {
                screws_omitted += 1;
                continue;
            }

            let mut viewpoint = self.viewpoint(joint);
            viewpoint.noise = viewpoint.noise.max(noise);
            screws.push(self.relative_screw(joint, viewpoint.screw(&twist)));
        }

        if let Some(unit) = screws.first().map(|first| first.screw.rate) {
            for relative in &mut screws {
                relative.screw.rate /= unit;
            }
        }
        Described { motion: Motion { kind, real, part_of: None, screws, screws_omitted }, flex }
    }

    /// The motions of a block of three or more nodes.
    fn of_linkage(&self, most: usize) -> Vec<Described> {
        let tolerance = self.first_order.tolerance();
        let noise = stillness(&self.first_order, self.block.counts.relations > 0);
        let mut spins = idle_spins(&self.framework, &self.joints, self.entry, tolerance, most);
        if self.all_real().is_none() && self.block.is_settled() {
            spins.retain(|spin| self.is_real_spin(&spin.flex));
        }

        let wanted = self.first_order.dof().saturating_sub(spins.len()).min(most);
        let plain = driven_flexes(&self.joints, self.spanning_flexes(wanted + spins.len()), &spins, wanted, tolerance);
        let mut motions = if self.all_real().is_some() || !self.block.is_settled() {
            plain.into_iter().map(|driven| self.describe(MotionKind::Linkage, self.all_real(), driven, noise)).collect()
        } else {
            self.real_first(plain, &spins, noise)
        };

        let spins_are_real = self.all_real().or(self.block.is_settled().then_some(true));
        for spin in spins {
            motions.push(self.describe(MotionKind::IdleSpin, spins_are_real, spin, noise));
        }
        motions
    }

    /// As many motions as `plain` has: those that start the branches of a singular loop, and then those of `plain` that
    /// complete a basis.
    fn real_first(&self, plain: Vec<Driven>, spins: &[Driven], noise: f64) -> Vec<Described> {
        let tolerance = self.first_order.tolerance();
        let wanted = plain.len();
        let coordinates = |flex: &Flex| -> Vec<f64> {
            let twists = self.joints.iter().map(|joint| joint.twist(flex));
            twists.flat_map(|twist| Dimension::Three.columns(twist.angular(), twist.linear())).collect()
        };

        let mut span = Span::default();
        for spin in spins {
            span.take(coordinates(&spin.flex));
        }

        let mut motions = Vec::new();
        for flexes in self.layout.real_flexes(self.block, &self.framework) {
            let flexes: Vec<_> = flexes.iter().map(|flex| flex.normalized(&self.framework)).collect();
            let count = flexes.len().saturating_sub(spins.len()).max(1);
            for driven in driven_flexes(&self.joints, flexes, spins, count, root_noise(tolerance)) {
                if motions.len() < wanted && span.take(coordinates(&driven.flex)) {
                    motions.push(self.describe(MotionKind::Linkage, Some(true), driven, noise.max(tolerance.sqrt())));
                }
            }
        }

        let mut others = Vec::new();
        for driven in plain {
            if motions.len() + others.len() < wanted && span.take(coordinates(&driven.flex)) {
                others.push(driven);
            }
        }

        let judged = |(number, driven): (usize, Driven)| {
            let real = if number < MOST_TESTED { self.verdict_against(&driven.flex) } else { None };
            self.describe(MotionKind::Linkage, real, driven, noise)
        };
        motions.par_extend(others.into_par_iter().enumerate().map(judged));
        motions
    }
}

/// Orthonormal vectors that span the motions listed so far.
#[derive(Default)]
struct Span(Vec<Vec<f64>>);

impl Span {
    /// Takes in a vector, unless it spans it already.
    fn take(&mut self, mut vector: Vec<f64>) -> bool {
        let length = dot(&vector, &vector).sqrt();
        for unit in &self.0 {
            let share = dot(&vector, unit);
            subtract_multiple(&mut vector, share, unit);
        }

        let left = dot(&vector, &vector).sqrt();
        let is_new = left > NEW_MOTION * length;
        if is_new {
            self.0.push(vector.iter().map(|value| value / left).collect());
        }
        is_new
    }
}
