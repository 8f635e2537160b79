//! Life loses no work: what it saves, what it asks, and what Undo brings back.

use crate::mouse_and_menus::{FILE, LIFE, PATTERNS, TITLE, cell, choose, play};
use crate::support::Sandbox;
use crate::support::life::{CONWAY, Cells, from_rle};

/// What `reptil life` sends first when it has a window.
const PERSON: &str = "key $05\n";

fn drawing() -> String {
    format!("key cmd-k\ndrag {} {}\n", cell(5, 5), cell(7, 5))
}

fn row() -> Cells {
    [(5, 5), (6, 5), (7, 5)].into()
}

#[test]
fn save_writes_the_format_that_the_name_says_with_the_name_and_comments() {
    let sandbox = Sandbox::new();
    sandbox.write("a.rle", "#N Row\n#C It blinks.\nx = 3, y = 1\n3o!");
    let save = |name| sandbox.run(&["life", "a.rle", "--generations", "1", "--save", name]);
    save("b.cells").exits(0);
    assert_eq!(
        sandbox.read_text("b.cells"),
        "!Name: Row\n!It blinks.\nO\nO\nO\n"
    );
    save("b.mc").exits(2).says("macrocell");
    save("./a.rle").exits(2).says("input");

    // So does the menu, until the board is another pattern's.
    play(
        &sandbox,
        "key cmd-o\nkey return\nkey cmd-s\ntype \"c.cells\\n\"\nkey cmd-k\nkey cmd-s\ntype \"d.cells\\n\"",
    );
    assert_eq!(
        sandbox.read_text("c.cells"),
        "!Name: Row\n!It blinks.\nOOO\n"
    );
    assert_eq!(sandbox.read_text("d.cells"), ".\n");
}

#[test]
fn a_person_is_asked_before_a_drawing_is_lost_and_a_script_is_not() {
    let sandbox = Sandbox::new();
    sandbox.write("dot.rle", "o!");
    let commands = [
        "key cmd-k\n",
        &choose(PATTERNS, 2),
        "key cmd-o\n",
        &choose(FILE, 4),
        "click 20 29\n",
    ];
    for command in commands {
        for answer in ["key escape", "click 300 210", "key return\nkey escape"] {
            let script = format!(
                "{PERSON}{}{command}{answer}\nkey space\nkey space",
                drawing()
            );
            assert_eq!(play(&sandbox, &script).cells(), row(), "{script}");
        }
    }
    for (person, answer) in [
        ("", ""),
        (PERSON, "key d"),
        (PERSON, "click 170 210"),
        (PERSON, "key s\ntype \"mine\\n\""),
    ] {
        let script = format!("{person}{}key cmd-k\n{answer}", drawing());
        assert_eq!(play(&sandbox, &script).cells(), Cells::new(), "{script}");
    }
    assert_eq!(from_rle(&sandbox.read_text("mine")), row());

    // A drawing that --save will keep is not lost by quitting.
    sandbox.write(
        "e",
        format!("{PERSON}{}key cmd-q\nkey escape\nkey space", drawing()),
    );
    sandbox
        .run(&["life", "--events", "e", "--save", "kept"])
        .exits(0)
        .says("generation 0");
}

#[test]
fn undo_brings_back_the_board_before_any_change_and_then_the_change() {
    let sandbox = Sandbox::new();
    sandbox.write("dot.rle", "o!");
    let drawn = play(&sandbox, &drawing());
    for change in [
        "key cmd-k\n",
        "key cmd-r\n",
        "key cmd-o\nkey return\n",
        "key space\n",
        "key return\nwait 9\nkey return\n",
        &format!("drag {} {}\n", cell(9, 9), cell(20, 20)),
    ] {
        let script = drawing() + change;
        assert!(
            play(&sandbox, &format!("{script}key cmd-z")) == drawn,
            "{change}"
        );
        let twice = format!("{script}key cmd-z\n{}", choose(LIFE, 12));
        assert!(
            play(&sandbox, &twice) == play(&sandbox, &script),
            "{change}"
        );
    }
}

#[test]
fn the_title_says_how_to_start_until_life_has_and_a_click_opens_a_menu() {
    let sandbox = Sandbox::new();
    let (waiting, stepped) = (
        play(&sandbox, ""),
        play(&sandbox, &format!("click {LIFE} 10\nclick {LIFE} 28")),
    );
    assert_eq!(stepped.cells(), CONWAY.evolve(&waiting.cells(), 1, false));
    // Words take the place of the title bar's stripes.
    assert!(waiting.ink(TITLE) < stepped.ink(TITLE) - 300);
}
