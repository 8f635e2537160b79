//! A cycle-counting Motorola 68000.
//!
//! [`Cpu`] runs the code in a [`Memory`] until a [`Limit`], and says why it stopped with a
//! [`Stop`]. It knows nothing of the machine around it: the host raises interrupts, serves A-line
//! traps, and marks which addresses answer and which are a device's.
//!
//! With the `native` feature, which is on by default, code that runs often is compiled to host
//! code. That changes nothing but the speed.
//!
//! ```
//! use reptil_cpu::{Cpu, Limit, Memory, Registers, Stop};
//!
//! let mut memory = Memory::new();
//! // MOVEQ #6,D0   MULU #7,D0   STOP #$2700
//! memory.poke(0x400, &[0x70, 6, 0xC0, 0xFC, 0, 7, 0x4E, 0x72, 0x27, 0]);
//! let mut cpu = Cpu::new(memory);
//! cpu.set_registers(Registers { pc: 0x400, ..cpu.registers() });
//!
//! assert_eq!(cpu.run(Limit::NONE), Stop::Stopped);
//! assert_eq!(cpu.registers().d[0], 42);
//! assert_eq!(cpu.cycles(), 4 + 48 + 4);
//! ```

mod bus_cycle;
mod cpu;
mod interpreter;
mod memory;
#[cfg(feature = "native")]
mod native;
mod registers;
mod snapshot;
mod stop;
mod trial;

pub use bus_cycle::BusCycle;
pub use cpu::{Cpu, Engine, Limit, Policy, Request};
pub use memory::{Access, BusError, DeviceAccess, Memory, WatchHit, WatchKind, Watchpoint};
pub use registers::Registers;
pub use snapshot::Snapshot;
pub use stop::{AccessKind, Exception, FailedAccess, Fault, Stop};
pub use trial::Trial;
