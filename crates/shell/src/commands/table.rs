//! Every command, with its help.

use std::fmt::Write;

use anyhow::{bail, ensure};
use reptil_cpu::WatchKind;
use reptil_debug::Motion;
use reptil_text::did_you_mean;

use super::request::{Effect, Request};
use super::{breaking, changing, looking, managing, memory, moving, names};

type Action = fn(Request) -> anyhow::Result<Effect>;

pub(super) struct Command {
    /// The name, then the operands. Those in brackets may be left out.
    usage: &'static str,
    aliases: &'static [&'static str],
    help: &'static str,
    pub(super) run: Action,
}

const fn command(
    usage: &'static str,
    aliases: &'static [&'static str],
    help: &'static str,
    run: Action,
) -> Command {
    Command {
        usage,
        aliases,
        help,
        run,
    }
}

#[rustfmt::skip]
const GROUPS: [(&str, &[Command]); 7] = [
    ("Instructions", &[
        command("step [N]", &["s", "stepi", "si"], "run N instructions, past any breakpoint", |r| moving::counted(r, Motion::Step)),
        command("next", &["n", "nexti", "ni"], "step over a call, a TRAP or a DBcc loop", |r| r.start(Motion::StepOver)),
        command("finish", &["f", "fin"], "run until this subroutine returns", |r| r.start(Motion::StepOut)),
        command("until PLACE", &[], "run to a label, verb or address", moving::until),
        command("continue", &["c", "cont", "run"], "run until something stops it", |r| r.start(Motion::Continue)),
    ]),
    ("Source lines", &[
        command("step-line", &["sl", "line"], "run to another line, entering calls", |r| r.start(Motion::IntoLine)),
        command("next-line", &["nl"], "run to another line, over any calls", |r| r.start(Motion::OverLine)),
        command("back-line", &["bl"], "go back to the last start of a line", |r| r.start(Motion::BackLine)),
    ]),
    ("Verbs", &[
        command("word", &[], "run to the next word of the typed line", |r| r.start(Motion::Word)),
        command("into [N]", &["i"], "run N tokens, entering threaded verbs", |r| moving::counted(r, Motion::IntoVerb)),
        command("over", &["o"], "run the token at IP and all that it calls", |r| r.start(Motion::OverVerb)),
        command("out", &[], "run until this verb returns", |r| r.start(Motion::OutOfVerb)),
        command("stack", &[], "show the P-stack and the R-stack", looking::stacks),
        command("verb [NAME]", &["v"], "show a definition, with IP marked", looking::verb),
    ]),
    ("Backwards", &[
        command("back [N]", &["rs", "rsi", "reverse-step", "reverse-stepi"], "undo N instructions", |r| moving::counted(r, Motion::Back)),
        command("back-verb [N]", &["bv"], "undo N tokens", |r| moving::counted(r, Motion::BackVerb)),
        command("reverse-continue", &["rc"], "run backwards to a breakpoint", |r| r.start(Motion::ReverseContinue)),
        command("last-write ADDRESS [BYTES]", &["lw"], "go back to what last wrote there", moving::last_write),
        command("goto STEP", &[], "go to a step, either way", |r| moving::counted(r, Motion::GoTo)),
        command("history", &[], "show the steps that are kept", looking::history),
    ]),
    ("Breakpoints; each may end with `if CONDITION`, then `count N`", &[
        command("break PLACE [mine|all]", &["b"], "stop at a label, verb, address or FILE:LINE", |r| breaking::at_place(r, false)),
        command("tbreak PLACE", &["tb"], "stop there once", |r| breaking::at_place(r, true)),
        command("watch ADDRESS [BYTES]", &[], "stop after a write", |r| breaking::watch(r, WatchKind::Write)),
        command("rwatch ADDRESS [BYTES]", &[], "stop after a read", |r| breaking::watch(r, WatchKind::Read)),
        command("awatch ADDRESS [BYTES]", &[], "stop after either", |r| breaking::watch(r, WatchKind::Access)),
        command("catch WHAT", &[], "stop at _Write, bus error, traps, exceptions...", breaking::catch),
        command("breakpoints", &[], "list them", managing::breakpoints),
        command("delete [NUMBER...]", &["d", "del"], "remove these, or all", managing::delete),
        command("disable [NUMBER...]", &[], "keep these, or all, but pass them", |r| managing::switch(r, false)),
        command("enable [NUMBER...]", &[], "heed these, or all, again", |r| managing::switch(r, true)),
    ]),
    ("Looking", &[
        command("registers", &["r", "reg", "regs"], "print the state as a trace line", looking::registers),
        command("where", &["w"], "show the step and the next instruction", looking::position),
        command("backtrace", &["bt"], "show the calls, exceptions and verbs under way", looking::backtrace),
        command("print EXPRESSION", &["p"], "show a value, such as [A7].W+1", looking::print),
        command("display [EXPRESSION]", &[], "show a value after every motion", managing::display),
        command("undisplay [NUMBER...]", &[], "stop showing these, or all", managing::undisplay),
        command("memory [ADDRESS [BYTES]]", &["m", "mem", "x"], "show memory", memory::memory),
        command("find WHAT [in ADDRESS N]", &[], "find hex bytes or \"text\": find 4E75 in 1000 256", memory::find),
        command("dump ADDRESS BYTES [FILE]", &[], "write memory to a file, or show it", memory::dump),
        command("symbols [PART]", &[], "list the names, or those with PART in them", names::symbols),
        command("list [PLACE [ROWS]]", &["l", "dis", "disas", "disasm", "disassemble"], "disassemble, beside the source", looking::list),
        command("console", &[], "show what was typed and printed", looking::console),
        command("mark", &[], "count cycles from here", looking::mark),
        command("cycles", &[], "show the cycles since the mark", looking::cycles),
        command("help [COMMAND]", &["h", "?"], "show this, or one command", help),
    ]),
    ("Changing", &[
        command("set TARGET=VALUE...", &[], "change registers or memory: D0=$12 [A7].W=5", changing::set),
        command("interrupt LEVEL", &[], "request an interrupt of level 1 to 7", changing::interrupt),
        command("type [TEXT]", &["t"], "type a line when the guest wants keys", changing::type_line),
        command("end-input", &[], "end the guest's input, as Ctrl-D does", changing::end_input),
        command("event EVENT", &[], "as in an event script: key q, click 20 10", changing::event),
        command("quit", &["q", "exit"], "leave the debugger", |_| Ok(Effect::Quit)),
    ]),
];

