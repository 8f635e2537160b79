//! Finds what kind of statement a line holds, and hands it on.

use reptil_isa::{Operation, Size};
use reptil_text::did_you_mean;
use reptil_traps::flags_of;

use super::reader::{Defined, Reader};
use crate::built_in;
use crate::dialect::Directive;
use crate::error::{Problem, Result};
use crate::instruction::{Place, Statement, later_processor, mnemonic, mnemonics, shape};
use crate::names::{Expression, Term, fit};
use crate::object::Gap;
use crate::parse::{Mode, Operand};
use crate::syntax::{Fields, Piece, column_one, directive_of};

impl Reader<'_, '_> {
    /// Assembles a line that has no `;` comment.
    pub(super) fn statement(&mut self, line: Piece) -> Result<()> {
        let fields = Fields::of(line, &self.object.rules);
        if self.frame().is_skipping() {
            return fields.map_or(Ok(()), |fields| self.skipped_statement(fields));
        }
        let fields = fields.inspect_err(|_| self.fail_label(line))?;
        if let Some(label) = fields.label.filter(|_| fields.exported) {
            self.module.exports.push((label.text.into(), label.span()));
        }
        if fields.operation.is_empty() {
            return self.lone_label(fields);
        }
        let rules = &self.object.rules;
        let macros_come_first = rules.macros_come_first;
        let is_first_org = fields.directive == Some(Directive::Org) && self.is_before_first_org();
        if !rules.labels_follow_padding && !is_first_org {
            self.place_labels();
        }
        if fields.directive.is_none_or(Directive::takes_values)
            && !fields.directive.is_some_and(Directive::is_bracket)
            && let Some(outcome) = self.put_in_phrases(line, fields.operands)
        {
            return outcome;
        }
        if let Some(directive) = fields.directive.filter(|_| !macros_come_first) {
            return self.directive(directive, fields);
        }
        let (name, size) = fields.operation.split_size();
        let key = name.text.to_uppercase();
        // A macro may take a mnemonic's name, and in MDS leaves it the forms that have a size.
        let defined = self
            .module
            .operations
            .get(&key)
            .filter(|_| size.is_none() || macros_come_first);
        match (
            defined.map(|(defined, _)| defined.clone()),
            fields.directive,
        ) {
            (Some(Defined::Macro(called)), _) => self.call(&called, fields, line),
            (Some(Defined::Trap(word)), _) => {
                self.begin_code(fields)?;
                let word = self.flagged(word, fields.operands)?;
                self.emit(&word.to_be_bytes(), name.span())
            }
            (None, Some(directive)) => self.directive(directive, fields),
            (None, None) => {
                self.begin_code(fields)?;
                let operation = mnemonic(&key).ok_or_else(|| self.unknown(&key, fields))?;
                self.instruction(operation, size, fields)
            }
        }
    }

    fn instruction(
        &mut self,
        operation: Operation,
        size: Option<Size>,
        fields: Fields,
    ) -> Result<()> {
        let rules = &self.object.rules;
        let fields = fields.shaped(shape(operation), rules);
        let takes_literal = rules.macintosh && matches!(operation, Operation::Pea | Operation::Lea);
        let place = Place {
            address: self.object.memory.address(),
            fixed: self.object.memory.fixed,
            encoding: rules.encoding,
        };
        let operands: Vec<_> = (fields.operands.list())
            .map(|text| self.operand(text, takes_literal))
            .collect::<Result<_>>()?;
        if let Some(Mode::Address(..) | Mode::Immediate(..)) =
            operands.last().map(|last| &last.mode)
        {
            self.doubt_comment(fields);
        }
        let mut statement = Statement::new(operation, size, fields.operation, operands, place)?;
        statement.choose_form(&self.object.names, self.lessons)?;
        let encoded = statement.widen_and_encode(&self.object.names, drop);
        self.reserve(statement.length().into(), statement.mnemonic)?;
        match encoded {
            Ok(instruction) => self.object.store(&statement, &instruction),
            Err(_) => self.object.gaps.push(Gap::Instruction(statement)),
        }
        Ok(())
    }

