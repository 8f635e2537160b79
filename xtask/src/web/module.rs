//! Compiles crates/web to WebAssembly, with whichever toolchain is installed.

use std::path::Path;
use std::process::Command;

use anyhow::ensure;

use super::execute;

const TARGET: &str = "wasm32-unknown-unknown";

/// Debian ships no standard library for the target, but does ship its source.
const DEBIAN_CARGO: &str = "/usr/bin/cargo";
const DEBIAN_RUSTC: &str = "/usr/bin/rustc";
const DEBIAN_LINKER: &str = "wasm-ld-19";
const DEBIAN_SOURCE: &str = "/usr/lib/rustlib/src/rust/library";

/// Writes the module, its JavaScript and its types to `output`. Cargo's own files go in `work`.
pub(super) fn build(root: &Path, work: &Path, output: &Path) -> anyhow::Result<()> {
    let mut compile = cargo_for_target()?;
    (compile.current_dir(root))
        .args([
            "--locked",
            "--package",
            "reptil-web",
            "--crate-type",
            "cdylib",
        ])
        .args(["--target", TARGET, "--profile", "web"])
        .args(["--config", "crates/web/profile.toml", "--target-dir"])
        .arg(work);
    let generator = |action| {
        let mut cargo = Command::new("cargo");
        (cargo.current_dir(root))
            .args([
                action,
                "--quiet",
                "--locked",
                "--package",
                "reptil-web-bindgen",
            ])
            .args(["--features", "generator", "--target-dir"])
            .arg(work.join("host"));
        cargo
    };
    // The module's build starts and ends on one core, which leaves another for the generator's.
    std::thread::scope(|scope| {
        // If this fails, so does the run below.
        scope.spawn(|| generator("build").output());
        execute(&mut compile)
    })?;
    let module = work.join(TARGET).join("web/reptil_web.wasm");
    execute(generator("run").arg(module).arg(output))
}

/// `cargo rustc`, of a toolchain that can build for the target.
fn cargo_for_target() -> anyhow::Result<Command> {
    let libraries = Command::new("rustc")
        .args(["--print", "target-libdir", "--target", TARGET])
        .output()?;
    if Path::new(String::from_utf8_lossy(&libraries.stdout).trim()).is_dir() {
        let mut cargo = Command::new("cargo");
        cargo.arg("rustc");
        return Ok(cargo);
    }
    let debian = [DEBIAN_CARGO, DEBIAN_RUSTC, DEBIAN_SOURCE];
    let has_linker = Path::new("/usr/bin").join(DEBIAN_LINKER).exists();
    ensure!(
        debian.iter().all(|path| Path::new(path).exists()) && has_linker,
        "no toolchain here builds WebAssembly; run `rustup target add {TARGET}`, or on Debian \
         install rustc-web, cargo-web, rust-web-src and lld-19"
    );
    let mut cargo = Command::new(DEBIAN_CARGO);
    (cargo.args(["rustc", "-Zbuild-std=std,panic_abort"]))
        .env("RUSTC", DEBIAN_RUSTC)
        .env("RUSTC_BOOTSTRAP", "1")
        .env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", DEBIAN_LINKER);
    Ok(cargo)
}
