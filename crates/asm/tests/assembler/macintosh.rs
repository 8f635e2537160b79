//! MDS's own encodings, its resources and its linker's control file.

use reptil_asm::{Control, Options, assemble_text};

use crate::link;

#[test]
fn mds_encoding_jumps_forward_and_shortens_back() {
    let source = b"Back BRA On\n BSR On\n BNE On\n BRA.S On\n BRA.W Back\nOn BSR Back";
    let mut options = Options::default();
    options.mds_encoding = true;
    let bytes = link(&[("a.asm", source)], &options).unwrap().bytes;
    let words = [0x4EFA, 14, 0x4EBA, 10, 0x6600, 6, 0x6002, 0x60F0, 0x61EE];
    assert_eq!(bytes, words.map(u16::to_be_bytes).concat());
}

#[test]
fn resources_follow_the_code_of_all_modules() {
    let files = [
        (
            "a.asm",
            &b" NOP\n RESOURCE 'STR ' 128 'Name' 32\n DC.B 2,'Hi'\n RESOURCE 'PROC',-1\n PEA 'A'"[..],
        ),
        ("b.asm", b" RTS"),
    ];
    let program = link(&files, &Options::default()).unwrap();
    assert_eq!(program.bytes[..4], [0x4E, 0x71, 0x4E, 0x75]);
    let found = program.resources.iter().map(|resource| {
        let bytes = program.bytes_at(resource.addresses.clone());
        (
            &resource.kind,
            resource.id,
            resource.name.as_deref(),
            resource.attributes,
            bytes,
        )
    });
    let expected = [
        (b"STR ", 128, Some("Name"), 32, &b"\x02Hi"[..]),
        (b"PROC", -1, None, 0, b"\x48\x7A\0\x02\x01A"),
    ];
    assert_eq!(Vec::from_iter(found), expected);
}

#[test]
fn a_faulty_resource_is_refused() {
    for (source, cause) in [
        (" RESOURCE 'STR' 1", "four characters"),
        (" RESOURCE 'STR ' 40000", "out of range"),
        (
            " RESOURCE 'STR ' 1\n RESOURCE 'STR ' 1",
            "this type and number",
        ),
        (" RESOURCE 'STR ' 1\n ORG 0", "has no ORG"),
    ] {
        assert!(
            assemble_text(source)
                .unwrap_err()
                .to_string()
                .contains(cause)
        );
    }
}

#[test]
fn a_control_file_names_what_it_cannot_do() {
    let text = "; a comment\r]\rDisk:Main.Rel\r<\rMore\r/Include Icons\r/Type 'AP'\r$\rjunk";
    let errors = Control::read("a.link", &mut |_| Ok(text.into())).unwrap_err();
    let expected = [
        "/Include is not supported",
        "expected four characters in quotes",
    ];
    assert_eq!(Vec::from_iter(errors.messages()), expected);
    assert!(errors.to_string().contains("a.link:6:1"));

    let text = text.replace("/Include Icons\r/Type 'AP'", "/Bundle");
    let control = Control::read("a.link", &mut |_| Ok(text.clone().into())).unwrap();
    assert_eq!(control.modules, ["Main.asm", "More.asm"]);
    assert!(control.has_bundle);
}

#[test]
fn a_module_from_another_machine_is_sought_beside_the_control_file() {
    let text = "/OUTPUT Disk:/Demo\nDisk:/Main.Rel\nC:\\lib\\Io.Rel";
    let control = Control::read("src/a.link", &mut |_| Ok(text.into())).unwrap();
    assert_eq!(control.modules, ["src/Main.asm", "src/lib/Io.asm"]);
    assert_eq!(control.name.as_deref(), Some("Demo"));
}

#[test]
fn what_cannot_be_loaded_anywhere_is_no_application() {
    for (source, cause) in [
        (" ORG $1000\n RTS", "has no ORG"),
        ("Go RTS\n DC.L Go", "source.asm:2:7"),
        ("Go JMP Go.L", "absolute address"),
        (" BSR Far\n RESOURCE 'PROC' 1\nFar RTS", "another resource"),
        ("Go RTS\n RESOURCE 'PROC' 1\n LEA Go,A0", "source.asm:3:1"),
        (" RTS\n RESOURCE 'CODE' 1", "the linker's to make"),
        (" DCB.B $8000\nGo RTS\n END Go", "first 32 KB"),
        ("; nothing", "no code and no resource"),
    ] {
        let errors = assemble_text(source)
            .unwrap()
            .to_macbinary(&Control::default(), "A");
        assert!(errors.unwrap_err().to_string().contains(cause), "{source}");
    }
    let program = assemble_text(" LEA Last,A0\nLast\n RESOURCE 'DATA' 1\n DC 1").unwrap();
    assert!(program.to_macbinary(&Control::default(), "A").is_ok());
    assert!(program.to_macbinary(&Control::default(), "A:B").is_err());
}
