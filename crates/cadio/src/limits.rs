//! The limits on input. Each is far above real use, and `docs/inputs.md` lists them.

/// Bytes in a native file or a graph.
pub(crate) const FILE: u64 = 2_000_000_000;
/// Bytes in a file of another program, and in each member of an archive once unpacked.
pub(crate) const FOREIGN_FILE: u64 = 256_000_000;
/// Bytes read in all for one assembly, over links, includes and archive members.
pub(crate) const TOTAL: u64 = 1_000_000_000;
/// Depth of XML elements.
pub(crate) const NESTING: usize = 2_000;
/// Depth of links, includes and sub-assemblies.
pub(crate) const LINK_DEPTH: usize = 64;
/// Bodies, mates and members that sub-assemblies expand to; and terms of couplings.
pub(crate) const EXPANSION: u64 = 2_000_000;
/// Bytes in a line of an ASMT model, whose names are repeated in the path of every marker.
pub(crate) const LINE: usize = 100_000;
/// Vertices of a graph6 or sparse6 graph, which a few bytes can claim.
pub(crate) const VERTICES: u64 = 4_000_000;

/// What is left of [`TOTAL`].
#[derive(Debug)]
pub(crate) struct Budget(u64);

impl Budget {
    pub fn new() -> Self {
        Self(TOTAL)
    }

    pub fn spend(&mut self, bytes: usize) -> Result<(), String> {
        self.0 = self
            .0
            .checked_sub(bytes as u64)
            .ok_or(format!("the assembly's files hold more than the limit of {} MB in all", TOTAL / 1_000_000))?;
        Ok(())
    }
}

pub(crate) fn too_large(limit: u64) -> String {
    format!("it is larger than the limit of {} MB", limit / 1_000_000)
}
