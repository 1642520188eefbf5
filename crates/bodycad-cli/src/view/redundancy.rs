//! Dependencies in words: why the rows are redundant, what can go, and the repair.

use std::collections::HashMap;

use bodycad::cadmatrix::Form;
use bodycad::report::{Cause, Change, Dependency, Lighter, Repair, Share, SpecialPosition};
use bodycad::{Assembly, Name, Report};

use super::findings::{Finding, Severity, capped, units};
use super::words::{Units, counted, listed, spelt};

/// A repair with more changes than this is grouped by the kind of change.
const CHANGES_IN_FULL: usize = 4;

fn special(SpecialPosition { cause, constraints, .. }: &SpecialPosition, whole: usize, names: usize) -> String {
    let the = |things: &str| match constraints.len() {
        count if count == whole => format!("the {} {things}", spelt(count)),
        _ => format!("the {things} of {}", listed(constraints.iter(), names)),
    };
    match cause {
        Cause::CollinearAxes => format!("{} are one line", the("axes")),
        Cause::CoplanarAxes => format!("{} are parallel and lie in one plane", the("axes")),
        Cause::ParallelAxes => format!("{} are parallel", the("axes")),
        Cause::AxesAcrossFaces => "the axes are perpendicular to the faces".into(),
        Cause::ConcurrentAxes => format!("{} meet in a point", the("axes")),
        Cause::ParallelSets => format!("{} fall into parallel sets", the("axes")),
        Cause::ParallelFaces => format!("{} are parallel", the("faces")),
        Cause::ParallelSlides => format!("{} are parallel", the("slides")),
        Cause::CollinearBars => format!("{} are one line", the("lines of action")),
        Cause::ParallelBars => format!("{} are parallel", the("lines of action")),
        Cause::ConcurrentBars => format!("{} meet in a point", the("lines of action")),
        Cause::CoplanarBars => format!("{} lie in one plane", the("lines of action")),
        _ => format!("{} lie on one line", the("centres")),
    }
}

fn lighter(joint: Lighter, planar: bool) -> &'static str {
    match joint {
        Lighter::Revolute => "a hinge",
        Lighter::Ball if planar => "a pin",
        Lighter::Ball => "a ball joint",
        Lighter::Cylindrical if planar => "a rail",
        Lighter::Cylindrical => "a cylindrical joint",
        Lighter::Planar => "a face on a face",
        Lighter::PointOnLine => "a point on a line",
        Lighter::Slot => "a slot",
        Lighter::LineOnPlane => "an edge on a face",
        Lighter::PointOnPlane => "a point on a face",
        Lighter::PointOffLine => "a point at a distance from the axis",
        Lighter::Parallel => "a parallel mate",
        _ => "a perpendicular mate",
    }
}

struct Words<'a> {
    assembly: &'a Assembly,
    report: &'a Report,
    units: Units<'a>,
    /// The most names in a list.
    names: usize,
}

