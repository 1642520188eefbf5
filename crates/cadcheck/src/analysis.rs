//! An analysis, and the edits that keep it up to date.

use std::borrow::Cow;
use std::time::Instant;

use cadmatrix::{Assembly, Body, BodyId, ConstraintId, ModelError, Spec};
use gcalg::Isometry;

use crate::block::contracted::{Contracted, Edit};
use crate::block::real::Bounds;
use crate::block::{Block, phases};
use crate::forest::{Forest, Slot, Totals};
use crate::node::Node;
use crate::partition::{Constraints, Piece, split};
use crate::report::{Ranks, Timings};
use crate::{Error, Options};

/// The figures of an assembly, which an [`Analysis`] gives in constant time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// The rows of the rigidity matrix.
    pub rows: usize,
    /// The three ranks.
    pub rank: Ranks,
    /// The first-order freedoms.
    pub dof: usize,
    /// As [`Report::finite_dof`](crate::Report::finite_dof).
    pub finite_dof: Option<usize>,
    /// As [`Report::finite_dof_at_most`](crate::Report::finite_dof_at_most).
    pub finite_dof_at_most: Option<usize>,
    /// Rows minus numeric rank.
    pub redundant: usize,
    /// The number of dependencies.
    pub dependencies: usize,
    /// The number of conflicts.
    pub conflicts: usize,
}

/// An analysed assembly, which stays analysed while it is edited.
///
/// An edit costs as much as the loops of mates that it touches, whatever the size of the rest. Where those are many and
/// mostly rigid, a mate that changes no freedom costs only as much as its link, or its joint. The result
/// is the same as that of a new analysis. A borrowed assembly is copied at the first edit.
///
/// ```
/// use cadcheck::{Analysis, Options};
/// use cadmatrix::{Assembly, Body, Element, Kind, Spec};
///
/// // One ball joint leaves three turns. A second leaves the turn about the line through both.
/// let mut assembly = Assembly::new();
/// let post = assembly.add_body(Body::new("post").fixed())?;
/// let gate = assembly.add_body(Body::new("gate"))?;
/// let ball = |height| Spec::new(Kind::Ball, post, gate).a(Element::point([0., 0., height]));
/// let mut analysis = Analysis::owning(assembly, &Options::default())?;
/// analysis.add_constraint(ball(0.0))?;
/// assert_eq!(analysis.summary().dof, 3);
/// assert_eq!(analysis.preview(ball(1.0))?.removes, 2);
/// # Ok::<(), cadcheck::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Analysis<'a> {
    pub(crate) assembly: Cow<'a, Assembly>,
    pub(crate) options: Options,
    pub(crate) forest: Forest,
    pub(crate) timings: Timings,
    /// The assembly's size when the blocks were analysed. It is all that a block takes from outside itself.
    size: f64,
    fixed_bodies: usize,
}

impl<'a> Analysis<'a> {
    /// Analyses an assembly.
    ///
    /// # Errors
    /// If it needs more memory than the options allow.
    pub fn new(assembly: &'a Assembly, options: &Options) -> Result<Self, Error> {
        Self::of(Cow::Borrowed(assembly), options)
    }

    /// The same, keeping the assembly.
    ///
    /// # Errors
    /// If it needs more memory than the options allow.
    pub fn owning(assembly: Assembly, options: &Options) -> Result<Self, Error> {
        Self::of(Cow::Owned(assembly), options)
    }

    fn of(assembly: Cow<'a, Assembly>, options: &Options) -> Result<Self, Error> {
        let mut analysis = Self {
            fixed_bodies: assembly.bodies().filter(|(_, body)| body.is_fixed()).count(),
            assembly,
            options: options.clone(),
            forest: Forest::default(),
            timings: Timings::default(),
            size: 0.0,
        };
        analysis.rebuild()?;
        Ok(analysis)
    }

