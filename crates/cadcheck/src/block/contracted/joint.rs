//! A joint of the mechanism that has the same freedom with one of its constraints and without it.
//!
//! It then carries the same wrenches either way, so nothing outside it changes but the count and the generic rank.

use std::sync::Arc;

use cadmatrix::{Assembly, ConstraintId};
use rustc_hash::FxHashSet;

use super::carrier::Carrier;
use super::contraction::Contracted;
use super::mechanism::Posed;
use super::members::{Members, ends, toggled};
use crate::block::counting::Counts;
use crate::node::Node;

/// So many constraints around the joint are counted, to spare counting the whole mechanism.
const NEARBY: usize = 16;

pub(super) struct Joint {
    /// Without the constraint and with it. `None` if stresses can pass through it without meeting each other.
    pub carriers: Option<[Arc<Carrier>; 2]>,
    /// Those of the constraint.
    rows: usize,
    /// Whether the constraints nearby are known to have the same count and generic rank with it and without it.
    is_spanned: bool,
}

/// The freedom of two nodes under some constraints, if all of it is real.
fn real_dof(assembly: &Assembly, members: &Members, constraints: &[ConstraintId]) -> Option<usize> {
    let joint = Posed::new(assembly, constraints.to_vec(), members, u64::MAX)?;
    joint.has_only_real_flexes().then(|| joint.first_order.dof())
}

/// The joint under its loads, if it is one constraint or its own circuits tie all its constraints together.
fn carrier(assembly: &Assembly, contracted: &Contracted, constraints: &[ConstraintId]) -> Option<Arc<Carrier>> {
    let under = |ports| Carrier::new(assembly, constraints.to_vec(), 2, ports, u64::MAX);
    let alone = under(Vec::new())?;
    let is_knit = matches!(&alone.strands[..], [only] if only.tangle.members.len() == constraints.len());
    if constraints.len() > 1 && !is_knit {
        return None;
    }

    let nodes = ends(assembly, constraints[0]);
    let tangle =
        contracted.mechanism.tangles.iter().find(|tangle| constraints.iter().any(|&id| tangle.place_of(id).is_ok()));
    let mut members = tangle.iter().flat_map(|tangle| &tangle.members);
    if members.all(|member| ends(assembly, member.id) == nodes) {
        return Some(Arc::new(alone));
    }

    // A load can be too faint for the samples to show it.
    let loaded = under(contracted.joint_ports.get(&nodes)?.clone())?;
    matches!(&loaded.strands[..], [only] if !only.loaded_by.is_empty()).then(|| Arc::new(loaded))
}

/// The other constraints of the mechanism that are nearest to this one, in order.
fn nearby(assembly: &Assembly, contracted: &Contracted, id: ConstraintId) -> Vec<ConstraintId> {
    let links = |id: ConstraintId| {
        assembly[id].between().map(|body| Node::of(assembly, contracted.members.leader(assembly, body)))
    };
    let others = contracted.mechanism.constraints.iter().copied().filter(|&other| other != id);
    let mut waiting: Vec<_> = others.map(|other| (other, links(other))).collect();

    let mut reached = FxHashSet::from_iter(links(id));
    let mut nearby = Vec::new();
    while nearby.len() < NEARBY {
        let ring: Vec<_> =
            waiting.extract_if(.., |(_, links)| links.iter().any(|link| reached.contains(link))).collect();
        if ring.is_empty() {
            break;
        }

        reached.extend(ring.iter().flat_map(|&(_, links)| links));
        nearby.extend(ring.iter().map(|&(other, _)| other));
    }

    nearby.truncate(NEARBY);
    nearby.sort_unstable();
    nearby
}

impl Joint {
    /// `None` unless the constraints `beside` this one leave two nodes the same real motion with it and without it.
    pub fn new(
        assembly: &Assembly,
        contracted: &Contracted,
        beside: &[ConstraintId],
        id: ConstraintId,
    ) -> Option<Self> {
        let members = &contracted.members;
        let all = toggled(beside, id);
        if beside.is_empty() || real_dof(assembly, members, beside)? != real_dof(assembly, members, &all)? {
            return None;
        }

        let ranks = |constraints: &[ConstraintId]| {
            let counts = Counts::new(assembly, constraints, &members.framework(assembly, constraints), 0);
            (counts.combinatorial, counts.generic)
        };
        let nearby = nearby(assembly, contracted, id);
        let is_spanned = ranks(&nearby) == ranks(&toggled(&nearby, id));

        let carriers = carrier(assembly, contracted, beside).zip(carrier(assembly, contracted, &all));
        Some(Self { carriers: carriers.map(Into::into), rows: assembly[id].rows(), is_spanned })
    }

    /// The counts of the mechanism once it has these constraints.
    pub fn counts_of(&self, assembly: &Assembly, before: &Contracted, constraints: &[ConstraintId]) -> Counts {
        let Counts { rows, numeric, .. } = before.mechanism.counts;
        if !self.is_spanned {
            return Counts::new(assembly, constraints, &before.members.framework(assembly, constraints), numeric);
        }

        let is_adding = constraints.len() > before.mechanism.constraints.len();
        Counts { rows: if is_adding { rows + self.rows } else { rows - self.rows }, ..before.mechanism.counts }
    }
}
