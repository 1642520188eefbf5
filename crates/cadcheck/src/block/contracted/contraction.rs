//! The findings of a block, put together from those of its links and its mechanism.

use std::sync::Arc;

use cadmatrix::{Assembly, ConstraintId};
use cadsolve::Linearization;
use petgraph::unionfind::UnionFind;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::carrier::{Carrier, Port};
use super::mechanism::{Mechanism, Ports, Posed};
use super::members::Members;
use crate::block::counting::Counts;
use crate::block::dependency::{Member, Tangle};
use crate::node::Node;

/// A smaller block is quickly analysed whole.
pub(crate) const LEAST_CONSTRAINTS: usize = 500;

#[derive(Clone, Debug)]
pub(crate) struct Contracted {
    pub(super) members: Arc<Members>,
    pub(super) links: Vec<Arc<Carrier>>,
    pub(super) mechanism: Arc<Mechanism>,
    /// The loads on the two nodes of each joint that bears any.
    pub(super) joint_ports: Arc<FxHashMap<[Node; 2], Vec<Port>>>,
    /// For each tangle that the mechanism had when the links were loaded, its number now.
    pub(super) renumbered: Vec<Option<usize>>,
}

impl Contracted {
    /// `None` unless each set of `members` is rigid by its own constraints, all are met exactly, every flex between
    /// the links is real, and each part fits in memory.
    pub fn new(assembly: &Assembly, constraints: &[ConstraintId], members: Members, memory_limit: u64) -> Option<Self> {
        let (inner, outer) = members.divide(assembly, constraints);
        let posed = Posed::new(assembly, outer, &members, memory_limit)?;
        Self::around(assembly, &posed, inner, members, memory_limit)
    }

    /// The same, given the mechanism and the `inner` constraints of each link.
    pub(super) fn around(
        assembly: &Assembly,
        posed: &Posed,
        inner: Vec<Vec<ConstraintId>>,
        members: Members,
        memory_limit: u64,
    ) -> Option<Self> {
        let mechanism = posed.analyzed(assembly);
        let Ports { of_links, of_joints } = posed.ports(assembly, &members, &mechanism);

        let link = |(number, (constraints, ports))| {
            Carrier::link(assembly, constraints, members.size(number), ports, memory_limit).map(Arc::new)
        };
        let links = || inner.into_par_iter().zip(of_links).enumerate().map(link).collect::<Option<_>>();
        let (links, is_regular) = rayon::join(links, || posed.is_regular(&mechanism));

        is_regular.then_some(Self {
            members: Arc::new(members),
            links: links?,
            renumbered: (0..mechanism.tangles.len()).map(Some).collect(),
            mechanism: Arc::new(mechanism),
            joint_ports: Arc::new(of_joints),
        })
    }

    /// The tangles of a block that has all these constraints and more, as far as a new one `id` is in any. `None` if
    /// the links do not help.
    pub fn tangles_of_new(
        &self,
        assembly: &Assembly,
        constraints: &[ConstraintId],
        id: ConstraintId,
        memory_limit: u64,
    ) -> Option<Vec<Tangle>> {
        let is_plain = |id: ConstraintId| !assembly[id].kind().is_relation() && !assembly.is_reversed(id);
        if !constraints.iter().copied().all(is_plain) {
            return None;
        }

        let (inner, outer) = self.members.divide(assembly, constraints);
        let is_outer = outer.contains(&id);
        let posed = Posed::new(assembly, outer, &self.members, memory_limit)?;
        if is_outer && posed.tangles(assembly).iter().all(|tangle| tangle.place_of(id).is_err()) {
            return Some(Vec::new());
        }

        let whole = Self::around(assembly, &posed, inner, Members::clone(&self.members), memory_limit)?;
        Some(whole.tangles(constraints))
    }

    pub fn dof(&self) -> usize {
        self.mechanism.dof
    }

    pub fn gap(&self, assembly: &Assembly) -> blockrank::Gap {
        let between = self.mechanism.gap.get_or_init(|| {
            let framework = self.members.framework(assembly, &self.mechanism.constraints);
            Linearization::new(&framework, &framework.start()).eliminate_freely(assembly.tolerance()).gap()
        });
        self.links.iter().fold(*between, |gap, link| gap.merged(link.gap))
    }

    /// A link has its full rank in all three senses.
    pub fn counts(&self) -> Counts {
        let rows: usize = self.links.iter().map(|link| link.rows).sum();
        let rank: usize = self.links.iter().map(|link| link.rank).sum();
        let between = self.mechanism.counts;

        Counts {
            rows: rows + between.rows,
            combinatorial: rank + between.combinatorial,
            generic: rank + between.generic,
            numeric: rank + between.numeric,
            ..between
        }
    }

    /// For each of the `nodes` but the first of its link, the places of that first one and of itself.
    pub fn pairs(&self, nodes: &[Node]) -> Box<[[u32; 2]]> {
        let mut firsts = vec![None; self.links.len()];
        let mut pairs = Vec::with_capacity(nodes.len());

        for (&node, place) in nodes.iter().zip(0..) {
            let Some(link) = self.members.link_of(node) else { continue };
            let first = *firsts[link].get_or_insert(place);
            if first != place {
                pairs.push([first, place]);
            }
        }
        pairs.into()
    }

    /// The tangles of the whole block: those of the mechanism, each with all that it loads in the links, and the rest.
    pub fn tangles(&self, constraints: &[ConstraintId]) -> Vec<Tangle> {
        let strands = || self.links.iter().flat_map(|link| &link.strands);
        let outer = &self.mechanism.tangles;
        let parts: Vec<&Tangle> = outer.iter().chain(strands().map(|strand| &strand.tangle)).collect();

        let mut sets = UnionFind::new(parts.len());
        for (strand, part) in strands().zip(outer.len()..) {
            for loading in strand.loaded_by.iter().filter_map(|&loading| self.renumbered[loading]) {
                sets.union(part, loading);
            }
        }

        let last = constraints.last().expect("a block has a constraint");
        let mut roles = vec![None; last.index() + 1];
        let mut redundant = vec![0; parts.len()];
        for (part, tangle) in parts.iter().enumerate() {
            let set = sets.find_mut(part);
            redundant[set] += tangle.redundant;
            for member in &tangle.members {
                roles[member.id.index()] = Some((set as u32, member.removes));
            }
        }

        let mut tangles = Vec::new();
        let mut places = vec![None; parts.len()];
        for &id in constraints {
            let Some((set, removes)) = roles[id.index()] else { continue };
            let place = *places[set as usize].get_or_insert(tangles.len());
            if place == tangles.len() {
                tangles.push(Tangle { members: Default::default(), redundant: redundant[set as usize] });
            }
            tangles[place].members.push(Member { id, removes });
        }
        tangles
    }
}
