//! The four ranks side by side, and the smallest assemblies on which they differ.

use std::fmt;

use cadmatrix::Assembly;
use serde::Serialize;

use super::{PrimitiveGraph, nested_counts};
use crate::{Analysis, Error, Options, Summary};

/// The ranks of one assembly. Each is at least the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Comparison {
    /// The rows of the rigidity matrix.
    pub rows: usize,
    /// The largest nested-sparse set of rows. Like the next two, it counts each relation as independent.
    pub nested: usize,
    /// By the \[3,3\] game; \[1,2\] in the plane.
    pub combinatorial: usize,
    /// With each constraint at a random position.
    pub generic: usize,
    /// With the geometry as it is.
    pub numeric: usize,
}

/// Two neighbouring ranks that differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Disagreement {
    /// Nested sparsity allows more than the pebble game.
    NestedCombinatorial,
    /// The pebble game allows more than generic geometry does.
    CombinatorialGeneric,
    /// The geometry is special.
    GenericNumeric,
}

impl fmt::Display for Disagreement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::NestedCombinatorial => "nested > combinatorial",
            Self::CombinatorialGeneric => "combinatorial > generic",
            Self::GenericNumeric => "generic > numeric",
        })
    }
}

impl Comparison {
    /// The ranks of an assembly.
    ///
    /// # Errors
    /// If it needs more memory than the options allow.
    pub fn new(assembly: &Assembly, options: &Options) -> Result<Self, Error> {
        let Summary { rows, rank, dof, .. } = Analysis::new(assembly, options)?.summary();
        let (graph, [all, red]) = (PrimitiveGraph::new(assembly).graph, nested_counts(assembly.dimension()));
        let nested = (graph.extract_nested(all, red).rank() + rows - graph.edges().len()).min(rank.numeric + dof);
        Ok(Self { rows, nested, combinatorial: rank.combinatorial, generic: rank.generic, numeric: rank.numeric })
    }

    /// The pairs of ranks that differ.
    pub fn disagreements(&self) -> Vec<Disagreement> {
        let pairs = [
            (self.nested > self.combinatorial, Disagreement::NestedCombinatorial),
            (self.combinatorial > self.generic, Disagreement::CombinatorialGeneric),
            (self.generic > self.numeric, Disagreement::GenericNumeric),
        ];
        pairs.into_iter().filter_map(|(differ, which)| differ.then_some(which)).collect()
    }
}

impl Disagreement {
    /// A part of an assembly that still shows this disagreement, and does not without any one of its constraints.
    ///
    /// # Errors
    /// If it needs more memory than the options allow.
    pub fn shrink(self, assembly: &Assembly, options: &Options) -> Result<Assembly, Error> {
        let part = |constraints: &[_]| assembly.excerpt(constraints, |body| *assembly[body].placement());
        let mut kept: Vec<_> = assembly.constraints().map(|(id, _)| id).collect();
        let mut run = kept.len().div_ceil(2).max(1);
        loop {
            let before = kept.len();
            for end in (1..=before).rev().step_by(run) {
                let without = [&kept[..end.saturating_sub(run)], &kept[end..]].concat();
                if Comparison::new(&part(&without)?, options)?.disagreements().contains(&self) {
                    kept = without;
                }
            }
            // A removal can make an earlier one possible, so single constraints are tried until none can go.
            if run == 1 && kept.len() == before {
                return Ok(part(&kept)?);
            }
            run = run.div_ceil(2);
        }
    }
}
