//! Random nested programs, run by REPTIL and by a model of its rules.

mod maker;
mod program;
mod rules;

use std::fmt::Write;

use fastrand::Rng;

use crate::typed;
use maker::{Maker, Scope};
use program::{Action, text};
use rules::Model;

const PRELUDE: &str = "\" locals\" USE DEC 'V0 :HAS 'V1 :HAS 'V2 :HAS\n";

/// Each program runs twice: from its source, and with the verbs as UNDO: shows them.
#[test]
fn random_programs_agree_with_the_model() {
    let (mut numbers, mut jumps) = (0, [0; 3]);
    for seed in 0..16 {
        let mut maker = Maker {
            random: Rng::with_seed(seed),
            verbs: 0,
        };
        let [mut definitions, mut undoing, mut lines] = [const { String::new() }; 3];
        let (mut model, mut verbs) = (Model::default(), Vec::new());
        for turn in 0..20 {
            let scope = if turn < 5 {
                Scope::verb()
            } else {
                Scope::default()
            };
            let depth = if turn < 5 { 2 } else { 3 };
            let block = [
                maker.action(depth, scope),
                maker.action(2, scope),
                Action::Show(maker.value(2, scope)),
            ];
            if turn < 5 {
                let head = format!("'VERB{turn} DO: {{ L0 L1 | L2 }}");
                writeln!(definitions, "{head} {}:END", text(&block)).unwrap();
                writeln!(undoing, "'VERB{turn} UNDO:").unwrap();
                verbs.push(Vec::from(block));
                maker.verbs += 1;
            } else {
                // At the prompt, each structure runs as it closes.
                let bare = text(&block[1..]).replace(">R NOT R>", "SWAP NOT SWAP");
                write!(lines, "( {})\n{bare}", text(&block[..1])).unwrap();
                model.run(&block, &verbs).unwrap();
            }
        }
        let expected = model.shown.iter().chain(&model.variables).chain(&[0]);
        let expected: Vec<_> = expected.map(i16::to_string).collect();
        let undone = typed(&format!("{PRELUDE}{definitions}{undoing}"));
        for definitions in [definitions, undone] {
            let source = format!("{PRELUDE}{definitions}{lines}V0 = V1 = V2 = DEPTH =\n");
            let output = typed(&source);
            let found: Vec<_> = output.split_whitespace().collect();
            assert_eq!(found, expected, "seed {seed}:\n{source}");
        }
        numbers += expected.len();
        jumps = [0, 1, 2].map(|kind| jumps[kind] + model.jumps[kind]);
    }
    assert!(numbers > 1000, "only {numbers} results");
    assert!(
        jumps.iter().all(|&count| count > 10),
        "only {jumps:?} jumps"
    );
}

#[test]
fn random_doubles_agree_with_the_model() {
    let mut random = Rng::with_seed(1);
    let (mut source, mut expected) = (String::from("\" doubles\" USE DEC\n"), String::new());
    for _ in 0..200 {
        let [a, b] = [(); 2].map(|()| (random.i32(..) >> random.u32(..32)) | 1);
        let results = [
            a.wrapping_add(b),
            a.wrapping_sub(b),
            a.wrapping_mul(b),
            a.wrapping_div(b),
        ];
        for (verb, result) in ["D+", "D-", "D*", "D/"].into_iter().zip(results) {
            write!(source, "{a}. {b}. {verb} D= ").unwrap();
            write!(expected, "{result} ").unwrap();
        }
        writeln!(source, "{a}. {b}. DMOD UD= {a}. {b}. D<? =").unwrap();
        writeln!(expected, "{} {}", a as u32 % b as u32, -i32::from(a < b)).unwrap();
    }
    assert_eq!(typed(&source), expected);
}
