//! `reptil export`, whose applications run here with none of our additions to the traps.

use std::process::Command;

use reptil_image::RomHeader;
use reptil_resources::{Fork, MacFile};

use crate::support::life::{from_rle, soup, to_rle};
use crate::support::screenshot::Shot;
use crate::support::{Outcome, Sandbox, project};

fn export(sandbox: &Sandbox, rom: &str) {
    sandbox.run(&["export", rom, "-o", "It.macbin"]).exits(0);
}

fn launch(sandbox: &Sandbox, documents: &[&str], events: &str) -> Shot {
    sandbox.write("events", format!("wait 60\n{events}\n"));
    let arguments = [
        "run",
        "It.macbin",
        "--events",
        "events",
        "--screenshot",
        "shot.png",
    ];
    sandbox.run(&[&arguments, documents].concat()).exits(0);
    Shot::read(sandbox, "shot.png")
}

fn typed(lines: &[&str]) -> String {
    let events = lines
        .iter()
        .map(|line| format!("type {:?}\nwait 30\n", format!("{line}\r")));
    events.collect()
}

const SAVE_AS_OUT: &str = "key cmd-s\nwait 30\ntype \"out\\r\"\nwait 60";

#[test]
fn life_opens_steps_and_saves_as_the_rom_does() {
    let sandbox = Sandbox::new();
    export(&sandbox, "life");
    for (seed, rule) in [(1, "B3/S23"), (2, "B3/S23:T124,75")] {
        let pattern = to_rle(&soup(seed));
        let cells = pattern.split_once('\n').unwrap().1;
        sandbox.write(
            "in",
            format!("#C soup\r\nx = 124, y = 75, rule = {rule}\r\n{cells}"),
        );
        let _ = std::fs::remove_file(sandbox.path("out"));
        launch(
            &sandbox,
            &["in"],
            &format!("key space\nwait 30\nkey space\nwait 30\n{SAVE_AS_OUT}"),
        );
        sandbox
            .run(&["life", "in", "--generations", "2", "--save", "expected"])
            .exits(0);
        let saved = sandbox.read_text("out").replace('\r', "\n");
        assert!(
            saved.starts_with(&format!("x = 124, y = 75, rule = {rule}\n")),
            "{saved}"
        );
        assert!(saved.lines().all(|line| line.len() <= 70));
        assert_eq!(from_rle(&saved), from_rle(&sandbox.read_text("expected")));
    }
}

#[test]
fn life_keeps_its_board_when_a_pattern_is_refused() {
    let sandbox = Sandbox::new();
    export(&sandbox, "life");
    for pattern in [
        "x = 3, y = 1, rule = B36/S23\n3o!",
        "#r 23/36\n3o!",
        "125o!",
        "99999999999$o!",
        "3o$2b",
        "..O\n",
        "",
    ] {
        sandbox.write("in", pattern);
        launch(
            &sandbox,
            &["in"],
            &format!("key return\nwait 30\n{SAVE_AS_OUT}"),
        );
        let gun = from_rle(&sandbox.read_text("out").replace('\r', "\n"));
        assert_eq!(gun.len(), 36, "{pattern}");
        std::fs::remove_file(sandbox.path("out")).unwrap();
    }
}

/// `NOTE` writes a number to the file `out`.
const NOTE: &str = "\" files\" USE DEC\r'NOTE DO: N>$ \" out\" APPEND-FILE DROP TUCK $WRITE-LINE DROP CLOSE-FILE DROP :END\r";

#[test]
fn the_language_loads_edits_and_recovers_from_faults() {
    let sandbox = Sandbox::new();
    export(&sandbox, "reptil");
    sandbox.write("a.rep", format!("\" strings\" USE {NOTE}1 NOTE"));
    let events = [
        "wait 900\ntype \"29\"\nkey backspace\n".into(),
        typed(&[
            " NOTE",
            "DROP DROP DROP",
            "1 0 /",
            "1 FETCH",
            "NOPE",
            "\" x\" SAVE",
            "3 NOTE",
        ]),
        typed(&["'A DO: LOOP[ 1 = FALSE ?EXIT ]ENDLOOP :END A"]),
        "key cmd-.\nwait 30\n".into(),
        typed(&["'B DO: LOOP[ FALSE ?EXIT ]ENDLOOP :END B"]),
        "interrupt 4\nwait 30\nkey cmd-o\nwait 30\nkey return\nwait 200\nkey cmd-q".into(),
    ];
    launch(&sandbox, &["a.rep"], &events.concat());
    assert_eq!(sandbox.read_text("out"), "1\n2\n3\n1\n");
    assert!(!sandbox.path("x").exists());
}

