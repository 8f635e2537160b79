//! What surrounds the processor.

use reptil_cpu::{Cpu, DeviceAccess, Memory, Policy};
use reptil_image::{Image, LoadError};

use crate::{Appetite, Host, Input, Screen, Stop};

/// A kind of machine.
pub trait Blueprint {
    /// Lays `image` out in memory, and gives the processor and the board as a reset leaves them.
    fn build(&self, image: &Image) -> Result<(Cpu, Box<dyn Board>), LoadError>;
}

/// The traps and devices around a processor. A board writes only the methods that it needs.
///
/// All its state is in itself and in the guest's memory, and its only clock is the processor's.
/// That is what makes snapshots, replay and stepping back work on it. A method that returns a
/// [`Stop`] ends the run with it.
#[allow(unused_variables, reason = "the names document the defaults")]
pub trait Board: Send + Sync {
    /// A copy, for a snapshot.
    fn duplicate(&self) -> Box<dyn Board>;

    /// Roughly the host memory that a copy keeps alive.
    fn held_bytes(&self) -> usize {
        size_of_val(self)
    }

    /// Serves `word`, which PC points at, and which the processor's [`Policy`] leaves to the board.
    fn serve(&mut self, word: u16, cpu: &mut Cpu, host: &mut dyn Host) -> Option<Stop> {
        cpu.take_line_a();
        None
    }

    /// Answers the last instruction's use of a device's register.
    fn access(&mut self, access: DeviceAccess, cpu: &mut Cpu, host: &mut dyn Host) -> Option<Stop> {
        None
    }

    /// The cycle at which the board next has work of its own. A STOP lasts until then.
    fn alarm(&self, cpu: &Cpu) -> Option<u64> {
        None
    }

    /// Does that work, and moves the alarm on.
    fn wake(&mut self, cpu: &mut Cpu) -> Option<Stop> {
        None
    }

    /// Whether the host must be asked for input now, and not at the next tick.
    fn is_urgent(&self) -> bool {
        false
    }

    /// Gets ready for the host to look at the machine, and says what to ask of it.
    fn wishes(&mut self, cpu: &mut Cpu) -> Wishes {
        Wishes::default()
    }

    /// Takes the host's answer. It is `None` if that has nothing for the board.
    fn hear(&mut self, input: Option<&Input>, cpu: &mut Cpu) {}

    /// Ends a run that the guest has not ended, and gives its exit status. It saves nothing, and
    /// says what is lost.
    fn switch_off(&mut self, host: &mut dyn Host) -> u8 {
        0
    }

    /// What the screen shows.
    fn screen(&self, memory: &Memory) -> Screen {
        Screen::of(memory)
    }
}

/// What a board asks of its host. [`Moment`](crate::Moment) says what each part means.
#[derive(Debug, Clone, Copy, Default)]
#[non_exhaustive]
#[allow(missing_docs)]
pub struct Wishes {
    pub appetite: Appetite,
    pub is_hurrying: bool,
    pub is_raw: bool,
    pub has_timer: bool,
}

/// A processor that is about to start `image`, which is loaded into `memory`. `stack` serves if the
/// image has none. Beside what `policy` asks, it stops where a guest has plainly lost its way.
pub fn power_on(image: &Image, mut memory: Memory, stack: u32, mut policy: Policy) -> Cpu {
    for segment in &image.segments {
        memory.poke(segment.address, &segment.bytes);
    }
    let mut cpu = Cpu::new(memory);
    let mut registers = cpu.registers();
    registers.pc = image.entry;
    registers.a[7] = image.stack.unwrap_or(stack);
    cpu.set_registers(registers);
    policy.stop_on_unset_vector = true;
    policy.stop_on_empty_memory = true;
    cpu.set_policy(policy);
    cpu
}
