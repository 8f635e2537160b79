//! One small application of our own, as other tools wrote it: `sample.rsrc` by Python's
//! `macresources`, and `sample.macbin` and `sample.hqx` by hfsutils' `hcopy`.

use reptil_resources::{Application, Container, Error, Fork, MacFile, Resource};

const FORK: &[u8] = include_bytes!("sample.rsrc");
const MAC_BINARY: &[u8] = include_bytes!("sample.macbin");
const BIN_HEX: &[u8] = include_bytes!("sample.hqx");

const ALL: [Container; 5] = [
    Container::MacBinary,
    Container::BinHex,
    Container::AppleSingle,
    Container::AppleDouble,
    Container::BareFork,
];

fn sample() -> MacFile {
    MacFile::unpack(MAC_BINARY).unwrap().unwrap().0
}

fn refusal(bytes: &[u8]) -> String {
    Application::parse(bytes).unwrap_err().to_string()
}

#[test]
fn a_fork_is_read_and_written_as_macresources_does() {
    let fork = Fork::parse(FORK).unwrap();
    let names: Vec<_> = fork.resources.iter().map(Resource::to_string).collect();
    assert_eq!(names, ["'CODE' 0", "'CODE' 1", "'STR ' -16396", "'none' 7"]);
    let string = fork.find(*b"STR ", -16396).unwrap();
    assert_eq!(
        (string.name.as_deref(), &*string.data),
        (Some(&b"Caf\x8E"[..]), &b"\x05Hello"[..])
    );
    assert_eq!(fork.resources[1].attributes, 0x34);
    // It leaves out the map's copy of the header.
    let (ours, map) = (
        fork.to_bytes().unwrap(),
        usize::from(FORK[6]) << 8 | usize::from(FORK[7]),
    );
    assert_eq!(
        (&ours[..map], &ours[map + 16..]),
        (&FORK[..map], &FORK[map + 16..])
    );
}

#[test]
fn mac_binary_and_bin_hex_are_read_as_hfsutils_wrote_them() {
    let text = String::from_utf8(BIN_HEX.into()).unwrap();
    let posted = format!("Subject: a sample\n\n{text}\n-- \nA signature: ours\n");
    let wide: Vec<u8> = format!("\u{FEFF}{text}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    let (on_a_mac, on_dos) = (text.replace('\n', "\r"), text.replace('\n', " \r\n"));
    let preface = "A long preface.\n".repeat(40);
    let downloaded = format!("{preface}{posted}\x1A\0\0\0").replace("e m", "e\u{A0}m");
    for bytes in [
        downloaded.as_bytes(),
        MAC_BINARY,
        BIN_HEX,
        posted.as_bytes(),
        on_a_mac.as_bytes(),
        on_dos.as_bytes(),
        &wide,
    ] {
        let (file, _) = MacFile::unpack(bytes).unwrap().unwrap();
        assert_eq!(
            (&file.name[..], file.kind(), file.creator()),
            (&b"Sample"[..], *b"APPL", *b"Smpl")
        );
        assert_eq!(
            file.data_fork,
            [&[0x90; 5][..], b"data", &[0; 300]].concat()
        );
        assert_eq!(Fork::parse(&file.resource_fork), Fork::parse(FORK));
    }
    assert_eq!(sample().pack(Container::MacBinary).unwrap(), MAC_BINARY);
}

#[test]
fn every_container_gives_back_what_it_has_room_for() {
    let file = sample();
    for container in ALL {
        let (again, found) = MacFile::unpack(&file.pack(container).unwrap())
            .unwrap()
            .unwrap();
        assert_eq!(
            (found, &again.resource_fork),
            (container, &file.resource_fork)
        );
        assert_eq!(again.data_fork == file.data_fork, container.holds_data());
        assert_eq!(again.kind() == *b"APPL", container != Container::BareFork);
    }
}

#[test]
fn an_application_has_its_code_placed_and_named() {
    let application = Application::parse(FORK).unwrap().unwrap();
    assert_eq!(
        (
            application.entry,
            application.above_a5,
            application.below_a5
        ),
        (0x1_0004, 40, 256)
    );
    let routines = application.segments[0].routines();
    assert_eq!(
        (&routines[0].name[..], routines[0].address, routines.len()),
        ("Star", 0x1_0004, 1)
    );
}

#[test]
fn a_cut_file_is_never_taken_for_a_whole_one() {
    let whole = sample();
    for container in ALL {
        let bytes = whole.pack(container).unwrap();
        for length in 0..bytes.len() {
            match MacFile::unpack(&bytes[..length]) {
                Ok(Some((file, _))) => assert_eq!(file.resource_fork, whole.resource_fork),
                // Too little is left to tell what it was.
                Ok(None) => assert!(length < 83, "{container:?} at {length}"),
                Err(error) => assert!(matches!(error, Error::Cut { .. }), "{error}"),
            }
        }
    }
}

#[test]
fn damage_is_named_and_never_panics() {
    let changed =
        |bytes: &[u8], at: usize, byte: u8| [&bytes[..at], &[byte], &bytes[at + 1..]].concat();
    assert!(refusal(&changed(MAC_BINARY, 90, 1)).contains("wrong checksum"));
    assert!(refusal(&changed(BIN_HEX, 150, b'k')).contains("damaged"));
    assert!(refusal(&changed(BIN_HEX, 150, b'~')).contains("'~'"));
    assert!(refusal(&changed(FORK, 281, 9)).contains("'CODE' 9, which is missing"));
    let mut rng = fastrand::Rng::with_seed(1);
    for container in ALL.repeat(2000) {
        let mut bytes = sample().pack(container).unwrap();
        for _ in 0..3 {
            let at = rng.usize(..bytes.len());
            bytes[at] = [0, 0xFF, rng.u8(..)][rng.usize(..3)];
        }
        if let Ok(Some(application)) = Application::parse(&bytes) {
            let holds_entry = |segment: &reptil_resources::CodeSegment| {
                segment.routines();
                (segment.address..segment.address + segment.bytes.len() as u32)
                    .contains(&application.entry)
            };
            assert!(application.segments.iter().any(holds_entry));
        }
    }
}

#[test]
fn what_is_no_application_is_named() {
    let packed = |kind: &[u8; 4], creator: &[u8; 4], resources: &[Resource]| {
        let (mut file, mut fork) = (MacFile::new(b"A", *kind, *creator), Fork::default());
        fork.resources = resources.into();
        file.resource_fork = fork.to_bytes().unwrap();
        file.pack(Container::BinHex).unwrap()
    };
    for (bytes, cause) in [
        (
            b"SIT!\0\x01\0\0\0\x16rLau\x01".to_vec(),
            "StuffIt archive, not an application; unpack it with `unar`",
        ),
        (packed(b"PACT", b"CPCT", &[]), "Compact Pro"),
        (packed(b"APPL", b"aust", &[]), "self-extracting"),
        (packed(b"TEXT", b"ttxt", &[]), "document of type 'TEXT'"),
        (packed(b"APPL", b"????", &[]), "no 'CODE' 0"),
        (
            packed(b"APPL", b"????", &[Resource::new(*b"cfrg", 0, b"")]),
            "PowerPC",
        ),
    ] {
        assert!(refusal(&bytes).contains(cause), "{cause}");
    }
    assert_eq!(
        Application::parse(&[0, 1, 0, 0, 0, 0, 4, 0].repeat(100)),
        Ok(None)
    );
}