impl Words<'_> {
    fn form(&self, name: &Name) -> Option<Form> {
        self.assembly.find_constraint(name).map(|id| self.assembly[id].form())
    }

    fn reasons(&self, dependency: &Dependency) -> String {
        let Dependency { constraints, by_counting, by_kinds, by_position, .. } = dependency;
        let balls =
            constraints.len() == 2 && constraints.iter().all(|name| self.form(name) == Some(Form::PointOnPoint));
        let kinds = if balls {
            "because both ball joints hold the distance between their centres"
        } else {
            "because these kinds of mate overlap wherever they are put"
        };
        let position = dependency.special.as_ref().map_or("by the special position of these mates".into(), |found| {
            format!("because {}", special(found, constraints.len(), self.names))
        });
        let parts = [
            (by_counting, "by counting (more rows than freedoms to remove)"),
            (by_kinds, kinds),
            (by_position, &position),
        ];
        parts
            .iter()
            .filter(|(rows, _)| **rows > 0)
            .map(|(rows, why)| format!("{rows} {why}"))
            .collect::<Vec<_>>()
            .join(", ")
            + "."
    }

    fn shares(&self, Dependency { constraints, shares, .. }: &Dependency) -> Option<String> {
        let share = |Share { rows, removes, .. }: &Share| format!("{removes} of its {}", counted(*rows, "row"));
        if shares.iter().all(|other| other.removes == 0) {
            None
        } else if shares.iter().all(|other| *other == shares[0]) {
            Some(format!("Given the others, each needs {}.", share(&shares[0])))
        } else {
            let each = constraints.iter().zip(shares).map(|(name, other)| format!("{name} needs {}", share(other)));
            (constraints.len() <= self.names).then(|| format!("Given the others, {}.", listed(each, self.names)))
        }
    }

    fn removal(&self, Dependency { constraints, shares, alternatives, .. }: &Dependency) -> Vec<String> {
        let removable: Vec<_> =
            constraints.iter().zip(shares).filter(|(_, share)| share.removes == 0).map(|(name, _)| name).collect();
        let is_one_set = matches!(&alternatives[..], [only] if only.len() == removable.len());
        let mut lines = vec![match removable[..] {
            [] => "No mate can be removed.".into(),
            [only] => format!("{only} can be removed: the others already hold all that it does."),
            [a, b] if is_one_set => format!("Either {a} or {b} can be removed, but not both."),
            _ if is_one_set => {
                format!("Any one of {} can be removed, but no two.", listed(removable.iter(), self.names))
            }
            _ => format!("Any one of {} can be removed.", listed(removable.iter(), self.names)),
        }];
        if !is_one_set && !alternatives.is_empty() {
            let sets = alternatives.iter().map(|set| format!("({})", listed(set.iter(), self.names)));
            lines.push(format!("Alternatives, of which only one can go: {}.", listed(sets, self.names / 3)));
        }
        let here_only: Vec<_> =
            removable.iter().filter(|name| self.report.removable_here_only.contains(name)).collect();
        lines.extend((!here_only.is_empty()).then(|| {
            format!(
                "Careful: spare only in this pose, and needed in the next: {}.",
                listed(here_only.iter(), self.names)
            )
        }));
        lines
    }

    fn repair(&self, Repair { changes, remaining, .. }: &Repair) -> Vec<String> {
        let (planar, outcome) = (
            self.report.dimension == 2,
            if *remaining > 0 {
                format!(", which leaves {} too many", counted(*remaining, "row"))
            } else {
                String::new()
            },
        );
        let in_full = |Change { constraint, replacement, .. }: &Change| match replacement {
            None => format!("remove {constraint}"),
            Some(new) => {
                let way = if matches!(new.joint, Lighter::PointOnPlane | Lighter::Planar) { "across" } else { "along" };
                let direction = if new.joint == Lighter::Ball {
                    String::new()
                } else {
                    format!(" {way} {}", self.units.direction(new.direction))
                };
                format!("make {constraint} {}{direction}", lighter(new.joint, planar))
            }
        };
        if changes.len() <= CHANGES_IN_FULL {
            return vec![format!(
                "Repair, with the same motions{outcome}: {}.",
                changes.iter().map(in_full).collect::<Vec<_>>().join("; ")
            )];
        }
        let mut groups = Vec::<(Option<Lighter>, Vec<&Change>)>::new();
        for change in changes {
            let joint = change.replacement.as_ref().map(|new| new.joint);
            match groups.iter_mut().find(|group| group.0 == joint) {
                Some((_, group)) => group.push(change),
                None => groups.push((joint, vec![change])),
            }
        }
        groups.sort_by_key(|(joint, _)| joint.is_some());
        let group = |(joint, changes): &(Option<Lighter>, Vec<&Change>)| {
            let action = joint.map_or("remove".into(), |joint| format!("change to {}", lighter(joint, planar)));
            let each = changes.iter().map(|Change { constraint, replacement, .. }| match replacement {
                Some(new) if matches!(new.joint, Lighter::LineOnPlane | Lighter::Slot | Lighter::PointOnLine) => {
                    format!("{constraint} (along {})", self.units.direction(new.direction))
                }
                _ => constraint.to_string(),
            });
            format!("- {action}: {}", listed(each, self.names.saturating_mul(3)))
        };
        std::iter::once(format!("Repair, with the same motions{outcome}; make all {} changes:", changes.len()))
            .chain(groups.iter().map(group))
            .collect()
    }

    /// One finding for a dependency and all that are like it.
    fn finding(&self, like: &[&Dependency]) -> Finding {
        let dependency @ Dependency { constraints, excess, shares, circuits, .. } = like[0];
        let (who, verb) =
            (listed(constraints.iter(), self.names), if constraints.len() == 1 { "holds" } else { "together hold" });
        let (severity, label) = if shares.iter().any(|share| share.removes == 0) {
            (Severity::Warning, "Removable")
        } else {
            (Severity::Note, "Redundant")
        };
        let mut details = self.removal(dependency);
        details[0] = format!("{} {}", self.reasons(dependency), details[0]);
        details.extend(self.shares(dependency));
        let sets = circuits.iter().map(|set| format!("({})", listed(set.iter(), self.names)));
        details.extend(
            (!circuits.is_empty())
                .then(|| format!("Smallest overlaps: {}.", listed(sets.take(self.names / 3), usize::MAX))),
        );
        let vanishing = self
            .report
            .vanishing_factors
            .iter()
            .filter(|factor| factor.len() < constraints.len() && constraints.contains(&factor[0]));
        details.extend(
            vanishing
                .take(self.names / 3)
                .map(|factor| format!("The special position is that of {}.", listed(factor.iter(), self.names))),
        );
        details.extend(dependency.repair.iter().flat_map(|repair| self.repair(repair)));
        let others = like[1..].iter().map(|other| format!("({})", listed(other.constraints.iter(), self.names)));
        details.extend((like.len() > 1).then(|| format!("The same holds for {}.", listed(others, self.names / 3))));
        let all: Vec<_> = like.iter().flat_map(|dependency| &dependency.constraints).cloned().collect();
        Finding::new(severity, label, format!("{who} {verb} {} too many", counted(*excess, "row")), &all).with(details)
    }
}

/// The dependencies that hold no conflict and are not just a mate between fixed parts. Short lists group those that are alike.
pub fn findings(assembly: &Assembly, report: &Report, most: usize) -> Vec<Finding> {
    let words = Words { assembly, report, units: units(report), names: super::findings::most_names(most) };
    let idle: std::collections::HashSet<_> = report.between_fixed.iter().collect();
    let (mut groups, mut places) = (Vec::<Vec<_>>::new(), HashMap::new());
    for dependency in report
        .dependencies
        .iter()
        .filter(|dependency| !dependency.conflicting && !idle.contains(&dependency.constraints[0]))
    {
        let Dependency { shares, by_counting, by_kinds, by_position, special, .. } = dependency;
        let likeness = (shares, [by_counting, by_kinds, by_position], special.as_ref().map(|special| special.cause));
        let place = if most == usize::MAX { groups.len() } else { *places.entry(likeness).or_insert(groups.len()) };
        groups.resize_with(groups.len().max(place + 1), Vec::new);
        groups[place].push(dependency);
    }
    capped(groups.iter().map(|like| words.finding(like)), most)
}
