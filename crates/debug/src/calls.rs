//! Follows every call of a verb in a run.

use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

use reptil_cpu::Cpu;
use reptil_mac::layout::ADDRESS_SPACE;
use reptil_mac::{Host, Image, Limit, Machine, Stop};
use reptil_verbs::Kernel;

use crate::program::{self, Program};
use crate::session::writes_to;
use crate::thread::extent;
use crate::{Error, Thread};

// The cycles of the inner interpreter, before and after the instruction that it is stopped at.
const FETCH: u64 = 34;
const ENTER_PRIMITIVE: u64 = 28;
const ENTER_THREADED: u64 = 44;

/// Next's first instruction, which GO skips.
const READ_TOKEN: u64 = 8;

/// No R-stack is deeper, so calls beyond this have been abandoned.
const MOST_OPEN: usize = 1 << 14;

/// One call of a verb.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Call {
    /// The verb's name, or the address of code that has none.
    pub name: Rc<str>,
    /// Whether its body is 68000 code rather than tokens.
    pub is_primitive: bool,
    /// Where its token is. `None` if a primitive such as GO entered it.
    pub token_at: Option<u32>,
    /// How many threaded verbs it is inside.
    pub depth: usize,
    /// The cycle at which Next began on it.
    pub start: u64,
    /// The cycles that Next took to enter it.
    pub entry: u64,
}

/// A threaded verb that has yet to return.
struct Open {
    call: Call,
    tokens: Range<u32>,
    /// Where the R-stack holds its return address, and that address.
    slot: u32,
    returns: u32,
}

/// Runs a machine from one call of a verb to the next. It takes over the machine's breakpoints.
///
/// ```no_run
/// # use reptil_mac::{Image, Limit, Machine, MemoryHost, Model};
/// # let image = Image::default();
/// let mut machine = Machine::boot(&image, Model::Macintosh)?;
/// let mut calls = reptil_debug::Calls::new(&mut machine, &image)?;
/// while let Ok(call) = calls.next_call(&mut machine, &mut MemoryHost::default(), Limit::NONE) {
///     println!("{:1$}{2}", "", 2 * call.depth, call.name);
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Calls {
    program: Program,
    kernel: Kernel,
    /// By token and address, until the dictionary changes.
    known: HashMap<(u16, u32), (Rc<str>, Range<u32>)>,
    open: Vec<Open>,
    returned: Vec<Call>,
    /// Whether the machine is at the breakpoint of the last call.
    is_at_call: bool,
    /// The address and the verb that the run is waiting for. Either ends the wait.
    awaited: Option<(Option<u32>, String)>,
}

impl Calls {
    /// Prepares to follow a machine that has just booted `image`.
    pub fn new(machine: &mut Machine, image: &Image) -> Result<Self, Error> {
        let program = Program::new(image, machine.cpu().memory());
        let calls = Self {
            kernel: program.kernel.ok_or(Error::NoKernel)?,
            program,
            known: HashMap::new(),
            open: Vec::new(),
            returned: Vec::new(),
            is_at_call: false,
            awaited: None,
        };
        calls.arm(machine);
        Ok(calls)
    }

    /// Passes over all calls until PC is `address`, or the verb there is called, or one that is
    /// called `name`. A language may gain that verb as it runs.
    pub fn wait_for(
        &mut self,
        address: Option<u32>,
        name: &str,
        machine: &mut Machine,
    ) -> Result<(), Error> {
        if address.is_none() && !self.program.is_language {
            return Err(self.program.unknown(name, machine.cpu().memory()));
        }
        self.awaited = Some((address, name.into()));
        self.arm(machine);
        Ok(())
    }

    /// Whether the place given to [`Self::wait_for`] has yet to be reached.
    pub fn is_waiting(&self) -> bool {
        self.awaited.is_some()
    }

    /// Runs to the next call, or gives the reason why there is none.
    pub fn next_call(
        &mut self,
        machine: &mut Machine,
        host: &mut dyn Host,
        limit: Limit,
    ) -> Result<Call, Stop> {
        self.returned.clear();
        let mut is_passing = std::mem::take(&mut self.is_at_call);
        loop {
            let cpu = machine.cpu();
            is_passing &= cpu.instructions() < limit.instructions && cpu.cycles() < limit.cycles;
            let stop = if is_passing {
                machine.step(host)
            } else {
                machine.run(host, limit)
            };
            let was_step = std::mem::take(&mut is_passing);
            let pc = program::pc(machine.cpu());
            match stop {
                Stop::Watched(reptil_cpu::Stop::Breakpoint) => {
                    is_passing = true;
                    self.awaited.take_if(|(address, _)| *address == Some(pc));
                    if pc == self.kernel.dispatch() {
                        let call = self.enter(machine.cpu());
                        if self.is_waiting() {
                            self.returned.clear();
                            continue;
                        }
                        self.is_at_call = true;
                        return Ok(call);
                    }
                    if pc == self.kernel.start() {
                        self.program.first_stack = Some(machine.cpu().registers().a[7]);
                        self.returned
                            .extend(self.open.drain(..).rev().map(|open| open.call));
                    }
                    self.known.clear();
                    self.arm(machine);
                }
                Stop::Watched(_) => self.known.clear(),
                Stop::DebuggerCall => {}
                Stop::Limit if was_step => {}
                stop => return Err(stop),
            }
        }
    }

