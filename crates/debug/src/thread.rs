//! The state of the kernel as verbs and stacks.

use std::ops::Range;

use reptil_cpu::{Cpu, Memory, Registers};
use reptil_mac::layout::ADDRESS_SPACE;
use reptil_verbs::{Kernel, Step, Verb, Verbs};

use crate::InputLine;
use crate::program::Program;

/// A register further than this from a stack's base is not pointing into that stack.
const DEEPEST: u32 = 0x1_0000;

/// The token of the kernel's Run.
const RUN: u16 = 2;

/// The language's primitives that call a token which they are given.
const INDIRECT_CALLS: [&str; 3] = ["GO", "DEFER%", "TRY"];

/// The kernel's registers and stacks at one step, from [`Debugger::thread`](crate::Debugger::thread).
pub struct Thread<'a> {
    kernel: Kernel,
    verbs: Verbs<'a>,
    program: &'a Program,
    memory: &'a Memory,
    registers: Registers,
    /// The addresses of the R-stack's entries.
    return_stack: Range<u32>,
}

/// A threaded verb that has been entered and has not returned.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Frame {
    /// `None` for tokens that belong to no verb, such as a structure typed at the prompt.
    pub verb: Option<Verb>,
    /// Where it goes on.
    pub ip: u32,
    /// Where the R-stack holds that address. `None` for the innermost, whose place is in A3.
    pub slot: Option<u32>,
}

/// A local variable of a verb that is under way.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Local {
    /// As the verb's source has it.
    pub name: String,
    /// What it holds.
    pub value: u16,
    /// Its entry in the R-stack.
    pub slot: u32,
}

impl<'a> Thread<'a> {
    /// `None` unless the kernel is running.
    pub(crate) fn new(program: &'a Program, cpu: &'a Cpu) -> Option<Self> {
        let (kernel, memory) = (program.kernel?, cpu.memory());
        let mut registers = cpu.registers();
        for register in registers
            .a
            .iter_mut()
            .chain([&mut registers.pc, &mut registers.other_sp])
        {
            *register %= ADDRESS_SPACE;
        }
        let base = kernel.return_stack_base(memory, &registers) % ADDRESS_SPACE;
        // Threaded saves IP one instruction before it changes it.
        let is_saved_early = registers.pc == kernel.inner_interpreter().end - 4;
        let top = registers.a[4] + if is_saved_early { 4 } else { 0 };
        let verbs = program.verbs(memory)?;
        let has_ip = verbs.reaches(registers.a[3]) && registers.a[3] != 0;
        (has_ip && top.abs_diff(base) <= DEEPEST).then_some(Self {
            kernel,
            verbs,
            program,
            memory,
            registers,
            return_stack: top..base,
        })
    }

