//! Every tolerance of this crate.
//!
//! The one that decides a rank belongs to the assembly, since it follows the precision of the source. Most of these are
//! multiples of it. Lengths are in a framework's local unit, in which a body measures about 1.

use cadsolve::FirstOrder;
pub(crate) use cadsolve::root_noise;

/// What geometry may be off by and still count as parallel, collinear or the like: a few roundings add up in such a test.
pub(crate) fn geometric(tolerance: f64) -> f64 {
    3.0 * tolerance
}

/// A pivot below this may be the tolerance's own noise, magnified by an elimination.
pub(crate) fn magnified(tolerance: f64) -> f64 {
    30.0 * tolerance
}

/// The share of a flex's amplitude below which a relative twist is noise.
pub(crate) fn stillness(first_order: &FirstOrder, is_geared: bool) -> f64 {
    let floor = if is_geared { SLOWEST_GEAR } else { 0.1 * first_order.tolerance() };
    magnified(first_order.elimination().gap().largest_dropped).max(floor).min(first_order.tolerance())
}

/// A twist is noise unless it is this many times what errors of the tolerance's size change in it.
pub(crate) const ERROR_MARGIN: f64 = 3.0;

/// Gears can make a true relative twist this small a share of the fastest one.
const SLOWEST_GEAR: f64 = 1e-11;

/// A dropped pivot above this share of the tolerance is more than the arithmetic's rounding, and worth a warning.
pub(crate) const NOTABLE_DROP: f64 = 1e-3;

/// A kept pivot below this is worth a warning: a source with fewer digits, or another order of rows, could have dropped it.
pub(crate) fn notable_pivot(tolerance: f64) -> f64 {
    (50.0 * tolerance).max(1e-5)
}

/// The share of a size that is the rounding of exact arithmetic, and is shown as 0.
pub(crate) const EXACT: f64 = 1e-9;
/// The share of a coordinate that its last digits make up.
pub(crate) const LAST_DIGITS: f64 = 1e-14;
/// Two points nearer than this share of their body give no reliable direction.
pub(crate) const DISTINCT_POINTS: f64 = 1e-3;
/// Two lines give a reliable plane if the sine between them is above this,
pub(crate) const DISTINCT_DIRECTIONS: f64 = 1e-2;
/// and two faces an edge that a designer would use if it is above this.
pub(crate) const DISTINCT_FACES: f64 = 0.1;
/// A sine that comes from a cosine is more than rounding if it is above this.
pub(crate) const DISTINCT_SPANS: f64 = 1e-5;
/// Coordinates above this share of the largest tie with it, so that rounding does not pick a direction's sense.
pub(crate) const TIED_COORDINATE: f64 = 0.999;

/// A joint drives a motion only if it takes at least the first of these shares in it; failing that, the second.
pub(crate) const DRIVING_SHARES: [f64; 2] = [1e-2, 1e-4];
/// A repair whose pivot is smaller than the first would leave the assembly close to singular. Failing that, the second does.
pub(crate) const FIRM_REPAIRS: [f64; 2] = [0.1, 0.005];

/// Along a long path, rounding alone moves parts that stay together by up to this much relative to each other.
pub(crate) fn lasting_drift(tolerance: f64) -> f64 {
    (10.0 * tolerance).min(0.02)
}

/// Parts that move by more than this have come apart. Between the two nothing is claimed.
pub(crate) fn parting_drift(tolerance: f64) -> f64 {
    (30.0 * tolerance).min(0.03)
}

/// Behind gears, parts stay together only if they move by no more than a settled pose is off.
pub(crate) const GEARED_DRIFT: f64 = 1e-6;

/// Two parts are taken for one without a further look if their mates have full rank with pivots above this.
pub(crate) const FIRM_FASTENING: f64 = WEAK_PIVOT;

/// A twist below this share of its flex may be lost in the noise of the rest.
pub(crate) const SLOW_TWIST: f64 = 1e-3;
/// Rows that hold two parts firmly are missed by at least this share of any twist between them.
pub(crate) const STRAINED_SHARE: f64 = 1e-3;
/// A unit flex with less than this outside the span of others adds nothing to a list of them.
pub(crate) const NEW_MOTION: f64 = 1e-2;

/// A pose whose residuals are below this may be off by rounding alone, and is polished before anything is moved far.
pub(crate) const POLISHED_BELOW: f64 = 0.03;
/// A mate that is further off as drawn is a mistake and no rounding, however thinly a long loop could spread its error.
pub(crate) const ROUGH_BELOW: f64 = 3.0 * cadsolve::LOOSEST_TOLERANCE;
/// A mate's angle or length is made of up to three rows, and so is less than this many times the largest.
pub(crate) const ROWS_IN_A_MISS: f64 = 2.0;
/// The looser tolerances that are tried for another answer, as a user would type them.
pub(crate) const LADDER: [f64; 8] = [1e-6, 3e-6, 1e-5, 3e-5, 1e-4, 3e-4, 1e-3, cadsolve::LOOSEST_TOLERANCE];
/// A pivot below this can stand for a singular value below the loosest of them.
pub(crate) const WEAK_PIVOT: f64 = 0.05;
/// In a large block in general position, a few pivots come this low by chance.
pub(crate) const CHANCE_PIVOT: f64 = 3e-4;
/// Another answer counts only if the pivots that it keeps are this many times those that it drops.
pub(crate) const CLEAR_GAP: f64 = 5.0;
/// A mate's angle or length is left out of its error if it is below this share of the other.
pub(crate) const MINOR_ERROR: f64 = 0.2;
/// An error below this share of the looser tolerance is not named, unless the named ones explain it all.
pub(crate) const IDLE_ERROR: f64 = 1e-2;
/// A cause is tested by disturbing its geometry this much: far more than any tolerance, and too little to meet another.
pub(crate) const DISTURBANCE: f64 = 0.2;
/// An error of the tolerance's size keeps two branches that should cross about this far apart.
pub(crate) fn vanishing_pivot(tolerance: f64) -> f64 {
    tolerance.sqrt()
}
