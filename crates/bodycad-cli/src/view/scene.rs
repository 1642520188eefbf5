//! The data that the page's script draws. `page/scene.js` describes the same shape.

use std::collections::{HashMap, VecDeque};

use bodycad::cadmatrix::{Constraint, Form};
use bodycad::gcalg::{Isometry, Vector};
use bodycad::report::{MotionKind, Ranks};
use bodycad::{Analysis, Assembly, BodyId, ConstraintId, Name, Path, Report};
use serde::Serialize;

use super::findings::{self, Finding};
use super::movement;

/// A larger assembly is shown only around its findings.
const MOST_BODIES: usize = 1000;
const MOST_MATES: usize = 6000;
const MOST_MOTIONS: usize = 60;
/// Poses of groups in all the paths together.
const MOST_POSES: usize = 120_000;

/// Coordinates are centred and scaled to about 1, so five decimals are finer than any screen.
fn short<const N: usize>(values: [f64; N]) -> [f64; N] {
    values.map(|value| (value * 1e5).round() / 1e5)
}

#[derive(Debug, Serialize)]
struct Part {
    name: Name,
    fixed: bool,
    /// The number of its rigid group, if it is in one.
    group: Option<usize>,
    origin: [f64; 3],
}

#[derive(Debug, Serialize)]
struct Mate {
    name: Name,
    kind: String,
    glyph: &'static str,
    bodies: [usize; 2],
    /// Where it holds each body, unless it holds directions only.
    points: Option<[[f64; 3]; 2]>,
    axis: [f64; 3],
    angular: usize,
    blind: usize,
}

#[derive(Debug, Serialize)]
struct Highlight<'a> {
    #[serde(flatten)]
    finding: &'a Finding,
    mates: Vec<usize>,
    bodies: Vec<usize>,
}

#[derive(Debug, Serialize)]
struct Animation {
    text: String,
    real: Option<bool>,
    idle: bool,
    mates: Vec<usize>,
    groups: Vec<Vec<usize>>,
    /// For each frame and group: a quaternion w, x, y, z, and a translation.
    frames: Vec<Vec<[f64; 7]>>,
    start: usize,
}

#[derive(Debug, Serialize)]
pub struct Scene<'a> {
    dimension: usize,
    total_bodies: usize,
    bodies: Vec<Part>,
    mates: Vec<Mate>,
    findings: Vec<Highlight<'a>>,
    motions: Vec<Animation>,
    rows: usize,
    rank: Ranks,
    tolerance: f64,
    gap: bodycad::report::Gap,
}

fn glyph(constraint: &Constraint) -> &'static str {
    match constraint.form() {
        _ if constraint.kind().is_relation() => "relation",
        form if form.is_angular() => "direction",
        Form::Revolute
        | Form::LineOnLine
        | Form::Screw
        | Form::ParallelLines
        | Form::Link
        | Form::PinSlot
        | Form::PointOnLine => "axis",
        Form::Slider => "slide",
        Form::PlaneOnPlane | Form::LineOnPlane | Form::PointOnPlane => "plane",
        Form::Bar | Form::SkewLines | Form::PointOffLine => "bar",
        Form::Fixed | Form::Weld => "weld",
        _ => "point",
    }
}

/// The bodies to show, in order: all of them, or those nearest to the findings.
fn surroundings(assembly: &Assembly, findings: &[Finding]) -> Vec<BodyId> {
    let mates = findings
        .iter()
        .flat_map(|finding| finding.constraints.iter().take(MOST_BODIES / 20))
        .filter_map(|name| assembly.find_constraint(name));
    let mut queue: VecDeque<_> = mates.flat_map(|id| assembly[id].between()).collect();
    let (mut chosen, mut rest) = (std::collections::BTreeSet::new(), assembly.bodies().map(|(id, _)| id));
    while let Some(body) = queue.pop_front().or_else(|| rest.next()).filter(|_| chosen.len() < MOST_BODIES) {
        if chosen.insert(body) {
            queue.extend(assembly.constraints_on(body).iter().flat_map(|&id| assembly[id].between()));
        }
    }
    chosen.into_iter().collect()
}

/// The part of a settled assembly that is shown, and the way from its coordinates to the page's.
struct Stage<'a> {
    assembly: &'a Assembly,
    bodies: Vec<BodyId>,
    mates: Vec<ConstraintId>,
    center: Vector,
    size: f64,
}

impl<'a> Stage<'a> {
    fn new(assembly: &'a Assembly, findings: &[Finding]) -> Self {
        let bodies = surroundings(assembly, findings);
        let inside = assembly
            .constraints()
            .filter(|(_, constraint)| constraint.between().iter().all(|body| bodies.binary_search(body).is_ok()));
        let mates: Vec<_> = inside.map(|(id, _)| id).take(MOST_MATES).collect();
        let mut stage = Self { assembly, bodies, mates, center: Vector::zeros(), size: 1.0 };
        let mut points: Vec<_> = stage.mates.iter().filter_map(|&id| stage.anchors(id)).flatten().collect();
        if points.is_empty() {
            points.extend(stage.bodies.iter().map(|&body| assembly[body].placement().translation.vector));
        }
        stage.center = points.iter().sum::<Vector>() / points.len().max(1) as f64;
        stage.size = Some(points.iter().map(|point| (point - stage.center).norm()).fold(0.0, f64::max))
            .filter(|&size| size > 1e-9 * stage.center.norm())
            .unwrap_or(1.0);
        stage
    }

