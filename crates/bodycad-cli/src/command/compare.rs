use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::path::PathBuf;

use anyhow::{Context, bail};
use bodycad::theory::{Comparison, Disagreement, Mate, Sampler};
use bodycad::{Assembly, Dimension, Options, cadio};
use rayon::prelude::*;
use serde::Serialize;

use crate::input::{Precision, name_of};
use crate::output::{self, Lines, Status, clean};
use crate::progress::Progress;

/// The table in text shows this many random samples, and this many kinds of smallest example.
const SHOWN: usize = 12;

fn range(text: &str) -> anyhow::Result<RangeInclusive<usize>> {
    let (low, high) = text.split_once("..").or(text.split_once('-')).unwrap_or((text, text));
    match (low.trim().parse(), high.trim().parse()) {
        (Ok(low), Ok(high)) if low <= high && high <= 100_000 => Ok(low..=high),
        _ => bail!("expected a number up to 100000, or a range such as 2..6"),
    }
}

/// `cad`, `joints`, a mate's name, or a word of some names, such as `distance`.
fn mates(text: &str) -> anyhow::Result<Vec<Mate>> {
    let (all, wanted) = ([Mate::CAD, Mate::JOINTS].concat(), text.trim().to_lowercase());
    let is_named = |mate: &&Mate| mate.to_string() == wanted || mate.to_string().rsplit('-').next() == Some(&wanted);
    match (wanted.as_str(), all.iter().filter(is_named).copied().collect::<Vec<_>>()) {
        ("all", _) => Ok(all),
        ("cad", _) => Ok(Mate::CAD.into()),
        ("joints", _) => Ok(Mate::JOINTS.into()),
        (_, named) if !named.is_empty() => Ok(named),
        _ => bail!(
            "expected all, cad, joints, a kind such as distance, or one of {}",
            all.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ")
        ),
    }
}

