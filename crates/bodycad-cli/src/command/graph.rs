use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Context, bail};
use bodycad::Name;
use bodycad::pebble::{Color, ColorCount, Count, EdgeId, Extraction, Game, Outcome, Sparsity};
use serde::Serialize;
use serde_json::Value;

use crate::input::{self, LabelledGraph, is_standard, name_of};
use crate::output::{self, Lines, Status, clean};
use crate::progress::Progress;
use crate::view::words::{counted, listed};

// The count to play. An assembly needs none.
#[derive(Debug, clap::Args)]
#[group(multiple = false)]
pub struct Counts {
    /// (k,l)-sparsity, for 0 ≤ l < 2k; colours are ignored
    #[arg(long, value_name = "K,L", value_parser = input::count)]
    count: Option<Count>,
    #[arg(long, value_name = "A,B", value_parser = input::color_count, help = "[a,b]-sparsity of red and black edges")]
    ab: Option<ColorCount>,
    /// Nested sparsity: (k1,l1) on all edges, and (k2,l2) on the red ones
    #[arg(long, value_name = "K1,L1,K2,L2", value_parser = input::nested_count)]
    nested: Option<[Count; 2]>,
}

#[derive(Clone, Copy, Debug)]
pub enum Rule {
    Matroid(Sparsity),
    Nested([Count; 2]),
}

impl Counts {
    pub fn rule(&self, default: Option<ColorCount>) -> anyhow::Result<Rule> {
        let matroid = self.count.map(Sparsity::from).or(self.ab.or(default).map(Sparsity::from));
        self.nested
            .map(Rule::Nested)
            .or(matroid.map(Rule::Matroid))
            .context("say which count to use: --count K,L, --ab A,B or --nested K1,L1,K2,L2")
    }
}

impl Rule {
    pub fn extract(self, graph: &bodycad::pebble::Graph) -> Extraction<'_> {
        match self {
            Self::Matroid(sparsity) => graph.extract(sparsity),
            Self::Nested([all, red]) => graph.extract_nested(all, red),
        }
    }
}

impl std::fmt::Display for Rule {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Matroid(sparsity) => sparsity.fmt(f),
            Self::Nested([all, red]) => write!(f, "nested ({},{},{},{})", all.k(), all.l(), red.k(), red.l()),
        }
    }
}

/// Play a pebble game on an edge list, or on an assembly's primitive cad graph
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  bodycad graph bars.txt --count 2,3 --circuits
  bodycad graph dice.ron --trees
  bodycad graph frame.txt --nested 6,6,3,3 --dot - | dot -Tsvg > frame.svg")]
pub struct Graph {
    /// An edge list (`u v` or `u v red` on each line), one graph6 or sparse6 line, or an assembly
    file: PathBuf,
    #[command(flatten)]
    counts: Counts,
    /// Play the edges in the file's order, and show the circuit of each rejected one
    #[arg(long, conflicts_with = "nested")]
    circuits: bool,
    /// Split the independent edges of a rigid graph into spanning trees
    #[arg(long, conflicts_with = "nested")]
    trees: bool,
    /// Write the graph as Graphviz DOT, with rejected edges dashed
    #[arg(long, value_name = "OUT", num_args = 0..=1, default_missing_value = "-")]
    dot: Option<PathBuf>,
    /// Print the report as JSON
    #[arg(long)]
    json: bool,
}

#[derive(Debug, Serialize)]
struct Output<'a> {
    vertices: usize,
    edges: usize,
    rank: usize,
    dof: usize,
    outcome: Outcome,
    components: Vec<Vec<Value>>,
    rejected: Vec<EdgeId>,
    #[serde(skip_serializing_if = "Option::is_none")]
    circuits: Option<Vec<Vec<EdgeId>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    trees: Option<Vec<Vec<EdgeId>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    edge_constraints: Option<&'a [Name]>,
    warnings: &'a [String],
}

fn trees(graph: &bodycad::pebble::Graph, sparsity: Sparsity, rejected: &[EdgeId]) -> anyhow::Result<Vec<Vec<EdgeId>>> {
    let count = match sparsity {
        Sparsity::Colored(count) => count,
        Sparsity::Plain(count) if count.k() == count.l() => ColorCount::new(count.k(), 0)?,
        _ => bail!("a {sparsity}-tight graph is no union of spanning trees; --trees needs --ab, or --count K,K"),
    };
    let kept: Vec<_> =
        (0..graph.edges().len()).map(EdgeId::new).filter(|edge| rejected.binary_search(edge).is_err()).collect();
    let trees = graph
        .with_edges(kept.iter().copied())
        .tree_decomposition(count)
        .context("its independent edges do not split into spanning trees")?;
    Ok(trees.iter().map(|tree| tree.iter().map(|edge| kept[edge.index()]).collect()).collect())
}

