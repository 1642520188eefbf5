//! A framework's rigidity matrix, and its motions.

use blockrank::{BlockMatrix, Elimination, Gap, Scalar, TooLarge};
use cadmatrix::{Framework, Pose, Row};
use fastrand::Rng;
use gcalg::{Twist, Vector, Wrench};

/// Up to this many nodes, node 0 is held still. In a larger framework none is, and the matrix keeps the trivial motions:
/// elimination then runs inward from every free end, and no row has to carry a long lever arm back to a held body.
const HELD_UP_TO: usize = 16;
/// A pivot below this many tolerances is looked at again, so many times, and where that takes no more arithmetic than this.
const DOUBTFUL: f64 = 50.0;
const MOST_RETRIES: usize = 8;
const MOST_PRODUCTS: usize = 100_000_000;
/// In a larger matrix only the pivots count: the smallest singular value of a sound structure falls with its size.
const MOST_RECHECKED_ROWS: usize = 1000;

/// A matrix with no rows, and columns for all but the first `held` nodes.
pub(crate) fn empty_matrix<T: Scalar>(framework: &Framework, held: usize) -> BlockMatrix<T> {
    let (width, rows) = (framework.dimension().body_dof(), framework.row_count());
    let mut matrix = BlockMatrix::new(std::iter::repeat_n(width, framework.node_count() - held));
    let pieces = rows * (framework.node_count() - held).min(2);
    matrix.reserve(rows, pieces, pieces * width);
    matrix
}

#[inline(always)]
pub(crate) fn push<T: Scalar>(matrix: &mut BlockMatrix<T>, row: &Row<'_, T>, held: usize) {
    matrix.push_row(row.pieces().filter_map(|(node, entries)| Some((node.checked_sub(held)?, entries))));
}

pub(crate) fn held_nodes(framework: &Framework) -> usize {
    usize::from((1..=HELD_UP_TO).contains(&framework.node_count()))
}

/// Puts zeros for the held nodes in front of a vector of columns.
pub(crate) fn with_held(framework: &Framework, mut columns: Vec<f64>) -> Vec<f64> {
    let missing = framework.node_count() * framework.dimension().body_dof() - columns.len();
    columns.splice(..0, std::iter::repeat_n(0.0, missing));
    columns
}

/// A row's entries at one node as a wrench about that node's centre.
pub(crate) fn wrench(framework: &Framework, entries: &[f64]) -> Wrench {
    let columns = framework.twist(entries);
    Wrench::new(columns.linear(), columns.angular())
}

/// A weight of either sign that is never small, so that no part of a random combination is lost in the noise.
pub(crate) fn random_weight(rng: &mut Rng) -> f64 {
    (0.5 + rng.f64()).copysign(rng.f64() - 0.5)
}

/// The matrix at a pose, with the largest residual there.
pub(crate) struct Rows {
    pub matrix: BlockMatrix<f64>,
    pub residual: f64,
}

impl Rows {
    pub fn new(framework: &Framework, pose: &Pose) -> Self {
        let held = held_nodes(framework);
        let (mut matrix, mut residual) = (empty_matrix(framework, held), 0.0);
        framework.rows(pose, |row| {
            push(&mut matrix, &row, held);
            residual = row.residual.abs().max(residual);
        });
        Self { matrix, residual }
    }

    /// A pivot can be some tens of times the singular value that it stands for, depending on the order of the rows.
    /// So one just above the tolerance is dropped too, if that singular value is below it.
    pub fn eliminate(&self, framework: &Framework, tolerance: f64, memory_limit: u64) -> Result<Linear, TooLarge> {
        let eliminate =
            |bar| self.matrix.eliminate(&blockrank::Options::default().tolerance(bar).memory_limit(memory_limit));
        let mut elimination = eliminate(tolerance)?;
        let mut gap = elimination.gap();
        for _ in 0..if self.matrix.row_count() <= MOST_RECHECKED_ROWS { MOST_RETRIES } else { 0 } {
            let Some(doubtful) = gap.smallest_kept.filter(|&pivot| pivot < DOUBTFUL * tolerance) else { break };
            let lower = eliminate(1.5 * doubtful)?;
            let Some(dropped) = self.dropped_size(&lower).filter(|&size| size <= tolerance) else { break };
            (gap, elimination) = (lower.gap(), lower);
            gap.largest_dropped = dropped;
        }
        let columns = framework.dimension().body_dof() * framework.node_count().saturating_sub(1);
        Ok(Linear { dof: columns.saturating_sub(elimination.rank()), elimination, gap, tolerance })
    }

    /// The size of the matrix between its two null spaces, which estimates the singular values that were dropped.
    fn dropped_size(&self, elimination: &Elimination<f64>) -> Option<f64> {
        let (motions, stresses) = (elimination.nullity(), elimination.redundancy());
        if (motions + stresses).pow(2) * self.matrix.row_count() > MOST_PRODUCTS {
            return None;
        }
        let orthogonal = |mut vectors: Vec<Vec<f64>>| {
            small_rank(&mut vectors, 0.0);
            vectors
        };
        let right =
            orthogonal((0..motions).map(|which| elimination.null_vector(|index| f64::from(index == which))).collect());
        let left = orthogonal(
            (0..stresses).map(|which| elimination.left_null_vector(|index| f64::from(index == which))).collect(),
        );
        let square = |x: &Vec<f64>| {
            let image = self.matrix.multiply(x);
            left.iter().map(|y| dot(y, &image).powi(2) / dot(y, y)).sum::<f64>() / dot(x, x)
        };
        Some(right.iter().map(square).sum::<f64>().sqrt())
    }
}

