use std::path::PathBuf;

use anstyle::Style;
use anyhow::Context;
use bodycad::dorflow::{Decomposition, Kind, Mobility, ObjectId, Subsystem, System, Verdict};
use serde::Serialize;

use crate::input::{name_of, source};
use crate::output::{self, Lines, Status};
use crate::progress::Progress;
use crate::view::words::{counted, listed};

/// Judge a system of points, lines and planes by structural rigidity, and check the count on a random witness
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  bodycad structural sketch.ron
  bodycad structural sketch.ron --only A,C,D,E --decompose")]
pub struct Structural {
    /// A native System
    file: PathBuf,
    /// Judge only these objects, in the context of the whole system
    #[arg(long, value_name = "A,B,..", value_delimiter = ',')]
    only: Vec<String>,
    /// Show the rigid subsystems in the order in which a solver would assemble them
    #[arg(long)]
    decompose: bool,
    /// Print the report as JSON
    #[arg(long)]
    json: bool,
}

#[derive(Debug, Serialize)]
struct Link<'a> {
    kind: Kind,
    between: [&'a str; 2],
}

#[derive(Debug, Serialize)]
struct Step<'a> {
    joins: Vec<usize>,
    adds: Vec<&'a str>,
}

#[derive(Debug, Serialize)]
struct Plan<'a> {
    steps: Vec<Step<'a>>,
    clusters: Vec<Vec<&'a str>>,
}

#[derive(Debug, Serialize)]
struct Output<'a> {
    dof: isize,
    dor: usize,
    s_rig1: Verdict,
    #[serde(serialize_with = "or_trivial")]
    s_rig1_heuristic: Option<Verdict>,
    s_rig2: Verdict,
    over: Vec<&'a str>,
    over_constraints: Vec<Link<'a>>,
    witness: Option<Mobility>,
    angular: Option<Mobility>,
    #[serde(skip_serializing_if = "Option::is_none")]
    decomposition: Option<Plan<'a>>,
    warnings: Vec<String>,
}

fn or_trivial<S: serde::Serializer>(verdict: &Option<Verdict>, serializer: S) -> Result<S::Ok, S::Error> {
    match verdict {
        Some(verdict) => verdict.serialize(serializer),
        None => serializer.serialize_str("trivial"),
    }
}

fn in_words(Mobility { dof, redundant, .. }: Mobility) -> String {
    format!("{}, {}", counted(dof, "internal freedom"), counted(redundant, "redundant row"))
}

impl<'a> Output<'a> {
    fn new(system: &'a System, part: &Subsystem<'_>, decompose: bool) -> Self {
        let names = |objects: &[ObjectId]| objects.iter().map(|&object| system.name(object)).collect::<Vec<_>>();
        let (over, s_rig2, witness, mut warnings) =
            (part.minimal_over_rigid(), part.s_rig2(), part.witness(), Vec::new());
        match &witness {
            Err(reason) => warnings.push(format!("there is no witness, so the count is not checked: {reason}")),
            Ok(found) if (found.redundant > 0) != (s_rig2 == Verdict::Over) => {
                warnings.push(format!("the witness disagrees with the count, and is the one to trust: s_rig2 says {s_rig2}, but the system has {}", in_words(*found)));
            }
            Ok(_) => {}
        }
        let plan = |Decomposition { steps, clusters, .. }| Plan {
            steps: steps.iter().map(|step| Step { joins: step.joins.clone(), adds: names(&step.adds) }).collect(),
            clusters: clusters.iter().map(|cluster| names(cluster)).collect(),
        };
        let decomposition = decompose.then(|| part.decompose()).flatten().map(plan);
        warnings
            .extend((decompose && decomposition.is_none()).then(|| {
                "an over-rigid system has no decomposition; remove a constraint of its over-rigid set".into()
            }));
        let links = over
            .iter()
            .flat_map(Subsystem::constraints)
            .map(|link| Link { kind: link.kind(), between: link.between().map(|end| system.name(end)) });
        Self {
            dof: part.dof(),
            dor: part.dor(),
            s_rig1: part.s_rig1(),
            s_rig1_heuristic: part.s_rig1_heuristic(),
            s_rig2,
            over_constraints: links.collect(),
            over: over.as_ref().map(|over| names(over.objects())).unwrap_or_default(),
            witness: witness.ok(),
            angular: part.angular(),
            decomposition,
            warnings,
        }
    }

    fn text(&self, name: &str) -> Lines {
        const SHOWN: usize = 60;
        let (Self { dof, dor, s_rig1, s_rig2, .. }, mut lines, bold) = (self, Lines::default(), Style::new().bold());
        let doubted = self.witness.is_some_and(|witness| (witness.redundant > 0) != (*s_rig2 == Verdict::Over));
        lines.line(format!(
            "{name}: {s_rig2} by the count{}; dof {dof}, dor {dor}",
            if doubted { ", but the witness disagrees" } else { "" }
        ));
        lines.line("");
        lines.line(format!("  s_rig2                 {s_rig2}"));
        lines.line(format!("  s_rig1                 {s_rig1}"));
        lines.line(format!(
            "  s_rig1 with heuristic  {}",
            self.s_rig1_heuristic.map_or("trivial".into(), |verdict| verdict.to_string())
        ));
        lines.line(format!("  witness                {}", self.witness.map_or("none".into(), in_words)));
        self.angular
            .into_iter()
            .for_each(|angular| lines.line(format!("  angular                {}", in_words(angular))));
        if !self.over.is_empty() {
            lines.heading(bold, "Over-rigid", &format!("{}, and no part of them", listed(self.over.iter(), SHOWN)));
            lines.detail(listed(
                self.over_constraints.iter().map(|Link { kind, between: [a, b] }| format!("{kind} {a}-{b}")),
                SHOWN,
            ));
        }
        if let Some(Plan { steps, clusters }) = &self.decomposition {
            lines.heading(bold, "Decomposition", &counted(steps.len(), "rigid step"));
            for (number, Step { joins, adds }) in steps.iter().enumerate() {
                let parts: Vec<_> = joins
                    .iter()
                    .map(|step| format!("step {step}"))
                    .chain(adds.iter().map(|&name| name.into()))
                    .collect();
                lines.detail(format!("step {number}: {}", parts.join(" + ")));
            }
            clusters
                .iter()
                .for_each(|cluster| lines.detail(format!("Maximal rigid cluster: {}", listed(cluster.iter(), SHOWN))));
        }
        self.warnings.iter().for_each(|warning| lines.heading(bold, "Warning", warning));
        lines
    }
}

impl Structural {
    pub fn run(&self) -> anyhow::Result<Status> {
        let (name, progress, system) =
            (name_of(&self.file), Progress::start("counting"), source(&self.file)?.system()?);
        let chosen: Result<Vec<_>, _> =
            self.only.iter().map(|name| system.find(name).or_else(|_| system.find(name.trim()))).collect();
        let (chosen, context) = (chosen.with_context(|| format!("{name}: --only"))?, system.context());
        let output = Output::new(
            &system,
            &if chosen.is_empty() { context.whole() } else { context.subsystem(chosen) },
            self.decompose,
        );
        drop(progress);
        if self.json { output::print_json(&output) } else { output.text(&name).print() }
    }
}
