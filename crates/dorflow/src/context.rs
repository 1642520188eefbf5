//! What the constraints of a whole system imply: identities, incidences, parallelisms and right angles.

use std::collections::{BTreeMap, BTreeSet};

use petgraph::unionfind::UnionFind;

use crate::ObjectKind::{self, Body, Line, Plane, Point};
use crate::system::Axes;
use crate::{Dimension, Kind, System};

/// A system with the consequences of its constraints, which decide the degree of rigidity of its parts.
///
/// Objects that nothing forces together are taken to be distinct. Consequences of projective theorems, such as Pappus',
/// and of particular distances or angles are not derived.
#[derive(Clone, Debug)]
pub struct Context<'a> {
    pub(crate) system: &'a System,
    /// The *flats*: the system's objects, then the unnamed lines in which planes are known to meet.
    pub(crate) kinds: Vec<ObjectKind>,
    /// For each flat, one that stands for all that are identical with it. The lists below speak of those.
    pub(crate) same: Vec<usize>,
    /// For each flat, one that stands for all whose axes are parallel to its own.
    pub(crate) axis: Vec<usize>,
    /// The flats that each lies on, in order.
    pub(crate) on: Vec<Vec<usize>>,
    /// For each axis, those perpendicular to it, in order.
    pub(crate) across: Vec<Vec<usize>>,
}

/// Facts as they are derived.
struct Facts {
    kinds: Vec<ObjectKind>,
    same: UnionFind<usize>,
    axis: UnionFind<usize>,
    on: BTreeSet<(usize, usize)>,
    across: BTreeSet<(usize, usize)>,
    /// Axes known not to be parallel.
    angled: Vec<(usize, usize)>,
    changed: bool,
}

fn pairs(items: &[usize]) -> impl Iterator<Item = (usize, usize)> {
    items.iter().enumerate().flat_map(|(i, &a)| items[i + 1..].iter().map(move |&b| (a, b)))
}

/// For each two entries that share two or more of the lists, the numbers of those lists.
fn shared(lists: &[Vec<usize>]) -> BTreeMap<(usize, usize), Vec<usize>> {
    let mut memberships = vec![0; lists.len()];
    lists.iter().flatten().for_each(|&entry| memberships[entry] += 1);
    let mut sharing = BTreeMap::<_, Vec<_>>::new();
    for (index, list) in lists.iter().enumerate() {
        let repeated: Vec<_> = list.iter().copied().filter(|&entry| memberships[entry] > 1).collect();
        pairs(&repeated).for_each(|pair| sharing.entry(pair).or_default().push(index));
    }
    sharing.retain(|_, lists| lists.len() > 1);
    sharing
}

impl Facts {
    /// One flat lies on the other; if they are of one kind, they are identical.
    fn incident(&mut self, a: usize, b: usize) {
        let (small, large) = if self.kinds[a] < self.kinds[b] { (a, b) } else { (b, a) };
        if self.kinds[a] == self.kinds[b] {
            self.changed |= self.same.union(a, b);
            self.parallel(a, b);
        } else {
            self.changed |= self.on.insert((small, large));
        }
    }

    fn parallel(&mut self, a: usize, b: usize) {
        self.changed |= self.axis.union(a, b);
    }

