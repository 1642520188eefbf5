use cadmatrix::{ConstraintId, Name, Spec};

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

impl Analysis<'_> {
    /// What a constraint of the assembly does. The time does not grow with the assembly.
    pub fn role(&self, id: ConstraintId) -> Option<Preview> {
        let (rows, block) = (self.assembly.constraint(id)?.rows(), self.forest.get(self.forest.slot_of(id)));
        let name = |other: ConstraintId| (other != id).then(|| self.assembly[other].name().clone());
        let share = block
            .overlaps
            .iter()
            .find_map(|overlap| Some((overlap, overlap.members.iter().find(|member| member.0 == id)?.1)));
        let conflicts: Vec<_> =
            block.conflicts().iter().filter(|conflict| conflict.constraints.contains(&id)).collect();
        Some(Preview {
            rows,
            removes: share.map_or(rows, |(_, removes)| removes.into()),
            overlaps: share.iter().flat_map(|(overlap, _)| overlap.constraints()).filter_map(name).collect(),
            conflict: !conflicts.is_empty(),
            contradicts: conflicts
                .iter()
                .flat_map(|conflict| &conflict.constraints)
                .copied()
                .filter_map(name)
                .collect(),
            met: block.unmet.iter().flat_map(|unmet| &unmet.violated).all(|violation| violation.0 != id),
        })
    }

    /// What a proposed constraint would remove, overlap or contradict. The assembly is left as it was.
    ///
    /// # Errors
    /// As [`add_constraint`](Self::add_constraint).
    pub fn preview(&mut self, spec: Spec) -> Result<Preview, Error> {
        let id = self.add_constraint(spec)?;
        let preview = self.role(id).ok_or(cadmatrix::ModelError::UnknownId)?;
        self.remove_constraint(id).map(|()| preview)
    }
}
