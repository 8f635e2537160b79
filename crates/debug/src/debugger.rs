//! The debugger as its faces see it.

use std::ops::RangeInclusive;

use reptil_cpu::Cpu;
use reptil_image::{AddressError, on_the_bus, parse_address};
use reptil_mac::{Host, Image, Input, Machine};
use reptil_symbols::Symbols;
use reptil_verbs::Verb;

use crate::expression::{self, Parser};
use crate::history::{Budget, History};
use crate::program::Program;
use crate::session::Session;
use crate::task::{Task, UNTIL};
use crate::{Breakpoint, CallStack, Edit, Error, Expression, Halt, Motion, Thread, Trigger};

/// How many steps [`Debugger::proceed`] looks at before it returns.
const ARRIVALS_PER_TURN: usize = 2048;

/// A machine that can be stopped, looked at, changed and taken back. The
/// [crate's page](crate) has an example.
pub struct Debugger {
    session: Session,
    task: Option<Task>,
    last_id: u32,
    /// The temporary breakpoints that ended the last motion.
    spent: Vec<(u32, Breakpoint)>,
}

impl Debugger {
    /// Takes over a machine that has just booted `image`.
    pub fn new(machine: Machine, image: &Image) -> Self {
        Self::with_budget(machine, image, Budget::STANDARD)
    }

    pub(crate) fn with_budget(machine: Machine, image: &Image, budget: Budget) -> Self {
        let program = Program::new(image, machine.cpu().memory());
        let session = Session::new(History::new(machine, budget), program);
        Self {
            session,
            task: None,
            last_id: UNTIL,
            spent: Vec::new(),
        }
    }

    /// The machine at the present step.
    pub fn machine(&self) -> &Machine {
        &self.session.history.machine
    }

    /// Its processor. The count of instructions is the number of the present step.
    pub fn cpu(&self) -> &Cpu {
        self.session.cpu()
    }

    /// The image's symbols.
    pub fn symbols(&self) -> &Symbols {
        &self.session.program.symbols
    }

    /// Whether the program holds the kernel, though that may not have started.
    pub fn has_kernel(&self) -> bool {
        self.session.program.kernel.is_some()
    }

    /// Whether the program is the REPTIL language, or a system that was saved from it.
    pub fn is_language(&self) -> bool {
        self.session.program.is_language
    }

