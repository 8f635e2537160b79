//! Hands each directive on, and serves those that need no file of their own.

use reptil_isa::Size;

use super::frame::Origin;
use super::reader::Reader;
use crate::dialect::Directive;
use crate::error::{Problem, Result};
use crate::syntax::{Fields, Piece};

/// What EASy68K's SIMHALT is to its simulator.
const HALT: [u8; 4] = [0xFF; 4];

impl Reader<'_, '_> {
    pub(super) fn directive(&mut self, directive: Directive, fields: Fields) -> Result<()> {
        use Directive::*;
        let (word, operands) = (fields.operation, fields.operands);
        let size = word.split_size().1.unwrap_or(Size::Word);
        if directive.takes_values() {
            self.doubt_comment(fields);
        }
        match directive {
            Equ | Set | Reg => return self.equate(directive, fields),
            Rs => return self.member(size, fields),
            Variable => return self.variable(size, fields),
            Macro(style) => return self.begin_macro(style, fields),
            Halt => {
                return self
                    .begin_code(fields)
                    .and_then(|()| self.emit(&HALT, word.span()));
            }
            // This names the module or the page, and may well be a label's name too.
            Ignored if word.is("IDNT") || word.is("TTL") && operands.is_empty() => return Ok(()),
            Org if self.is_before_first_org() => {}
            Align | Even | Org => self.place_labels(),
            _ => {}
        }
        self.label(fields);
        match directive {
            Dc(named) => self.constants(named.unwrap_or(size), fields),
            Ascii { terminated } => {
                self.constants(Size::Byte, fields)?;
                self.reserve(terminated.into(), word.span()).map(drop)
            }
            Dcb => self.block(size, fields),
            Reserve => self.room(size, fields),
            If(test) => self.begin_if(test, fields),
            Else | ElseIf | EndIf => self.continue_if(fields),
            Structured => self.refuse_structure(fields),
            Include => self.include(operands),
            IncludeBytes => self.include_bytes(operands),
            IncludeFolder => self.add_include_folders(operands),
            Align | AlignBits | Cnop | Even | Org | Offset | Section | SectionByName => {
                self.place(directive, fields)
            }
            Resource => self.begin_resource(fields),
            RsReset | RsSet | RsEven => {
                self.module.rs = match directive {
                    RsSet => self.value_now(operands)?,
                    RsEven => self.module.rs + (self.module.rs & 1),
                    _ => 0,
                };
                Ok(())
            }
            Xdef | Xref | Global => self.share_names(directive, operands),
            Trap => self.define_trap(operands),
            StringFormat => self.set_string_format(operands),
            Repeat | Remark => self.begin_block(directive, fields),
            ExitMacro => self.exit_macro(word),
            Opt => {
                operands.list().for_each(|option| self.set_option(option));
                Ok(())
            }
            List(on) => {
                self.module.unlisted = !on;
                Ok(())
            }
            End => self.end(fields),
            Error => Err(failure(word, fields.rest)),
            Inform => {
                let (_, text) = fields.rest.split_while(|c| c != ',');
                match self.value_now(operands.list().next().unwrap_or(operands))? {
                    ..2 => Ok(()),
                    _ => Err(failure(word, text.after(",").unwrap_or(text))),
                }
            }
            EndMacro => Err(word.problem("there is no macro to end")),
            EndRepeat | EndRemark => Err(word.problem(format!("this {word} ends nothing"))),
            Ignored | Equ | Set | Reg | Rs | Variable | Macro(_) | Halt => Ok(()),
        }
    }

    fn share_names(&mut self, directive: Directive, names: Piece) -> Result<()> {
        if names.is_empty() {
            return Err(names.expected("a name"));
        }
        for name in names.list() {
            let name = name.whole_name()?;
            if directive != Directive::Xref {
                self.module.exports.push((name.text.into(), name.span()));
            }
            if directive != Directive::Xdef {
                let id = self.own_symbol(name)?;
                self.object.names.symbols[id].imported = true;
            }
        }
        Ok(())
    }

    /// The options that change the bytes. All others steer a listing or an object file.
    fn set_option(&mut self, option: Piece) {
        let rules = &mut self.object.rules;
        match &*option.text.to_uppercase() {
            name @ ("FRS" | "FRL") => rules.encoding.short_forward_addresses = name == "FRS",
            name @ ("BRS" | "BRB" | "BRL" | "BRW") => {
                rules.encoding.short_forward_branches = matches!(name, "BRS" | "BRB");
            }
            name @ ("O+" | "O-") => rules.encoding.shortens = name == "O+",
            name @ ("AE+" | "AE-") => rules.aligns_data = name == "AE+",
            name @ ("WS+" | "WS-") => rules.bare_comments = name == "WS-",
            _ => {}
        }
    }

    /// Ends the file, which may be an include.
    fn end(&mut self, fields: Fields) -> Result<()> {
        if !fields.operands.is_empty() {
            let expression = self
                .parser()
                .expression(fields.operands)
                .map_err(|problem| {
                    problem.help("END may name the entry point; a label called End needs a colon")
                })?;
            self.object.entry.get_or_insert(expression);
        }
        while let Some(frame) = self.frames.pop() {
            let Origin::File = frame.origin else { continue };
            let has_code = |line| !Piece::new(line, 0).without_comment().is_empty();
            if fields.operation.span().start == 0 && frame.rest().lines().any(has_code) {
                let message = "this END ends the file, so the lines after it are not assembled";
                self.object
                    .problems
                    .doubt(fields.operation.problem(message));
            }
            break;
        }
        Ok(())
    }
}

/// The error that the source asks for with the directive `word`.
fn failure(word: Piece, text: Piece) -> Problem {
    word.problem(match text.whole_string() {
        _ if text.is_empty() => format!("the source stops here with {word}"),
        Some(message) => message,
        None => text.text.into(),
    })
}
