//! The targets that run a guest: under the debugger, calling traps, or using a board's devices.

use std::hint::black_box;

use reptil_boards::{Easy68k, Ecb, Serial};
use reptil_debug::Debugger;
use reptil_mac::layout::{A5, CYCLES_PER_TICK};
use reptil_mac::script::Script;
use reptil_mac::{Image, Limit, Machine, MemoryHost, Model, Snapshot, Stop};
use reptil_machine::Blueprint;
use reptil_shell::{Reply, Shell, Sources, command_names};
use reptil_symbols::Symbols;
use reptil_traps::{Slot, Trap};

pub(crate) const KERNEL: &[u8] = include_bytes!("../../roms/kernel.rom");
const KERNEL_SYMBOLS: &str = include_str!("../../roms/kernel.sym");

/// Where a made-up guest has the results of its calls, the fuzzer's bytes, and its code.
const RESULTS: u32 = 0x1000;
const DATA: u32 = 0x1400;
const STACK: u32 = 0x7000;
const MOST_CALLS: u32 = 48;

/// Something for every trap that waits for the user.
const USER: &str = "at 200000 click 60 60\nkey a\ndown 20 10\nmove 30 40\nup\nkey return";

/// Runs `machine` for a few ticks, with a user and a file that holds `file`.
pub(crate) fn run(machine: &mut Machine, file: &[u8]) -> Option<()> {
    let mut host = MemoryHost::default();
    host.script = Script::parse(USER).expect("it is right");
    host.typed.push_back("12\n".into());
    host.files.insert("a".into(), file.into());
    let limit = Limit {
        instructions: machine.cpu().instructions() + 3000,
        cycles: 40 * CYCLES_PER_TICK,
    };
    let stop = machine.run(&mut host, limit);
    black_box(machine.report_losses(&mut host));
    match stop {
        Stop::Fault(fault) => {
            black_box(fault.to_string());
            None
        }
        _ => Some(()),
    }
}

/// Puts `data` at [`DATA`], and starts the `code` after it.
fn load(machine: &mut Machine, data: &[u8], code: &[u8]) {
    let (cpu, pc) = (
        machine.cpu_mut(),
        (DATA + data.len() as u32).next_multiple_of(2),
    );
    cpu.memory_mut().poke(DATA, data);
    cpu.memory_mut().poke(pc, code);
    let mut registers = cpu.registers();
    registers.pc = pc;
    cpu.set_registers(registers);
}

/// A machine with only a stack and a NOP.
fn blank(board: &dyn Blueprint) -> Machine {
    let image = Image::parse(&[STACK, 8, 0x4E71_4E71].map(u32::to_be_bytes).concat());
    Machine::new(&image.expect("it is right"), board).expect("any board takes it")
}

pub(crate) fn debugger(bytes: &[u8]) -> Option<()> {
    let mut image = Image::parse(KERNEL).ok()?;
    image.symbols = Symbols::parse(KERNEL_SYMBOLS, KERNEL).ok()?;
    let mut debugger = Debugger::new(Machine::boot(&image, Model::Macintosh).ok()?, &image);
    let mut shell = Shell::new(&debugger, Sources::new(|_| None));
    let (mut host, mut answered) = (MemoryHost::default(), None);
    for line in reptil_text::decode(bytes).ok()?.lines().take(16) {
        match shell.execute(&mut debugger, line, &mut host) {
            // One slice of a long motion is enough: the next command interrupts it.
            Ok(Reply::Busy) => drop(shell.proceed(&mut debugger, &mut host)),
            Ok(reply) => answered = black_box(shell.in_words(&debugger, reply)).or(answered),
            Err(error) => drop(black_box(error.to_string())),
        }
    }
    answered.map(drop)
}

pub(crate) fn debugger_seeds() -> Vec<Vec<u8>> {
    let operands = [
        "",
        "2",
        "Next if D0 == 2",
        "D0 = (A3).w + 1 << 2",
        "$10000 16 'a'",
    ];
    let seed = |name| {
        operands
            .map(|it| format!("until Next\n{name} {it}\n"))
            .concat()
    };
    command_names().map(|name| seed(name).into()).collect()
}

