//! What each key does.

use ratatui::crossterm::event::{KeyCode, KeyEvent, KeyEventKind};
use reptil_mac::Input;
use reptil_shell::{command_names, listing};

use super::{Focus, View};
use crate::terminal;

/// An arrow key or Tab, and its picture.
type Arrow = (KeyCode, char);

/// Keys that stand for a command, with what it does.
const COMMANDS: [(char, Option<Arrow>, &str, &str); 17] = [
    (
        's',
        Some((KeyCode::Right, '→')),
        "step",
        "run one instruction",
    ),
    (
        'b',
        Some((KeyCode::Left, '←')),
        "back",
        "undo one instruction",
    ),
    ('n', None, "next", "step over a call, a TRAP or a DBcc loop"),
    ('f', None, "finish", "run until this subroutine returns"),
    (
        'i',
        Some((KeyCode::Down, '↓')),
        "into",
        "run one token, entering a threaded verb",
    ),
    ('B', Some((KeyCode::Up, '↑')), "back-verb", "undo one token"),
    (
        'o',
        None,
        "over",
        "run the token at IP and all that it calls",
    ),
    ('u', None, "out", "run until this verb returns"),
    (
        'W',
        Some((KeyCode::Tab, '⇥')),
        "word",
        "run to the next word of the typed line",
    ),
    (
        'S',
        None,
        "step-line",
        "run to another source line, entering calls",
    ),
    (
        'N',
        None,
        "next-line",
        "run to another source line, over any calls",
    ),
    (
        'P',
        None,
        "back-line",
        "go back to the last start of a source line",
    ),
    ('c', None, "continue", "run; Esc or Ctrl-C stops it"),
    (
        'r',
        None,
        "reverse-continue",
        "run backwards to a breakpoint",
    ),
    ('m', None, "mark", "count cycles from here"),
    ('w', None, "backtrace", "show the calls and verbs under way"),
    ('q', None, "quit", "leave the debugger"),
];

const OTHER_KEYS: &str = "  space                  set or remove a breakpoint at PC
  t                      type a line at the guest
  :                      give a command; Tab completes it, and `help` lists all
  PgUp PgDn              scroll the memory, which `:memory ADDRESS` chooses";

/// How far a key scrolls the memory, in bytes, and a page, in lines.
const MEMORY_SCROLL: u32 = 16;
const PAGE_SCROLL: usize = 16;

impl View<'_> {
    pub(super) fn press(&mut self, mut key: KeyEvent) {
        let is_control = terminal::is_control(&key);
        match key.code {
            _ if key.kind == KeyEventKind::Release => return,
            KeyCode::Char('c') if is_control => key.code = KeyCode::Esc,
            KeyCode::Char('j') if is_control => key.code = KeyCode::Enter,
            _ => {}
        }
        match (key.code, self.focus) {
            _ if self.page.is_some() => self.press_on_page(key.code),
            (KeyCode::Esc, _) => {
                self.focus = Focus::Keys;
                self.debugger.cut_short();
            }
            (KeyCode::Enter, Focus::CommandLine) => {
                self.focus = Focus::Keys;
                let command = self.command.take();
                self.execute(&command);
            }
            (KeyCode::Tab, Focus::CommandLine) => self.complete_command(),
            (_, Focus::CommandLine) => self.command.edit(key),
            (KeyCode::Enter, Focus::Guest) => self.give_line("continue"),
            (KeyCode::Tab, Focus::Guest) if self.debugger.is_language() => self.give_line("word"),
            (KeyCode::Char('d'), Focus::Guest) if is_control && self.typed.is_empty() => {
                self.give(Input::EndOfText, "continue")
            }
            (_, Focus::Guest) => self.typed.edit(key),
            (code, Focus::Keys) if !is_control => self.press_alone(code),
            _ => {}
        }
    }

    fn press_alone(&mut self, code: KeyCode) {
        let command = COMMANDS.iter().find(|(letter, arrow, ..)| {
            code == KeyCode::Char(*letter) || arrow.is_some_and(|(arrow, _)| arrow == code)
        });
        match (code, command) {
            (KeyCode::Char('t'), _) => self.focus = Focus::Guest,
            (KeyCode::Char('q'), _) => self.is_over = true,
            (KeyCode::PageUp, _) => {
                self.session.shell.settings.examined =
                    Some(self.examined().wrapping_sub(MEMORY_SCROLL))
            }
            (KeyCode::PageDown, _) => {
                self.session.shell.settings.examined =
                    Some(self.examined().wrapping_add(MEMORY_SCROLL))
            }
            _ if self.is_running => {}
            (_, Some((_, _, command, _))) => self.execute(command),
            (KeyCode::Char(':'), _) => self.focus = Focus::CommandLine,
            (KeyCode::Char(' '), _) => self.toggle_breakpoint(),
            (KeyCode::Char('?' | 'h') | KeyCode::F(1), _) => self.show(help()),
            _ => {}
        }
    }

    fn press_on_page(&mut self, code: KeyCode) {
        let Some(page) = &mut self.page else { return };
        match code {
            KeyCode::Up => page.top = page.top.saturating_sub(1),
            KeyCode::Down => page.top += 1,
            KeyCode::PageUp => page.top = page.top.saturating_sub(PAGE_SCROLL),
            KeyCode::PageDown | KeyCode::Char(' ') => page.top += PAGE_SCROLL,
            _ => self.page = None,
        }
        if code == KeyCode::Char(':') {
            self.focus = Focus::CommandLine;
        }
    }

    fn give_line(&mut self, motion: &str) {
        let line = self.typed.take() + "\n";
        self.give(Input::Text(line), motion);
    }

    /// Types at the guest, and lets it run.
    fn give(&mut self, input: Input, motion: &str) {
        self.debugger.type_ahead(input);
        self.execute(motion);
    }

    fn toggle_breakpoint(&mut self) {
        let pc = listing::pc(self.debugger);
        let here = self
            .debugger
            .breakpoints()
            .find(|(_, point)| point.addresses().any(|address| address == pc));
        let command = here.map_or(format!("break ${pc:X}"), |(id, _)| format!("delete {id}"));
        self.execute(&command);
    }

    fn complete_command(&mut self) {
        let typed = &mut self.command.before;
        let fitting: Vec<_> = command_names()
            .filter(|name| name.starts_with(&**typed))
            .collect();
        match fitting[..] {
            [] => {}
            [only] => *typed = format!("{only} "),
            _ => self.show(fitting.join("  ")),
        }
    }
}

fn help() -> String {
    let lines = COMMANDS.map(|(letter, arrow, command, what)| {
        let arrow = arrow.map_or(' ', |(_, arrow)| arrow);
        format!("  {letter} {arrow}  {command:<18}{what}\n")
    });
    lines.concat() + OTHER_KEYS
}
