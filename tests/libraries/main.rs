//! The libraries, through the binary. Their dialogues are with the other transcripts, in
//! `tests/data/language/`.

#[path = "../support/mod.rs"]
mod support;

mod assembler;
mod floats;
mod life;
mod pictures;
mod plotter;
mod reptile;
mod screen;
mod sections;

use std::collections::BTreeSet;

use support::Sandbox;
use support::screenshot::{Point, Shot, points};

fn black(picture: &Shot) -> BTreeSet<Point> {
    picture.black().collect()
}

/// The points just inside a rectangle.
fn outline(rectangle @ [left, top, right, bottom]: [i32; 4]) -> impl Iterator<Item = Point> {
    points(rectangle)
        .filter(move |&(h, v)| h == left || h == right - 1 || v == top || v == bottom - 1)
}

/// Runs `source` in decimal, and then the event script. Returns what it printed and drew.
fn play(sandbox: &Sandbox, source: &str, events: &str) -> (String, Shot) {
    sandbox.write("program.rep", format!("DEC {source}"));
    play_with(sandbox, &["program.rep"], events)
}

fn play_with(sandbox: &Sandbox, arguments: &[&str], events: &str) -> (String, Shot) {
    sandbox.write("user.events", events);
    let rest = ["--events", "user.events", "--screenshot", "screen.png"];
    let outcome = sandbox.run(&[arguments, &rest].concat()).exits(0);
    (outcome.stdout, Shot::read(sandbox, "screen.png"))
}

#[test]
fn all_load_together_in_any_order_and_leave_room() {
    let mut names = ["doubles", "files", "floats", "graphics", "life"];
    for _ in 0..2 {
        let uses = names.map(|name| format!("\" {name}\" USE\n")).concat();
        let verbs: String = (0..500)
            .map(|number| format!("'VERB-{number} DO: {number} :END\n"))
            .collect();
        let source = format!(
            "{uses} FREE-BYTES 16384 SWAP U<? = {verbs} 100000 D>F 0.5 F+ F= 7. D= VERB-499 ="
        );
        let (output, _) = play(&Sandbox::new(), &source, "");
        assert_eq!(output, "-1 100000.5 7 499\n");
        names.reverse();
    }
}

/// A library that is forgotten leaves no hook behind, and its routines keep A6.
#[test]
fn each_can_be_forgotten_and_none_disturbs_locals() {
    let sandbox = Sandbox::new();
    let (names, _) = play(&sandbox, "LIBRARIES?", "");
    for name in names.split_whitespace() {
        let source = format!(
            "'SIZES DO: EOT EOC CELLS HELP-END + + + :END SIZES \" {name}\" USE '[{name}] FORGET
             SIZES =? = \" x\" EON =? = 'F DO: 7 :END 'F UNDO: 'F FORGET"
        );
        assert_eq!(
            play(&sandbox, &source, "").0,
            "-1 -1\n'F DO:\n  7\n:END\n",
            "{name}"
        );
    }
    let source = "\" locals\" USE \" life\" USE FREEZE
        'F DO: { X } RANDOM-BOARD STEP \" é\" >ROMAN WORD^0 ROMAN>UTF-8 LOOK-UP DROP X :END 7 F =";
    assert_eq!(play(&sandbox, source, "").0, "7\n");
}
