//! Life as its user meets it, through event scripts and the screen.

use crate::support::Sandbox;
use crate::support::life::{CONWAY, Cells, from_rle, soup, to_rle, universe};
use crate::support::screenshot::Shot;

// Where the titles are in the menu bar.
const ABOUT: i32 = 25;
pub(crate) const FILE: i32 = 60;
pub(crate) const LIFE: i32 = 100;
pub(crate) const PATTERNS: i32 = 160;

const COUNTS: [i32; 4] = [220, 0, 504, 19];
pub(crate) const TITLE: [i32; 4] = [100, 21, 400, 38];
const ALERT_TEXT: [i32; 4] = [120, 90, 450, 190];

pub(crate) fn choose(menu: i32, item: i32) -> String {
    format!("drag {menu} 10 {menu} {}\n", 12 + 16 * item)
}

/// A place on the screen, for a script.
pub(crate) fn cell(x: i32, y: i32) -> String {
    format!("{} {}", 9 + 4 * x, 41 + 4 * y)
}

/// Runs the ROM itself, as `reptil run` does, and ends with the cursor out of the way.
#[track_caller]
pub(crate) fn play(sandbox: &Sandbox, script: &str) -> Shot {
    sandbox.write(".events", format!("{script}\nmove 0 0\nwait 20\nquit"));
    sandbox
        .run(&["run", "life", "--events", ".events", "--screenshot", ".png"])
        .exits(0);
    Shot::read(sandbox, ".png")
}

#[test]
fn step_go_stop_and_clear() {
    let sandbox = Sandbox::new();
    let gun = play(&sandbox, "").cells();
    let stepped = play(
        &sandbox,
        &format!("{}key cmd-t\nkey space", choose(LIFE, 1)),
    );
    assert_eq!(stepped.cells(), CONWAY.evolve(&gun, 3, false));
    sandbox
        .run(&["life", "--generations", "3", "--screenshot", "three.png"])
        .exits(0);
    assert!(stepped == Shot::read(&sandbox, "three.png"));

    let run = |ticks| format!("{}wait {ticks}\n{}", choose(LIFE, 2), choose(LIFE, 3));
    let age = |shot: Shot| {
        (0..60)
            .find(|&n| CONWAY.evolve(&gun, n, false) == shot.cells())
            .unwrap()
    };
    let fast = age(play(&sandbox, &run(40)));
    assert!(fast > 20 && fast == age(play(&sandbox, &(run(40) + "wait 30"))));
    assert!((5..8).contains(&age(play(&sandbox, &(choose(LIFE, 10) + &run(40))))));

    let cleared = play(&sandbox, &format!("key cmd-g\n{}", choose(LIFE, 5)));
    assert_eq!(cleared.cells(), Cells::new());
    sandbox
        .pipe(
            &["life", "-", "--screenshot", "empty.png"],
            "x = 0, y = 0\n!",
        )
        .exits(0);
    assert!(cleared == Shot::read(&sandbox, "empty.png"));
    assert_ne!(cleared.area(COUNTS), stepped.area(COUNTS));
}

#[test]
fn clicks_turn_cells_over_and_drags_draw_unbroken_lines() {
    let corners =
        [cell(0, 0), cell(123, 74), cell(5, 5), cell(5, 5)].map(|at| format!("click {at}\n"));
    let script = [
        format!("key cmd-k\n{}", corners.concat()),
        format!(
            "down {}\nmove {}\nup {}\n",
            cell(10, 20),
            cell(30, 20),
            cell(20, 10)
        ),
        // One that starts on a live cell rubs out, and one that leaves the window stops there.
        format!(
            "drag {} {}\ndrag {} 411 0\n",
            cell(15, 20),
            cell(12, 20),
            cell(100, 3)
        ),
    ];
    let mut expected = Cells::from([(0, 0), (123, 74), (10, 20), (11, 20)]);
    expected.extend(
        (16..=30)
            .map(|x| (x, 20))
            .chain((0..=10).map(|n| (20 + n, 10 + n))),
    );
    expected.extend((0..=3).map(|y| (100, y)));
    let sandbox = Sandbox::new();
    assert_eq!(play(&sandbox, &script.concat()).cells(), expected);

    // The same, with every event there before Life sees the first.
    let mut paced = reptil_mac::script::Script::parse(&script.concat()).unwrap();
    let inputs = std::iter::from_fn(|| paced.take_due(u64::MAX));
    let hurried: String = inputs
        .map(|input| reptil_mac::script::line(0, &input) + "\n")
        .collect();
    assert_eq!(play(&sandbox, &hurried).cells(), expected);
}

