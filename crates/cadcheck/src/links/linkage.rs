//! The moves of links that hang together in loops.

use cadmatrix::{BodyId, ConstraintId, Framework};
use cadsolve::{FirstOrder, Flex, Linearization, twist_size};
use gcalg::{Twist, Vector};
use rustc_hash::{FxHashMap, FxHashSet};

use super::describer::{Describer, Span};
use super::idle::Idle;
use super::part::Part;
use super::skeleton::Skeleton;
use crate::block::stillness::Stillness;
use crate::motion::basis::{Driven, driven_flexes, flex_of_one};
use crate::motion::joint::Joint as Pair;
use crate::motion::screws::Viewpoint;
use crate::names::sorted_names;
use crate::report::{JointKind, Move, Screw};
use crate::tolerance::{geometric, stillness};

/// The flexes of a part times its links stay below this.
const MOST_ENTRIES: usize = 120_000;

/// A move, with its flex and the two links that drive it.
pub(crate) struct Gesture {
    pub described: Move,
    pub flex: Flex,
    pub driver: [usize; 2],
}

/// A part with each link as one node.
pub(crate) struct Linkage<'a> {
    describer: &'a Describer<'a>,
    pub framework: Framework,
    first_order: FirstOrder,
    /// By their links.
    nodes: FxHashMap<usize, usize>,
    /// The link that is nearest to the ground.
    base: usize,
    /// Where the leading mate of each joint is.
    anchors: FxHashMap<ConstraintId, Vector>,
    joints: Vec<usize>,
    is_geared: bool,
}

/// The first mate of a joint that has a position, if any has.
fn leading_mate(skeleton: &Skeleton<'_>, joint: usize) -> ConstraintId {
    let mates = &skeleton.joints[joint].constraints;
    mates.iter().copied().find(|&id| skeleton.layout.assembly[id].is_anchored()).unwrap_or(mates[0])
}

/// A framework is quick to make, so none is kept beside the rows and the fronts, where memory is at its peak.
fn eliminated(skeleton: &Skeleton<'_>, constraints: &[ConstraintId]) -> FirstOrder {
    let framework = skeleton.framework(constraints);
    let rows = Linearization::new(&framework, &framework.start());
    drop(framework);

    rows.eliminate_freely(skeleton.layout.assembly.tolerance())
}

impl<'a> Linkage<'a> {
    pub fn new(describer: &'a Describer<'a>, part: &Part) -> Self {
        let skeleton = describer.skeleton;
        let constraints = part.constraints(skeleton);
        let first_order = eliminated(skeleton, &constraints);
        let framework = skeleton.framework(&constraints);
        let links = || (0..framework.node_count()).map(|node| skeleton.link_at(&framework, node));

        let joints = part.joints(skeleton);
        let mut anchors: FxHashMap<_, _> =
            joints.iter().map(|&joint| (leading_mate(skeleton, joint), Vector::zeros())).collect();
        for ((place, _), anchor) in framework.edges().zip(framework.anchors()) {
            anchors.entry(constraints[place]).and_modify(|own| *own = anchor);
        }

        Self {
            describer,
            first_order,
            nodes: links().zip(0..).collect(),
            base: links().min_by_key(|&link| (skeleton.links[link].depth, link)).expect("a part has links"),
            anchors,
            is_geared: constraints.iter().any(|&id| skeleton.layout.assembly[id].kind().is_relation()),
            joints,
            framework,
        }
    }

    fn pair(&self, links: [usize; 2], joint: usize) -> Pair {
        let skeleton = self.describer.skeleton;
        let bodies: [BodyId; 2] = links.map(|link| skeleton.links[link].main);

        Pair {
            nodes: links.map(|link| self.nodes[&link]),
            bodies,
            constraints: Vec::new(),
            anchor: self.anchors[&leading_mate(skeleton, joint)],
        }
    }

    /// Holds each idle link still on the one that carries it, as far as it can move alone.
    fn without_idling(&self, mut flexes: Vec<Flex>) -> Vec<Flex> {
        let Describer { skeleton, spins, .. } = self.describer;
        let mut idlers: Vec<_> = self.nodes.keys().filter_map(|link| spins.get(link)).collect();
        idlers.sort_unstable_by_key(|idler| (skeleton.links[idler.link].depth, idler.link));

        for Idle { link, partner, screws, .. } in idlers {
            let joints = skeleton.links[*link].joints.iter().map(|&joint| &skeleton.joints[joint]);
            let carrier = joints
                .filter(|joint| Some(joint.other_than(*link)) != *partner)
                .min_by_key(|joint| (skeleton.links[joint.other_than(*link)].depth, joint.freedoms))
                .expect("it has a joint");
            let nodes = [carrier.other_than(*link), *link].map(|link| self.nodes[&link]);

            for screw in screws {
                let point =
                    screw.point.map_or(self.framework.center(nodes[1]), |point| self.framework.to_local(point.into()));
                let own = screw.unit_twist(screw.point.unwrap_or_default().into());
                let mut alone = flex_of_one(&self.framework, nodes[1], own, point);
                if let Some(partner) = partner {
                    alone.add_multiple(1.0, &flex_of_one(&self.framework, self.nodes[partner], own, point));
                }

                for flex in &mut flexes {
                    let twist = flex.relative(nodes, point);
                    let rate = twist.angular().dot(&own.angular()) + twist.linear().dot(&own.linear());
                    flex.add_multiple(-rate, &alone);
                }
            }
        }
        flexes
    }

