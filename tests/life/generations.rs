//! Generations and pattern files, from the command line.

use crate::support::Sandbox;
use crate::support::life::{CONWAY, from_rle, soup, to_rle};
use crate::support::screenshot::Shot;

#[test]
fn random_boards_match_an_independent_life_with_both_kinds_of_edge() {
    let sandbox = Sandbox::new();
    for (seed, edges) in [(1, "dead"), (2, "wrap")] {
        let start = soup(seed);
        sandbox.write("soup.rle", to_rle(&start));
        for generations in [0, 1, 2, 300] {
            let expected = CONWAY.evolve(&start, generations, edges == "wrap");
            let command = format!(
                "life soup.rle --edges {edges} --generations {generations} --save - --screenshot s.png"
            );
            let output = sandbox
                .run(&Vec::from_iter(command.split(' ')))
                .exits(0)
                .stdout;
            let (saved, summary) = output.split_once("!\n").unwrap();
            assert_eq!(from_rle(saved), expected, "{command}");
            assert_eq!(Shot::read(&sandbox, "s.png").cells(), expected, "{command}");
            assert_eq!(
                summary,
                format!("generation {generations}, population {}\n", expected.len())
            );
        }
    }
}

#[test]
fn a_full_board_makes_ten_generations_in_a_macintoshs_second() {
    let sandbox = Sandbox::new();
    sandbox.write("soup.rle", to_rle(&soup(3)));
    sandbox
        .run(&[
            "life",
            "soup.rle",
            "--generations",
            "10",
            "--record",
            "run.events",
        ])
        .exits(0);
    // The last line is `at CYCLE quit`, and its count includes starting up.
    let recording = sandbox.read_text("run.events");
    let cycles: u64 = recording
        .split_whitespace()
        .nth_back(1)
        .unwrap()
        .parse()
        .unwrap();
    assert!(cycles < 7_833_600, "{cycles}");
}

#[test]
fn it_starts_with_the_gun_which_adds_a_glider_every_thirty_generations() {
    let sandbox = Sandbox::new();
    sandbox
        .run(&["life", "--screenshot", "s.png"])
        .exits(0)
        .says("generation 0, population 36");
    sandbox
        .run(&["life", "--generations", "90"])
        .exits(0)
        .says("generation 90, population 51");
}

#[test]
fn a_saved_board_keeps_its_place_and_its_edges_whatever_it_is_called() {
    let sandbox = Sandbox::new();
    let glider = from_rle("bo$2bo$3o!");
    sandbox.write("corner.cells", to_rle(&glider));
    sandbox
        .run(&[
            "life",
            "corner.cells",
            "--edges",
            "wrap",
            "--generations",
            "280",
            "--save",
            "a.txt",
        ])
        .exits(0);
    sandbox
        .run(&["life", "a.txt", "--generations", "216", "--save", "b.txt"])
        .exits(0);
    // It has gone 124 cells each way, once round across and 49 more down.
    let expected = glider.iter().map(|&(x, y)| (x, y + 49)).collect();
    assert_eq!(from_rle(&sandbox.read_text("b.txt")), expected);
}

#[test]
fn a_run_that_is_switched_off_in_mid_generation_saves_a_whole_one() {
    let (sandbox, start) = (Sandbox::new(), soup(4));
    sandbox.write("soup.rle", to_rle(&start));
    for cycle in (2_000_000..2_300_000).step_by(50_000) {
        sandbox.write("e", format!("key cmd-g\nat {cycle} quit"));
        let output = sandbox
            .run(&["life", "soup.rle", "--events", "e", "--save", "out"])
            .exits(0);
        let generation = output
            .stdout
            .split([' ', ','])
            .nth(1)
            .unwrap()
            .parse()
            .unwrap();
        assert_eq!(
            from_rle(&sandbox.read_text("out")),
            CONWAY.evolve(&start, generation, false)
        );
    }
}

#[test]
fn a_script_does_not_cut_a_count_short_unless_it_stops_life() {
    let sandbox = Sandbox::new();
    for (script, generation) in [
        ("move 9 9", "generation 200,"),
        ("key cmd-k", "generation 0,"),
    ] {
        sandbox.write("e", script);
        sandbox
            .run(&["life", "--generations", "200", "--events", "e"])
            .exits(0)
            .says(generation);
    }
}

#[test]
fn refusals_name_their_cause_and_spare_an_old_file() {
    let sandbox = Sandbox::new();
    sandbox.write("tall.rle", "x = 111, y = 129\no128$110bo!");
    sandbox.write("old.rle", "kept");
    let run = |arguments: &[&str]| {
        sandbox
            .run(&[&["life", "--save", "old.rle"], arguments].concat())
            .exits(2)
    };
    run(&["tall.rle", "--generations", "1"])
        .says("tall.rle")
        .says("111 x 129");
    run(&["none.rle", "--generations", "1"]).says("none.rle");
    run(&["--generations", "3000000000"]).says("2147483647");
    if cfg!(target_os = "linux") {
        run(&[]).says("no display").says("--generations");
    }
    assert_eq!(sandbox.read_text("old.rle"), "kept");
}

#[test]
#[ignore = "needs a release build to be quick"]
fn the_count_goes_past_sixteen_bits() {
    let sandbox = Sandbox::new();
    let outcome = sandbox.pipe(
        &["life", "-", "--generations", "65537", "--save", "b"],
        "3o!",
    );
    outcome.exits(0).says("generation 65537, population 3");
    assert_eq!(
        from_rle(&sandbox.read_text("b")),
        [(61, 36), (61, 37), (61, 38)].into()
    );
}
