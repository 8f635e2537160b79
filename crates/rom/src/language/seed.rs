//! The cross-compiler. It knows only the REPTIL that `asm/reptil/seed/` uses, and must lay down the
//! same code as the verbs there would: a test has the finished system compile it all again.

use super::contents::{File, fail_at};
use super::fail;
use super::space::{Cell, Space};
use crate::Error;

/// The directives, with the constants that hold their status bits.
const DIRECTIVES: [(&str, &str); 5] = [
    ("NOW", "NOW-BIT"),
    ("%VERB", "%VERB-BIT"),
    ("#VERB", "#VERB-BIT"),
    ("RIGHT>", "RIGHT>-BIT"),
    ("<LEFT", "<LEFT-BIT"),
];

/// A part of an open structure, with the address that it leaves for a later part.
#[derive(Clone, Copy)]
enum Part {
    Definition {
        status: Cell,
        token: Cell,
    },
    /// The branch over the clause that is being compiled.
    Test(Cell),
    /// The branch from the end of the clause before an `?ELSEIF`.
    Earlier(Cell),
    Loop(Cell),
    Exit(Cell),
}

struct Compiler<'a> {
    space: &'a mut Space,
    /// The values of what has been written outside definitions.
    stack: Vec<Cell>,
    open: Vec<Part>,
    /// The last quoted name.
    name: String,
}

/// Compiles `file` into `space`.
pub(super) fn compile(file: &File, space: &mut Space) -> Result<(), Error> {
    let (stack, open, name) = Default::default();
    let mut compiler = Compiler {
        space,
        stack,
        open,
        name,
    };
    for (place, line) in file.lines() {
        let start = compiler.space.eoc;
        compiler
            .line(line)
            .or_else(|error| fail_at(&place, &error.to_string()))?;
        compiler.space.note_source(start, &place);
    }
    if !compiler.open.is_empty() || !compiler.stack.is_empty() {
        return fail(format!("{} ends with something unfinished", file.path));
    }
    Ok(())
}

/// Takes `line` up to `delimiter`, and steps past that.
fn take<'a>(line: &mut &'a str, delimiter: char) -> &'a str {
    let (text, rest) = line.split_once(delimiter).unwrap_or((line, ""));
    *line = rest;
    text
}

fn number(word: &str, radix: u32) -> Result<Cell, Error> {
    let value = i32::from_str_radix(word, radix).ok();
    let value = value.filter(|value| (-0x8000..=0xFFFF).contains(value));
    value.map_or_else(|| fail(format!("{word} ?")), |value| Ok(value as Cell))
}

