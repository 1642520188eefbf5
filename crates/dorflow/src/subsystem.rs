//! s_rig2: the verdict, and the over-rigid and rigid subsystems behind it.

use std::cmp::Ordering;
use std::fmt;

use crate::{Constraint, Context, Network, ObjectId, ObjectKind};

/// A structural verdict.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(rename_all = "snake_case"))]
pub enum Verdict {
    /// No part is over-rigid, and the whole has freedoms to spare.
    Under,
    /// No part is over-rigid, and the whole has none to spare.
    Exact,
    /// Some part has fewer freedoms than it needs to be moved about.
    Over,
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Under => "under-rigid",
            Self::Exact => "rigid",
            Self::Over => "over-rigid",
        })
    }
}

/// What a rank says of a set of constraints.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Mobility {
    /// The freedoms left, without the set's own trivial motions.
    pub dof: usize,
    /// Rows minus rank.
    pub redundant: usize,
}

/// Some objects of a system with the constraints among them, in the context of the whole.
#[derive(Clone, Debug)]
pub struct Subsystem<'a> {
    pub(crate) context: &'a Context<'a>,
    pub(crate) objects: Vec<ObjectId>,
}

impl Context<'_> {
    /// The whole system.
    pub fn whole(&self) -> Subsystem<'_> {
        self.subsystem(self.system.objects())
    }

    /// The subsystem that these objects induce. Its methods panic if an id is of another system.
    pub fn subsystem(&self, objects: impl IntoIterator<Item = ObjectId>) -> Subsystem<'_> {
        let mut objects: Vec<_> = objects.into_iter().collect();
        objects.sort_unstable();
        objects.dedup();
        Subsystem { context: self, objects }
    }

    /// A set of two or more objects that holds `seed` and has fewer dof than its dor plus `slack`.
    ///
    /// The sets of least dof around a seed are closed under union, and dor only grows with a set. So the largest of them
    /// speaks for all, and any other candidate holds one of its neighbours and has more dof. That bounds the depth by 3.
    fn short_of(&self, network: &mut Network<'_>, seed: &mut Vec<ObjectId>, slack: usize) -> Option<Vec<ObjectId>> {
        let bound = self.system.dimension().body_dof() + slack;
        let (dof, mut set) = network.least_dof(seed, bound)?;
        let qualifies = |set: &[ObjectId]| set.len() > 1 && dof < (self.dor(set) + slack) as isize;
        if qualifies(&set) {
            return Some(set);
        }
        let neighbours = network.maximise(&mut set);
        if qualifies(&set) {
            return Some(set);
        }
        neighbours.into_iter().filter(|_| dof + 1 < bound as isize).find_map(|neighbour| {
            seed.push(neighbour);
            let found = self.short_of(network, seed, slack);
            seed.pop();
            found
        })
    }
}

impl<'a> Subsystem<'a> {
    /// Its objects, in order.
    pub fn objects(&self) -> &[ObjectId] {
        &self.objects
    }

