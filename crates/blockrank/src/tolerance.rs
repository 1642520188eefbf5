//! The sizes that tell numbers from noise. They assume a matrix whose rows and columns are scaled to about 1.

/// Pivots up to this size count as zero, unless the caller says otherwise. It leaves rounding room to grow a millionfold.
pub(crate) const DEFAULT_TOLERANCE: f64 = 1e-9;

/// A pivot this large is safe. A smaller one would magnify noise, so it waits for a later front.
const STRONG_PIVOT: f64 = 0.1;
/// In a wider front the bar falls. So many columns would wait there that a later front had to take far weaker pivots.
const WIDE_FRONT: f64 = 600.0;
/// No front takes a smaller pivot for strong.
const LEAST_STRONG_PIVOT: f64 = 0.01;

/// What the pivots of one elimination are measured against.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bars {
    pub tolerance: f64,
    /// The pivot that is safe in a narrow front.
    strongest: f64,
}

impl Bars {
    /// The rows along a cut are nearly dependent by nature. So in a transpose they would wait up to the root, double
    /// the fronts on the way, and end with weaker pivots than they had.
    pub fn new(tolerance: f64, is_transposed: bool) -> Self {
        Self { tolerance, strongest: if is_transposed { LEAST_STRONG_PIVOT } else { STRONG_PIVOT } }
    }

    /// The pivot that is safe in a front of so many columns.
    pub fn strong(self, width: usize) -> f64 {
        let usual = STRONG_PIVOT * WIDE_FRONT / width as f64;
        usual.clamp(LEAST_STRONG_PIVOT, self.strongest).max(self.tolerance)
    }
}

/// A pivot of a transpose that is below this may be grown rounding, and so hide a dependent row.
pub(crate) const CLEAR_PIVOT: f64 = 1e-4;

/// A column within this share of the tolerance is zero for certain, and need not wait.
pub(crate) const NEGLIGIBLE_SHARE: f64 = 1e-4;

/// A circuit overlaps a random load if it is left with more than this share of the largest entry.
///
/// The bar is high because a false overlap would merge two components, while a missed one is found later.
pub(crate) const OVERLAP_SHARE: f64 = 1e-2;
