//! The symbol table.
//!
//! A symbol never changes its value: SET makes a new symbol under the old name. So an expression
//! means the same whenever it is evaluated. An EQU that names something unknown waits on that
//! symbol and is tried again when it is defined.

use std::collections::HashMap;

use super::expression::{Expression, Id, Term};
use super::value::Value;
use crate::dialect::Operator;
use crate::error::{Problem, Problems};
use crate::source::Span;
use crate::syntax::Register;

#[derive(Default)]
pub(crate) struct Names {
    pub(crate) symbols: Vec<Symbol>,
    /// The names of the module being read.
    visible: HashMap<String, Id>,
    /// Counts ordinary labels; a local label is visible while this stays the same.
    scope: u32,
    /// While a module is read, its variables count from 0. This symbol is defined at its end,
    /// when they have their real offsets.
    variables_placed: Option<Id>,
    pub(crate) case_matters: bool,
    /// Arithmetic drops what does not fit in 32 bits.
    pub(crate) wraps: bool,
}

#[derive(Default)]
pub(crate) struct Symbol {
    pub(crate) name: Box<str>,
    pub(crate) state: State,
    pub(crate) definition: Option<(Role, Span)>,
    pub(crate) imported: bool,
    pub(crate) used: bool,
    waiting: Vec<Id>,
}

impl Symbol {
    /// Whether the program defines it, and not a built-in include.
    pub(crate) fn is_own(&self) -> bool {
        self.definition
            .is_some_and(|(role, _)| role != Role::BuiltIn)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    /// A label, DS, EQU or REG.
    Fixed,
    Set,
    /// An equate of a built-in include, which yields to the program's own names.
    BuiltIn,
}

#[derive(Default)]
pub(crate) enum State {
    #[default]
    Undefined,
    Waiting(Box<Expression>),
    Known(Value),
    Register(Register),
    RegisterList(u16),
    /// Its definition has an error, which has been reported.
    Failed,
}

/// Why an expression has no value.
pub(crate) enum Unknown {
    /// This symbol has none, as yet.
    Symbol(Id, Span),
    Problem(Problem),
    Reported,
}

impl From<Problem> for Unknown {
    fn from(problem: Problem) -> Self {
        Self::Problem(problem)
    }
}

/// Whether `name` is visible only between two ordinary labels.
pub(crate) fn is_local(name: &str) -> bool {
    name.starts_with(|c: char| matches!(c, '@' | '.' | '0'..='9'))
}

/// Joins a macro's own local label to the number of the expansion, which makes it unique.
pub(crate) const EXPANSION_MARK: char = '$';

impl Names {
    pub(crate) fn begin_module(&mut self) {
        self.visible = HashMap::new();
        self.variables_placed = Some(self.anonymous());
    }

    /// Gives the module's variables their real offsets, starting at `first` from A5.
    pub(crate) fn place_variables(&mut self, first: i64, problems: &mut Problems) {
        let Some(placed) = self.variables_placed.take() else {
            return;
        };
        for symbol in &mut self.symbols[placed..] {
            if let State::Known(value) = &mut symbol.state {
                value.move_variables(first);
            }
        }
        self.define(placed, State::Known(Value::constant(0)), problems);
    }

    pub(crate) fn begin_scope(&mut self) {
        self.scope += 1;
    }

    /// What two names have in common if they are the same name.
    pub(crate) fn key(&self, name: &str) -> String {
        let key = match self.case_matters {
            true => name.into(),
            false => name.to_uppercase(),
        };
        match is_local(name) && !name.trim_end_matches('$').contains(EXPANSION_MARK) {
            true => format!("{key} {}", self.scope),
            false => key,
        }
    }

    pub(crate) fn find(&self, name: &str) -> Option<Id> {
        self.visible.get(&self.key(name)).copied()
    }

    pub(crate) fn symbol(&self, name: &str) -> Option<&Symbol> {
        self.find(name).map(|id| &self.symbols[id])
    }

    pub(crate) fn is_defined(&self, name: &str) -> bool {
        self.symbol(name)
            .is_some_and(|symbol| symbol.definition.is_some())
    }

    /// The symbol that `name` means here, defined or not.
    pub(crate) fn intern(&mut self, name: &str) -> Id {
        self.find(name).unwrap_or_else(|| self.renew(name))
    }

    /// A new symbol that `name` means from here on.
    pub(crate) fn renew(&mut self, name: &str) -> Id {
        let id = self.anonymous();
        self.symbols[id].name = name.into();
        self.visible.insert(self.key(name), id);
        id
    }

    pub(crate) fn anonymous(&mut self) -> Id {
        self.symbols.push(Symbol::default());
        self.symbols.len() - 1
    }

    /// Sets the state of a symbol, and settles all that waited on it.
    pub(crate) fn define(&mut self, id: Id, state: State, problems: &mut Problems) {
        self.symbols[id].state = state;
        let mut work = vec![id];
        while let Some(id) = work.pop() {
            if let State::Waiting(expression) = &self.symbols[id].state {
                self.symbols[id].state = match self.evaluate_so_far(expression) {
                    Ok(value) => State::Known(value),
                    Err(Unknown::Symbol(missing, _)) => {
                        self.symbols[missing].waiting.push(id);
                        continue;
                    }
                    Err(Unknown::Problem(problem)) => {
                        problems.add(problem);
                        State::Failed
                    }
                    Err(Unknown::Reported) => State::Failed,
                };
            }
            work.append(&mut self.symbols[id].waiting);
        }
    }

    /// The final value of `expression`.
    pub(crate) fn evaluate(&self, expression: &Expression) -> Result<Value, Unknown> {
        self.settled(self.evaluate_so_far(expression)?, expression.span)
    }

    fn settled(&self, value: Value, span: Span) -> Result<Value, Unknown> {
        match self.variables_placed {
            Some(placed) if value.moves_with_variables() => Err(Unknown::Symbol(placed, span)),
            _ => Ok(value),
        }
    }

    /// The value of `expression`, which may yet move with the module's variables.
    fn evaluate_so_far(&self, expression: &Expression) -> Result<Value, Unknown> {
        let span = expression.span;
        // The top of the stack is kept apart, so that a lone term allocates nothing.
        let (mut top, mut below) = (None, Vec::new());
        for term in &expression.terms {
            let value = match *term {
                Term::Value(value) => value,
                Term::Symbol(id, span) => self.value(id, span)?,
                Term::Operator(operator) => {
                    let (left, right): (Value, _) = (below.pop().zip(top.take()))
                        .expect("the parser puts two operands before an operator");
                    if !matches!(operator, Operator::Add | Operator::Subtract) {
                        self.settled(left, span)?;
                        self.settled(right, span)?;
                    }
                    left.apply(operator, right, self.wraps, span)?
                }
            };
            below.extend(top.replace(value));
        }
        Ok(top.expect("the parser makes no empty expression"))
    }

    fn value(&self, id: Id, span: Span) -> Result<Value, Unknown> {
        let Symbol { name, state, .. } = &self.symbols[id];
        match state {
            State::Known(value) => Ok(*value),
            State::Undefined | State::Waiting(_) => Err(Unknown::Symbol(id, span)),
            State::Failed => Err(Unknown::Reported),
            State::Register(_) | State::RegisterList(_) => {
                let problem = Problem::new(span, format!("`{name}` names a register, not a value"));
                Err((problem.help("a register's name must be defined before its use")).into())
            }
        }
    }
}
