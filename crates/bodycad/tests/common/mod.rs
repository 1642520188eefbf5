//! Random assemblies, and the sample files.
#![allow(dead_code, reason = "each test file uses a part")]

use bodycad::gcalg::{Isometry, Vector};
use bodycad::theory::{Mate, Sampler};
use bodycad::{Assembly, Dimension, Name};
use fastrand::Rng;

pub fn sample(name: &str) -> Assembly {
    bodycad::cadio::read_assembly(format!("{}/../../testdata/assemblies/{name}.ron", env!("CARGO_MANIFEST_DIR")))
        .unwrap()
}

/// Every fifth is planar, and some have enough bodies for several fronts.
pub fn sampler(seed: u64, grid: bool) -> Sampler {
    let dimension = if seed.is_multiple_of(5) { Dimension::Two } else { Dimension::Three };
    let bodies = if seed.is_multiple_of(23) { 10..=19 } else { 2..=7 };
    Sampler::default().dimension(dimension).bodies(bodies).mates([Mate::CAD, Mate::JOINTS].concat()).grid(grid)
}

pub fn random_motion(rng: &mut Rng, dimension: Dimension, size: f64) -> Isometry {
    let [shift, turn] = [(); 2].map(|()| Vector::from_fn(|_, _| (rng.f64() * 2.0 - 1.0) * size));
    if dimension == Dimension::Two {
        Isometry::new(shift.xy().push(0.0), Vector::z() * turn.z)
    } else {
        Isometry::new(shift, turn)
    }
}

pub fn sorted<'a>(sets: impl IntoIterator<Item = &'a Vec<Name>>) -> Vec<Vec<&'a str>> {
    let mut sets: Vec<Vec<&str>> = sets.into_iter().map(|set| set.iter().map(|name| &**name).collect()).collect();
    sets.iter_mut().for_each(|set| set.sort_unstable());
    sets.sort();
    sets
}