    /// The verbs and stacks, while the kernel runs.
    pub fn thread(&self) -> Option<Thread<'_>> {
        Thread::new(&self.session.program, self.cpu())
    }

    /// The 68000's calls and exceptions, once [`Motion::FollowCalls`] has been made at this step.
    /// Under the kernel they are those since Next. Any from before the oldest step are missing.
    pub fn call_stack(&self) -> Option<&CallStack> {
        self.session.call_stacks.at(self.session.history.step())
    }

    /// The verb with this name or label.
    pub fn verb(&self, name: &str) -> Result<Verb, Error> {
        let (program, memory) = (&self.session.program, self.cpu().memory());
        program.kernel.ok_or(Error::NoKernel)?;
        program
            .verb(name, memory)
            .ok_or_else(|| program.unknown(name, memory))
    }

    /// What has been typed at the console and printed on it up to the present step, or the last
    /// megabyte of that.
    pub fn console(&self) -> &[u8] {
        self.session.history.console()
    }

    /// The oldest step that can be gone back to, and the latest that has run.
    pub fn history(&self) -> RangeInclusive<u64> {
        self.session.history.oldest()..=self.session.history.latest()
    }

    /// The host memory that the history takes.
    pub fn history_bytes(&self) -> usize {
        self.session.history.bytes()
    }

    /// Reads an expression. Numbers are decimal unless they start with `$`, `0x` or `0`.
    pub fn parse(&self, text: &str) -> Result<Expression, Error> {
        self.read(text, |parser| parser.expression())
    }

    /// The value of a name, of `FILE:LINE`, or of an expression whose leading number is hex.
    /// Only its low 24 bits count.
    pub fn address(&self, text: &str) -> Result<u32, Error> {
        if let Some(addresses) = self.session.program.source_line(text) {
            return Ok(addresses?[0]);
        }
        let value = self
            .read(text, |parser| parser.address())?
            .value(self.cpu())?;
        match u32::try_from(value).or(i32::try_from(value).map(i32::cast_unsigned)) {
            Ok(long) => Ok(on_the_bus(long)),
            Err(_) => Err(Error::Expression(format!(
                "`{text:.40}` is too large: {}",
                AddressError::TooLong
            ))),
        }
    }

    /// The trigger for a label, a verb or an address. In the language, any other word is taken
    /// for a verb that has yet to be defined.
    pub fn place(&self, text: &str) -> Result<Trigger, Error> {
        let name = || Trigger::Name(text.into());
        if self.symbols().address(text).is_some() || self.verb(text).is_ok() {
            return Ok(name());
        }
        if let Some(addresses) = self.session.program.source_line(text) {
            return addresses.map(|addresses| match addresses[..] {
                [only] => Trigger::Address(only),
                _ => Trigger::Addresses(addresses),
            });
        }
        let may_be_verb = self.is_language() && !text.contains(char::is_whitespace);
        // A short word such as `F1` is more likely to be a verb to come than an address.
        if may_be_verb
            && text.len() < 6
            && text.starts_with(char::is_alphabetic)
            && parse_address(text).is_ok()
            && self.parse(text).is_err()
        {
            return Ok(name());
        }
        match self.address(text) {
            Ok(address) => Ok(Trigger::Address(address)),
            Err(_) if may_be_verb && !text.is_empty() => Ok(name()),
            Err(error) => Err(error),
        }
    }

    /// The edits that carry out assignments such as `D0=$1234 SR=$2000 [A7].W=5`.
    pub fn assignments(&self, text: &str) -> Result<Vec<Edit>, Error> {
        expression::assign(self.read(text, |parser| parser.assignments())?, self.cpu())
    }

    fn read<T>(&self, text: &str, parse: fn(Parser) -> Result<T, Error>) -> Result<T, Error> {
        let look_up = |name: &str| self.session.program.look_up(name, self.cpu().memory());
        parse(Parser::new(text, &look_up))
    }

    /// Adds a breakpoint, and returns its number.
    pub fn add(&mut self, mut breakpoint: Breakpoint) -> u32 {
        breakpoint.resolve(&self.session.program, self.cpu());
        self.last_id += 1;
        self.session.breakpoints.insert(self.last_id, breakpoint);
        self.last_id
    }

    /// Removes a breakpoint, if there is one with this number.
    pub fn remove(&mut self, id: u32) -> Option<Breakpoint> {
        self.session.breakpoints.remove(&id)
    }

    /// Chooses whether a breakpoint is heeded, if there is one with this number.
    pub fn set_enabled(&mut self, id: u32, is_enabled: bool) {
        if let Some(breakpoint) = self.session.breakpoints.get_mut(&id) {
            breakpoint.is_enabled = is_enabled;
        }
    }

    /// The breakpoint with this number, even if it was temporary and has just ended a motion.
    pub fn breakpoint(&self, id: u32) -> Option<&Breakpoint> {
        let spent = self.spent.iter().find(|(number, _)| *number == id);
        (self.session.breakpoints.get(&id)).or(spent.map(|(_, breakpoint)| breakpoint))
    }

    /// The breakpoints with their numbers, the oldest first.
    pub fn breakpoints(&self) -> impl Iterator<Item = (u32, &Breakpoint)> {
        let numbered = self.session.breakpoints.range(UNTIL + 1..);
        numbered.map(|(&id, breakpoint)| (id, breakpoint))
    }

    /// Changes the machine at the present step. If that is in the past, the steps after it are
    /// forgotten, and the input that they had is given again in the new ones.
    pub fn edit(&mut self, edit: Edit, host: &mut dyn Host) -> Halt {
        self.session.history.edit(edit);
        (self.session.call_stacks).forget_from(self.session.history.step());
        self.task = Some(Task::go_to(self.session.history.step(), &mut self.session));
        self.finish(host)
    }

    /// Queues text, or the end of it, for the next time that the guest wants keys.
    pub fn type_ahead(&mut self, input: Input) {
        self.session.history.send(input, None);
    }

    /// Queues input for a cycle. It comes no sooner than the next tick, nor in steps that have run.
    pub fn schedule(&mut self, input: Input, cycle: u64) {
        self.session.history.send(input, Some(cycle));
    }

    /// Chooses whether a motion ends with [`Halt::WantsKeys`] when neither the debugger nor the
    /// host has text for an idle guest. It does unless told otherwise.
    pub fn set_halts_when_idle(&mut self, halts: bool) {
        self.session.halts_when_idle = halts;
    }

    /// Makes a whole motion. Steps that have never run ask `host`; all others are replayed.
    pub fn go(&mut self, motion: Motion, host: &mut dyn Host) -> Result<Halt, Error> {
        self.start(motion)?;
        Ok(self.finish(host))
    }

    fn finish(&mut self, host: &mut dyn Host) -> Halt {
        loop {
            if let Some(halt) = self.proceed(host) {
                return halt;
            }
        }
    }

    /// Begins a motion, for a caller that has other things to see to. Call [`Self::proceed`] until
    /// it is over.
    pub fn start(&mut self, motion: Motion) -> Result<(), Error> {
        // A replay that is given up must not leave the machine in the past.
        if let Some(Task::Follow(replay)) = self.task.take() {
            replay.end(&mut self.session);
        }
        self.task = Some(Task::begin(motion, &mut self.session)?);
        Ok(())
    }

    /// Goes on with the motion for a few ticks of the guest's time at most. Returns why it ended,
    /// if it has.
    pub fn proceed(&mut self, host: &mut dyn Host) -> Option<Halt> {
        let Some(task) = &mut self.task else {
            return Some(Halt::Done);
        };
        let arrivals = (0..ARRIVALS_PER_TURN).map_while(|_| task.advance(&mut self.session, host));
        let halt = arrivals.flatten().next()?;
        self.task = None;
        self.session.breakpoints.remove(&UNTIL);
        if let Halt::Breakpoint { id, .. } = halt {
            let is_spent = |number: &u32, it: &mut Breakpoint| {
                it.is_temporary && (*number == id || it.hits >= it.count)
            };
            self.spent = self.session.breakpoints.extract_if(.., is_spent).collect();
        }
        Some(halt)
    }

    /// Makes the motion end as soon as it can. A search goes back to where it began.
    pub fn cut_short(&mut self) {
        if let Some(task) = &mut self.task {
            task.cut_short(&mut self.session);
        }
    }
}
