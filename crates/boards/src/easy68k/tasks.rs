//! The tasks of TRAP #15. The number of the task is in D0.B.

use std::ops::ControlFlow::{self, Break, Continue};

use reptil_cpu::{Cpu, Registers};
use reptil_image::{ADDRESS_SPACE, on_the_bus};
use reptil_machine::{CYCLES_PER_SECOND, LAST_CYCLE};

use super::keyboard::{Keyboard, Lack};

const HUNDREDTH: u64 = CYCLES_PER_SECOND / 100;
const HUNDREDTHS_IN_A_DAY: u64 = 24 * 60 * 60 * 100;

/// The version whose tasks these are, as task 32 gives it.
const VERSION: u32 = 0x0005_1001;

/// One task, as it runs.
pub(super) struct Call<'a> {
    /// As the task leaves them.
    pub(super) registers: Registers,
    pub(super) cpu: &'a mut Cpu,
    pub(super) output: Vec<u8>,
}

#[derive(PartialEq)]
pub(super) enum Outcome {
    Done,
    /// It needs more input, and must run again.
    Wait,
    Halt,
    /// What was asked for, and why it cannot be done.
    Unserved(String, String),
}

#[derive(Clone, Default)]
pub(super) struct Tasks {
    pub(super) keyboard: Keyboard,
    pub(super) uses_time: bool,
    has_prompted: bool,
    /// The cycle at which the guest last cleared its cycle counter.
    cleared: u64,
}

impl Tasks {
    pub(super) fn serve(&mut self, call: &mut Call) -> Outcome {
        match self
            .input(call)
            .map_continue(|served| served || self.other(call))
        {
            Continue(true) if call.task() == 9 => Outcome::Halt,
            Continue(true) => Outcome::Done,
            Continue(false) => unserved(call.task()),
            Break(Lack::NotYet) => Outcome::Wait,
            Break(Lack::Ended) => Outcome::Halt,
        }
    }

    /// Serves a task that reads keys, if this is one.
    fn input(&mut self, call: &mut Call) -> ControlFlow<Lack, bool> {
        let now = call.cpu.cycles();
        match call.task() {
            2 => {
                let mut line = self.keyboard.line(now, &mut call.output)?;
                call.registers.d[1] = line.len() as u32;
                line.push(0);
                // All memory is RAM.
                let _ = call.cpu.memory_mut().write(call.registers.a[1], &line);
            }
            task @ (4 | 18) => {
                if task == 18 && !std::mem::replace(&mut self.has_prompted, true) {
                    call.print_string(ADDRESS_SPACE);
                }
                call.registers.d[1] = number(&self.keyboard.line(now, &mut call.output)?);
                self.has_prompted = false;
            }
            5 => {
                let key = self.keyboard.key(now, &mut call.output)?;
                call.set_byte(key);
            }
            7 => call.set_byte(self.keyboard.has_key(call.cpu)?.into()),
            _ => return Continue(false),
        }
        Continue(true)
    }

