//! Makes random programs.

use fastrand::Rng;

use super::program::{Action, BINARY, For, Place, VARIABLES, Value};

/// What encloses the code that is being made.
#[derive(Clone, Copy, Default)]
pub(super) struct Scope {
    in_verb: bool,
    in_loop: bool,
    indexed: bool,
    /// The cells that loops have on the stack.
    counters: usize,
}

impl Scope {
    pub(super) fn verb() -> Self {
        Self {
            in_verb: true,
            ..Self::default()
        }
    }
}

pub(super) struct Maker {
    pub(super) random: Rng,
    /// How many verbs there are to call.
    pub(super) verbs: usize,
}

impl Maker {
    fn place(&mut self, scope: Scope) -> Place {
        let index = self.random.usize(..VARIABLES);
        match scope.in_verb && self.random.bool() {
            true => Place::Local(index),
            false => Place::Variable(index),
        }
    }

    pub(super) fn value(&mut self, depth: u32, scope: Scope) -> Value {
        match self.random.u32(0..if depth == 0 { 5 } else { 9 }) {
            0 if self.random.bool() => Value::Literal(self.random.i16(..), self.random.i16(..)),
            0 => Value::Number(self.random.i16(..)),
            1 if scope.indexed => Value::Index,
            1 | 2 => Value::Number(self.random.i16(-2..3)),
            3 | 4 => Value::Read(self.place(scope)),
            _ => {
                let operands = [(); 2].map(|()| self.value(depth - 1, scope));
                Value::Binary(self.random.choice(BINARY).unwrap(), operands.into())
            }
        }
    }

    /// A value that is usually 0.
    fn seldom(&mut self, scope: Scope) -> Value {
        let and = BINARY.into_iter().find(|binary| binary.0 == "AND").unwrap();
        let mask = Value::Number(1 << self.random.u32(..3));
        Value::Binary(and, [self.value(1, scope), mask].into())
    }

    fn block(&mut self, depth: u32, scope: Scope) -> Vec<Action> {
        (0..self.random.u32(0..4))
            .map(|_| self.action(depth, scope))
            .collect()
    }

    fn simple(&mut self, scope: Scope) -> Action {
        let (value, place) = (self.value(2, scope), self.place(scope));
        let verb = (self.verbs > 0).then(|| self.random.usize(..self.verbs));
        match (self.random.u32(0..16), verb) {
            (0 | 1, _) => Action::Assign(value, place),
            (2 | 3, _) => Action::Add(value, place),
            (4, Some(verb)) if scope.in_verb => Action::Call(verb, [value, self.value(0, scope)]),
            (4..7, Some(verb)) => Action::Catch(verb, [value, self.value(0, scope)]),
            (7, _) if scope.in_verb && self.random.bool() => Action::Throw(self.seldom(scope)),
            (7, _) if scope.in_verb => Action::Fault(self.seldom(scope)),
            (8 | 11 | 12, _) if scope.in_verb => Action::Return(self.seldom(scope), scope.counters),
            (9, _) if scope.in_loop => Action::Leave,
            (10, _) => Action::Evaluate(self.value(1, Scope::default())),
            _ => Action::Show(value),
        }
    }

    pub(super) fn action(&mut self, depth: u32, scope: Scope) -> Action {
        let looping = Scope {
            in_loop: true,
            ..scope
        };
        match self.random.u32(0..if depth == 0 { 4 } else { 11 }) {
            0..4 => self.simple(scope),
            4 => Action::Group(self.block(depth - 1, scope)),
            5..8 => {
                let clauses = (0..self.random.u32(1..4))
                    .map(|_| {
                        (
                            self.value(1, scope),
                            self.random.bool(),
                            self.block(depth - 1, scope),
                        )
                    })
                    .collect();
                Action::Branch(
                    clauses,
                    self.random.bool().then(|| self.block(depth - 1, scope)),
                )
            }
            8 => {
                let inner = Scope {
                    counters: scope.counters + 1,
                    ..looping
                };
                let body = self.block(depth - 1, inner);
                Action::Loop(self.random.i16(1..4), body, self.value(2, scope))
            }
            _ => {
                let inner = Scope {
                    indexed: true,
                    ..looping
                };
                Action::For(For {
                    may_skip: self.random.bool(),
                    limit: self.random.i16(-2..3),
                    start: self.random.i16(-2..3),
                    step: self.random.i16(-2..3),
                    body: self.block(depth - 1, inner),
                    exit: self.value(1, inner),
                })
            }
        }
    }
}
