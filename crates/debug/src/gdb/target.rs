//! GDB's requests for registers, memory and motion.

use std::convert::Infallible;

use gdbstub::common::Signal;
use gdbstub::stub::SingleThreadStopReason;
use gdbstub::target::ext::base::BaseOps;
use gdbstub::target::ext::base::reverse_exec::{
    ReplayLogPosition, ReverseCont, ReverseContOps, ReverseStep, ReverseStepOps,
};
use gdbstub::target::ext::base::singlethread::{
    SingleThreadBase, SingleThreadResume, SingleThreadResumeOps, SingleThreadSingleStep,
    SingleThreadSingleStepOps,
};
use gdbstub::target::ext::breakpoints::BreakpointsOps;
use gdbstub::target::ext::exec_file::ExecFileOps;
use gdbstub::target::ext::host_io::HostIoOps;
use gdbstub::target::ext::monitor_cmd::{ConsoleOutput, MonitorCmd, MonitorCmdOps};
use gdbstub::target::{self, TargetError, TargetResult};
use reptil_mac::Fault;

use super::Remote;
use super::arch::{Longs, M68000};
use crate::{Debugger, Edit, Halt, Motion, Trigger};

/// GDB asks for a few KB at a time, but a packet can ask for 4 GB.
const MOST_READ: usize = 1 << 20;

pub(super) type Reason = SingleThreadStopReason<u32>;

pub(super) struct Target<'a> {
    pub(super) debugger: &'a mut Debugger,
    pub(super) executable: &'a [u8],
    pub(super) remote: &'a mut dyn Remote,
    /// The breakpoints that GDB has set. It knows nothing of those set with `monitor`.
    pub(super) own: Vec<(u32, Trigger)>,
    /// The step of the last stop at one of those, and its address as GDB gave it.
    pub(super) alias: Option<(u64, u32)>,
    /// The memory that has been read for the present reply.
    pub(super) bytes_read: usize,
}

impl<'a> Target<'a> {
    pub(super) fn new(
        debugger: &'a mut Debugger,
        executable: &'a [u8],
        remote: &'a mut dyn Remote,
    ) -> Self {
        Self {
            debugger,
            executable,
            remote,
            own: Vec::new(),
            alias: None,
            bytes_read: 0,
        }
    }

    pub(super) fn proceed(&mut self) -> Option<Reason> {
        let halt = self.debugger.proceed(self.remote.host())?;
        let known = match halt {
            Halt::Done => Some(Reason::DoneStep),
            Halt::Breakpoint { id, cause } => self.own_reason(id, cause),
            Halt::Oldest => Some(Reason::ReplayLog {
                tid: None,
                pos: ReplayLogPosition::Begin,
            }),
            Halt::Exited(status) => Some(Reason::Exited(status)),
            _ => None,
        };
        if matches!(known, None | Some(Reason::Exited(_))) {
            self.remote.halted(self.debugger, &halt);
        }
        known.or(Some(Reason::Signal(signal(&halt))))
    }

    fn start(&mut self, motion: Motion) -> Result<(), Infallible> {
        self.debugger
            .start(motion)
            .expect("a motion by instructions is never refused");
        Ok(())
    }
}

fn signal(halt: &Halt) -> Signal {
    match halt {
        Halt::Interrupted => Signal::SIGINT,
        Halt::Asleep => Signal::SIGSTOP,
        Halt::WantsKeys => Signal::SIGTTIN,
        Halt::Fault(Fault::Processor(reptil_cpu::Fault::UnsetVector(exception))) => {
            match exception.vector {
                2 => Signal::SIGSEGV,
                3 => Signal::SIGBUS,
                5..=7 => Signal::SIGFPE,
                4 | 8 | 10 | 11 => Signal::SIGILL,
                _ => Signal::SIGEMT,
            }
        }
        Halt::Fault(Fault::Processor(_)) => Signal::SIGSEGV,
        Halt::Fault(_) => Signal::SIGSYS,
        _ => Signal::SIGTRAP,
    }
}