    /// Serves any other task, and tells whether it could.
    fn other(&mut self, call: &mut Call) -> bool {
        let (task, now) = (call.task(), call.cpu.cycles());
        let [_, d1, d2, ..] = call.registers.d;
        self.uses_time |= matches!(task, 8 | 23);
        match (task, d1 as u8) {
            (0 | 1, _) => call.print_string((d1 & 0xFFFF).min(255)),
            (13 | 14 | 17, _) => call.print_string(ADDRESS_SPACE),
            (3, _) => {}
            (6, character) => call.output.push(character),
            (15, _) => call.print(in_base(d1, d2 as u8)),
            (20, _) => call.print(match (d1 as i32, usize::from((d2 as i8).unsigned_abs())) {
                (number, width) if (d2 as i8) < 0 => format!("{number:<width$}"),
                (number, width) => format!("{number:>width$}"),
            }),
            (11, _) => match (d1 as u16).to_be_bytes() {
                [0xFF, 0] => call.print("\x1b[2J\x1b[H"),
                [0, 0xFF] => return false,
                [column, row] => call.print(format!(
                    "\x1b[{};{}H",
                    u32::from(row) + 1,
                    u32::from(column) + 1
                )),
            },
            (12, echo) => self.keyboard.hides_keys = echo == 0,
            (16, choice @ (2 | 3)) => self.keyboard.omits_line_feed = choice == 2,
            (8, _) => call.registers.d[1] = (now / HUNDREDTH % HUNDREDTHS_IN_A_DAY) as u32,
            (23, _) => call
                .cpu
                .idle((u64::from(d1) * HUNDREDTH).min(LAST_CYCLE.saturating_sub(now))),
            (30, _) => self.cleared = now,
            (31, _) => call.registers.d[1] = (now - self.cleared).try_into().unwrap_or(0),
            (32, 4) => call.registers.d[1] = VERSION,
            (33, _) if d1 == 0 => call.registers.d[1] = 640 << 16 | 480,
            // The end; and the cursor's look, the font, the simulator's own keys, exceptions (which
            // are always on) and the window's size, none of which change what is printed.
            (9 | 16 | 21 | 24 | 33, _) | (32, 5) => {}
            _ => return false,
        }
        match task {
            0 | 13 => call.print("\r\n"),
            3 | 17 => call.print((d1 as i32).to_string()),
            _ => {}
        }
        true
    }
}

impl Call<'_> {
    fn task(&self) -> u8 {
        self.registers.d[0] as u8
    }

    fn set_byte(&mut self, byte: u8) {
        self.registers.d[1] = self.registers.d[1] & !0xFF | u32::from(byte);
    }

    fn print(&mut self, text: impl AsRef<str>) {
        self.output.extend(text.as_ref().bytes());
    }

    /// Prints what A1 points at, up to a zero byte and at most `most` bytes.
    fn print_string(&mut self, most: u32) {
        let start = on_the_bus(self.registers.a[1]);
        let memory = self.cpu.memory_mut();
        let bytes = memory.bytes(start..start + most).iter();
        let mut text: Vec<_> = bytes.copied().take_while(|&byte| byte != 0).collect();
        // It is read again for watchpoints to see. All memory is RAM.
        let _ = memory.read(start, &mut text);
        self.output.extend(text);
    }
}

/// The decimal number that a line starts with, or 0.
fn number(line: &[u8]) -> u32 {
    let (sign, digits) = match line.trim_ascii_start() {
        [b'-', digits @ ..] => (u32::MAX, digits),
        [b'+', digits @ ..] | digits => (1, digits),
    };
    let digits = digits
        .iter()
        .map_while(|&digit| char::from(digit).to_digit(10));
    let size = digits.fold(0u32, |size, digit| {
        size.wrapping_mul(10).wrapping_add(digit)
    });
    size.wrapping_mul(sign)
}

/// Nothing, unless `base` is from 2 to 36.
fn in_base(number: u32, base: u8) -> String {
    let base = u32::from(base);
    let first = (2..=36).contains(&base).then_some(number);
    let parts: Vec<_> =
        std::iter::successors(first, |&part| (part >= base).then(|| part / base)).collect();
    let digits = parts
        .iter()
        .rev()
        .filter_map(|part| char::from_digit(part % base, base));
    digits.map(|digit| digit.to_ascii_uppercase()).collect()
}

fn unserved(task: u8) -> Outcome {
    let what = format!("TRAP #15 task {task}");
    let purpose = match task {
        10 => "the printer",
        11 => "reading the cursor's place",
        19 => "the state of the keys",
        22 => "reading the screen",
        25 => "scrolling",
        32 => "the hardware window",
        40..=43 => "a serial port",
        50..=59 => "files",
        60..=62 => "the mouse and the keyboard's interrupts",
        70..=77 => "sound",
        80..=96 => "graphics",
        100..=107 => "the network",
        _ => {
            return Outcome::Unserved(
                what,
                "EASy68K has no such task (its number is in D0.B)".into(),
            );
        }
    };
    let cause = format!("it is for {purpose}, and only text, numbers and time are served");
    Outcome::Unserved(what, cause)
}
