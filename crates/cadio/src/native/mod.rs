//! The native formats, in RON and JSON.

mod outline;
mod plain;
mod read;
mod schema;
mod write;

pub(crate) use outline::{Subject, opening};
pub(crate) use read::{read_assembly, read_system};
pub use write::{write_json, write_ron};

/// The version that is written, and the newest that can be read.
const VERSION: u32 = 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Syntax {
    Ron,
    Json,
}

/// No `Some(..)`, and `Point(1, 2, 3)` with one pair of brackets.
fn ron_options() -> ron::Options {
    use ron::extensions::Extensions;
    ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME | Extensions::UNWRAP_VARIANT_NEWTYPES)
}

/// The JSON Schema of a native assembly.
#[cfg(feature = "schemars")]
pub fn assembly_schema() -> schemars::Schema {
    schemars::schema_for!(schema::AssemblyFile)
}

/// The JSON Schema of a native system.
#[cfg(feature = "schemars")]
pub fn system_schema() -> schemars::Schema {
    schemars::schema_for!(schema::SystemFile)
}