    fn context<'a>(&mut self, system: &'a System) -> Context<'a> {
        let (same, axis) = (self.same.clone().into_labeling(), self.axis.clone().into_labeling());
        self.on = self.on.iter().map(|&(small, large)| (same[small], same[large])).collect();
        let lines_on_planes = self.on.iter().filter(|&&(small, _)| self.kinds[small] == Line);
        self.across = self
            .across
            .iter()
            .chain(lines_on_planes)
            .flat_map(|&(a, b)| [(axis[a], axis[b]), (axis[b], axis[a])])
            .collect();
        let [on, across] = [&self.on, &self.across].map(|relation| {
            let mut lists = vec![Vec::new(); same.len()];
            relation.iter().for_each(|&(from, to)| lists[from].push(to));
            lists
        });
        Context { system, kinds: self.kinds.clone(), same, axis, on, across }
    }

    fn derive_incidences(&mut self, known: &Context<'_>) {
        for (flat, holders) in known.on.iter().enumerate() {
            holders.iter().flat_map(|&holder| &known.on[holder]).for_each(|&plane| self.incident(flat, plane));
            for (a, b) in pairs(holders) {
                // Flats that are parallel and touch lie on each other.
                let alike = known.kinds[a] == known.kinds[b];
                if if alike { known.axis[a] == known.axis[b] } else { known.is_across(a, b) } {
                    self.incident(a, b);
                }
            }
        }
        for ((a, b), common) in shared(&known.on) {
            let (points, lines): (Vec<usize>, Vec<usize>) =
                common.iter().partition(|&&flat| known.kinds[flat] == Point);
            if known.kinds[a] == Line || known.kinds[b] == Line {
                self.incident(a, b);
            } else if let Some(&line) = lines.first() {
                common.iter().for_each(|&flat| self.incident(flat, line));
            } else if !self.changed {
                // One unnamed line a round, so that the planes of a pencil all find the same one.
                self.kinds.push(Line);
                let (line, _) = (self.same.new_set(), self.axis.new_set());
                points.iter().chain([&a, &b]).for_each(|&flat| self.incident(flat, line));
            }
        }
    }

    fn derive_parallels(&mut self, known: &Context<'_>) {
        if known.system.dimension() == Dimension::Two {
            known.across.iter().flat_map(|list| list.windows(2)).for_each(|pair| self.parallel(pair[0], pair[1]));
            return;
        }
        let sorted = |(a, b): (usize, usize)| (known.axis[a].min(known.axis[b]), known.axis[a].max(known.axis[b]));
        let meeting =
            known.on.iter().flat_map(|holders| pairs(holders)).filter(|&(a, b)| known.kinds[a] == known.kinds[b]);
        let angled: BTreeSet<_> = self.angled.iter().copied().chain(meeting).map(sorted).collect();
        for ((a, b), common) in shared(&known.across) {
            // Unless a and b are known to differ, it may as well be they that are parallel.
            if known.is_across(a, b) || angled.contains(&(a, b)) {
                common.windows(2).for_each(|pair| self.parallel(pair[0], pair[1]));
            }
        }
    }
}

impl System {
    /// Derives the consequences of the constraints.
    pub fn context(&self) -> Context<'_> {
        let kinds: Vec<_> = self.objects().map(|object| self.kind(object)).collect();
        let [same, axis] = [(); 2].map(|()| UnionFind::new(kinds.len()));
        let mut facts = Facts {
            kinds,
            same,
            axis,
            on: BTreeSet::new(),
            across: BTreeSet::new(),
            angled: Vec::new(),
            changed: false,
        };
        // A body's element takes part in one constraint only, so nothing follows through it.
        for constraint in
            self.constraints().iter().filter(|constraint| constraint.between.iter().all(|&end| self.kind(end) != Body))
        {
            let [a, b] = constraint.between.map(|end| end.0);
            if constraint.kind == Kind::Coincident {
                facts.incident(a, b);
            }
            match constraint.axes {
                Axes::Parallel => facts.parallel(a, b),
                Axes::Perpendicular => _ = facts.across.insert((a, b)),
                Axes::Angled => facts.angled.push((a, b)),
                Axes::Free => {}
            }
        }
        loop {
            let known = facts.context(self);
            facts.changed = false;
            facts.derive_parallels(&known);
            facts.derive_incidences(&known);
            if !facts.changed {
                return known;
            }
        }
    }
}

impl Context<'_> {
    pub(crate) fn is_across(&self, a: usize, b: usize) -> bool {
        self.across[self.axis[a]].binary_search(&self.axis[b]).is_ok()
    }

    pub(crate) fn is_flat(&self, flat: usize) -> bool {
        self.same[flat] == flat && matches!(self.kinds[flat], Point | Line | Plane)
    }
}
