//! Recording, tracing, comparing and stepping back, on each board.

use reptil_boards::{Easy68k, Ecb, Serial};
use reptil_cpu::Engine;
use reptil_image::{Image, Placement};
use reptil_machine::{Blueprint, Limit, Machine, MemoryHost, Stop};

use crate::support::terminal::Terminal;
use crate::{GREEDY, guest, reptil};

const TYPED: &str = "one\ntwo\n";

const BY_INTERRUPT: &str = " MOVE.L #Handler,29*4\n MOVE.B #$70,$1C0009\n MOVE.B #9,$1C000D
 MOVE.B #2,$1C000B\n MOVE #$2000,SR\nIdle BRA Idle\nHandler MOVE.B $1C0007,$1C0007\n RTE";

const BY_TASK: &str = "Again MOVEQ #5,D0\n TRAP #15\n BRA Again";

const BOARDS: [(&str, &str); 3] = [
    (GREEDY, "--machine ecb"),
    (BY_INTERRUPT, "--serial 68681@1C0001"),
    (BY_TASK, "--machine easy68k"),
];

#[test]
fn a_recording_replays_to_the_cycle_and_a_trace_agrees_with_its_run() {
    for (code, machine) in BOARDS {
        let (sandbox, image) = (guest(code), format!("guest.bin --origin 1000 {machine}"));
        let run = |command: &str, input| {
            reptil(&sandbox, &command.replace("IMAGE", &image), input).exits(0)
        };
        let first = run("run IMAGE --stats --record keys", TYPED).says("two");
        let again = run(
            "run IMAGE --stats --events keys --engine interpreter",
            "other",
        );
        assert_eq!((again.stdout, again.stderr), (first.stdout, first.stderr));
        run("trace IMAGE -o trace", TYPED).says("two");
        run("diff trace IMAGE", TYPED);
        let parted = reptil(&sandbox, &format!("diff trace {image}"), "other\n");
        parted.exits(1).says(&format!("reptil debug {image}"));
    }
}

#[test]
fn stepping_back_undoes_a_device_and_prints_nothing_twice() {
    for (code, machine) in BOARDS {
        let line = format!("debug guest.bin --origin 1000 {machine} --type ab --plain");
        let commands = "step 9\nregisters\ncontinue\ngoto 9\nregisters\ncontinue\n";
        let shown = reptil(&guest(code), &line, commands).exits(0).stdout;
        let registers: Vec<_> = shown
            .lines()
            .filter(|line| line.starts_with("PC="))
            .collect();
        assert!(
            registers.len() == 2 && registers[0] == registers[1],
            "{shown}"
        );
        assert_eq!(shown.matches("ab\r").count(), 1, "{shown}");
    }
}

#[test]
fn how_a_run_is_cut_up_and_where_it_is_restored_make_no_difference() {
    let serial: Serial = "68681@1C0001".parse().unwrap();
    let boards: [&dyn Blueprint; 3] = [&Ecb, &serial, &Easy68k];
    for ((code, _), board) in BOARDS.into_iter().zip(boards) {
        let mut placement = Placement::default();
        placement.origin = Some(0x1000);
        let image = Image::place(&guest(code).read("guest.bin"), placement).unwrap();
        let outcome = |engine, most_cycles: u64| {
            let (mut machine, mut host) =
                (Machine::new(&image, board).unwrap(), MemoryHost::default());
            machine.cpu_mut().set_engine(engine);
            host.typed = TYPED.split_inclusive('\n').map(String::from).collect();
            let mut random = fastrand::Rng::with_seed(6850);
            loop {
                let mut limit = Limit::NONE;
                limit.cycles = machine.cpu().cycles() + random.u64(1..most_cycles);
                let snapshot = machine.snapshot(None);
                machine.step(&mut host.clone());
                machine.restore(&snapshot);
                if machine.run(&mut host, limit) == Stop::Exited(0) {
                    break (
                        host.output,
                        machine.cpu().registers(),
                        machine.cpu().cycles(),
                    );
                }
            }
        };
        let whole = outcome(Engine::Interpreter, 1 << 40);
        assert!(whole.0.starts_with(b"one\r"));
        assert_eq!(outcome(Engine::Eager, 400), whole);
    }
}

#[test]
#[ignore = "needs tmux"]
fn at_a_terminal_every_key_is_the_guests_but_the_one_that_leaves() {
    let sandbox = guest("Again BSR Get\n OR.B #$40,D0\n BSR Put\n BRA Again");
    let image = sandbox.path("guest.bin");
    let terminal = Terminal::running(&format!(
        "run {} --origin 1000 --machine ecb",
        image.display()
    ));
    terminal.shows("Ctrl-] leaves");
    terminal
        .keys(&["x", "C-c", "C-d", "C-s", "C-z", "BSpace", "Enter"])
        .shows("xCDSZHM");
    terminal.keys(&["C-]"]).is_restored();
}
