//! The host that commands give a machine: console, disk, event script, recorder and window.

mod args;
mod captures;
pub(crate) mod console;
pub(crate) mod ctrl_c;
mod disk;
mod feed;
mod line;
mod lookout;
mod pace;
mod teletype;
mod window;

use std::collections::VecDeque;
use std::io::IsTerminal;
use std::path::Path;
use std::time::Duration;

use anyhow::Context;
use reptil_mac::layout::CYCLES_PER_SECOND;
use reptil_mac::script::Script;
use reptil_mac::{Answer, Appetite, FileError, Host, Input, Limit, Machine, Moment, Stop, Stream};

use crate::output;
pub(crate) use args::{InputArgs, ViewArgs, WindowArgs};
use captures::Captures;
use console::Console;
pub(crate) use disk::Disk;
use lookout::Lookout;
use window::{Prompt, Window};

const MAX_SCRIPT_BYTES: usize = 16 << 20;

/// With nobody at the machine, a guest gets this long to act on a script's last event.
const AFTER_SCRIPT: u64 = 2 * CYCLES_PER_SECOND;

/// A guest that looks for events this long with nobody at the machine earns a note.
const LONELY: u64 = 60 * CYCLES_PER_SECOND;

/// What Ctrl-C does once [`Desk::catch_ctrl_c`] is called.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum OnCtrlC {
    /// The run returns [`Stop::Paused`].
    Pause,
    /// The guest gets a level 7 interrupt.
    Interrupt,
}

/// Everything around the machine on the user's desk.
pub(crate) struct Desk<C> {
    pub(crate) console: C,
    pub(crate) disk: Disk,
    /// Whether something else will end the run, so that the end of a script need not.
    pub(crate) has_limit: bool,
    /// Whether a guest that waits for a missing device fails the run, and does not only earn a note.
    pub(crate) ends_hopeless_run: bool,
    /// Whether the guest goes on when its window is closed.
    pub(crate) outlives_window: bool,
    /// Input that is given out before any other.
    pub(crate) queued: VecDeque<Input>,
    /// What the guest gets when the user asks to close the window, if it is not to be switched off.
    pub(crate) on_close: Vec<Input>,
    script: Option<Script>,
    /// The script holds the console's input too, as a recording does.
    script_types: bool,
    captures: Captures,
    window: Option<Window>,
    on_ctrl_c: Option<OnCtrlC>,
    /// The cycle at which the guest first looked for events in vain after the last input.
    looking_since: Option<u64>,
    text_ended: bool,
    noted_loneliness: bool,
    lookout: Lookout,
    /// A [`Host`] cannot fail, so its first error pauses the run and waits here.
    failure: Option<anyhow::Error>,
}

impl<C: Console> Desk<C> {
    /// A desk with no window.
    pub(crate) fn new(console: C, input: &InputArgs) -> anyhow::Result<Self> {
        let script = input.events.as_deref().map(read_script).transpose()?;
        Ok(Self {
            console,
            disk: Disk::open(input.disk.as_deref().unwrap_or(Path::new(".")))?,
            has_limit: false,
            ends_hopeless_run: false,
            lookout: Lookout::new(),
            outlives_window: false,
            queued: VecDeque::new(),
            on_close: Vec::new(),
            script_types: script.as_ref().is_some_and(Script::has_console_text),
            script,
            captures: Captures::default(),
            window: None,
            on_ctrl_c: None,
            looking_since: None,
            text_ended: false,
            noted_loneliness: false,
            failure: None,
        })
    }

    /// Opens the files that `view` names, and a window if it is given a title.
    pub(crate) fn show(&mut self, view: &ViewArgs, window: Option<&str>) -> anyhow::Result<()> {
        self.captures = Captures::open(view)?;
        self.window = window.map(|title| Window::open(title, view)).transpose()?;
        Ok(())
    }

    /// Lets the window, if there is one, show the guest's dialogue too.
    pub(crate) fn show_prompt(&mut self) {
        if let Some(window) = &mut self.window {
            window.show_prompt();
        }
    }

    fn prompt(&mut self) -> Option<&mut Prompt> {
        self.window.as_mut()?.prompt.as_mut()
    }

    /// Keeps the window alive while the machine is not running. Its input waits for the guest.
    pub(crate) fn keep_window(&mut self, machine: &Machine) -> anyhow::Result<()> {
        (self.window.as_mut()).map_or(Ok(()), |window| window.refresh(machine))
    }

    /// Keeps Ctrl-C from killing the process.
    pub(crate) fn catch_ctrl_c(&mut self, action: OnCtrlC) -> anyhow::Result<()> {
        self.on_ctrl_c = Some(action);
        ctrl_c::catch()
    }

    /// As [`Machine::run`], passing over calls to a debugger that is not there.
    pub(crate) fn run(&mut self, machine: &mut Machine, limit: Limit) -> Stop {
        loop {
            match machine.run(self, limit) {
                Stop::DebuggerCall => {}
                stop => return stop,
            }
        }
    }

    /// Writes the recording and the screenshot, and returns any error met during the run.
    pub(crate) fn finish(&mut self, machine: &Machine) -> anyhow::Result<()> {
        let has_lost_files = machine.report_losses(self);
        // One failure must not cost the other outputs.
        let outcomes = [
            self.captures.finish_recording(machine),
            self.captures.write_screenshot(machine),
            self.console.finish().map_err(Into::into),
        ];
        if let Some(hint) = self.lookout.look(machine) {
            output::note(hint);
        }
        self.failure.take().map_or(Ok(()), Err)?;
        outcomes.into_iter().collect::<anyhow::Result<()>>()?;
        anyhow::ensure!(!has_lost_files, "not all of the guest's files were saved");
        Ok(())
    }

