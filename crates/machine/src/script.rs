//! Event scripts: input for a machine, each piece at a fixed cycle.
//!
//! ```
//! use reptil_machine::{Input, script::Script};
//!
//! let mut script = Script::parse("at 1000 move 20 10  # the Apple menu\ndown")?;
//! assert_eq!(script.take_due(999), None);
//! assert_eq!(script.take_due(1000), Some(Input::MouseMove { h: 20, v: 10 }));
//! # Ok::<(), reptil_machine::script::ScriptError>(())
//! ```

use std::collections::VecDeque;
use std::ops::RangeInclusive;

use reptil_text::{did_you_mean, mac_roman, printable};

use crate::{CYCLES_PER_TICK, Input, Key, LAST_CYCLE, Screen};

/// The first line of a recording. A script written by hand may leave it out.
pub const HEADER: &str = "reptil-events 1";

/// The time between two events that are given none: a tenth of a second.
const PACE: u64 = 6 * CYCLES_PER_TICK;

/// Hours of a recording. One `type` line can stand for very many.
const MOST_EVENTS: usize = 1_000_000;

const COMMANDS: [&str; 11] = [
    "move",
    "down",
    "up",
    "click",
    "drag",
    "key",
    "type",
    "console",
    "interrupt",
    "wait",
    "quit",
];

/// The events that have not yet happened.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Script {
    events: VecDeque<(u64, Input)>,
}

/// A line of a script that cannot be read.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {cause}")]
#[non_exhaustive]
pub struct ScriptError {
    /// Counted from 1.
    pub line: usize,
    /// What is wrong with it.
    pub cause: String,
}

impl Script {
    /// Reads a script's decoded text.
    pub fn parse(text: &str) -> Result<Self, ScriptError> {
        let mut parser = Parser::default();
        for (text, line) in text.lines().zip(1..) {
            let parsed = parser.line(&mut Words(text));
            parsed.map_err(|cause| ScriptError {
                line,
                cause: printable(&cause),
            })?;
        }
        Ok(parser.script)
    }

    /// The cycle of the next event.
    pub fn due(&self) -> Option<u64> {
        self.events.front().map(|&(cycle, _)| cycle)
    }

    /// Removes and returns the next event, if its time has come by cycle `now`.
    pub fn take_due(&mut self, now: u64) -> Option<Input> {
        let event = self.events.pop_front_if(|(cycle, _)| *cycle <= now);
        event.map(|(_, input)| input)
    }

    /// Whether it stands in for what is typed at the console.
    pub fn has_console_text(&self) -> bool {
        (self.events.iter()).any(|(_, input)| matches!(input, Input::Text(_) | Input::EndOfText))
    }
}

/// The line of a script that makes `input` happen at `cycle`.
pub fn line(cycle: u64, input: &Input) -> String {
    let command = match input {
        Input::MouseMove { h, v } => format!("move {h} {v}"),
        Input::MouseDown => "down".into(),
        Input::MouseUp => "up".into(),
        Input::Key(key) => {
            let prefix = if key.command { "cmd-" } else { "" };
            format!("key {prefix}{}", key_name(key.character))
        }
        Input::Text(text) => {
            let escape = |text: String, (plain, escaped): (char, char)| {
                text.replace(plain, &format!("\\{escaped}"))
            };
            format!(
                "console \"{}\"",
                ESCAPES.into_iter().fold(text.clone(), escape)
            )
        }
        Input::EndOfText => "console end".into(),
        Input::Interrupt(level) => format!("interrupt {level}"),
        Input::Quit => "quit".into(),
    };
    format!("at {cycle} {command}")
}

const ESCAPES: [(char, char); 6] = [
    ('\\', '\\'),
    ('"', '"'),
    ('\n', 'n'),
    ('\r', 'r'),
    ('\t', 't'),
    ('\0', '0'),
];

fn key_name(character: u8) -> String {
    match Key::NAMED.iter().find(|(_, code)| *code == character) {
        Some((name, _)) => (*name).into(),
        None if character.is_ascii_graphic() && character != b'#' => char::from(character).into(),
        None => format!("${character:02X}"),
    }
}

#[derive(Default)]
struct Parser {
    script: Script,
    /// The cycle of the last event, or the end of the last wait.
    clock: u64,
    /// Whether the next event happens at `clock` itself.
    timed: bool,
}

impl Parser {
    fn line(&mut self, words: &mut Words) -> Result<(), String> {
        let Some(mut command) = words.next() else {
            return Ok(());
        };
        if command.eq_ignore_ascii_case("at") {
            self.clock = words.number("the cycle", self.clock..=LAST_CYCLE)?;
            self.timed = true;
            command = words.next().ok_or("`at CYCLE` needs a command after it")?;
        }
        self.command(&command.to_lowercase(), words)?;
        match words.next() {
            Some(extra) => Err(format!("`{extra:.40}` is more than `{command}` takes")),
            None => Ok(()),
        }
    }