    /// Points out a comment that may be meant as arithmetic, and arithmetic that may be a comment.
    pub(super) fn doubt_comment(&mut self, fields: Fields) {
        if self.object.rules.bare_comments {
            let names = &self.object.names;
            let warning = fields.doubt_comment(|name| names.is_defined(name.text));
            return warning.map_or((), |warning| self.object.problems.warn(warning));
        }
        let has_star_comments = || self.object.memory.fixed && self.module.has_star_comments;
        if let Some(doubt) = fields.doubt_product(has_star_comments) {
            self.object.problems.doubt(doubt);
        }
    }

    fn lone_label(&mut self, fields: Fields) -> Result<()> {
        let Some(label) = fields.label else {
            return Ok(());
        };
        let id = self.add_label(label)?;
        let key = label.text.to_uppercase();
        let is_statement = matches!(&*key, "RTS" | "RTE" | "RTR" | "NOP" | "TRAPV" | "EVEN")
            || self.module.operations.contains_key(&key);
        if fields.bare_label && is_statement {
            self.module.doubtful_labels.push((id, label.span()));
        }
        Ok(())
    }

    /// Code starts at an even address. A label on an earlier line does not move.
    pub(super) fn begin_code(&mut self, fields: Fields) -> Result<()> {
        let span = fields.operation.span();
        self.place_labels();
        self.align(2, span)?;
        self.label(fields);
        self.place_labels();
        self.object.source.lines[span.line as usize].is_code = true;
        Ok(())
    }

    fn operand(&mut self, text: Piece, takes_literal: bool) -> Result<Operand> {
        let Some(string) = text.whole_string().filter(|_| takes_literal) else {
            return self.parser().operand(text);
        };
        let (id, span) = (self.literal(text, &string)?, text.span());
        let mode = Mode::Address(Expression::of(Term::Symbol(id, span), span), None);
        Ok(Operand { mode, span })
    }

    /// A trap's word with the flags that follow its name.
    fn flagged(&mut self, word: u16, flags: Piece) -> Result<u16> {
        let flags = flags.after(",").unwrap_or(flags);
        let allowed = flags_of(word);
        flags.list().try_fold(word, |word, flag| {
            if let Some((_, bits)) = allowed.iter().find(|(name, _)| flag.is(name)) {
                return Ok(word | bits);
            }
            let Ok(bits) = self.value_now(flag) else {
                let names = Vec::from_iter(allowed.iter().map(|&(name, _)| name)).join(", ");
                let problem = flag.problem(format!("`{flag}` is not a flag of this trap"));
                let help = format!("it takes {names}; a comment needs a `;` before it");
                return Err(problem.help(help));
            };
            Ok(word | fit(bits, 0..=0x7FF, "the flag", flag.span())? as u16)
        })
    }

    fn unknown(&self, key: &str, fields: Fields) -> Problem {
        let (written, rules) = (fields.operation, &self.object.rules);
        let problem = written
            .problem(format!("unknown instruction or macro `{written}`"))
            .of_unknown_name();
        if let Some(label) = fields.label.filter(|_| fields.bare_label) {
            let key = label.split_size().0.text.to_uppercase();
            let is_directive = rules.directives.named(&key).is_some();
            if is_directive || mnemonic(&key).is_some() || self.module.operations.contains_key(&key)
            {
                return problem.help(column_one(label));
            }
        }
        if let Some(processor) = later_processor(key) {
            return written.problem(format!(
                "{key} is not a 68000 instruction: it needs {processor}"
            ));
        }
        if self.module.operations.contains_key(key) {
            return written.problem("a macro or trap takes no size");
        }
        if !self.object.problems.deserve_suggestions(key) {
            return problem;
        }
        if let Some(file) = built_in::file_that_defines(key).filter(|_| rules.macintosh) {
            return problem.help(format!("add `INCLUDE {file}` above it"));
        }
        if fields.label.is_none()
            && directive_of(fields.operands.split_while(|c| !c.is_whitespace()).0, rules).is_some()
        {
            return problem.help("a label must start in column 1 or end with a colon");
        }
        let defined = self.module.operations.keys().map(String::as_str);
        let known = mnemonics()
            .chain(rules.directives.names())
            .map(|name| name as &str);
        problem.suggest(did_you_mean(key, defined.chain(known)))
    }
}
