//! The dependencies of a block, and how much each constraint in them still removes.

use cadmatrix::{Assembly, ConstraintId, Framework};
use cadsolve::FirstOrder;
use cadsolve::vectors::{largest, orthogonalize, random_weight};
use smallvec::SmallVec;

use super::counting::Counts;
use super::threads::PARALLEL_FROM;

/// Enough random stresses to span the six rows of a constraint, and to do so well.
pub(crate) const LANES: usize = 8;
/// The most constraints that are counted again, in all, to tell the causes of a block's dependencies apart.
const MOST_RECOUNTED: usize = 20_000;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Member {
    pub id: ConstraintId,
    /// The freedoms that deleting it alone would give back.
    pub removes: u8,
}

impl Member {
    pub fn is_removable(&self) -> bool {
        self.removes == 0
    }
}

/// Redundant rows, by their cause.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Excess {
    pub by_counting: u32,
    pub by_kinds: u32,
    pub by_position: u32,
}

impl Excess {
    fn of(assembly: &Assembly, counts: Counts, nodes: usize) -> Self {
        let columns = assembly.dimension().body_dof() * (nodes - 1);
        let ranks = counts.ordered_ranks(columns);
        Self {
            by_counting: (counts.rows - ranks.combinatorial) as u32,
            by_kinds: (ranks.combinatorial - ranks.generic) as u32,
            by_position: (ranks.generic - ranks.numeric) as u32,
        }
    }

    /// Why `redundant` rows of these constraints are so.
    fn recounted(assembly: &Assembly, constraints: &[ConstraintId], redundant: usize) -> Self {
        let framework = Framework::new(assembly, constraints);
        let counts = Counts::new(assembly, constraints, &framework, framework.row_count() - redundant);
        Self::of(assembly, counts, framework.node_count())
    }

    pub fn total(self) -> usize {
        (self.by_counting + self.by_kinds + self.by_position) as usize
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Dependency {
    /// In order.
    pub members: SmallVec<[Member; 4]>,
    pub excess: Excess,
}

impl Dependency {
    pub fn constraints(&self) -> impl Iterator<Item = ConstraintId> {
        self.members.iter().map(|member| member.id)
    }

    pub fn tangle(&self) -> Tangle {
        Tangle { members: SmallVec::from_slice(&self.members), redundant: self.excess.total() }
    }

    pub fn removable(&self) -> impl Iterator<Item = ConstraintId> {
        self.members.iter().filter(|member| member.is_removable()).map(|member| member.id)
    }

    pub fn member(&self, id: ConstraintId) -> Option<Member> {
        let place = self.members.binary_search_by_key(&id, |member| member.id).ok()?;
        Some(self.members[place])
    }
}

/// For each row, its weights in `N` stresses: a basis if that many suffice, and else random ones. Each has the largest weight 1.
pub(crate) fn sample_stresses<const N: usize>(first_order: &FirstOrder) -> Vec<[f64; N]> {
    let elimination = first_order.elimination();
    let redundancy = elimination.redundancy();
    let mut rng = fastrand::Rng::with_seed(8);
    let mut rows = vec![[0.0; N]; elimination.rank() + redundancy];

    for lane in 0..redundancy.min(N) {
        let stress = if redundancy <= N {
            elimination.left_null_vector(|index| f64::from(index == lane))
        } else {
            elimination.left_null_vector(|_| random_weight(&mut rng))
        };

        let scale = largest(&stress).recip();
        for (row, weight) in rows.iter_mut().zip(stress) {
            row[lane] = weight * scale;
        }
    }
    rows
}

/// Groups of rows that circuits tie together.
pub(crate) struct Class {
    /// In order, each with the rank that would be lost without it.
    pub groups: SmallVec<[(usize, u8); 4]>,
    /// Their rows that the basis leaves out.
    pub dependent_rows: usize,
}

/// For each group of rows, the rank that would be lost without it, if it is in a dependency.
fn lost_ranks(sizes: &[usize], first_order: &FirstOrder) -> SmallVec<[u8; 16]> {
    let mut weights = sample_stresses::<LANES>(first_order);
    let mut rest = &mut weights[..];
    let mut lost = SmallVec::new();

    for &rows in sizes {
        let own = rest.split_off_mut(..rows).expect("the groups make up the rows");
        // A member of a dependency has a stressed row, however faintly the samples show it.
        lost.push((rows - orthogonalize(own, first_order.tolerance()).max(1)) as u8);
    }
    lost
}

/// The classes of a matrix whose rows come in groups of these `sizes`.
pub(crate) fn classes(sizes: &[usize], first_order: &FirstOrder) -> Vec<Class> {
    if first_order.redundancy() == 0 {
        return Vec::new();
    }

    let owners: Vec<_> = sizes.iter().enumerate().flat_map(|(group, &rows)| std::iter::repeat_n(group, rows)).collect();
    let components = || first_order.elimination().circuits().components(&owners);
    let removes = || lost_ranks(sizes, first_order);
    let (components, removes) =
        if sizes.len() >= PARALLEL_FROM { rayon::join(components, removes) } else { (components(), removes()) };

    let mut dependent_rows = SmallVec::<[u8; 16]>::from_elem(0, sizes.len());
    for row in first_order.elimination().dependent_rows() {
        dependent_rows[owners[row]] += 1;
    }

    let class = |groups: &Vec<usize>| Class {
        groups: groups.iter().map(|&group| (group, removes[group])).collect(),
        dependent_rows: groups.iter().map(|&group| usize::from(dependent_rows[group])).sum(),
    };
    components.iter().map(class).collect()
}

/// A dependency whose causes are not yet told apart.
#[derive(Clone, Debug)]
pub(crate) struct Tangle {
    /// In order.
    pub members: SmallVec<[Member; 4]>,
    pub redundant: usize,
}

impl Tangle {
    /// A member's place, or else where it would go.
    pub fn place_of(&self, id: ConstraintId) -> Result<usize, usize> {
        self.members.binary_search_by_key(&id, |member| member.id)
    }
}

pub(crate) fn tangles(assembly: &Assembly, constraints: &[ConstraintId], first_order: &FirstOrder) -> Vec<Tangle> {
    let sizes: SmallVec<[usize; 8]> = constraints.iter().map(|&id| assembly[id].rows()).collect();
    let member = |&(place, removes): &(usize, u8)| Member { id: constraints[place], removes };
    let tangle =
        |class: Class| Tangle { members: class.groups.iter().map(member).collect(), redundant: class.dependent_rows };

    classes(&sizes, first_order).into_iter().map(tangle).collect()
}

/// A block, as far as the causes of its dependencies depend on it.
#[derive(Clone, Copy)]
pub(crate) struct Setting<'a> {
    pub constraints: &'a [ConstraintId],
    pub counts: Counts,
    pub nodes: usize,
    /// Those that it had before an edit, in order.
    pub earlier: &'a [Dependency],
}

impl Setting<'_> {
    /// Whether so many dependencies are judged with the constraints that are in none, as the whole block is.
    fn counts_bystanders(&self, dependencies: usize) -> bool {
        dependencies * self.constraints.len() <= MOST_RECOUNTED
    }

