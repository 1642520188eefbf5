//! The kinematics of MuJoCo's MJCF: a tree of bodies on a fixed world, with equalities that close loops or couple joints.

mod attributes;
mod equality;
mod include;
mod tree;

use std::collections::HashMap;

use cadmatrix::{Assembly, Body, BodyId, Measure, Spec};
use gcalg::Isometry;

use self::attributes::Settings;
use crate::names::Names;
use crate::xml::Node;
use crate::{Error, Source};

/// Models carry five to seven digits.
const TOLERANCE: f64 = 1e-4;

/// A hinge or a slide, as a coupling needs it: what it measures, between which bodies, and its frame in the world.
#[derive(Clone, Copy)]
struct Axis {
    measure: Measure,
    between: [BodyId; 2],
    frame: Isometry,
}

struct Reader<'a> {
    settings: Settings<'a>,
    assembly: Assembly,
    body_names: Names,
    constraint_names: Names,
    bodies: HashMap<&'a str, BodyId>,
    /// `None` for a joint that cannot be coupled.
    joints: HashMap<&'a str, Option<Axis>>,
    /// Each site's body, and its frame there.
    sites: HashMap<&'a str, (BodyId, Isometry)>,
}

impl Reader<'_> {
    fn add_body(&mut self, node: &Node, name: &str, placement: Isometry, fixed: bool) -> Result<BodyId, Error> {
        self.assembly
            .add_body(Body::new(self.body_names.unique(name)).fixed_if(fixed).placed(placement))
            .map_err(|error| node.error(error))
    }

    fn add_constraint(&mut self, node: &Node, name: &str, spec: Spec) -> Result<(), Error> {
        self.assembly
            .add_constraint(spec.named(self.constraint_names.unique(name)))
            .map(|_| ())
            .map_err(|error| node.error(error))
    }

    /// A frame of the world, in a body's frame.
    fn on_body(&self, body: BodyId, world: &Isometry) -> Isometry {
        self.assembly[body].placement().inv_mul(world)
    }
}

fn unsupported(node: &Node, what: &str) -> Error {
    node.error(format!("{what}, which is not supported, and any figure would be wrong"))
}

pub(crate) fn read(source: &Source) -> Result<Assembly, Error> {
    let root = include::load(source)?;
    let mut assembly = Assembly::new();
    assembly
        .set_tolerance(TOLERANCE)
        .and_then(|()| assembly.set_resolution(1e-9))
        .map_err(|error| root.error(error))?;
    let (bodies, joints, sites) = Default::default();
    let mut reader = Reader {
        settings: Settings::new(&root)?,
        assembly,
        body_names: Names::default(),
        constraint_names: Names::default(),
        bodies,
        joints,
        sites,
    };
    reader.add_world(&root)?;
    reader.add_equalities(&root)?;
    Ok(reader.assembly)
}
