//! `reptil asm` and `reptil disasm`.

mod support;

use std::fs;

use reptil_resources::{Fork, MacFile};
use support::{Sandbox, project};

/// Ends well only if it starts at Start, in an A5 world.
const PROGRAM: &str = "; A test.
Data DC $4AFC ; ILLEGAL
Start MOVE Data,Cell
 CMP #$4AFC,Cell
 BNE Data
 RTS
Cell DS 1
";

fn sandbox_with(source: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("a.asm", source);
    sandbox
}

fn files(sandbox: &Sandbox) -> Vec<String> {
    let entries = fs::read_dir(sandbox.folder()).unwrap();
    let mut names: Vec<_> = entries
        .map(|e| e.unwrap().file_name().into_string().unwrap())
        .collect();
    names.sort();
    names
}

#[test]
fn the_kernel_is_its_78_bytes_in_either_link_order() {
    let expected = "001A 0036 .... .... 0044 0048 0002 49ED FEFC 47FA FFF8 6000 0006 8000 265C \
        301B 303B 00DE 41FB 00DA 4A58 6A00 0004 4ED0 290B 47D0 60E8 0000 0008 0006 0004 000A \
        FFF8 0000 0000 0000 8000 D6D3 60D0";
    let sandbox = sandbox_with("XDEF DoEvent,DoProgram\nDoEvent DC 0,0\nDoProgram DC 0,0");
    let kernel = project("asm/kernel.asm");
    for (modules, start, links) in [
        ([&kernel, "a.asm"], 0, "004E 0052"),
        (["a.asm", &kernel], 8, "FFF8 FFFC"),
    ] {
        sandbox
            .run(&["asm", modules[0], modules[1], "-o", "k.bin"])
            .exits(0);
        let bytes = sandbox.read("k.bin");
        let words = bytes[start..][..78]
            .chunks(2)
            .map(|w| format!("{:02X}{:02X}", w[0], w[1]));
        assert_eq!(
            words.collect::<Vec<_>>().join(" "),
            expected.replace(".... ....", links)
        );
    }
}

#[test]
fn a_rom_and_an_elf_run_and_keep_their_symbols() {
    let sandbox = sandbox_with(PROGRAM);
    for image in ["a.rom", "a.ELF"] {
        sandbox
            .run(&["asm", "a.asm", "-o", image, "--entry", "start"])
            .exits(0);
        sandbox.run(&["run", image]).exits(0);
        (sandbox.run(&["disasm", image]).exits(0))
            .says("010000  4AFC                      DC.W $4AFC\nStart:")
            .says("MOVE.W Data(PC),Cell(A5)");
    }
    let source = sandbox.run(&["disasm", "a.ELF", "--source"]).stdout;
    sandbox
        .pipe(&["asm", "-", "-o", "again.elf"], source)
        .exits(0);
    sandbox.run(&["run", "again.elf"]).exits(0);
}

#[test]
fn source_with_reset_vectors_starts_at_its_reset_pc() {
    let sandbox = sandbox_with(" ORG 0\n DC.L $8000,Go\n ILLEGAL\nGo MOVEQ #5,D1\n STOP #$2700");
    for image in ["a.bin", "a.rom", "a.elf"] {
        assert_eq!(
            sandbox.run(&["asm", "a.asm", "-o", image]).exits(0).stderr,
            ""
        );
        (sandbox.run(&["run", image, "--stats"]).exits(0))
            .says("D1=00000005")
            .says("A7=00008000");
    }
    sandbox.write("a.asm", PROGRAM);
    sandbox
        .run(&["asm", "a.asm", "-o", "a.rom"])
        .says("starts with data");
}