    /// What was found before the edit, if this tangle is as it was and is judged alone both times.
    fn earlier_excess(&self, tangle: &Tangle) -> Option<Excess> {
        // The block may have had one constraint fewer.
        let was_alone = self.earlier.len() > 1 && self.earlier.len() * (self.constraints.len() - 1) > MOST_RECOUNTED;
        let place = self.earlier.binary_search_by_key(&tangle.members[0].id, |old| old.members[0].id).ok()?;
        let old = &self.earlier[place];

        let is_same = old.constraints().eq(tangle.members.iter().map(|member| member.id));
        (was_alone && is_same && old.excess.total() == tangle.redundant).then_some(old.excess)
    }

    /// Tells why the rows of each tangle are redundant.
    pub fn judge(&self, assembly: &Assembly, tangles: Vec<Tangle>) -> SmallVec<[Dependency; 1]> {
        let is_only = tangles.len() == 1;
        let counts_bystanders = tangles.len() > 1 && self.counts_bystanders(tangles.len());

        let mut bystanders = Vec::new();
        if counts_bystanders {
            let is_tangled = |id| tangles.iter().any(|tangle| tangle.place_of(id).is_ok());
            bystanders.extend(self.constraints.iter().filter(|&&id| !is_tangled(id)));
        }

        let excess = |tangle: &Tangle| {
            if is_only {
                return Excess::of(assembly, self.counts, self.nodes);
            }
            if let Some(excess) = self.earlier_excess(tangle).filter(|_| !counts_bystanders) {
                return excess;
            }

            let judged: Vec<_> =
                tangle.members.iter().map(|member| member.id).chain(bystanders.iter().copied()).collect();
            Excess::recounted(assembly, &judged, tangle.redundant)
        };
        tangles.into_iter().map(|tangle| Dependency { excess: excess(&tangle), members: tangle.members }).collect()
    }
}