    fn rebuild(&mut self) -> Result<(), Error> {
        let start = Instant::now();
        let assembly = &*self.assembly;
        let mut pieces = split(assembly, assembly.constraints().map(|(id, _)| id), Node::GROUND);

        // In this order the constraints are read as they lie in memory.
        pieces.sort_unstable_by_key(|piece| piece.constraints[0]);
        let mut forest = Forest::new(assembly.body_count(), pieces.len());
        self.timings = Timings { compile: start.elapsed().as_secs_f64(), ..Timings::default() };

        phases::analyze(assembly, pieces, &self.options, &mut self.timings, |block| forest.insert(block))?;
        self.forest = forest;
        self.size = assembly.size();
        Ok(())
    }

    /// Puts new blocks in the place of old ones. On failure nothing has changed.
    fn replace(&mut self, old: &[Slot], pieces: Vec<Piece>) -> Result<(), Error> {
        if self.size != self.assembly.size() {
            return self.rebuild();
        }

        let mut blocks = Vec::new();
        phases::analyze(&self.assembly, pieces, &self.options, &mut self.timings, |block| blocks.push(block))?;

        for &slot in old {
            self.forest.remove(slot);
        }
        for block in blocks {
            self.forest.insert(block);
        }
        Ok(())
    }

    /// The assembly as it now is. Its bodies are where they were put, and not settled.
    pub fn assembly(&self) -> &Assembly {
        &self.assembly
    }

    /// The figures.
    pub fn summary(&self) -> Summary {
        self.summary_of(self.forest.totals())
    }

    pub(crate) fn summary_of(&self, totals: Totals) -> Summary {
        let Totals { counts, dependencies, conflicts, .. } = totals;
        let columns = self.columns();
        let dof = columns.saturating_sub(counts.numeric);

        let floating = dof.saturating_sub(totals.dof);
        let real = Bounds { at_least: floating + totals.real.at_least, at_most: floating + totals.real.at_most };
        let real = (totals.unsettled == 0).then_some(real);

        Summary {
            rows: counts.rows,
            rank: counts.ordered_ranks(columns),
            dof,
            finite_dof: real.and_then(Bounds::finite_dof),
            finite_dof_at_most: real.map(|real| real.at_most),
            redundant: counts.rows - counts.numeric,
            dependencies,
            conflicts,
        }
    }

    /// The freedoms that the bodies would have with no constraint.
    pub(crate) fn columns(&self) -> usize {
        let moving = self.assembly.body_count().saturating_sub(self.fixed_bodies.max(1));
        moving * self.assembly.dimension().body_dof()
    }

    /// Adds a body.
    ///
    /// # Errors
    /// As [`Assembly::add_body`].
    pub fn add_body(&mut self, body: Body) -> Result<BodyId, Error> {
        let id = self.assembly.to_mut().add_body(body)?;
        self.fixed_bodies += usize::from(self.assembly[id].is_fixed());
        self.forest.add_body();
        Ok(id)
    }

    /// Adds a constraint, and analyses the loops that it closes.
    ///
    /// # Errors
    /// As [`Assembly::add_constraint`], or if memory would not suffice. The assembly then stays as it was.
    pub fn add_constraint(&mut self, spec: Spec) -> Result<ConstraintId, Error> {
        let id = self.assembly.to_mut().add_constraint(spec)?;
        let old = self.blocks_closed_by(id);
        if let Some(block) = self.edited_locally(&old, id) {
            self.forest.update(old[0], block, id);
            return Ok(id);
        }

        let piece = self.merged(&old, id);
        if let Err(error) = self.replace(&old, vec![piece]) {
            self.assembly.to_mut().remove_constraint(id);
            return Err(error);
        }
        Ok(id)
    }

    fn nodes_of(&self, id: ConstraintId) -> Vec<Node> {
        self.assembly[id].bodies().map(|body| Node::of(&self.assembly, body)).collect()
    }

    /// The block that a new constraint makes of the `old` ones that it closes.
    pub(crate) fn merged(&self, old: &[Slot], id: ConstraintId) -> Piece {
        let nodes = self.nodes_of(id);

        // The new block hangs where the old ones come nearest to the root of the first body's tree.
        let within = self.forest.climb(nodes[0]).take_while(|crossing| old.binary_search(&crossing.slot).is_ok());
        let head = within.last().map_or(nodes[0], |crossing| crossing.to);

        let mut constraints = Constraints::new();
        for &slot in old {
            constraints.extend_from_slice(&self.forest.get(slot).constraints);
        }
        constraints.push(id);
        constraints.sort_unstable();
        Piece { constraints, head }
    }

