//! Nodes that have the same twist in every motion, told from a few random motions.

use cadmatrix::{Framework, Pose};
use gcalg::{Vector, Wrench};

use super::linear::Linear;

const SAMPLES: usize = 3;
/// A node is compared with at most this many groups. Equal twists sort far closer together than that, and without a
/// bound, the almost still interior of a huge floppy block would take quadratic time.
const MOST_COMPARISONS: usize = 128;

#[derive(Clone, Debug)]
pub(crate) enum Rigid {
    None,
    All,
    /// Pairs of nodes that move as one.
    Pairs(Box<[[u32; 2]]>),
}

/// The share of a motion's amplitude below which a relative twist is noise. Gears can make a true one very small.
pub(crate) fn stillness(linear: &Linear, geared: bool) -> f64 {
    let floor = if geared { 1e-11 } else { 0.1 * linear.tolerance };
    (30.0 * linear.elimination.gap().largest_dropped).max(floor).min(linear.tolerance)
}

pub(crate) fn find(framework: &Framework, pose: &Pose, linear: &Linear, geared: bool) -> Rigid {
    if linear.dof == 0 {
        return Rigid::All;
    } else if framework.node_count() == 2 {
        return Rigid::None;
    }
    let (rng, stillness) = (&mut fastrand::Rng::with_seed(6), stillness(linear, geared));
    let samples = (0..linear.dof.min(SAMPLES)).map(|_| linear.random_motion(framework, pose, rng));
    let samples: Vec<_> = samples.map(|motion| (stillness * motion.amplitude(framework), motion)).collect();
    let (noise, first) = (samples[0].0, &samples[0].1);
    let alike = |a: usize, b: usize| {
        let (center, reach) = (first.0[b].1, 1.0 + (first.0[a].1 - first.0[b].1).norm());
        samples
            .iter()
            .map(|(noise, motion)| (noise, motion.relative([a, b], center)))
            .all(|(noise, twist)| twist.angular().norm() <= *noise && twist.linear().norm() <= noise * reach)
    };
    // Equal twists have equal power on any wrench, so after sorting by one, only near neighbours need comparing.
    let probe = Wrench::new(Vector::new(0.53, -0.37, 0.41), Vector::new(-0.29, 0.47, 0.59));
    let mut keyed: Vec<_> =
        first.0.iter().zip(0..).map(|((twist, center), node)| (probe.power(&twist.seen_from(-center)), node)).collect();
    keyed.sort_by(|a, b| a.0.total_cmp(&b.0));
    let window = noise * (2.0 + 3.0 * first.0.iter().map(|(_, center)| center.norm()).fold(0.0, f64::max));
    let (mut leaders, mut pairs) = (Vec::<(f64, u32)>::new(), Vec::new());
    for (key, node) in keyed {
        match leaders
            .iter()
            .rev()
            .take(MOST_COMPARISONS)
            .take_while(|leader| key - leader.0 <= window)
            .find(|leader| alike(leader.1 as usize, node as usize))
        {
            Some(&(_, leader)) => pairs.push([leader, node]),
            None => leaders.push((key, node)),
        }
    }
    Rigid::Pairs(pairs.into())
}
