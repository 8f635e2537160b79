//! A run of the kernel that has been made once, so that any step of it can be shown.

mod listing;
mod nobody;
mod picture;

use std::ops::RangeInclusive;

use anyhow::{Context, ensure};
use reptil_debug::{Debugger, Halt, Motion};
use reptil_mac::{Image, Input, Machine, Model};
use reptil_symbols::Symbols;
use serde_json::{Value, json};
#[cfg(target_arch = "wasm32")]
use wasm_bindgen::prelude::wasm_bindgen;

use crate::message;
use nobody::Nobody;
use picture::Picture;

/// A line may never end, so it is followed for no more instructions than this.
const MAX_STEPS: u64 = 2_000_000;
const MAX_LINE_BYTES: usize = 200;

/// How much of the end of the console is shown.
const CONSOLE_BYTES: usize = 2000;

/// The debugger, kept to one stretch of a run.
#[cfg_attr(target_arch = "wasm32", wasm_bindgen)]
pub struct Stepper {
    debugger: Debugger,
    /// Where the kernel's source lines are, whatever program it is in.
    kernel_symbols: Symbols,
    steps: RangeInclusive<u64>,
    /// Whether the run would go on after the last of `steps`.
    is_cut: bool,
    /// The steps at which the words of the line take effect.
    words: Vec<u64>,
}

#[cfg_attr(target_arch = "wasm32", wasm_bindgen)]
impl Stepper {
    /// With no line, the kernel's own small program. With one, the language as it runs that line.
    pub fn new(line: Option<String>) -> Result<Self, String> {
        Self::record(line).map_err(message)
    }

    /// Goes to a step, or to the nearest end of the run.
    pub fn go_to(&mut self, step: f64) {
        let step = (step as u64).clamp(*self.steps.start(), *self.steps.end());
        self.go(Motion::GoTo(step));
    }

    /// Moves forwards or backwards by `count` of a unit: `instruction`, `token`, `word`, or `verb`,
    /// which is a token with all that it calls.
    pub fn step(&mut self, unit: &str, count: i32) {
        for _ in 0..count.unsigned_abs() {
            let (now, is_forward) = (self.now(), count > 0);
            let mut words = self.words.iter().copied();
            let motion = match (unit, is_forward) {
                ("word", true) => Motion::GoTo(words.find(|&it| it > now).unwrap_or(u64::MAX)),
                ("word", false) => Motion::GoTo(words.rfind(|&it| it < now).unwrap_or(0)),
                ("verb", true) => Motion::OverVerb,
                ("token", true) => Motion::IntoVerb(1),
                ("token" | "verb", false) => Motion::BackVerb(1),
                (_, true) => Motion::GoTo(now + 1),
                (_, false) => Motion::GoTo(now.saturating_sub(1)),
            };
            let step = match motion {
                Motion::GoTo(step) => step,
                motion => {
                    self.go(motion);
                    self.now()
                }
            };
            self.go_to(step as f64);
        }
    }

    /// All that the page draws of the present step.
    pub fn view(&mut self) -> String {
        let now = self.now();
        let is_between = |it: &Debugger| it.thread().is_some_and(|it| it.is_between_tokens());
        // IP has moved on, so the token in hand is found where Next was last about to fetch one.
        if !is_between(&self.debugger) {
            self.go(Motion::BackVerb(1));
        }
        let thread = self.debugger.thread().filter(|it| it.is_between_tokens());
        let fetched = thread.and_then(|thread| thread.frames().into_iter().next());
        self.go(Motion::GoTo(now));

        let console = self.debugger.console();
        let console = &console[console.len().saturating_sub(CONSOLE_BYTES)..];
        json!({
            "step": now,
            "cycles": self.debugger.cpu().cycles(),
            "first": self.steps.start(),
            "last": self.steps.end(),
            "isCut": self.is_cut,
            "words": self.words,
            "line": self.line(),
            "console": String::from_utf8_lossy(console),
            "listing": listing::rows(&self.debugger, &self.kernel_symbols),
            "picture": Picture::new(&self.debugger, fetched).map(|it| it.to_json()),
        })
        .to_string()
    }
}

impl Stepper {
    fn record(line: Option<String>) -> anyhow::Result<Self> {
        let image = built_in(if line.is_some() { "reptil" } else { "kernel" })?;
        let mut debugger = Debugger::new(Machine::boot(&image, Model::Macintosh)?, &image);
        let start = debugger.place(if line.is_some() { "DO-LINE" } else { "RePTIL" })?;
        if let Some(line) = &line {
            ensure!(
                line.len() <= MAX_LINE_BYTES,
                "the line is longer than the limit of {MAX_LINE_BYTES} bytes"
            );
            debugger.type_ahead(Input::Text(line.replace(char::is_control, " ") + "\n"));
        }
        let mut stepper = Self {
            debugger,
            kernel_symbols: built_in("kernel")?.symbols,
            steps: 0..=u64::MAX,
            is_cut: false,
            words: Vec::new(),
        };
        let halt = stepper.go(Motion::Until(start));
        ensure!(halt == Some(Halt::Done), "the line is never interpreted");
        let first = stepper.now();
        stepper.steps = first..=first + MAX_STEPS;
        let halt = loop {
            match stepper.go(line.as_ref().map_or(Motion::Continue, |_| Motion::Word)) {
                Some(Halt::Done) => stepper.words.push(stepper.now()),
                Some(Halt::DebuggerCall) => {}
                halt => break halt,
            }
        };
        stepper.is_cut = halt.is_none();
        let last = stepper.now().min(*stepper.steps.end());
        stepper.words.retain(|&step| step <= last);
        stepper.steps = first..=last;
        stepper.go(Motion::GoTo(first));
        Ok(stepper)
    }

    fn now(&self) -> u64 {
        self.debugger.cpu().instructions()
    }

    /// `None` if the motion cannot be made here, or is given up past the last step.
    fn go(&mut self, motion: Motion) -> Option<Halt> {
        let is_bounded = matches!(motion, Motion::GoTo(_));
        self.debugger.start(motion).ok()?;
        loop {
            let halt = self.debugger.proceed(&mut Nobody);
            if halt.is_some() || !is_bounded && self.now() > *self.steps.end() {
                return halt;
            }
        }
    }

    /// The language's line, in three parts, of which the middle one is the word in hand.
    fn line(&self) -> Option<Value> {
        let line = self.debugger.thread()?.line()?;
        let (text, word) = (&line.text, line.word);
        Some(json!([
            text[..word.start],
            text[word.clone()],
            text[word.end..]
        ]))
    }
}

fn built_in(name: &str) -> anyhow::Result<Image> {
    let file = |kind| reptil_builtin::rom(&format!("{name}.{kind}")).context("no such ROM");
    let mut image = Image::parse(file("rom")?)?;
    image.symbols = Symbols::parse(&reptil_text::decode(file("sym")?)?, file("rom")?)?;
    Ok(image)
}
