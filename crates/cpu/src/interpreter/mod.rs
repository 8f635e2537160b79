//! The interpreter: the `m68k` crate's core, one instruction at a time, with its errors mended.
//!
//! The core runs every instruction that ends normally. Exceptions are ours, so that there is one
//! place where frames are stacked and where a fault can be reported before it destroys its cause.

mod abort;
mod bus;
mod bus_log;
mod exceptions;
mod plain;
mod unusual;

use m68k::core::cpu::SFLAG_SET;
use m68k::{CpuCore, CpuType, StepResult};
use reptil_isa::{Instruction, Operand, Operation};

use crate::memory::{SIZE, Touch};
use crate::registers::SUPERVISOR;
use crate::{Exception, Fault, Memory, Policy, Registers, Request, Stop};
use abort::instruction_at;
use bus::Bus;
use plain::{has_policy, is_decimal, needs_mending};

/// So many zero bytes are taken for empty memory, not for a run of `ORI.B #0,D0`.
const EMPTY_RUN: u32 = 64;

/// The whole state of the processor, and the means to advance it by one instruction.
pub(crate) struct Interpreter {
    pub(crate) core: CpuCore,
    pub(crate) bus: Bus,
    pub(crate) policy: Policy,
    pub(crate) cycles: u64,
    pub(crate) instructions: u64,
    /// The address of the last instruction.
    pub(crate) previous: Option<u32>,
    /// Whether STOP is waiting.
    pub(crate) stopped: bool,
    pub(crate) trace_due: bool,
    /// A bit for each interrupt level that waits to be taken.
    pub(crate) held: u8,
    /// What a device asks for, until it stops asking.
    pub(crate) request: Option<Request>,
    /// The bit of that request's level, while it can be taken.
    pub(crate) requested: u8,
    pub(crate) watched_vectors: [bool; 256],
    /// A watched exception that has been taken and not yet reported.
    pub(crate) caught: Option<Exception>,
    /// The last exception that was taken, for a trial to report.
    pub(crate) taken: Option<Exception>,
}

impl Interpreter {
    pub(crate) fn new(memory: Memory) -> Self {
        let mut core = CpuCore::new();
        core.set_cpu_type(CpuType::M68000);
        let mut interpreter = Self {
            core,
            bus: Bus::new(memory),
            policy: Policy::default(),
            cycles: 0,
            instructions: 0,
            previous: None,
            stopped: false,
            trace_due: false,
            held: 0,
            request: None,
            requested: 0,
            watched_vectors: [false; 256],
            caught: None,
            taken: None,
        };
        interpreter.load_registers(&Registers {
            sr: 0x2700,
            ..Registers::default()
        });
        interpreter
    }

    #[inline]
    pub(crate) fn registers(&self) -> Registers {
        let core = &self.core;
        gather(
            &core.dar,
            core.pc,
            core.get_sr(),
            core.sp[self.other_bank()],
        )
    }

    /// Sets every register and empties the prefetch queue.
    pub(crate) fn load_registers(&mut self, registers: &Registers) {
        self.core.dar[..8].copy_from_slice(&registers.d);
        self.core.dar[8..].copy_from_slice(&registers.a);
        self.core.pc = registers.pc;
        self.core.set_sr_noint_nosp(registers.sr);
        self.core.sp[self.other_bank()] = registers.other_sp;
        self.set_queue(None);
    }

    /// Where the core keeps the stack pointer that is not in A7.
    #[inline]
    fn other_bank(&self) -> usize {
        (self.core.s_flag ^ SFLAG_SET) as usize
    }

    /// The two words at PC as they were fetched, or `None` if they have yet to be.
    #[inline]
    pub(crate) fn queue(&self) -> Option<[u16; 2]> {
        (self.core.prefetch_count == 2).then_some(self.core.prefetch_queue)
    }

    #[inline]
    pub(crate) fn set_queue(&mut self, queue: Option<[u16; 2]>) {
        self.core.prefetch_queue = queue.unwrap_or_default();
        self.core.prefetch_count = if queue.is_some() { 2 } else { 0 };
    }

    /// Whether anything has to be [settled](Self::settle) or reported before the next instruction.
    #[inline]
    pub(crate) fn needs_attention(&self) -> bool {
        self.trace_due
            | self.stopped
            | (u32::from(self.held | self.requested) >> 1 >> (self.core.int_mask >> 8).min(6) != 0)
            | self.caught.is_some()
            | !self.bus.memory.touches.is_empty()
    }

