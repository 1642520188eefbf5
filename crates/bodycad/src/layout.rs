//! The assembly as a whole: how its blocks hang from the ground, and where settling leaves each body.

use cadmatrix::{Assembly, BodyId, ConstraintId, Framework};
use gcalg::Isometry;

use crate::block::Block;
use crate::partition::Node;
use crate::{Analysis, Error};

/// It depends on the assembly alone, and not on the edits that led to it.
pub(crate) struct Layout<'a> {
    pub assembly: &'a Assembly,
    /// Each block with the node by which it is entered, parents first.
    pub blocks: Vec<(&'a Block, Node)>,
    /// The sets of bodies that have no path to the ground; with nothing fixed, to the largest set.
    pub floating: Vec<Vec<BodyId>>,
    /// The first fixed body, or else the first body of the largest set.
    pub reference: Option<BodyId>,
    /// How settling moves each node. Empty if it moves none.
    moves: Vec<Isometry>,
}

impl<'a> Layout<'a> {
    pub fn new(analysis: &'a Analysis<'_>) -> Self {
        let (assembly, forest) = (&*analysis.assembly, &analysis.forest);
        let (mut blocks, mut sets) = (Vec::with_capacity(forest.slot_count()), Vec::<Vec<BodyId>>::new());
        let (mut seen_body, mut seen_block) = (vec![false; assembly.body_count()], vec![false; forest.slot_count()]);
        let fixed: Vec<_> = assembly.bodies().filter(|(_, body)| body.is_fixed()).map(|(id, _)| id).collect();
        let grounded = !fixed.is_empty();
        for start in grounded.then_some(None).into_iter().chain(assembly.bodies().map(|(id, _)| Some(id))) {
            if start.is_some_and(|body| seen_body[body.index()]) {
                continue;
            }
            let (mut set, mut next) = (start.map_or_else(|| fixed.clone(), |body| vec![body]), 0);
            while let Some(&body) = set.get(next) {
                (seen_body[body.index()], next) = (true, next + 1);
                for slot in assembly.constraints_on(body).iter().map(|&id| forest.slot_of(id)) {
                    if !std::mem::replace(&mut seen_block[slot as usize], true) {
                        let (block, entry) = (forest.get(slot), Node::of(assembly, body));
                        set.extend(
                            block.nodes.iter().filter(|&&node| node != entry).filter_map(|node| node.body(assembly)),
                        );
                        blocks.push((block, entry));
                    }
                }
            }
            sets.push(set);
        }
        let base = if grounded { Some(0) } else { (0..sets.len()).rev().max_by_key(|&index| sets[index].len()) };
        let reference = base.map(|index| sets.remove(index)[0]);
        sets.iter_mut().for_each(|set| set.sort_unstable());
        let mut layout = Self { assembly, blocks, floating: sets, reference, moves: Vec::new() };
        layout.compose_moves();
        layout
    }

    /// A block settles relative to the node by which it is entered, and carries along all that hangs from it.
    fn compose_moves(&mut self) {
        let moves = |block: &'a Block| block.unmet.as_ref().map_or(&[][..], |unmet| &unmet.moves);
        if self.blocks.iter().all(|(block, _)| moves(block).is_empty()) {
            return;
        }
        self.moves = vec![Isometry::identity(); self.assembly.body_count() + 1];
        for &(block, entry) in &self.blocks {
            let local = |place: usize| moves(block).get(place).copied().unwrap_or_default();
            let base = self.moves[entry.index()] * local(block.place_of(entry)).inverse();
            for (place, node) in block.nodes.iter().enumerate().filter(|(_, node)| **node != entry) {
                self.moves[node.index()] = base * local(place);
                self.moves[node.index()].rotation.renormalize();
            }
        }
    }

    pub fn placement(&self, body: BodyId) -> Isometry {
        let drawn = self.assembly[body].placement();
        self.moves.get(Node::of(self.assembly, body).index()).map_or(*drawn, |settling| settling * drawn)
    }

    pub fn framework(&self, constraints: &[ConstraintId]) -> Framework {
        Framework::placed(self.assembly, constraints, |body| self.placement(body))
    }

    pub fn excerpt(&self, constraints: &[ConstraintId]) -> Result<Assembly, Error> {
        Ok(self.assembly.excerpt(constraints, |body| self.placement(body))?)
    }
}

impl Analysis<'_> {
    /// The assembly with its bodies moved onto their constraints, as little as possible.
    ///
    /// A loop of mates that holds a conflict keeps the pose that it has.
    ///
    /// # Errors
    /// If a body would land beyond the range of the model's numbers.
    pub fn settled(&self) -> Result<Assembly, Error> {
        let (layout, mut settled) = (Layout::new(self), self.assembly().clone());
        self.assembly.bodies().try_for_each(|(body, _)| settled.set_placement(body, layout.placement(body)))?;
        Ok(settled)
    }
}
