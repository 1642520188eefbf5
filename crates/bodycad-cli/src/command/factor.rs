use std::path::PathBuf;

use anyhow::Context;
use bodycad::Name;
use bodycad::pebble::{ColorCount, EdgeId, FactorKind, PureCondition, Term};
use clap::ValueEnum;
use serde::Serialize;

use crate::input::{self, LabelledGraph, name_of};
use crate::output::{self, Lines, Status};
use crate::progress::Progress;
use crate::view::words::counted;

/// Factor the pure condition of a tight graph, or of a minimally rigid assembly
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  bodycad factor frame.txt --ab 1,2
  bodycad factor frame.txt --ab 1,2 --method paper --expand fans
  bodycad factor rails.ron")]
pub struct Factor {
    /// An edge list, or an assembly
    file: PathBuf,
    /// The count; A is 0 for bars alone [default for an assembly: 3,3, or 1,2 in the plane]
    #[arg(long, value_name = "A,B", value_parser = input::color_count)]
    ab: Option<ColorCount>,
    /// How to find the factors
    #[arg(long, default_value = "exact")]
    method: Method,
    /// Also expand the pure condition
    #[arg(long, value_name = "BY")]
    expand: Option<Expansion>,
    /// Refuse an expansion with more terms than this
    #[arg(long, value_name = "N", default_value_t = 10_000)]
    max_terms: usize,
    /// Print the report as JSON
    #[arg(long)]
    json: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
enum Method {
    /// The irreducible factors, from circuits
    Exact,
    /// The factor graphs of Farre et al.'s Algorithm 4, which may be coarser
    Paper,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
enum Expansion {
    /// A product of brackets for each fan
    Fans,
    /// A monomial for each split into spanning trees
    Trees,
}

#[derive(Debug, Serialize)]
struct Output<'a> {
    factors: Vec<&'a [EdgeId]>,
    kinds: Vec<FactorKind>,
    #[serde(skip_serializing_if = "Option::is_none")]
    factor_constraints: Option<Vec<Vec<Name>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    terms: Option<&'a [Term]>,
    warnings: &'a [String],
}

impl Factor {
    pub fn run(&self) -> anyhow::Result<Status> {
        let (name, progress, input) =
            (name_of(&self.file), Progress::start("factoring"), LabelledGraph::read(&self.file)?);
        let count = self
            .ab
            .or(input.assembly.as_ref().map(|(_, count)| *count))
            .context("say which count to use, as in --ab 1,2")?;
        let condition = PureCondition::new(&input.graph, count).context(name.clone())?;
        let factors = if self.method == Method::Exact { condition.factors() } else { condition.factor_graphs() };
        let expand = |by| {
            if by == Expansion::Fans {
                condition.fans(self.max_terms)
            } else {
                condition.tree_monomials(self.max_terms)
            }
        };
        let terms = self.expand.map(expand).transpose().context(name.clone())?;
        drop(progress);
        if self.json {
            return output::print_json(&Output {
                factors: factors.iter().map(|factor| &factor.edges[..]).collect(),
                kinds: factors.iter().map(|factor| factor.kind).collect(),
                factor_constraints: factors.iter().map(|factor| input.constraints_of(&factor.edges)).collect(),
                terms: terms.as_deref(),
                warnings: &input.warnings,
            });
        }
        let (mut lines, what) =
            (Lines::default(), if self.method == Method::Exact { "irreducible factor" } else { "factor graph" });
        lines.line(format!("{name}: the {count} pure condition has {}", counted(factors.len(), what)));
        factors
            .iter()
            .for_each(|factor| lines.detail(format!("edges {}: {}", input.describe(&factor.edges), factor.kind)));
        let [open, close] = if self.expand == Some(Expansion::Fans) { ['[', ']'] } else { ['{', '}'] };
        for Term { sign, groups, .. } in terms.iter().flatten() {
            let group = |edges: &Vec<EdgeId>| {
                format!("{open}{}{close}", edges.iter().map(ToString::to_string).collect::<Vec<_>>().join(" "))
            };
            lines.detail(format!(
                "{} {}",
                if *sign > 0 { '+' } else { '-' },
                groups.iter().map(group).collect::<String>()
            ));
        }
        lines.warnings(&input.warnings);
        lines.print()
    }
}
