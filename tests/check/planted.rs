//! Single wrong bits in the logs of MAME and Hatari.

use reptil_trace::{Entry, Field, ReadError, Source};

use super::*;

/// The records that are checked before and after a planted one.
const AROUND: (usize, usize) = (400, 4);

struct Entries(std::vec::IntoIter<Entry>);

impl Source for Entries {
    fn next(&mut self, _: u64) -> Result<Option<Entry>, ReadError> {
        Ok(self.0.next())
    }
}

/// Of so many wrong bits, how many are reported as the one fault, at their line.
fn found_of(count: usize, name: &str, reads_a_device: impl Fn(&str) -> bool) -> usize {
    let file = std::fs::File::open(log(name)).unwrap();
    let mut reader = Reader::new(name, file, Default::default()).unwrap();
    let entries: Vec<_> = std::iter::from_fn(|| reader.next(0).unwrap()).collect();
    let mut random = fastrand::Rng::with_seed(1987);
    let mut found = 0;
    for _ in 0..count {
        let places = std::iter::repeat_with(|| random.usize(AROUND.0..entries.len() - AROUND.1));
        let place = { places }
            .find(|&it| !reads_a_device(&entries[it - 1].text))
            .unwrap();
        let mut window = entries[place - AROUND.0..place + AROUND.1].to_vec();
        let record = &mut window[AROUND.0].record;
        // PC and the flags are few bits, but they are where emulators go wrong.
        let (field, bit) = match random.u8(..4) {
            0 => (
                Field::SR,
                random.choice([0, 1, 2, 3, 4, 8, 9, 10, 13, 15]).unwrap(),
            ),
            1 => (Field::PC, random.u32(..24)),
            _ => (Field::register(random.u8(..16)), random.u32(..32)),
        };
        record.set(field, record.get(field).unwrap() ^ 1 << bit);
        let findings = reptil_check::check(&mut Entries(window.into_iter()), &Options::default());
        let findings = findings.unwrap();
        match &findings.faults[..] {
            [one] if one.count == 1 && Some(one.line) == entries[place].first_line => found += 1,
            _ => eprintln!(
                "bit {bit} of {} after `{}`:\n{findings}",
                field.name(),
                entries[place - 1].text
            ),
        }
    }
    eprintln!("{name}: {found} of {count}");
    found
}

#[test]
fn nearly_all_are_found_in_a_mega_drive_log() {
    let devices = ["(A6), D0", "($8,A5)", "$a1", "$c0", "(A0), D"];
    let found = found_of(500, "md.mame-regs.log.gz", |text| {
        devices.iter().any(|it| text.contains(it))
    });
    assert!(found >= 490, "{found}");
}

#[test]
fn nearly_all_are_found_in_an_atari_st_log() {
    let devices = ["$8209", "$8260", "$fa", "$fc00,"];
    let found = found_of(500, "st.hatari-regs.log.gz", |text| {
        devices.iter().any(|it| text.contains(it))
    });
    assert!(found >= 490, "{found}");
}
