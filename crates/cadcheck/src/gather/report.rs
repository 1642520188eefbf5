//! The report as a whole.

use std::time::Instant;

use cadmatrix::{BodyId, Dimension, Name, Note};

use super::conflicts::{conflicts, flipped, open_loops, violations};
use super::groups::Groups;
use super::second_opinion::disagreements;
use super::{dependencies, warnings};
use crate::block::Block;
use crate::block::dependency::Dependency;
use crate::explain::{factors, lock, spare};
use crate::hold::holding;
use crate::layout::Layout;
use crate::links::skeleton::Skeleton;
use crate::links::{loops, movement};
use crate::motion::list::motions;
use crate::names::{body_names, sorted_names};
use crate::node::Node;
use crate::report::{Gap, Report, Singularity, Timings, Warning};
use crate::{Analysis, Error, Summary};

fn singularity(layout: &Layout<'_>, block: &Block) -> Option<Singularity> {
    let real = block.real?;
    let finite_dof = real.finite_dof()?;
    let order = block.singular.as_ref()?.order;
    let constraints = sorted_names(layout.assembly, block.dependencies.iter().flat_map(Dependency::constraints));
    Some(Singularity { constraints, dof: block.dof, finite_dof, finite_dof_at_most: real.at_most, order })
}

fn removable(layout: &Layout<'_>) -> Vec<Name> {
    let dependencies = layout.blocks().flat_map(|block| &block.dependencies);
    sorted_names(layout.assembly, dependencies.flat_map(Dependency::removable))
}

fn between_fixed(layout: &Layout<'_>) -> Vec<Name> {
    let on_the_ground = layout.blocks().filter(|block| block.nodes[..] == [Node::GROUND]);
    sorted_names(layout.assembly, on_the_ground.map(|block| block.constraints[0]))
}

fn gap(layout: &Layout<'_>) -> Gap {
    let gap = layout.blocks().fold(blockrank::Gap::default(), |gap, block| gap.merged(block.gap(layout.assembly)));
    Gap { smallest_kept: gap.smallest_kept, largest_dropped: gap.largest_dropped }
}

impl Analysis<'_> {
    /// Every finding. The time grows with the assembly, as the report does; [`summary`](Self::summary) and [`role`](Self::role) do not.
    ///
    /// # Errors
    /// If a settled body would land beyond the range of the model's numbers.
    pub fn report(&self) -> Result<Report, Error> {
        let assembly = self.assembly();
        let layout = Layout::new(self);
        let Summary { rows, rank, dof, finite_dof, finite_dof_at_most, redundant, .. } = self.summary();
        let explained = self.options.explained;

        let violations = violations(&layout);
        let singular: Vec<_> = layout.blocks().filter(|block| block.is_settled() && !block.is_regular()).collect();
        let spares = spare::Spares::test(&layout, &singular, explained)?;
        let factors = factors::Vanishing::find(&layout, explained);
        let groups = Groups::new(&layout);
        let listed = motions(&layout, self.options.motions);

        let skeleton = Skeleton::new(&layout);
        let (overconstrained, dependencies) =
            rayon::join(|| loops::list(&skeleton, explained), || dependencies::list(&layout, &self.options));
        let movement = movement::find(&skeleton, &listed, self.options.motions);
        let motions: Vec<_> = listed.into_iter().map(|listed| listed.motion).collect();
        let is_inside = |[a, b]: [BodyId; 2]| skeleton.link_of(a) == skeleton.link_of(b);
        let seems_rigid = movement.dof == 0 && explained > 0 && layout.blocks().all(Block::is_settled);

        let mut report = Report {
            bodies: assembly.body_count(),
            rows,
            rank,
            dof,
            finite_dof,
            finite_dof_at_most,
            nearly: self.nearly(&layout),
            redundant,
            redundant_in: skeleton.redundant_in(),
            links: skeleton.named_links(),
            joints: skeleton.named_joints(),
            loops: skeleton.loop_count(),
            overconstrained: overconstrained?,
            movement,
            drives: holding::of_all_drives(self, &skeleton)?,
            locked: if seems_rigid { lock::locked(self, &layout, is_inside)? } else { None },
            incomplete: assembly.notes().iter().any(|note| matches!(note, Note::Skipped(_))),
            conflicts: conflicts(&layout),
            open_loops: open_loops(&layout),
            flipped: flipped(&layout),
            violated: violations.iter().map(|violation| violation.constraint.clone()).collect(),
            violations,
            settled: layout.blocks().all(Block::is_settled),
            dependencies: dependencies?,
            removable: removable(&layout),
            removable_here_only: sorted_names(assembly, spares.needed),
            removable_by_loops: sorted_names(assembly, skeleton.removable_by_loops()),
            singularities: singular.iter().filter_map(|block| singularity(&layout, block)).collect(),
            vanishing_factors: factors.factors,
            rigid_groups: groups.all,
            at_rest: groups.at_rest,
            dead_points: groups.dead_points,
            unconfirmed_groups: groups.unconfirmed,
            floating: layout.floating.iter().map(|set| body_names(assembly, set.iter().copied())).collect(),
            between_fixed: between_fixed(&layout),
            motions_omitted: dof.saturating_sub(motions.len()),
            motions,
            tolerance: assembly.tolerance(),
            gap: gap(&layout),
            dimension: if assembly.dimension() == Dimension::Two { 2 } else { 3 },
            unit: assembly.unit().map(Into::into),
            warnings: Vec::new(),
            typed_warnings: Vec::new(),
        };

        let mut of_searches = disagreements(assembly, self.summary())?;
        if factors.passed_over > 0 {
            of_searches.push(Warning::FactorsCutShort { passed_over: factors.passed_over });
        }
        if spares.unchecked > 0 {
            of_searches.push(Warning::SparesUnchecked { count: spares.unchecked });
        }
        report.typed_warnings = warnings::list(&layout, &report, of_searches);
        report.warnings = report.typed_warnings.iter().map(ToString::to_string).collect();
        Ok(report)
    }

    /// The report, with the time that each phase of the analysis has taken.
    ///
    /// # Errors
    /// As [`report`](Self::report).
    pub fn timed_report(&self) -> Result<(Report, Timings), Error> {
        let start = Instant::now();
        let report = self.report()?;
        let findings = self.timings.findings + start.elapsed().as_secs_f64();
        Ok((report, Timings { findings, ..self.timings }))
    }
}
