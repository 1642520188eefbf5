//! Recursive rigidification: rigid clusters, grown by the smallest steps that keep them rigid.

use std::collections::{BTreeMap, BTreeSet};

use crate::{Context, Network, ObjectId, Subsystem};

/// One rigid subsystem for a solver: clusters that it has already solved, and further objects.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// Earlier steps, by their place.
    pub joins: Vec<usize>,
    /// The objects that are in none of those.
    pub adds: Vec<ObjectId>,
}

/// The order in which a solver would assemble a system.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Decomposition {
    /// Each step is a minimal rigid subsystem, or a minimal rigid extension of the first step that it joins.
    pub steps: Vec<Step>,
    /// The maximal rigid subsystems of two or more objects. They may overlap.
    pub clusters: Vec<Vec<ObjectId>>,
}

type Set = BTreeSet<ObjectId>;

struct Assembler<'a> {
    context: &'a Context<'a>,
    network: Network<'a>,
    steps: &'a mut Vec<Step>,
}

impl Assembler<'_> {
    fn neighbours(&self, object: ObjectId) -> impl Iterator<Item = ObjectId> {
        self.context.system.neighbours(object).map(|(_, other)| other).filter(|&other| self.network.is_active(other))
    }

    /// The nearest objects that would raise the dor of `set`, looking past those that would not.
    fn raisers(&self, set: &[ObjectId]) -> Vec<ObjectId> {
        let basis = self.context.dor_basis(set);
        let dor = self.context.dor(&basis);
        let (mut seen, mut pending, mut raisers): (Set, _, _) =
            (set.iter().copied().collect(), set.to_vec(), Vec::new());
        while let Some(object) = pending.pop().filter(|_| dor < self.context.system.dimension().body_dof()) {
            for other in self.neighbours(object).filter(|&other| seen.insert(other)) {
                if self.context.dor(&[&basis[..], &[other]].concat()) > dor {
                    raisers.push(other)
                } else {
                    pending.push(other)
                }
            }
        }
        raisers
    }

    /// The smallest rigid set that holds `seed`.
    fn smallest_rigid(&mut self, seed: &[ObjectId]) -> Option<Vec<ObjectId>> {
        let (dof, set) = self.network.least_dof(seed, self.context.system.dimension().body_dof() + 1)?;
        if dof == self.context.dor(&set) as isize {
            return Some(set);
        }
        self.raisers(&set)
            .into_iter()
            .filter_map(|raiser| self.smallest_rigid(&[seed, &[raiser]].concat()))
            .min_by_key(Vec::len)
    }

    /// A minimal rigid set inside `rigid` that holds `basis` and goes beyond `cluster`, without the cluster's objects.
    fn least_extension(&mut self, cluster: &Set, basis: &[ObjectId], rigid: Vec<ObjectId>) -> Vec<ObjectId> {
        let beyond =
            |set: Vec<ObjectId>| set.into_iter().filter(|object| !cluster.contains(object)).collect::<Vec<_>>();
        let mut least = beyond(rigid);
        for object in least.clone() {
            if least.contains(&object) && self.neighbours(object).any(|other| cluster.contains(&other)) {
                let smaller = self.smallest_rigid(&[basis, &[object]].concat()).map(beyond);
                least = smaller.filter(|smaller| smaller.len() < least.len()).unwrap_or(least);
            }
        }
        least
    }

    /// Records a step. New objects that are rigid among themselves are solved first, as steps of their own.
    fn record(&mut self, previous: Option<usize>, mut adds: Vec<ObjectId>) -> usize {
        adds.sort_unstable();
        let mut joins = Vec::from_iter(previous);
        if previous.is_some() && adds.len() > 1 {
            for (cluster, step) in clusters(self.context, &adds.clone(), self.steps) {
                adds.retain(|object| !cluster.contains(object));
                joins.push(step);
            }
        }
        self.steps.push(Step { joins, adds });
        self.steps.len() - 1
    }

    /// Grows a minimal rigid set into a maximal one. Returns it, with its last step.
    fn grow(&mut self, mut adds: Vec<ObjectId>) -> (Set, usize) {
        let (context, system) = (self.context, self.context.system);
        let (mut cluster, mut basis, mut step) = (Set::new(), Vec::new(), None);
        // The neighbours that may yet join, each with the dof of its constraints to the cluster.
        let mut border = BTreeMap::<ObjectId, usize>::new();
        let mut hopeless = Set::new();
        loop {
            cluster.extend(&adds);
            for (index, other) in adds
                .iter()
                .flat_map(|&object| system.neighbours(object))
                .filter(|&(_, other)| self.network.is_active(other))
            {
                *border.entry(other).or_default() += system.constraints()[index].dof;
            }
            border.retain(|object, _| !cluster.contains(object) && !hopeless.contains(object));
            basis = context.dor_basis(&[&basis[..], &adds].concat());
            let (last, dor) = (self.record(step, adds), context.dor(&basis));
            step = Some(last);
            let with = |object: ObjectId| [&basis[..], &[object]].concat();
            let alone =
                border.iter().find(|&(&object, &held)| dor + system.dof(object) == held + context.dor(&with(object)));
            let next = alone.map(|(&object, _)| vec![object]).or_else(|| {
                let rigid = border.keys().find_map(|&object| {
                    let rigid = self.smallest_rigid(&with(object));
                    hopeless.extend(rigid.is_none().then_some(object));
                    rigid
                })?;
                Some(self.least_extension(&cluster, &basis, rigid))
            });
            match next {
                Some(objects) => adds = objects,
                None => return (cluster, last),
            }
        }
    }
}

