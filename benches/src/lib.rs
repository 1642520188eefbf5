//! Seeded workloads whose answers are known from theory.

mod assemblies;
mod graphs;
mod systems;

pub use assemblies::Mechanism;
pub use graphs::Network;
pub use systems::braced_points;