    /// The verbs as they are now.
    pub fn verbs(&self) -> Verbs<'a> {
        self.verbs
    }

    /// The address of the next token.
    pub fn ip(&self) -> u32 {
        self.registers.a[3]
    }

    /// Whether PC is at Next, so that the token at IP is about to run.
    pub fn is_between_tokens(&self) -> bool {
        self.registers.pc == self.kernel.next()
    }

    /// The primitive whose code is running, if PC is not in the inner interpreter.
    pub fn primitive(&self) -> Option<Verb> {
        self.primitive_at(self.registers.pc)
    }

    /// As [`Self::primitive`], for one that has left `pc` by a call or an exception.
    pub fn primitive_at(&self, pc: u32) -> Option<Verb> {
        let symbols = &self.program.symbols;
        if self.kernel.inner_interpreter().contains(&pc) {
            return None;
        }
        // Past another label is a subroutine, which any primitive may have called.
        let holds_pc = |verb: &Verb| {
            verb.end().is_some()
                || symbols
                    .place(pc)
                    .is_none_or(|place| pc - place.offset <= verb.body())
        };
        let by_pc = self.verbs.containing(pc).filter(holds_pc);
        let by_ip = || {
            self.verbs
                .get(self.step_before(&self.owner(self.ip())?, self.ip())?.token)
        };
        // The token before IP does not tell which verb GO has gone on to.
        let is_direct = |verb: &Verb| !INDIRECT_CALLS.contains(&verb.name.as_str());
        let by_ip = || {
            by_ip()
                .filter(is_direct)
                .or_else(|| self.verbs.containing(pc))
        };
        by_pc.or_else(by_ip).filter(Verb::is_primitive)
    }

    /// The threaded verbs that are under way, the innermost first.
    ///
    /// An R-stack entry counts as a call if it points just past a token, unless a deeper entry
    /// shows that the call came from elsewhere. Other entries are data.
    pub fn frames(&self) -> Vec<Frame> {
        let ip = self.ip();
        let mut frames = vec![Frame {
            verb: self.owner(ip),
            ip,
            slot: None,
        }];
        for (slot, ip) in self.return_stack() {
            let callee = frames.last().and_then(|inner| inner.verb.as_ref());
            let is_caller = |verb: &Verb| {
                let is_call = |step: Step| {
                    callee.is_none_or(|callee| self.may_call(step.token, callee, verb, slot))
                };
                // Small numbers point into Run, whose own call is the last but one.
                (verb.token != RUN || self.return_stack.end - slot <= 8)
                    && self.step_before(verb, ip).is_some_and(is_call)
            };
            // Outside any verb, only the callee's own token is proof of a call.
            let follows_token =
                |callee: &Verb| self.memory.peek_u16(ip.wrapping_sub(2)) == callee.token;
            let verb = self.owner(ip);
            if verb.as_ref().map_or(
                callee.is_some_and(follows_token) && ip != self.kernel.start(),
                is_caller,
            ) {
                frames.push(Frame {
                    verb,
                    ip,
                    slot: Some(slot),
                });
            }
        }
        frames
    }

    /// The locals of each of `frames`, which are those of [`Self::frames`].
    pub fn locals(&self, frames: &[Frame]) -> Vec<Vec<Local>> {
        let mut base = self.registers.a[6];
        let of_frame = |frame: &Frame| {
            let verb = frame
                .verb
                .as_ref()
                .filter(|_| self.return_stack.contains(&base));
            let named = verb.map_or(Vec::new(), |verb| self.verbs.locals(verb, frame.ip, base));
            let slots = (1..).map(|index| base.wrapping_sub(4 * index));
            let locals = named.into_iter().zip(slots);
            let locals: Vec<_> = locals
                .map(|((name, value), slot)| Local { name, value, slot })
                .collect();
            if !locals.is_empty() {
                base = self.memory.peek_u32(base) % ADDRESS_SPACE;
            }
            locals
        };
        frames.iter().map(of_frame).collect()
    }

    /// Whether `caller`'s `token`, which `slot` points past, can have led to `callee`.
    fn may_call(&self, token: u16, callee: &Verb, caller: &Verb, slot: u32) -> bool {
        let is_indirect = |verb: Verb| INDIRECT_CALLS.contains(&verb.name.as_str());
        if token == callee.token || self.verbs.get(token).is_some_and(is_indirect) {
            return true;
        }
        let deeper = (slot + 4..self.return_stack.end).step_by(4);
        let mut called = deeper.map(|slot| {
            self.memory
                .peek_u16(self.memory.peek_u32(slot).wrapping_sub(2))
        });
        let nearest = called.find(|called| [caller.token, callee.token].contains(called));
        nearest.is_none_or(|called| called == caller.token)
    }

    /// The line that the language is in the middle of, if any.
    pub fn line(&self) -> Option<InputLine> {
        let interpreter = self.program.interpreter(self.memory)?;
        let tokens = extent(&self.verbs, &interpreter.verb("DO-LINE")?);
        let mut places = self.return_stack().map(|(_, ip)| ip).chain([self.ip()]);
        places
            .any(|ip| tokens.contains(&ip))
            .then(|| interpreter.line())?
    }

    /// The R-stack's entries as address and value, the top first.
    pub fn return_stack(&self) -> impl Iterator<Item = (u32, u32)> + use<'a> {
        let memory = self.memory;
        let slots = self.return_stack.clone().step_by(4);
        slots.map(move |slot| (slot, memory.peek_u32(slot) % ADDRESS_SPACE))
    }

    /// The cell that `>R` turned into this entry of the R-stack.
    pub fn cell(&self, entry: u32) -> u16 {
        entry.wrapping_sub(self.kernel.code_table()) as u16
    }

    /// The P-stack's cells, the top first.
    pub fn parameter_stack(
        &self,
    ) -> impl DoubleEndedIterator<Item = u16> + ExactSizeIterator + use<'a> {
        let base = self
            .verbs
            .parameter_stack_base()
            .or(self.program.first_stack);
        let base = base.unwrap_or_default() % ADDRESS_SPACE;
        // In an exception handler, A7 may be the other mode's.
        let tops = [self.registers.a[7], self.registers.other_sp];
        let top = tops.into_iter().min_by_key(|top| top.abs_diff(base));
        let top = top
            .filter(|top| top.abs_diff(base) <= DEEPEST)
            .unwrap_or(base);
        let memory = self.memory;
        (top..base)
            .step_by(2)
            .map(move |cell| memory.peek_u16(cell))
    }

    /// The threaded verb that `ip` belongs to. IP may be just past a verb's last token, but it is
    /// never at a status word.
    fn owner(&self, ip: u32) -> Option<Verb> {
        let verb = self.verbs.containing(ip.checked_sub(2)?)?;
        (!verb.is_primitive() && verb.end().is_none_or(|end| ip <= end)).then_some(verb)
    }

    /// The token that has been fetched when IP is `ip`.
    fn step_before(&self, verb: &Verb, ip: u32) -> Option<Step> {
        let mut steps = self.verbs.steps(verb).into_iter();
        steps.find(|step| ip == step.address + 2 || ip == step.end)
    }

    pub(crate) fn return_stack_top(&self) -> u32 {
        self.return_stack.start
    }
}

/// The values that IP can have while it is in `verb`.
pub(crate) fn extent(verbs: &Verbs, verb: &Verb) -> Range<u32> {
    let last = || verbs.steps(verb).last().map(|step| step.end);
    verb.body()..verb.end().or_else(last).unwrap_or(verb.body()) + 1
}
