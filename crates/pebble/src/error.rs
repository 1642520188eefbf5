use crate::ColorCount;

/// A request that the theory does not cover.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// (k,l) is outside the range of the pebble game.
    #[error("the count ({k},{l}) is out of range: it needs 1 ≤ k ≤ 255 and 0 ≤ l < 2k, as in (2,3) or (6,6)")]
    #[non_exhaustive]
    CountOutOfRange {
        /// Pebbles on each vertex.
        k: usize,
        /// Pebbles that must remain.
        l: usize,
    },
    /// \[a,b\] is outside the range of the pebble game.
    #[error("the count [{a},{b}] is out of range: it needs 1 ≤ a + b ≤ 254, as in [1,2] or [3,3]")]
    #[non_exhaustive]
    ColorCountOutOfRange {
        /// Trees that may hold red edges.
        a: usize,
        /// Trees that may not.
        b: usize,
    },
    /// The graph has no pure condition, as it is not tight.
    #[error(
        "the graph is not {count}-tight: that takes exactly {needed} edges, all independent, and it has {edges} edges of rank {rank}"
    )]
    #[non_exhaustive]
    NotTight {
        /// The count asked for.
        count: ColorCount,
        /// The edges of a tight graph on these vertices.
        needed: usize,
        /// The edges that the graph has.
        edges: usize,
        /// How many of them are independent.
        rank: usize,
    },
    /// An expansion has too many terms to list.
    #[error("the expansion is too large: it has up to 10^{log10_terms:.1} terms, and the limit is {limit}")]
    #[non_exhaustive]
    ExpansionTooLarge {
        /// The decimal logarithm of an upper bound on the number of terms.
        log10_terms: f64,
        /// The limit asked for.
        limit: usize,
    },
    /// The labels do not make a frame of the graph.
    #[error("edge {edge} needs a label of {width} numbers; on a red edge all but the first {red_width} are zero")]
    #[non_exhaustive]
    BadLabel {
        /// The first edge whose label is missing or wrong.
        edge: usize,
        /// a + b.
        width: usize,
        /// a.
        red_width: usize,
    },
}
