//! Pictures off the screen, and their PBM files.

use std::collections::BTreeSet;

use crate::support::Sandbox;
use crate::support::screenshot::{Point, points};
use crate::{black, outline, play, play_with};

/// A frame of 11 by 5 with a dot in it, in the picture `P`.
const MAKE: &str = "\" pictures\" USE 11 5 NEW-PICTURE 'P :IS
    P DRAW-IN 0 0 11 5 FRAME-RECT 2 2 PLOT 20 2 PLOT THE-SCREEN DRAW-IN";

const ROWS: [u8; 10] = [0xFF, 0xE0, 0x80, 0x20, 0xA0, 0x20, 0x80, 0x20, 0xFF, 0xE0];

fn shape_at(h: i32, v: i32) -> BTreeSet<Point> {
    outline([h, v, h + 11, v + 5])
        .chain([(h + 2, v + 2)])
        .collect()
}

fn drawn(sandbox: &Sandbox, source: &str) -> BTreeSet<Point> {
    black(&play(sandbox, source, "").1)
}

#[test]
fn a_picture_is_drawn_in_unseen_and_then_copied() {
    let sandbox = Sandbox::new();
    let after = |text: &str| drawn(&sandbox, &format!("{MAKE} {text}"));
    assert_eq!(after(""), [].into());
    assert_eq!(after("P 101 50 PUT-PICTURE"), shape_at(101, 50));
    assert_eq!(
        after("P COPY-PICTURE P DRAW-IN WIPE THE-SCREEN DRAW-IN 7 9 PUT-PICTURE"),
        shape_at(7, 9)
    );
    assert_eq!(
        after("P 9 9 PUT-PICTURE 2 'COPY-MODE <- P 9 9 PUT-PICTURE"),
        [].into()
    );
    let forgotten = "'MARK :HAS 64 64 NEW-PICTURE DRAW-IN 'MARK FORGET P 3 3 PUT-PICTURE";
    assert_eq!(after(forgotten), shape_at(3, 3));
    let grabbed = "P 33 44 PUT-PICTURE 13 7 NEW-PICTURE DUP 32 43 GET-PICTURE WIPE 0 0 PUT-PICTURE";
    assert_eq!(after(grabbed), shape_at(1, 1));
    let doubled = shape_at(0, 0)
        .into_iter()
        .flat_map(|(h, v)| points([2 * h, 2 * v, 2 * h + 2, 2 * v + 2]));
    assert_eq!(after("P 0 0 22 10 STRETCH-PICTURE"), doubled.collect());
    let wide = "900 400 NEW-PICTURE DUP DRAW-IN P 800 380 PUT-PICTURE THE-SCREEN DRAW-IN -700 -300 PUT-PICTURE";
    assert_eq!(after(wide), shape_at(100, 80));
}

#[test]
fn a_picture_is_kept_by_a_file_and_by_save() {
    let sandbox = Sandbox::new();
    drawn(
        &sandbox,
        &format!("{MAKE} P \" p.pbm\" SAVE-PICTURE P DRAW-IN \" p.rom\" SAVE"),
    );
    assert_eq!(sandbox.read("p.pbm"), [b"P4\n11\n5\n", &ROWS[..]].concat());
    let (_, shot) = play_with(
        &sandbox,
        &["--image", "p.rom", "-e", "P 3 4 PUT-PICTURE"],
        "",
    );
    assert_eq!(black(&shot), shape_at(3, 4));

    let digits = "11111111111\r\n1 0 0 0 0 0 0 0 0 0 1\r\n10100000001 10000000001\n11111111111";
    sandbox.write(
        "binary.pbm",
        [b"P4 # by hand\n#\n11\t5\n", &ROWS[..]].concat(),
    );
    let plain = format!("\u{FEFF}P1\r\n# digits\r\n11 5\r\n{digits}");
    let wide: Vec<_> = plain.encode_utf16().flat_map(u16::to_le_bytes).collect();
    sandbox.write("plain.pbm", plain);
    sandbox.write("wide.pbm", wide);
    for name in ["p.pbm", "binary.pbm", "plain.pbm", "wide.pbm"] {
        let source = format!("\" pictures\" USE \" {name}\" LOAD-PICTURE 5 6 PUT-PICTURE");
        assert_eq!(drawn(&sandbox, &source), shape_at(5, 6), "{name}");
    }
}

#[test]
fn what_is_not_a_picture_is_refused_with_the_cause() {
    let sandbox = Sandbox::new();
    for (bytes, cause) in [
        (&b""[..], "THE FILE ENDS INSIDE THE PICTURE"),
        (b"P4 16 2\nabc", "THE FILE ENDS INSIDE THE PICTURE"),
        (b"\x89PNG\r\n", "NOT A PBM FILE"),
        (b"P5 1 1 255 x", "NOT A PBM FILE"),
        (b"P1 2 1 12", "NOT A PBM FILE"),
        (b"P4 0 1 ", "A PICTURE HAS FROM 1 TO 4096"),
        (b"P4 65537 1 ", "A PICTURE HAS FROM 1 TO 4096"),
        (b"P4 1024 1024 ", "A PICTURE HAS FROM 1 TO 4096"),
    ] {
        sandbox.write("bad.pbm", bytes);
        let outcome = sandbox.run(&["-e", "\" pictures\" USE \" bad.pbm\" LOAD-PICTURE"]);
        outcome.exits(1).says(&format!("bad.pbm: {cause}"));
    }
    let outcome = sandbox.run(&["-e", "\" pictures\" USE 20 RESERVE DRAW-IN"]);
    outcome.exits(1).says("THAT IS NOT A PICTURE");
}
