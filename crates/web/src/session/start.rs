//! The ways in which a session starts: the language, Life, or whatever a file holds.

use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, anyhow, ensure};
use reptil_dialogue::{startup_file, system};
use reptil_mac::{Image, LoadError, Machine, Model, RomHeader};
use reptil_play::{FIRST_PATTERN, Life};
use reptil_shell::trouble;
use serde_json::{Value, json};
#[cfg(target_arch = "wasm32")]
use wasm_bindgen::prelude::wasm_bindgen;

use super::Session;
use crate::message;

#[cfg_attr(target_arch = "wasm32", wasm_bindgen)]
impl Session {
    /// The language as it is built in, or else the `system` that SAVE wrote to `name`.
    pub fn language(name: &str, system: Option<Vec<u8>>) -> Result<Self, String> {
        let boot = || {
            let rom = system.as_deref().or(reptil_builtin::rom("reptil.rom"));
            let session = Self::boot(name, rom.unwrap_or_default())?;
            ensure!(
                system::boots_language(&session.machine),
                "{name} is not a REPTIL system that SAVE wrote; Life's page runs other images"
            );
            Ok(session)
        };
        boot().map_err(message)
    }

    /// Gives the language a text to run before its first prompt.
    pub fn start_with(&mut self, title: &str, text: &[u8]) -> Result<(), String> {
        let (name, file) = startup_file(1, title, text).map_err(message)?;
        self.desk.files.offer(&name, &file);
        Ok(())
    }

    /// Life, with its glider gun.
    pub fn life() -> Result<Self, String> {
        Life::boot().and_then(Self::of_life).map_err(message)
    }

    /// Life with the pattern in `file`, or the ROM or application that `file` is.
    pub fn open(name: &str, file: &[u8]) -> Result<Self, String> {
        let is_packed_or_text = file.starts_with(b"\x1F\x8B") || reptil_text::looks_like_text(file);
        let is_foreign = matches!(Image::parse(file), Err(LoadError::Foreign(_)));
        if !(is_packed_or_text && is_foreign) {
            return Self::boot(name, file).map_err(message);
        }
        let mut life = Life::boot().map_err(message)?;
        (life.load(name, file))
            .with_context(|| format!("cannot load {name}"))
            .map_err(message)?;
        let mut session = Self::of_life(life).map_err(message)?;
        session.desk.files.offer(FIRST_PATTERN, file);
        Ok(session)
    }
}

impl Session {
    fn of_life(life: Life) -> anyhow::Result<Self> {
        let drawn_flag = life.drawn_flag()?;
        let mut session = Self::new(life.machine, life.symbols);
        session.desk.inputs.push_back(reptil_play::greeting());
        session.drawn_flag = Some(drawn_flag);
        Ok(session)
    }

    fn boot(name: &str, file: &[u8]) -> anyhow::Result<Self> {
        let refusal = |cause| anyhow!(trouble::refusal(Path::new(name), file, &cause));
        let mut image = Image::parse(file).map_err(refusal)?;
        if let Some(application) = image.application.as_mut().map(Arc::make_mut) {
            application.path = name.into();
        }
        let machine = Machine::boot(&image, Model::Macintosh)
            .with_context(|| format!("cannot boot {name}"))?;
        let mut session = Self::new(machine, image.symbols);
        if image.application.is_some() {
            session.desk.files.offer(name, file);
        }
        Ok(session)
    }
}

/// Whether `file` is a ROM, as a saved system is, rather than a text to run.
#[cfg_attr(target_arch = "wasm32", wasm_bindgen)]
pub fn is_rom(file: &[u8]) -> bool {
    RomHeader::parse(file).is_some()
}

/// The examples that are in REPTIL, each with its name and its text.
#[cfg_attr(target_arch = "wasm32", wasm_bindgen)]
pub fn examples() -> String {
    let example = |path: String| {
        let name = path.strip_prefix("examples/")?.strip_suffix(".rep")?;
        let text = reptil_text::decode(reptil_builtin::example(&path)?).ok()?;
        Some(json!({ "name": name, "text": text }))
    };
    let all: Value = reptil_builtin::examples().filter_map(example).collect();
    all.to_string()
}
