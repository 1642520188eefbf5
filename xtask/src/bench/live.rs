//! Edits to a live analysis, beside starting over.

use std::time::Instant;

use anyhow::ensure;
use bodycad::gcalg::Isometry;
use bodycad::{Analysis, Assembly, BodyId, ConstraintId, Element, Kind, Options, Preview, Spec};
use workloads::Mechanism;

use super::report::{Goal, Report, figure};
use super::settings::Settings;
use super::timing::best_time;

/// Each kind of edit to a mate is timed this often.
const EDITS: usize = 100;

/// How far a body is moved off its mates.
const NUDGE: f64 = 0.01;

/// A move that costs a new analysis of a large block is timed only this often.
const MOVES: usize = 10;

/// The mean seconds of each kind of edit, with the figures asked for afterwards.
struct LocalEdits {
    remove_mate: f64,
    add_mate: f64,
    /// A second copy of a joint, put in and taken out.
    double_joint: Option<f64>,
    move_body: f64,
}

/// The mean seconds to take each mate out, and to put it back.
fn remove_and_add(analysis: &mut Analysis<'_>, mates: &[ConstraintId]) -> anyhow::Result<[f64; 2]> {
    let expected = analysis.summary();
    let mut seconds = [0.0; 2];

    for &id in mates {
        let spec = analysis.assembly().spec(id);

        let start = Instant::now();
        analysis.remove_constraint(id)?;
        ensure!(analysis.summary().rows < expected.rows);
        seconds[0] += start.elapsed().as_secs_f64();

        let start = Instant::now();
        let id = analysis.add_constraint(spec)?;
        ensure!(analysis.summary() == expected);
        seconds[1] += start.elapsed().as_secs_f64();
        ensure!(analysis.role(id).is_some());
    }
    Ok(seconds.map(|total| total / mates.len() as f64))
}

fn double_joints(analysis: &mut Analysis<'_>, joints: &[ConstraintId]) -> anyhow::Result<Option<f64>> {
    let expected = analysis.summary();
    let start = Instant::now();

    for &id in joints {
        let copy = analysis.add_constraint(analysis.assembly().spec(id).named("copy"))?;
        ensure!(analysis.summary().dof == expected.dof);
        analysis.remove_constraint(copy)?;
        ensure!(analysis.summary() == expected);
    }
    Ok((!joints.is_empty()).then(|| start.elapsed().as_secs_f64() / (2 * joints.len()) as f64))
}

fn move_bodies(analysis: &mut Analysis<'_>, bodies: &[BodyId]) -> anyhow::Result<f64> {
    let expected = analysis.summary();
    let mut seconds = 0.0;

    for &body in bodies {
        let start = Instant::now();
        analysis.set_placement(body, Isometry::translation(NUDGE, 0.0, 0.0))?;
        ensure!(analysis.summary() == expected);
        seconds += start.elapsed().as_secs_f64();

        analysis.set_placement(body, Isometry::identity())?;
    }
    Ok(seconds / bodies.len() as f64)
}

impl LocalEdits {
    /// Each edit is undone, so the analysis ends with the same mates and placements.
    fn measure(analysis: &mut Analysis<'_>) -> anyhow::Result<Self> {
        let assembly = analysis.assembly();
        let all = assembly.constraints().map(|(id, _)| id);
        let (hinges, others): (Vec<_>, Vec<_>) = all.partition(|&id| assembly[id].kind() == Kind::Revolute);
        let mates = evenly_spread(if others.is_empty() { &hinges } else { &others }, EDITS);
        let bodies: Vec<_> = evenly_spread(&mates, MOVES).iter().map(|&id| assembly[id].between()[1]).collect();

        let double_joint = double_joints(analysis, &evenly_spread(&hinges, EDITS))?;
        let [remove_mate, add_mate] = remove_and_add(analysis, &mates)?;
        Ok(Self { remove_mate, add_mate, double_joint, move_body: move_bodies(analysis, &bodies)? })
    }

    fn slowest_of_mates(&self) -> f64 {
        self.remove_mate.max(self.add_mate).max(self.double_joint.unwrap_or(0.0))
    }
}

fn evenly_spread(ids: &[ConstraintId], count: usize) -> Vec<ConstraintId> {
    ids.iter().copied().step_by((ids.len() / count).max(1)).take(count).collect()
}