#[test]
fn the_cross_is_left_with_the_cells_however_quick_the_hand() {
    let sandbox = Sandbox::new();
    let shot = |script: String| {
        sandbox.write("e", script);
        let arguments = ["life", "--events", "e", "--screenshot", "s.png"];
        sandbox.run(&arguments).exits(0);
        Shot::read(&sandbox, "s.png")
    };
    for (h, v) in [(LIFE, 10), (150, 28)] {
        // The move and the press come at one cycle, with no idle moment between them.
        let press =
            |from| format!("{from}\nat 4000000 move {h} {v}\nat 4000000 down\nwait 9\nquit");
        assert!(shot(press("move 200 200")) == shot(press("move 0 0")));
    }
}

#[test]
fn the_menu_chooses_the_edges_and_marks_the_choice() {
    let sandbox = Sandbox::new();
    let blinker = format!("key cmd-k\ndrag {} {}\n", cell(0, 0), cell(0, 2));
    let wrapped = format!("{blinker}{}", choose(LIFE, 8));
    for (script, expected, marked) in [
        (blinker, vec![(0, 1), (1, 1)], [true, false]),
        (
            wrapped.clone(),
            vec![(0, 1), (1, 1), (123, 1)],
            [false, true],
        ),
        (
            wrapped + &choose(LIFE, 7),
            vec![(0, 1), (1, 1)],
            [true, false],
        ),
    ] {
        assert_eq!(
            play(&sandbox, &format!("{script}key space")).cells(),
            Cells::from_iter(expected)
        );
        sandbox.write("e", format!("{script}down {LIFE} 10"));
        sandbox
            .run(&["life", "--events", "e", "--screenshot", "s.png"])
            .exits(0);
        let menu = Shot::read(&sandbox, "s.png");
        assert_eq!(
            [116, 132].map(|v| menu.ink([86, v, 96, v + 16]) > 0),
            marked
        );
    }
}

#[test]
fn the_built_in_patterns_behave_as_they_are_known_to() {
    let sandbox = Sandbox::new();
    let pattern = |item| play(&sandbox, &choose(PATTERNS, item)).cells();
    // Population, period, and how far each goes in it.
    for (item, population, period, (dx, dy)) in [
        (2, 5, 4, (1, 1)),
        (3, 9, 4, (-2, 0)),
        (4, 48, 3, (0, 0)),
        (5, 12, 15, (0, 0)),
    ] {
        let cells = pattern(item);
        assert_eq!(cells.len(), population);
        let moved = cells.iter().map(|&(x, y)| (x + dx, y + dy)).collect();
        assert_eq!(CONWAY.evolve(&cells, period, false), moved);
    }
    assert_eq!(CONWAY.evolve(&pattern(6), 30, false).len(), 27);
    assert_eq!(pattern(7), from_rle("36$59bo$61bo$58b2o2b3o!"));
    assert_eq!(
        [129, 130].map(|n| CONWAY.evolve(&pattern(8), n, false).is_empty()),
        [false, true]
    );
    assert!((4400..4900).contains(&pattern(10).len()));
}

#[test]
fn a_board_is_saved_and_opened_again_through_the_dialogs() {
    let sandbox = Sandbox::new();
    let save = format!("key cmd-r\n{}type \"mine\\n\"\n", choose(FILE, 2));
    let saved = play(&sandbox, &save);
    assert_eq!(from_rle(&sandbox.read_text("mine")), saved.cells());
    assert!(
        saved
            == play(
                &sandbox,
                &format!("key space\n{}key return", choose(FILE, 1))
            )
    );

    // Return declines to replace the file, and the Replace button does it.
    play(&sandbox, "key cmd-s\ntype \"mine\\n\\n\"\nkey escape");
    assert_eq!(from_rle(&sandbox.read_text("mine")), saved.cells());
    let gun = play(&sandbox, "key cmd-s\ntype \"mine\\n\"\nclick 150 180");
    assert_eq!(from_rle(&sandbox.read_text("mine")), gun.cells());
    assert_ne!(gun.area(TITLE), play(&sandbox, "").area(TITLE));
}