#[test]
fn the_console_scrolls_back() {
    let sandbox = Sandbox::new();
    export(&sandbox, "reptil");
    let lines = typed(&["HELP"; 8]);
    let text_after =
        |keys| launch(&sandbox, &[], &format!("{lines}{keys}\nwait 30")).area([12, 46, 500, 336]);
    assert_ne!(text_after("key up"), text_after(""));
    assert_eq!(text_after("key up\nkey down"), text_after(""));
}

#[test]
fn a_saved_system_starts_its_program_and_draws_as_the_rom_does() {
    let sandbox = Sandbox::new();
    let drawing = std::fs::read_to_string(project("examples/reptile.rep")).unwrap();
    sandbox.write(
        "a.rep",
        format!("{drawing}\n'MAIN DO: 'MAIN FORMER GO WIPE -106 -140 0 JUMP 76 TREE :END 'MAIN 'ON-START CHAIN \" a.rom\" SAVE"),
    );
    sandbox.run(&["a.rep"]).exits(0);
    sandbox
        .run(&["--image", "a.rom", "--screenshot", "rom.png"])
        .exits(0);
    export(&sandbox, "a.rom");
    let above_console = [0, 20, 512, 240];
    let shot = launch(&sandbox, &[], "wait 300");
    assert!(shot.ink(above_console) > 1000);
    assert_eq!(
        shot.area(above_console),
        Shot::read(&sandbox, "rom.png").area(above_console)
    );
}

#[test]
fn life_runs_beside_the_prompt() {
    let sandbox = Sandbox::new();
    export(&sandbox, "reptil");
    sandbox.write("a.rep", format!("\" strings\" USE \" life\" USE {NOTE}"));
    let events = format!(
        "wait 1200\n{}",
        typed(&["GENERATION =0? NOT NEGATE NOTE", "BYE"])
    );
    launch(&sandbox, &["a.rep"], &events);
    assert_eq!(sandbox.read_text("out"), "1\n");
}

#[test]
fn both_have_an_icon_and_the_kernel_unchanged() {
    let sandbox = Sandbox::new();
    let language = std::fs::read(project("roms/reptil.rom")).unwrap();
    // Its table starts with addresses that each program links.
    let kernel = &language[RomHeader::parse(&language).unwrap().program_offset..][8..78];
    for rom in ["life", "reptil"] {
        export(&sandbox, rom);
        let (file, _) = MacFile::unpack(&sandbox.read("It.macbin"))
            .unwrap()
            .unwrap();
        assert!(
            file.resource_fork
                .windows(kernel.len())
                .any(|bytes| bytes == kernel)
        );
        let resources = Fork::parse(&file.resource_fork).unwrap().resources;
        assert!(
            resources
                .iter()
                .any(|icon| &icon.kind == b"ICN#" && icon.data.len() == 256)
        );
    }
}

#[test]
fn what_cannot_be_exported_is_refused() {
    let sandbox = Sandbox::new();
    let rom = std::fs::read(project("roms/reptil.rom")).unwrap();
    sandbox.write("cut.rom", &rom[..100_000]);
    let mut changed = rom;
    changed[0xFF00] ^= 1;
    sandbox.write("changed.rom", changed);
    for (rom, name, message) in [
        ("kernel", "a", "not a whole ROM of REPTIL"),
        ("cut.rom", "a", "not a whole ROM of REPTIL"),
        ("changed.rom", "a", "another release"),
        ("life", "ab:c", "cannot have the name"),
    ] {
        sandbox
            .run(&["export", rom, "-o", name])
            .exits(2)
            .says(message);
        assert!(!sandbox.path(name).exists());
    }
}

#[test]
#[ignore = "needs hfsutils"]
fn hfsutils_puts_an_export_on_a_floppy_and_gives_it_back() {
    let sandbox = Sandbox::new();
    export(&sandbox, "reptil");
    sandbox.write("floppy", vec![0; 800 << 10]);
    let tool = |name: &str, arguments: &[&str]| {
        let mut command = Command::new(name);
        command
            .args(arguments)
            .current_dir(sandbox.folder())
            .env("HOME", sandbox.folder());
        Outcome::of(&mut command, b"").exits(0)
    };
    tool("hformat", &["floppy"]);
    tool("hcopy", &["-m", "It.macbin", ":"]);
    tool("hls", &["-l"]).says("APPL/RPTL");
    tool("hcopy", &["-b", "It", "back.hqx"]);
    let fork = |name| {
        MacFile::unpack(&sandbox.read(name))
            .unwrap()
            .unwrap()
            .0
            .resource_fork
    };
    assert_eq!(fork("back.hqx")[256..], fork("It.macbin")[256..]);
}
