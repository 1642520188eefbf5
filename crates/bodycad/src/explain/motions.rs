//! A basis of the motions that is as local as possible: block by block, and within a loop one driving joint at a time.

use std::collections::VecDeque;

use cadmatrix::{BodyId, ConstraintId, Framework};
use gcalg::{Twist, Vector};
use petgraph::unionfind::UnionFind;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::screws::{Viewpoint, every_twist};
use crate::block::linear::{self, Linear, size, small_rank, wrench};
use crate::block::{Block, mobility, rigid};
use crate::layout::Layout;
use crate::report::{Motion, MotionKind, RelativeScrew, Screw};
use crate::reporting::names;

const MOST_SCREWS: usize = 64;
/// The motions of a block times its nodes stay below this.
const MOST_ENTRIES: usize = 120_000;
/// The step that tells whether one motion of a singular loop is real.
const PROBE: f64 = 0.01;

/// A motion for the report, with what is needed to play it.
pub(crate) struct Listed {
    pub motion: Motion,
    /// Its block's place in the layout, and the twists of that block's nodes. Floating bodies have neither.
    pub source: Option<(usize, linear::Motion)>,
}

/// Two nodes with the constraints between them. The first is the nearer to the ground.
struct Joint {
    nodes: [usize; 2],
    bodies: [BodyId; 2],
    constraints: Vec<ConstraintId>,
    anchor: Vector,
}

struct Loop<'a> {
    layout: &'a Layout<'a>,
    block: &'a Block,
    entry: usize,
    framework: Framework,
    linear: Linear,
    /// Nearest to the ground first.
    joints: Vec<Joint>,
}

fn joints(layout: &Layout<'_>, block: &Block, framework: &Framework, entry: usize) -> Vec<Joint> {
    let assembly = layout.assembly;
    let mut edges: Vec<_> = framework
        .edges()
        .zip(framework.anchors())
        .map(|((index, nodes), anchor)| (block.constraints[index], nodes, anchor))
        .collect();
    edges.sort_by_key(|&(id, ..)| (assembly[id].kind().is_relation(), !assembly[id].is_anchored()));
    let (mut joints, mut places, mut connected) =
        (Vec::<Joint>::new(), FxHashMap::<_, usize>::default(), UnionFind::new(framework.node_count()));
    let mut neighbours = vec![Vec::new(); framework.node_count()];
    for (id, nodes @ [a, b], anchor) in edges {
        // A relation is no joint, unless nothing else joins its bodies.
        if (!connected.union(a, b) && assembly[id].kind().is_relation()) || a == b {
            continue;
        }
        let place = *places.entry([a.min(b), a.max(b)]).or_insert(joints.len());
        if place == joints.len() {
            let ground =
                assembly[id].bodies().find(|&body| assembly[body].is_fixed()).unwrap_or(assembly[id].between()[0]);
            joints.push(Joint {
                nodes,
                bodies: nodes.map(|node| framework.body(node).unwrap_or(ground)),
                constraints: Vec::new(),
                anchor,
            });
            neighbours[a].push(b);
            neighbours[b].push(a);
        }
        joints[place].constraints.push(id);
    }
    // The terms of a coupling can lie on pairs of bodies that nothing joins to each other.
    for node in (0..framework.node_count()).filter(|&node| connected.union(entry, node)) {
        let bodies = [entry, node].map(|end| framework.body(end).or(layout.reference));
        let joint = |(a, b)| Joint {
            nodes: [entry, node],
            bodies: [a, b],
            constraints: Vec::new(),
            anchor: framework.center(node),
        };
        joints.extend(bodies[0].zip(bodies[1]).map(joint));
        neighbours[entry].push(node);
        neighbours[node].push(entry);
    }
    let (mut depth, mut queue) = (vec![usize::MAX; neighbours.len()], VecDeque::from([(entry, 0)]));
    while let Some((node, steps)) = queue.pop_front() {
        if steps < depth[node] {
            depth[node] = steps;
            queue.extend(neighbours[node].iter().map(|&other| (other, steps + 1)));
        }
    }
    for joint in joints.iter_mut().filter(|joint| depth[joint.nodes[0]] > depth[joint.nodes[1]]) {
        joint.nodes.reverse();
        joint.bodies.reverse();
    }
    joints.sort_by_key(|joint| depth[joint.nodes[0]]);
    joints
}

