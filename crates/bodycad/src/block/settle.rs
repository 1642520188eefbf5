//! Moves a framework onto its constraints by damped Gauss-Newton steps, each the shortest that helps.

use cadmatrix::{Framework, Pose, Row};

use super::linear::{empty_matrix, push, random_weight, with_held};

const MOST_STEPS: usize = 300;
/// No step turns a body by more radians than this, so that the pose found is a near one.
const LARGEST_TURN: f64 = 0.5;
/// The search has stalled when this many steps in a row each gain less than `STALL` of the squared residual.
const PATIENCE: usize = 5;
const STALL: f64 = 2e-3;
/// Shakes that free an axis which is exactly 90° off, or a pose that is balanced between two solutions.
/// The last ones look for a way round a local minimum, which would otherwise pass for a conflict.
const NUDGES: [f64; 9] = [0.01, 0.05, 0.25, 0.25, 0.25, 0.25, 0.25, 0.25, 0.25];

/// How many of the nudges a framework is worth.
fn nudge_count(framework: &Framework) -> usize {
    match framework.node_count() {
        ..=12 => NUDGES.len(),
        13..=300 => 3,
        _ => 1,
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Settled {
    pub pose: Pose,
    /// The largest residual.
    pub residual: f64,
    /// The search ended because it could gain no more, and not because it ran out of steps.
    pub stalled: bool,
    square: f64,
}

/// A residual up to this is rounding, and nothing is moved for it.
pub(crate) fn noise(framework: &Framework) -> f64 {
    (4.0 * framework.rounding()).max(1e-13)
}

/// The ground does not move. Without it every body moves, so that the result does not depend on their order.
fn ground_nodes(framework: &Framework) -> usize {
    usize::from(framework.body(0).is_none())
}

/// Visits the rows that a pose can violate. With a `reference`, relations must keep the phase that they have there.
pub(crate) fn binding_rows(
    framework: &Framework,
    reference: Option<&Pose>,
    pose: &Pose,
    mut visit: impl FnMut(Row<'_>),
) {
    match reference {
        Some(reference) => framework.rows_since(reference, pose, visit),
        None => framework.rows(pose, |row| {
            if !row.phase_free {
                visit(row)
            }
        }),
    }
}

fn measure(framework: &Framework, reference: Option<&Pose>, pose: Pose) -> Settled {
    let (mut residual, mut square) = (0.0, 0.0);
    binding_rows(framework, reference, &pose, |row| {
        (residual, square) = (row.residual.abs().max(residual), square + row.residual.powi(2))
    });
    Settled { pose, residual, stalled: true, square }
}

/// Settles from `pose`. Directions whose stiffness is well below the tolerance are left alone.
pub(crate) fn settle(framework: &Framework, reference: Option<&Pose>, pose: Pose, tolerance: f64) -> Settled {
    let (held, width) = (ground_nodes(framework), framework.dimension().body_dof());
    let mut best = measure(framework, reference, pose);
    let (mut caution, mut slow) = (0.1, 0);
    for _ in 0..MOST_STEPS {
        if best.residual <= noise(framework) || slow >= PATIENCE || held == framework.node_count() {
            return best;
        }
        let (mut matrix, mut residuals) = (empty_matrix(framework, held), Vec::with_capacity(framework.row_count()));
        binding_rows(framework, reference, &best.pose, |row| {
            push(&mut matrix, &row, held);
            residuals.push(-row.residual);
        });
        let damping = (caution * best.residual.min(1.0)).max(0.1 * tolerance).max(1e-7);
        let better = matrix.least_squares(&residuals, damping).and_then(|step| {
            let step = with_held(framework, step);
            let turn = step
                .chunks(width)
                .map(|columns| framework.twist(columns).angular().norm())
                .fold(LARGEST_TURN, f64::max);
            let trials = [1.0, 0.5, 0.25]
                .into_iter()
                .map(|share| framework.stepped(&best.pose, &step, share * LARGEST_TURN / turn));
            trials
                .map(|pose| measure(framework, reference, pose))
                .enumerate()
                .find(|(_, trial)| trial.square < best.square)
        });
        let gain = better.as_ref().map_or(0.0, |(_, trial)| 1.0 - trial.square / best.square);
        slow = if gain < STALL { slow + 1 } else { 0 };
        caution = match better {
            Some((halvings, trial)) => {
                best = trial;
                caution * if halvings == 0 { 0.25 } else { 2.0 }
            }
            None => 30.0 * damping / best.residual.min(1.0),
        };
    }
    Settled { stalled: false, ..best }
}

/// Settles from the start, and shakes the bodies and tries again if a residual stays.
pub(crate) fn persistently(framework: &Framework, tolerance: f64) -> Settled {
    let (mut best, mut rng) = (settle(framework, None, framework.start(), tolerance), fastrand::Rng::with_seed(90));
    let columns = (framework.node_count() - ground_nodes(framework)) * framework.dimension().body_dof();
    for &nudge in &NUDGES[..nudge_count(framework)] {
        if best.residual <= tolerance {
            break;
        }
        let shake = with_held(framework, (0..columns).map(|_| random_weight(&mut rng)).collect());
        let trial = settle(framework, None, framework.stepped(&best.pose, &shake, nudge), tolerance);
        if trial.square < best.square * 0.9 || !best.stalled {
            best = trial;
        }
    }
    best
}
