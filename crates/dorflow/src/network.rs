//! The object-constraint network, with a maximum flow that is kept from one overload to the next.

use crate::{ObjectId, System};

/// Each constraint's dof flows into the dof of its two objects. What an object has left is *free*.
#[derive(Clone, Debug)]
pub struct Network<'a> {
    system: &'a System,
    active: Vec<bool>,
    free: Vec<usize>,
    /// The flow from each constraint into its two objects.
    flow: Vec<[usize; 2]>,
    /// A constraint for each unit that no object can take.
    stuck: Vec<usize>,
    seen: Vec<u64>,
    /// The constraint by which the last search came to each object.
    came_by: Vec<Option<usize>>,
    clock: u64,
    reached: Vec<ObjectId>,
}

impl<'a> Network<'a> {
    pub(crate) fn new(system: &'a System, objects: &[ObjectId]) -> Self {
        let count = system.objects().len();
        let mut network = Self {
            system,
            active: vec![false; count],
            free: system.objects().map(|object| system.dof(object)).collect(),
            flow: vec![[0; 2]; system.constraints().len()],
            stuck: Vec::new(),
            seen: vec![0; count],
            came_by: vec![None; count],
            clock: 0,
            reached: Vec::new(),
        };
        objects.iter().for_each(|&object| network.activate(object));
        network
    }

    pub(crate) fn is_active(&self, object: ObjectId) -> bool {
        self.active[object.0]
    }

    /// Adds an object, with its constraints to those already there.
    pub(crate) fn activate(&mut self, object: ObjectId) {
        self.active[object.0] = true;
        for (constraint, other) in self.system.neighbours(object) {
            if self.active[other.0] {
                (0..self.system.constraints()[constraint].dof).for_each(|_| self.absorb(constraint));
            }
        }
    }

    pub(crate) fn deactivate(&mut self, object: ObjectId) {
        self.active[object.0] = false;
        for (constraint, _) in self.system.neighbours(object) {
            for (end, flow) in self.system.constraints()[constraint].between.into_iter().zip(&mut self.flow[constraint])
            {
                self.free[end.0] += std::mem::take(flow);
            }
        }
        for constraint in std::mem::take(&mut self.stuck) {
            if !self.system.constraints()[constraint].between.contains(&object) {
                self.absorb(constraint);
            }
        }
    }

    /// Sends one more unit of a constraint into its objects.
    fn absorb(&mut self, constraint: usize) {
        let ends = self.system.constraints()[constraint].between;
        if ends.iter().all(|end| self.free[end.0] == 0) {
            self.free_one(&ends, |_| false);
        }
        match (0..2).max_by_key(|&side| self.free[ends[side].0]).filter(|&side| self.free[ends[side].0] > 0) {
            Some(side) => {
                self.free[ends[side].0] -= 1;
                self.flow[constraint][side] += 1;
            }
            None => self.stuck.push(constraint),
        }
    }

    /// One augmenting path: moves a unit of flow out of `starts`, through objects that are not `closed`.
    fn free_one(&mut self, starts: &[ObjectId], closed: impl Fn(ObjectId) -> bool) -> bool {
        self.clock += 1;
        self.reached.clear();
        starts.iter().for_each(|&start| _ = self.visit(start, None));
        let (system, mut next) = (self.system, 0);
        while let Some(&object) = self.reached.get(next) {
            next += 1;
            for &index in &system.incident[object.0] {
                let ends = system.constraints()[index].between;
                let side = usize::from(ends[1] == object);
                let other = ends[1 - side];
                if self.flow[index][side] > 0
                    && !closed(other)
                    && self.visit(other, Some(index))
                    && self.free[other.0] > 0
                {
                    self.reroute(other);
                    return true;
                }
            }
        }
        false
    }

    fn visit(&mut self, object: ObjectId, by: Option<usize>) -> bool {
        let fresh = std::mem::replace(&mut self.seen[object.0], self.clock) != self.clock;
        if fresh {
            self.came_by[object.0] = by;
            self.reached.push(object);
        }
        fresh
    }

    fn reroute(&mut self, mut object: ObjectId) {
        self.free[object.0] -= 1;
        while let Some(index) = self.came_by[object.0] {
            let ends = self.system.constraints()[index].between;
            let side = usize::from(ends[1] == object);
            self.flow[index][side] += 1;
            self.flow[index][1 - side] -= 1;
            object = ends[1 - side];
        }
        self.free[object.0] += 1;
    }

    /// If some set that holds `objects` has fewer than `bound` dof: the least such dof, and the smallest set that has it.
    pub(crate) fn least_dof(&mut self, objects: &[ObjectId], bound: usize) -> Option<(isize, Vec<ObjectId>)> {
        let mut starts: Vec<_> = self
            .stuck
            .iter()
            .flat_map(|&index| self.system.constraints()[index].between)
            .chain(objects.iter().copied())
            .collect();
        starts.sort_unstable();
        starts.dedup();
        let mut dof = starts.iter().map(|start| self.free[start.0] as isize).sum::<isize>() - self.stuck.len() as isize;
        while dof < bound as isize {
            if !self.free_one(&starts, |_| false) {
                return Some((dof, self.reached.clone()));
            }
            dof += 1;
        }
        None
    }

    /// Grows the set that [`least_dof`](Self::least_dof) has just given to the largest connected one with that dof. Returns its neighbours.
    pub(crate) fn maximise(&mut self, set: &mut Vec<ObjectId>) -> Vec<ObjectId> {
        let mut inside = vec![false; self.active.len()];
        set.iter().for_each(|object| inside[object.0] = true);
        let (mut outside, mut next) = (Vec::new(), 0);
        while let Some(&member) = set.get(next) {
            next += 1;
            for (_, other) in self.system.neighbours(member) {
                if !self.active[other.0] || inside[other.0] {
                } else if self.free[other.0] > 0 || self.free_one(&[other], |object| inside[object.0]) {
                    outside.push(other);
                } else {
                    self.reached.iter().for_each(|object| inside[object.0] = true);
                    set.extend_from_slice(&self.reached);
                }
            }
        }
        outside.sort_unstable();
        outside.dedup();
        outside
    }

    /// The paper's `Distribute`: lays an overload on some objects. If the network cannot take it, gives a set that holds
    /// them and has fewer dof than the overload, in order.
    ///
    /// It costs at most `overload` searches of the network.
    ///
    /// # Panics
    /// If an id is of another system.
    pub fn distribute(&mut self, overload: usize, objects: &[ObjectId]) -> Option<Vec<ObjectId>> {
        let (_, mut set) = self.least_dof(objects, overload)?;
        set.sort_unstable();
        Some(set)
    }
}