impl Command {
    fn name(&self) -> &'static str {
        self.usage.split(' ').next().unwrap_or_default()
    }

    /// Checks that it has operands if it needs them, and only if it takes them.
    pub(super) fn check(&self, text: &str) -> anyhow::Result<()> {
        let (name, operands) = (self.name(), self.usage[self.name().len()..].trim());
        ensure!(
            text.is_empty() || !operands.is_empty(),
            "`{name}` takes nothing after it"
        );
        let is_needed = !operands.is_empty() && !operands.starts_with('[');
        ensure!(
            !text.is_empty() || !is_needed,
            "`{name}` needs more: {}",
            self.usage
        );
        Ok(())
    }

    fn help_line(&self) -> String {
        format!(
            "  {:<27}{:<4}{}",
            self.usage,
            self.aliases.first().unwrap_or(&""),
            self.help
        )
    }
}

fn commands() -> impl Iterator<Item = &'static Command> {
    GROUPS.iter().flat_map(|(_, commands)| *commands)
}

/// The commands' full names.
pub fn command_names() -> impl Iterator<Item = &'static str> {
    commands().map(Command::name)
}

pub(super) fn find(name: &str) -> anyhow::Result<&'static Command> {
    let lower = name.to_lowercase();
    if let Some(command) =
        commands().find(|command| command.name() == lower || command.aliases.contains(&&*lower))
    {
        return Ok(command);
    }
    match did_you_mean(name, command_names())
        .or_else(|| command_names().find(|whole| whole.starts_with(&lower)))
    {
        Some(close) => bail!("there is no command `{name}`; did you mean `{close}`?"),
        None => bail!("there is no command `{name:.40}`; `help` lists them"),
    }
}

fn help(request: Request) -> anyhow::Result<Effect> {
    if !request.text.is_empty() {
        return Ok(Effect::Text(find(request.text)?.help_line()));
    }
    let mut text = String::new();
    for (title, commands) in GROUPS {
        writeln!(text, "{title}")?;
        commands
            .iter()
            .try_for_each(|command| writeln!(text, "{}", command.help_line()))?;
    }
    Ok(Effect::Text(text.trim_end().into()))
}