    /// The one `old` block with a new constraint, if that changes no more than a link or a joint of it.
    pub(crate) fn edited_locally(&self, old: &[Slot], id: ConstraintId) -> Option<Block> {
        let &[slot] = old else { return None };
        self.with_edit(slot, &self.local_edit(slot, id)?)
    }

    /// The largest of these blocks that was analysed link by link.
    pub(crate) fn largest_contracted(&self, slots: &[Slot]) -> Option<&Contracted> {
        let blocks = slots.iter().map(|&slot| self.forest.get(slot)).filter(|block| block.contracted.is_some());
        blocks.max_by_key(|block| block.constraints.len())?.contracted.as_deref()
    }

    fn local_edit(&self, slot: Slot, id: ConstraintId) -> Option<Edit> {
        self.forest.get(slot).contracted.as_ref()?.edit(&self.assembly, id)
    }

    fn with_edit(&self, slot: Slot, edit: &Edit) -> Option<Block> {
        if self.size != self.assembly.size() {
            return None;
        }
        self.forest.get(slot).edited(&self.assembly, edit)
    }

    /// The blocks, in order, that a new constraint merges. A node in a tree of its own becomes that tree's root.
    pub(crate) fn blocks_closed_by(&mut self, id: ConstraintId) -> Vec<Slot> {
        let nodes = self.nodes_of(id);
        let mut slots = Vec::new();
        for (index, &node) in nodes.iter().enumerate().skip(1) {
            match nodes[..index].iter().find_map(|&earlier| self.forest.way(earlier, node)) {
                Some(way) => slots.extend(way.iter().map(|crossing| crossing.slot)),
                None => self.forest.reroot(node),
            }
        }
        slots.sort_unstable();
        slots.dedup();
        slots
    }

    /// Removes a constraint, and analyses the loops that it was in.
    ///
    /// # Errors
    /// If there is no such constraint.
    pub fn remove_constraint(&mut self, id: ConstraintId) -> Result<(), Error> {
        self.assembly.constraint(id).ok_or(ModelError::UnknownId)?;
        let slot = self.forest.slot_of(id);
        let edit = self.local_edit(slot, id);
        self.assembly.to_mut().remove_constraint(id);

        if let Some(block) = edit.and_then(|edit| self.with_edit(slot, &edit)) {
            self.forest.update(slot, block, id);
            return Ok(());
        }

        let block = self.forest.get(slot);
        let others = block.constraints.iter().copied().filter(|&other| other != id);
        let pieces = split(&self.assembly, others, block.head);

        // What fitted with the constraint is not refused without it, as there would be no way back.
        let limit = std::mem::replace(&mut self.options.memory_limit, u64::MAX);
        let replaced = self.replace(&[slot], pieces);
        self.options.memory_limit = limit;
        replaced
    }

    /// Moves a body, and analyses the loops that it is in.
    ///
    /// # Errors
    /// As [`Assembly::set_placement`], or if memory would not suffice. The assembly then stays as it was.
    pub fn set_placement(&mut self, body: BodyId, placement: Isometry) -> Result<(), Error> {
        self.assembly.body_id(body.index()).ok_or(ModelError::UnknownId)?;
        let before = *self.assembly[body].placement();
        self.assembly.to_mut().set_placement(body, placement)?;

        let mut old: Vec<_> = self.assembly.constraints_on(body).iter().map(|&id| self.forest.slot_of(id)).collect();
        old.sort_unstable();
        old.dedup();
        let blocks = old.iter().map(|&slot| self.forest.get(slot));
        let pieces = blocks.map(|block| Piece { constraints: block.constraints.clone(), head: block.head }).collect();

        let replaced = self.replace(&old, pieces);
        if replaced.is_err() {
            self.assembly.to_mut().set_placement(body, before).expect("the body was there before");
        }
        replaced
    }
}
