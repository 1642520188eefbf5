use cadmatrix::{Assembly, ConstraintId, Name, Spec};

use crate::block::dependency::Member;
use crate::block::unmet::Unmet;
use crate::block::{Block, phases};
use crate::names::constraint_names;
use crate::{Analysis, Error};

/// What a constraint does in its assembly, or would do.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Preview {
    /// Its rows.
    pub rows: usize,
    /// The freedoms that it alone removes. With none, it is removable.
    pub removes: usize,
    /// The other constraints of its dependency.
    pub overlaps: Vec<Name>,
    /// Whether it is in a conflict.
    pub conflict: bool,
    /// The other constraints of its conflicts.
    pub contradicts: Vec<Name>,
    /// Whether the pose meets it as it stands.
    pub met: bool,
}

/// The role of a constraint, given the members of each dependency of its block and what is not met there.
fn role_among<'a>(
    assembly: &Assembly,
    id: ConstraintId,
    dependencies: impl Iterator<Item = &'a [Member]>,
    unmet: Option<&Unmet>,
) -> Preview {
    let rows = assembly[id].rows();
    let is_other = |other: &ConstraintId| *other != id;
    let mut role = Preview {
        rows,
        removes: rows,
        overlaps: Vec::new(),
        conflict: false,
        contradicts: Vec::new(),
        met: unmet.iter().flat_map(|unmet| &unmet.violations).all(|violation| violation.constraint != id),
    };

    for members in dependencies {
        if let Ok(place) = members.binary_search_by_key(&id, |member| member.id) {
            role.removes = members[place].removes.into();
            role.overlaps = constraint_names(assembly, members.iter().map(|member| member.id).filter(is_other));
        }
    }

    let conflicts = unmet.iter().flat_map(|unmet| &unmet.conflicts);
    for conflict in conflicts.filter(|conflict| conflict.constraints.contains(&id)) {
        role.conflict = true;
        role.contradicts.extend(constraint_names(assembly, conflict.constraints.iter().copied().filter(is_other)));
    }
    role
}

fn role_in(assembly: &Assembly, id: ConstraintId, block: &Block) -> Preview {
    let dependencies = block.dependencies.iter().map(|dependency| &dependency.members[..]);
    role_among(assembly, id, dependencies, block.unmet.as_deref())
}

impl Analysis<'_> {
    /// What a constraint of the assembly does. The time grows with its dependency, and not with the assembly.
    pub fn role(&self, id: ConstraintId) -> Option<Preview> {
        self.assembly.constraint(id)?;
        Some(role_in(&self.assembly, id, self.forest.get(self.forest.slot_of(id))))
    }

    /// The role of a constraint that the assembly has, and no block yet.
    fn role_of_new(&mut self, id: ConstraintId) -> Result<Preview, Error> {
        let old = self.blocks_closed_by(id);
        if let Some(block) = self.edited_locally(&old, id) {
            return Ok(role_in(&self.assembly, id, &block));
        }

        let piece = self.merged(&old, id);
        let by_links = self.largest_contracted(&old).and_then(|contracted| {
            contracted.tangles_of_new(&self.assembly, &piece.constraints, id, self.options.memory_limit)
        });
        let (tangles, unmet) = match by_links {
            Some(tangles) => (tangles, None),
            None => phases::sketch(&self.assembly, piece, &self.options)?,
        };
        Ok(role_among(&self.assembly, id, tangles.iter().map(|tangle| &tangle.members[..]), unmet.as_deref()))
    }

    /// What a proposed constraint would remove, overlap or contradict. The assembly is left as it was.
    ///
    /// It takes a part of the work of adding it, and so less than a new analysis with it.
    ///
    /// # Errors
    /// As [`add_constraint`](Self::add_constraint).
    pub fn preview(&mut self, spec: Spec) -> Result<Preview, Error> {
        let id = self.assembly.to_mut().add_constraint(spec)?;
        let preview = self.role_of_new(id);
        self.assembly.to_mut().remove_constraint(id);
        preview
    }
}
