//! Serves GDB's remote protocol.
//!
//! GDB gets registers, memory, breakpoints, watchpoints, stepping and Ctrl-C, forwards and in
//! reverse. The connection is the caller's, behind [`Remote`].

mod arch;
mod breakpoints;
mod executable;
mod target;

use std::convert::Infallible;
use std::io;

use gdbstub::conn::Connection;
use gdbstub::stub::state_machine::GdbStubStateMachine as State;
use gdbstub::stub::{GdbStub, GdbStubError};
use reptil_mac::Host;

use crate::{Debugger, Halt};
use target::Target;

/// The way to one GDB, and to all else that a session needs from outside.
pub trait Remote {
    /// The next byte from GDB, or `None` if there is none yet. While the guest is `stopped` it
    /// should wait for one. A closed connection is an error.
    fn receive(&mut self, stopped: Option<&Debugger>) -> io::Result<Option<u8>>;

    /// Sends bytes to GDB.
    fn send(&mut self, bytes: &[u8]) -> io::Result<()>;

    /// The guest's host.
    fn host(&mut self) -> &mut dyn Host;

    /// Answers GDB's `monitor` command.
    fn monitor(&mut self, debugger: &mut Debugger, command: &str) -> String;

    /// Hears why the guest has stopped, of which GDB learns only a signal.
    fn halted(&mut self, debugger: &Debugger, halt: &Halt);
}

/// Serves one GDB until it leaves or the guest exits.
///
/// A GDB that was started with no program loads `executable`, an ELF, for its symbols and byte
/// order. It can read no other file.
pub fn serve(
    debugger: &mut Debugger,
    executable: &[u8],
    remote: &mut dyn Remote,
) -> io::Result<()> {
    let mut target = Target::new(debugger, executable, remote);
    let stub = GdbStub::new(Outbox::default());
    let mut state = stub.run_state_machine(&mut target).map_err(failure)?;
    loop {
        let outbox = match &mut state {
            State::Idle(stub) => stub.borrow_conn(),
            State::Running(stub) => stub.borrow_conn(),
            State::CtrlCInterrupt(stub) => stub.borrow_conn(),
            State::Disconnected(stub) => stub.borrow_conn(),
        };
        if !outbox.0.is_empty() {
            target.remote.send(&std::mem::take(&mut outbox.0))?;
        }
        target.bytes_read = 0;
        let next = match state {
            State::Idle(stub) => match target.remote.receive(Some(target.debugger))? {
                Some(byte) => stub.incoming_data(&mut target, byte),
                None => Ok(stub.into()),
            },
            State::Running(stub) => match target.remote.receive(None)? {
                Some(byte) => stub.incoming_data(&mut target, byte),
                None => match target.proceed() {
                    Some(reason) => stub.report_stop(&mut target, reason),
                    None => Ok(stub.into()),
                },
            },
            State::CtrlCInterrupt(stub) => {
                target.debugger.cut_short();
                stub.interrupt_handled(&mut target, None::<target::Reason>)
            }
            State::Disconnected(_) => return Ok(()),
        };
        state = next.map_err(failure)?;
    }
}

fn failure(error: GdbStubError<Infallible, Infallible>) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, error.to_string())
}

/// Replies are gathered, so that each goes out in one piece.
#[derive(Default)]
struct Outbox(Vec<u8>);

impl Connection for Outbox {
    type Error = Infallible;

    fn write(&mut self, byte: u8) -> Result<(), Infallible> {
        self.0.push(byte);
        Ok(())
    }

    fn flush(&mut self) -> Result<(), Infallible> {
        Ok(())
    }
}