    /// The constraints among its objects, in order.
    pub fn constraints(&self) -> impl Iterator<Item = &'a Constraint> {
        self.context
            .system
            .constraints()
            .iter()
            .filter(|constraint| constraint.between.iter().all(|end| self.objects.binary_search(end).is_ok()))
    }

    /// The dof of its objects, less that of its constraints.
    pub fn dof(&self) -> isize {
        let offered: usize = self.objects.iter().map(|&object| self.context.system.dof(object)).sum();
        offered as isize - self.constraints().map(|constraint| constraint.dof as isize).sum::<isize>()
    }

    /// The dof that it has if it is rigid.
    pub fn dor(&self) -> usize {
        self.context.dor(&self.objects)
    }

    /// Its object-constraint network, with a maximum flow.
    pub fn network(&self) -> Network<'a> {
        Network::new(self.context.system, &self.objects)
    }

    pub(crate) fn verdict(&self, has_over: bool, target: usize) -> Verdict {
        match self.dof().cmp(&(target as isize)) {
            Ordering::Greater if !has_over => Verdict::Under,
            Ordering::Equal if !has_over => Verdict::Exact,
            _ => Verdict::Over,
        }
    }

    /// The paper's `S_Rigid?`: Definition 5.
    pub fn s_rig2(&self) -> Verdict {
        self.verdict(self.over_rigid().is_some(), self.dor())
    }

    /// Adds the objects one by one until `find` succeeds at the newest, which every such set then holds.
    pub(crate) fn first<T>(
        &self,
        mut find: impl FnMut(&mut Network<'a>, ObjectId) -> Option<T>,
    ) -> Option<(T, Network<'a>, ObjectId)> {
        let (system, mut order) = (self.context.system, self.objects.clone());
        // Parallel planes can make large sets of dor 3, which are cheap to search while they have no other neighbours.
        order.sort_by_key(|&object| system.kind(object) != ObjectKind::Plane);
        let mut network = Network::new(system, &[]);
        let (found, newest) = order.into_iter().find_map(|object| {
            network.activate(object);
            Some((find(&mut network, object)?, object))
        })?;
        Some((found, network, newest))
    }

    fn search(&self, slack: usize, minimal: bool) -> Option<Self> {
        let find = |network: &mut Network<'_>, newest| self.context.short_of(network, &mut vec![newest], slack);
        let (mut set, mut network, newest) = self.first(find)?;
        let (mut active, mut untried) = (self.objects.clone(), if minimal { set.clone() } else { Vec::new() });
        while let Some(object) = untried.pop() {
            if active.len() > set.len() {
                set.sort_unstable();
                active
                    .extract_if(.., |other| set.binary_search(other).is_err())
                    .for_each(|other| network.deactivate(other));
            }
            if object != newest && network.is_active(object) {
                network.deactivate(object);
                match find(&mut network, newest) {
                    Some(smaller) => set = smaller,
                    None => network.activate(object),
                }
            }
        }
        Some(self.context.subsystem(set))
    }

    /// The paper's `Over-S_Rigid`: some subsystem with fewer dof than its dor.
    ///
    /// It takes a few searches for each constraint, and one for each constraint next to it.
    pub fn over_rigid(&self) -> Option<Self> {
        self.search(0, false)
    }

    /// An over-rigid subsystem that holds no other.
    pub fn minimal_over_rigid(&self) -> Option<Self> {
        self.search(0, true)
    }

    /// The paper's `OverOrExact-S_Rigid`: some subsystem of two or more objects with no more dof than its dor.
    pub fn over_or_exact(&self) -> Option<Self> {
        self.search(1, false)
    }

    /// Such a subsystem that holds no other.
    pub fn minimal_over_or_exact(&self) -> Option<Self> {
        self.search(1, true)
    }

    /// `Over-S_Rigid` as the paper prints it: a new flow for every dor-minimal set. It is here to be compared with.
    pub fn over_rigid_by_every_overload(&self) -> Option<Self> {
        let (context, objects) = (self.context, &self.objects);
        let after = |i: usize| i + 1..objects.len();
        let singles = objects.iter().map(|&a| vec![a]);
        let pairs = (0..objects.len()).flat_map(|i| after(i).map(move |j| vec![objects[i], objects[j]]));
        let triples = (0..objects.len())
            .flat_map(|i| after(i).flat_map(move |j| after(j).map(move |k| vec![objects[i], objects[j], objects[k]])));
        let is_minimal = |set: &Vec<ObjectId>| {
            (0..set.len()).all(|i| context.dor(&[&set[..i], &set[i + 1..]].concat()) < context.dor(set))
        };
        let found = singles
            .chain(pairs)
            .chain(triples)
            .filter(is_minimal)
            .find_map(|set| self.network().distribute(context.dor(&set), &set));
        found.map(|set| context.subsystem(set))
    }
}
