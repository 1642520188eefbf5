//! The constraints between links, with each link as one node.

use std::sync::OnceLock;

use blockrank::Gap;
use cadmatrix::{Assembly, ConstraintId, Framework};
use cadsolve::{Care, FirstOrder, Linearization, Mobility};
use gcalg::Wrench;
use rustc_hash::FxHashMap;

use super::carrier::Port;
use super::members::{Members, ends};
use crate::block::counting::Counts;
use crate::block::dependency::{LANES, Tangle, sample_stresses, tangles};
use crate::block::rigid::{self, Rigid};
use crate::node::Node;

#[derive(Debug)]
pub(super) struct Mechanism {
    pub constraints: Vec<ConstraintId>,
    pub counts: Counts,
    pub dof: usize,
    /// An edit that needs no elimination leaves it open until a report asks.
    pub gap: OnceLock<Gap>,
    pub tangles: Vec<Tangle>,
}

impl Mechanism {
    /// The number of each member's tangle.
    pub fn tangle_of_each(&self) -> FxHashMap<ConstraintId, usize> {
        let numbered = self.tangles.iter().enumerate();
        numbered.flat_map(|(number, tangle)| tangle.members.iter().map(move |member| (member.id, number))).collect()
    }
}

/// Where the mechanism's stresses take hold.
pub(super) struct Ports {
    /// For each link, by their tangles.
    pub of_links: Vec<Vec<Port>>,
    /// For the two nodes of each joint, all as of one tangle.
    pub of_joints: FxHashMap<[Node; 2], Vec<Port>>,
}

/// A mechanism whose rows have been eliminated.
pub(super) struct Posed {
    constraints: Vec<ConstraintId>,
    framework: Framework,
    pub first_order: FirstOrder,
}

impl Posed {
    /// `None` unless the constraints are met exactly, and fit in memory.
    pub fn new(
        assembly: &Assembly,
        constraints: Vec<ConstraintId>,
        members: &Members,
        memory_limit: u64,
    ) -> Option<Self> {
        let framework = members.framework(assembly, &constraints);
        let rows = Linearization::new(&framework, &framework.start());
        if rows.residual() > cadsolve::noise(&framework) {
            return None;
        }

        let first_order = rows.eliminate(assembly.tolerance(), memory_limit).ok()?;
        Some(Self { constraints, framework, first_order })
    }

    pub fn rigid(&self) -> Rigid {
        rigid::find(&self.framework, &self.framework.start(), &self.first_order, false)
    }

    /// The node that stands for the link at a place of its framework.
    pub fn node(&self, place: usize) -> Node {
        self.framework.body(place).map_or(Node::GROUND, Node::moving)
    }

    pub fn analyzed(&self, assembly: &Assembly) -> Mechanism {
        let Self { constraints, framework, first_order } = self;
        let count = || Counts::new(assembly, constraints, framework, first_order.elimination().rank());
        let (counts, tangles) = rayon::join(count, || self.tangles(assembly));

        Mechanism {
            constraints: constraints.clone(),
            counts,
            dof: first_order.dof(),
            gap: first_order.gap().into(),
            tangles,
        }
    }

    pub fn tangles(&self, assembly: &Assembly) -> Vec<Tangle> {
        tangles(assembly, &self.constraints, &self.first_order)
    }

    /// Whether a path is found for every flex.
    pub fn has_only_real_flexes(&self) -> bool {
        let mobility = Mobility::new(&self.framework, &self.framework.start(), &self.first_order, Care::Bounds);
        mobility.at_least == self.first_order.dof()
    }

    pub fn is_regular(&self, mechanism: &Mechanism) -> bool {
        mechanism.counts.numeric >= mechanism.counts.combinatorial || self.has_only_real_flexes()
    }

    pub fn ports(&self, assembly: &Assembly, members: &Members, mechanism: &Mechanism) -> Ports {
        let Self { constraints, framework, first_order } = self;

        let mut weights = sample_stresses::<LANES>(first_order).into_iter();
        let mut wrenches = vec![[[Wrench::default(); LANES]; 2]; constraints.len()];
        framework.rows(&framework.start(), |row| {
            let weights = weights.next().expect("every row has its weights");
            for (sums, (_, entries)) in wrenches[row.constraint].iter_mut().zip(row.pieces()) {
                let local = framework.dimension().wrench(entries);
                let wrench = Wrench::new(local.force(), local.torque() * framework.scale());
                for (sum, weight) in sums.iter_mut().zip(weights) {
                    *sum = *sum + wrench * weight;
                }
            }
        });

        let tangle_of = mechanism.tangle_of_each();
        let mut ports = Ports { of_links: vec![Vec::new(); members.link_count()], of_joints: FxHashMap::default() };
        for (place, places) in framework.edges() {
            let id = constraints[place];
            let Some(&tangle) = tangle_of.get(&id) else { continue };

            for (side, (body, _)) in assembly[id].markers().into_iter().enumerate() {
                let node = Node::of(assembly, body);
                let point = framework.to_world(framework.center(places[side]));
                let port = Port { tangle, node, point, wrenches: wrenches[place][side] };

                ports.of_joints.entry(ends(assembly, id)).or_default().push(Port { tangle: 0, ..port });
                if let Some(link) = members.link_of(node) {
                    ports.of_links[link].push(port);
                }
            }
        }

        for own in &mut ports.of_links {
            own.sort_by_key(|port| port.tangle);
        }
        ports
    }
}
