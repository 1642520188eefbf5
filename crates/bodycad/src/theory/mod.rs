//! The combinatorial theory applied to assemblies, and tools for setting it against numeric rank.

mod angular;
mod compare;
mod factors;
mod random;

use cadmatrix::{Assembly, BodyId, ConstraintId, Dimension, Form, Name};
use pebble::{Count, Extraction, Graph, Outcome};
use serde::Serialize;

pub use self::angular::{BodyAndAngle, LinePlaneAndAngle, body_and_angle_count};
pub use self::compare::{Comparison, Disagreement};
pub(crate) use self::factors::{is_special, vanishing_factors};
pub use self::random::{Mate, Sampler};
use crate::block::counting::{color, color_count};

/// An assembly's primitive cad graph: a red edge for each angular row, and a black one for each blind row.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PrimitiveGraph {
    /// The graph. All fixed bodies are one vertex, and relations have no edge.
    pub graph: Graph,
    /// The bodies of each vertex.
    pub bodies: Vec<Vec<BodyId>>,
    /// The constraint of each edge.
    pub constraints: Vec<ConstraintId>,
}

impl PrimitiveGraph {
    /// The graph of an assembly.
    pub fn new(assembly: &Assembly) -> Self {
        let (mut bodies, mut ground, mut vertex_of) = (Vec::<Vec<BodyId>>::new(), None, Vec::new());
        for (id, body) in assembly.bodies() {
            let vertex = if body.is_fixed() { *ground.get_or_insert(bodies.len()) } else { bodies.len() };
            bodies.resize_with(bodies.len().max(vertex + 1), Vec::new);
            bodies[vertex].push(id);
            vertex_of.push(vertex);
        }
        let mut graph = Graph::new(bodies.len());
        graph.extend(
            assembly
                .primitive_edges()
                .map(|(_, [a, b], kind)| (vertex_of[a.index()], vertex_of[b.index()], color(kind))),
        );
        Self { graph, bodies, constraints: assembly.primitive_edges().map(|(id, ..)| id).collect() }
    }
}

/// The counts on all the edges and on the red ones: (6,6) and (3,3) in space, (3,3) and (1,1) in the plane.
fn nested_counts(dimension: Dimension) -> [Count; 2] {
    let count = color_count(dimension);
    [count.a() + count.b(), count.a()].map(|k| Count::new(k, k).expect("k is from 1 to 6"))
}

/// What a count says of a graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schemars", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Tally {
    /// The edges.
    pub edges: usize,
    /// The independent ones.
    pub rank: usize,
    /// The freedoms left.
    pub dof: usize,
}

impl From<Extraction<'_>> for Tally {
    fn from(extraction: Extraction<'_>) -> Self {
        Self {
            edges: extraction.rank() + extraction.rejected().count(),
            rank: extraction.rank(),
            dof: extraction.dof(),
        }
    }
}

/// The verdict of nested sparsity, which is necessary for independence and not sufficient.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schemars", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub enum Nested {
    /// Both counts hold, and the edges are as many as a rigid assembly needs.
    Tight,
    /// Both counts hold, with fewer edges.
    Sparse,
    /// One of the counts fails.
    Dependent,
}

/// What the other counts of the theory say of an assembly. They look at no coordinate.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schemars", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Verdicts {
    /// (6,6,3,3)-nested sparsity; (3,3,1,1) in the plane.
    pub nested: Nested,
    /// The count on the angular rows alone.
    pub angular: Tally,
    /// The sets of bodies whose relative orientation the angular rows hold.
    pub angular_groups: Vec<Vec<Name>>,
    /// Tay's count, with five bars for a hinge, if there are only bars and hinges.
    pub body_bar_hinge: Option<Tally>,
}

impl Verdicts {
    /// The verdicts on an assembly.
    pub fn new(assembly: &Assembly) -> Self {
        let (PrimitiveGraph { graph, bodies, .. }, [all, angular]) =
            (PrimitiveGraph::new(assembly), nested_counts(assembly.dimension()));
        let hinge = if assembly.dimension() == Dimension::Two { Form::PointOnPoint } else { Form::Revolute };
        let plain = assembly.constraints().all(|(_, constraint)| [Form::Bar, hinge].contains(&constraint.form()));
        let red = graph.red_part();
        let (orientations, named) = (red.extract(angular), |vertices: &Vec<usize>| {
            vertices.iter().flat_map(|&vertex| &bodies[vertex]).map(|&body| assembly[body].name().clone()).collect()
        });
        Self {
            nested: match graph.nested_sparse(all, angular) {
                Some(Outcome::Tight) => Nested::Tight,
                Some(_) => Nested::Sparse,
                None => Nested::Dependent,
            },
            angular_groups: orientations.components().iter().map(named).collect(),
            angular: orientations.into(),
            body_bar_hinge: plain.then(|| graph.extract(all).into()),
        }
    }
}
