//! Instructions that do not simply end: they stop the processor or raise an exception.

use m68k::StepResult;
use reptil_isa::{Instruction, Operand, Operation};

use super::Interpreter;
use super::abort::{Attempt, instruction_at};
use super::bus::Failure;
use super::exceptions::{Abort, EXCEPTION_CYCLES};
use crate::memory::SIZE;
use crate::registers::{CARRY, NEGATIVE, OVERFLOW, TRACE, ZERO};
use crate::stop::vector;
use crate::{AccessKind, Exception, FailedAccess, Fault, Registers};

impl Interpreter {
    /// Finishes what the core has begun. On `Err` the state is as it was `before`.
    #[cold]
    pub(super) fn finish_unusual(
        &mut self,
        result: StepResult,
        before: &Registers,
        queue: [u16; 2],
    ) -> Result<(), Fault> {
        self.conclude(result, before, queue).inspect_err(|_| {
            self.bus.abandon();
            self.bus.memory.touches.clear();
            self.load_registers(before);
            self.set_queue(Some(queue));
        })
    }

    fn conclude(
        &mut self,
        result: StepResult,
        before: &Registers,
        queue: [u16; 2],
    ) -> Result<(), Fault> {
        let raised = self.core.last_exception_vector.take().map(|n| n as u8);
        let stopped = std::mem::take(&mut self.core.stopped) != 0;
        self.bus.clocks += std::mem::take(&mut self.core.pending_sync_clocks);
        let mut after = self.registers();
        let instruction = instruction_at(&self.bus.memory, before.pc, queue);
        let (mut cycles, instruction) = match (result, instruction) {
            (StepResult::Ok { cycles }, Some(instruction)) => (cycles as u32, instruction),
            (StepResult::TrapInstruction { trap_num }, _) => {
                return self.trap(vector::TRAP + trap_num, before, after, EXCEPTION_CYCLES);
            }
            (StepResult::AlineTrap { .. }, _) => return self.refuse(vector::LINE_A, before),
            (StepResult::FlineTrap { .. }, _) => return self.refuse(vector::LINE_F, before),
            _ => return self.refuse(vector::ILLEGAL, before),
        };

        if let (Operation::Chk, [_, Operand::DataRegister(n)]) =
            (instruction.operation, instruction.operands())
            && before.d[usize::from(*n)] as u16 == 0
        {
            // CHK tests its register like any other word, but the core always clears Z.
            after.sr |= ZERO;
            self.core.set_ccr(after.sr as u8);
        }

        // Instructions that make the core stack a frame write nothing else. So a failure from the
        // first write on belongs to the frame, and we will meet it again when we stack our own.
        let in_frame = self.bus.has_written() || self.bus.failure.is_some_and(|f| f.write);
        if let Some(vector @ vector::ZERO_DIVIDE..=vector::PRIVILEGE) = raised.filter(|_| in_frame)
        {
            self.bus.undo();
            if vector == vector::PRIVILEGE {
                return self.refuse(vector, before);
            }
            after.a[7] = after.a[7].wrapping_add(6);
            after.set_sr(before.sr & 0xFF00 | after.sr & 0xFF);
            after.pc = before.pc.wrapping_add(instruction.length());
            if vector == vector::ZERO_DIVIDE {
                // The core's total leaves out the effective address, but its bus cycles do not.
                cycles = cycles.max(self.bus.clocks);
                set_zero_divide_flags(&instruction, &mut after);
            }
            return self.trap(vector, before, after, cycles);
        }

        let failure = (self.bus.failure).or_else(|| self.odd_target(&instruction, before, &after));
        let Some(failure) = failure else {
            self.cycles += u64::from(cycles);
            self.stopped = stopped;
            self.trace_due = before.sr & TRACE != 0;
            return Ok(());
        };
        let attempt = Attempt {
            instruction,
            memory: &self.bus.memory,
            before,
            after: &after,
            failure,
        };
        let verdict = attempt.reconstruct();
        if !verdict.keep_writes {
            self.bus.undo();
        }
        self.take_access_error(before.pc, &verdict.abort, false)
    }

    /// The core notices a jump to an odd address only when it starts the next instruction.
    fn odd_target(
        &self,
        instruction: &Instruction,
        before: &Registers,
        after: &Registers,
    ) -> Option<Failure> {
        let (target, clocks) = match instruction.operation {
            // The counter changes unless the condition holds, and then there is no fetch.
            Operation::Dbcc(_) if after.d != before.d => (instruction.target(before.pc)?, 2),
            _ => (after.pc, self.bus.clocks),
        };
        (target % 2 == 1).then_some(Failure {
            clocks,
            address: target % SIZE,
            write: false,
            misaligned: true,
        })
    }

    /// Takes an exception that is the result of an instruction, which is then traced.
    fn trap(
        &mut self,
        vector: u8,
        before: &Registers,
        after: Registers,
        cycles: u32,
    ) -> Result<(), Fault> {
        self.take(Exception::new(vector, before.pc), after, cycles)?;
        self.trace_due = before.sr & TRACE != 0;
        Ok(())
    }

    /// Takes an exception in place of an instruction.
    fn refuse(&mut self, vector: u8, before: &Registers) -> Result<(), Fault> {
        self.take(Exception::new(vector, before.pc), *before, EXCEPTION_CYCLES)
    }

    /// Takes the A-line exception for the word at PC.
    pub(crate) fn take_line_a(&mut self) -> Result<(), Fault> {
        self.in_place_of_instruction(|this| this.refuse(vector::LINE_A, &this.registers()))
    }

    /// Fails the instruction at PC before it has done anything.
    #[cold]
    pub(crate) fn fail_at_pc(&mut self, access: FailedAccess) -> Result<(), Fault> {
        let registers = self.registers();
        let fetch = access.kind == AccessKind::Fetch;
        let abort = Abort {
            registers,
            access,
            misaligned: fetch && access.address % 2 == 1,
            program_space: fetch,
            data: 0,
            opcode: self.queue().map_or(0, |queue| queue[0]),
            clocks: 0,
        };
        self.in_place_of_instruction(|this| this.take_access_error(registers.pc, &abort, false))
    }

    fn in_place_of_instruction(
        &mut self,
        exception: impl FnOnce(&mut Self) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        self.bus.begin(self.cycles);
        exception(self).inspect_err(|_| self.bus.abandon())?;
        self.instructions += 1;
        Ok(())
    }
}

/// The first step of a division sets the flags before it finds that the divisor is 0.
fn set_zero_divide_flags(instruction: &Instruction, registers: &mut Registers) {
    let dividend = registers.d[usize::from(instruction.encode()[0] >> 9 & 7)];
    let high = (dividend >> 16) as i16;
    registers.sr &= !(NEGATIVE | ZERO | OVERFLOW | CARRY);
    if instruction.operation == Operation::Divs || high == 0 {
        registers.sr |= ZERO;
    } else if high < 0 {
        registers.sr |= NEGATIVE;
    }
}