    fn screw(&self, pair: &Pair, twist: &Twist) -> Screw {
        let noise = geometric(self.first_order.tolerance());
        let viewpoint =
            Viewpoint { origin: self.framework.to_world(pair.anchor), scale: self.framework.scale(), noise };

        Screw { rate: 1.0, ..viewpoint.screw(twist) }
    }

    fn describe(&self, span: &Span, pair: &Pair, flex: &Flex, real: Option<bool>) -> Move {
        let skeleton = self.describer.skeleton;
        let noise = Stillness::new(&self.framework, &self.framework.start(), &self.first_order, flex, self.is_geared);
        let least = flex.amplitude(&self.framework) * stillness(&self.first_order, self.is_geared);
        let is_moving = |pair: Pair| twist_size(&pair.twist(flex)) > least.max(noise.between(pair.nodes, pair.anchor));
        let moves = |&number: &usize| is_moving(self.pair(skeleton.joints[number].links, number));

        // Joints in series with the driver's are told with it, if they move too.
        let wide = self.describer.widened(span.links);
        let in_series: Vec<_> =
            wide.joints.iter().copied().filter(|joint| self.joints.contains(joint) && moves(joint)).collect();
        let is_widened = !in_series.is_empty() && wide.links.iter().all(|link| self.nodes.contains_key(link));
        let pair = if is_widened { &self.pair(wide.links, span.joints[0]) } else { pair };

        let mut own: Vec<_> = span.joints.iter().copied().filter(moves).chain(in_series).collect();
        own.sort_unstable();
        own.dedup();

        let others =
            self.joints.iter().filter(|&&joint| !skeleton.joints[joint].is_relation && !span.joints.contains(&joint));
        let carried = others.filter(|joint| moves(joint)).map(|&joint| (skeleton.joints[joint].links[1], joint));
        let following = carried.filter(|&(link, joint)| is_moving(self.pair([self.base, link], joint)));

        let ends = self.describer.ends(span.links);
        let followers = self.describer.followers(following.map(|(link, _)| link), &ends);
        let mates = own.iter().flat_map(|&joint| &skeleton.joints[joint].constraints).copied();
        let joint: Option<JointKind> = match span.joints[..] {
            [only] if skeleton.joints[only].freedoms == 1 && !is_widened => Some(skeleton.joints[only].kind),
            _ => None,
        };

        let [on, link] = ends;
        let constraints = sorted_names(skeleton.layout.assembly, mates);
        Move { link, on, constraints, joint, screws: vec![self.screw(pair, &pair.twist(flex))], followers, real }
    }

    pub fn gestures(&self, wanted: usize, real: Option<bool>) -> Vec<Gesture> {
        let skeleton = self.describer.skeleton;
        let mut spans = self.describer.spans(&self.joints);
        let alone = spans.iter().filter(|span| span.joints.len() == 1);
        let spanned: FxHashSet<_> = alone.map(|span| span.joints[0]).collect();
        for &joint in self.joints.iter().filter(|joint| !spanned.contains(joint)) {
            spans.push(Span { links: skeleton.joints[joint].links, joints: vec![joint] });
        }
        let pairs: Vec<_> = spans.iter().map(|span| self.pair(span.links, span.joints[0])).collect();

        let count = self.first_order.dof().min(1 + MOST_ENTRIES / self.framework.node_count());
        let flexes =
            self.without_idling(self.first_order.spanning_flexes(&self.framework, &self.framework.start(), count));

        let mut driven = driven_flexes(&pairs, flexes, &[], wanted, self.first_order.tolerance());
        driven.sort_by_key(|driven| (skeleton.links[spans[driven.driver].links[0]].depth, driven.driver));

        let gesture = |Driven { driver, flex }| Gesture {
            described: self.describe(&spans[driver], &pairs[driver], &flex, real),
            flex,
            driver: spans[driver].links,
        };
        driven.into_iter().map(gesture).collect()
    }
}
