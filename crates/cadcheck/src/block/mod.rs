//! The analysis of one biconnected block. It depends on that block alone, so blocks run in parallel and edits are local.

pub(crate) mod contracted;
pub(crate) mod counting;
pub(crate) mod dependency;
mod fate;
pub(crate) mod phases;
pub(crate) mod real;
pub(crate) mod rigid;
mod seams;
pub(crate) mod stillness;
mod threads;
pub(crate) mod unmet;

use blockrank::Gap;
use cadmatrix::{Assembly, ConstraintId};
use cadsolve::{Clash, OpenLoop, Shortfall};
use gcalg::Isometry;
use smallvec::SmallVec;

use self::contracted::{Contracted, Edit, LEAST_CONSTRAINTS};
use self::counting::Counts;
use self::dependency::{Dependency, Setting, Tangle};
use self::fate::Fate;
use self::real::{Bounds, Singular};
use self::rigid::Rigid;
use self::unmet::Unmet;
use crate::node::Node;
use crate::partition::{Constraints, Piece};

/// The senses in which two nodes are together. Each implies the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Together {
    /// In every real motion, and at this instant.
    Always,
    /// On every path that was followed, and at this instant.
    AsFarAsSeen,
    /// They have the same twist in every flex.
    AtThisInstant,
}

#[derive(Clone, Debug)]
pub(crate) struct Block {
    pub constraints: Constraints,
    /// In the order of its framework.
    pub nodes: SmallVec<[Node; 4]>,
    /// The node by which it hangs from the root of its tree.
    pub head: Node,
    pub counts: Counts,
    pub dof: usize,
    /// Absent if it is not settled.
    pub real: Option<Bounds>,
    pub singular: Option<Box<Singular>>,
    /// That of a contracted block is in its parts.
    gap: Gap,
    pub rigid: Rigid,
    /// Absent if all its groups stay together.
    pub fate: Option<Box<Fate>>,
    pub dependencies: SmallVec<[Dependency; 1]>,
    pub unmet: Option<Box<Unmet>>,
    /// Present if it was analysed link by link.
    pub contracted: Option<Box<Contracted>>,
}

/// The nodes of some constraints that are no relations, in the order of their framework.
fn nodes_of(assembly: &Assembly, constraints: &[ConstraintId]) -> SmallVec<[Node; 4]> {
    let mut is_seen = vec![false; assembly.body_count()];
    let mut has_ground = false;
    let mut nodes = SmallVec::new();

    for (body, _) in constraints.iter().flat_map(|&id| assembly[id].markers()) {
        if std::mem::replace(&mut is_seen[body.index()], true) {
            continue;
        }
        match Node::of(assembly, body) {
            Node::GROUND => has_ground = true,
            node => nodes.push(node),
        }
    }

    if has_ground {
        nodes.insert(0, Node::GROUND);
    }
    nodes
}

impl Block {
    pub fn of_contracted(assembly: &Assembly, piece: Piece, contracted: Contracted) -> Self {
        let nodes = nodes_of(assembly, &piece.constraints);
        let rigid = Rigid::Pairs(contracted.pairs(&nodes));
        let tangles = contracted.tangles(&piece.constraints);
        Self::from_parts(assembly, piece, (contracted, tangles), (nodes, rigid), &[])
    }

    /// This contracted block after a local edit. `None` if more has changed than a link or a joint.
    pub fn edited(&self, assembly: &Assembly, edit: &Edit) -> Option<Self> {
        let constraints = edit.applied_to(&self.constraints);
        if constraints.len() < LEAST_CONSTRAINTS {
            return None;
        }

        let (contracted, tangles) =
            self.contracted.as_ref()?.edited(assembly, edit, &constraints, &self.dependencies)?;
        let nodes = edit.reordered(assembly, &self.nodes, &constraints);
        let rigid = if nodes == self.nodes { self.rigid.clone() } else { Rigid::Pairs(contracted.pairs(&nodes)) };

        let piece = Piece { constraints: constraints.into(), head: self.head };
        Some(Self::from_parts(assembly, piece, (contracted, tangles), (nodes, rigid), &self.dependencies))
    }

    /// `earlier` are the dependencies that it had before an edit.
    fn from_parts(
        assembly: &Assembly,
        Piece { constraints, head }: Piece,
        (contracted, tangles): (Contracted, Vec<Tangle>),
        (nodes, rigid): (SmallVec<[Node; 4]>, Rigid),
        earlier: &[Dependency],
    ) -> Self {
        let counts = contracted.counts();
        let setting = Setting { constraints: &constraints, counts, nodes: nodes.len(), earlier };

        Self {
            dependencies: setting.judge(assembly, tangles),
            rigid,
            constraints,
            nodes,
            head,
            counts,
            dof: contracted.dof(),
            real: Some(Bounds::exactly(contracted.dof())),
            singular: None,
            gap: Gap::default(),
            fate: None,
            unmet: None,
            contracted: Some(Box::new(contracted)),
        }
    }

    pub fn gap(&self, assembly: &Assembly) -> Gap {
        self.contracted.as_ref().map_or(self.gap, |contracted| contracted.gap(assembly))
    }

    pub fn conflicts(&self) -> &[Clash] {
        self.unmet.as_ref().map_or(&[], |unmet| &unmet.conflicts)
    }

    pub fn open_loop(&self) -> Option<&OpenLoop> {
        self.unmet.as_ref()?.open_loop.as_ref()
    }

    pub fn violations(&self) -> &[Shortfall] {
        self.unmet.as_ref().map_or(&[], |unmet| &unmet.violations)
    }

    /// How settling moved each node. Empty if it moved none.
    pub fn moves(&self) -> &[Isometry] {
        self.unmet.as_ref().map_or(&[], |unmet| &unmet.moves)
    }

    pub fn is_settled(&self) -> bool {
        self.unmet.is_none() || !self.moves().is_empty()
    }

    /// Whether every first-order freedom is known to be real.
    pub fn is_regular(&self) -> bool {
        self.real == Some(Bounds::exactly(self.dof))
    }

    pub fn is_rough(&self) -> bool {
        self.unmet.as_ref().is_some_and(|unmet| unmet.is_rough)
    }

    /// Pairs of a leader and another node, by their places, that join the nodes which are together.
    pub fn pairs(&self, sense: Together) -> impl Iterator<Item = [usize; 2]> {
        let listed: &[[u32; 2]] = match (&self.rigid, self.fate.as_deref(), sense) {
            (_, Some(fate), Together::Always) => &fate.lasting,
            (_, Some(fate), Together::AsFarAsSeen) => &fate.together,
            (Rigid::Pairs(pairs), ..) => pairs,
            (Rigid::None | Rigid::All, ..) => &[],
        };
        let followers_of_first = if matches!(self.rigid, Rigid::All) { 1..self.nodes.len() } else { 0..0 };
        listed.iter().map(|pair| pair.map(|place| place as usize)).chain(followers_of_first.map(|place| [0, place]))
    }

    /// Whether the nodes at two places are together.
    pub fn holds(&self, [a, b]: [usize; 2], sense: Together) -> bool {
        let leader = |place| self.pairs(sense).find(|&[_, node]| node == place).map_or(place, |[leader, _]| leader);
        leader(a) == leader(b)
    }

    /// A node's number in the block's framework.
    pub fn place_of(&self, node: Node) -> usize {
        self.nodes.iter().position(|&other| other == node).expect("the node is in the block")
    }

    pub fn nodes_other_than(&self, node: Node) -> impl Iterator<Item = Node> {
        self.nodes.iter().copied().filter(move |&other| other != node)
    }
}
