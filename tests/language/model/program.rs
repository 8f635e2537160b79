//! A program as a tree, and its text.

/// How many variables there are, and how many locals a verb has. Its caller gives it two.
pub(super) const VARIABLES: usize = 3;

pub(super) type Binary = (&'static str, fn(i16, i16) -> i16);

pub(super) const BINARY: [Binary; 16] = [
    ("+", i16::wrapping_add),
    ("-", i16::wrapping_sub),
    ("*", i16::wrapping_mul),
    ("AND", |a, b| a & b),
    ("XOR", |a, b| a ^ b),
    ("MIN", i16::min),
    ("MAX", i16::max),
    ("<?", |a, b| -i16::from(a < b)),
    (">=?", |a, b| -i16::from(a >= b)),
    ("U<?", |a, b| -i16::from((a as u16) < b as u16)),
    ("=?", |a, b| -i16::from(a == b)),
    ("7 AND 2 + /", |a, b| a / ((b & 7) + 2)),
    ("7 AND 2 + /MOD DROP", |a, b| a % ((b & 7) + 2)),
    ("1 OR MOD", |a, b| (a as u16 % (b as u16 | 1)) as i16),
    ("SWAP OVER - *", |a, b| b.wrapping_mul(a.wrapping_sub(b))),
    (">R NOT R> OR", |a, b| -i16::from(a == 0) | b),
];

#[derive(Clone, Copy)]
pub(super) enum Place {
    Variable(usize),
    Local(usize),
}

/// Leaves one cell.
pub(super) enum Value {
    Number(i16),
    /// The sum of two numbers, worked out between brackets.
    Literal(i16, i16),
    Read(Place),
    /// Of the innermost counted loop.
    Index,
    Binary(Binary, Box<[Value; 2]>),
}

/// Leaves the stack as it was.
pub(super) enum Action {
    Show(Value),
    /// Shows a value that a string gives.
    Evaluate(Value),
    Assign(Value, Place),
    Add(Value, Place),
    Call(usize, [Value; 2]),
    /// Calls, and shows what CATCH gives.
    Catch(usize, [Value; 2]),
    Throw(Value),
    /// Divides by zero if the value is true.
    Fault(Value),
    Leave,
    /// The count is of the cells that loops have on the stack.
    Return(Value, usize),
    Group(Vec<Action>),
    /// Clauses with their tests and whether those must be true, and the `?ELSE` clause.
    Branch(Vec<(Value, bool, Vec<Action>)>, Option<Vec<Action>>),
    /// Runs at most this many times; the value may leave it early.
    Loop(i16, Vec<Action>, Value),
    For(For),
}

pub(super) struct For {
    pub(super) may_skip: bool,
    pub(super) limit: i16,
    pub(super) start: i16,
    pub(super) step: i16,
    pub(super) body: Vec<Action>,
    pub(super) exit: Value,
}

impl Place {
    fn text(self) -> String {
        match self {
            Self::Variable(index) => format!("V{index}"),
            Self::Local(index) => format!("L{index}"),
        }
    }
}

impl Value {
    fn text(&self) -> String {
        match self {
            Self::Number(number) => number.to_string(),
            Self::Literal(a, b) => format!("[ {a} {b} + ] LITERAL"),
            Self::Read(place) => place.text(),
            Self::Index => "I".into(),
            Self::Binary((verbs, _), operands) => {
                format!("{} {} {verbs}", operands[0].text(), operands[1].text())
            }
        }
    }
}

pub(super) fn text(block: &[Action]) -> String {
    block.iter().map(|action| action.text() + "\n").collect()
}

impl Action {
    fn text(&self) -> String {
        match self {
            Self::Show(value) => format!("{} =", value.text()),
            Self::Evaluate(value) => format!("\" ( {} )\" EVALUATE =", value.text()),
            Self::Assign(value, place) => format!("{} '{} <-", value.text(), place.text()),
            Self::Add(value, place) => format!("{} '{} <+", value.text(), place.text()),
            Self::Call(verb, [a, b]) => format!("{} {} VERB{verb}", a.text(), b.text()),
            Self::Catch(verb, [a, b]) => format!(
                "{} {} 'VERB{verb} CATCH DUP = ?IFTRUE 2DROP ?ENDIF",
                a.text(),
                b.text()
            ),
            Self::Throw(value) => format!("{} THROW", value.text()),
            Self::Fault(value) => format!("1 {} NOT / DROP", value.text()),
            Self::Leave => "LEAVE".into(),
            Self::Return(value, 0) => format!("{} ?RETURN", value.text()),
            Self::Return(value, cells) => {
                let drops = "DROP ".repeat(*cells);
                format!("{} ?IFTRUE {drops}TRUE ?RETURN ?ENDIF", value.text())
            }
            Self::Group(body) => format!("( \\ a group \\ {})", text(body)),
            Self::Branch(clauses, otherwise) => {
                let clauses = clauses.iter().map(|(test, wanted, body)| {
                    let opener = if *wanted { "?IFTRUE" } else { "?IFFALSE" };
                    format!("{} {opener} {}", test.text(), text(body))
                });
                let otherwise = otherwise.iter().map(|body| format!("?ELSE {}", text(body)));
                clauses.collect::<Vec<_>>().join("?ELSEIF ")
                    + &otherwise.collect::<String>()
                    + "?ENDIF"
            }
            Self::Loop(turns, body, exit) => {
                format!(
                    "{turns} LOOP[ {}{} ?EXIT 1 - DUP =0? ?EXIT ]ENDLOOP DROP",
                    text(body),
                    exit.text()
                )
            }
            Self::For(For {
                may_skip,
                limit,
                start,
                step,
                body,
                exit,
            }) => {
                let open = if *may_skip { "?FOR[" } else { "FOR[" };
                let end = match step {
                    1 => "]ENDFOR".into(),
                    _ => format!("{step} +]ENDFOR"),
                };
                format!(
                    "{limit} {start} {open} {}{} 1 =? ?EXIT {end}",
                    text(body),
                    exit.text()
                )
            }
        }
    }
}
