//! The other programs, each at its best setting. One that is missing leaves its column empty.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use bodycad::Assembly;
use bodycad::pebble::Graph;

use super::timing::{MOST_RUNS, best_time};
use crate::shell;

/// A run of a peer that takes longer than this is given up.
const PATIENCE: Duration = Duration::from_secs(60);
const POLLING_PAUSE: Duration = Duration::from_millis(50);

/// SuiteSparseQR repeats its factorisation only if that takes fewer seconds than this.
const BRIEF_SECONDS: f64 = 1.0;

pub struct Peers {
    /// The program that drives SuiteSparseQR, if it could be built.
    spqr: Option<PathBuf>,
    has_python: bool,
}

impl Peers {
    pub fn find(scratch: &Path) -> Self {
        let spqr = build_spqr(scratch);
        let has_python = succeeds(Command::new("python3").args(["-c", "import bodycad, pyrigi"]));
        Self { spqr, has_python }
    }

    /// How to install each peer that is missing.
    pub fn missing(&self) -> Vec<&'static str> {
        let mut advice = Vec::new();
        if self.spqr.is_none() {
            advice.push(
                "SuiteSparseQR or OpenBLAS is missing. \
                 On Debian: `apt-get install g++ libsuitesparse-dev libopenblas-dev`.",
            );
        }
        if !self.has_python {
            advice.push("PyRigi or our Python package is missing: `pip install pyrigi .`");
        }
        advice
    }

    /// The fastest right answer among the matrix and its transpose, COLAMD and METIS, and one BLAS thread or all.
    pub fn spqr(&self, assembly: &Assembly, rank: usize) -> Option<f64> {
        let program = self.spqr.as_ref()?;
        let matrix = program.with_extension("mtx");
        let mut text = Vec::new();
        bodycad::cadio::write_matrix_market(assembly, &mut text).ok()?;
        fs::write(&matrix, text).ok()?;

        let job = SpqrJob { program, matrix, rank };
        let cores = std::thread::available_parallelism().ok()?.get();
        let fastest = job.fastest_trial(cores)?;

        let repeats = if fastest.seconds < BRIEF_SECONDS { MOST_RUNS } else { 1 };
        let mut best = fastest.seconds;
        for threads in [1, cores] {
            if let Some(seconds) = job.time(fastest.setting, threads, repeats) {
                best = best.min(seconds);
            }
        }
        Some(best)
    }

    /// The time that `bodycad` or `pyrigi` takes from Python.
    pub fn in_python(&self, program: &str, graph: &Graph, rank: usize) -> Option<f64> {
        if !self.has_python {
            return None;
        }

        let mut edge_list = String::new();
        for edge in graph.edges() {
            let [u, v] = edge.ends();
            edge_list += &format!("{u} {v}\n");
        }
        let script = shell::root().join("benches/peers/from_python.py");
        reported_seconds(Command::new("python3").arg(script).arg(program), &edge_list, rank)
    }
}

fn build_spqr(scratch: &Path) -> Option<PathBuf> {
    let source = shell::root().join("benches/peers/spqr.cpp");
    let program = scratch.join("spqr");

    let mut compiler = Command::new("c++");
    compiler.args(["-O2", "-I/usr/include/suitesparse"]).arg(source);
    // Left to the system, it may get the reference BLAS, which makes it several times slower and flatters us.
    compiler.args(["-Wl,--no-as-needed", "-lopenblas"]);
    compiler.args(["-lspqr", "-lcholmod", "-o"]).arg(&program);
    succeeds(&mut compiler).then_some(program)
}

fn succeeds(command: &mut Command) -> bool {
    command.stderr(Stdio::null()).status().is_ok_and(|status| status.success())
}

/// One matrix for SuiteSparseQR, and the rank that it must find.
struct SpqrJob<'a> {
    program: &'a Path,
    matrix: PathBuf,
    rank: usize,
}

#[derive(Clone, Copy)]
struct SpqrSetting {
    form: &'static str,
    ordering: &'static str,
}

struct SpqrTrial {
    setting: SpqrSetting,
    seconds: f64,
}

impl SpqrJob<'_> {
    /// Tries each setting once.
    fn fastest_trial(&self, threads: usize) -> Option<SpqrTrial> {
        let mut trials = Vec::new();
        for form in ["plain", "transposed"] {
            for ordering in ["colamd", "metis"] {
                let setting = SpqrSetting { form, ordering };
                if let Some(seconds) = self.time(setting, threads, 1) {
                    trials.push(SpqrTrial { setting, seconds });
                }
            }
        }
        trials.into_iter().min_by(|a, b| a.seconds.total_cmp(&b.seconds))
    }

    fn time(&self, setting: SpqrSetting, threads: usize, repeats: usize) -> Option<f64> {
        let mut command = Command::new(self.program);
        command.arg(&self.matrix).args([setting.form, setting.ordering]).arg(repeats.to_string());
        command.env("OPENBLAS_NUM_THREADS", threads.to_string());
        // These would keep OpenBLAS from its best kernels.
        command.env_remove("OPENBLAS_CORETYPE").env_remove("OPENBLAS_L2_SIZE");
        reported_seconds(&mut command, "", self.rank)
    }
}

/// Runs a peer that prints a rank and a time, and gives the time if the rank is right.
fn reported_seconds(command: &mut Command, input: &str, rank: usize) -> Option<f64> {
    let start = Instant::now();
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().ok()?;
    child.stdin.take()?.write_all(input.as_bytes()).ok()?;

    while child.try_wait().ok()?.is_none() {
        if start.elapsed() > PATIENCE {
            child.kill().ok()?;
        }
        std::thread::sleep(POLLING_PAUSE);
    }

    let output = child.wait_with_output().ok()?;
    let answer = String::from_utf8(output.stdout).ok()?;
    let seconds = answer.trim().strip_prefix(&format!("{rank} "))?;
    seconds.parse().ok()
}

/// The time of the `laman` crate, which finds the rank and no components.
pub fn laman(graph: &Graph, dof: usize) -> Option<f64> {
    let bars: Vec<_> = graph.edges().iter().map(|edge| edge.ends().into()).collect();
    let timed = best_time(|| laman::rigidity(graph.vertex_count(), &bars));
    let rigidity = timed.result.ok()?;
    (rigidity.dof == dof).then_some(timed.seconds)
}
