//! The release binary's `check` on files, beside SuiteSparseQR's rank.

use std::fs::File;
use std::io::{BufWriter, Read};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, ensure};
use workloads::Mechanism;

use super::Settings;
use super::peers::{Peers, dense_svd};
use super::report::{Goal, Report, figure};

const PHASES: [&str; 6] = ["read", "compile", "combinatorial", "generic", "numeric", "findings"];

/// The least of each figure over a few runs of `check`.
#[derive(Clone, Copy)]
struct Check {
    phases: [f64; 6],
    wall: f64,
    megabytes: Option<f64>,
}

impl Check {
    /// All that the numeric rank needs of a model: splitting it, building its rows, and eliminating them.
    fn rank(&self) -> f64 {
        self.phases[1] + self.phases[4]
    }

    fn analysis(&self) -> f64 {
        self.phases[1..].iter().sum()
    }
}

/// The end of a report holds its timings, and the start its ranks.
fn field(text: &str, key: &str) -> anyhow::Result<serde_json::Value> {
    let rest = text.rsplit_once(&format!("\"{key}\":{{")).context("the report is incomplete")?.1;
    Ok(serde_json::from_str(&format!("{{{}}}", rest.split('}').next().unwrap_or_default()))?)
}

/// Returns the figures, and the report without its timings.
fn check_once(binary: &Path, file: &Path, rank: usize, threads: usize) -> anyhow::Result<(Check, String)> {
    let (start, mut command) = (Instant::now(), Command::new(binary));
    command.arg("check").arg(file).args(["--json", "--timings"]).env("RAYON_NUM_THREADS", threads.to_string());
    let mut child = command.stdout(Stdio::piped()).spawn()?;
    let (mut pipe, mut bytes) = (child.stdout.take().context("no pipe")?, vec![0]);
    // Once the report starts, the work is done; and a long report keeps the process waiting until it is read.
    pipe.read_exact(&mut bytes)?;
    let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
    let peak =
        status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.trim().strip_suffix(" kB")?.parse::<f64>().ok());
    pipe.read_to_end(&mut bytes)?;
    ensure!(child.wait()?.success(), "check failed on {}", file.display());
    let (wall, mut text) = (start.elapsed().as_secs_f64(), String::from_utf8(bytes)?);
    ensure!(field(&text, "rank")?["numeric"] == rank, "the rank of {} is not {rank}", file.display());
    let timings = field(&text, "timings")?;
    text.truncate(text.rfind("\"timings\"").unwrap_or(0));
    Ok((
        Check {
            phases: PHASES.map(|phase| timings[phase].as_f64().unwrap_or(f64::NAN)),
            wall,
            megabytes: peak.map(|kilobytes| kilobytes * 1.024e-3),
        },
        text,
    ))
}

fn check(binary: &Path, file: &Path, rank: usize, threads: usize) -> anyhow::Result<(Check, String)> {
    let (mut best, text) = check_once(binary, file, rank, threads)?;
    for _ in 0..((6.0 / best.wall) as usize).min(4) {
        let (next, _) = check_once(binary, file, rank, threads)?;
        best = Check {
            phases: std::array::from_fn(|phase| best.phases[phase].min(next.phases[phase])),
            wall: best.wall.min(next.wall),
            ..best
        };
    }
    Ok((best, text))
}

