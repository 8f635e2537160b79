//! Checks against other people's files and programs.

use std::process::Command;

use crate::support::life::{Cells, from_rle, soup, to_rle};
use crate::support::{Outcome, Sandbox, project};

#[test]
#[ignore = "needs the published patterns in $REPTIL_SHARED/patterns or ../shared/patterns"]
fn published_patterns_load_with_their_populations_or_are_refused() {
    let shared = std::env::var("REPTIL_SHARED").unwrap_or_else(|_| project("../shared"));
    let path = |name: &str| format!("{shared}/patterns/{name}");
    let sandbox = Sandbox::new();
    for (name, first, thirtieth) in [
        ("gosper-crlf.rle", 36, 41),
        ("rpentomino.rle", 5, 27),
        ("rpentomino.cells", 5, 27),
        ("coeship-lowercase-rule.rle", 28, 36),
        ("10cell-rule-23-3.rle", 10, 58),
        ("bistable-rule-s23-b3.rle", 53, 53),
        ("44p123-odd-header.rle", 44, 80),
        ("56p6h1v0-crlf.cells", 56, 56),
        ("block-106.life", 4, 4),
    ] {
        let run = |file: &str, generations, save| {
            sandbox
                .run(&["life", file, "--generations", generations, "--save", save])
                .exits(0)
        };
        run(&path(name), "0", "a").says(&format!("population {first}\n"));
        run("a", "0", "b");
        assert_eq!(sandbox.read("a"), sandbox.read("b"));
        run("b", "30", "c").says(&format!("population {thirtieth}\n"));
    }
    for (name, cause) in [
        ("torus-suffix.rle", "98 x 98"),
        ("gunstar-big.rle", "149 x 149"),
        ("highlife-bomber.rle", "B36/S23"),
    ] {
        sandbox
            .run(&["life", &path(name), "--generations", "0"])
            .exits(2)
            .says(cause);
    }
}

#[test]
#[ignore = "needs bgolly"]
fn golly_goes_on_from_a_saved_board_as_life_does() {
    let sandbox = Sandbox::new();
    sandbox.write("soup.rle", to_rle(&soup(6)));
    for (edges, universe) in [("wrap", "B3/S23:T124,75"), ("dead", "B3/S23:P124,75")] {
        for (generations, file) in [("5", "early.rle"), ("205", "ours.rle")] {
            let options = [
                "--edges",
                edges,
                "--generations",
                generations,
                "--save",
                file,
            ];
            sandbox
                .run(&[&["life", "soup.rle"], &options[..]].concat())
                .exits(0);
        }
        // A board with dead edges is saved for an endless plane.
        let early = sandbox
            .read_text("early.rle")
            .replace("B3/S23\n", &format!("{universe}\n"));
        sandbox.write("early.rle", early);
        let mut golly = Command::new("bgolly");
        golly.args([
            "-a",
            "QuickLife",
            "-m",
            "200",
            "-o",
            "golly.rle",
            "early.rle",
        ]);
        Outcome::of(golly.current_dir(sandbox.folder()), b"").exits(0);
        // Golly writes only the box around the live cells.
        let [ours, theirs] = ["ours.rle", "golly.rle"].map(|file| {
            let cells = from_rle(&sandbox.read_text(file));
            let (left, top) = cells
                .iter()
                .fold((124, 75), |(l, t), &(x, y)| (x.min(l), y.min(t)));
            Cells::from_iter(cells.iter().map(|&(x, y)| (x - left, y - top)))
        });
        assert!(ours.len() > 100 && ours == theirs, "{edges}");
    }
}