    fn due(&self) -> Option<u64> {
        self.script.as_ref()?.due()
    }

    fn answer(&mut self, moment: &Moment) -> anyhow::Result<Answer> {
        match self.lookout.glance(moment.machine) {
            Some(hint) if self.ends_hopeless_run && self.script.is_none() => anyhow::bail!(hint),
            Some(hint) => output::note(hint),
            None => {}
        }
        if let Some(prompt) = self.prompt() {
            prompt.notice_appetite(moment.appetite);
        }
        let mut input = self.next_input(moment)?;
        if input.is_none() && self.on_ctrl_c.is_some() && ctrl_c::take() {
            if self.on_ctrl_c == Some(OnCtrlC::Pause) {
                return Ok(Answer::Pause);
            }
            input = Some(Input::Interrupt(7));
        }
        let Some(input) = input else {
            return Ok(Answer::Nothing { due: self.due() });
        };
        self.looking_since = None;
        if let Some(prompt) = self.prompt() {
            prompt.notice(&input);
        }
        if input != Input::Quit {
            self.captures.record(moment.cycles(), &input)?;
        }
        Ok(Answer::Input(input))
    }

    fn next_input(&mut self, moment: &Moment) -> anyhow::Result<Option<Input>> {
        self.console.keep_up()?;
        if let Some(input) = self.queued.pop_front() {
            return Ok(Some(input));
        }
        let scripted = self
            .script
            .as_mut()
            .and_then(|script| script.take_due(moment.cycles()));
        if scripted.is_some() {
            return Ok(scripted);
        }
        if moment.is_raw
            && !self.script_types
            && let Some(input) = self.console.attend(moment)?
        {
            return Ok(Some(input));
        }
        if let Some(window) = &mut self.window
            && let Some(input) = window.input(moment)?
        {
            return Ok(match input {
                Input::Quit => self.close_window(),
                input => Some(input),
            });
        }
        match moment.appetite {
            Appetite::Keys | Appetite::Idle => self.typed_input(moment),
            Appetite::Events => Ok(self.end_unattended_run(moment.cycles())),
            _ => Ok(None),
        }
    }

    fn close_window(&mut self) -> Option<Input> {
        if self.outlives_window {
            self.window = None;
            // By way of the console, it is shown above a line that is being edited.
            self.write_console(
                Stream::Error,
                b"note: the window is closed; the prompt goes on\n",
            );
            return None;
        }
        if self.window.as_ref().is_some_and(Window::is_gone) {
            return Some(Input::Quit);
        }
        self.queued.extend(self.on_close.iter().cloned());
        self.queued.pop_front().or(Some(Input::Quit))
    }

    fn typed_input(&mut self, moment: &Moment) -> anyhow::Result<Option<Input>> {
        let script_goes_on = self.due().is_some();
        if !self.script_types && !self.text_ended {
            // A guest that can be typed to is not waiting in vain, whatever else it looks for.
            if self.script.is_none() {
                self.looking_since = None;
            }
            let patience = if moment.appetite == Appetite::Keys {
                Some(Duration::ZERO)
            } else if self.window.is_some() {
                Some(window::FRAME)
            } else {
                // Waiting for a pipe keeps the run repeatable; a person must not hold a script up.
                (script_goes_on && std::io::stdin().is_terminal()).then_some(Duration::ZERO)
            };
            match self.console.read(moment, patience)? {
                Some(Input::EndOfText) => self.text_ended = true,
                input => return Ok(input),
            }
        }
        Ok((!script_goes_on).then_some(Input::EndOfText))
    }

    fn end_unattended_run(&mut self, now: u64) -> Option<Input> {
        if self.window.is_some() || self.has_limit || self.due().is_some() {
            return None;
        }
        let quiet = now.saturating_sub(*self.looking_since.get_or_insert(now));
        if self.script.is_some() {
            return (quiet >= AFTER_SCRIPT).then_some(Input::Quit);
        }
        if quiet >= LONELY && !std::mem::replace(&mut self.noted_loneliness, true) {
            output::note(
                "the guest is looking for events, and none will come without --window or \
                 --events; Ctrl-C stops it",
            );
        }
        None
    }
}

impl<C: Console> Host for Desk<C> {
    fn input(&mut self, moment: &Moment) -> Answer {
        if self.failure.is_some() {
            return Answer::Pause;
        }
        self.answer(moment).unwrap_or_else(|error| {
            self.failure = Some(error);
            Answer::Pause
        })
    }

    fn write_console(&mut self, stream: Stream, bytes: &[u8]) {
        if let Some(prompt) = self.prompt() {
            prompt.write(stream, bytes);
        }
        if let Err(error) = self.console.write(stream, bytes) {
            self.failure.get_or_insert(error.into());
        }
    }

    fn read_file(&mut self, name: &str) -> Result<Vec<u8>, FileError> {
        self.disk.read(name)
    }

    fn write_file(&mut self, name: &str, bytes: &[u8]) -> Result<(), FileError> {
        self.disk.write(name, bytes)
    }

    fn delete_file(&mut self, name: &str) -> Result<(), FileError> {
        self.disk.delete(name)
    }

    fn list_files(&mut self) -> Vec<String> {
        self.disk.folder().list()
    }

    fn list_folder(&mut self, folder: &str) -> Vec<String> {
        self.disk.folder().list_folder(folder)
    }
}

fn read_script(path: &Path) -> anyhow::Result<Script> {
    crate::inputs::note(path);
    let text = reptil_text::read_text(path, MAX_SCRIPT_BYTES)?;
    Script::parse(&text).with_context(|| format!("cannot replay {}", path.display()))
}
