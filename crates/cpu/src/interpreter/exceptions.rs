//! Exception processing: frames, vectors, interrupts, tracing and double faults.

use super::Interpreter;
use super::bus_log::{Entry, function_code, stacking_order};
use crate::memory::SIZE;
use crate::registers::{MASK, SUPERVISOR, TRACE};
use crate::stop::vector;
use crate::{AccessKind, Exception, FailedAccess, Fault, Registers};

/// From the start of the failed bus cycle to the handler's first instruction.
const ACCESS_ERROR_CYCLES: u32 = 58;
/// Traps, illegal instructions, privilege violations and tracing.
pub(super) const EXCEPTION_CYCLES: u32 = 34;
const INTERRUPT_CYCLES: u32 = 44;

/// What the 68000 knows when a bus cycle fails.
pub(super) struct Abort {
    /// The registers as the instruction left them, with the PC to be stacked.
    pub(super) registers: Registers,
    pub(super) access: FailedAccess,
    pub(super) misaligned: bool,
    /// Whether the access was to program space, as fetches and PC-relative reads are.
    pub(super) program_space: bool,
    /// The word that a write to an odd address would have written.
    pub(super) data: u16,
    /// The instruction register.
    pub(super) opcode: u16,
    /// The time from the start of the instruction to the start of the failed cycle.
    pub(super) clocks: u32,
}

impl Interpreter {
    /// Takes what is due between two instructions: a trace exception, then an interrupt.
    pub(crate) fn settle(&mut self) -> Result<(), Fault> {
        let registers = self.registers();
        if self.trace_due {
            let exception = Exception::new(vector::TRACE, self.previous.unwrap_or(registers.pc));
            self.between_instructions(exception, registers, EXCEPTION_CYCLES)?;
            self.trace_due = false;
        } else if self.stopped && !registers.is_supervisor() {
            // STOP runs again and again while it waits, and has just lost the right to.
            let pc = registers.pc.wrapping_sub(4);
            let exception = Exception::new(vector::PRIVILEGE, pc);
            let registers = Registers { pc, ..registers };
            self.between_instructions(exception, registers, 4 + EXCEPTION_CYCLES)?;
        }
        let registers = self.registers();
        if let Some(level) = (self.held | self.requested).checked_ilog2()
            && (level == 7 || level > u32::from((registers.sr & MASK) >> 8))
        {
            let (level, bit) = (level as u8, 1 << level);
            let request = self.request.filter(|_| self.requested == bit);
            let vector = request.and_then(|request| request.vector);
            let exception = Exception {
                level: Some(level),
                ..Exception::new(vector.unwrap_or(vector::AUTOVECTOR + level), registers.pc)
            };
            self.between_instructions(exception, registers, INTERRUPT_CYCLES)?;
            match request {
                None => self.held &= !bit,
                // No mask shuts out level 7, so only its edge counts.
                Some(_) if level == 7 => self.requested = 0,
                Some(_) => {}
            }
        }
        Ok(())
    }

    fn between_instructions(
        &mut self,
        exception: Exception,
        registers: Registers,
        cycles: u32,
    ) -> Result<(), Fault> {
        self.bus.begin(self.cycles);
        let taken = self.take(exception, registers, cycles);
        taken.inspect_err(|_| self.bus.abandon())?;
        self.stopped = false;
        Ok(())
    }

    /// Takes an exception that has the short frame. `registers` holds the PC and SR to stack.
    pub(super) fn take(
        &mut self,
        exception: Exception,
        mut registers: Registers,
        cycles: u32,
    ) -> Result<(), Fault> {
        self.require_handler(exception)?;
        let frame = [registers.sr, high(registers.pc), registers.pc as u16];
        registers.set_sr(registers.sr & !TRACE | SUPERVISOR);
        if let Some(level) = exception.level {
            registers.sr = registers.sr & !MASK | u16::from(level) << 8;
        }
        let Err(access) = self.enter(exception, &mut registers, &frame, cycles) else {
            return Ok(());
        };
        // What is left of the exception when each kind of access begins.
        let remaining = match access.kind {
            AccessKind::Write => 30,
            AccessKind::Read => 18,
            AccessKind::Fetch => 10,
        };
        registers.pc = u32::from(exception.vector) * 4;
        let abort = Abort {
            registers,
            access,
            misaligned: access.address % 2 == 1,
            program_space: access.kind == AccessKind::Fetch,
            data: 0,
            opcode: self.bus.memory.peek_u16(exception.pc),
            clocks: cycles - remaining,
        };
        // The first exception says more about the cause than the error that it led to.
        self.take_access_error(exception.pc, &abort, true)
            .map_err(|_| Fault::Double { exception, access })
    }

