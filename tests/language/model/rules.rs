//! What a program should do, by the papers' rules and the manual's.

use super::program::{Action, For, Place, VARIABLES, Value};

/// What CATCH gives after an error.
const ABORTED: i16 = -256;

/// Why a block has ended early.
#[derive(Debug)]
pub(super) enum Jump {
    Leave,
    Return,
    Throw(i16),
}

type Flow = Result<(), Jump>;

#[derive(Default)]
pub(super) struct Model {
    pub(super) variables: [i16; VARIABLES],
    locals: [i16; VARIABLES],
    indices: Vec<i16>,
    pub(super) shown: Vec<i16>,
    /// How often a LEAVE, a ?RETURN and a THROW or a fault have been taken.
    pub(super) jumps: [usize; 3],
}

impl Model {
    fn cell(&mut self, place: Place) -> &mut i16 {
        match place {
            Place::Variable(index) => &mut self.variables[index],
            Place::Local(index) => &mut self.locals[index],
        }
    }

    fn value(&mut self, value: &Value) -> i16 {
        match value {
            Value::Number(number) => *number,
            Value::Literal(a, b) => a.wrapping_add(*b),
            Value::Read(place) => *self.cell(*place),
            Value::Index => *self.indices.last().unwrap(),
            Value::Binary((_, rule), operands) => {
                rule(self.value(&operands[0]), self.value(&operands[1]))
            }
        }
    }

    pub(super) fn run(&mut self, block: &[Action], verbs: &[Vec<Action>]) -> Flow {
        block.iter().try_for_each(|action| self.act(action, verbs))
    }

    fn act(&mut self, action: &Action, verbs: &[Vec<Action>]) -> Flow {
        match action {
            Action::Show(value) | Action::Evaluate(value) => {
                let value = self.value(value);
                self.shown.push(value);
            }
            Action::Assign(value, place) => *self.cell(*place) = self.value(value),
            Action::Add(value, place) => {
                *self.cell(*place) = self.value(value).wrapping_add(*self.cell(*place));
            }
            Action::Call(verb, given) => self.call(*verb, given, verbs).map_err(Jump::Throw)?,
            Action::Catch(verb, given) => {
                let thrown = self.call(*verb, given, verbs).err();
                self.jumps[2] += usize::from(thrown.is_some());
                self.shown.push(thrown.unwrap_or(0));
            }
            Action::Throw(value) => match self.value(value) {
                0 => {}
                thrown => return Err(Jump::Throw(thrown)),
            },
            Action::Fault(value) if self.value(value) != 0 => return Err(Jump::Throw(ABORTED)),
            Action::Return(value, _) if self.value(value) != 0 => return Err(Jump::Return),
            Action::Fault(_) | Action::Return(..) => {}
            Action::Leave => return Err(Jump::Leave),
            Action::Group(body) => self.run(body, verbs)?,
            Action::Branch(clauses, otherwise) => {
                let mut clauses = clauses.iter();
                let chosen = clauses.find(|(test, wanted, _)| (self.value(test) != 0) == *wanted);
                if let Some(body) = chosen.map(|clause| &clause.2).or(otherwise.as_ref()) {
                    self.run(body, verbs)?;
                }
            }
            Action::Loop(turns, body, exit) => {
                for _ in 0..*turns {
                    if self.is_left(body, verbs)? || self.value(exit) != 0 {
                        break;
                    }
                }
            }
            Action::For(counted) => self.count(counted, verbs)?,
        }
        Ok(())
    }

    /// Runs a loop's body, and tells whether a LEAVE ended it.
    fn is_left(&mut self, body: &[Action], verbs: &[Vec<Action>]) -> Result<bool, Jump> {
        match self.run(body, verbs) {
            Err(Jump::Leave) => {
                self.jumps[0] += 1;
                Ok(true)
            }
            other => other.map(|()| false),
        }
    }

    fn count(&mut self, counted: &For, verbs: &[Vec<Action>]) -> Flow {
        let (limit, step, mut index) = (counted.limit, counted.step, counted.start);
        let mut goes_on = !(counted.may_skip && index == limit);
        while goes_on {
            self.indices.push(index);
            let is_left = self.is_left(&counted.body, verbs);
            let exits = self.value(&counted.exit) == 1;
            self.indices.pop();
            index += step;
            goes_on =
                !is_left? && !exits && (step > 0 && index < limit || step < 0 && index > limit);
        }
        Ok(())
    }

    /// The error is what was thrown.
    fn call(&mut self, verb: usize, given: &[Value; 2], verbs: &[Vec<Action>]) -> Result<(), i16> {
        let locals = [self.value(&given[0]), self.value(&given[1]), 0];
        let outer = std::mem::replace(&mut self.locals, locals);
        let flow = self.run(&verbs[verb], verbs);
        self.locals = outer;
        match flow {
            Err(Jump::Throw(thrown)) => return Err(thrown),
            Err(_) => self.jumps[1] += 1,
            Ok(()) => {}
        }
        Ok(())
    }
}
