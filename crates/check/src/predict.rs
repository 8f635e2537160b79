//! Runs one instruction from a state that is known in part, and tells how much of the outcome is.

use reptil_cpu::{AccessKind, Registers, Trial};
use reptil_isa::{Operand, Operation};
use reptil_trace::Access;
use smallvec::SmallVec;

use crate::code::{Op, Trust};
use crate::memory::Knowledge;
use crate::state::{C, CCR, N, Parts, SR_BITS, State, TRACE, V, Z};

pub(crate) const BUS_ERROR: u8 = 2;
pub(crate) const ADDRESS_ERROR: u8 = 3;
pub(crate) const TRACE_VECTOR: u8 = 9;
const ZERO_DIVIDE: u8 = 5;
const CHK: u8 = 6;
const TRAPV: u8 = 7;

/// What a 68000 does in one step.
#[derive(Debug, Clone)]
pub(crate) struct Prediction {
    /// Its known parts can be compared with the log.
    pub(crate) state: State,
    /// Those of them that follow from a value in memory which was guessed, or may have changed.
    pub(crate) fitted: Parts,
    /// What Motorola leaves undefined.
    pub(crate) undefined: Parts,
    pub(crate) cycles: Option<u32>,
    pub(crate) writes: SmallVec<[Write; 2]>,
    /// It may have written, but it is not known where.
    pub(crate) writes_blindly: bool,
    /// The values that it writes follow from known registers.
    pub(crate) has_known_inputs: bool,
    /// Unknown inputs may make it raise an exception.
    pub(crate) may_trap: bool,
    /// The exception that the instruction raises.
    pub(crate) vector: Option<u8>,
    /// What is stacked, in order.
    pub(crate) frames: SmallVec<[Frame; 1]>,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Write {
    pub(crate) address: u32,
    pub(crate) bytes: u32,
    pub(crate) value: u32,
}

impl Write {
    pub(crate) fn access(&self) -> Access {
        Access::new(true, self.address, self.bytes as u8, self.value)
    }
}

/// An exception's frame. Its flags are those that the handler starts with.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Frame {
    pub(crate) cause: Cause,
    pub(crate) sr: u16,
    pub(crate) pc: u32,
    /// Which of SR's bits and PC's parts are known.
    pub(crate) known: Parts,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Cause {
    /// An exception with a short frame, and its vector if that is known.
    Exception(Option<u8>),
    Interrupt,
    /// A bus or address error, whose long frame differs between emulators.
    AccessError,
}

impl Cause {
    pub(crate) fn frame_bytes(self) -> u32 {
        if self == Self::AccessError { 14 } else { 6 }
    }
}

impl Prediction {
    /// The state as it is, with no instruction run.
    pub(crate) fn idle(state: State) -> Self {
        Self {
            state,
            fitted: Parts::NONE,
            undefined: Parts::NONE,
            cycles: None,
            writes: SmallVec::new(),
            writes_blindly: false,
            has_known_inputs: false,
            may_trap: false,
            vector: None,
            frames: SmallVec::new(),
        }
    }

    /// All that can be said of `op` without running it: its length, and what it leaves alone.
    pub(crate) fn outline(before: &State, op: &Op) -> Self {
        let mut state = *before;
        state.registers.pc = state.registers.pc.wrapping_add(op.length);
        state.known -= op.effects.touched();
        if op.operation().is_some_and(Operation::is_branch) {
            state.known -= Parts::PC;
        }
        if op.effects.results.has(Parts::MODE) {
            state.known -= Parts::STACK_POINTERS;
        }
        Self {
            writes_blindly: true,
            may_trap: may_trap(op),
            ..Self::idle(state)
        }
    }

    /// What may be kept for the next step. A log without the system byte can hide an exception,
    /// which would leave ours wrong.
    pub(crate) fn lasting(&self) -> State {
        let mut state = self.certain();
        state.known -= Parts::sr(!CCR);
        state
    }

