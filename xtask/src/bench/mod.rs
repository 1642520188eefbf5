//! Runs the workloads beside their peers, checks every answer, and writes the report.

mod assemblies;
mod graphs;
mod live;
mod peers;
mod report;
mod systems;

use std::path::PathBuf;
use std::time::Instant;

use crate::shell;

/// What to run, and where the report goes.
#[derive(Debug, clap::Args)]
pub struct Settings {
    /// Use small sizes, and write to target/bench so that the published figures stay
    #[arg(long)]
    quick: bool,
    /// The seed of the workloads
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// The folder for performance.md and its plots [default: docs]
    #[arg(long)]
    out: Option<PathBuf>,
}

impl Settings {
    /// The powers of ten from `smallest` to `largest`; in quick mode the first two.
    fn sizes(&self, smallest: usize, largest: usize) -> Vec<usize> {
        let all = std::iter::successors(Some(smallest), |size| Some(size * 10)).take_while(|&size| size <= largest);
        all.take(if self.quick { 2 } else { usize::MAX }).collect()
    }
}

/// The best of up to five runs, fewer if they are long, and the last result.
fn best_time<T>(mut run: impl FnMut() -> T) -> (f64, T) {
    let (mut best, first) = (f64::INFINITY, Instant::now());
    for repeat in 1.. {
        let (start, result) = (Instant::now(), run());
        best = best.min(start.elapsed().as_secs_f64());
        if repeat == 5 || first.elapsed().as_secs() >= 3 {
            return (best, result);
        }
    }
    unreachable!("the fifth run returns")
}

pub fn run(settings: &Settings) -> anyhow::Result<()> {
    let scratch = shell::scratch("bench")?;
    let mut report = report::Report::new(settings.out.clone().unwrap_or(if settings.quick {
        scratch.clone()
    } else {
        shell::root().join("docs")
    }));
    let peers = peers::Peers::find(&scratch, &mut report);
    assemblies::run(settings, &peers, &scratch, &mut report)?;
    live::run(settings, &mut report)?;
    graphs::run(settings, &peers, &mut report)?;
    systems::run(settings, &mut report)?;
    report.write(settings)
}
