//! One token on its way through Next: its thread, its entry, its verb, and the two stacks.

use reptil_debug::{Debugger, Frame, Thread};
use reptil_mac::layout::{ADDRESS_SPACE, PROGRAM};
use reptil_shell::listing::{self, Row};
use reptil_verbs::{Inline, Kernel, Step, Verb, Verbs};
use serde_json::{Value, json};

/// The rows that each list shows.
const ROWS: usize = 7;
/// How much of each stack is given.
const DEPTH: usize = 32;
/// A primitive is not listed further than this.
const MAX_INSTRUCTIONS: usize = 200;

/// What each of the kernel's instructions is about to do, by its offset from CodeTable.
const PHASES: [(u32, &str); 13] = [
    (0x0E, "empty"),
    (0x12, "aim"),
    (0x16, "begin"),
    (0x1C, "pop"),
    (0x1E, "fetch"),
    (0x20, "index"),
    (0x24, "locate"),
    (0x28, "test"),
    (0x2A, "choose"),
    (0x2E, "jump"),
    (0x30, "push"),
    (0x32, "enter"),
    (0x34, "again"),
];

pub(super) struct Picture<'a> {
    debugger: &'a Debugger,
    kernel: Kernel,
    verbs: Verbs<'a>,
    thread: Option<Thread<'a>>,
    /// Where the token in hand is, and the verb whose thread holds it.
    at: u32,
    owner: Option<Verb>,
    pc: u32,
    phase: &'static str,
}

impl<'a> Picture<'a> {
    /// `fetched` is the innermost frame when PC was last at Next.
    pub(super) fn new(debugger: &'a Debugger, fetched: Option<Frame>) -> Option<Self> {
        let (memory, pc) = (debugger.cpu().memory(), listing::pc(debugger));
        let kernel = Kernel::at(memory, PROGRAM)?;
        let phase = PHASES.iter().find(|(offset, _)| PROGRAM + offset == pc);
        let run_token = kernel.start() - 2;
        let (at, owner) = fetched.map_or((run_token, None), |it| (it.ip, it.verb));
        Some(Self {
            debugger,
            kernel,
            verbs: kernel.verbs(memory, debugger.symbols()),
            thread: debugger.thread(),
            at,
            owner,
            pc,
            phase: phase.map_or("code", |phase| phase.1),
        })
    }

    pub(super) fn to_json(&self) -> Value {
        let registers = self.debugger.cpu().registers();
        let [a0, _, _, ip, rp, _, _, sp] = registers.a.map(|a| a % ADDRESS_SPACE);
        let token = self.token(registers.d[0] as u16, a0);
        let entry = self.word(self.kernel.address(token));
        let cells = self.thread.iter().flat_map(Thread::parameter_stack);
        let (frames, cells): (_, Vec<_>) = (self.frames(ip), cells.collect());
        json!({
            "phase": self.phase,
            "instruction": listing::rows_from(self.debugger, self.pc).next().map(|row| row.text),
            "registers": {
                "pc": self.pc, "d0": registers.d[0] as u16, "a0": a0, "ip": ip, "rp": rp, "sp": sp,
            },
            "token": token,
            "tokenAt": self.at,
            "isHanded": token != self.word(self.at),
            "entry": entry,
            "entryAt": self.kernel.address(token),
            "thread": self.thread_rows(),
            "table": self.table(token),
            "verb": self.verb(token, self.kernel.address(entry)),
            "returnStack": { "depth": frames.len(), "top": frames[..frames.len().min(DEPTH)] },
            "parameterStack": { "depth": cells.len(), "top": cells[..cells.len().min(DEPTH)] },
        })
    }

    /// The token in hand. It is the one that was fetched, unless that was a verb such as GO, which
    /// has gone on into Next with another.
    fn token(&self, d0: u16, a0: u32) -> u16 {
        let fetched = self.word(self.at);
        let code = match self.phase {
            "index" => return d0,
            "locate" => self.kernel.address(d0),
            "test" => a0,
            "choose" | "jump" | "push" | "enter" | "again" => a0.wrapping_sub(2),
            "code" | "pop" => match self.thread.as_ref().and_then(Thread::primitive) {
                Some(verb) => verb.code,
                None => return fetched,
            },
            _ => return fetched,
        };
        let leads_there = |&token: &u16| self.code(token) == code;
        let mut tokens = [fetched].into_iter().chain(self.tokens());
        tokens.find(leads_there).unwrap_or(fetched)
    }

    fn thread_rows(&self) -> Value {
        let rows = match &self.owner {
            Some(verb) => self.tokens_of(verb),
            // RunToken, or a structure that was typed at the prompt.
            None => self.cells(self.verbs.step(self.at)),
        };
        let here = rows.iter().position(|row| row["address"] == self.at);
        let name = self.owner.as_ref().map(|verb| &verb.name);
        json!({ "name": name, "part": part(rows, here, ROWS) })
    }

