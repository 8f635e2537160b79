//! Builds the web page into `target/web/`, and serves it.

mod module;
mod serve;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, ensure};

use crate::root;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Then serve it on this computer alone; port 0 is any that is free
    #[arg(long, value_name = "PORT", num_args = 0..=1, default_missing_value = "8068")]
    serve: Option<u16>,
    /// Serve the site as it was last built
    #[arg(long, requires = "serve")]
    no_build: bool,
}

pub(crate) fn run(args: Args) -> anyhow::Result<()> {
    let root = root().canonicalize()?;
    let target = std::env::var_os("CARGO_TARGET_DIR").map_or(root.join("target"), PathBuf::from);
    let target = std::path::absolute(target)?;
    let site = target.join("web");
    if !args.no_build {
        build(&root, &target.join("web-build"), &site)?;
        println!("the site is in {}", site.display());
    }
    args.serve.map_or(Ok(()), |port| serve::serve(&site, port))
}

fn build(root: &Path, work: &Path, site: &Path) -> anyhow::Result<()> {
    let (web, npm) = (
        root.join("web"),
        if cfg!(windows) { "npm.cmd" } else { "npm" },
    );
    let changed = |path| {
        fs::metadata(web.join(path))
            .and_then(|it| it.modified())
            .ok()
    };
    if changed("node_modules/.package-lock.json") < changed("package-lock.json") {
        let install = ["ci", "--ignore-scripts", "--no-audit", "--no-fund"];
        execute(Command::new(npm).args(install).current_dir(&web))?;
    }
    // TypeScript reads the module's types from among its own output.
    let scripts = web.join("build/site");
    clear(&scripts)?;
    module::build(root, work, &scripts.join("worker"))?;
    execute(
        Command::new(npm)
            .args(["run", "--silent", "build"])
            .current_dir(&web),
    )?;

    clear(site)?;
    copy(&scripts, site)?;
    copy(&web.join("static"), site)?;
    fs::copy(root.join("LICENSE-FONTS"), site.join("LICENSE-FONTS.txt"))?;
    Ok(())
}

fn execute(command: &mut Command) -> anyhow::Result<()> {
    let name = command.get_program().display().to_string();
    let status = (command.status())
        .with_context(|| format!("cannot run {name}; docs/web.md says what the build needs"))?;
    ensure!(status.success(), "{name} failed");
    Ok(())
}

fn clear(folder: &Path) -> anyhow::Result<()> {
    if folder.exists() {
        fs::remove_dir_all(folder)?;
    }
    Ok(())
}

/// Copies all under `from` but TypeScript's declarations.
fn copy(from: &Path, to: &Path) -> anyhow::Result<()> {
    fs::create_dir_all(to)?;
    for entry in fs::read_dir(from)? {
        let entry = entry?;
        let (from, to) = (entry.path(), to.join(entry.file_name()));
        if from.is_dir() {
            copy(&from, &to)?;
        } else if from.extension().is_none_or(|kind| kind != "ts") {
            fs::copy(from, to)?;
        }
    }
    Ok(())
}
