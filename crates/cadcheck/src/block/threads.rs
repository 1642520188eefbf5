//! When the work on blocks is shared among threads.

/// Fewer constraints than this are not worth it.
pub(super) const PARALLEL_FROM: usize = 128;
