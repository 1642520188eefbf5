//! Gathers the blocks' results into a report.

use std::cmp::Reverse;
use std::time::Instant;

use cadmatrix::{Assembly, ConstraintId, Dimension, Name, Note};
use petgraph::unionfind::UnionFind;
use rayon::prelude::*;

use crate::block::Block;
use crate::block::rigid::Rigid;
use crate::block::stress::Overlap;
use crate::explain::{self, cause, motions};
use crate::layout::Layout;
use crate::partition::Node;
use crate::report::{Conflict, Dependency, Gap, Report, Share, Singularity, Timings, Violation};
use crate::{Analysis, Error, Summary, theory};

pub(crate) fn names(assembly: &Assembly, constraints: impl IntoIterator<Item = ConstraintId>) -> Vec<Name> {
    constraints.into_iter().map(|id| assembly[id].name().clone()).collect()
}

fn sorted_names(assembly: &Assembly, constraints: impl Iterator<Item = ConstraintId>) -> Vec<Name> {
    let mut ids: Vec<_> = constraints.collect();
    ids.sort_unstable();
    names(assembly, ids)
}

fn rigid_groups(Layout { assembly, blocks, .. }: &Layout<'_>) -> Vec<Vec<Name>> {
    let mut classes = UnionFind::<u32>::new(assembly.body_count() + 1);
    let mut join = |a: Node, b: Node| _ = classes.union(a.index() as u32, b.index() as u32);
    for (block, _) in blocks {
        match &block.rigid {
            Rigid::None => {}
            Rigid::All => block.nodes.iter().for_each(|&node| join(block.nodes[0], node)),
            Rigid::Pairs(pairs) => {
                pairs.iter().for_each(|&[a, b]| join(block.nodes[a as usize], block.nodes[b as usize]))
            }
        }
    }
    let classes = classes.into_labeling();
    let class = |body| classes[Node::of(assembly, body).index()] as usize;
    let (mut sizes, mut places, mut groups) = (vec![0u32; classes.len()], vec![None; classes.len()], Vec::new());
    assembly.bodies().for_each(|(id, _)| sizes[class(id)] += 1);
    for (id, body) in assembly.bodies().filter(|&(id, _)| sizes[class(id)] > 1) {
        let place = *places[class(id)].get_or_insert_with(|| {
            groups.push(Vec::with_capacity(sizes[class(id)] as usize));
            groups.len() as u32 - 1
        });
        groups[place as usize].push(body.name().clone());
    }
    groups
}

fn is_conflicting(block: &Block, overlap: &Overlap) -> bool {
    block
        .conflicts()
        .iter()
        .flat_map(|conflict| &conflict.constraints)
        .any(|id| overlap.members.binary_search_by_key(id, |member| member.0).is_ok())
}

fn dependency(layout: &Layout<'_>, block: &Block, overlap: &Overlap) -> Dependency {
    let [by_counting, by_kinds, by_position] = overlap.causes.map(|rows| rows as usize);
    Dependency {
        constraints: names(layout.assembly, overlap.constraints()),
        excess: overlap.excess(),
        by_counting,
        by_kinds,
        by_position,
        special: (by_position > 0).then(|| cause::find(layout, overlap)).flatten(),
        shares: overlap
            .members
            .iter()
            .map(|&(id, removes)| Share { rows: layout.assembly[id].rows(), removes: removes.into() })
            .collect(),
        conflicting: is_conflicting(block, overlap),
        explained: false,
        alternatives: Vec::new(),
        circuits: Vec::new(),
        repair: None,
    }
}

/// Marks `most` dependencies, worst first. One of each sort comes before any repeat, so that no common sort crowds out the rest.
fn worth_explaining(dependencies: &[Dependency], most: usize) -> Vec<bool> {
    let mut sorts = rustc_hash::FxHashSet::default();
    let is_new = dependencies.iter().map(|Dependency { shares, by_counting, by_kinds, special, .. }| {
        sorts.len() < most
            && sorts.insert((shares, by_counting, by_kinds, special.as_ref().map(|special| special.cause)))
    });
    let mut chosen: Vec<_> = is_new.collect();
    chosen.iter_mut().filter(|is_chosen| !**is_chosen).take(most - sorts.len()).for_each(|is_chosen| *is_chosen = true);
    chosen
}