pub fn run(settings: &Settings, peers: &Peers, scratch: &Path, report: &mut Report) -> anyhow::Result<()> {
    let (binary, file, cores) =
        (crate::shell::binary()?, scratch.join("workload.ron"), std::thread::available_parallelism()?.get());
    let (mut ranks, mut wholes, mut lines) = (Vec::new(), Vec::new(), Vec::new());
    let plans = [
        (1_000_000, 10_000, 5.0),
        (1_000_000, 10_000, 5.0),
        (100_000, 10_000, 2.0),
        (100_000, 10_000, 1.2),
        (1_000, 1_000, 1.2),
    ];
    for (mechanism, (largest, judged, goal)) in Mechanism::ALL.into_iter().zip(plans) {
        let (name, is_sparse, mut previous) = (mechanism.name(), goal >= 2.0, None::<Check>);
        let mut pair = [(name.to_owned(), Vec::new()), (format!("{name}, SuiteSparseQR"), Vec::new())];
        for size in settings.sizes(100, if settings.quick { largest.min(judged / 10) } else { largest }) {
            eprintln!("{name}, {size} bodies");
            let (assembly, rank) = mechanism.generate(size, settings.seed);
            bodycad::cadio::write_ron(&assembly, BufWriter::new(File::create(&file)?))?;
            let (spqr, svd) = (
                (size <= 100_000).then(|| peers.spqr(&assembly, rank)).flatten(),
                (size <= 100).then(|| dense_svd(&assembly, rank)).flatten(),
            );
            drop(assembly);
            let ((all, text), (one, same)) = (check(&binary, &file, rank, cores)?, check(&binary, &file, rank, 1)?);
            ensure!(text == same, "the report on {name} depends on the number of threads");
            let [elimination, with_rows] = [all.phases[4], all.rank()].map(|ours| spqr.map(|spqr| spqr / ours));
            let growth = [
                previous.map(|last| all.wall / last.wall),
                previous.and_then(|last| Some(all.megabytes? / last.megabytes?)),
            ];
            let row = |figures: &[Option<f64>]| {
                [name.into(), size.to_string()]
                    .into_iter()
                    .chain(figures.iter().copied().map(figure))
                    .collect::<Vec<_>>()
            };
            ranks.push(row(&[Some(all.phases[4]), spqr, elimination, with_rows, svd]));
            wholes.push(row(&[
                Some(all.wall),
                Some(all.phases[0]),
                Some(all.analysis()),
                all.megabytes,
                growth[0],
                growth[1],
                Some(one.wall / all.wall),
            ]));
            pair[0].1.push((size as f64, all.phases[4]));
            pair[1].1.extend(spqr.map(|seconds| (size as f64, seconds)));
            if size == judged {
                report.target(
                    format!("SuiteSparseQR's time over the numeric rank's, `{name}` at {size}"),
                    elimination,
                    Goal::AtLeast(goal),
                );
            }
            if size == judged && is_sparse {
                report.target(
                    format!("The whole analysis over SuiteSparseQR's rank, `{name}` at {size}"),
                    spqr.map(|spqr| all.analysis() / spqr),
                    Goal::AtMost(5.0),
                );
            } else if size == 100_000 && is_sparse {
                report.target(format!("Growth of `check`'s time to {size}, `{name}`"), growth[0], Goal::AtMost(15.0));
                report.target(format!("Growth of its memory to {size}, `{name}`"), growth[1], Goal::AtMost(12.0));
                report.target(format!("Its peak megabytes at {size}, `{name}`"), all.megabytes, Goal::AtMost(500.0));
            }
            previous = Some(all);
        }
        lines.push(pair);
    }
    report.section(
        "Numeric rank",
        "`numeric` is that phase of `check --timings`. SuiteSparseQR is handed the finished matrix, with body-local twists and a\n\
         tolerance of 1e-7, and keeps its fastest right answer among the matrix and its transpose, COLAMD and METIS, and one\n\
         OpenBLAS thread or all. The second ratio also charges bodycad with `compile`, which splits the assembly into blocks and\n\
         builds their rows. The dense SVD is nalgebra's.",
        "workload | bodies | numeric, s | SuiteSparseQR, s | ratio | ratio with compile | dense SVD, s",
        &ranks,
    );
    report.plot("rank.svg", "bodies", &lines)?;
    report.section(
        "The whole check",
        "`bodycad check FILE --json` on a native RON file, from the start of the process to its end. The analysis is the three ranks\n\
         and all findings. Growth is from the row above. The report is compared between one thread and all, and is the same.",
        "workload | bodies | whole, s | reading, s | analysis, s | peak MB | growth of time | growth of memory | one thread over all",
        &wholes,
    );
    Ok(())
}