/// A guest that is written a call at a time.
struct Caller {
    code: Vec<u16>,
    calls: u32,
}

#[derive(Clone, Copy)]
enum Argument {
    Number(u32),
    /// The long word at an address.
    At(u32),
}

/// What the call with this number gave.
const fn result(call: u32) -> Argument {
    Argument::At(RESULTS + 4 * call)
}

thread_local! {
    /// Drawing it for each input would take most of the time.
    static DESKTOP: (Snapshot, u32) = Caller::desktop();
}

impl Caller {
    fn on_desktop() -> Self {
        let calls = DESKTOP.with(|(_, calls)| *calls);
        Self {
            code: Vec::new(),
            calls,
        }
    }

    /// A machine with the managers started, and a window, a region and a menu among its results.
    fn desktop() -> (Snapshot, u32) {
        use Argument::Number;
        let mut caller = Self {
            // LEA A5,A5
            code: vec![0x4BF9, (A5 >> 16) as u16, A5 as u16],
            calls: 0,
        };
        caller.call(Trap::InitGraf, &[Number(A5 - 4)]);
        caller.call(Trap::InitWindows, &[]);
        caller.call(Trap::InitMenus, &[]);
        let bounds_of_screen = A5 - 120;
        let window = [0, bounds_of_screen, RESULTS, 0x100, 0, u32::MAX, 0x100, 0];
        caller.call(Trap::NewWindow, &window.map(Number));
        caller.call(Trap::SetPort, &[result(3)]);
        caller.call(Trap::NewRgn, &[]);
        caller.call(Trap::NewMenu, &[Number(1), Number(RESULTS)]);
        // BRA to itself.
        caller.code.push(0x60FE);
        let mut machine = blank(&Model::Macintosh);
        load(&mut machine, &[], &caller.bytes());
        run(&mut machine, &[]).expect("the calls are right");
        (machine.snapshot(None), caller.calls)
    }

    fn bytes(&self) -> Vec<u8> {
        self.code.iter().flat_map(|it| it.to_be_bytes()).collect()
    }

    fn call(&mut self, trap: Trap, arguments: &[Argument]) {
        let long = |opcode, number: u32| [opcode, (number >> 16) as u16, number as u16];
        // Each argument goes by way of D1, after room for a result: CLR.L -(SP).
        self.code.push(0x42A7);
        for (&(_, slot), &argument) in trap.arguments().iter().zip(arguments) {
            self.code.extend(match argument {
                Argument::Number(number) => long(0x223C, number),
                Argument::At(address) => long(0x2239, address),
            });
            self.code.push(match (slot, slot.stack_bytes()) {
                (Slot::D0, _) => 0x2001,
                (Slot::A0, _) => 0x2041,
                (Slot::A1, _) => 0x2241,
                (_, 2) => 0x3F01,
                _ => 0x2F01,
            });
        }
        self.code
            .extend(trap.selector().into_iter().flat_map(|it| [0x3F3C, it]));
        self.code.push(trap.word());
        // MOVE.L A0,(SP) or D0,(SP), and then MOVE.L (SP)+ to the results.
        self.code.extend(match trap.result() {
            Some(Slot::A0) => Some(0x2E88),
            Some(Slot::D0) => Some(0x2E80),
            _ => None,
        });
        self.code.extend(long(0x23DF, RESULTS + 4 * self.calls));
        self.calls += 1;
    }

    fn run(mut self, data: &[u8]) -> Option<()> {
        self.call(Trap::ExitToShell, &[]);
        let mut machine = blank(&Model::Macintosh);
        DESKTOP.with(|(desktop, _)| machine.restore(desktop));
        load(&mut machine, data, &self.bytes());
        run(&mut machine, data)
    }
}