    fn table(&self, token: u16) -> Value {
        let tokens: Vec<_> = self.tokens().collect();
        let here = tokens.iter().position(|&it| it == token);
        let (start, count) = (first_shown(tokens.len(), here, ROWS), tokens.len());
        let rows = tokens.iter().skip(start).take(ROWS).map(|&token| {
            let name = self.verbs.get(token).map(|verb| verb.name);
            self.row(self.kernel.address(token), name.unwrap_or_default())
        });
        let after = count.saturating_sub(start + ROWS);
        json!({ "before": start, "rows": rows.collect::<Value>(), "after": after })
    }

    /// The verb whose status word is at `code`. For a stowed verb, that is its stub.
    fn verb(&self, token: u16, code: u32) -> Value {
        let verb = self.verbs.containing(code).filter(|verb| verb.code == code);
        let rows = match &verb {
            Some(verb) if verb.is_primitive() => self.instructions(verb),
            Some(verb) => self.tokens_of(verb),
            None => Vec::new(),
        };
        let here = rows.iter().position(|row| row["address"] == self.pc);
        json!({
            "name": self.verbs.get(token).map(|verb| verb.name),
            "address": code,
            "status": self.word(code),
            "part": part(rows, here, ROWS - 1),
        })
    }

    /// A primitive's code, or the code that it has gone on to.
    fn instructions(&self, verb: &Verb) -> Vec<Value> {
        let later = self.tokens().map(|token| self.code(token));
        let end = (verb.end().into_iter().chain(later))
            .chain([self.kernel.next(), self.kernel.address(Kernel::SIZE)])
            .filter(|&end| end > verb.code)
            .min();
        let body = verb.body()..end.unwrap_or(ADDRESS_SPACE);
        let rows: Vec<Row> = match self.phase == "code" && !body.contains(&self.pc) {
            true => listing::rows_from(self.debugger, self.pc)
                .take(ROWS)
                .collect(),
            false => (listing::rows_from(self.debugger, body.start).take(MAX_INSTRUCTIONS))
                .take_while(|row| body.contains(&row.address))
                .collect(),
        };
        let rows = rows.into_iter();
        rows.map(|row| self.row(row.address, row.text)).collect()
    }

    fn tokens_of(&self, verb: &Verb) -> Vec<Value> {
        let steps = self.verbs.steps(verb).into_iter();
        steps.flat_map(|step| self.cells(step)).collect()
    }

    /// A token's row, and one for its operand.
    fn cells(&self, step: Step) -> Vec<Value> {
        let name = |token| self.verbs.get(token).map_or("?".into(), |verb| verb.name);
        let operand = step.inline.map(|inline| match inline {
            Inline::Branch(target) => format!("{:+}", target.wrapping_sub(step.address + 2) as i32),
            Inline::Token(token) => name(token),
            Inline::Text(text) => format!("{text:?}"),
            _ => format!("${:X}", self.word(step.address + 2)),
        });
        let operand = operand.map(|text| {
            let mut row = self.row(step.address + 2, text);
            row["isOperand"] = true.into();
            row
        });
        let token = self.row(step.address, name(step.token));
        [token].into_iter().chain(operand).collect()
    }

    /// The R-stack from its top, with the verb and the token at which each call goes on.
    fn frames(&self, ip: u32) -> Vec<Value> {
        let Some(thread) = &self.thread else {
            return Vec::new();
        };
        let frames = thread.frames();
        // The debugger counts a call from when IP has changed, which is one instruction later.
        let early = (self.phase == "enter").then(|| (ip, frames.first()));
        let saved = thread.return_stack();
        let saved = saved.map(|(slot, ip)| (ip, frames.iter().find(|it| it.slot == Some(slot))));
        let entry = |(ip, frame): (u32, Option<&Frame>)| {
            let next = frame.and_then(|_| self.verbs.get(self.word(ip)));
            json!({
                "address": ip,
                "isStart": ip == self.kernel.start(),
                "verb": frame.and_then(|it| Some(&it.verb.as_ref()?.name)),
                "next": next.map(|verb| verb.name),
            })
        };
        early.into_iter().chain(saved).map(entry).collect()
    }

    fn row(&self, address: u32, text: String) -> Value {
        json!({ "address": address, "word": self.word(address), "text": text })
    }

    fn tokens(&self) -> impl Iterator<Item = u16> {
        self.verbs.all().map(|verb| verb.token)
    }

    /// Where the table leads.
    fn code(&self, token: u16) -> u32 {
        self.kernel.address(self.word(self.kernel.address(token)))
    }

    fn word(&self, address: u32) -> u16 {
        self.debugger.cpu().memory().peek_u16(address)
    }
}

/// At most `room` of `rows`, around the one at `here`, with a count of those on either side.
fn part(rows: Vec<Value>, here: Option<usize>, room: usize) -> Value {
    let (start, count) = (first_shown(rows.len(), here, room), rows.len());
    let shown: Value = rows.into_iter().skip(start).take(room).collect();
    json!({ "before": start, "rows": shown, "after": count.saturating_sub(start + room) })
}

/// A list turns a page at a time, so that the eye can follow the row that moves. Two rows after it
/// stay in sight, as IP goes there next.
fn first_shown(count: usize, here: Option<usize>, room: usize) -> usize {
    let page = room - 2;
    (here.unwrap_or(0) / page * page).min(count.saturating_sub(room))
}