impl Analysis<'_> {
    fn dependencies(&self, layout: &Layout<'_>) -> Result<Vec<Dependency>, Error> {
        let mut all: Vec<_> = layout
            .blocks
            .iter()
            .flat_map(|&(block, _)| block.overlaps.iter().map(move |overlap| (block, overlap)))
            .collect();
        all.sort_by_cached_key(|&(block, overlap)| {
            let removable = overlap.members.iter().any(|member| member.1 == 0);
            (Reverse((is_conflicting(block, overlap), removable, overlap.excess())), overlap.members[0].0)
        });
        let mut dependencies: Vec<_> =
            all.par_iter().with_min_len(256).map(|&(block, overlap)| dependency(layout, block, overlap)).collect();
        let chosen = worth_explaining(&dependencies, self.options.explained);
        let chosen: Vec<_> = dependencies
            .iter_mut()
            .zip(&all)
            .zip(chosen)
            .filter_map(|(pair, is_chosen)| is_chosen.then_some(pair))
            .collect();
        chosen
            .into_par_iter()
            .try_for_each(|(dependency, &(block, overlap))| explain::dependency(layout, block, overlap, dependency))?;
        Ok(dependencies)
    }

    fn warnings(&self, layout: &Layout<'_>, report: &Report) -> Vec<String> {
        let (Report { tolerance, gap, .. }, mut notes) = (report, Vec::from_iter(self.assembly.notes()));
        notes.sort_by_key(|note| !matches!(note, Note::Skipped(_)));
        let mut warnings: Vec<_> = notes.iter().map(ToString::to_string).collect();
        if gap.largest_dropped > tolerance / 1000.0 {
            let dropped = gap.largest_dropped;
            warnings.push(format!("the result rests on the tolerance {tolerance:e}: a misalignment of {dropped:.0e} was taken for rounding"));
        }
        if let Some(kept) = gap.smallest_kept.filter(|&kept| kept < (50.0 * tolerance).max(1e-5)) {
            warnings.push(format!("the result rests on the tolerance {tolerance:e}: a misalignment of only {kept:.0e} was taken to hold a motion"));
        }
        let unmet = || layout.blocks.iter().filter_map(|(block, _)| block.unmet.as_ref());
        let unexplained = report.dependencies.iter().filter(|dependency| !dependency.explained).count();
        let others = [
            (
                unmet().any(|unmet| unmet.cut_short && unmet.conflicts.is_empty()),
                "settling was cut short, so a conflict is neither found nor ruled out".into(),
            ),
            (
                unmet().any(|unmet| unmet.cut_short && !unmet.conflicts.is_empty()),
                "the search for conflicts was cut short, so there may be more".into(),
            ),
            (
                report.settled && report.finite_dof.is_none(),
                "whether the first-order freedoms are real motions is undecided".into(),
            ),
            (
                self.forest.totals.counts.relations > 0,
                "rigidity theory does not cover gears and couplings: the first two ranks count each as independent"
                    .into(),
            ),
            (
                unexplained > 0,
                format!("the search for repairs was cut short, and passed over {unexplained} of the dependencies"),
            ),
            (
                report.motions_omitted > 0,
                format!("the list of motions is cut short, and leaves out {}", report.motions_omitted),
            ),
        ];
        warnings.extend(others.into_iter().filter_map(|(applies, text)| applies.then_some(text)));
        warnings
    }

    /// Every finding. The time grows with the assembly, as the report does; [`summary`](Self::summary) and [`role`](Self::role) do not.
    ///
    /// # Errors
    /// If a settled body would land beyond the range of the model's numbers.
    pub fn report(&self) -> Result<Report, Error> {
        let (layout, assembly) = (Layout::new(self), self.assembly());
        let Summary { rows, rank, dof, finite_dof, redundant, .. } = self.summary();
        let blocks = || layout.blocks.iter().map(|(block, _)| *block);
        let mut violations: Vec<_> =
            blocks().flat_map(|block| &block.unmet).flat_map(|unmet| &unmet.violated).collect();
        violations.sort_by_key(|violation| violation.0);
        let mut conflicts: Vec<_> = blocks().flat_map(Block::conflicts).collect();
        conflicts.sort_by_key(|conflict| &conflict.constraints);
        let singular: Vec<_> =
            blocks().filter(|block| block.is_settled() && block.finite_dof != Some(block.dof)).collect();
        let singularity = |block: &&Block| {
            let constraints = sorted_names(assembly, block.overlaps.iter().flat_map(Overlap::constraints));
            Some(Singularity { constraints, dof: block.dof, finite_dof: block.finite_dof? })
        };
        let members = blocks().flat_map(|block| &block.overlaps).flat_map(|overlap| &overlap.members);
        let gap = blocks().fold(blockrank::Gap::default(), |gap, block| gap.merged(block.gap));
        let motions: Vec<_> =
            motions::list(&layout, self.options.motions).into_iter().map(|listed| listed.motion).collect();
        let mut report = Report {
            bodies: assembly.body_count(),
            rows,
            rank,
            dof,
            finite_dof,
            redundant,
            incomplete: assembly.notes().iter().any(|note| matches!(note, Note::Skipped(_))),
            conflicts: conflicts
                .iter()
                .map(|found| Conflict {
                    constraints: names(assembly, found.constraints.iter().copied()),
                    mismatch: found.mismatch,
                    minimal: found.minimal,
                })
                .collect(),
            violated: names(assembly, violations.iter().map(|violation| violation.0)),
            violations: violations
                .iter()
                .map(|&&(id, mismatch)| Violation { constraint: assembly[id].name().clone(), mismatch })
                .collect(),
            settled: blocks().all(Block::is_settled),
            dependencies: self.dependencies(&layout)?,
            removable: sorted_names(assembly, members.filter(|member| member.1 == 0).map(|member| member.0)),
            removable_here_only: sorted_names(
                assembly,
                explain::removable_here_only(&layout, &singular, self.options.explained)?.into_iter(),
            ),
            singularities: singular.iter().filter_map(singularity).collect(),
            vanishing_factors: blocks()
                .filter(|block| theory::is_special(block))
                .take(self.options.explained)
                .flat_map(|block| theory::vanishing_factors(&layout, block))
                .collect(),
            rigid_groups: rigid_groups(&layout),
            floating: layout
                .floating
                .iter()
                .map(|set| set.iter().map(|&body| assembly[body].name().clone()).collect())
                .collect(),
            between_fixed: sorted_names(
                assembly,
                blocks().filter(|block| block.nodes[..] == [Node::GROUND]).map(|block| block.constraints[0]),
            ),
            motions_omitted: dof.saturating_sub(motions.len()),
            motions,
            tolerance: assembly.tolerance(),
            gap: Gap { smallest_kept: gap.smallest_kept, largest_dropped: gap.largest_dropped },
            dimension: if assembly.dimension() == Dimension::Two { 2 } else { 3 },
            unit: assembly.unit().map(Into::into),
            warnings: Vec::new(),
        };
        report.warnings = self.warnings(&layout, &report);
        Ok(report)
    }

    /// The report, with the time that each phase of the analysis has taken.
    ///
    /// # Errors
    /// As [`report`](Self::report).
    pub fn timed_report(&self) -> Result<(Report, Timings), Error> {
        let (start, report) = (Instant::now(), self.report()?);
        Ok((report, Timings { findings: self.timings.findings + start.elapsed().as_secs_f64(), ..self.timings }))
    }
}