#[test]
fn an_error_leaves_every_file_as_it_was() {
    let sandbox = sandbox_with(" NOP\n BRA nowhere\n MOVEQ #200,D0");
    sandbox.write("a.bin", "old");
    let arguments = ["asm", "a.asm", "-o", "a.bin", "--listing", "a.lst"];
    sandbox
        .run(&arguments)
        .exits(1)
        .says("a.asm:2:6")
        .says("a.asm:3:8");

    sandbox.write("a.asm", " NOP");
    let with_listing = |path| sandbox.run(&["asm", "a.asm", "-o", "a.bin", "--listing", path]);
    with_listing("no/a.lst")
        .exits(2)
        .says("cannot write no/a.lst");
    with_listing("./a.asm")
        .exits(2)
        .says("same file as the input a.asm");
    with_listing("a.bin").exits(2).says("another output");
    sandbox
        .run(&["asm", "a.asm", "-o", "a.exe"])
        .exits(2)
        .says(".bin, .rom or .elf");
    sandbox
        .run(&["asm", "b.asm", "-o", "a.bin"])
        .exits(2)
        .says("cannot read b.asm");
    assert_eq!(files(&sandbox), ["a.asm", "a.bin"]);
    assert_eq!(
        [sandbox.read_text("a.asm"), sandbox.read_text("a.bin")],
        [" NOP", "old"]
    );
}

#[test]
fn the_dialect_is_chosen_by_the_source_or_the_option() {
    let sandbox = sandbox_with(" ORG $1000\nGo MOVE.W D0,Count\nCount DS.W 1");
    let assemble = |more: &[&str]| {
        let outcome = sandbox.run(&[&["asm", "a.asm", "-o", "a.bin"], more].concat());
        (outcome.exits(0).stderr, sandbox.read("a.bin"))
    };
    let (warning, bytes) = assemble(&[]);
    assert!(warning.contains("a.asm:3:7") && warning.contains("--dialect motorola"));
    assert_eq!(bytes, [0x3B, 0x40, 0xFE, 0xFE]);
    assert_eq!(assemble(&["--dialect", "mds"]), (String::new(), bytes));
    let in_place = vec![0x33, 0xC0, 0, 0, 0x10, 0x06, 0, 0];
    assert_eq!(
        assemble(&["--dialect", "motorola"]),
        (String::new(), in_place)
    );

    sandbox.write("a.asm", " RTS done");
    assert!(
        assemble(&[])
            .0
            .starts_with("note: read as Motorola's syntax")
    );
    sandbox
        .run(&["asm", "a.asm", "-o", "-", "--dialect", "mds"])
        .exits(1);
}

#[test]
fn our_own_sources_draw_no_warning() {
    let sandbox = Sandbox::new();
    let (kernel, demo) = (project("asm/kernel.asm"), project("asm/demo.asm"));
    let outcome = sandbox.run(&["asm", &kernel, &demo, "--entry", "Start", "-o", "k.rom"]);
    assert_eq!(outcome.exits(0).stderr, "");
    assert!(sandbox.read("k.rom") == fs::read(project("roms/kernel.rom")).unwrap());
}

#[test]
fn records_hold_the_stored_bytes_and_the_entry_point() {
    let sandbox =
        sandbox_with(" ORG $1000\n DC.W 1 one\n DS.W 7\nGo MOVEQ #5,D1\n STOP #$2700\n END Go");
    // The checksums are those of SRecord's srec_cat.
    for (name, lines) in [
        (
            "a.s19",
            ["S10510000001E9", "S109101072054E72270078", "S9031010DC"],
        ),
        (
            "a.HEX",
            [":021000000001ED", ":0610100072054E7227007C", ":00000001FF"],
        ),
    ] {
        sandbox.run(&["asm", "a.asm", "-o", name]).exits(0);
        let text = sandbox.read_text(name);
        assert!(
            lines
                .iter()
                .all(|line| text.lines().any(|own| own == *line)),
            "{text}"
        );
        (sandbox.run(&["run", name, "--stats"]).exits(0)).says("D1=00000005");
    }
    sandbox.write("a.asm", " ORG $10000\n NOP");
    sandbox
        .run(&["asm", "a.asm", "-o", "high.s19"])
        .exits(1)
        .says("s28");
    sandbox.run(&["asm", "a.asm", "-o", "high.s28"]).exits(0);
}

