//! Places in the workspace, and running other programs.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, ensure};

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask lies in the workspace")
}

pub fn target() -> PathBuf {
    root().join(std::env::var_os("CARGO_TARGET_DIR").unwrap_or("target".into()))
}

/// A folder under the target folder, made if need be.
pub fn scratch(name: &str) -> anyhow::Result<PathBuf> {
    std::fs::create_dir_all(target().join(name))?;
    Ok(target().join(name))
}

/// Runs a command to its end, and returns its standard output.
pub fn output(command: &mut Command) -> anyhow::Result<String> {
    let output = command.stderr(Stdio::inherit()).output().with_context(|| format!("cannot run {command:?}"))?;
    ensure!(output.status.success(), "{command:?} failed");
    Ok(String::from_utf8(output.stdout)?)
}

pub fn cargo(arguments: &str) -> Command {
    let mut command = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
    command.current_dir(root()).args(arguments.split(' '));
    command
}

/// Builds the release binary, and tells where it is.
pub fn binary() -> anyhow::Result<PathBuf> {
    output(&mut cargo("build --quiet --locked --release --bin bodycad"))?;
    Ok(target().join(format!("release/bodycad{}", std::env::consts::EXE_SUFFIX)))
}
