//! The program as it stands between the phases.

use reptil_isa::Instruction;

use super::gap::Gap;
use super::memory::Memory;
use crate::dialect::Rules;
use crate::error::Problems;
use crate::instruction::{Statement, Unfinished};
use crate::limits::QUICKDRAW_GLOBALS;
use crate::names::{Expression, Id, Kind, Names, fit, range_of};
use crate::program::Resource;
use crate::source::{Source, Span};

pub(crate) struct Object {
    pub(crate) rules: Rules,
    pub(crate) source: Source,
    pub(crate) names: Names,
    pub(crate) problems: Problems,
    pub(crate) memory: Memory,
    /// The bytes below A5 that the finished modules take.
    pub(crate) globals: u32,
    pub(crate) has_variables: bool,
    pub(crate) gaps: Vec<Gap>,
    /// Counts of DS and DCB that were guessed, as they use names from further down.
    pub(crate) late_counts: Vec<Expression>,
    pub(crate) exports: Vec<(Id, Span)>,
    pub(crate) resources: Vec<Resource>,
    /// The first use of a label as an absolute address.
    pub(crate) first_absolute: Option<Span>,
    /// The operand of END.
    pub(crate) entry: Option<Expression>,
}

impl Object {
    pub(crate) fn new(rules: Rules, origin: u32) -> Self {
        Self {
            rules,
            source: Source::default(),
            names: Names::default(),
            problems: Problems::default(),
            memory: Memory::new(origin),
            globals: QUICKDRAW_GLOBALS,
            has_variables: false,
            gaps: Vec::new(),
            late_counts: Vec::new(),
            exports: Vec::new(),
            resources: Vec::new(),
            first_absolute: None,
            entry: None,
        }
    }

    pub(crate) fn fill(&mut self, gap: &Gap) -> Result<(), Unfinished> {
        match *gap {
            Gap::Instruction(ref statement) => {
                let instruction = statement.encode(&self.names)?;
                self.store(statement, &instruction);
            }
            Gap::Data {
                address,
                size,
                count,
                ref value,
            } => {
                let result = self.names.evaluate(value)?;
                if !self.rules.encoding.absolute_labels {
                    result.meaningful(value.span)?;
                }
                if !matches!(result.kind(), Kind::Constant | Kind::Variable) {
                    self.note_absolute(value.span);
                }
                let long = fit(result.number, range_of(size), "the value", value.span)? as u32;
                let width = size.bytes() as usize;
                let room = self.memory.bytes_at(address, width * count as usize);
                for item in room.chunks_mut(width) {
                    item.copy_from_slice(&long.to_be_bytes()[4 - width..]);
                }
            }
        }
        Ok(())
    }

    pub(crate) fn store(&mut self, statement: &Statement, instruction: &Instruction) {
        let words = instruction.encode();
        let room = self.memory.bytes_at(statement.address, 2 * words.len());
        for (pair, word) in room.as_chunks_mut().0.iter_mut().zip(&*words) {
            *pair = word.to_be_bytes();
        }
        statement.caution(&self.names, &mut self.problems);
        if !self.memory.fixed
            && let Some(span) = statement.absolute_label(&self.names)
        {
            self.note_absolute(span);
        }
    }

    fn note_absolute(&mut self, span: Span) {
        self.first_absolute = Some(self.first_absolute.map_or(span, |first| first.min(span)));
    }
}
