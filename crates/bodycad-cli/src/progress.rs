//! A progress bar that appears on a terminal once a job has taken a second.

use std::io::IsTerminal;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread::JoinHandle;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};

/// The bar is cleared when this is dropped.
#[derive(Debug)]
pub struct Progress {
    pub bar: ProgressBar,
    ticker: Option<(mpsc::Sender<()>, JoinHandle<()>)>,
}

impl Progress {
    pub fn start(task: &'static str) -> Self {
        let bar = ProgressBar::hidden().with_message(task).with_finish(ProgressFinish::AndClear);
        let ticker = std::io::stderr().is_terminal().then(|| {
            let ((stop, stopped), bar) = (mpsc::channel(), bar.clone());
            let tick = move || {
                let mut pause = Duration::from_secs(1);
                while stopped.recv_timeout(pause) == Err(RecvTimeoutError::Timeout) {
                    let template = if bar.length().is_some() {
                        "{spinner} {msg} {bar:32} {percent}% {elapsed}"
                    } else {
                        "{spinner} {msg} {elapsed}"
                    };
                    bar.set_style(
                        ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_spinner()),
                    );
                    if bar.is_hidden() {
                        bar.set_draw_target(ProgressDrawTarget::stderr());
                    }
                    bar.tick();
                    pause = Duration::from_millis(100);
                }
            };
            (stop, std::thread::spawn(tick))
        });
        Self { bar, ticker }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some((stop, thread)) = self.ticker.take() {
            drop(stop);
            _ = thread.join();
        }
        self.bar.finish_and_clear();
    }
}
