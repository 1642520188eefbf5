//! The report as Markdown, with its plots.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use plotters::prelude::*;

use super::Settings;

pub struct Report {
    folder: PathBuf,
    pub missing_peers: Vec<&'static str>,
    targets: Vec<Vec<String>>,
    body: String,
}

/// What a ratio is to be.
pub enum Goal {
    AtLeast(f64),
    AtMost(f64),
}

/// A named line of sizes and seconds.
pub type Series = (String, Vec<(f64, f64)>);

/// Three significant digits; nothing for what was not measured.
pub fn figure(value: impl Into<Option<f64>>) -> String {
    value
        .into()
        .map_or(String::new(), |value| format!("{value:.*}", (2.0 - value.log10().floor()).clamp(0.0, 8.0) as usize))
}

fn table(header: &str, rows: &[Vec<String>]) -> String {
    let lines = rows.iter().map(|row| format!("| {} |\n", row.join(" | ")));
    format!("| {header} |\n|{}\n{}\n", "---|".repeat(header.split('|').count()), lines.collect::<String>())
}

impl Report {
    pub fn new(folder: PathBuf) -> Self {
        Self { folder, missing_peers: Vec::new(), targets: Vec::new(), body: String::new() }
    }

    pub fn target(&mut self, what: String, measured: Option<f64>, goal: Goal) {
        let (goal, met) = match goal {
            Goal::AtLeast(least) => (format!("≥ {least}"), measured.map(|value| value >= least)),
            Goal::AtMost(most) => (format!("≤ {most}"), measured.map(|value| value <= most)),
        };
        self.targets.push(vec![
            what,
            goal,
            figure(measured),
            met.map_or("", |met| if met { "yes" } else { "**no**" }).into(),
        ]);
    }

    pub fn section(&mut self, title: &str, method: &str, header: &str, rows: &[Vec<String>]) {
        self.body += &format!("## {title}\n\n{method}\n\n{}", table(header, rows));
    }

    /// A log-log plot. A peer's line is thin, and has the colour of the line before it.
    pub fn plot(&mut self, file: &str, size: &str, pairs: &[[Series; 2]]) -> anyhow::Result<()> {
        fs::create_dir_all(self.folder.join("images"))?;
        let (path, points) =
            (self.folder.join("images").join(file), || pairs.iter().flatten().flat_map(|series| &series.1));
        let range = |axis: fn(&(f64, f64)) -> f64| {
            points().map(axis).fold(f64::MAX, f64::min) / 1.5..points().map(axis).fold(0.0, f64::max) * 1.5
        };
        let area = SVGBackend::new(&path, (760, 480)).into_drawing_area();
        area.fill(&WHITE)?;
        let mut builder = ChartBuilder::on(&area);
        builder.margin(16).x_label_area_size(40).y_label_area_size(64);
        let mut chart =
            builder.build_cartesian_2d(range(|point| point.0).log_scale(), range(|point| point.1).log_scale())?;
        let tick = |value: &f64| format!("{value:.0e}");
        chart
            .configure_mesh()
            .max_light_lines(0)
            .x_desc(size)
            .y_desc("seconds")
            .x_label_formatter(&tick)
            .y_label_formatter(&tick)
            .label_style(("sans-serif", 14))
            .draw()?;
        for (pair, color) in
            pairs.iter().zip([(21, 96, 192), (214, 94, 0), (0, 140, 100), (170, 60, 160), (90, 90, 90)])
        {
            for ((name, points), width) in pair.iter().zip([3, 1]).filter(|(series, _)| !series.1.is_empty()) {
                let style = RGBColor(color.0, color.1, color.2).stroke_width(width);
                chart
                    .draw_series(LineSeries::new(points.iter().copied(), style))?
                    .label(name)
                    .legend(move |(x, y)| PathElement::new([(x, y), (x + 18, y)], style));
            }
        }
        chart
            .configure_series_labels()
            .position(SeriesLabelPosition::LowerRight)
            .background_style(WHITE.mix(0.85))
            .label_font(("sans-serif", 13))
            .draw()?;
        area.present()?;
        self.body += &format!("![Seconds against {size}, on logarithmic scales](images/{file})\n\n");
        Ok(())
    }

    pub fn write(self, settings: &Settings) -> anyhow::Result<()> {
        let cpus = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
        let cpu = cpus
            .lines()
            .find_map(|line| line.strip_prefix("model name")?.split(": ").nth(1))
            .unwrap_or(std::env::consts::ARCH);
        let (cores, rustc) =
            (std::thread::available_parallelism()?, crate::shell::output(Command::new("rustc").arg("--version"))?);
        let command =
            format!("cargo xtask bench{} --seed {}", if settings.quick { " --quick" } else { "" }, settings.seed);
        let missing: String = self.missing_peers.iter().map(|advice| format!("{advice}\n\n")).collect();
        let text = format!(
            "# Performance\n\n`{command}` writes this page. Hardware: {cpu}, {cores} cores, {}, {}.\n\n\
             Each ratio is of two times from that one run, on the same input, with both answers checked. A time is the best of\n\
             up to five. An empty cell was not measured. The workloads are described in `benches/src`, `cargo xtask workload` prints\n\
             them, and `cargo bench` times each layer alone.\n\n{missing}## Targets\n\n{}{}",
            std::env::consts::OS,
            rustc.split(" (").next().unwrap_or_default(),
            table("what | target | measured | met", &self.targets),
            self.body
        );
        let (draft, page) = (self.folder.join(".performance.md"), self.folder.join("performance.md"));
        fs::write(&draft, text.trim_end().to_owned() + "\n")?;
        fs::rename(draft, &page)?;
        println!("{}", page.display());
        Ok(())
    }
}