#[test]
fn open_takes_every_format_and_save_suggests_a_new_name() {
    for text in [
        "3o!",
        "!Name: row\r\nOOO",
        "#Life 1.05\n#P 9 9\n***",
        "#Life 1.06\n0 0\n1 0\n2 0",
    ] {
        let sandbox = Sandbox::new();
        sandbox.write("a.row.txt", text);
        let shot = play(&sandbox, "key cmd-o\nkey return\nkey cmd-s\nkey return");
        assert_eq!(shot.cells(), [(60, 37), (61, 37), (62, 37)].into());
        assert_eq!(from_rle(&sandbox.read_text("a.row.rle")), shot.cells());
    }
}

#[test]
fn a_refusal_is_shown_in_an_alert_and_leaves_the_board_as_it_was() {
    let sandbox = Sandbox::new();
    let before = play(&sandbox, "");
    let mut messages = Vec::new();
    for (text, script, dismissal) in [
        ("200o!", "key cmd-o\nkey return\n", "key return"),
        (
            "x = 1, y = 1, rule = B2/S\no!",
            "key cmd-o\nkey return\n",
            "click 400 210",
        ),
        ("", "key cmd-s\ntype \"../out\\n\"\n", "key escape"),
        ("", &choose(ABOUT, 1), "key enter"),
    ] {
        sandbox.write("bad", text);
        // Neither a click elsewhere nor one that slides off the button dismisses it.
        let alert = play(
            &sandbox,
            &format!("{script}click 20 300\ndrag 400 210 400 100"),
        );
        assert!(alert.ink([48, 72, 464, 73]) == 416 && alert.ink(ALERT_TEXT) > 1000);
        assert!(!messages.contains(&alert.area(ALERT_TEXT)));
        messages.push(alert.area(ALERT_TEXT));
        assert!(
            play(&sandbox, &format!("{script}{dismissal}")) == before,
            "{script}"
        );
    }
}

#[test]
fn life_goes_on_in_a_window_that_is_dragged_partly_off_the_screen_and_back() {
    let (sandbox, start) = (Sandbox::new(), soup(5));
    sandbox.write("soup", to_rle(&start));
    let away = "key cmd-o\nkey return\ndrag 100 30 133 80\nkey space\n";
    let (shot, next) = (play(&sandbox, away), CONWAY.evolve(&start, 1, false));
    for (x, y) in universe().filter(|&(x, y)| x < 110 && y < 60) {
        assert_eq!(shot.is_cell(41 + 4 * x, 90 + 4 * y), next.contains(&(x, y)));
    }
    let back = play(&sandbox, &format!("{away}drag 133 80 100 30\nkey space"));
    assert!(back == play(&sandbox, "key cmd-o\nkey return\nkey space\nkey space"));
}

#[test]
fn quit_and_the_close_box_end_the_run() {
    let sandbox = Sandbox::new();
    for script in [&choose(FILE, 4), "key cmd-q\n", "click 20 29\n"] {
        sandbox.write("e", format!("{script}key cmd-k"));
        sandbox
            .run(&["life", "--events", "e"])
            .exits(0)
            .says("population 36");
    }
}

#[test]
fn a_recording_replays_cycle_for_cycle_and_traps_are_logged() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "first",
        format!("key cmd-g\ndrag 50 90 90 99\n{}quit", choose(LIFE, 3)),
    );
    let run = |events: &str, record: &str| {
        let mut command = sandbox.command(&["life", "--events", events, "--record", record]);
        crate::support::Outcome::of(command.env("RUST_LOG", "reptil_mac=debug"), b"").exits(0)
    };
    let (first, second) = (run("first", "second"), run("second", "third"));
    assert_eq!(sandbox.read("second"), sandbox.read("third"));
    let calls = |log: &str| {
        Vec::from_iter(
            log.split("CYC=")
                .map(|call| call.lines().next().map(String::from))
                .skip(1),
        )
    };
    assert_eq!(calls(&first.stderr), calls(&second.stderr));
    first.says("_MenuSelect(startPt=$A0064) -> $30003");
}
