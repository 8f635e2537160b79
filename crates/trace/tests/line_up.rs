//! Where a reference of addresses alone is lined up, against a search that tries every place.

use reptil_trace::{Comparison, Options, Reader, Start, compare};

/// Two instructions that no reference has, so that the sides never start together.
const PROLOGUE: [u32; 2] = [0x100, 0x102];

/// Stands for an instruction that the reference folds away.
const FOLDED: u32 = 0;

fn log(pcs: &[u32]) -> String {
    let line = |pcs: &[u32]| match pcs[0] {
        FOLDED => format!("   (loops for {} instructions)\n", pcs.len()),
        pc => format!("{pc:06X}: nop\n"),
    };
    pcs.chunk_by(|&a, &b| [a, b] == [FOLDED; 2])
        .map(line)
        .collect()
}

fn compared(reference: &[u32], run: &[u32]) -> Comparison {
    let (ours, theirs) = (log(&[&PROLOGUE, run].concat()), log(reference));
    let options = Options::default();
    let mut actual = Reader::new("run", ours.as_bytes(), options.ignore).unwrap();
    let mut reference = Reader::new("reference", theirs.as_bytes(), options.ignore).unwrap();
    compare(&mut reference, &mut actual, &options).unwrap()
}

fn lined_up_at(place: usize) -> Start {
    Start::LinedUp((PROLOGUE.len() + place) as u64)
}

/// `passes` through `body`, and the instruction after the loop.
fn looped(body: &[u32], passes: usize, exit: u32) -> Vec<u32> {
    [body.repeat(passes), vec![exit]].concat()
}

#[test]
fn a_long_loop_is_found_after_others_that_almost_fit() {
    for body in [&[0x400][..], &[0x400, 0x400, 0x402]] {
        let passes = |instructions: usize| instructions / body.len();
        let reference = [
            looped(body, passes(20_000), 0x500),
            looped(body, passes(10_000), 0x500),
        ]
        .concat();
        // The best place for a long time, then loops that end too soon, then ones that end too late.
        let before = [
            looped(body, passes(20_000), 0x500),
            looped(body, passes(5_000), 0x600),
            looped(body, passes(19_000), 0x600).repeat(8),
            looped(body, passes(60_000), 0x600).repeat(3),
        ]
        .concat();
        let found = compared(&reference, &[&before[..], &reference].concat());
        assert_eq!(found.start, lined_up_at(before.len()));
        assert!(found.is_match());
    }
}

#[test]
fn the_place_is_the_earliest_where_most_agrees() {
    let mut random = fastrand::Rng::with_seed(1987);
    for _ in 0..2000 {
        let mut loops = |count: usize| -> Vec<u32> {
            let mut pcs = Vec::new();
            for _ in 0..count {
                let body = &[0x400, 0x400, 0x402][..random.usize(1..=3)];
                pcs.extend(looped(body, random.usize(1..6), 0x404));
            }
            pcs
        };
        let (mut reference, run) = (loops(3), loops(12));
        for _ in 0..random.usize(..3) {
            let inner = random.usize(1..reference.len() - 1);
            reference[inner] = FOLDED;
        }
        let agreeing = |place: &usize| {
            let pairs = reference.iter().zip(&run[*place..]);
            let shown = pairs.filter(|(one, _)| **one != FOLDED);
            shown.take_while(|(one, other)| one == other).count()
        };
        let place = (0..run.len()).rev().max_by_key(agreeing).unwrap();
        let found = compared(&reference, &run);
        assert_eq!(found.start, lined_up_at(place), "{reference:X?} {run:X?}");
    }
}
