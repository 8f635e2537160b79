//! Gathers the program from a linked assembly: its entry point, symbols and source lines.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use reptil_symbols::{SourceLine, Symbols};
use reptil_text::did_you_mean;

use crate::error::Problem;
use crate::names::{Id, Kind, Role, State, Unknown, is_local};
use crate::object::Object;
use crate::program::{Options, Program};
use crate::report::Errors;

/// The program, whose stored bytes have the addresses in `parts`.
pub(crate) fn finish(
    mut object: Object,
    parts: Vec<Range<u32>>,
    options: &Options,
) -> Result<Program, Errors> {
    if object.problems.is_incomplete() {
        return Err(Errors::new(object.problems, object.source));
    }
    let (mut symbols, constants) = object.symbols();
    let named_entry = object.named_entry(options, &symbols);
    let named_entry = named_entry.map_err(|cause| object.report_unknown(cause));
    let (Ok(named_entry), true) = (named_entry, object.problems.is_empty()) else {
        return Err(Errors::new(object.problems, object.source));
    };
    object.add_lines(&mut symbols);
    let origin = object.memory.addresses().start;
    let first_code = (object.source.lines.iter())
        .find(|line| line.is_code && !line.output.is_empty() && object.rules.starts_at_code);
    object.problems.warnings.sort_by_key(|warning| warning.span);
    Ok(Program {
        origin,
        entry: named_entry.unwrap_or(first_code.map_or(origin, |line| line.output.start)),
        names_entry: named_entry.is_some(),
        fixed: object.memory.fixed,
        bytes: object.memory.into_bytes(),
        parts,
        first_absolute: object.first_absolute,
        globals: object.globals,
        symbols,
        resources: object.resources,
        dialect: options.dialect,
        constants,
        has_variables: object.has_variables,
        source: object.source,
        warnings: object.problems.warnings,
        doubts: object.problems.doubts,
        note: None,
    })
}

impl Object {
    /// The entry point that the caller or END names.
    fn named_entry(
        &mut self,
        options: &Options,
        symbols: &Symbols,
    ) -> Result<Option<u32>, Unknown> {
        let (address, span) = match (&options.entry, &self.entry) {
            (Some(name), _) => {
                let address = symbols.address(name).ok_or_else(|| {
                    Problem::new(None, format!("the entry point `{name}` is not a label"))
                        .suggest(did_you_mean(name, symbols.labels().map(|label| label.0)))
                })?;
                (address, None)
            }
            (None, Some(operand)) => {
                let address = self.names.evaluate(operand)?.number as u32;
                (address, Some(operand.span))
            }
            (None, None) => return Ok(None),
        };
        // After other errors the program may be shorter than it should.
        let is_outside = !self.memory.addresses().contains(&address) && self.problems.is_empty();
        if address % 2 == 1 || is_outside {
            let message = format!("no code can start at the entry point, ${address:X}");
            let problem =
                Problem::new(span, message).help("it must be an even address within the program");
            // A board may have a monitor there.
            match self.rules.encoding.lenient && span.is_some() && address % 2 == 0 {
                true => self.problems.warn(problem),
                false => return Err(problem.into()),
            }
        }
        Ok(Some(address))
    }

    /// The labels and variables, and the constants by their names in upper case.
    fn symbols(&self) -> (Symbols, HashMap<String, i32>) {
        let (mut symbols, mut constants) = (Symbols::default(), HashMap::new());
        // Of two that have one name, the exported one is meant.
        let mut order: Vec<Id> = (0..self.names.symbols.len()).collect();
        let mut private = vec![true; order.len()];
        self.exports.iter().for_each(|&(id, _)| private[id] = false);
        order.sort_by_key(|&id| (private[id], self.names.symbols[id].definition.map(|d| d.1)));
        for symbol in order.into_iter().map(|id| &self.names.symbols[id]) {
            let (name, Some((role, _))) = (&*symbol.name, symbol.definition) else {
                continue;
            };
            let State::Known(value) = symbol.state else {
                continue;
            };
            let number = value.number as i32;
            match value.kind() {
                _ if is_local(name) => {}
                _ if role == Role::Set => drop(constants.insert(name.to_uppercase(), number)),
                Kind::Label => symbols.add_label(name, number as u32),
                Kind::Variable => symbols.add_global(name, number),
                _ => drop(constants.entry(name.to_uppercase()).or_insert(number)),
            }
        }
        (symbols, constants)
    }

    fn add_lines(&self, symbols: &mut Symbols) {
        let lines = self.source.lines.iter();
        for line in lines.filter(|line| !line.output.is_empty()) {
            let written = self.source.written(line);
            let file = Arc::clone(&self.source.text(written).file);
            let place = SourceLine {
                file,
                line: written.number,
            };
            symbols.add_line(line.output.clone(), place);
            if !line.is_code {
                symbols.add_data(line.output.clone());
            }
        }
    }
}
