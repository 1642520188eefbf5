//! An analysis, and the edits that keep it up to date.

use std::borrow::Cow;
use std::time::Instant;

use cadmatrix::{Assembly, Body, BodyId, ConstraintId, ModelError, Spec};
use gcalg::Isometry;

use crate::block::{self, Block};
use crate::forest::{Forest, Totals};
use crate::partition::{Constraints, Node, Piece, split};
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
    /// The dimension of the real motion, unless it is undecided or there is a conflict.
    pub finite_dof: Option<usize>,
    /// Rows minus numeric rank.
    pub redundant: usize,
    /// The number of dependencies.
    pub dependencies: usize,
    /// The number of conflicts.
    pub conflicts: usize,
}

/// An analysed assembly, which stays analysed while it is edited.
///
/// An edit costs as much as the loops of mates that it touches, whatever the size of the rest. The result is the same as
/// that of a new analysis. A borrowed assembly is copied at the first edit.
///
/// ```
/// use bodycad::{Analysis, Assembly, Body, Element, Kind, Options, Spec};
///
/// // One ball joint leaves three turns. A second leaves the turn about the line through both.
/// let mut assembly = Assembly::new();
/// let (post, gate) = (assembly.add_body(Body::new("post").fixed())?, assembly.add_body(Body::new("gate"))?);
/// let ball = |height| Spec::new(Kind::Ball, post, gate).a(Element::point([0., 0., height]));
/// let mut analysis = Analysis::owning(assembly, &Options::default())?;
/// analysis.add_constraint(ball(0.0))?;
/// assert_eq!(analysis.summary().dof, 3);
/// assert_eq!(analysis.preview(ball(1.0))?.removes, 2);
/// # Ok::<(), bodycad::Error>(())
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
        let fixed_bodies = assembly.bodies().filter(|(_, body)| body.is_fixed()).count();
        let (forest, timings) = Default::default();
        let mut analysis = Self { assembly, options: options.clone(), forest, timings, size: 0.0, fixed_bodies };
        analysis.rebuild()?;
        Ok(analysis)
    }

    fn rebuild(&mut self) -> Result<(), Error> {
        let (start, assembly) = (Instant::now(), &*self.assembly);
        let pieces = split(assembly, assembly.constraints().map(|(id, _)| id), Node::GROUND);
        let mut forest = Forest::new(assembly.body_count(), pieces.len());
        self.timings = Timings { compile: start.elapsed().as_secs_f64(), ..Timings::default() };
        block::analyze(assembly, pieces, &self.options, &mut self.timings, |block| forest.insert(block))?;
        (self.forest, self.size) = (forest, assembly.size());
        Ok(())
    }

    /// Puts new blocks in the place of old ones. On failure nothing has changed.
    fn replace(&mut self, old: &[u32], pieces: Vec<Piece>) -> Result<(), Error> {
        if self.size != self.assembly.size() {
            return self.rebuild();
        }
        let mut blocks = Vec::new();
        block::analyze(&self.assembly, pieces, &self.options, &mut self.timings, |block| blocks.push(block))?;
        old.iter().for_each(|&slot| self.forest.remove(slot));
        blocks.into_iter().for_each(|block| self.forest.insert(block));
        Ok(())
    }

    /// The assembly as it now is. Its bodies are where they were put, and not settled.
    pub fn assembly(&self) -> &Assembly {
        &self.assembly
    }

    /// The figures.
    pub fn summary(&self) -> Summary {
        let Totals { counts, wobbles, undecided, dependencies, conflicts } = self.forest.totals;
        let moving = self.assembly.body_count().saturating_sub(self.fixed_bodies.max(1));
        let columns = moving * self.assembly.dimension().body_dof();
        let ([combinatorial, generic, numeric], dof) = (counts.ranks(columns), columns.saturating_sub(counts.numeric));
        let (rank, finite_dof) =
            (Ranks { combinatorial, generic, numeric }, (undecided == 0).then(|| dof.saturating_sub(wobbles)));
        Summary { rows: counts.rows, rank, dof, finite_dof, redundant: counts.rows - numeric, dependencies, conflicts }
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
        let nodes: Vec<_> = self.assembly[id].bodies().map(|body| Node::of(&self.assembly, body)).collect();
        let mut old = Vec::new();
        for (index, &node) in nodes.iter().enumerate().skip(1) {
            match nodes[..index].iter().find_map(|&earlier| self.forest.way(earlier, node)) {
                Some(way) => old.extend(way.into_iter().map(|(slot, _)| slot)),
                None => self.forest.reroot(node),
            }
        }
        old.sort_unstable();
        old.dedup();
        // The new block hangs where the way is nearest to the root of the first body's tree.
        let top = self.forest.climb(nodes[0]).take_while(|(slot, _)| old.binary_search(slot).is_ok()).last();
        let head = top.map_or(nodes[0], |(slot, _)| self.forest.get(slot).head);
        let mut constraints: Constraints =
            old.iter().flat_map(|&slot| &self.forest.get(slot).constraints).copied().chain([id]).collect();
        constraints.sort_unstable();
        self.replace(&old, vec![Piece { constraints, head }])
            .inspect_err(|_| _ = self.assembly.to_mut().remove_constraint(id))?;
        Ok(id)
    }

    /// Removes a constraint, and analyses the loops that it was in.
    ///
    /// # Errors
    /// If there is no such constraint.
    pub fn remove_constraint(&mut self, id: ConstraintId) -> Result<(), Error> {
        self.assembly.to_mut().remove_constraint(id).ok_or(ModelError::UnknownId)?;
        let slot = self.forest.slot_of(id);
        let Block { constraints, head, .. } = self.forest.get(slot);
        let pieces = split(&self.assembly, constraints.iter().copied().filter(|&other| other != id), *head);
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
        let before = *self.assembly[self.assembly.body_id(body.index()).ok_or(ModelError::UnknownId)?].placement();
        self.assembly.to_mut().set_placement(body, placement)?;
        let mut old: Vec<_> = self.assembly.constraints_on(body).iter().map(|&id| self.forest.slot_of(id)).collect();
        old.sort_unstable();
        old.dedup();
        let pieces = old
            .iter()
            .map(|&slot| self.forest.get(slot))
            .map(|block| Piece { constraints: block.constraints.clone(), head: block.head });
        self.replace(&old, pieces.collect()).inspect_err(|_| _ = self.assembly.to_mut().set_placement(body, before))
    }
}