/// An application of two modules with a variable, a resource and a control file.
fn sandbox_with_application() -> Sandbox {
    let sandbox = sandbox_with(" XDEF Go\n DC.W 7\nGo CLR.W Cell\n RTS\nCell DS.L 1");
    sandbox.write(
        "Text.Asm",
        " RESOURCE 'STR ' 128 'Hello' 32\r DC.B 2,'Hi'\r",
    );
    let control =
        "!Go\r/OUTPUT Caf\u{E9}\r/TYPE 'APPL' 'MINE'\r/BUNDLE\rA.Rel\r/RESOURCES\rtext.rel\r$";
    sandbox.write("a.link", control);
    let outcome = sandbox.run(&["asm", "a.link", "-o", "a.macbin"]);
    assert_eq!(outcome.exits(0).stderr, "");
    sandbox
}

#[test]
fn a_control_file_makes_an_application() {
    let sandbox = sandbox_with_application();
    let (file, _) = MacFile::unpack(&sandbox.read("a.macbin")).unwrap().unwrap();
    assert_eq!(file.name, b"Caf\x8E");
    assert_eq!(file.finder_info[..10], *b"APPLMINE\x20\0");
    let fork = Fork::parse(&file.resource_fork).unwrap();
    let found = (fork.resources.iter()).map(|it| (&it.kind, it.id, it.attributes, &*it.data));
    // CODE 0 and the start of CODE 1 are as MDS made them for Pocket Forth, but for the size of
    // the variables and the entry's offset.
    let table = b"\0\0\0\x28\0\0\x01\x04\0\0\0\x08\0\0\0\x20\0\x02\x3F\x3C\0\x01\xA9\xF0";
    let expected = [
        (b"CODE", 0, 0x20, &table[..]),
        (
            b"CODE",
            1,
            0x24,
            b"\0\0\0\x01\0\x07\x42\x6D\xFE\xFC\x4E\x75",
        ),
        (b"STR ", 128, 0x20, b"\x02Hi"),
    ];
    assert_eq!(Vec::from_iter(found), expected);

    sandbox.write("b.asm", "Go JMP Go.L");
    (sandbox.run(&["asm", "b.asm", "-o", "b.macbin"]).exits(1)).says("b.asm:1:8");
    (sandbox
        .run(&["asm", "a.link", "b.asm", "-o", "b.macbin"])
        .exits(2))
    .says("only SOURCE");
    assert!(!sandbox.path("b.macbin").exists());
}

#[test]
#[ignore = "needs hfsutils"]
fn hfsutils_takes_an_application() {
    let sandbox = sandbox_with_application();
    sandbox.write("disk", vec![0; 800 << 10]);
    let mut shell = std::process::Command::new("sh");
    shell.args(["-ec", "hformat disk; hcopy -m a.macbin :; hls -l"]);
    shell
        .current_dir(sandbox.folder())
        .env("HOME", sandbox.folder());
    support::Outcome::of(&mut shell, b"")
        .exits(0)
        .says("APPL/MINE");
}

#[test]
fn only_our_own_sym_file_is_replaced() {
    let sandbox = sandbox_with("Old NOP");
    let assemble = || sandbox.run(&["asm", "a.asm", "-o", "a.bin"]).exits(0);
    assemble();
    sandbox.write("a.asm", " ORG $2000\nNew NOP");
    assemble();
    sandbox.run(&["disasm", "a.bin"]).says("New:\n002000  4E71");
    sandbox.write("a.sym", "my notes");
    assemble().says("a.sym is not reptil's");
    assert_eq!(sandbox.read_text("a.sym"), "my notes");
}

#[test]
fn an_include_is_found_in_any_letter_case() {
    let sandbox = sandbox_with(" INCLUDE PARTS/more.TXT");
    fs::create_dir(sandbox.path("Parts")).unwrap();
    sandbox.write("Parts/More.txt", " DC.B 'ok'");
    assert_eq!(
        sandbox.run(&["asm", "a.asm", "-o", "-"]).exits(0).stdout,
        "ok"
    );
    sandbox.run(&["asm", "a.asm", "-o", "a.bin"]).exits(0);
    assert!(
        sandbox
            .read_text("a.sym")
            .to_lowercase()
            .contains("file parts/more.txt")
    );
    #[cfg(target_os = "linux")]
    assert!(sandbox.read_text("a.sym").contains("file Parts/More.txt"));
}

