//! The counts that s_rig2 improves on, which ask every set for a body's dof.

use crate::{Network, ObjectId, Subsystem, Verdict};

impl Subsystem<'_> {
    /// Hoffmann's `Dense`: overloads one constraint after another, and finds a subsystem with fewer dof than `overload`.
    pub fn dense(&self, overload: usize) -> Option<Self> {
        let (set, ..) = self.first(|network, newest| {
            let mut others = self.context.system.neighbours(newest);
            others.find_map(|(_, other)| {
                network.is_active(other).then(|| network.distribute(overload, &[newest, other]))?
            })
        })?;
        Some(self.context.subsystem(set))
    }

    /// Definition 4, over the subsystems of two or more objects.
    pub fn s_rig1(&self) -> Verdict {
        let target = self.context.system.dimension().body_dof();
        self.verdict(self.dense(target).is_some(), target)
    }

    /// Definition 4, over the subsystems of more than d objects in dimension d. `None` if this is not one itself: it is *trivial*.
    pub fn s_rig1_heuristic(&self) -> Option<Verdict> {
        let dimension = self.context.system.dimension();
        if self.objects.len() <= dimension.pick(2, 3) {
            return None;
        }
        let mut network = self.network();
        let least = self
            .objects
            .iter()
            .filter_map(|&object| network.least_dof(&[object], dimension.body_dof()))
            .map(|(dof, _)| dof)
            .min();
        let over =
            least.and_then(|least| self.first(|network, newest| self.large_and_dense(network, &[newest], least)));
        Some(self.verdict(over.is_some(), dimension.body_dof()))
    }

    /// Looks for a non-trivial set around `seed` with fewer dof than a body. No set at all has fewer than `least`.
    fn large_and_dense(&self, network: &mut Network<'_>, seed: &[ObjectId], least: isize) -> Option<()> {
        let system = self.context.system;
        let target = system.dimension().body_dof();
        let (dof, set) = network.least_dof(seed, target)?;
        if set.len() > system.dimension().pick(2, 3) {
            return Some(());
        }
        let neighbours = set.iter().flat_map(|&member| system.neighbours(member)).map(|(_, other)| other);
        let mut candidates: Vec<_> =
            if dof + least < target as isize { self.objects.clone() } else { neighbours.collect() };
        candidates.retain(|candidate| network.is_active(*candidate) && !set.contains(candidate));
        candidates
            .into_iter()
            .find_map(|candidate| self.large_and_dense(network, &[&set[..], &[candidate]].concat(), least))
    }
}