    /// Takes the bus or address error of the instruction at `pc`.
    pub(super) fn take_access_error(
        &mut self,
        pc: u32,
        abort: &Abort,
        in_exception: bool,
    ) -> Result<(), Fault> {
        let Abort {
            mut registers,
            access,
            opcode,
            ..
        } = *abort;
        let exception = Exception {
            vector: if abort.misaligned {
                vector::ADDRESS_ERROR
            } else {
                vector::BUS_ERROR
            },
            pc,
            access: Some(access),
            level: None,
        };
        self.require_handler(exception)?;
        // The bits that the manual leaves undefined are those of the opcode.
        let space = function_code(registers.is_supervisor(), abort.program_space);
        let status = opcode & !0x1F
            | u16::from(access.kind != AccessKind::Write) << 4
            | u16::from(in_exception) << 3
            | u16::from(space);
        self.log_failed_cycle(abort, space);
        let frame = [
            status,
            high(access.address),
            access.address as u16,
            opcode,
            registers.sr,
            high(registers.pc),
            registers.pc as u16,
        ];
        registers.set_sr(registers.sr & !TRACE | SUPERVISOR);
        self.enter(
            exception,
            &mut registers,
            &frame,
            abort.clocks + ACCESS_ERROR_CYCLES,
        )
        .map_err(|access| Fault::Double { exception, access })
    }

    /// Ends the instruction's bus cycles with the one that failed.
    fn log_failed_cycle(&mut self, abort: &Abort, function_code: u8) {
        let FailedAccess { address, kind } = abort.access;
        let Some(log) = &mut self.bus.log else {
            return;
        };
        // A guard stops a cycle that is under way. An odd address starts none.
        let under_way = log
            .cycles
            .last()
            .copied()
            .filter(|it| !abort.misaligned && it.address == address % SIZE);
        log.cut(abort.clocks);
        let cycle = log.add(abort.clocks, kind, address, &abort.data.to_be_bytes());
        if let Some(under_way) = under_way {
            (cycle.bytes, cycle.data) = (under_way.bytes, under_way.data);
        }
        if kind != AccessKind::Write {
            cycle.data = 0;
        }
        (cycle.function_code, cycle.is_aborted) = (function_code, true);
    }

    fn require_handler(&self, exception: Exception) -> Result<(), Fault> {
        let handler = self.bus.memory.peek_u32(u32::from(exception.vector) * 4);
        match self.policy.stop_on_unset_vector && handler == 0 {
            true => Err(Fault::UnsetVector(exception)),
            false => Ok(()),
        }
    }

    /// Stacks `frame` and goes to the handler. The processor's state changes only on success.
    fn enter(
        &mut self,
        exception: Exception,
        registers: &mut Registers,
        frame: &[u16],
        cycles: u32,
    ) -> Result<(), FailedAccess> {
        let sp = registers.a[7].wrapping_sub(2 * frame.len() as u32);
        let logged = self.bus.log.take();
        let entered = self.stack_and_fetch(exception.vector, sp, frame, registers);
        self.bus.log = logged;
        let queue = entered?;
        if let Some(log) = &mut self.bus.log {
            let Exception { vector, level, .. } = exception;
            log.enter(
                cycles,
                &Entry {
                    frame,
                    sp,
                    vector,
                    level,
                    handler: registers.pc,
                    queue,
                },
            );
        }
        self.load_registers(registers);
        self.set_queue(Some(queue));
        self.cycles += u64::from(cycles);
        self.previous = Some(exception.pc);
        self.taken = Some(exception);
        if self.caught.is_none() && self.watched_vectors[usize::from(exception.vector)] {
            self.caught = Some(exception);
        }
        Ok(())
    }

    /// Writes `frame` at `sp`, and gives the handler's first words.
    fn stack_and_fetch(
        &mut self,
        vector: u8,
        sp: u32,
        frame: &[u16],
        registers: &mut Registers,
    ) -> Result<[u16; 2], FailedAccess> {
        for place in stacking_order(frame.len()) {
            let address = sp.wrapping_add(2 * place as u32);
            registers.a[7] = address;
            self.bus.store_word(address, frame[place])?;
        }
        registers.a[7] = sp;
        registers.pc = self.bus.load_long(u32::from(vector) * 4)?;
        self.bus.fetch(registers.pc)
    }
}

fn high(long: u32) -> u16 {
    (long >> 16) as u16
}
