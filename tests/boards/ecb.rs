//! The Educational Computer Board, and the kernel on it.

use reptil_image::Image;

use crate::support::{Sandbox, project};
use crate::{DRIVER, assembled, reptil, run};

/// It prints `>`, and at a key calls the program at $1000 with its own `Put` on TRAP #14.
fn monitor() -> Vec<u8> {
    assembled(&format!(
        " ORG $8000\n DC.L $800,Start\nStart MOVE.L #Call,46*4
Again MOVEQ #'>',D0\n BSR Put\n BSR Get\n JSR $1000\n BRA Again\nCall BSR Put\n RTE\n{DRIVER}"
    ))
}

#[test]
fn a_monitor_starts_the_board_whichever_image_comes_first() {
    let sandbox = Sandbox::new();
    sandbox.write("rom.bin", monitor());
    sandbox.write("padded.bin", [vec![0; 0x8000], monitor()].concat());
    // ADDQ.B #1,D0   TRAP #14   RTS
    sandbox.write("next.s19", "S109100052004E4E4E7535\nS9031000EC\n");
    for images in [
        "rom.bin next.s19",
        "next.s19 padded.bin",
        "next.s19 rom.bin --origin $8000",
    ] {
        let outcome = reptil(&sandbox, &format!("run {images} --machine ecb"), "HAL");
        assert_eq!(outcome.exits(0).stdout, ">I>B>M>");
    }
    reptil(&sandbox, "run rom.bin", "")
        .exits(2)
        .says("try --machine ecb");
    reptil(&sandbox, "run next.s19 --machine ecb", "")
        .exits(1)
        .says("the TUTOR monitor");
}

#[test]
fn the_rom_shows_its_vectors_at_0_and_cannot_be_written() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "rom.bin",
        assembled(" ORG $8000\n DC.L $800,Start\nStart MOVE.L 4,D0\n CLR.W $BFFE"),
    );
    let outcome = reptil(&sandbox, "run rom.bin --machine ecb --stats", "");
    outcome.exits(1).says("writing $00BFFE").says("D0=00008008");
}

#[test]
fn the_second_port_leads_nowhere() {
    let code = " MOVE.B #'2',$10043\n MOVE.B #'1',$10042\nAgain BTST #0,$10041\n BEQ Again";
    let outcome = run(code, "--machine ecb", "ab")
        .exits(0)
        .says("does not read its console");
    assert_eq!(outcome.stdout, "1");
}

#[test]
fn the_example_runs_the_kernel_unchanged() {
    let sandbox = Sandbox::new();
    let [example, kernel] = ["examples/ecb.asm", "asm/kernel.asm"].map(project);
    sandbox
        .run(&["asm", &example, &kernel, "-o", "ecb.elf"])
        .exits(0);
    let drawn = reptil(&sandbox, "run ecb.elf --machine ecb", " q!")
        .exits(0)
        .stdout;
    let on_macintosh = sandbox.run(&["run", "kernel"]).exits(0).stdout;
    let rows = |text: &str| -> Vec<String> {
        text.lines()
            .filter(|row| row.contains('*'))
            .map(String::from)
            .collect()
    };
    assert_eq!(rows(&on_macintosh).len(), 16);
    assert_eq!(
        rows(&drawn),
        [rows(&on_macintosh), rows(&on_macintosh)].concat()
    );

    let image = Image::parse(&sandbox.read("ecb.elf")).unwrap();
    let ours = &image.bytes_at(image.symbols.address("CodeTable").unwrap())[..78];
    let rom = std::fs::read(project("roms/kernel.rom")).unwrap();
    let theirs = &rom[reptil_image::RomHeader::parse(&rom).unwrap().program_offset..][..78];
    // Only the table's entries for the application's two verbs say where they were linked.
    assert_eq!((&ours[..4], &ours[8..]), (&theirs[..4], &theirs[8..]));
}
