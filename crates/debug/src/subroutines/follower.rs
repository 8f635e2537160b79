//! Keeps a call stack up to date, one step at a time.
//!
//! A call is over once its return address is off the stack, however that came about: RTS, RTE,
//! `longjmp`, or a handler that starts afresh. There are two refinements. A routine that has popped
//! the address into a register goes on until it jumps. And the calls on a stack that the program has
//! left are kept aside, for a task switch may come back to them.

use std::collections::VecDeque;

use reptil_cpu::{Cpu, Exception, Memory, Registers};
use reptil_mac::layout::ADDRESS_SPACE;
use reptil_symbols::Symbols;

use super::{Activation, CallStack};
use crate::flow::Transfer;

/// How many stacks that have been left are remembered.
const MOST_PARKED: usize = 64;

/// An exception's frame ends with SR and PC. That of a bus or address error has more before them.
const SHORT_FRAME: u32 = 6;
const ACCESS_FIELDS: u32 = 8;

/// An instruction's own exception, a trace and an interrupt.
const MOST_AT_ONCE: u8 = 3;

const TRACE_VECTOR: u8 = 9;
const TRACE_BIT: u16 = 0x8000;
const AUTOVECTORS: u8 = 24;

#[derive(Clone)]
pub(crate) struct Follower {
    pub(crate) stack: CallStack,
    parked: VecDeque<CallStack>,
    /// The state that the next instruction starts from, and what it does to the flow.
    before: Registers,
    step: u64,
    transfer: Transfer,
}

impl Follower {
    /// Starts with no calls.
    pub(crate) fn new(cpu: &Cpu) -> Self {
        Self {
            stack: CallStack::default(),
            parked: VecDeque::new(),
            before: cpu.registers(),
            step: cpu.instructions(),
            transfer: Transfer::at_pc(cpu),
        }
    }

    /// Takes note of at most one more instruction, and of the exceptions that were reported with it.
    pub(crate) fn follow(&mut self, cpu: &Cpu, reported: &[Exception], symbols: &Symbols) {
        let (now, step) = (cpu.registers(), cpu.instructions());
        let stacks = |it: &Registers| (it.a[7], it.other_sp);
        let is_plain = matches!(self.transfer, Transfer::None) && reported.is_empty();
        if !is_plain || stacks(&now) != stacks(&self.before) {
            self.follow_change(cpu, reported, symbols);
        }
        (self.before, self.step, self.transfer) = (now, step, Transfer::at_pc(cpu));
    }

    fn follow_change(&mut self, cpu: &Cpu, reported: &[Exception], symbols: &Symbols) {
        let step = cpu.instructions();
        let (after, taken) = self.unstack(cpu, reported);
        let has_failed = taken
            .iter()
            .any(|it| it.exception.is_some_and(|it| it.access.is_some()));
        if step > self.step && !has_failed {
            self.transfer(&after, step, symbols);
        }
        self.drop_popped(&after);
        taken.into_iter().rev().for_each(|it| self.stack.push(it));
    }

    /// The registers as the instruction left them, and the handlers entered since, the last first.
    fn unstack(&self, cpu: &Cpu, reported: &[Exception]) -> (Registers, Vec<Activation>) {
        let (memory, mut state, mut taken) = (cpu.memory(), cpu.registers(), Vec::new());
        for &first in reported.iter().rev() {
            for remaining in (0..MOST_AT_ONCE).rev() {
                let later = self
                    .taken_after(first, &state, memory)
                    .filter(|_| remaining > 0);
                let exception = later.unwrap_or(first);
                let frame = state.a[7].wrapping_add(exception.access.map_or(0, |_| ACCESS_FIELDS));
                let returns = memory.peek_u32(frame.wrapping_add(2));
                taken.push(Activation {
                    routine: state.pc % ADDRESS_SPACE,
                    from: exception.pc % ADDRESS_SPACE,
                    returns: returns % ADDRESS_SPACE,
                    exception: Some(exception),
                    // A handler may drop the extra fields, or SR as well, and still return.
                    slot: frame.wrapping_add(2) % ADDRESS_SPACE,
                    is_supervisor: true,
                    holds_return: false,
                    step: cpu.instructions(),
                });
                (state.a[7], state.pc) = (frame.wrapping_add(SHORT_FRAME), returns);
                state.set_sr(memory.peek_u16(frame));
                if later.is_none() {
                    break;
                }
            }
        }
        (state, taken)
    }