fn coordinates(twist: Twist) -> [f64; 6] {
    let (turn, slide) = (twist.angular(), twist.linear());
    [turn.x, turn.y, turn.z, slide.x, slide.y, slide.z]
}

fn add_multiple(target: &mut linear::Motion, factor: f64, source: &linear::Motion) {
    target.0.iter_mut().zip(&source.0).for_each(|((twist, _), (other, _))| *twist = *twist + *other * factor);
}

impl Loop<'_> {
    fn view(&self, joint: &Joint) -> Viewpoint {
        Viewpoint {
            origin: self.framework.to_world(joint.anchor),
            scale: self.framework.scale(),
            noise: 3.0 * self.linear.tolerance,
        }
    }

    fn screw(&self, joint: &Joint, screw: Screw) -> RelativeScrew {
        let [relative_to, body] = joint.bodies.map(|body| self.layout.assembly[body].name().clone());
        RelativeScrew {
            body,
            relative_to,
            constraints: names(self.layout.assembly, joint.constraints.iter().copied()),
            screw,
        }
    }

    /// The motion in which one node has this twist about `point`, and the others stand still.
    fn of_one(&self, mover: usize, twist: Twist, point: Vector) -> linear::Motion {
        let own = twist.seen_from(self.framework.center(mover) - point);
        linear::Motion::new(&self.framework, &self.framework.start(), |node| {
            if node == mover { own } else { Twist::default() }
        })
    }

    fn null_basis(&self, count: usize) -> Vec<linear::Motion> {
        let trivial = self.linear.elimination.nullity() - self.linear.dof;
        (0..count.min(self.linear.dof) + trivial)
            .map(|which| {
                self.linear.motion(&self.framework, &self.framework.start(), |index| f64::from(index == which))
            })
            .collect()
    }

    /// Whether a motion is real. In a singular pose, the way that a step along it really goes may take its place.
    fn judge(&self, motion: &linear::Motion) -> (Option<bool>, Option<linear::Motion>) {
        let (framework, start) = (&self.framework, &self.framework.start());
        match self.block.finite_dof {
            Some(finite) if finite > 0 && finite < self.block.dof => {
                let landing = mobility::follow(framework, start, &self.linear, motion, PROBE);
                let gone = landing
                    .map(|landing| linear::Motion::between(framework, start, &landing))
                    .filter(|gone| gone.amplitude(framework) > 0.1 * PROBE);
                (Some(gone.is_some()), gone)
            }
            finite => (finite.map(|finite| finite > 0), None),
        }
    }

    /// The motions of a block of two nodes.
    fn of_joint(&self) -> Vec<(Motion, linear::Motion)> {
        let joint = &self.joints[0];
        let twists =
            self.null_basis(6).iter().map(|motion| motion.relative(joint.nodes, joint.anchor)).collect::<Vec<_>>();
        let (screws, part_of) = self.view(joint).describe_all(twists, self.framework.dimension());
        let listed = |(twist, screw)| {
            let twists = self.of_one(joint.nodes[1], twist, joint.anchor);
            let real = if self.block.finite_dof == Some(self.block.dof) { Some(true) } else { self.keeps_to(&twists) };
            (
                Motion {
                    kind: MotionKind::Joint,
                    real,
                    part_of,
                    screws: vec![self.screw(joint, screw)],
                    screws_omitted: 0,
                },
                twists,
            )
        };
        screws.into_iter().map(listed).collect()
    }

    /// Whether a step along this very motion stays on the constraints.
    fn keeps_to(&self, motion: &linear::Motion) -> Option<bool> {
        let (real, gone) = self.judge(motion);
        gone.map_or(real, |mut gone| {
            add_multiple(&mut gone, -PROBE / motion.amplitude(&self.framework), motion);
            Some(gone.amplitude(&self.framework) < 0.1 * PROBE)
        })
    }

    /// At most `most` nodes that can turn, alone, about a line through all their joints.
    fn idle_spins(&self, most: usize) -> Vec<linear::Motion> {
        let (framework, noise) = (&self.framework, 3.0 * self.linear.tolerance);
        let held = || {
            self.joints.iter().flat_map(|joint| joint.nodes.map(|node| (node, joint.anchor - framework.center(node))))
        };
        let (mut firsts, mut spins) = (vec![None; framework.node_count()], vec![None; framework.node_count()]);
        for (node, anchor) in held().filter(|&(node, _)| node != self.entry && framework.dimension().body_dof() == 6) {
            let first = *firsts[node].get_or_insert(anchor);
            spins[node] = spins[node].or_else(|| Some(Twist::about(first, (anchor - first).try_normalize(1e-3)?)));
        }
        held().for_each(|(node, anchor)| _ = spins[node].take_if(|spin| spin.velocity_at(anchor).norm() > noise));
        framework.rows(&framework.start(), |row| {
            row.pieces().for_each(|(node, columns)| {
                _ = spins[node].take_if(|spin| wrench(framework, columns).power(spin).abs() > noise)
            });
        });
        let spins = spins.into_iter().enumerate().filter_map(|(node, spin)| Some((node, spin?))).take(most);
        spins.map(|(node, spin)| self.of_one(node, spin, framework.center(node))).collect()
    }

    /// Gauss-Jordan elimination in the joints' coordinates: each motion drives one coordinate, and holds those of the others.
    ///
    /// Returns each with the place of its driving joint. The spins are taken out first and left as they are.
    fn echelon(
        &self,
        mut rest: Vec<linear::Motion>,
        spins: &[linear::Motion],
        wanted: usize,
    ) -> Vec<(usize, linear::Motion)> {
        let at = |motion: &linear::Motion, joint: &Joint| motion.relative(joint.nodes, joint.anchor);
        for spin in spins {
            let Some(joint) = self.joints.iter().find(|joint| size(&at(spin, joint)) > 0.5) else { continue };
            rest.iter_mut().for_each(|motion| {
                add_multiple(motion, -at(motion, joint).angular().dot(&at(spin, joint).angular()), spin)
            });
        }
        let mut done: Vec<(usize, linear::Motion)> = Vec::new();
        for firm in [1e-2, 1e-4, self.linear.tolerance] {
            for (place, part) in (0..self.joints.len()).flat_map(|place| [(place, 0..3), (place, 3..6)]) {
                let value = |motion: &linear::Motion, index: usize| coordinates(at(motion, &self.joints[place]))[index];
                while done.len() < wanted {
                    let entries = (0..rest.len()).flat_map(|row| part.clone().rev().map(move |index| (row, index)));
                    let best = entries
                        .map(|(row, index)| (row, index, value(&rest[row], index).abs()))
                        .max_by(|a, b| a.2.total_cmp(&b.2));
                    let Some((row, index, _)) = best.filter(|best| best.2 > firm) else { break };
                    let pivot = rest.remove(row);
                    for other in rest.iter_mut().chain(done.iter_mut().map(|(_, motion)| motion)) {
                        add_multiple(other, -value(other, index) / value(&pivot, index), &pivot);
                    }
                    done.push((place, pivot));
                }
            }
        }
        done
    }

    fn describe(
        &self,
        kind: MotionKind,
        real: Option<bool>,
        driver: usize,
        twists: &linear::Motion,
        noise: f64,
    ) -> Motion {
        let least = twists.amplitude(&self.framework) * noise;
        let order = std::iter::once(driver)
            .chain((0..self.joints.len()).filter(|&place| place != driver))
            .map(|place| &self.joints[place]);
        let mut moving = order
            .map(|joint| (joint, twists.relative(joint.nodes, joint.anchor)))
            .filter(|(_, twist)| size(twist) > least);
        let describe = |(joint, twist): (&Joint, Twist)| {
            self.screw(
                joint,
                Viewpoint { noise: noise.max(self.view(joint).noise), ..self.view(joint) }.describe(&twist),
            )
        };
        let mut screws: Vec<_> = moving.by_ref().take(MOST_SCREWS).map(describe).collect();
        let unit = screws.first().map_or(1.0, |first| first.screw.rate);
        screws.iter_mut().for_each(|screw| screw.screw.rate /= unit);
        Motion { kind, real, part_of: None, screws, screws_omitted: moving.count() }
    }

    /// The motions of a block of three or more nodes.
    fn of_linkage(&self, most: usize) -> Vec<(Motion, linear::Motion)> {
        let (spins, noise) = (self.idle_spins(most), rigid::stillness(&self.linear, self.block.counts.relations > 0));
        let (mut listed, mut reals) = (Vec::new(), Vec::new());
        let wanted = self.linear.dof.saturating_sub(spins.len()).min(most);
        for (driver, twists) in self.echelon(self.null_basis(wanted + spins.len()), &spins, wanted) {
            let (mut real, gone) = self.judge(&twists);
            // Two first-order motions may fall onto the same branch, which then counts once.
            let branch = gone.filter(|gone| {
                reals.push(gone.columns(&self.framework));
                real = Some(small_rank(&mut reals.clone(), 0.1 * PROBE) == reals.len() || reals.pop().is_none());
                real == Some(true)
            });
            let noise = if branch.is_some() { 3.0 * PROBE } else { noise };
            let twists = branch.unwrap_or(twists);
            listed.push((self.describe(MotionKind::Linkage, real, driver, &twists, noise), twists));
        }
        for spin in spins {
            let turns = |joint: &Joint| size(&spin.relative(joint.nodes, joint.anchor)) > 0.5;
            let driver = self.joints.iter().position(turns).unwrap_or(0);
            listed.push((self.describe(MotionKind::IdleSpin, self.keeps_to(&spin), driver, &spin, noise), spin));
        }
        listed.truncate(most);
        listed
    }
}

