//! The socket that GDB connects to.

use std::io::{self, BufRead, BufReader, ErrorKind, Read, Write};
use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::time::{Duration, Instant};

use anyhow::Context;
use reptil_debug::gdb::{self, Remote};
use reptil_debug::{Debugger, Halt};
use reptil_mac::{Host, Image};
use reptil_shell::report;

use super::session::Session;
use super::sources;
use crate::host::console::Console;
use crate::host::ctrl_c;
use crate::images::ImageFile;
use crate::output;
use crate::status::Status;

/// How often a wait for GDB looks at the window and at Ctrl-C, and a run looks for GDB's Ctrl-C.
const GLANCE: Duration = Duration::from_millis(20);

/// The ELF that GDB loads if it was given none.
fn executable(file: &ImageFile, image: &Image, source_folder: &str) -> Vec<u8> {
    match file.bytes.starts_with(b"\x7FELF") {
        true => file.bytes.clone(),
        false => reptil_asm::symbols_to_elf(&image.symbols, image.entry, source_folder),
    }
}

/// Serves one GDB. Whoever connects controls the guest, so only this computer may.
pub(super) fn serve(
    port: u16,
    file: &ImageFile,
    image: &Image,
    session: &mut Session,
    debugger: &mut Debugger,
) -> anyhow::Result<Status> {
    // GDB is still of use with no source text.
    let unpacked = sources::unpack(&file.name, &image.symbols).unwrap_or_default();
    let folder = unpacked.as_ref().and_then(|folder| folder.path().to_str());
    let executable = executable(file, image, folder.unwrap_or("."));
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port))
        .with_context(|| format!("cannot listen on port {port} (--gdb 0 picks a free one)"))?;
    let address = listener.local_addr()?;
    output::note(format_args!(
        "waiting for: gdb-multiarch -ex 'target remote {address}'"
    ));
    listener.set_nonblocking(true)?;
    session.desk.has_limit = true;

    let served = accept(listener, session, debugger).and_then(|stream| {
        stream.set_nodelay(true)?;
        stream.set_nonblocking(false)?;
        stream.set_read_timeout(Some(GLANCE))?;
        let mut link = Link {
            stream: BufReader::new(stream),
            session,
            looked: Instant::now(),
        };
        gdb::serve(debugger, &executable, &mut link)
    });
    match served.as_ref().map_err(io::Error::kind) {
        Err(ErrorKind::Interrupted) => Ok(Status::Interrupted),
        // GDB may leave without a word.
        Ok(())
        | Err(ErrorKind::UnexpectedEof | ErrorKind::ConnectionReset | ErrorKind::BrokenPipe) => {
            Ok(Status::Success)
        }
        Err(_) => served
            .map(|()| Status::Failure)
            .context("the connection to GDB failed"),
    }
}

fn accept(
    listener: TcpListener,
    session: &mut Session,
    debugger: &Debugger,
) -> io::Result<TcpStream> {
    loop {
        match listener.accept() {
            Err(error) if error.kind() == ErrorKind::WouldBlock => std::thread::sleep(GLANCE),
            accepted => return Ok(accepted?.0),
        }
        glance(session, debugger)?;
    }
}

/// Sees to all else during a wait for GDB.
fn glance(session: &mut Session, debugger: &Debugger) -> io::Result<()> {
    if ctrl_c::take() {
        return Err(ErrorKind::Interrupted.into());
    }
    session.desk.console.flush()?;
    session
        .desk
        .keep_window(debugger.machine())
        .map_err(io::Error::other)
}

struct Link<'a> {
    stream: BufReader<TcpStream>,
    session: &'a mut Session,
    /// When a run last looked at the socket.
    looked: Instant,
}

impl Link<'_> {
    /// Reads what has come, and tells whether there is anything.
    fn fill(&mut self) -> io::Result<bool> {
        match self.stream.fill_buf() {
            Ok([]) => Err(ErrorKind::UnexpectedEof.into()),
            Ok(_) => Ok(true),
            Err(error)
                if matches!(
                    error.kind(),
                    ErrorKind::WouldBlock | ErrorKind::TimedOut | ErrorKind::Interrupted
                ) =>
            {
                Ok(false)
            }
            Err(error) => Err(error),
        }
    }
}

impl Remote for Link<'_> {
    fn receive(&mut self, stopped: Option<&Debugger>) -> io::Result<Option<u8>> {
        if let Some(debugger) = stopped {
            while !self.fill()? {
                glance(self.session, debugger)?;
            }
        } else if self.looked.elapsed() >= GLANCE {
            self.looked = Instant::now();
            self.stream.get_ref().set_nonblocking(true)?;
            self.fill()?;
            self.stream.get_ref().set_nonblocking(false)?;
        }
        let mut byte = [0];
        match self.stream.buffer() {
            [] => Ok(None),
            _ => self.stream.read_exact(&mut byte).map(|()| Some(byte[0])),
        }
    }

    fn send(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.stream.get_mut().write_all(bytes)
    }

    fn host(&mut self) -> &mut dyn Host {
        &mut self.session.desk
    }

    fn monitor(&mut self, debugger: &mut Debugger, command: &str) -> String {
        let state =
            |debugger: &Debugger| (debugger.cpu().instructions(), debugger.cpu().registers());
        let before = state(debugger);
        let mut text = match self.session.complete(debugger, command) {
            Ok(text) => text.unwrap_or_else(|| "GDB's own `quit` ends the session.".into()),
            Err(error) => format!("error: {error:#}"),
        };
        if state(debugger) != before {
            text += "\nGDB sees this after `maintenance flush register-cache`.";
        }
        text.lines()
            .skip_while(|line| line.is_empty())
            .flat_map(|line| [line, "\n"])
            .collect()
    }

    fn halted(&mut self, debugger: &Debugger, halt: &Halt) {
        if let Some(reason) = report::halt(debugger, halt) {
            // GDB has yet to be told, and a closed pipe will be met again.
            let _ = self.session.desk.console.say(&reason);
        }
    }
}
