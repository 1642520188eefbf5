//! Which nodes of a block are in which link.

use cadmatrix::{Assembly, BodyId, ConstraintId, Framework};
use rustc_hash::FxHashMap;

use crate::node::Node;

/// The two nodes of a constraint, in order.
pub(super) fn ends(assembly: &Assembly, id: ConstraintId) -> [Node; 2] {
    let [a, b] = assembly[id].between().map(|body| Node::of(assembly, body));
    [a.min(b), a.max(b)]
}

/// All the constraints between the two nodes of this one, in order.
pub(super) fn alongside(assembly: &Assembly, id: ConstraintId) -> Vec<ConstraintId> {
    let nodes = ends(assembly, id);
    let on_either = nodes.into_iter().filter_map(|node| Some(assembly.constraints_on(node.body(assembly)?)));

    let mut all = on_either.min_by_key(|all| all.len()).unwrap_or_default().to_vec();
    all.retain(|&other| ends(assembly, other) == nodes);
    all.sort_unstable();
    all
}

/// The list with this constraint if it had none, and without it if it had.
pub(super) fn toggled(constraints: &[ConstraintId], id: ConstraintId) -> Vec<ConstraintId> {
    match constraints.binary_search(&id) {
        Ok(place) => [&constraints[..place], &constraints[place + 1..]].concat(),
        Err(place) => [&constraints[..place], &[id], &constraints[place..]].concat(),
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Members {
    /// A node that is rigid with no other is in no link.
    link_of: FxHashMap<Node, usize>,
    /// For each link, its number of nodes, and the body that stands for it. That is a fixed one if it holds the ground.
    links: Vec<(usize, BodyId)>,
}

impl Members {
    /// From pairs of a leader and a follower.
    pub fn new(assembly: &Assembly, pairs: impl Iterator<Item = [Node; 2]>) -> Self {
        let fixed = || assembly.bodies().find(|(_, body)| body.is_fixed()).expect("the ground has a body").0;
        let mut members = Self { link_of: FxHashMap::default(), links: Vec::new() };

        for [leader, follower] in pairs {
            let link = *members.link_of.entry(leader).or_insert(members.links.len());
            if link == members.links.len() {
                members.links.push((1, leader.body(assembly).unwrap_or_else(fixed)));
            }

            members.link_of.insert(follower, link);
            let (size, standing_for) = &mut members.links[link];
            *size += 1;
            if follower == Node::GROUND {
                *standing_for = fixed();
            }
        }
        members
    }

    /// Some constraints as a framework, with each link as one node.
    pub fn framework(&self, assembly: &Assembly, constraints: &[ConstraintId]) -> Framework {
        let placement = |body: BodyId| *assembly[body].placement();
        Framework::merged(assembly, constraints, placement, |body| self.leader(assembly, body))
    }

    pub fn link_count(&self) -> usize {
        self.links.len()
    }

    pub fn size(&self, link: usize) -> usize {
        self.links[link].0
    }

    pub fn link_of(&self, node: Node) -> Option<usize> {
        self.link_of.get(&node).copied()
    }

    /// The link that holds both bodies, if any does.
    pub fn common_link(&self, assembly: &Assembly, bodies: [BodyId; 2]) -> Option<usize> {
        let [first, second] = bodies.map(|body| self.link_of(Node::of(assembly, body)));
        first.filter(|_| first == second)
    }

    /// The constraints within each link, and those between links.
    pub fn divide(
        &self,
        assembly: &Assembly,
        constraints: &[ConstraintId],
    ) -> (Vec<Vec<ConstraintId>>, Vec<ConstraintId>) {
        let mut inner = vec![Vec::new(); self.link_count()];
        let mut outer = Vec::new();
        for &id in constraints {
            match self.common_link(assembly, assembly[id].between()) {
                Some(link) => inner[link].push(id),
                None => outer.push(id),
            }
        }
        (inner, outer)
    }

    /// The body that stands for this one in the mechanism.
    pub fn leader(&self, assembly: &Assembly, body: BodyId) -> BodyId {
        self.link_of(Node::of(assembly, body)).map_or(body, |link| self.links[link].1)
    }
}