    /// Of several exceptions in one step the processor reports only the `first`. This is the trace
    /// or interrupt whose handler `state` is at, if it came before another handler could start.
    fn taken_after(
        &self,
        first: Exception,
        state: &Registers,
        memory: &Memory,
    ) -> Option<Exception> {
        let handler = |vector: u8| memory.peek_u32(4 * u32::from(vector));
        let (sr, pc) = (
            memory.peek_u16(state.a[7]),
            memory.peek_u32(state.a[7].wrapping_add(2)),
        );
        let is_traced = self.before.sr & TRACE_BIT != 0;
        let level = state.sr >> 8 & 7;
        let vector = match level > sr >> 8 & 7 || level == 7 && !is_traced {
            true => AUTOVECTORS + level as u8,
            false => is_traced.then_some(TRACE_VECTOR)?,
        };
        let is_at_handler = pc == handler(first.vector) || is_traced && pc == handler(TRACE_VECTOR);
        let mut later = first;
        (later.vector, later.pc, later.access) = (vector, pc, None);
        (vector != first.vector && handler(vector) == state.pc && is_at_handler).then_some(later)
    }

    /// Follows the instruction that has just led to `after`.
    fn transfer(&mut self, after: &Registers, step: u64, symbols: &Symbols) {
        let (from, to) = (self.before.pc % ADDRESS_SPACE, after.pc % ADDRESS_SPACE);
        let sp = self.before.a[7] % ADDRESS_SPACE;
        let top = self.stack.innermost().copied();
        match self.transfer {
            // A call of the next instruction is only a way to read PC.
            Transfer::Call { length } if to != from + length && after.a[7] != self.before.a[7] => {
                // It has come round to the same call, so the last one will never return.
                if top.is_some_and(|top| top.holds_return && top.from == from) {
                    self.stack.pop();
                }
                self.stack.push(Activation {
                    routine: to,
                    from,
                    returns: from + length,
                    exception: None,
                    slot: after.a[7] % ADDRESS_SPACE,
                    is_supervisor: after.is_supervisor(),
                    holds_return: false,
                    step,
                });
            }
            Transfer::Return { offset } => self.return_through(sp + offset, to),
            Transfer::Jump { is_computed: true }
                if top.is_some_and(|top| top.holds_return || top.returns == to) =>
            {
                self.stack.pop();
            }
            // A jump table's entry, or a function that ends by jumping to another.
            Transfer::Jump { is_computed }
                if let Some(top) = top.filter(|top| top.routine != to)
                    && (symbols.function(to).is_some() || is_computed && from == top.routine) =>
            {
                self.stack.pop();
                let routine = to;
                self.stack.push(Activation {
                    routine,
                    step,
                    ..top
                });
            }
            _ => {}
        }
    }

    /// Follows a return that took the address `to` from `slot`.
    fn return_through(&mut self, slot: u32, to: u32) {
        let is_its = |it: &Activation| {
            it.slot == slot || it.holds_return || it.returns == to && it.slot.abs_diff(slot) < 256
        };
        if self.stack.innermost().is_some_and(is_its) {
            self.stack.pop();
            return;
        }
        let is_resumed = |stack: &CallStack| {
            stack
                .innermost()
                .is_some_and(|it| it.slot == slot && it.returns == to)
        };
        let resumed = self.parked.iter().rposition(is_resumed);
        let resumed = resumed.and_then(|index| self.parked.remove(index));
        self.park();
        // With none, it is a jump to a pushed address, or the start of a task.
        if let Some(stack) = resumed {
            self.stack = stack;
            self.stack.pop();
        }
    }

    /// Ends the calls whose return addresses are no longer on their stacks.
    fn drop_popped(&mut self, state: &Registers) {
        let is_popped = |it: &Activation| {
            let is_own = it.is_supervisor == state.is_supervisor();
            it.slot < if is_own { state.a[7] } else { state.other_sp } % ADDRESS_SPACE
        };
        let ended = self
            .stack
            .iter()
            .take_while(|it| it.holds_return || is_popped(it));
        let last = ended.enumerate().filter(|(_, it)| !it.holds_return).last();
        let Some((index, &last)) = last else { return };
        let mut registers = state.a[..7].iter();
        let is_held = index == 0
            && matches!(self.transfer, Transfer::None)
            && state.a[7] % ADDRESS_SPACE == last.slot + 4
            && registers.any(|value| value % ADDRESS_SPACE == last.returns);
        self.park();
        (0..=index).for_each(|_| _ = self.stack.pop());
        if is_held {
            let holds_return = true;
            self.stack.push(Activation {
                holds_return,
                ..last
            });
        }
    }

    fn park(&mut self) {
        let Some(top) = self.stack.innermost() else {
            return;
        };
        let slot = |stack: &CallStack| stack.innermost().map(|it| it.slot);
        self.parked.retain(|stack| slot(stack) != Some(top.slot));
        if self.parked.len() == MOST_PARKED {
            self.parked.pop_front();
        }
        self.parked.push_back(self.stack.clone());
    }
}
