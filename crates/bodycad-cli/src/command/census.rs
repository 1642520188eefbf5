use std::io::Read;
use std::path::PathBuf;

use anyhow::Context;
use bodycad::cadio::{GraphLine, GraphStream};
use bodycad::pebble::Outcome;
use clap::ValueEnum;
use rayon::prelude::*;
use serde::Serialize;

use super::graph::{Counts, Rule};
use crate::input::{is_standard, name_of};
use crate::output::{self, Lines, Status};
use crate::progress::Progress;

/// A batch ends at this many bytes, so memory is bounded whatever the length of the stream.
const BATCH_BYTES: usize = 1 << 18;

/// Count the tight graphs in a stream of graph6 or sparse6, on all cores
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  nauty-geng 9 15:15 | bodycad census - --count 2,3
  nauty-geng -d2 10 17:17 3/64 | bodycad census - --count 2,3 --pass tight > laman-3.g6")]
pub struct Census {
    /// One graph on each line, as nauty writes them
    file: PathBuf,
    #[command(flatten)]
    counts: Counts,
    /// Copy the graphs with these outcomes to standard output, in order; the counts then go to standard error
    #[arg(long, value_name = "OUTCOMES", value_delimiter = ',', num_args = 0..=1, default_missing_value = "tight")]
    pass: Vec<Class>,
    /// Print the counts as JSON
    #[arg(long)]
    json: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
enum Class {
    /// Independent and rigid
    Tight,
    /// Independent and flexible
    Sparse,
    /// Dependent and rigid
    Spanning,
    /// Dependent and flexible
    Dependent,
}

#[derive(Debug, Default, Serialize)]
struct Tally {
    graphs: u64,
    tight: u64,
    sparse: u64,
    spanning: u64,
    dependent: u64,
}

impl Tally {
    fn add(&mut self, outcome: Outcome) -> Class {
        let (count, class) = match outcome {
            Outcome::Tight => (&mut self.tight, Class::Tight),
            Outcome::Sparse => (&mut self.sparse, Class::Sparse),
            Outcome::Spanning => (&mut self.spanning, Class::Spanning),
            Outcome::Dependent => (&mut self.dependent, Class::Dependent),
        };
        (*count, self.graphs) = (*count + 1, self.graphs + 1);
        class
    }
}

fn next_batch(stream: &mut GraphStream<'_>) -> Result<Vec<GraphLine>, bodycad::cadio::Error> {
    let (mut batch, mut bytes) = (Vec::new(), 0);
    while let Some(line) = (bytes < BATCH_BYTES).then(|| stream.next()).flatten().transpose()? {
        bytes += line.text().len();
        batch.push(line);
    }
    Ok(batch)
}

impl Census {
    fn count(&self, rule: Rule, mut stream: GraphStream<'_>) -> anyhow::Result<Tally> {
        let (progress, mut tally, mut batch) =
            (Progress::start("counting"), Tally::default(), next_batch(&mut stream)?);
        while !batch.is_empty() {
            let decide = |line: &GraphLine| line.parse().map(|graph| rule.extract(&graph).outcome());
            let (outcomes, next) =
                rayon::join(|| batch.par_iter().map(decide).collect::<Vec<_>>(), || next_batch(&mut stream));
            let mut passed = String::new();
            for (line, outcome) in batch.iter().zip(outcomes) {
                if self.pass.contains(&tally.add(outcome?)) {
                    passed.extend([line.text(), "\n"]);
                }
            }
            progress.bar.suspend(|| output::to_stdout(|out| out.write_all(passed.as_bytes())))?;
            progress.bar.set_message(format!("{} graphs", tally.graphs));
            batch = next?;
        }
        Ok(tally)
    }

    pub fn run(&self) -> anyhow::Result<Status> {
        let (name, rule, mut lines) = (name_of(&self.file), self.counts.rule(None)?, Lines::default());
        let reader: Box<dyn Read + Send> = match is_standard(&self.file) {
            true => Box::new(std::io::stdin()),
            false => Box::new(std::fs::File::open(&self.file).with_context(|| format!("{name}: cannot be opened"))?),
        };
        let tally @ Tally { graphs, tight, sparse, spanning, dependent } =
            self.count(rule, GraphStream::new(&name, reader))?;
        if self.json {
            lines.line(serde_json::to_string(&tally)?);
        } else {
            lines.line(format!("{name}: {tight} of {graphs} graphs are tight, by the {rule} count"));
            lines.detail(format!(
                "{sparse} sparse, {spanning} dependent with a spanning tight subgraph, {dependent} dependent without"
            ));
        }
        if self.pass.is_empty() {
            return lines.print();
        }
        lines.print_to_stderr();
        Ok(Status::Analysed)
    }
}