impl Compiler<'_> {
    fn line(&mut self, mut line: &str) -> Result<(), Error> {
        while !line.is_empty() {
            match take(&mut line, ' ') {
                "" => {}
                "\\\\" => self
                    .space
                    .set_help(self.space.eot, std::mem::take(&mut line).trim_end()),
                "\\" if self.open.is_empty() => _ = take(&mut line, '\\'),
                "\\" => self.text("\\%", take(&mut line, '\\').trim_end())?,
                "\"" => self.text("$%", take(&mut line, '"'))?,
                "D#" => self.literal(number(take(&mut line, ' '), 10)?)?,
                "ASCII" => match take(&mut line, ' ').as_bytes() {
                    &[character] => self.literal(character.into())?,
                    _ => return fail("ASCII needs one character after it"),
                },
                word if self.open.is_empty() => self.interpret(word)?,
                word => self.compile(word)?,
            }
        }
        Ok(())
    }

    fn pop(&mut self) -> Result<Cell, Error> {
        self.stack
            .pop()
            .map_or_else(|| fail("P-STACK UNDERFLOW"), Ok)
    }

    fn interpret(&mut self, word: &str) -> Result<(), Error> {
        if let Some(name) = word.strip_prefix('\'') {
            self.name = name.into();
            self.stack.push(self.space.find(name).unwrap_or(Cell::MAX));
            return Ok(());
        }
        match word {
            "DO:" | ":IS" | ":HAS" | ":DEFER" => self.define(word)?,
            "REDO:" => {
                let token = self.pop()?;
                self.open_definition(token);
            }
            "<-" => {
                let (variable, value) = (self.pop()?, self.pop()?);
                self.space.store(self.space.operand(variable), value);
            }
            "RESERVE" => {
                let size = self.pop()?;
                self.stack.push(self.space.reserve(size));
            }
            _ => self.stack.push(match self.space.find(word) {
                Some(constant) => self.constant(constant)?,
                None => number(word, 16)?,
            }),
        }
        Ok(())
    }

    fn constant(&self, token: Cell) -> Result<Cell, Error> {
        let first = self.space.fetch(self.space.fetch(token).wrapping_add(2));
        if first != self.space.token("IS%")? {
            return fail("of the seed's verbs, only a constant can run outside a definition");
        }
        Ok(self.space.operand(token))
    }

    fn define(&mut self, definer: &str) -> Result<(), Error> {
        let name = std::mem::take(&mut self.name);
        if self.pop()? != Cell::MAX {
            return fail(format!("{name} ALREADY EXISTS"));
        }
        let (kind, operands) = match definer {
            ":IS" => ("IS%", vec![self.pop()?]),
            ":HAS" => ("HAS%", vec![self.space.reserve(2)]),
            ":DEFER" => (
                "DEFER%",
                vec![self.space.reserve(2), self.space.token(":END%")?, 0],
            ),
            _ => {
                self.space.create_at(&name, self.space.eoc);
                self.open_definition(self.space.eot);
                return Ok(());
            }
        };
        self.space.create_short(&name, kind, &operands)
    }

    fn open_definition(&mut self, token: Cell) {
        let status = self.gap();
        self.open.push(Part::Definition { status, token });
    }

    fn compile(&mut self, word: &str) -> Result<(), Error> {
        if let Some(name) = word.strip_prefix('\'') {
            self.verb("TOKEN%")?;
            return self.verb(name);
        }
        if let Some((_, bit)) = DIRECTIVES.iter().find(|(name, _)| *name == word) {
            let bit = self.constant(self.space.token(bit)?)?;
            if let Some(&Part::Definition { status, .. }) = self.open.first() {
                self.space.store(status, self.space.fetch(status) | bit);
            }
            return Ok(());
        }
        match word {
            "?IFTRUE" | "?IFFALSE" => self.branch(word, Part::Test),
            "?EXIT" => self.branch(word, Part::Exit),
            "?ELSE" => self.next_clause(word, Part::Test),
            "?ELSEIF" => self.next_clause(word, Part::Earlier),
            "?ENDIF" => self.end_if(),
            "LOOP[" => {
                self.open.push(Part::Loop(self.space.eoc));
                self.verb("LOOP[%")
            }
            "FOR[" => {
                self.verb("FOR[%")?;
                self.open.push(Part::Loop(self.space.eoc));
                Ok(())
            }
            "]ENDLOOP" => self.end_loop(word),
            "]ENDFOR" | "+]ENDFOR" => self.end_loop(word).and_then(|()| self.verb("UNFOR%")),
            ":END" => self.end_definition(),
            _ if self.space.find(word).is_some() => self.verb(word),
            _ => self.literal(number(word, 16)?),
        }
    }

    fn literal(&mut self, value: Cell) -> Result<(), Error> {
        if self.open.is_empty() {
            self.stack.push(value);
        } else {
            self.verb("LIT%")?;
            self.space.include(value);
        }
        Ok(())
    }

    fn verb(&mut self, name: &str) -> Result<(), Error> {
        self.space.include(self.space.token(name)?);
        Ok(())
    }

    fn text(&mut self, handler: &str, text: &str) -> Result<(), Error> {
        self.verb(handler)?;
        self.space.include_text(text);
        Ok(())
    }

    /// Compiles a cell that is filled in later, and returns its address.
    fn gap(&mut self) -> Cell {
        self.space.include(0);
        self.space.eoc.wrapping_sub(2)
    }

    fn resolve(&mut self, offset: Cell) {
        self.space
            .store(offset, self.space.eoc.wrapping_sub(offset));
    }

    fn branch(&mut self, word: &str, part: fn(Cell) -> Part) -> Result<(), Error> {
        self.verb(&format!("{word}%"))?;
        let offset = self.gap();
        self.open.push(part(offset));
        Ok(())
    }

    fn pop_test(&mut self) -> Result<Cell, Error> {
        match self.open.pop() {
            Some(Part::Test(offset)) => Ok(offset),
            _ => fail("NEEDS ?IFTRUE OR ?IFFALSE"),
        }
    }

    fn next_clause(&mut self, word: &str, part: fn(Cell) -> Part) -> Result<(), Error> {
        let test = self.pop_test()?;
        self.branch(word, part)?;
        self.resolve(test);
        Ok(())
    }

    fn end_if(&mut self) -> Result<(), Error> {
        self.verb("?ENDIF%")?;
        let test = self.pop_test()?;
        self.resolve(test);
        while let Some(&Part::Earlier(offset)) = self.open.last() {
            self.open.pop();
            self.resolve(offset);
        }
        Ok(())
    }

    fn end_loop(&mut self, word: &str) -> Result<(), Error> {
        self.verb(&format!("{word}%"))?;
        let back = self.gap();
        loop {
            match self.open.pop() {
                Some(Part::Exit(offset)) => self.resolve(offset),
                Some(Part::Loop(top)) => {
                    self.space.store(back, top.wrapping_sub(back));
                    return Ok(());
                }
                _ => return fail("NEEDS LOOP[ OR FOR["),
            }
        }
    }

    fn end_definition(&mut self) -> Result<(), Error> {
        let Some(Part::Definition { status, token }) = self.open.pop() else {
            return fail("NEEDS DO:");
        };
        self.verb(":END%")?;
        let length = self.space.eoc.wrapping_sub(status) / 2;
        self.space.store(status, self.space.fetch(status) + length);
        self.space.store(token, status);
        match self
            .space
            .fetch(self.space.operand(self.space.token("STOWING?")?))
        {
            0 => Ok(()),
            _ => self.space.stow(status),
        }
    }
}