    /// What holds even where the log cannot confirm it.
    pub(crate) fn certain(&self) -> State {
        let known = self.state.known - self.fitted - self.undefined;
        State {
            known,
            ..self.state
        }
    }
}

/// Runs `op`, whose words are in memory. `None` if a 68000 would halt.
pub(crate) fn run(
    memory: &mut Knowledge,
    before: &State,
    op: &Op,
    next_pc: u32,
) -> Option<Prediction> {
    let effects = &op.effects;
    let reads_odd_sr = before.registers.sr & !SR_BITS != 0 && effects.inputs.has(Parts::MODE);
    let has_known_inputs = before.known.has(effects.inputs) && !reads_odd_sr;
    let has_known_addresses = before.known.has(effects.addressing);
    if op.trust == Trust::FirstWord {
        return Some(Prediction::outline(before, op));
    }
    let mut writes = SmallVec::new();
    let trial = memory
        .cpu
        .try_instruction(&before.registers, |address, bytes| {
            let value = bytes
                .iter()
                .fold(0, |value, &byte| value << 8 | u32::from(byte));
            writes.push(Write {
                address,
                bytes: bytes.len() as u32,
                value,
            });
        });
    let has_failed = trial.map_or(true, |trial| {
        trial.exception.is_some_and(|it| it.access.is_some())
    });
    if has_failed && memory.even_unknown_vectors() {
        return run(memory, before, op, next_pc);
    }
    let lacks_inputs = !(has_known_inputs && has_known_addresses);
    let trial = match trial {
        Ok(trial) if trial.exception.is_none() || !lacks_inputs => trial,
        _ if lacks_inputs => return Some(Prediction::outline(before, op)),
        _ => return None,
    };
    // Many emulators log the jump's odd target, and take the address error from there.
    if let Some(access) = trial.exception.and_then(|it| it.access)
        && access.kind == AccessKind::Fetch
        && access.address << 8 == next_pc << 8
        && next_pc != before.pc()
    {
        let mut outline = Prediction::outline(before, op);
        outline.state.registers.pc = next_pc;
        return Some(outline);
    }

    let mut known = before.known;
    // Bits that a 68000 lacks are the fault of the step that set them, and of no later one.
    if before.registers.sr & !SR_BITS != 0 {
        known -= Parts::sr(!SR_BITS);
    }
    for register in (effects.stepped - before.known).registers() {
        known -= Parts::register(register);
    }
    let mut prediction = Prediction {
        cycles: has_known_inputs.then_some(trial.cycles),
        writes_blindly: !has_known_addresses && !writes.is_empty(),
        has_known_inputs,
        may_trap: may_trap(op) && (lacks_inputs || !before.known.has(Parts::MODE)),
        undefined: undefined(op, &trial),
        ..Prediction::idle(State {
            registers: trial.registers,
            known,
        })
    };
    match trial.exception {
        None => {
            prediction.writes = writes;
            prediction.note_results(before, op);
        }
        Some(exception) => {
            prediction.note_exception(before, op, exception.vector);
            // A failed MOVEM or long MOVE has written a part, which differs between emulators.
            prediction.writes_blindly = exception.access.is_some();
        }
    }
    Some(prediction)
}

impl Prediction {
    fn note_results(&mut self, before: &State, op: &Op) {
        let (State { registers, known }, results) = (&mut self.state, op.effects.results);
        *known = match self.has_known_inputs {
            true => *known | results,
            false => *known - results,
        };
        *known = known.after_mode(before.registers.sr, registers.sr);
        if results.has(Parts::MODE) && !(before.known & *known).has(Parts::MODE) {
            *known -= Parts::STACK_POINTERS;
        }
        let Some(instruction) = op.instruction else {
            return;
        };
        let is_relative = instruction.target(0).is_some();
        match (instruction.operation, instruction.operands()) {
            (Operation::Jmp | Operation::Jsr, _) if !is_relative && self.has_known_inputs => {
                *known |= Parts::PC_TOP;
            }
            (Operation::Jmp | Operation::Jsr, _) if is_relative => {}
            (
                Operation::Jmp | Operation::Jsr | Operation::Rts | Operation::Rtr | Operation::Rte,
                _,
            ) => {
                *known -= Parts::PC_TOP;
            }
            (Operation::Lea, &[_, Operand::AddressRegister(n)])
                if is_relative && !before.known.has(Parts::PC_TOP) =>
            {
                *known -= Parts::register(8 + n) - Parts::low_bytes(8 + n, 3);
            }
            // It costs until it is woken.
            (Operation::Stop, _) => self.cycles = None,
            _ => {}
        }
    }

    fn note_exception(&mut self, before: &State, op: &Op, vector: u8) {
        let is_result = matches!(vector, ZERO_DIVIDE | CHK | TRAPV | 32..);
        let known = &mut self.state.known;
        if is_result {
            *known |= op.effects.results & Parts::CCR;
        }
        *known = entered(*known, &before.registers);
        self.vector = Some(vector);
        self.frames.push(Frame {
            cause: match vector {
                ADDRESS_ERROR => Cause::AccessError,
                _ => Cause::Exception(Some(vector)),
            },
            sr: before.registers.sr,
            pc: before
                .registers
                .pc
                .wrapping_add(if is_result { op.length } else { 0 }),
            known: before.known,
        });
    }
}

/// What is known once an exception has been taken, of which `known` was before.
pub(crate) fn entered(known: Parts, before: &Registers) -> Parts {
    let stacks = match known.has(Parts::MODE) {
        true => known.after_mode(before.sr, u16::MAX),
        false => known - Parts::STACK_POINTERS,
    };
    (stacks | Parts::MODE | Parts::sr(TRACE)) - Parts::PC_TOP
}

fn may_trap(op: &Op) -> bool {
    use Operation::*;
    op.instruction.is_some_and(|instruction| {
        matches!(
            instruction.operation,
            Chk | Divs | Divu | Trapv | Reset | Rte | Stop
        ) || matches!(
            instruction.operands(),
            [_, Operand::Sr | Operand::Usp] | [Operand::Usp, _]
        )
    })
}

fn undefined(op: &Op, trial: &Trial) -> Parts {
    use Operation::*;
    let vector = trial.exception.map(|exception| exception.vector);
    Parts::sr(match (op.operation(), vector) {
        (_, Some(ADDRESS_ERROR)) => {
            let touched = op.effects.touched() - Parts::PC - Parts::SR;
            let stacks = if touched.meets(Parts::A7) {
                Parts::STACK_POINTERS
            } else {
                Parts::NONE
            };
            return touched | stacks | Parts::sr(CCR);
        }
        (Some(Abcd | Nbcd | Sbcd), _) => N | V,
        (Some(Chk), Some(_)) => Z | V | C,
        (Some(Chk), None) => N | Z | V | C,
        (Some(Divs | Divu), Some(_)) => N | Z | V,
        (Some(Divs | Divu), None) if trial.registers.sr & V != 0 => N | Z,
        _ => 0,
    })
}
