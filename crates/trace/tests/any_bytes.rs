//! No log, however mangled, makes the reader or the comparison panic.

use reptil_trace::{Options, Reader, compare};

const SEEDS: [&str; 7] = [
    "PC=00000400 CYC=0 SR=2700 D0=00000000 A7=00070000 ; Start: NOP\n",
    "D0=00000001 SP=00070000 000400: move (A0), D0\n\n   (loops for 5 instructions)\n   (interrupted at 000404, IRQ 4)\n",
    "D0 = 00000000   A0 = 00000000   F0 = 7fff\nPC = 00000400   SR = 2700 T:0 I:7 SI -----\n",
    "cpu video_cyc=   100 100@  0 100 : 00000400 7005   moveq #$05,d0\n  D0 00000005\nNext PC: 00000404\n",
    "PC|Raw|Cycles|Instruction|D0|SR\n00000400|7005|4|MOVEQ|00000000|2700\n--- Exception: x\n",
    "000400:  7005  moveq   5, D0      D0:00000000 A7:00010000 SR:2700 USP:00000000 xnzvc\n",
    "E 400: 7005                : moveq   #$5, D0\n",
];

const PIECES: [&str; 12] = [
    "é",
    "\u{2003}",
    "=",
    ":",
    " ",
    "\n",
    "|",
    "$",
    "0x",
    "9223372036854775807",
    "FFFFFFFF",
    " CYC=",
];

fn mangled(random: &mut fastrand::Rng) -> Vec<u8> {
    let mut log = random.choice(SEEDS).unwrap().repeat(3).into_bytes();
    for _ in 0..random.usize(..5) {
        let start = random.usize(..log.len());
        let end = (start + random.usize(..4)).min(log.len());
        match random.u8(..4) {
            0 => log[start] = random.u8(..),
            1 => log.truncate(start + 1),
            _ => drop(log.splice(start..end, random.choice(PIECES).unwrap().bytes())),
        }
    }
    log
}

#[test]
fn a_log_is_refused_or_matches_itself() {
    let mut random = fastrand::Rng::with_seed(1987);
    let mut options = Options::default();
    let mut matches = 0;
    for _ in 0..4000 {
        options.keep_going = random.bool();
        let (one, other) = (mangled(&mut random), mangled(&mut random));
        let outcome = |right: &[u8]| {
            let mut left = Reader::new("left", &one[..], options.ignore)?;
            compare(
                &mut left,
                &mut Reader::new("right", right, options.ignore)?,
                &options,
            )
        };
        if let Ok(found) = outcome(&one) {
            assert!(
                found.is_match() && found.records > 0,
                "{}",
                String::from_utf8_lossy(&one)
            );
            matches += 1;
        }
        assert!(outcome(&other).map_or(true, |found| found.records > 0 || !found.is_match()));
    }
    assert!(matches > 2000, "only {matches} logs were read");
}

/// In quadratic time, these would take hours.
#[test]
fn a_long_line_of_names_is_passed() {
    for piece in ["D0 [é", "D0-", "SR.", "x=1,", "d=[", "OP ["] {
        let log = format!("PC=400\n{}\nPC=402\n", piece.repeat(100_000));
        let format = Reader::new("log", log.as_bytes(), Default::default()).map(|it| it.format());
        assert_eq!(format.unwrap(), reptil_trace::Format::Pairs, "{piece}");
    }
}
