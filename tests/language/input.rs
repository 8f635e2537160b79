//! What a program reads: lines, keys and its arguments.

use crate::support::Sandbox;

fn given(program: &str, input: &str) -> String {
    Sandbox::new().pipe(&["-e", program], input).exits(0).stdout
}

#[test]
fn read_line_leaves_the_rest_of_its_callers_line() {
    let ask = "DEC 'ASK DO: READ-LINE NEXT-WORD NUMBER? DROP :END";
    for (program, input, expected) in [
        ("ASK 2 * = \" done\" $=", "21\n", "42done\n"),
        ("ASK ASK + =\n1 =", "1 spare words\n2\n", "3 1\n"),
        ("3 0 FOR[ ASK ]ENDFOR + + =", "1\n2\n3\n", "6\n"),
        ("\" ASK 1 +\" EVALUATE =", "1\n", "2\n"),
        // A line that the program does not take is the interpreter's.
        ("READ-LINE * =", "6 7\n", "42\n"),
        ("( READ-LINE DO-LINE 1 + ) =", "6 7 *\n", "43\n"),
    ] {
        assert_eq!(
            given(&format!("{ask} {program}"), input),
            expected,
            "{program}"
        );
    }
    let outcome = Sandbox::new().pipe(&["-e", &format!("{ask}\nASK OOPS")], "1\n");
    assert_eq!(outcome.exits(1).stderr, "-e:2: OOPS ?\n");
}

#[test]
fn backspace_takes_one_whole_character_off_any_line() {
    let typed = "\u{8}\" aé世😀\u{8}\u{8}\u{8}éb\u{8}c\" $=\n";
    assert_eq!(Sandbox::new().pipe(&[], typed).exits(0).stdout, "aéc\n");
    assert_eq!(given("READ-LINE", typed), "aéc\n");
    // An event script's keys are Mac Roman, where é is one byte.
    let sandbox = Sandbox::new();
    sandbox.write("e", "type \"12é\"\nkey backspace\ntype \" =\\n\"");
    assert_eq!(sandbox.run(&["--events", "e"]).exits(0).stdout, "12\n");
}

#[test]
fn accept_reads_a_line_and_keeps_to_its_room() {
    let program = "8 RESERVE 'S1 :IS 'GET DO: S1 5 ACCEPT S1 $= INPUT-ENDED? = NEWLINE :END";
    for (input, expected) in [
        ("a b\nlonger line\n", "a b0\nlonge0\n"),
        ("\nlast", "0\nlast0\n"),
        ("abcdéf\nabcéf\n", "abcd0\nabcé0\n"),
        ("abc世界\nab\u{8}é\u{8}c\n", "abc0\nac0\n"),
        ("only\n", "only0\n-1\n"),
    ] {
        assert_eq!(given(&format!("{program} GET GET"), input), expected);
    }
    let endless = format!("{program} LOOP[ GET ]ENDLOOP");
    let outcome = Sandbox::new().run(&["-e", &endless]).exits(1);
    outcome.says("THE INPUT HAS ENDED");
}

#[test]
fn key_tells_whether_cget_would_wait() {
    let drain = "LOOP[ KEY? NOT ?EXIT KEY? = CGET = ]ENDLOOP INPUT-ENDED? 0 <>? = CGET =";
    assert_eq!(given(drain, "ab\n"), "-1 61 -1 62 -1 D -1 4\n");

    let sandbox = Sandbox::new();
    sandbox.write("later.events", "wait 30\nkey x\n");
    let wait = "KEY? = LOOP[ KEY? ?EXIT ]ENDLOOP CGET CPUT";
    let outcome = sandbox.run(&["-e", wait, "--events", "later.events"]);
    assert_eq!(outcome.exits(0).stdout, "0x\n");
}

#[test]
fn a_script_has_its_arguments_and_its_status() {
    let show = "ARGUMENTS 1 + 1 ?FOR[ I ARGUMENT $= \" |\" $= ]ENDFOR ARGUMENTS EXIT-STATUS";
    let long = "x".repeat(255);
    let outcome = Sandbox::new().run(&["-e", show, "--", "two words", "", "-é", &long]);
    assert_ne!(outcome.status, Some(0));
    assert_eq!(outcome.stdout, format!("two words||-é|{long}|\n"));
    assert_eq!(given(show, ""), "");
}

/// The series is the Toolbox's, which `screen` used to ask for it.
#[test]
fn random_is_park_and_millers_series_from_any_seed() {
    for (seeding, seed) in [
        ("", 1),
        ("7 SEED", 7 * 30269 + 1),
        ("-1 SEED", 65535 * 30269 + 1),
    ] {
        let mut seed: u64 = seed;
        let expected: Vec<_> = (0..300)
            .map(|_| {
                seed = seed * 16807 % 0x7FFF_FFFF;
                ((seed & 0xFFFF) * 1000 / 0x10000).to_string()
            })
            .collect();
        let half = "150 0 FOR[ 1000 RANDOM = ]ENDFOR";
        let program = format!("DEC {seeding} {half} \" screen\" USE {half}");
        assert_eq!(given(&program, ""), expected.join(" ") + "\n");
    }
}
