//! Gives names their meanings: labels, equates, RS, traps and macros.

use reptil_isa::Size;

use super::reader::{Defined, Reader};
use crate::dialect::Directive;
use crate::error::{Problem, Result};
use crate::lessons::Fact;
use crate::names::{Id, LONG, Role, State, Value, is_local};
use crate::source::Span;
use crate::syntax::{Fields, Piece, Register};

impl Reader<'_, '_> {
    /// The symbol for the program's own `name`, which displaces a built-in equate.
    pub(super) fn own_symbol(&mut self, name: Piece) -> Result<Id> {
        if Register::named(name).is_some() {
            if !self.object.rules.encoding.lenient {
                return Err(name.problem(format!("`{name}` is a register, so it cannot be a name")));
            }
            let problem = name.problem(format!("`{name}` is also a register"));
            let help = format!("as a whole operand it is still that; `#{name}` is this value");
            self.object.problems.warn(problem.help(help));
        }
        let names = &mut self.object.names;
        let id = names.intern(name.text);
        let Some((Role::BuiltIn, _)) = names.symbols[id].definition else {
            return Ok(id);
        };
        if names.symbols[id].used {
            (self.lessons).learn_replaced(self.module.first_line, name.text);
        }
        Ok(names.renew(name.text))
    }

    /// The symbol that a definition of `name` is to give a value.
    pub(super) fn declare(&mut self, name: Piece, role: Role) -> Result<Id> {
        let id = self.own_symbol(name)?;
        let (names, rules) = (&mut self.object.names, &self.object.rules);
        let symbol = &names.symbols[id];
        if rules.case_may_matter && symbol.definition.is_some() && *symbol.name != *name.text {
            // SET may well spell one name in two ways.
            if role != Role::Set || !matches!(symbol.definition, Some((Role::Set, _))) {
                self.lessons.learn(Fact::CaseMatters);
            }
        }
        if matches!(name.text.as_bytes(), [sign, b'0'..=b'7', ..] if *sign == rules.octal_prefix) {
            self.lessons.learn(Fact::HasNumberedLabels);
        }
        let id = match symbol.definition {
            None => id,
            Some((Role::Set, _)) if role == Role::Set => names.renew(name.text),
            Some((_, earlier)) => return Err(Problem::duplicate(name.span(), name.text, earlier)),
        };
        let symbol = &mut names.symbols[id];
        (symbol.name, symbol.definition) = (name.text.into(), Some((role, name.span())));
        Ok(id)
    }

    /// Gives `name` a meaning, or marks it as faulty so that its uses draw no more errors.
    fn define(&mut self, name: Piece, role: Role, state: Result<State>) -> Result<()> {
        let id = self.declare(name, role)?;
        let (state, outcome) = match state {
            Ok(state) => (state, Ok(())),
            Err(problem) => (State::Failed, Err(problem)),
        };
        (self.object.names).define(id, state, &mut self.object.problems);
        outcome
    }

    /// Keeps the label of a line that cannot be read from being reported as undefined too.
    pub(super) fn fail_label(&mut self, line: Piece) {
        if let Some((name, _)) = line.name() {
            let _ = self.define(name, Role::Set, Ok(State::Failed));
        }
    }

    /// Notes a label. Its value waits for the statement that follows, which may align it.
    pub(super) fn add_label(&mut self, name: Piece) -> Result<Id> {
        if !is_local(name.text) {
            self.object.names.begin_scope();
        }
        let id = self.declare(name, Role::Fixed)?;
        self.module.loose_labels.push(id);
        Ok(id)
    }

    /// Notes the line's label. An error in it does not hide the rest of the line.
    pub(super) fn label(&mut self, fields: Fields) {
        if let Some(label) = fields.label {
            let outcome = self.add_label(label).map(drop);
            self.report(outcome);
        }
    }

    pub(super) fn place_labels(&mut self) {
        self.give_labels(self.here());
    }

    pub(super) fn give_labels(&mut self, value: Value) {
        for id in self.module.loose_labels.drain(..) {
            (self.object.names).define(id, State::Known(value), &mut self.object.problems);
        }
    }