/// The input is a list of calls, and also the records that their arguments point at.
pub(crate) fn traps(bytes: &[u8]) -> Option<()> {
    let mut caller = Caller::on_desktop();
    let mut words = bytes.as_chunks().0.iter().map(|&it| u16::from_be_bytes(it));
    while caller.calls < MOST_CALLS
        && let Some(&trap) = words.next().and_then(|it| Trap::ALL.get(usize::from(it)))
    {
        let mut argument = |_| {
            let [kind, low] = [(); 2].map(|()| u32::from(words.next().unwrap_or(0)));
            match kind {
                0 => Argument::Number(low as i16 as u32),
                1 => Argument::Number(DATA + low % (bytes.len() as u32)),
                2 => result(low % caller.calls),
                3 => Argument::Number(A5 - low % 256),
                high => Argument::Number(high << 16 | low),
            }
        };
        let arguments: Vec<_> = trap.arguments().iter().map(&mut argument).collect();
        caller.call(trap, &arguments);
    }
    caller.run(bytes)
}

/// One call of each trap, with each address a record or else one of the first results.
pub(crate) fn trap_seeds() -> Vec<Vec<u8>> {
    let seed = |number: usize, address: [u16; 2]| {
        let arguments = Trap::ALL[number]
            .arguments()
            .iter()
            .flat_map(|(_, slot)| match slot {
                Slot::Address | Slot::A0 | Slot::A1 => address,
                _ => [0, 1],
            });
        let mut words: Vec<_> = [number as u16].into_iter().chain(arguments).collect();
        words.resize(48, u16::MAX);
        words.extend([0x0161, 10, 400, 200, 0, 0]);
        words.iter().flat_map(|it| it.to_be_bytes()).collect()
    };
    let addresses = [[1, 96], [2, 3], [2, 5], [2, 6]];
    (0..Trap::ALL.len())
        .flat_map(|number| addresses.map(|address| seed(number, address)))
        .collect()
}

pub(crate) fn picture(bytes: &[u8]) -> Option<()> {
    use Argument::Number;
    let mut caller = Caller::on_desktop();
    caller.call(Trap::PtrToHand, &[Number(DATA), Number(bytes.len() as u32)]);
    caller.call(
        Trap::DrawPicture,
        &[result(caller.calls - 1), Number(A5 - 120)],
    );
    caller.run(bytes)
}

/// A picture of each version for each opcode, with small numbers for its operands.
pub(crate) fn picture_seeds() -> Vec<Vec<u8>> {
    let (head, operands) = (
        b"\0\0\0\0\0\0\0\x40\0\x40",
        b"\0\x0A\0\x01\0\x02\0\x09\0\x08",
    );
    let starts = |opcode| [vec![0x11, 1, opcode], vec![0, 0x11, 2, 0xFF, 0, opcode]];
    let picture = |start: Vec<u8>| [head, &start[..], &operands.repeat(4), &[0xFF]].concat();
    (0..=0xA1).flat_map(starts).map(picture).collect()
}

/// The first byte chooses the board, and the rest is code.
pub(crate) fn board(bytes: &[u8]) -> Option<()> {
    let (choice, code) = bytes.split_first()?;
    let [acia, duart] = ["6850@10040:2", "68681@10041:3"].map(|it| it.parse::<Serial>().ok());
    let boards: [&dyn Blueprint; 4] = [&Easy68k, &Ecb, &acia?, &duart?];
    let mut machine = blank(boards[usize::from(*choice) % 4]);
    load(&mut machine, b"text\0", code);
    run(&mut machine, &[])
}

pub(crate) fn board_seeds() -> Vec<Vec<u8>> {
    let task =
        |n| format!(" LEA ${DATA:X},A1\n MOVEQ #9,D1\n MOVEQ #8,D2\n MOVEQ #{n},D0\n TRAP #15");
    let register = |n| format!(" LEA $10040,A0\n MOVE.B #$15,{n}(A0)\n MOVE.B {n}(A0),D0");
    let seed = |board: u8, source: String| {
        let source = source + "\n MOVE #$2000,SR\n STOP #$2000";
        let program = reptil_asm::assemble_text(&source).expect("it is right");
        [vec![board], program.bytes].concat()
    };
    let devices = (1..4).flat_map(|board| (0..32).map(move |n| seed(board, register(n))));
    (0..70).map(|n| seed(0, task(n))).chain(devices).collect()
}
