//! Arguments that several commands share, and the files that they name.

use std::path::{Path, PathBuf};

use anyhow::{Context, bail};
use bodycad::cadio::{Content, NamedGraph, Source};
use bodycad::pebble::{ColorCount, Count};
use bodycad::theory::PrimitiveGraph;
use bodycad::{Assembly, Name, Options};

pub fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

pub fn name_of(path: &Path) -> String {
    if is_standard(path) { "standard input".into() } else { path.display().to_string() }
}

pub fn source(path: &Path) -> Result<Source, bodycad::cadio::Error> {
    if is_standard(path) { Source::from_reader(name_of(path), std::io::stdin().lock()) } else { Source::open(path) }
}

/// `N` whole numbers with commas between them.
fn numbers<const N: usize>(text: &str, example: &str) -> anyhow::Result<[usize; N]> {
    let numbers: Option<Vec<usize>> = text.split(',').map(|number| number.trim().parse().ok()).collect();
    numbers
        .and_then(|numbers| numbers.try_into().ok())
        .with_context(|| format!("expected {N} whole numbers with commas between them, as in {example}"))
}

pub fn count(text: &str) -> anyhow::Result<Count> {
    let [k, l] = numbers(text, "2,3")?;
    Ok(Count::new(k, l)?)
}

pub fn color_count(text: &str) -> anyhow::Result<ColorCount> {
    let [a, b] = numbers(text, "3,3")?;
    Ok(ColorCount::new(a, b)?)
}

pub fn nested_count(text: &str) -> anyhow::Result<[Count; 2]> {
    let [k1, l1, k2, l2] = numbers(text, "6,6,3,3")?;
    Ok([Count::new(k1, l1)?, Count::new(k2, l2)?])
}

fn tolerance(text: &str) -> anyhow::Result<f64> {
    match text.parse() {
        Ok(tolerance) if Assembly::new().set_tolerance(tolerance).is_ok() => Ok(tolerance),
        _ => bail!("expected a number from 1e-14 to 0.1, such as 1e-5"),
    }
}

#[derive(Debug, clap::Args)]
pub struct Precision {
    /// Take pivots and residuals up to this size for zero [default: 1e-6; 1e-5 for CAD files; 1e-4 for MJCF]
    #[arg(long, value_name = "SIZE", value_parser = tolerance)]
    tolerance: Option<f64>,
    /// Refuse an assembly whose elimination needs more megabytes than this [default: the memory that is free]
    #[arg(long, value_name = "MB")]
    memory_limit: Option<u64>,
}

impl Precision {
    pub fn read(&self, path: &Path) -> anyhow::Result<Assembly> {
        let assembly = source(path)?.assembly()?;
        self.applied(assembly)
    }

    pub fn applied(&self, mut assembly: Assembly) -> anyhow::Result<Assembly> {
        assembly.set_tolerance(self.tolerance.unwrap_or(assembly.tolerance()))?;
        Ok(assembly)
    }

    pub fn options(&self) -> Options {
        let free = || {
            let mut system = sysinfo::System::new();
            system.refresh_memory();
            let allowed = system.cgroup_limits().map_or(u64::MAX, |limits| limits.total_memory);
            Some(system.available_memory().min(allowed)).filter(|&bytes| bytes > 0)
        };
        Options::default().memory_limit(
            self.memory_limit.map(|megabytes| megabytes.saturating_mul(1_000_000)).or_else(free).unwrap_or(u64::MAX),
        )
    }
}

/// A graph from an edge list, or an assembly's primitive cad graph.
#[derive(Debug)]
pub struct LabelledGraph {
    pub file: PathBuf,
    pub graph: bodycad::pebble::Graph,
    pub vertices: Vec<String>,
    /// For an assembly: the constraint of each edge, and the count that goes with its dimension.
    pub assembly: Option<(Vec<Name>, ColorCount)>,
    pub warnings: Vec<String>,
}

impl LabelledGraph {
    pub fn read(path: &Path) -> anyhow::Result<Self> {
        let assembly = match source(path)?.content()? {
            Content::Graph(NamedGraph { graph, names, warnings, .. }) => {
                return Ok(Self { file: path.into(), graph, vertices: names, assembly: None, warnings });
            }
            Content::Assembly(assembly) => assembly,
            _ => bail!("{}: this is a System, and not a graph or an assembly; use `bodycad structural`", name_of(path)),
        };
        let PrimitiveGraph { graph, bodies, constraints, .. } = PrimitiveGraph::new(&assembly);
        let vertices = bodies
            .iter()
            .map(|merged| merged.iter().map(|&body| &**assembly[body].name()).collect::<Vec<_>>().join("+"))
            .collect();
        let relations = assembly.constraints().filter(|(_, constraint)| constraint.kind().is_relation());
        let left_out = relations.map(|(_, relation)| format!("{} is a relation, which has no edge", relation.name()));
        let warnings = assembly.notes().iter().map(ToString::to_string).chain(left_out).collect();
        let count = if assembly.dimension() == bodycad::Dimension::Two { ColorCount::PLANE } else { ColorCount::SPACE };
        Ok(Self {
            file: path.into(),
            graph,
            vertices,
            assembly: Some((constraints.iter().map(|&id| assembly[id].name().clone()).collect(), count)),
            warnings,
        })
    }

    /// The constraints of some edges, each once. `None` for an edge list.
    pub fn constraints_of(&self, edges: &[bodycad::pebble::EdgeId]) -> Option<Vec<Name>> {
        let (names, _) = self.assembly.as_ref()?;
        let mut names: Vec<_> = edges.iter().map(|edge| names[edge.index()].clone()).collect();
        names.dedup();
        Some(names)
    }

    /// Edges by number, and for an assembly by constraint too.
    pub fn describe(&self, edges: &[bodycad::pebble::EdgeId]) -> String {
        let numbers = edges.iter().map(ToString::to_string).collect::<Vec<_>>().join(" ");
        self.constraints_of(edges).map_or_else(|| numbers.clone(), |names| format!("{numbers} ({})", names.join(", ")))
    }
}
