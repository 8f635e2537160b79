//! No file makes the loader panic, and no guest makes the machine panic.

mod support;

use std::fs;

use reptil_boards::{Easy68k, Ecb, Serial};
use reptil_mac::{Image, Limit, Machine, MemoryHost, Model, Stop};
use reptil_machine::Blueprint;
use reptil_traps::Trap;
use support::{flat_image, project};

fn briefly(image: &Image, model: Model) -> Option<(Stop, u64)> {
    let mut machine = Machine::boot(image, model).ok()?;
    let stop = machine.run(
        &mut MemoryHost::default(),
        Limit {
            instructions: 2000,
            ..Limit::NONE
        },
    );
    Some((stop, machine.cpu().instructions()))
}

#[test]
fn a_damaged_file_is_refused_or_runs() {
    let mut random = fastrand::Rng::with_seed(68000);
    let (mut refused, mut ran) = (0, 0);
    for name in ["tests/data/workloads/fib.elf", "roms/kernel.rom"] {
        let whole = fs::read(project(name)).unwrap();
        for _ in 0..600 {
            let mut file = whole.clone();
            for _ in 0..random.usize(1..4) {
                // The tables are at the two ends.
                let from_end = random.usize(..file.len().min(300));
                let at = if random.bool() {
                    from_end / 2
                } else {
                    file.len() - 1 - from_end
                };
                file[at] = random
                    .choice([0, 0x7F, 0xFF, random.clone().u8(..)])
                    .unwrap();
            }
            let model = random.choice([Model::Macintosh, Model::Bare]).unwrap();
            match Image::parse(&file)
                .ok()
                .and_then(|image| briefly(&image, model))
            {
                Some(_) => ran += 1,
                None => refused += 1,
            }
        }
    }
    assert!(refused > 50 && ran > 50, "{refused} refused and {ran} ran");
}

#[test]
fn random_code_with_traps_in_it_ends_in_an_orderly_way() {
    // Every exception resumes a little further on, so that a program gets past its faults.
    let vectors: Vec<_> = (2..48).map(|number| (number, "Resume")).collect();
    let start = " MOVEQ #0,D0\n _Guard\n PEA $6000\n _InitGraf\n _InitWindows\n _InitMenus\nResume LEA $70000,SP\n \
        ADDQ.L #6,Goto+2.L\nGoto JMP $1000.L\n ORG $FFE\n DC 0";
    let start = flat_image(&vectors, start);
    let mut random = fastrand::Rng::with_seed(512_342);
    let mut instructions = 0;
    for _ in 0..150 {
        let mut word = || match random.u8(..4) {
            0 => random.choice(Trap::ALL).unwrap().word(),
            _ => random.u16(..),
        };
        let code = (0..1000).flat_map(|_| word().to_be_bytes());
        let image = Image::parse(&start.iter().copied().chain(code).collect::<Vec<_>>()).unwrap();
        let (stop, count) = briefly(&image, Model::Macintosh).unwrap();
        assert!(!matches!(stop, Stop::Paused | Stop::Watched(_)), "{stop:?}");
        instructions += count;
    }
    assert!(
        instructions > 10_000,
        "only {instructions} instructions ran"
    );
}

#[test]
fn random_use_of_a_boards_devices_and_tasks_ends_in_an_orderly_way() {
    let duart: Serial = "68681@10041:7".parse().unwrap();
    let boards: [&dyn Blueprint; 3] = [&Ecb, &duart, &Easy68k];
    let vectors: Vec<_> = (2..256).map(|number| (number, "Return")).collect();
    let mut random = fastrand::Rng::with_seed(68681);
    let mut printed = 0;
    for board in boards.repeat(60) {
        let step = |_| {
            let (value, port) = (random.u8(..), 0x10040 + random.u32(..32));
            match random.u8(..12) {
                0 => format!(
                    " MOVE.L #{},D1\n MOVE.L D1,D2\n MOVE.L D1,A1\n",
                    random.i32(..)
                ),
                1 => format!(" MOVEQ #{},D0\n TRAP #15\n", random.u8(..34)),
                2 => format!(" MOVE #$2{}00,SR\n", value % 8),
                3..7 => format!(" TST.B {port}\n"),
                _ => format!(" MOVE.B #{value},{port}\n"),
            }
        };
        let code: String = (0..60).map(step).collect();
        let file = flat_image(
            &vectors,
            &format!("{code} STOP #$2000\n JMP $400\nReturn RTE"),
        );
        let mut machine = Machine::new(&Image::parse(&file).unwrap(), board).unwrap();
        let mut host = MemoryHost::default();
        host.typed.push_back("12\nab".into());
        let mut limit = Limit::NONE;
        limit.instructions = 3000;
        let stop = machine.run(&mut host, limit);
        assert!(!matches!(stop, Stop::Paused | Stop::Watched(_)), "{stop:?}");
        printed += host.output.len();
    }
    assert!(printed > 100, "only {printed} bytes were printed");
}
