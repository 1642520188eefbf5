//! Shows that each layer is usable alone, by running its README's example as a program outside the workspace.

use std::fs;

use anyhow::{Context, ensure};

use crate::shell::{self, cargo, output};

/// Each layer, with the crates that it must not pull in.
const LAYERS: [(&str, &[&str]); 7] = [
    ("gcalg", &["faer", "serde", "pebble", "rayon"]),
    ("pebble", &["faer", "serde", "gcalg", "nalgebra"]),
    ("blockrank", &["gcalg", "pebble", "nalgebra"]),
    ("cadmatrix", &["faer", "serde", "pebble"]),
    ("dorflow", &["cadmatrix", "cadio"]),
    ("cadio", &["bodycad", "clap"]),
    ("bodycad", &["clap"]),
];

/// The README's example as a whole program.
fn program(readme: &str) -> Option<String> {
    let example = readme.split("```rust\n").nth(1)?.split("```").next()?;
    let code: Vec<_> = example.lines().filter(|line| !line.starts_with("# ")).collect();
    Some(format!("fn main() -> Result<(), Box<dyn std::error::Error>> {{\n{}\nOk(())\n}}\n", code.join("\n")))
}

pub fn run() -> anyhow::Result<()> {
    for (layer, forbidden) in LAYERS {
        let (outside, source) = (tempfile::tempdir()?, shell::root().join("crates").join(layer));
        let manifest = format!(
            "[package]\nname = \"uses-{layer}\"\nedition = \"2024\"\n[profile.dev]\ndebug = false\n[dependencies]\n{layer}.path = {source:?}\n"
        );
        fs::write(outside.path().join("Cargo.toml"), manifest)?;
        fs::copy(shell::root().join("Cargo.lock"), outside.path().join("Cargo.lock"))?;
        fs::create_dir(outside.path().join("src"))?;
        fs::write(
            outside.path().join("src/main.rs"),
            program(&fs::read_to_string(source.join("README.md"))?).context("the README has no example")?,
        )?;
        output(cargo("run --quiet").current_dir(outside.path()).env("CARGO_TARGET_DIR", shell::scratch("layers")?))?;
        let tree = output(cargo("tree --edges normal --prefix none").current_dir(outside.path()))?;
        let pulled: Vec<_> =
            tree.lines().filter_map(|line| line.split(' ').next()).filter(|name| forbidden.contains(name)).collect();
        ensure!(pulled.is_empty(), "{layer} pulls in {pulled:?}");
        println!("{layer} runs alone, and does not pull in {}", forbidden.join(", "));
    }
    Ok(())
}
