//! The dependencies of a block, and how much each constraint in them still removes.

use cadmatrix::{Assembly, ConstraintId, Framework};
use smallvec::SmallVec;

use super::Block;
use super::counting::Counts;
use super::linear::{Linear, random_weight, small_rank};

/// Enough random stresses to span the six rows of a constraint, and to do so well.
const LANES: usize = 8;
/// The most constraints that are counted again, in all, to tell the causes of a block's dependencies apart.
const MOST_RECOUNTED: usize = 20_000;

/// A dependency.
#[derive(Clone, Debug)]
pub(crate) struct Overlap {
    /// Each constraint, with the freedoms that deleting it alone would give back.
    pub members: SmallVec<[(ConstraintId, u8); 4]>,
    /// The rows that are redundant by counting, by the kinds of constraint, and by special position.
    pub causes: [u32; 3],
}

impl Overlap {
    pub fn excess(&self) -> usize {
        self.causes.iter().sum::<u32>() as usize
    }

    pub fn constraints(&self) -> impl Iterator<Item = ConstraintId> {
        self.members.iter().map(|member| member.0)
    }
}

/// For each row, its weights in `N` stresses: a basis if that many suffice, and else random ones. Each has the largest weight 1.
pub(crate) fn sample<const N: usize>(linear: &Linear) -> Vec<[f64; N]> {
    let (redundancy, rng) = (linear.elimination.redundancy(), &mut fastrand::Rng::with_seed(8));
    let mut rows = vec![[0.0; N]; linear.elimination.rank() + redundancy];
    for lane in 0..redundancy.min(N) {
        let stress = linear
            .elimination
            .left_null_vector(|index| if redundancy <= N { f64::from(index == lane) } else { random_weight(rng) });
        let scale = stress.iter().fold(0.0, |largest, weight| weight.abs().max(largest)).recip();
        rows.iter_mut().zip(stress).for_each(|(row, weight)| row[lane] = weight * scale);
    }
    rows
}

/// Why `excess` rows of these constraints are redundant. `None` stands for all of the block's.
fn causes(assembly: &Assembly, block: &Block, constraints: Option<Vec<ConstraintId>>, excess: usize) -> [u32; 3] {
    let (mut counts, mut nodes) = (block.counts, block.nodes.len());
    if let Some(constraints) = constraints {
        let framework = Framework::new(assembly, &constraints);
        counts = Counts { numeric: framework.row_count() - excess, ..Counts::default() };
        nodes = framework.node_count();
        counts.count(assembly, &constraints, &framework);
        counts.randomize(&framework, u64::MAX).expect("there is no limit");
    }
    let [combinatorial, generic, numeric] = counts.ranks(assembly.dimension().body_dof() * (nodes - 1));
    [counts.rows - combinatorial, combinatorial - generic, generic - numeric].map(|rows| rows as u32)
}

pub(crate) fn overlaps(assembly: &Assembly, block: &Block, linear: &Linear) -> SmallVec<[Overlap; 1]> {
    if linear.elimination.redundancy() == 0 {
        return SmallVec::new();
    }
    let (mut weights, mut constraint_of) = (sample::<LANES>(linear), Vec::with_capacity(block.counts.rows));
    // For each constraint: what it removes, and how many dependent rows it has.
    let mut shares = SmallVec::<[(u8, u8); 8]>::new();
    for (index, rows) in block.constraints.iter().map(|&id| assembly[id].rows()).enumerate() {
        let spanned = small_rank(&mut weights[constraint_of.len()..][..rows], linear.tolerance);
        shares.push(((rows - spanned.max(1)) as u8, 0));
        constraint_of.extend(std::iter::repeat_n(index, rows));
    }
    linear.elimination.dependent_rows().for_each(|row| shares[constraint_of[row]].1 += 1);
    let components = linear.elimination.circuits().components(&constraint_of);
    // A dependency is judged with the constraints that are in none, as the whole block is, so long as that stays cheap.
    let mut bystanders = Vec::new();
    if components.len() > 1 && components.len() * block.constraints.len() <= MOST_RECOUNTED {
        bystanders
            .extend((0..shares.len()).filter(|index| components.iter().all(|set| set.binary_search(index).is_err())));
    }
    let overlap = |component: &Vec<usize>| {
        let judged = || component.iter().chain(&bystanders).map(|&index| block.constraints[index]).collect();
        let excess = component.iter().map(|&index| usize::from(shares[index].1)).sum();
        Overlap {
            members: component.iter().map(|&index| (block.constraints[index], shares[index].0)).collect(),
            causes: causes(assembly, block, (components.len() > 1).then(judged), excess),
        }
    };
    components.iter().map(overlap).collect()
}