fn of_block(layout: &Layout<'_>, place: usize, most: usize) -> Vec<Listed> {
    let (block, entry) = layout.blocks[place];
    let (framework, entry) = (layout.framework(&block.constraints), block.place_of(entry));
    let linear = Linear::new(&framework, &framework.start(), layout.assembly.tolerance());
    let whole = Loop { layout, block, entry, joints: joints(layout, block, &framework, entry), framework, linear };
    let motions = if block.nodes.len() == 2 {
        whole.of_joint()
    } else {
        whole.of_linkage(most.min(1 + MOST_ENTRIES / block.nodes.len()))
    };
    motions.into_iter().take(most).map(|(motion, twists)| Listed { motion, source: Some((place, twists)) }).collect()
}

fn of_floating(layout: &Layout<'_>, body: BodyId, reference: BodyId) -> Vec<Listed> {
    let (view, dimension) = (
        Viewpoint { origin: layout.placement(body).translation.vector, scale: 1.0, noise: 1e-9 },
        layout.assembly.dimension(),
    );
    let (screws, part_of) = view.describe_all(every_twist(dimension), dimension);
    let listed = |(_, screw)| {
        let [body, relative_to] = [body, reference].map(|body| layout.assembly[body].name().clone());
        let screws = vec![RelativeScrew { body, relative_to, constraints: Vec::new(), screw }];
        Listed {
            motion: Motion { kind: MotionKind::Floating, real: Some(true), part_of, screws, screws_omitted: 0 },
            source: None,
        }
    };
    screws.into_iter().map(listed).collect()
}

/// At most `most` motions: those of the blocks in the order of their constraints, then those of the floating bodies.
pub(crate) fn list(layout: &Layout<'_>, most: usize) -> Vec<Listed> {
    let mut moving: Vec<_> = layout
        .blocks
        .iter()
        .enumerate()
        .filter(|(_, (block, _))| block.dof > 0)
        .map(|(place, (block, _))| (block.constraints[0], place, block.dof))
        .collect();
    moving.sort_unstable();
    let mut left = most;
    let shares = moving.into_iter().map(|(_, place, dof)| {
        let share = dof.min(left);
        left -= share;
        (place, share)
    });
    let shares: Vec<_> = shares.take_while(|&(_, share)| share > 0).collect();
    let mut listed: Vec<_> =
        shares.into_par_iter().flat_map_iter(|(place, share)| of_block(layout, place, share)).collect();
    listed.extend(
        layout
            .floating
            .iter()
            .zip(layout.reference.iter().cycle())
            .flat_map(|(set, &reference)| of_floating(layout, set[0], reference))
            .take(left),
    );
    listed
}
