//! Runs the sources in `fixtures/` and `motorola/`, whose comments say what is expected.
//!
//! `;= 4E71` gives the next bytes of the program. `;! text` says that its line has an error whose
//! report holds that text. `;? text` says so of a warning. `;--- name` starts another file.

use std::fs;

use reptil_asm::{Dialect, Program};

use crate::{link, options_for};

/// The name, the text and the dialect of each fixture.
pub(crate) fn all() -> Vec<(String, String, Dialect)> {
    [
        in_folder("fixtures", Dialect::Mds),
        in_folder("motorola", Dialect::Motorola),
    ]
    .concat()
}

fn in_folder(name: &str, dialect: Dialect) -> Vec<(String, String, Dialect)> {
    let folder = format!("{}/tests/assembler/{name}", env!("CARGO_MANIFEST_DIR"));
    let read = |entry: std::io::Result<fs::DirEntry>| {
        let entry = entry.unwrap();
        let name = entry.file_name().into_string().unwrap();
        (name, fs::read_to_string(entry.path()).unwrap(), dialect)
    };
    let mut all: Vec<_> = fs::read_dir(folder).unwrap().map(read).collect();
    all.sort_by(|a, b| a.0.cmp(&b.0));
    assert!(all.len() > 10);
    all
}

/// The name and the text of each file of a fixture.
fn files<'a>(name: &'a str, text: &'a str) -> Vec<(&'a str, &'a str)> {
    let mut parts = text.split(";--- ");
    let first = (name, parts.next().unwrap());
    let others = parts.map(|part| part.split_once('\n').unwrap());
    [first].into_iter().chain(others).collect()
}

fn assemble(
    files: &[(&str, &str)],
    dialect: Dialect,
    save: impl Fn(&str) -> Vec<u8>,
) -> Result<Program, String> {
    let saved: Vec<Vec<u8>> = files.iter().map(|(_, text)| save(text)).collect();
    let files: Vec<_> = (files.iter().zip(&saved))
        .map(|(file, bytes)| (file.0, &bytes[..]))
        .collect();
    link(&files, &options_for(dialect)).map_err(|errors| errors.to_string())
}

#[test]
fn sources_give_the_bytes_in_their_comments() {
    for (name, text, dialect) in all().iter().filter(|(_, text, _)| !text.contains(";!")) {
        let program = assemble(&files(name, text), *dialect, |text| text.into());
        let program = program.unwrap_or_else(|errors| panic!("{errors}"));
        let digits: String = program
            .bytes
            .iter()
            .map(|byte| format!("{byte:02X}"))
            .collect();
        let (mut rest, warnings) = (digits.as_str(), program.warnings());
        let mut warnings = warnings.messages();
        for line in text.lines() {
            let (line, warning) = line.split_once(";?").unwrap_or((line, ""));
            if !warning.is_empty() {
                let found = warnings.next().unwrap_or_default();
                assert!(found.contains(warning.trim()), "{name}: {line}: {found}");
            }
            let expected = line.split_once(";=").unwrap_or_default().1.replace(' ', "");
            let found;
            (found, rest) = rest.split_at(expected.len().min(rest.len()));
            assert_eq!(found, expected, "{name}: {line}");
        }
        assert_eq!(rest, "", "{name} has more bytes");
        assert_eq!(warnings.next(), None, "{name}");
    }
}

#[test]
fn sources_give_all_the_errors_in_their_comments_and_no_others() {
    for (name, text, dialect) in all().iter().filter(|(_, text, _)| text.contains(";!")) {
        let files = files(name, text);
        let rendered = assemble(&files, *dialect, |text| text.into()).expect_err(name);
        // A report quotes its line, and with it the expectation.
        let uncommented = rendered
            .lines()
            .map(|line| line.split(";!").next().unwrap());
        let rendered = uncommented.collect::<Vec<_>>().join("\n");
        let mut reports: Vec<&str> = rendered.split("\n\n").collect();
        for (file, text) in files {
            for (line, number) in text.lines().zip(1..) {
                for expected in line.split(";!").skip(1).map(str::trim) {
                    let place = format!("--> {file}:{number}:");
                    let is_it =
                        |report: &&str| report.contains(&place) && report.contains(expected);
                    let found = reports.iter().position(is_it);
                    reports
                        .remove(found.unwrap_or_else(|| panic!("{place} {expected}\n{rendered}")));
                }
            }
        }
        assert!(
            reports.is_empty(),
            "not expected:\n{}",
            reports.join("\n\n")
        );
    }
}

#[test]
fn every_encoding_and_line_end_gives_the_same_program() {
    fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
        format!("\u{FEFF}{text}")
            .encode_utf16()
            .flat_map(order)
            .collect()
    }
    let ways: [fn(&str) -> Vec<u8>; 8] = [
        |text| format!("{text}\x1A\0\0\0").into(),
        |text| utf16(&format!("{text}\x1A\0"), u16::to_le_bytes),
        |text| reptil_text::mac_roman::encode(&text.replace('\n', "\r")).unwrap(),
        |text| format!("\u{FEFF}{}", text.replace('\n', "\r\n")).into(),
        |text| text.replace("    ", "\t").trim_end().into(),
        |text| text.replace('\n', " \n\n").into(),
        |text| utf16(text, u16::to_le_bytes),
        |text| utf16(text, u16::to_be_bytes),
    ];
    for (name, text, dialect) in all().iter().filter(|(_, text, _)| !text.contains(";!")) {
        let files = files(name, text);
        if text.contains("INCBIN") {
            continue;
        }
        let plain = assemble(&files, *dialect, |text| text.into())
            .unwrap()
            .bytes;
        for save in ways {
            assert_eq!(
                assemble(&files, *dialect, save).unwrap().bytes,
                plain,
                "{name}"
            );
        }
    }
}
