//! A Macintosh with a person at it. The page runs it a tick at a time, and keeps the pace.

mod console;
mod desk;
mod files;
mod start;

use reptil_dialogue::{Names, system};
use reptil_mac::layout::{CYCLES_PER_SECOND, CYCLES_PER_TICK};
use reptil_mac::{Input, Key, Limit, Machine, Stop};
use reptil_shell::trouble;
use reptil_symbols::Symbols;
use reptil_text::mac_roman;
use serde_json::json;
#[cfg(target_arch = "wasm32")]
use wasm_bindgen::prelude::wasm_bindgen;

use console::Kind;
use desk::Desk;
pub use start::{examples, is_rom};

/// One guest, from its boot to its end.
#[cfg_attr(target_arch = "wasm32", wasm_bindgen)]
pub struct Session {
    machine: Machine,
    symbols: Symbols,
    desk: Desk,
    /// As [`reptil_play::Life::drawn_flag`], if the guest is Life.
    drawn_flag: Option<u32>,
    is_idle: bool,
    has_ended: bool,
    rescues: usize,
}

#[cfg_attr(target_arch = "wasm32", wasm_bindgen)]
impl Session {
    /// Runs for a tick of the guest's time, and tells whether it has more to do.
    pub fn tick(&mut self) -> bool {
        if self.has_ended {
            return false;
        }
        let limit = Limit {
            cycles: self.machine.cpu().cycles() + CYCLES_PER_TICK,
            ..Limit::NONE
        };
        let stop = self.machine.run(&mut self.desk, limit);
        self.is_idle = matches!(stop, Stop::Paused | Stop::Asleep);
        match stop {
            Stop::Fault(fault) if self.rescue() => {
                (self.desk.console).say(Kind::Error, &format!("error: {fault}"));
            }
            Stop::Fault(_) | Stop::Exited(_) | Stop::Asleep => self.end(&stop),
            _ => {}
        }
        !self.is_idle && !self.has_ended
    }

    /// The guest's time.
    pub fn seconds(&self) -> f64 {
        self.machine.cpu().cycles() as f64 / CYCLES_PER_SECOND as f64
    }

    /// Whether the guest has asked not to be slowed to its real speed.
    pub fn is_hurrying(&self) -> bool {
        self.desk.is_hurrying
    }

    /// The state, with the output and the names of the files that are new since the last call.
    pub fn news(&mut self) -> String {
        let state = match (self.has_ended, self.is_idle) {
            (true, _) => "ended",
            (false, true) => "idle",
            (false, false) => "running",
        };
        json!({
            "state": state,
            "isLife": self.drawn_flag.is_some(),
            "cycles": self.machine.cpu().cycles(),
            "hasOwnCursor": self.machine.screen().has_own_cursor(),
            "wish": self.desk.console.wish(),
            "pieces": self.desk.console.take_pieces(),
            "changed": std::mem::take(&mut self.desk.files.changed),
        })
        .to_string()
    }

    /// The screen's rows, a bit for each pixel.
    pub fn screen(&self) -> Vec<u8> {
        self.machine.screen().bytes().into()
    }

    /// Takes the answer to a prompt, which may have several lines.
    pub fn enter(&mut self, text: &str) {
        self.desk.console.entered.push_back(text.into());
    }

    /// Takes keys for a guest that reads them from its console one at a time.
    pub fn type_text(&mut self, text: &str) {
        self.desk.inputs.push_back(Input::Text(text.into()));
    }

    /// Presses a key of the Macintosh: a character, or a name as in event scripts. The language
    /// gets a character as UTF-8, and any other guest as Mac Roman.
    pub fn press(&mut self, key: &str, command: bool) {
        let codes = match Key::named(key) {
            Some(code) => vec![code],
            None if !command && system::boots_language(&self.machine) => key.into(),
            None => mac_roman::encode(key).unwrap_or_default(),
        };
        let press = |code| Input::Key(Key::new(code, command));
        self.desk.inputs.extend(codes.into_iter().map(press));
    }

    /// Moves the mouse.
    pub fn point(&mut self, h: i16, v: i16) {
        let inputs = &mut self.desk.inputs;
        inputs.pop_back_if(|last| matches!(last, Input::MouseMove { .. }));
        inputs.push_back(Input::MouseMove { h, v });
    }

    /// Presses or releases its button.
    pub fn click(&mut self, is_down: bool) {
        let change = match is_down {
            true => Input::MouseDown,
            false => Input::MouseUp,
        };
        self.desk.inputs.push_back(change);
    }

    /// Ctrl-C. The language goes back to its prompt, and any other guest is switched off.
    pub fn interrupt(&mut self) {
        self.desk.console.cancel();
        self.desk.inputs = match system::boots_language(&self.machine) {
            true => [Input::Interrupt(system::BREAK_LEVEL)].into(),
            false => [Input::Quit].into(),
        };
    }

    /// What Tab offers after `before`: the text that stays, and the names that can follow it.
    pub fn complete(&self, before: &str) -> String {
        let (start, names) = Names::of(&self.machine).complete(before);
        json!({ "kept": before[..start], "names": names }).to_string()
    }

    /// Whether entering `text` now would leave the language without saving it.
    pub fn would_leave(&self, text: &str) -> bool {
        self.desk.console.dialogue.would_leave(text)
    }

    /// What leaving now would lose, if anything.
    pub fn warning(&self) -> Option<String> {
        let memory = self.machine.cpu().memory();
        let warning = match self.drawn_flag {
            Some(flag) => (memory.peek_u8(flag) != 0).then(|| "The drawing is not saved.".into()),
            None => self.desk.console.typist.warning(&self.machine),
        };
        warning.filter(|_| !self.has_ended)
    }

    /// A file in the guest's folder.
    pub fn file(&self, name: &str) -> Option<Vec<u8>> {
        self.desk.files.get(name)
    }

    /// Puts a file in the guest's folder, or with no bytes takes it out.
    pub fn set_file(&mut self, name: &str, bytes: Option<Vec<u8>>) {
        self.desk.files.set(name, bytes);
    }
}

impl Session {
    fn new(machine: Machine, symbols: Symbols) -> Self {
        Self {
            machine,
            symbols,
            desk: Desk::default(),
            drawn_flag: None,
            is_idle: false,
            has_ended: false,
            rescues: 0,
        }
    }

    fn rescue(&mut self) -> bool {
        self.rescues += 1;
        self.rescues <= system::MOST_RESCUES && system::rescue(&mut self.machine)
    }

    fn end(&mut self, stop: &Stop) {
        self.has_ended = true;
        self.machine.report_losses(&mut self.desk);
        let (console, cpu) = (&mut self.desk.console, self.machine.cpu());
        console.finish();
        if let Stop::Fault(fault) = stop {
            let text = trouble::fault(fault, cpu, &self.symbols);
            console.say(Kind::Error, &format!("error: {text}"));
            if let Some(hint) = reptil_boards::hints::after_fault(fault, cpu.memory()) {
                console.say(Kind::Note, &format!("note: {hint}"));
            }
        }
    }
}