    /// The cycle at which the last call ended, once the run has. Next may have begun on another.
    pub fn end_of_last(&self, machine: &Machine) -> u64 {
        let fetched = match program::pc(machine.cpu()).wrapping_sub(self.kernel.next()) {
            0x2 => READ_TOKEN,
            0x6 => 22,
            0xA => FETCH,
            _ => 0,
        };
        machine.cpu().cycles().saturating_sub(fetched)
    }

    /// The threaded verbs that ended between the last two calls, the innermost first.
    pub fn returned(&self) -> &[Call] {
        &self.returned
    }

    /// The threaded verbs that have not ended, the innermost first.
    pub(crate) fn open(&self) -> impl Iterator<Item = &Call> {
        self.open.iter().rev().map(|open| &open.call)
    }

    /// The verbs and stacks of the machine that is being followed.
    pub fn thread<'a>(&'a self, machine: &'a Machine) -> Option<Thread<'a>> {
        Thread::new(&self.program, machine.cpu())
    }

    fn arm(&self, machine: &mut Machine) {
        let verbs = self.program.verbs(machine.cpu().memory());
        let dictionary = verbs.map(|verbs| verbs.dictionary()).unwrap_or_default();
        let awaited = self.awaited.as_ref().and_then(|(address, _)| *address);
        let places = [self.kernel.start(), self.kernel.dispatch()];
        machine
            .cpu_mut()
            .set_breakpoints(places.into_iter().chain(awaited));
        machine
            .cpu_mut()
            .set_watchpoints(dictionary.iter().map(writes_to));
    }

    fn enter(&mut self, cpu: &Cpu) -> Call {
        let memory = cpu.memory();
        let [code, _, _, ip, rp, ..] = cpu.registers().a.map(|a| a % ADDRESS_SPACE);
        while let Some(open) = self.open.pop() {
            let is_recursive = self
                .open
                .last()
                .is_some_and(|outer| outer.tokens == open.tokens);
            let is_on_stack =
                rp <= open.slot && memory.peek_u32(open.slot) % ADDRESS_SPACE == open.returns;
            // A verb that has taken its return address off the R-stack is still running.
            if is_on_stack || (!is_recursive && open.tokens.contains(&ip)) {
                self.open.push(open);
                break;
            }
            self.returned.push(open.call);
        }

        let token = memory.peek_u16(ip.wrapping_sub(2));
        let is_by_token = self
            .kernel
            .address(memory.peek_u16(self.kernel.address(token)))
            == code;
        let (program, kernel) = (&self.program, self.kernel);
        let (name, tokens) = self.known.entry((token, code)).or_insert_with(|| {
            let verbs = kernel.verbs(memory, &program.symbols);
            let by_token = verbs.get(token).filter(|_| is_by_token);
            let verb = by_token.or_else(|| verbs.containing(code).filter(|verb| verb.code == code));
            match verb {
                Some(verb) => (verb.name.as_str().into(), extent(&verbs, &verb)),
                None => (format!("${code:06X}").into(), code..code),
            }
        });
        let fetch = if is_by_token {
            FETCH
        } else {
            FETCH - READ_TOKEN
        };
        let is_primitive = memory.peek_u16(code) >= 0x8000;
        let call = Call {
            name: name.clone(),
            is_primitive,
            token_at: is_by_token.then(|| ip.wrapping_sub(2)),
            depth: self.open.len(),
            start: cpu.cycles().saturating_sub(fetch),
            entry: fetch
                + if is_primitive {
                    ENTER_PRIMITIVE
                } else {
                    ENTER_THREADED
                },
        };
        self.awaited.take_if(|(address, awaited)| {
            *address == Some(code) || awaited.eq_ignore_ascii_case(name)
        });
        if !is_primitive && self.open.len() < MOST_OPEN {
            let (call, tokens) = (call.clone(), tokens.clone());
            self.open.push(Open {
                call,
                tokens,
                slot: rp.wrapping_sub(4),
                returns: ip,
            });
        }
        call
    }
}