#[test]
fn the_workloads_and_the_roms_survive_as_source() {
    let sandbox = Sandbox::new();
    let roms = fs::read_dir(project("roms"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let roms = roms.filter(|path| path.extension().is_some_and(|extension| extension == "rom"));
    let mut images: Vec<_> = roms
        .map(|path| (path.display().to_string(), "again.rom"))
        .collect();
    for name in [
        "fib.bin", "fib.elf", "life.bin", "life.elf", "loop.bin", "loop.elf",
    ] {
        images.push((
            project(&format!("tests/data/workloads/{name}")),
            "again.bin",
        ));
    }
    for (image, again) in images {
        let source = sandbox.run(&["disasm", &image, "--source"]).exits(0).stdout;
        assert!(source.contains("LEA "), "{image} is shown as data");
        sandbox.pipe(&["asm", "-", "-o", again], source).exits(0);
        let flat = image
            .strip_suffix(".elf")
            .map_or(image.clone(), |stem| format!("{stem}.bin"));
        assert!(sandbox.read(again) == fs::read(flat).unwrap(), "{image}");
    }
}

#[test]
fn files_that_are_no_image_survive_too() {
    let sandbox = Sandbox::new();
    for bytes in [
        &b""[..],
        b"\x01",
        b"\x7FELF cut short",
        b"plain text, as it happens",
    ] {
        sandbox.write("raw", bytes);
        let source = sandbox.run(&["disasm", "raw", "--source"]).exits(0).stdout;
        sandbox
            .pipe(&["asm", "-", "-o", "again.bin"], source)
            .exits(0);
        assert_eq!(sandbox.read("again.bin"), bytes);
    }
    let movem = sandbox.pipe(
        &["disasm", "-", "--origin", "0x1000"],
        b"\x4C\xBB\x00\xC0\x60\xB0",
    );
    movem
        .exits(0)
        .says("001000  4CBB 00C0 60B0            MOVEM.W $FB4(PC,D6.W),D6-D7");
}

#[test]
fn threaded_verbs_are_shown_by_name() {
    let fib = project("tests/data/workloads/fib.elf");
    let sandbox = Sandbox::new();
    sandbox
        .run(&["disasm", "kernel"])
        .says("DC.W $0006              ; DoProgram\n");
    sandbox
        .run(&["disasm", &fib])
        .says("; token $5E: Fib")
        .says("; Lit $2\n");
}

#[test]
fn a_saved_system_shows_its_verbs_with_no_symbols() {
    let sandbox = Sandbox::new();
    sandbox
        .run(&["-e", "'SQUARE DO: DUP * :END \" s.rom\" SAVE"])
        .exits(0);
    let listing = sandbox.run(&["disasm", "s.rom"]).exits(0).stdout;
    let body = listing.split_once("\nSQUARE:\n").unwrap().1.lines().take(4);
    let notes: Vec<_> = body
        .filter_map(|line| Some(line.split_once("; ")?.1))
        .collect();
    assert_eq!(notes, ["threaded", "DUP", "*", ":END%"]);

    let source = sandbox.run(&["disasm", "s.rom", "--source"]).stdout;
    sandbox
        .pipe(&["asm", "-", "-o", "again.rom"], source)
        .exits(0);
    assert!(sandbox.read("again.rom") == sandbox.read("s.rom"));
}

#[test]
#[ignore = "needs gdb-multiarch"]
fn gdb_finds_the_source_of_an_elf() {
    let sandbox = sandbox_with(PROGRAM);
    sandbox.run(&["asm", "a.asm", "-o", "a.elf"]).exits(0);
    let symbols = reptil_mac::Image::parse(&sandbox.read("a.elf"))
        .unwrap()
        .symbols;
    let folder = sandbox.folder().to_string_lossy();
    sandbox.write(
        "empty.elf",
        reptil_asm::symbols_to_elf(&symbols, 0, &folder),
    );
    for file in ["a.elf", "empty.elf"] {
        let mut gdb = std::process::Command::new("gdb-multiarch");
        gdb.args(["-nx", "-batch", "-ex", "list *Start"])
            .arg(sandbox.path(file));
        support::Outcome::of(&mut gdb, b"")
            .exits(0)
            .says("a.asm:3")
            .says("Start MOVE Data,Cell");
    }
}
