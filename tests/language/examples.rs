//! The longer programs of `examples/`, run where there is no checkout.

use crate::support::Sandbox;

#[test]
fn the_sudoku_is_solved_and_the_queens_are_counted() {
    let sandbox = Sandbox::new();
    let output = sandbox.run(&["examples/queens.rep"]).exits(0).stdout;
    assert!(output.starts_with("5 3 4 6 7 8 9 1 2\n6 7 2 1 9 5 3 4 8\n"));
    assert!(output.ends_with("3 4 5 2 8 6 1 7 9\n8 queens: 92\n"));
    let run = |size| sandbox.run(&["examples/queens.rep", "--", size]);
    run("6").exits(0).says("6 queens: 4\n");
    run("many").exits(1).says("THE SIZE IS FROM 1 TO 12");
}

#[test]
fn the_adventure_can_be_won() {
    let orders = "w\nBYE\n\nn\ne\ntake key\nw\ntake\nTAKE lamp\ne\ntake key\ni\nw\ns\nw\n";
    let mut outcome = Sandbox::new()
        .pipe(&["examples/adventure.rep"], orders)
        .exits(0);
    for text in [
        "Locked.",
        "I don't know the word BYE.",
        "It is dark.\nWhat now? Not here.",
        "Take what?",
        "You have a lamp.\nYou have a key.",
        "You win in 7 moves.\nThanks for playing.",
    ] {
        outcome = outcome.says(text);
    }
    let unplayed = Sandbox::new().run(&["examples/adventure.rep"]).exits(0);
    unplayed.says("Thanks for playing.");
}

/// The first food is at 12 6: 50 and 30 times the first two fractions of RANDOM's series.
#[test]
fn the_snake_is_steered_to_its_food() {
    let sandbox = Sandbox::new();
    let play = |events: &str| {
        sandbox.write("keys.events", events);
        sandbox
            .run(&["examples/snake.rep", "--events", "keys.events"])
            .exits(0)
            .stdout
    };
    assert_eq!(play("key q"), "Gave up with a score of 0\n");
    assert_eq!(
        play("key d\nkey d\nkey right\nkey d\nkey up"),
        "Crashed with a score of 1\n"
    );
}

#[test]
fn an_outer_loop_of_ones_own_runs_jobs_between_lines() {
    let input = "COUNTED 0 >? =\n'HELLO DO: 1 = DONE :END 'HELLO START\n2 = ; 1 0 /\n\
        'BAD DO: \" oh\" ABORT :END 'BAD START\nJOBS? LINES =\n";
    let outcome = Sandbox::new().pipe(&["examples/outer-loop.rep", "-i"], input);
    let expected =
        "-1\n1\n2\nDIVISION BY ZERO IN COUNTING-LINE\nA job has failed: oh\nCOUNTER\n6\n";
    assert_eq!(outcome.exits(0).stdout, expected);
}