impl target::Target for Target<'_> {
    type Arch = M68000;
    type Error = Infallible;

    fn base_ops(&mut self) -> BaseOps<'_, M68000, Infallible> {
        BaseOps::SingleThread(self)
    }

    fn support_breakpoints(&mut self) -> Option<BreakpointsOps<'_, Self>> {
        Some(self)
    }

    fn support_monitor_cmd(&mut self) -> Option<MonitorCmdOps<'_, Self>> {
        Some(self)
    }

    fn support_exec_file(&mut self) -> Option<ExecFileOps<'_, Self>> {
        Some(self)
    }

    fn support_host_io(&mut self) -> Option<HostIoOps<'_, Self>> {
        Some(self)
    }
}

impl SingleThreadBase for Target<'_> {
    fn read_registers(&mut self, longs: &mut Longs) -> TargetResult<(), Self> {
        *longs = Longs::of(&self.registers());
        Ok(())
    }

    fn write_registers(&mut self, longs: &Longs) -> TargetResult<(), Self> {
        let real = self.debugger.cpu().registers();
        let mut registers = longs.replace(real);
        if registers.pc == self.registers().pc {
            registers.pc = real.pc;
        }
        self.debugger
            .edit(Edit::Registers(registers), self.remote.host());
        Ok(())
    }

    fn read_addrs(&mut self, address: u32, bytes: &mut [u8]) -> TargetResult<usize, Self> {
        self.bytes_read += bytes.len();
        if self.bytes_read > MOST_READ {
            return Err(TargetError::NonFatal);
        }
        self.debugger.cpu().memory().peek(address, bytes);
        Ok(bytes.len())
    }

    fn write_addrs(&mut self, address: u32, bytes: &[u8]) -> TargetResult<(), Self> {
        // GDB writes no bytes to learn whether it may use binary packets.
        if !bytes.is_empty() {
            let bytes = bytes.into();
            self.debugger
                .edit(Edit::Memory { address, bytes }, self.remote.host());
        }
        Ok(())
    }

    fn support_resume(&mut self) -> Option<SingleThreadResumeOps<'_, Self>> {
        Some(self)
    }
}

// A 68000 has no signals, so one that GDB passes back is dropped.
impl SingleThreadResume for Target<'_> {
    fn resume(&mut self, _: Option<Signal>) -> Result<(), Infallible> {
        self.start(Motion::Continue)
    }

    fn support_single_step(&mut self) -> Option<SingleThreadSingleStepOps<'_, Self>> {
        Some(self)
    }

    fn support_reverse_step(&mut self) -> Option<ReverseStepOps<'_, (), Self>> {
        Some(self)
    }

    fn support_reverse_cont(&mut self) -> Option<ReverseContOps<'_, (), Self>> {
        Some(self)
    }
}

impl SingleThreadSingleStep for Target<'_> {
    fn step(&mut self, _: Option<Signal>) -> Result<(), Infallible> {
        self.start(Motion::Step(1))
    }
}

impl ReverseStep<()> for Target<'_> {
    fn reverse_step(&mut self, (): ()) -> Result<(), Infallible> {
        self.start(Motion::Back(1))
    }
}

impl ReverseCont<()> for Target<'_> {
    fn reverse_cont(&mut self) -> Result<(), Infallible> {
        self.start(Motion::ReverseContinue)
    }
}

impl MonitorCmd for Target<'_> {
    fn handle_monitor_cmd(
        &mut self,
        command: &[u8],
        mut out: ConsoleOutput,
    ) -> Result<(), Infallible> {
        let answer = self
            .remote
            .monitor(self.debugger, &String::from_utf8_lossy(command));
        // Each line is a packet, and GDB limits their size.
        for line in answer.split_inclusive('\n') {
            out.write_raw(line.as_bytes());
            out.flush();
        }
        Ok(())
    }
}