/// The maximal rigid sets among `objects`, each with the last of its steps.
fn clusters(context: &Context<'_>, objects: &[ObjectId], steps: &mut Vec<Step>) -> Vec<(Set, usize)> {
    let mut assembler = Assembler { context, network: Network::new(context.system, objects), steps };
    let mut found: Vec<(Set, usize)> = Vec::new();
    let mut memberships = BTreeMap::<ObjectId, Vec<usize>>::new();
    let pairs = objects.iter().flat_map(|&a| assembler.neighbours(a).filter(move |&b| a < b).map(move |b| vec![a, b]));
    let mut seeds: Vec<_> = pairs.collect();
    // Those that are rigid as they stand come first, as a solver would start from them.
    seeds.sort_by_key(|pair| context.subsystem(pair.clone()).pair_dof() - context.dor(pair) as isize);
    let mut next = 0;
    while let Some(seed) = seeds.get(next).cloned() {
        next += 1;
        let is_covered = memberships
            .get(&seed[0])
            .into_iter()
            .flatten()
            .any(|&index| seed.iter().all(|object| found[index].0.contains(object)));
        if !is_covered && let Some(start) = assembler.smallest_rigid(&seed) {
            let (cluster, step) = assembler.grow(start);
            cluster.iter().for_each(|&object| memberships.entry(object).or_default().push(found.len()));
            found.push((cluster, step));
        }
        // A set of low dor can be the hinge between several clusters, so each way to raise its dor is a seed too.
        seeds.extend(assembler.raisers(&seed).into_iter().map(|raiser| [&seed[..], &[raiser]].concat()));
    }
    found
}

impl Subsystem<'_> {
    fn pair_dof(&self) -> isize {
        let system = self.context.system;
        let between = system.neighbours(self.objects[0]).filter(|(_, other)| *other == self.objects[1]);
        let held: usize = between.map(|(index, _)| system.constraints()[index].dof).sum();
        self.objects.iter().map(|&object| system.dof(object) as isize).sum::<isize>() - held as isize
    }

    /// Recursive rigidification. `None` if the subsystem is over-rigid, as it then has no solution to assemble.
    pub fn decompose(&self) -> Option<Decomposition> {
        self.over_rigid().is_none().then(|| {
            let mut steps = Vec::new();
            let mut clusters: Vec<_> = clusters(self.context, &self.objects, &mut steps)
                .into_iter()
                .map(|(set, _)| Vec::from_iter(set))
                .collect();
            clusters.sort_unstable();
            Decomposition { steps, clusters }
        })
    }
}
