//! The other programs, each at its best setting. One that is missing leaves its column empty.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use bodycad::Assembly;
use bodycad::cadmatrix::Framework;
use bodycad::gcalg::nalgebra::DMatrix;
use bodycad::pebble::Graph;

use super::report::Report;

/// A setting of SuiteSparseQR that takes longer than this is given up.
const PATIENCE: Duration = Duration::from_secs(60);

const PYRIGI: &str = "import pyrigi, sys, time
graph = pyrigi.Graph([tuple(map(int, line.split())) for line in sys.stdin])
start = time.perf_counter()
rank = graph.spanning_kl_sparse_subgraph(2, 3).number_of_edges()
print(rank, time.perf_counter() - start)";

pub struct Peers {
    spqr: Option<PathBuf>,
    pyrigi: bool,
}

fn succeeds(command: &mut Command) -> bool {
    command.stderr(Stdio::null()).status().is_ok_and(|status| status.success())
}

/// Runs a peer that prints a rank and a time, and gives the time if the rank is right.
fn timed(command: &mut Command, input: &str, rank: usize) -> Option<f64> {
    let (start, mut child) = (Instant::now(), command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().ok()?);
    child.stdin.take()?.write_all(input.as_bytes()).ok()?;
    while child.try_wait().ok()?.is_none() {
        if start.elapsed() > PATIENCE {
            child.kill().ok()?;
        }
        std::thread::sleep(Duration::from_millis(50));
    }
    let answer = String::from_utf8(child.wait_with_output().ok()?.stdout).ok()?;
    answer.trim().strip_prefix(&format!("{rank} "))?.parse().ok()
}

impl Peers {
    pub fn find(scratch: &Path, report: &mut Report) -> Self {
        let (spqr, mut compiler) = (scratch.join("spqr"), Command::new("c++"));
        compiler.args(["-O2", "-I/usr/include/suitesparse"]).arg(crate::shell::root().join("benches/peers/spqr.cpp"));
        let peers = Self {
            spqr: succeeds(compiler.args(["-lspqr", "-lcholmod", "-o"]).arg(&spqr)).then_some(spqr),
            pyrigi: succeeds(Command::new("python3").args(["-c", "import pyrigi"])),
        };
        let advice = [
            (
                peers.spqr.is_none(),
                "SuiteSparseQR is missing. On Debian: `apt-get install g++ libsuitesparse-dev libopenblas-dev`.",
            ),
            (!peers.pyrigi, "PyRigi is missing: `pip install pyrigi`."),
        ];
        report.missing_peers.extend(
            advice
                .iter()
                .filter(|(missing, _)| *missing)
                .map(|(_, advice)| advice)
                .inspect(|advice| eprintln!("{advice}")),
        );
        peers
    }

    /// The fastest right answer among the matrix and its transpose, COLAMD and METIS, and one BLAS thread or all.
    pub fn spqr(&self, assembly: &Assembly, rank: usize) -> Option<f64> {
        let program = self.spqr.as_ref()?;
        let (file, mut text) = (program.with_extension("mtx"), Vec::new());
        bodycad::cadio::write_matrix_market(assembly, &mut text).ok()?;
        BufWriter::new(File::create(&file).ok()?).write_all(&text).ok()?;
        let run = |[form, order]: [&str; 2], threads: usize, repeats: &str| {
            timed(
                Command::new(program)
                    .arg(&file)
                    .args([form, order, repeats])
                    .env("OPENBLAS_NUM_THREADS", threads.to_string()),
                "",
                rank,
            )
        };
        let cores = std::thread::available_parallelism().ok()?.get();
        let settings = ["plain", "transposed"].into_iter().flat_map(|form| [[form, "colamd"], [form, "metis"]]);
        let (best, setting) = settings
            .filter_map(|setting| Some((run(setting, cores, "1")?, setting)))
            .min_by(|a, b| a.0.total_cmp(&b.0))?;
        Some(
            [1, cores]
                .into_iter()
                .filter_map(|threads| run(setting, threads, if best < 1.0 { "5" } else { "1" }))
                .fold(best, f64::min),
        )
    }

    pub fn pyrigi(&self, graph: &Graph, rank: usize) -> Option<f64> {
        let edges: String =
            graph.edges().iter().map(|edge| format!("{} {}\n", edge.ends()[0], edge.ends()[1])).collect();
        self.pyrigi.then(|| timed(Command::new("python3").args(["-c", PYRIGI]), &edges, rank))?
    }
}

/// The time of a dense SVD, which is what most people write.
pub fn dense_svd(assembly: &Assembly, rank: usize) -> Option<f64> {
    let framework = Framework::new(assembly, &assembly.constraints().map(|(id, _)| id).collect::<Vec<_>>());
    let (mut matrix, mut next) = (DMatrix::zeros(framework.row_count(), 6 * framework.node_count()), 0);
    framework.rows(&framework.start(), |row| {
        row.pieces().for_each(|(node, entries)| matrix.view_mut((next, 6 * node), (1, 6)).copy_from_slice(entries));
        next += 1;
    });
    let (seconds, found) = super::best_time(|| matrix.rank(1e-7));
    (found == rank).then_some(seconds)
}

/// The time of the `laman` crate, which finds the rank and no components.
pub fn laman(graph: &Graph, dof: usize) -> Option<f64> {
    let bars: Vec<_> = graph.edges().iter().map(|edge| edge.ends().into()).collect();
    let (seconds, found) = super::best_time(|| laman::rigidity(graph.vertex_count(), &bars));
    (found.ok()?.dof == dof).then_some(seconds)
}
