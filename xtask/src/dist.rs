use std::fs::{self, File};
use std::process::Command;

use anyhow::Context;
use flate2::Compression;
use flate2::write::GzEncoder;

use crate::shell::{self, output};

pub fn run() -> anyhow::Result<()> {
    let (binary, folder) = (shell::binary()?, shell::scratch("dist")?);
    let version = output(Command::new(&binary).arg("--version"))?.trim().replace(' ', "-");
    let name = format!("{version}-{}-{}", std::env::consts::ARCH, std::env::consts::OS);
    let stage = tempfile::tempdir_in(&folder)?;
    fs::copy(&binary, stage.path().join(binary.file_name().context("the binary has a name")?))?;
    for file in ["README.md", "LICENSE-MIT", "LICENSE-APACHE"] {
        fs::copy(shell::root().join(file), stage.path().join(file))?;
    }
    output(Command::new(&binary).arg("man").arg(stage.path().join("man")))?;
    fs::create_dir(stage.path().join("completions"))?;
    for (shell, file) in
        [("bash", "bodycad.bash"), ("zsh", "_bodycad"), ("fish", "bodycad.fish"), ("powershell", "bodycad.ps1")]
    {
        fs::write(
            stage.path().join("completions").join(file),
            output(Command::new(&binary).args(["completions", shell]))?,
        )?;
    }
    let (draft, archive) = (folder.join("draft"), folder.join(format!("{name}.tar.gz")));
    let mut builder = tar::Builder::new(GzEncoder::new(File::create(&draft)?, Compression::best()));
    builder.mode(tar::HeaderMode::Deterministic);
    builder.append_dir_all(&name, stage.path())?;
    builder.into_inner()?.finish()?;
    fs::rename(draft, &archive)?;
    println!("{}", archive.display());
    Ok(())
}
