//! S-records and Intel HEX. The literal records were checked with srecord.

use reptil_image::{Image, Records, segments};

const MOTOROLA: &str =
    "S00600004844521B\nS10710004E714E7566\nS2060200000102F4\nS5030002FA\nS9031002EA\n";
const INTEL: &str =
    ":041000004E714E756A\n:020000022000DC\n:020000000102FB\n:0400000500001002E5\n:00000001FF\n";

type Contents = (Vec<(u32, Vec<u8>)>, u32);

fn read(file: impl AsRef<[u8]>) -> Result<Contents, String> {
    let image = Image::parse(file.as_ref()).map_err(|error| error.to_string())?;
    let segments = image.segments.into_iter().map(|s| (s.address, s.bytes));
    Ok((segments.collect(), image.entry))
}

#[test]
fn records_are_read_however_they_were_saved() {
    let expected = (
        vec![
            (0x1000, vec![0x4E, 0x71, 0x4E, 0x75]),
            (0x2_0000, vec![1, 2]),
        ],
        0x1002,
    );
    for text in [MOTOROLA, INTEL] {
        let wide = format!("\u{FEFF}{text}")
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect();
        let texts = [
            text.into(),
            text.to_lowercase(),
            text.trim_end().into(),
            text.replace('\n', "\r"),
            text.replace('\n', " \r\n\0\0\0") + "\x1A\x1A\x1A",
            format!(
                "\u{FEFF}; made by hand\n\n{}",
                text.replace('\n', "  ; a remark\n")
            ),
        ];
        for file in texts.map(String::into_bytes).into_iter().chain([wide]) {
            assert_eq!(read(&file).as_ref(), Ok(&expected), "{file:?}");
        }
    }
}

#[test]
fn damage_is_named_with_its_line() {
    for (text, from, to, cause) in [
        (
            MOTOROLA,
            "4E7566",
            "4E7666",
            "line 2: the checksum is 66, but the record's bytes give 65",
        ),
        (MOTOROLA, "0102F4", "01", "line 3: the record is cut short"),
        (
            MOTOROLA,
            "0102F4",
            "0102F400",
            "line 3: the record is too long",
        ),
        (
            MOTOROLA,
            "0102F4",
            "O102F4",
            "line 3: `O` is not a hex digit",
        ),
        (
            MOTOROLA,
            "S2060200000102F4\n",
            "",
            "line 3: this record counts 2 data records, but 1",
        ),
        (MOTOROLA, "S00", "X00", "line 1: an S-record starts with"),
        (
            MOTOROLA,
            "S2060200000102F4",
            "S206FFFFFF0102F9",
            "line 3: the record runs past the 16 MB",
        ),
        (INTEL, ":00000001FF\n", "", "line 4: the file is cut short"),
        (
            INTEL,
            ":020000022000DC",
            ":020000062000D8",
            "line 2: Intel HEX has no record of type 06",
        ),
    ] {
        let error = read(text.replace(from, to)).unwrap_err();
        assert!(error.starts_with(cause), "{error}");
    }
    assert_eq!(
        read("S0030000FC\nS9030000FC\n").unwrap_err(),
        "it holds nothing to load"
    );
}

#[test]
fn no_changed_digit_of_a_record_goes_unnoticed() {
    for text in [&MOTOROLA[17..], INTEL] {
        for (at, digit) in text.char_indices().filter(|(_, c)| c.is_ascii_hexdigit()) {
            let is_kind = text[..at].ends_with('S');
            let changed = format!(
                "{}{}{}",
                &text[..at],
                if digit == '0' { 1 } else { 0 },
                &text[at + 1..]
            );
            assert!(is_kind || read(&changed).is_err(), "{changed}");
        }
    }
}

#[test]
fn the_start_is_the_one_stated_or_the_vectors_or_the_first_code() {
    let code: &[u8] = &[0x4E, 0x71, 0x4E, 0x71];
    let rom = [&[0, 0, 8, 0, 0, 0, 0x80, 0x0A], code].concat();
    let padded = [&[0; 6], code].concat();
    for (origin, bytes, stated, entry, stack) in [
        (0x900, code, None, 0x900, None),
        (0x900, code, Some(0x902), 0x902, None),
        (0, &padded, None, 6, None),
        (0x8000, &rom, None, 0x800A, Some(0x800)),
        (0x8000, &rom, Some(0x8000), 0x800A, Some(0x800)),
        (0x8000, &rom, Some(0x8008), 0x8008, Some(0x800)),
    ] {
        let text = Records::S19.write(&[(origin, bytes)], stated).unwrap();
        let image = Image::parse(text.as_bytes()).unwrap();
        assert_eq!((image.entry, image.stack), (entry, stack), "{text}");
    }
}

#[test]
fn what_is_written_is_what_other_tools_write_and_reads_back() {
    let pieces: [(u32, &[u8]); 1] = [(0x1000, &[0x4E, 0x71, 0x4E, 0x75])];
    let written = |records: Records| records.write(&pieces, Some(0x1002)).unwrap();
    assert_eq!(
        written(Records::S19),
        "S0030000FC\nS10710004E714E7566\nS9031002EA\n"
    );
    assert_eq!(
        written(Records::IntelHex),
        ":041000004E714E756A\n:0400000500001002E5\n:00000001FF\n"
    );
    let too_high = Records::S19.write(&[(0xFFFF, &[1, 2])], None).unwrap_err();
    assert!(too_high.to_string().contains(".s28"));

    let mut random = fastrand::Rng::with_seed(19);
    for records in [Records::S28, Records::S37, Records::IntelHex].repeat(20) {
        let address = random.u32(1..255) * 0x1_0000 - random.u32(..100);
        let bytes: Vec<_> = (0..random.u32(1..200)).map(|_| random.u8(..)).collect();
        let text = records.write(&[(address, &bytes)], None).unwrap();
        let [segment] = &segments(text.as_bytes(), None).unwrap()[..] else {
            panic!("{text}");
        };
        assert_eq!((segment.address, &segment.bytes), (address, &bytes));
    }
}
