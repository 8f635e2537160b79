//! The choice between the dialects, and what only Motorola's has besides its bytes.

use reptil_asm::{Dialect, Errors, Options, Program, assemble_in_any_dialect, assemble_text};

use crate::{link, motorola, options_for};

fn guess(name: &str, source: &str) -> Result<Program, Errors> {
    assemble_in_any_dialect(
        &[name],
        &Options::default(),
        &mut |path| match path == name {
            true => Ok(source.into()),
            false => Err(std::io::ErrorKind::NotFound.into()),
        },
    )
}

#[test]
fn what_both_take_keeps_its_bytes_and_is_warned_of_at_its_line() {
    for (line, doubt) in [
        ("Count DS.W 1", "variable below A5"),
        (" DC.B 3\t* 2", "product"),
        (" MOVEQ #1,D0\n DC.B 1,Go-*", "address of the line"),
        (" LEA Table(PC),A0", "distance from the PC"),
        (" DC.L 'AB'", "padding comes first"),
        (" PEA 'AB'", "address of a string"),
        ("END", "lines after it"),
    ] {
        let source = format!("Table EQU $1100\n ORG $1000\n{line}\nGo RTS\n");
        let program = guess("a.asm", &source).unwrap();
        assert_eq!(program.bytes, assemble_text(&source).unwrap().bytes);
        let (warnings, number) = (program.warnings().to_string(), 2 + line.lines().count());
        assert_eq!(program.warnings().messages().len(), 1, "{line}");
        for part in [doubt, &format!("a.asm:{number}:"), "--dialect motorola"] {
            assert!(warnings.contains(part), "{warnings}");
        }
        assert!(assemble_text(&source).unwrap().warnings().is_empty());
    }
}

#[test]
fn a_ds_above_the_org_is_doubted_too() {
    let program = guess("a.asm", "Count DS.W 1\n ORG $1000\n CLR Count").unwrap();
    assert!(program.warnings().to_string().contains("a.asm:1:7"));
}

#[test]
fn what_an_mds_author_may_mean_draws_no_warning() {
    for source in [
        " DC.W 4 * 10, 'A', *\n PEA 'Hi'\nCount DS.W 1\nEND",
        " ORG $1000\nGo JSR Go\n JMP 4(PC)\n END\nnotes",
        " INCLUDE Traps.D\n ORG $1000\n _Button\nCount DS.W 1",
    ] {
        let program = guess("a.asm", source).unwrap();
        assert_eq!(program.warnings().to_string(), "");
    }
}

#[test]
fn what_only_motorola_takes_is_read_so_with_a_note() {
    let program = guess("a.asm", " NOP\n RTS done").unwrap();
    assert_eq!(program.dialect, Dialect::Motorola);
    assert!(
        program
            .warnings()
            .to_string()
            .contains("an error at a.asm:2")
    );

    let program = guess("A.X68", " ORG $1000\nGo JMP Go").unwrap();
    assert_eq!(program.bytes, [0x4E, 0xF8, 0x10, 0x00]);
    assert!(program.warnings().to_string().starts_with("note: "));
}

#[test]
fn the_errors_are_those_of_the_dialect_that_reads_further() {
    for (source, only) in [
        (" RTS done\n BRA Nowhere", "undefined symbol `Nowhere`"),
        (" .ALIGN 2\n RTS done", "RTS takes no operands"),
        // With DS in place this would assemble, and store to the wrong address.
        (
            " CLR Count(A5)\n RTS done\nCount DS 1",
            "with no ORG, a label is no offset from A5",
        ),
        (
            " .text\ngo: movl %d0,%d1\n rts | done\n .long go",
            "this is the syntax of GNU as, which is not supported",
        ),
        (
            "Go PROC EXPORT\n IMPORT Print\n JSR Print\n ENDP",
            "this is the syntax of Apple's MPW assembler, which is not supported",
        ),
    ] {
        let errors = guess("a.asm", source).unwrap_err();
        assert_eq!(Vec::from_iter(errors.messages()), [only]);
    }
}

