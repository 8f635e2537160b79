//! `reptil check`, with its options set one at a time.

use std::io::{Cursor, Read};
use std::ops::Range;

use anyhow::{Context, bail, ensure};
use reptil_check::{Options, Reading, Review};
use reptil_image::{Format, Segment, parse_address, parse_range};
use serde_json::json;
#[cfg(target_arch = "wasm32")]
use wasm_bindgen::prelude::wasm_bindgen;

use crate::message;

/// The options of one check.
#[cfg_attr(target_arch = "wasm32", wasm_bindgen)]
#[derive(Default)]
pub struct Checker {
    reading: Reading,
    origin: Option<u32>,
    ram: Vec<Range<u32>>,
    image: Vec<Segment>,
}

#[cfg_attr(target_arch = "wasm32", wasm_bindgen)]
impl Checker {
    /// With no option set.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the option that the command line calls `--name`.
    pub fn set(&mut self, name: &str, value: &str) -> Result<(), String> {
        (self.parse(name, value))
            .with_context(|| format!("invalid value '{value}' for '--{name}'"))
            .map_err(message)
    }

    /// Gives the program that the log ran. Set its origin first.
    pub fn set_image(&mut self, name: &str, file: &[u8]) -> Result<(), String> {
        self.image = reptil_image::segments(file, self.origin)
            .with_context(|| format!("cannot load {name}"))
            .map_err(message)?;
        Ok(())
    }
}

impl Checker {
    /// The report on the log in `source`, with a terminal's colour codes, and its verdict.
    pub fn check(&self, name: &str, source: impl Read + Send) -> Result<String, String> {
        let review = self.review(name, source).map_err(message)?;
        let verdict = match review.findings.faults.is_empty() {
            false => "faulty",
            true if review.is_conclusive() => "sound",
            true => "unusable",
        };
        let unread = review.unread.iter();
        let errors: Vec<_> = unread.map(|it| format!("not all was read: {it}")).collect();
        Ok(json!({ "verdict": verdict, "text": review.to_string(), "errors": errors }).to_string())
    }

    fn review<'a>(
        &self,
        name: &str,
        mut source: impl Read + Send + 'a,
    ) -> anyhow::Result<Review<'a>> {
        let mut head = Vec::new();
        (source
            .by_ref()
            .take(Format::HEAD_BYTES as u64)
            .read_to_end(&mut head))
        .with_context(|| format!("cannot read {name}"))?;
        ensure!(
            reptil_trace::is_trace(&head) && Format::of(&head) == Format::Raw,
            "{name} is not a trace; the log comes first, and the image second"
        );
        let mut options = Options::default();
        options.image = self
            .image
            .iter()
            .map(|it| (it.address, &*it.bytes))
            .collect();
        options.ram = self.ram.clone();
        let whole = Cursor::new(head).chain(source);
        Ok(Review::of(name, whole, &self.reading, options)?)
    }

    fn parse(&mut self, name: &str, value: &str) -> anyhow::Result<()> {
        match name {
            "origin" => self.origin = Some(parse_address(value)?),
            "ram" => {
                self.ram = value
                    .split(',')
                    .map(parse_range)
                    .collect::<Result<_, _>>()?
            }
            "ignore" => self.reading.ignore = value.parse()?,
            "columns" => self.reading.columns = value.parse()?,
            "after" => self.reading.after = true,
            "skip-unread" => self.reading.skip_unread = true,
            _ => bail!("there is no such option"),
        }
        Ok(())
    }
}
