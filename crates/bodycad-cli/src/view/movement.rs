//! Motions in words.

use std::collections::HashSet;

use bodycad::Report;
use bodycad::report::{Freedom, Motion, MotionKind, RelativeFreedom, Screw};

use super::findings::units;
use super::words::{Units, counted, listed};

fn screw(Screw { direction, point, pitch, .. }: &Screw, units: Units<'_>) -> String {
    let along = units.direction(*direction);
    match point.map(|point| units.point(point)) {
        None => format!("slides along {along}"),
        Some(point) if units.dimension == 2 => format!("turns about {point}"),
        Some(point) if *pitch == 0.0 => format!("turns about the axis through {point} along {along}"),
        Some(point) => {
            let hand = if *pitch > 0.0 { "right" } else { "left" };
            format!(
                "screws about the axis through {point} along {along}, by {} a turn, {hand}-handed",
                units.length(pitch.abs())
            )
        }
    }
}

/// The screws of one body, as the familiar freedom that they make if there is one.
fn freedom(freedom: Option<Freedom>, screws: &[Screw], units: Units<'_>) -> String {
    let (point, along) = screws
        .first()
        .map(|first| (units.point(first.point.unwrap_or_default()), units.direction(first.direction)))
        .unwrap_or_default();
    match freedom {
        Some(Freedom::Rigid) => "cannot move".into(),
        Some(Freedom::Free) => "moves freely".into(),
        Some(Freedom::Ball) => format!("turns every way about {point}"),
        Some(Freedom::Planar) => format!("slides and turns in the plane across {along}"),
        Some(Freedom::Cylindrical) => format!("turns about and slides along the axis through {point} along {along}"),
        _ => screws.iter().map(|each| screw(each, units)).collect::<Vec<_>>().join(", and "),
    }
}

pub fn relative(found: &RelativeFreedom, report: &Report) -> String {
    let RelativeFreedom { body, relative_to, dof, screws, .. } = found;
    format!(
        "{body} {}, relative to {relative_to} ({})",
        freedom(found.freedom, screws, units(report)),
        counted(*dof, "freedom")
    )
}

/// The body that spins: the one that all the moving joints share.
pub fn spinner(motion: &Motion) -> &str {
    let shared =
        |name: &&bodycad::Name| motion.screws.iter().all(|screw| [&screw.body, &screw.relative_to].contains(name));
    motion
        .screws
        .first()
        .and_then(|first| [&first.body, &first.relative_to].into_iter().find(shared))
        .map_or("", |name| name)
}

/// One line for the motions of a single joint, or for one motion of a loop.
pub fn sentence(motions: &[Motion], units: Units<'_>, names: usize) -> String {
    let (motion, Some((first, others))) = (&motions[0], motions[0].screws.split_first()) else {
        return "a motion too small to describe".into();
    };
    let screws: Vec<_> = motions.iter().flat_map(|motion| motion.screws.first()).map(|first| first.screw).collect();
    let action = freedom(motion.part_of.filter(|_| motions.len() > 1), &screws, units);
    let mut text = format!("{} {action}, relative to {}", first.body, first.relative_to);
    if motion.kind == MotionKind::IdleSpin {
        text = format!("{} spins idly: it {action}", spinner(motion));
    } else if !others.is_empty() {
        let followers: Vec<_> = others.iter().flat_map(|screw| &screw.constraints).collect();
        let more = if motion.screws_omitted > 0 { "many mates".into() } else { listed(followers.iter(), names) };
        text += &format!("; {more} {}", if followers.len() == 1 { "follows" } else { "follow" });
    }
    text + if motion.real == Some(false) { " (first order only: a wobble)" } else { "" }
}

/// The heading and the lines for all the motions but those of floating parts. `None` if there is none.
pub fn summary(report: &Report, most: usize) -> Option<(String, Vec<String>)> {
    let (spins, useful): (Vec<_>, Vec<_>) = report
        .motions
        .iter()
        .filter(|motion| motion.kind != MotionKind::Floating)
        .cloned()
        .partition(|motion| motion.kind == MotionKind::IdleSpin);
    let same_joint = |a: &Motion, b: &Motion| {
        a.kind == MotionKind::Joint
            && b.kind == a.kind
            && a.real == b.real
            && a.screws[0].constraints == b.screws[0].constraints
    };
    let joints: Vec<_> = useful.chunk_by(same_joint).collect();
    let mut lines: Vec<_> = joints.iter().take(most).map(|motions| sentence(motions, units(report), most)).collect();
    let hidden = joints.iter().skip(most).map(|motions| motions.len()).sum::<usize>() + report.motions_omitted;
    lines.extend((hidden > 0).then(|| format!("and {hidden} more; --all shows them")));
    let mut seen = HashSet::new();
    let spinners: Vec<_> = spins.iter().map(spinner).filter(|name| seen.insert(*name)).collect();
    lines.extend(
        (!spins.is_empty())
            .then(|| format!("Idle spins, each about the line through its joints: {}", listed(spinners.iter(), most))),
    );
    let idle = if spins.is_empty() { String::new() } else { format!(" and {}", counted(spins.len(), "idle spin")) };
    (!lines.is_empty()).then(|| (counted(useful.len() + report.motions_omitted, "motion") + &idle, lines))
}