/// The factors of the matrix.
pub(crate) struct Linear {
    pub elimination: Elimination<f64>,
    pub gap: Gap,
    pub dof: usize,
    pub tolerance: f64,
}

impl Linear {
    /// For a framework that is part of one that has already been eliminated, and so needs no limit on memory.
    pub fn new(framework: &Framework, pose: &Pose, tolerance: f64) -> Self {
        Rows::new(framework, pose).eliminate(framework, tolerance, u64::MAX).expect("there is no limit")
    }

    pub fn random_motion(&self, framework: &Framework, pose: &Pose, rng: &mut Rng) -> Motion {
        self.motion(framework, pose, |_| random_weight(rng))
    }

    pub fn motion(&self, framework: &Framework, pose: &Pose, free: impl FnMut(usize) -> f64) -> Motion {
        Motion::from_columns(framework, pose, &with_held(framework, self.elimination.null_vector(free)))
    }
}

/// Each node's twist about its centre, relative to node 0, with that centre.
#[derive(Clone, Debug)]
pub(crate) struct Motion(pub Vec<(Twist, Vector)>);

/// The larger of a twist's two parts.
pub(crate) fn size(twist: &Twist) -> f64 {
    twist.angular().norm_squared().max(twist.linear().norm_squared()).sqrt()
}

impl Motion {
    pub fn new(framework: &Framework, pose: &Pose, twist: impl Fn(usize) -> Twist) -> Self {
        let center = |node| framework.center(node) + pose.travel(node);
        let mut motion = Self((0..framework.node_count()).map(|node| (twist(node), center(node))).collect());
        let (base, origin) = motion.0[0];
        motion.0.iter_mut().for_each(|(twist, center)| *twist = *twist - base.seen_from(*center - origin));
        motion
    }

    pub fn from_columns(framework: &Framework, pose: &Pose, columns: &[f64]) -> Self {
        Self::new(framework, pose, |node| framework.twist(&columns[node * framework.dimension().body_dof()..]))
    }

    /// The way from one pose to another nearby.
    pub fn between(framework: &Framework, from: &Pose, to: &Pose) -> Self {
        Self::new(framework, from, |node| framework.change(from, to, node))
    }

    /// The twist of node `b` relative to node `a`, about the point `at`.
    pub fn relative(&self, [a, b]: [usize; 2], at: Vector) -> Twist {
        let seen = |(twist, center): (Twist, Vector)| twist.seen_from(at - center);
        seen(self.0[b]) - seen(self.0[a])
    }

    /// The largest relative twist across a constraint, or the largest turn of a node if that is more.
    pub fn amplitude(&self, framework: &Framework) -> f64 {
        let across = framework.edges().map(|(_, nodes)| size(&self.relative(nodes, self.0[nodes[1]].1)));
        let amplitude = across.chain(self.0.iter().map(|(twist, _)| twist.angular().norm())).fold(0.0, f64::max);
        // Bodies that only a coupling holds together can travel with no twist across any constraint.
        self.0.iter().map(|(twist, _)| 1e-7 * size(twist)).fold(amplitude, f64::max)
    }

    pub fn columns(&self, framework: &Framework) -> Vec<f64> {
        let mut columns = Vec::with_capacity(6 * self.0.len());
        for (turn, slide) in self.0.iter().map(|(twist, _)| (twist.angular(), twist.linear())) {
            match framework.dimension().body_dof() {
                3 => columns.extend([turn.z, slide.x, slide.y]),
                _ => columns.extend(turn.iter().chain(&slide)),
            }
        }
        columns
    }

    /// The pose after a step of this amplitude.
    pub fn step(&self, framework: &Framework, pose: &Pose, amplitude: f64) -> Pose {
        framework.stepped(pose, &self.columns(framework), amplitude / self.amplitude(framework).max(f64::MIN_POSITIVE))
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(x, y)| x * y).sum()
}

/// The rank of a few vectors, by pivoted Gram-Schmidt, which leaves them orthogonal.
pub(crate) fn small_rank(vectors: &mut [impl AsMut<[f64]>], tolerance: f64) -> usize {
    for rank in 0..vectors.len() {
        let squares = vectors[rank..].iter_mut().map(AsMut::as_mut).map(|vector| dot(vector, vector));
        let Some((best, square)) =
            squares.enumerate().max_by(|a, b| a.1.total_cmp(&b.1)).filter(|best| best.1 > tolerance * tolerance)
        else {
            return rank;
        };
        vectors.swap(rank, rank + best);
        let (done, rest) = vectors.split_at_mut(rank + 1);
        let pivot = done[rank].as_mut();
        for vector in rest.iter_mut().map(AsMut::as_mut) {
            let share = dot(vector, pivot) / square;
            vector.iter_mut().zip(&*pivot).for_each(|(x, y)| *x -= share * y);
        }
    }
    vectors.len()
}