    fn anchors(&self, id: ConstraintId) -> Option<[Vector; 2]> {
        let markers = self.assembly[id]
            .markers()
            .map(|(body, element)| element.transformed(self.assembly[body].placement()).position());
        self.assembly[id].is_anchored().then_some(markers)
    }

    fn point(&self, point: Vector) -> [f64; 3] {
        short(((point - self.center) / self.size).into())
    }

    fn body(&self, body: BodyId) -> Option<usize> {
        self.bodies.binary_search(&body).ok()
    }

    fn named_mates<'n>(&self, names: impl Iterator<Item = &'n Name>) -> Vec<usize> {
        names.filter_map(|name| self.mates.binary_search(&self.assembly.find_constraint(name)?).ok()).collect()
    }

    fn mate(&self, id: ConstraintId) -> Mate {
        let (constraint, [(first, element), (second, _)]) = (&self.assembly[id], self.assembly[id].markers());
        Mate {
            name: constraint.name().clone(),
            kind: constraint.kind().to_string(),
            glyph: glyph(constraint),
            bodies: [first, second].map(|body| self.body(body).unwrap_or(0)),
            points: self.anchors(id).map(|points| points.map(|point| self.point(point))),
            axis: short(element.transformed(self.assembly[first].placement()).axis().into()),
            angular: constraint.angular_rows(),
            blind: constraint.blind_rows(),
        }
    }

    fn pose(&self, motion: &Isometry) -> [f64; 7] {
        let (turn, shift) =
            (motion.rotation, (motion.rotation * self.center + motion.translation.vector - self.center) / self.size);
        short([turn.w, turn.i, turn.j, turn.k, shift.x, shift.y, shift.z])
    }

    fn animations(&self, analysis: &Analysis<'_>, report: &Report) -> Vec<Animation> {
        let mut budget = MOST_POSES;
        let played = report
            .motions
            .iter()
            .zip(analysis.paths(MOST_MOTIONS))
            .filter(|(motion, _)| motion.kind != MotionKind::Floating);
        let animation = |(motion, Path { groups, frames, start, .. }): (&bodycad::report::Motion, Path)| {
            let shown = groups.iter().map(|group| group.iter().filter_map(|&body| self.body(body)).collect::<Vec<_>>());
            let (places, groups): (Vec<_>, Vec<_>) = shown.enumerate().filter(|(_, group)| !group.is_empty()).unzip();
            let fits = budget.checked_sub(places.len() * frames.len()).inspect(|&left| budget = left).is_some()
                && !places.is_empty();
            Animation {
                text: movement::sentence(std::slice::from_ref(motion), findings::units(report), 4),
                real: motion.real,
                idle: motion.kind == MotionKind::IdleSpin,
                mates: self.named_mates(motion.screws.iter().flat_map(|screw| &screw.constraints)),
                frames: frames
                    .iter()
                    .filter(|_| fits)
                    .map(|frame| places.iter().map(|&place| self.pose(&frame[place])).collect())
                    .collect(),
                groups,
                start,
            }
        };
        played.map(animation).collect()
    }
}

impl<'a> Scene<'a> {
    pub fn new(analysis: &Analysis<'_>, report: &Report, findings: &'a [Finding]) -> anyhow::Result<Self> {
        let settled = analysis.settled()?;
        let stage = Stage::new(&settled, findings);
        let groups: HashMap<_, _> = report
            .rigid_groups
            .iter()
            .zip(0..)
            .flat_map(|(group, number)| group.iter().map(move |name| (name, number)))
            .collect();
        let part = |&id: &BodyId| {
            let body = &settled[id];
            Part {
                name: body.name().clone(),
                fixed: body.is_fixed(),
                group: groups.get(body.name()).copied(),
                origin: stage.point(body.placement().translation.vector),
            }
        };
        let highlight = |finding: &'a Finding| Highlight {
            mates: stage.named_mates(finding.constraints.iter()),
            bodies: finding.bodies.iter().filter_map(|name| stage.body(settled.find_body(name).ok()?)).collect(),
            finding,
        };
        Ok(Self {
            dimension: report.dimension,
            total_bodies: report.bodies,
            bodies: stage.bodies.iter().map(part).collect(),
            mates: stage.mates.iter().map(|&id| stage.mate(id)).collect(),
            findings: findings.iter().map(highlight).collect(),
            motions: stage.animations(analysis, report),
            rows: report.rows,
            rank: report.rank,
            tolerance: report.tolerance,
            gap: report.gap,
        })
    }
}