#[test]
fn room_that_is_only_reserved_is_no_part_of_the_program() {
    let source = "Cell DS.W 2\nTop DS.W 1\n ORG $FF0000\n DS.B 99\n ORG $1000\n DC.W Top\n DS.W 1\nGo RTS\n DS.B 2";
    let mut options = options_for(Dialect::Motorola);
    options.origin = 0x10000;
    let program = link(&[("a.asm", source.as_bytes())], &options).unwrap();
    assert_eq!((program.origin, program.entry), (0x1000, 0x1004));
    assert_eq!(program.bytes, [0, 4, 0, 0, 0x4E, 0x75, 0, 0]);
    let parts = [(0x1000, &[0, 4][..]), (0x1004, &[0x4E, 0x75])];
    assert_eq!(Vec::from_iter(program.parts()), parts);
    let listing = program.listing().to_string();
    assert!(
        listing
            .lines()
            .any(|line| line.starts_with("000004 ") && line.ends_with("Top DS.W 1"))
    );
}

#[test]
fn modules_share_sections_and_names() {
    let files = [
        (
            "a.asm",
            &b" XREF Word\n DATA\n DC.W 1\n TEXT\n TST Word"[..],
        ),
        ("b.asm", b" DATA\nWord:: DC.W 2\n TEXT\n RTS"),
    ];
    let program = link(&files, &options_for(Dialect::Motorola)).unwrap();
    assert_eq!(
        program.bytes,
        [0x4A, 0x79, 0, 0, 0, 10, 0x4E, 0x75, 0, 1, 0, 2]
    );
}

#[test]
fn equates_may_be_included_twice() {
    let equates = "Two EQU 2\nSum EQUR D1\nSaved REG D0-D1\n".repeat(2);
    let program = motorola(&format!("{equates} MOVEM Saved,(A0)")).unwrap();
    assert_eq!(program.bytes, [0x48, 0x90, 0, 3]);
}

#[test]
fn an_error_says_its_cause_and_no_more() {
    for (source, cause) in [
        (
            " INFORM 0,'idle'\n INFORM 2,'too big, by far'",
            "too big, by far",
        ),
        (" DC.L 1<<33", "a shift must be by 0 to 32 bits"),
    ] {
        let errors = motorola(source).unwrap_err();
        assert_eq!(Vec::from_iter(errors.messages()), [cause]);
    }
}

#[test]
fn a_call_may_go_on_in_the_next_line() {
    for call in [" M 1,&\n 2, &\n 3", " M 1,\n& 2,\n& 3"] {
        let program = motorola(&format!("M MACRO\n DC.B \\3,\\2,\\1\n ENDM\n{call}"));
        assert_eq!(program.unwrap().bytes, [3, 2, 1]);
    }
}

#[test]
fn a_file_from_windows_keeps_its_bytes_but_for_a_macintosh() {
    let files = [("a.asm", &b" DC.B 'caf\xE9'"[..])];
    let bytes = |dialect| link(&files, &options_for(dialect)).unwrap().bytes;
    assert_eq!(bytes(Dialect::Motorola), b"caf\xE9");
    assert_eq!(bytes(Dialect::Mds), b"caf\x8E");
}

#[test]
fn each_file_has_its_own_character_set() {
    let files = [
        (
            "a.asm",
            " INCLUDE windows\n DC.B 'é'\n Say 'é'\n Say 1".as_bytes(),
        ),
        (
            "windows",
            b"; caf\xE9\nSay MACRO\n IFC '\\1','1'\n DC.B '\xE9'\n ELSE\n DC.B \\1\n ENDC\n ENDM",
        ),
    ];
    let program = link(&files, &options_for(Dialect::Motorola)).unwrap();
    assert_eq!(program.bytes, [0x8E, 0x8E, 0xE9]);
}

#[test]
fn a_path_from_another_machine_is_found_by_its_end() {
    let source = b" INCDIR inc\n INCLUDE one.i\n INCLUDE df0:work/two.i\n INCBIN data\\three";
    let files = [
        ("src/a.asm", &source[..]),
        ("src/inc/one.i", b" DC.B 1"),
        ("lib/two.i", b" DC.B 2"),
        ("src/data/three", b"\x03\0"),
    ];
    let mut options = options_for(Dialect::Motorola);
    options.include_folders.push("lib".into());
    assert_eq!(link(&files, &options).unwrap().bytes, [1, 2, 3, 0]);
}