    /// EQU, SET and REG.
    pub(super) fn equate(&mut self, directive: Directive, fields: Fields) -> Result<()> {
        let word = fields.operation;
        let name = fields.label.ok_or_else(|| {
            (word.problem(format!("{word} needs a name before it")))
                .help("a label that is also a directive needs a colon")
        })?;
        let role = match directive {
            _ if self.is_built_in(name.span()) => Role::BuiltIn,
            Directive::Set => Role::Set,
            _ => Role::Fixed,
        };
        if role == Role::BuiltIn && self.is_taken(name) {
            return Ok(());
        }
        self.place_labels();
        // The operand comes first, as it may use the name's last value.
        let state = self.meaning(directive, fields.operands);
        match &state {
            Ok(state) if self.object.rules.encoding.lenient && self.is_same(name, state) => Ok(()),
            _ => self.define(name, role, state),
        }
    }

    /// Whether the module has its own meaning for a name that a built-in include offers.
    fn is_taken(&self, name: Piece) -> bool {
        let symbol = self.object.names.symbol(name.text);
        symbol.is_some_and(|symbol| symbol.definition.is_some() || symbol.imported)
            || self.lessons.is_replaced(self.module.first_line, name.text)
    }

    /// Whether `name` already has this meaning, as when a file of equates is included twice.
    fn is_same(&self, name: Piece, state: &State) -> bool {
        let names = &self.object.names;
        match (names.symbol(name.text).map(|old| &old.state), state) {
            (Some(State::Known(old)), State::Waiting(new)) => {
                names.evaluate(new).is_ok_and(|new| new == *old)
            }
            (Some(State::Register(old)), State::Register(new)) => old == new,
            (Some(State::RegisterList(old)), State::RegisterList(new)) => old == new,
            _ => false,
        }
    }

    fn meaning(&mut self, directive: Directive, text: Piece) -> Result<State> {
        let mut parser = self.parser();
        match parser.register(text) {
            Some(Register::General(n)) if directive == Directive::Reg => {
                return Ok(State::RegisterList(1 << n));
            }
            Some(register) => return Ok(State::Register(register)),
            None => {}
        }
        match parser.register_list(text)? {
            Some(mask) => Ok(State::RegisterList(mask)),
            None if directive == Directive::Reg => Err(text.expected("a register list")),
            None => Ok(State::Waiting(Box::new(parser.expression(text)?))),
        }
    }

    /// RS, which names the next offset in a structure.
    pub(super) fn member(&mut self, size: Size, fields: Fields) -> Result<()> {
        self.module.rs += self.module.rs.rem_euclid(self.boundary_of(size).into());
        let offset = State::Known(Value::constant(self.module.rs));
        let named = fields
            .label
            .map_or(Ok(()), |name| self.define(name, Role::Fixed, Ok(offset)));
        self.report(named);
        let next = self.module.rs + self.late_value(fields.operands)? * i64::from(size.bytes());
        if !LONG.contains(&next) {
            return Err(fields
                .operands
                .problem("the offset does not fit in 32 bits"));
        }
        self.module.rs = next;
        Ok(())
    }

    pub(super) fn define_trap(&mut self, operands: Piece) -> Result<()> {
        let (name, rest) = (operands.name()).ok_or_else(|| operands.expected("the trap's name"))?;
        let text = rest.after(",").unwrap_or(rest);
        match self.value_now(text)? {
            word @ 0xA000..=0xAFFF => {
                self.define_operation(name.text, name.span(), Defined::Trap(word as u16))
            }
            _ => Err(text.problem("a trap's word must be from $A000 to $AFFF")),
        }
    }

    pub(super) fn define_operation(&mut self, name: &str, span: Span, new: Defined) -> Result<()> {
        let (key, rules) = (name.to_uppercase(), &self.object.rules);
        let directive = rules.directives.named(&key);
        if directive.is_some_and(|found| found.is_bracket() || !rules.macros_come_first) {
            return Err(Problem::new(span, format!("`{name}` is a directive")));
        }
        match self.module.operations.get(&key) {
            Some(_) if self.is_built_in(span) => {}
            Some(&(_, earlier)) if !self.is_built_in(earlier) => {
                return Err(Problem::duplicate(span, name, earlier));
            }
            _ => drop(self.module.operations.insert(key, (new, span))),
        }
        Ok(())
    }
}