    fn command(&mut self, command: &str, words: &mut Words) -> Result<(), String> {
        let inputs = match command {
            "reptil-events" => match words.number("the format's version", 1..=u32::MAX.into())? {
                1 => Vec::new(),
                later => {
                    return Err(format!(
                        "version {later} of the format needs a later reptil"
                    ));
                }
            },
            "wait" => {
                let ticks = words.number("the number of ticks", 0..=u32::MAX.into())?;
                self.clock = (self.clock + ticks * CYCLES_PER_TICK).min(LAST_CYCLE);
                self.timed = true;
                Vec::new()
            }
            "move" => vec![words.point()?],
            "down" => words.perhaps_point()?.chain([Input::MouseDown]).collect(),
            "up" => words.perhaps_point()?.chain([Input::MouseUp]).collect(),
            "click" => (words
                .perhaps_point()?
                .chain([Input::MouseDown, Input::MouseUp]))
            .collect(),
            "drag" => vec![
                words.point()?,
                Input::MouseDown,
                words.point()?,
                Input::MouseUp,
            ],
            "key" => vec![Input::Key(words.key()?)],
            "type" => {
                let text = words.quoted()?.replace('\n', "\r");
                let bytes = mac_roman::encode(&text).map_err(not_on_the_keyboard)?;
                bytes
                    .into_iter()
                    .map(|byte| Input::Key(Key::new(byte, false)))
                    .collect()
            }
            "console" if words.skip("end") => vec![Input::EndOfText],
            "console" => vec![Input::Text(words.quoted()?)],
            "interrupt" => vec![Input::Interrupt(words.number("the level", 1..=7)? as u8)],
            "quit" => vec![Input::Quit],
            _ => {
                return Err(match did_you_mean(command, COMMANDS) {
                    Some(close) => format!("`{command}` is not a command; did you mean `{close}`?"),
                    None => format!("`{command:.40}` is not one of {}", COMMANDS.join(", ")),
                });
            }
        };
        if self.script.events.len() + inputs.len() > MOST_EVENTS {
            return Err(format!(
                "the script passes the limit of {MOST_EVENTS} events"
            ));
        }
        for input in inputs {
            if !std::mem::take(&mut self.timed) {
                self.clock += PACE;
            }
            self.script.events.push_back((self.clock, input));
        }
        Ok(())
    }
}

fn not_on_the_keyboard(character: char) -> String {
    format!("`{character}` is not on a Macintosh keyboard")
}

/// What is left of a line.
#[derive(Clone)]
struct Words<'a>(&'a str);

impl<'a> Words<'a> {
    fn next(&mut self) -> Option<&'a str> {
        let rest = self.0.trim_start();
        let (word, rest) = rest.split_once(char::is_whitespace).unwrap_or((rest, ""));
        let found = !word.is_empty() && !word.starts_with('#');
        self.0 = if found { rest } else { "" };
        found.then_some(word)
    }

    fn skip(&mut self, word: &str) -> bool {
        let is_next = self
            .clone()
            .next()
            .is_some_and(|next| next.eq_ignore_ascii_case(word));
        is_next && self.next().is_some()
    }

    fn number(&mut self, what: &str, range: RangeInclusive<u64>) -> Result<u64, String> {
        let word = self.next().ok_or_else(|| format!("{what} is missing"))?;
        let number = word
            .trim_end_matches(',')
            .parse()
            .ok()
            .filter(|n| range.contains(n));
        let (low, high) = range.into_inner();
        number.ok_or_else(|| format!("{what} is `{word:.40}`, and must be from {low} to {high}"))
    }

    fn point(&mut self) -> Result<Input, String> {
        let h = self.number("the distance from the left", 0..=Screen::WIDTH as u64 - 1)? as i16;
        let v = self.number("the distance from the top", 0..=Screen::HEIGHT as u64 - 1)? as i16;
        Ok(Input::MouseMove { h, v })
    }

    fn perhaps_point(&mut self) -> Result<impl Iterator<Item = Input>, String> {
        let point = self.clone().next().map(|_| self.point());
        Ok(point.transpose()?.into_iter())
    }

    fn key(&mut self) -> Result<Key, String> {
        let word = self
            .next()
            .ok_or("the key is missing (`#` is written `$23`)")?;
        let (command, name) = match word.split_at_checked(4) {
            Some((prefix, name)) if prefix.eq_ignore_ascii_case("cmd-") => (true, name),
            _ => (false, word),
        };
        let character = match name.parse::<char>() {
            Ok(only) => mac_roman::byte(only).ok_or_else(|| not_on_the_keyboard(only))?,
            Err(_) => Key::named(name)
                .or_else(|| u8::from_str_radix(name.strip_prefix('$')?, 16).ok())
                .ok_or_else(|| {
                    let names = Key::NAMED.map(|(name, _)| name).join(", ");
                    format!(
                        "`{name:.40}` is not a character, a code such as $7F, or one of {names}"
                    )
                })?,
        };
        Ok(Key::new(character, command))
    }

    fn quoted(&mut self) -> Result<String, String> {
        let mut characters = self.0.trim_start().chars();
        let close = match characters.next() {
            Some('"') => '"',
            Some('“') => '”',
            _ => return Err("the text must be in double quotes".into()),
        };
        let mut text = String::new();
        loop {
            match characters.next().ok_or("the closing quote is missing")? {
                '\\' => {
                    let escaped = characters.next();
                    let known = ESCAPES.iter().find(|pair| Some(pair.1) == escaped);
                    text.push(
                        known
                            .ok_or(r#"a backslash must come before \, ", n, r, t or 0"#)?
                            .0,
                    );
                }
                character if character == close => break,
                character => text.push(character),
            }
        }
        self.0 = characters.as_str();
        Ok(text)
    }
}