/// A bar from a body in the middle of the assembly to one near its end.
fn distant_mate(assembly: &Assembly) -> Spec {
    let size = assembly.body_count();
    let middle = assembly.body_id(size / 2).expect("the bodies are numbered from 0");
    let end = assembly.body_id(size - 5).expect("the bodies are numbered from 0");
    Spec::new(Kind::Distance, middle, end).a(point_near(assembly, middle)).b(point_near(assembly, end))
}

/// The point where a body's first mate is.
fn point_near(assembly: &Assembly, body: BodyId) -> Element {
    let first_mate = assembly.constraints_on(body)[0];
    let [(_, marker), _] = assembly[first_mate].markers();
    Element::point(marker.position())
}

/// The seconds for one family.
struct Times {
    anew: f64,
    edits: LocalEdits,
    distant_preview: f64,
    /// What tells the same without a live analysis: a new one, with the distant mate in it.
    anew_with_distant: f64,
    full_report: f64,
}

fn measure(mechanism: Mechanism, size: usize, seed: u64) -> anyhow::Result<Times> {
    let options = Options::default();
    let (assembly, _) = mechanism.generate(size, seed);
    let anew = best_time(|| Analysis::new(&assembly, &options).map(|analysis| analysis.summary())).seconds;

    let mut analysis = Analysis::owning(assembly.clone(), &options)?;
    let edits = LocalEdits::measure(&mut analysis)?;

    let mate = distant_mate(&assembly);
    let distant_preview = best_time(|| analysis.preview(mate.clone())).seconds;
    let mut extended = assembly;
    let id = extended.add_constraint(mate.clone())?;
    let with_distant = best_time(|| Analysis::new(&extended, &options).map(|analysis| analysis.role(id)));
    let previewed = analysis.preview(mate)?;
    let is_alike = |role: Preview| role.removes == previewed.removes && role.overlaps.len() == previewed.overlaps.len();
    ensure!(with_distant.result?.is_some_and(is_alike), "the preview on {} is wrong", mechanism.name());

    let full_report = best_time(|| analysis.report());
    let live = full_report.result?;
    let new = bodycad::analyze(analysis.assembly())?;
    ensure!(live == new, "the live report on {} differs from a new one", mechanism.name());

    Ok(Times {
        anew,
        edits,
        distant_preview,
        anew_with_distant: with_distant.seconds,
        full_report: full_report.seconds,
    })
}

pub fn run(settings: &Settings, report: &mut Report) -> anyhow::Result<()> {
    let size = if settings.quick { 1_000 } else { 10_000 };
    let mut rows = Vec::new();

    for mechanism in [Mechanism::FourBarChain, Mechanism::Machine, Mechanism::BoltedFrame] {
        let name = mechanism.name();
        eprintln!("live edits of {name}");
        let Times { anew, edits, distant_preview, anew_with_distant, full_report } =
            measure(mechanism, size, settings.seed)?;
        rows.push(vec![
            name.into(),
            figure(anew),
            figure(anew / edits.remove_mate),
            figure(anew / edits.add_mate),
            figure(edits.double_joint.map(|seconds| anew / seconds)),
            figure(anew / edits.move_body),
            figure(anew_with_distant / distant_preview),
            figure(anew / full_report),
        ]);

        let what = format!("Starting over against the slowest edit of a mate, `{name}` at {size}");
        report.target(what, Some(anew / edits.slowest_of_mates()), Goal::AtLeast(100.0));
        let what = format!("Starting over against a distant preview, `{name}` at {size}");
        report.target(what, Some(anew_with_distant / distant_preview), Goal::AtLeast(1.0));
    }

    let method = format!(
        "At {size} bodies: the time of a new `Analysis` and its `summary`, \
         over the mean time of an edit that asks for the summary\n\
         again, for {EDITS} mates or {MOVES} bodies. The mates of `bolted-frame` are those within its rigid runs. \
         There, changing a\n\
         freedom costs a new analysis, since all is one block. Moving a body off its mates costs more, \
         as the block is settled\n\
         first. A preview stands beside a new analysis with that mate."
    );
    let header = "\
        workload | anew, s | remove a mate | add a mate | double a hinge | move a body | \
        preview a distant mate | full report";
    report.section("Live edits", &method, header, &rows);
    Ok(())
}