/// Set the nested, combinatorial, generic and numeric ranks side by side, on random assemblies or on files
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  bodycad compare --samples 5000 --save found
  bodycad compare --kinds revolute,ball --grid --bodies 4..8 --csv > ranks.csv
  bodycad compare models/*.xml")]
pub struct Compare {
    /// Assemblies to compare. Without any, random ones are drawn
    #[arg(value_name = "FILE", conflicts_with_all = ["samples", "seed", "bodies", "constraints", "kinds", "grid", "planar"])]
    files: Vec<PathBuf>,
    /// How many random assemblies to draw
    #[arg(long, value_name = "N", default_value_t = 1000, value_parser = clap::value_parser!(u64).range(1..=50_000_000))]
    samples: u64,
    /// The seed of the first. Each next one has the next seed
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// How many bodies each has
    #[arg(long, value_name = "N..M", default_value = "2..6", value_parser = range)]
    bodies: RangeInclusive<usize>,
    /// How many constraints each has [default: about as many rows as rigidity takes]
    #[arg(long, value_name = "N..M", value_parser = range)]
    constraints: Option<RangeInclusive<usize>>,
    /// The mix: all, cad, joints, or names such as revolute, distance and point-line-coincident. Repeat one to weight it
    #[arg(long, value_delimiter = ',', default_value = "cad", value_parser = mates)]
    kinds: Vec<Vec<Mate>>,
    /// Put the geometry on a small grid, and not in general position
    #[arg(long)]
    grid: bool,
    /// Draw 2D assemblies
    #[arg(long)]
    planar: bool,
    /// Save each disagreement, shrunk, as a native file in this folder
    #[arg(long, value_name = "FOLDER")]
    save: Option<PathBuf>,
    /// Print every row as CSV
    #[arg(long, conflicts_with = "json")]
    csv: bool,
    /// Print every row as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    precision: Precision,
}

#[derive(Debug, Serialize)]
struct Row {
    name: String,
    bodies: usize,
    constraints: usize,
    #[serde(flatten)]
    ranks: Comparison,
    disagreements: Vec<Example>,
}

#[derive(Debug, Serialize)]
struct Example {
    ranks: Disagreement,
    /// The kinds of the constraints that are left after shrinking.
    shrunk: Vec<String>,
    saved: Option<PathBuf>,
}

impl Compare {
    fn row(&self, name: String, stem: &str, assembly: &Assembly, options: &Options) -> anyhow::Result<Row> {
        let ranks = Comparison::new(assembly, options).context(name.clone())?;
        let example = |disagreement: Disagreement| {
            let small = disagreement.shrink(assembly, options)?;
            let saved = self
                .save
                .as_ref()
                .map(|folder| folder.join(format!("{stem}-{}.ron", disagreement.to_string().replace(" > ", "-"))));
            saved
                .iter()
                .try_for_each(|path| output::to_file(path, None, |out| cadio::write_ron(&small, out)).map(|_| ()))?;
            let mut shrunk: Vec<_> =
                small.constraints().map(|(_, constraint)| format!("{:?}", constraint.form())).collect();
            shrunk.sort_unstable();
            Ok(Example { ranks: disagreement, shrunk, saved })
        };
        let disagreements = ranks.disagreements().into_iter().map(example).collect::<anyhow::Result<_>>()?;
        Ok(Row { name, bodies: assembly.body_count(), constraints: assembly.constraint_count(), ranks, disagreements })
    }

    fn rows(&self) -> anyhow::Result<Vec<anyhow::Result<Row>>> {
        let (progress, options, mates) = (Progress::start("comparing"), self.precision.options(), self.kinds.concat());
        if *self.bodies.start() < 2 || (self.planar && !mates.iter().any(|mate| mate.is_planar())) {
            bail!("--bodies must be at least 2, and with --planar one of --kinds must exist in the plane");
        }
        let dimension = if self.planar { Dimension::Two } else { Dimension::Three };
        let sampler = Sampler::default().dimension(dimension).bodies(self.bodies.clone()).mates(mates).grid(self.grid);
        let sampler = self.constraints.iter().fold(sampler, |sampler, range| sampler.constraints(range.clone()));
        let total = if self.files.is_empty() { self.samples as usize } else { self.files.len() };
        progress.bar.set_length(total as u64);
        let row = |index: usize| match self.files.get(index) {
            Some(path) => self.row(
                name_of(path),
                &format!("{}-{}", index + 1, path.file_stem().unwrap_or_default().display()),
                &self.precision.read(path)?,
                &options,
            ),
            None => {
                let seed = self.seed.wrapping_add(index as u64);
                self.row(
                    format!("seed {seed}"),
                    &format!("seed-{seed}"),
                    &self.precision.applied(sampler.sample(seed))?,
                    &options,
                )
            }
        };
        Ok((0..total).into_par_iter().map(row).inspect(|_| progress.bar.inc(1)).collect())
    }

    fn text(&self, rows: &[Row]) -> Lines {
        let (mut lines, differing) = (Lines::default(), || rows.iter().filter(|row| !row.disagreements.is_empty()));
        lines.line(format!(
            "The four ranks agree on {} of {} assemblies",
            rows.len() - differing().count(),
            rows.len()
        ));
        let shown: Vec<_> =
            if self.files.is_empty() { differing().take(SHOWN).collect() } else { rows.iter().collect() };
        if !shown.is_empty() {
            lines.line("");
            lines.line("  bodies    rows  nested  combinatorial  generic  numeric");
        }
        for Row { name, bodies, ranks: Comparison { rows, nested, combinatorial, generic, numeric, .. }, .. } in shown {
            lines.line(format!("{bodies:8}{rows:8}{nested:8}{combinatorial:15}{generic:9}{numeric:9}  {name}"));
        }
        let mut kinds = BTreeMap::<_, BTreeMap<_, Vec<_>>>::new();
        for (row, example) in rows.iter().flat_map(|row| row.disagreements.iter().map(move |example| (row, example))) {
            kinds
                .entry(example.ranks)
                .or_default()
                .entry((example.shrunk.len(), &example.shrunk))
                .or_default()
                .push((row, example));
        }
        for (disagreement, examples) in kinds {
            lines.line("");
            lines.line(format!(
                "{disagreement} in {}; the smallest causes:",
                examples.values().map(Vec::len).sum::<usize>()
            ));
            for ((_, shrunk), found) in examples.iter().take(SHOWN / 3) {
                let place =
                    found[0].1.saved.as_ref().map_or(found[0].0.name.clone(), |path| path.display().to_string());
                lines.detail(format!(
                    "{} ({}, first in {place})",
                    crate::view::words::listed(shrunk.iter(), SHOWN),
                    crate::view::words::counted(found.len(), "time")
                ));
            }
        }
        lines
    }

    pub fn run(&self) -> anyhow::Result<Status> {
        self.save.iter().try_for_each(|folder| {
            std::fs::create_dir_all(folder).with_context(|| format!("{}: cannot be made", folder.display()))
        })?;
        let mut status = Status::Analysed;
        let rows: Vec<_> = self
            .rows()?
            .into_iter()
            .filter_map(|row| row.map_err(|error| status = output::complain(&error)).ok())
            .collect();
        let printed = if self.json {
            output::print_json(&serde_json::json!({"assemblies": rows}))
        } else if self.csv {
            output::to_stdout(|out| {
                writeln!(out, "name,bodies,constraints,rows,nested,combinatorial,generic,numeric")?;
                rows.iter().try_for_each(|Row { name, bodies, constraints, ranks: Comparison { rows, nested, combinatorial, generic, numeric, .. }, .. }| {
                    // A spreadsheet would run a name that starts like a formula.
                    let (guard, name) = (if name.starts_with(['=', '+', '-', '@']) { "./" } else { "" }, clean(name).replace('"', "\"\""));
                    writeln!(out, "\"{guard}{name}\",{bodies},{constraints},{rows},{nested},{combinatorial},{generic},{numeric}")
                })
            })
        } else {
            self.text(&rows).print()
        };
        printed.map(|_| status)
    }
}
