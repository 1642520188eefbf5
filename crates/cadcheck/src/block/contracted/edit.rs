//! The adding or removing of a constraint that leaves every link and every joint the freedom that it has.

use std::sync::{Arc, OnceLock};

use cadmatrix::{Assembly, BodyId, ConstraintId};
use smallvec::SmallVec;

use super::carrier::Carrier;
use super::contraction::Contracted;
use super::joint::Joint;
use super::mechanism::{Mechanism, Posed};
use super::members::{alongside, toggled};
use super::patch::patched;
use crate::block::dependency::{Dependency, Tangle};
use crate::node::Node;
use crate::partition::split;

/// A constraint that may come or go without a new analysis of its whole block.
pub(crate) struct Edit {
    id: ConstraintId,
    bodies: [BodyId; 2],
    within: Within,
    /// The other constraints between its two nodes.
    beside: Vec<ConstraintId>,
}

enum Within {
    Link(usize),
    Joint(Joint),
}

impl Edit {
    pub fn applied_to(&self, constraints: &[ConstraintId]) -> Vec<ConstraintId> {
        toggled(constraints, self.id)
    }

    /// The block's nodes as its `constraints` first name them after the edit. Only the edit's own two can have moved.
    pub fn reordered(&self, assembly: &Assembly, nodes: &[Node], constraints: &[ConstraintId]) -> SmallVec<[Node; 4]> {
        // The ground has none, and so comes first.
        let first_mention = |node: Node| {
            let body = node.body(assembly)?;
            let within = assembly.constraints_on(body).iter().filter(|id| constraints.binary_search(id).is_ok());
            let first = *within.min().expect("the block keeps its nodes");
            let [(named_first, _), _] = assembly[first].markers();
            Some((first, named_first != body))
        };

        let own = self.bodies.map(|body| Node::of(assembly, body));
        let mut reordered = SmallVec::<[Node; 4]>::from_slice(nodes);
        reordered.retain(|node| !own.contains(node));
        for node in own {
            let mention = first_mention(node);
            reordered.insert(reordered.partition_point(|&other| first_mention(other) < mention), node);
        }
        reordered
    }

    /// For each tangle of the `old` mechanism, its number in the `new` one. `None` if any has parted or merged.
    ///
    /// The joint itself does not count: a tangle that lies within it loads no link.
    fn renumbering(&self, old: &Mechanism, new: &Mechanism) -> Option<Vec<Option<usize>>> {
        let is_elsewhere = |id: &ConstraintId| *id != self.id && !self.beside.contains(id);
        let elsewhere = |mechanism: &Mechanism, number: usize| -> Vec<_> {
            mechanism.tangles[number].members.iter().map(|member| member.id).filter(is_elsewhere).collect()
        };

        let tangle_of = new.tangle_of_each();
        let mut numbers = vec![None; old.tangles.len()];
        for (before, now) in numbers.iter_mut().enumerate() {
            let members = elsewhere(old, before);
            let Some(first) = members.first() else { continue };

            let number = *tangle_of.get(first)?;
            if elsewhere(new, number) != members {
                return None;
            }
            *now = Some(number);
        }
        Some(numbers)
    }
}

impl Contracted {
    /// Looks at a constraint between two nodes of the block, while the assembly has it.
    pub fn edit(&self, assembly: &Assembly, id: ConstraintId) -> Option<Edit> {
        if assembly[id].kind().is_relation() || assembly.is_reversed(id) {
            return None;
        }

        let link = self.members.common_link(assembly, assembly[id].between());
        let beside = toggled(&alongside(assembly, id), id);
        let within = match link {
            Some(link) => {
                // The block must stay in one piece without it.
                let others = self.links[link].constraints.iter().copied().filter(|&other| other != id);
                let stays_whole = !beside.is_empty() || split(assembly, others, Node::GROUND).len() == 1;
                stays_whole.then_some(Within::Link(link))
            }
            None => Joint::new(assembly, self, &beside, id).map(Within::Joint),
        }?;
        Some(Edit { id, bodies: assembly[id].between(), within, beside })
    }

    /// What the edit makes of it, and of its `earlier` dependencies. `None` if more has changed than a link or a joint.
    ///
    /// `constraints` are those of the block after the edit.
    pub fn edited(
        &self,
        assembly: &Assembly,
        edit: &Edit,
        constraints: &[ConstraintId],
        earlier: &[Dependency],
    ) -> Option<(Self, Vec<Tangle>)> {
        let mut edited = self.clone();
        let carriers = match &edit.within {
            Within::Link(number) => Some(edited.edit_link(assembly, edit, *number)?),
            Within::Joint(joint) => edited.edit_joint(assembly, edit, joint)?,
        };

        let patch = |[old, new]: [Arc<Carrier>; 2]| {
            patched(earlier.iter().map(Dependency::tangle).collect(), &old.strands, &new.strands)
        };
        let tangles = carriers.and_then(patch).unwrap_or_else(|| edited.tangles(constraints));
        Some((edited, tangles))
    }

    /// Gives the link as it was and as it is.
    fn edit_link(&mut self, assembly: &Assembly, edit: &Edit, number: usize) -> Option<[Arc<Carrier>; 2]> {
        let old = Arc::clone(&self.links[number]);
        let constraints = edit.applied_to(&old.constraints);
        let new = Carrier::link(assembly, constraints, self.members.size(number), old.ports.clone(), u64::MAX)?;

        self.links[number] = Arc::new(new);
        Some([old, Arc::clone(&self.links[number])])
    }

    /// Gives the joint as it was and as it is, unless the mechanism had to be eliminated again.
    fn edit_joint(&mut self, assembly: &Assembly, edit: &Edit, joint: &Joint) -> Option<Option<[Arc<Carrier>; 2]>> {
        let constraints = edit.applied_to(&self.mechanism.constraints);
        let is_adding = constraints.len() > self.mechanism.constraints.len();
        let carriers =
            joint.carriers.clone().map(|[without, with]| if is_adding { [without, with] } else { [with, without] });

        let patch =
            |[old, new]: &[Arc<Carrier>; 2]| patched(self.mechanism.tangles.clone(), &old.strands, &new.strands);
        let (mechanism, carriers) = match carriers.as_ref().and_then(patch) {
            Some(tangles) => {
                let counts = joint.counts_of(assembly, self, &constraints);
                (Mechanism { constraints, counts, dof: self.dof(), gap: OnceLock::new(), tangles }, carriers)
            }
            None => (Posed::new(assembly, constraints, &self.members, u64::MAX)?.analyzed(assembly), None),
        };

        // The joint carries the same wrenches as before, and so the links bear the same loads.
        let numbers = edit.renumbering(&self.mechanism, &mechanism).filter(|_| mechanism.dof == self.dof())?;
        for number in &mut self.renumbered {
            *number = number.and_then(|before| numbers[before]);
        }
        self.mechanism = Arc::new(mechanism);
        Some(carriers)
    }
}
