//! An emulator that writes a log, and into which a test can put a bug.

use std::fmt::Write;

use reptil_cpu::{Cpu, Engine, Memory, Registers};
use reptil_trace::{Field, Fields};

pub(crate) struct Emulator {
    pub(crate) cpu: Cpu,
    pub(crate) log: String,
    pub(crate) fields: Fields,
    /// How many words at PC each record shows.
    pub(crate) words: u32,
}

impl Emulator {
    /// It starts as the reset vectors of `image` say.
    pub(crate) fn new(image: &[u8]) -> Self {
        let mut memory = Memory::new();
        memory.poke(0, image);
        let mut registers = Registers {
            pc: memory.peek_u32(4),
            sr: 0x2700,
            ..Default::default()
        };
        registers.a[7] = memory.peek_u32(0);
        let mut cpu = Cpu::new(memory);
        cpu.set_engine(Engine::Interpreter);
        cpu.set_registers(registers);
        let fields = "d0-d7,a0-a7,sr,usp,ssp,cyc".parse().unwrap();
        Self {
            cpu,
            log: String::new(),
            fields,
            words: 5,
        }
    }

    pub(crate) fn record(&mut self) {
        let registers = self.cpu.registers();
        let log = &mut self.log;
        write!(log, "PC={:08X}", registers.pc).unwrap();
        let idle = if registers.is_supervisor() {
            Field::USP
        } else {
            Field::SSP
        };
        let values = registers.d.into_iter().chain(registers.a);
        for (field, value) in Field::registers()
            .zip(values)
            .chain([(idle, registers.other_sp)])
        {
            if self.fields.contains(field) {
                write!(log, " {}={value:08X}", field.name()).unwrap();
            }
        }
        match self.fields.sr_bits() {
            0 => {}
            0xFFFF => write!(log, " SR={:04X}", registers.sr).unwrap(),
            _ => write!(log, " CCR={:02X}", registers.sr & 0x1F).unwrap(),
        }
        if self.fields.has_cycles() {
            write!(log, " CYC={}", self.cpu.cycles()).unwrap();
        }
        for place in 0..self.words {
            let word = self
                .cpu
                .memory()
                .peek_u16(registers.pc.wrapping_add(2 * place));
            write!(log, "{}{word:04X}", if place == 0 { " OP=" } else { "" }).unwrap();
        }
        log.push('\n');
    }

    /// Logs and runs `steps` instructions. After each, `then` gets the registers from before it.
    pub(crate) fn run(&mut self, steps: usize, mut then: impl FnMut(&mut Cpu, &Registers)) {
        for _ in 0..steps {
            self.record();
            let before = self.cpu.registers();
            self.cpu.step();
            then(&mut self.cpu, &before);
        }
    }
}

/// A program with calls, a device at $F00000, traps, user mode and a handler for level 4.
pub(crate) fn program() -> Vec<u8> {
    let code = " MOVE.L #$2545F491,D7\n LEA $60000,A0\n MOVE A0,USP\n MOVE #0,SR
Main CLR.L $9000\n MOVEQ #7,D5\n LEA $8000,A2
Each BSR Work\n MOVE.B D1,-(SP)\n MOVE.W D7,(A2)+\n MOVE.B (SP)+,D2\n DBRA D5,Each
 MOVEQ #7,D5\n MOVEQ #0,D3
Sum MOVE.W -(A2),D4\n ADD.L D4,D3\n CMP.W (A2),D3\n BLT.S Less\n ADDQ.W #1,$9000
Less DBRA D5,Sum\n MOVE.L $9000,$9010\n MOVE.L $9010,D4\n TRAP #0\n BRA Main
Work LINK A6,#-4\n MOVEM.L D5/A2,-(SP)\n MOVE.L D7,D0\n LSL.L #7,D0\n EOR.L D0,D7\n MOVE.L D7,D0
 MOVEQ #41,D6\n AND.W D7,D6\n LSR.L D6,D0\n EOR.L D0,D7\n ADD.W $F00000,D7\n MOVE.W D7,D1\n ASL.W #1,D1
 BVC.S Fits\n NEG.W D1
Fits MOVE.L D1,-4(A6)\n MULS -2(A6),D0\n DIVU D5,D0\n MOVEM.L (SP)+,D5/A2\n UNLK A6\n RTS\n NOP
Tick MOVE.L D0,-(SP)\n MOVE.W $F00002,D0\n ADD.W D0,$9020\n MOVE.L (SP)+,D0
Back RTE";
    super::support::flat_image(&[(5, "Back"), (28, "Tick"), (32, "Back")], code)
}

/// What the machine around that program does between two instructions.
pub(crate) fn devices(random: &mut fastrand::Rng, cpu: &mut Cpu) {
    cpu.memory_mut()
        .poke(0xF0_0000, &random.u32(..).to_be_bytes());
    if random.u8(..100) == 0 {
        cpu.interrupt(4);
    }
}