fn write_dot(input: &LabelledGraph, rejected: &[EdgeId], out: &mut dyn Write) -> io::Result<()> {
    let quoted =
        |text: &str| format!("\"{}\"", clean(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;"));
    writeln!(out, "graph {{")?;
    input
        .vertices
        .iter()
        .enumerate()
        .try_for_each(|(index, name)| writeln!(out, "  {index} [label={}];", quoted(name)))?;
    for (edge, id) in input.graph.edges().iter().zip((0..).map(EdgeId::new)) {
        let ([u, v], color) = (edge.ends(), if edge.color() == Color::Red { "red" } else { "black" });
        let style = if rejected.binary_search(&id).is_ok() { ", style=dashed" } else { "" };
        writeln!(out, "  {u} -- {v} [label={}, color={color}{style}];", quoted(&input.describe(&[id])))?;
    }
    writeln!(out, "}}")
}

fn text(input: &LabelledGraph, rule: Rule, components: &[Vec<usize>], output: &Output<'_>) -> Lines {
    const SHOWN: usize = 20;
    let (Output { vertices, edges, rank, dof, outcome, rejected, .. }, mut lines) = (output, Lines::default());
    lines.line(format!("{}: {outcome}, by the {rule} count", name_of(&input.file)));
    lines.detail(format!(
        "{vertices} vertices, {}, rank {rank}; {} left",
        counted(*edges, "edge"),
        counted(*dof, "freedom")
    ));
    if !rejected.is_empty() {
        let more = rejected
            .get(SHOWN..)
            .filter(|more| !more.is_empty())
            .map_or(String::new(), |more| format!(" and {} more", more.len()));
        lines.detail(format!("Rejected edges: {}{more}", input.describe(&rejected[..rejected.len().min(SHOWN)])));
    }
    for component in components.iter().take(SHOWN) {
        lines.detail(format!("Component: {}", listed(component.iter().map(|&vertex| &input.vertices[vertex]), SHOWN)));
    }
    if components.len() > SHOWN {
        lines.detail(format!("{} more components; --json lists all", components.len() - SHOWN));
    }
    for (edge, circuit) in rejected.iter().zip(output.circuits.iter().flatten()) {
        lines.detail(format!("Circuit of edge {edge}: {}", input.describe(circuit)));
    }
    output
        .trees
        .iter()
        .flatten()
        .zip(1..)
        .for_each(|(tree, number)| lines.detail(format!("Tree {number}: {}", input.describe(tree))));
    lines.warnings(output.warnings);
    lines
}

impl Graph {
    pub fn run(&self) -> anyhow::Result<Status> {
        let (progress, input) = (Progress::start("playing"), LabelledGraph::read(&self.file)?);
        let (graph, rule) = (&input.graph, self.counts.rule(input.assembly.as_ref().map(|(_, count)| *count))?);
        let extraction = rule.extract(graph);
        let components = extraction.components();
        // Numbers stay numbers, so long as they fit the integers that every JSON reader has.
        let vertex = |&vertex: &usize| {
            let name = &input.vertices[vertex];
            name.parse::<u32>()
                .ok()
                .filter(|number| number.to_string() == *name)
                .map_or_else(|| name.as_str().into(), Value::from)
        };
        let mut output = Output {
            vertices: graph.vertex_count(),
            edges: graph.edges().len(),
            rank: extraction.rank(),
            dof: extraction.dof(),
            outcome: extraction.outcome(),
            components: components.iter().map(|component| component.iter().map(vertex).collect()).collect(),
            rejected: extraction.rejected().collect(),
            circuits: None,
            trees: None,
            edge_constraints: input.assembly.as_ref().map(|(names, _)| &names[..]),
            warnings: &input.warnings,
        };
        if let Rule::Matroid(sparsity) = rule {
            if self.circuits {
                let mut game = Game::play(graph, sparsity);
                output.rejected = game.rejected().collect();
                output.circuits = output.rejected.iter().map(|&edge| game.circuit(edge)).collect();
            }
            output.trees = self
                .trees
                .then(|| trees(graph, sparsity, &output.rejected))
                .transpose()
                .context(name_of(&self.file))?;
        }
        drop(progress);
        if let Some(path) = &self.dot {
            output::to_file(path, Some(&self.file), |out| write_dot(&input, &output.rejected, out))?;
        }
        match &self.dot {
            Some(path) if is_standard(path) => Ok(Status::Analysed),
            _ if self.json => output::print_json(&output),
            _ => text(&input, rule, &components, &output).print(),
        }
    }
}
