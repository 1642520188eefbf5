//! Finds the links of a large block from its fastenings, with no elimination of the whole.

use cadmatrix::{Assembly, ConstraintId, Framework};
use cadsolve::vectors::orthogonalize;
use petgraph::unionfind::UnionFind;
use rayon::prelude::*;
use smallvec::SmallVec;

use super::contraction::{Contracted, LEAST_CONSTRAINTS};
use super::mechanism::Posed;
use super::members::{Members, alongside, ends};
use crate::block::rigid::Rigid;
use crate::node::Node;
use crate::tolerance::FIRM_FASTENING;

/// Fewer pairs than this are not worth a thread.
const LEAST_TASK: usize = 64;
/// So many constraints are looked at, to tell whether all are worth sorting into pairs.
const SAMPLES: usize = 64;

/// Two nodes, and all the constraints between them.
struct Pair {
    ends: [Node; 2],
    constraints: SmallVec<[ConstraintId; 4]>,
}

impl Pair {
    fn is_fastened(&self, assembly: &Assembly) -> bool {
        let framework = Framework::new(assembly, &self.constraints);
        let mut wrenches = SmallVec::<[[f64; 6]; 16]>::new();

        framework.rows(&framework.start(), |row| {
            let mut wrench = [0.0; 6];
            for (_, entries) in row.pieces().filter(|&(node, _)| node == 1) {
                wrench[..entries.len()].copy_from_slice(entries);
            }
            wrenches.push(wrench);
        });
        orthogonalize(&mut wrenches, FIRM_FASTENING) == assembly.dimension().body_dof()
    }
}

/// Whether any sampled constraint is between two nodes with rows enough to be fastened.
fn seems_fastened(assembly: &Assembly, constraints: &[ConstraintId]) -> bool {
    let rows = |id| alongside(assembly, id).into_iter().map(|other| assembly[other].rows()).sum::<usize>();
    let mut rng = fastrand::Rng::with_seed(2);

    (0..SAMPLES)
        .any(|_| rows(constraints[rng.u32(..constraints.len() as u32) as usize]) >= assembly.dimension().body_dof())
}

/// The pairs of nodes that have rows enough to be fastened, and the number of all nodes. `None` if there is a relation.
fn candidates(assembly: &Assembly, constraints: &[ConstraintId]) -> Option<(Vec<Pair>, usize)> {
    let mut listed = Vec::with_capacity(constraints.len());
    let mut is_seen = vec![false; assembly.body_count() + 1];
    for &id in constraints {
        if assembly[id].kind().is_relation() {
            return None;
        }

        let ends = ends(assembly, id);
        listed.push((ends, id, assembly[id].rows()));
        for node in ends {
            is_seen[node.index()] = true;
        }
    }
    // Mates mostly come in the order of their later parts, and the stable sort makes use of that.
    listed.sort_by_key(|&([first, second], ..)| (second, first));

    let mut pairs = Vec::new();
    for run in listed.chunk_by(|(own, ..), (next, ..)| own == next) {
        let rows: usize = run.iter().map(|&(.., rows)| rows).sum();
        if rows >= assembly.dimension().body_dof() {
            pairs.push(Pair { ends: run[0].0, constraints: run.iter().map(|&(_, id, _)| id).collect() });
        }
    }
    Some((pairs, is_seen.into_iter().filter(|&is_seen| is_seen).count()))
}

/// Sets of nodes, which grow as pairs are joined.
struct Sets {
    sets: UnionFind<u32>,
    /// The pairs that have joined two sets.
    joined: Vec<[Node; 2]>,
}

impl Sets {
    fn join(&mut self, pair: [Node; 2]) {
        let [first, second] = pair.map(|node| node.index() as u32);
        if self.sets.union(first, second) {
            self.joined.push(pair);
        }
    }

    fn members(&mut self, assembly: &Assembly) -> Members {
        let mut nodes = self.joined.concat();
        nodes.sort_unstable();
        nodes.dedup();

        let mut leaders = vec![None; assembly.body_count() + 1];
        let mut pairs = Vec::with_capacity(self.joined.len());
        for node in nodes {
            let leader = *leaders[self.sets.find_mut(node.index() as u32) as usize].get_or_insert(node);
            if leader != node {
                pairs.push([leader, node]);
            }
        }
        Members::new(assembly, pairs.into_iter())
    }
}

/// The links that the fastenings of a block make.
pub(crate) struct Fastenings(Sets);

impl Fastenings {
    /// `None` unless the block is large, has no relation, and half its nodes or more are fastened to others.
    pub fn find(assembly: &Assembly, constraints: &[ConstraintId]) -> Option<Self> {
        if constraints.len() < LEAST_CONSTRAINTS || !seems_fastened(assembly, constraints) {
            return None;
        }
        let (pairs, nodes) = candidates(assembly, constraints)?;
        if 2 * pairs.len() < nodes {
            return None;
        }

        let fastened = pairs.par_iter().with_min_len(LEAST_TASK).filter(|pair| pair.is_fastened(assembly));
        let mut sets = Sets { sets: UnionFind::new(assembly.body_count() + 1), joined: Vec::new() };
        for pair in fastened.collect::<Vec<_>>() {
            sets.join(pair.ends);
        }

        let followers = sets.joined.len();
        (2 * followers >= nodes && followers + 1 < nodes).then_some(Self(sets))
    }

    /// The block link by link, where links that their joints hold still are one. `None` if it is rigid, and as
    /// [`Contracted::new`].
    pub fn contract(self, assembly: &Assembly, constraints: &[ConstraintId], memory_limit: u64) -> Option<Contracted> {
        let Self(mut sets) = self;
        if constraints.iter().any(|&id| assembly.is_reversed(id)) {
            return None;
        }

        let members = sets.members(assembly);
        let (inner, outer) = members.divide(assembly, constraints);
        let posed = Posed::new(assembly, outer, &members, memory_limit)?;

        match posed.rigid() {
            Rigid::All => None,
            Rigid::Pairs(pairs) if !pairs.is_empty() => {
                for pair in pairs {
                    sets.join(pair.map(|place| posed.node(place as usize)));
                }
                Contracted::new(assembly, constraints, sets.members(assembly), memory_limit)
            }
            _ => Contracted::around(assembly, &posed, inner, members, memory_limit),
        }
    }
}