    /// Runs one instruction and any exception that is part of it. On `Err` nothing has changed.
    #[inline]
    pub(crate) fn execute(&mut self) -> Result<(), Stop> {
        let pc = self.core.pc;
        self.bus.begin(self.cycles);
        let queue = match self.queue().map_or_else(|| self.bus.fetch(pc), Ok) {
            Ok(queue) => queue,
            Err(access) => return self.fail_at_pc(access).map_err(Stop::Fault),
        };
        self.set_queue(Some(queue));
        let opcode = queue[0];
        if has_policy(opcode) {
            self.check_policy(opcode)?;
        }
        let other_sp = self.core.sp[self.other_bank()];
        // The core would take the trace exception as part of the instruction. Its compatibility
        // switch prevents that, and gives a divide that overflows the right flags, but it spoils
        // decimal arithmetic. Those instructions cannot see the trace bit, so it is hidden.
        let trace = self.core.t1_flag;
        let decimal = is_decimal(opcode);
        self.core.sst_m68000_compat = !decimal;
        if decimal {
            self.core.t1_flag = 0;
        }
        let result = self.core.step(&mut self.bus);
        if decimal {
            self.core.t1_flag = trace;
            self.core.sr_save |= trace as u16;
        }
        self.finish(result, pc, queue, other_sp, trace != 0)
    }

    /// Ends the instruction at `pc` that the core has run. `other_sp` is as it was before.
    #[inline]
    fn finish(
        &mut self,
        result: StepResult,
        pc: u32,
        queue: [u16; 2],
        other_sp: u32,
        is_traced: bool,
    ) -> Result<(), Stop> {
        let opcode = queue[0];
        if !self.bus.memory.touches.is_empty() || self.bus.log.is_some() {
            self.review_accesses(pc, queue);
        }
        match result {
            StepResult::Ok { cycles }
                if self.bus.failure.is_none()
                    && self.core.last_exception_vector.is_none()
                    && self.core.prefetch_count == 2
                    && self.core.stopped == 0
                    && !needs_mending(queue) =>
            {
                self.cycles += cycles as u64;
                self.trace_due = is_traced;
            }
            _ => {
                let before = gather(&self.core.dar_save, pc, self.core.sr_save, other_sp);
                if self.policy.serve_words.contains(&opcode) {
                    self.bus.abandon();
                    self.load_registers(&before);
                    self.set_queue(Some(queue));
                    return Err(Stop::Call { word: opcode });
                }
                self.finish_unusual(result, &before, queue)
                    .map_err(Stop::Fault)?;
            }
        }
        self.instructions += 1;
        self.previous = Some(pc);
        Ok(())
    }

    #[cold]
    fn check_policy(&self, opcode: u16) -> Result<(), Stop> {
        let pc = self.core.pc;
        if opcode != 0 && self.policy.serve_line_a {
            return Err(Stop::LineA { word: opcode });
        }
        let empty = |offset| self.bus.memory.peek_u8(pc.wrapping_add(offset)) == 0;
        if opcode == 0 && self.policy.stop_on_empty_memory && (0..EMPTY_RUN).all(empty) {
            let from = self.previous;
            return Err(Stop::Fault(Fault::EmptyMemory { pc, from }));
        }
        Ok(())
    }

    /// The bus cannot tell a fetch from a read, but the instruction at `pc` can.
    #[cold]
    fn review_accesses(&mut self, pc: u32, queue: [u16; 2]) {
        let Some(instruction) = instruction_at(&self.bus.memory, pc, queue) else {
            return;
        };
        self.discount_fetches(pc, &instruction);
        if let Some(log) = &mut self.bus.log {
            let was_supervisor = self.core.sr_save & SUPERVISOR != 0;
            // After an exception of its own the core is a supervisor, whatever the instruction did.
            let has_trapped =
                self.core.last_exception_vector.is_some() || self.bus.failure.is_some();
            let is_supervisor = match has_trapped && instruction.operation != Operation::Trapv {
                true => was_supervisor,
                false => self.core.s_flag != 0,
            };
            log.explain(&instruction, (was_supervisor, is_supervisor));
        }
    }

    /// Forgets one watched read of each word that was fetched.
    fn discount_fetches(&mut self, pc: u32, instruction: &Instruction) {
        use Operation::*;
        let touches = &mut self.bus.memory.touches;
        if let Bra | Bsr | Bcc(_) | Dbcc(_) | Jmp | Jsr | Trapv = instruction.operation {
            return touches.retain(|touch| touch.write);
        }
        // The instruction moves the queue on by its own length, and may then refill it.
        let (end, next) = (pc.wrapping_add(instruction.length()), self.core.pc);
        let onward = (4..instruction.length() + 4)
            .step_by(2)
            .map(|offset| pc.wrapping_add(offset));
        let refills =
            next != end || matches!(instruction.operands(), [_, Operand::Sr | Operand::Ccr]);
        let fetched = onward.chain([next, next.wrapping_add(2)].into_iter().filter(|_| refills));
        for address in fetched {
            let fetch = Touch::new(address % SIZE..address % SIZE + 2, false);
            if let Some(index) = touches.iter().position(|&touch| touch == fetch) {
                touches.remove(index);
            }
        }
    }
}

#[inline]
fn gather(dar: &[u32; 16], pc: u32, sr: u16, other_sp: u32) -> Registers {
    Registers {
        d: std::array::from_fn(|n| dar[n]),
        a: std::array::from_fn(|n| dar[8 + n]),
        pc,
        sr,
        other_sp,
    }
}
