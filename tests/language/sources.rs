//! Files, `-e`, pipes and LOAD.

use crate::support::Sandbox;
use crate::typed;

#[test]
fn files_and_texts_run_in_their_order_and_leave_standard_input_alone() {
    let sandbox = Sandbox::new();
    sandbox.write("two.rep", "2 =");
    let arguments = ["-e", "-1 =", "two.rep", "-e", "3 =", "two.rep"];
    let outcome = sandbox.pipe(&arguments, "9 =\n").exits(0);
    assert_eq!((&*outcome.stdout, &*outcome.stderr), ("-1 2 3 2\n", ""));
    assert_eq!(
        sandbox.pipe(&["-e", "5", "-i", "--echo"], "=\n").stdout,
        "1<16> =\n5\n"
    );
    assert_eq!(sandbox.pipe(&["-", "-e", "="], "6").exits(0).stdout, "6\n");
}

#[test]
fn a_pipe_prints_only_what_the_program_prints() {
    assert_eq!(
        typed("1 =\n\n'X DO:\n2 =\n:END X\n3 = BYE\n4 =\n"),
        "1\n2\n3\n"
    );
    assert_eq!(typed("1 = 2 ="), "1 2\n");
    assert_eq!(typed(""), "");
}

#[test]
fn the_first_error_ends_a_load_with_its_file_and_line() {
    let sandbox = Sandbox::new();
    for (mistake, message) in [
        ("NOSUCH", "NOSUCH ?"),
        (")", "NEEDS ("),
        ("1 0 /", "DIVISION BY ZERO IN /"),
        ("1 'DUP <-", "DUP HAS NO VALUE CELL"),
        ("\" gone\" LOAD", "gone: FILE NOT FOUND"),
        (
            &"1 DROP ".repeat(200),
            "THE LINE IS TOO LONG: THE LIMIT IS 1023 BYTES",
        ),
    ] {
        sandbox.write("bad.rep", format!("1 =\n\n{mistake} 2 =\n3 =\n"));
        let outcome = sandbox.run(&["bad.rep", "-e", "4 ="]).exits(1);
        assert_eq!(outcome.stdout, "1\n");
        assert_eq!(outcome.stderr, format!("bad.rep:3: {message}\n"));
    }
    for (text, what) in [
        ("'X DO:\nLOOP[", "THE UNFINISHED DEFINITION OF X"),
        ("'NIP REDO:\n1", "THE UNFINISHED DEFINITION OF NIP"),
        ("(\nLOOP[", "AN UNFINISHED STRUCTURE: (["),
    ] {
        let message = sandbox.run(&["-e", text]).exits(1).stderr;
        assert_eq!(message, format!("-e:2: THE TEXT ENDS INSIDE {what}\n"));
    }
}

#[test]
fn a_second_definition_is_only_a_warning() {
    let outcome = Sandbox::new()
        .run(&["-e", "1 'X :IS 2 'X :IS X ="])
        .exits(0);
    assert_eq!(
        (&*outcome.stdout, &*outcome.stderr),
        ("2\n", "-e:1: X ALREADY EXISTS\n")
    );
}

#[test]
fn a_definition_that_fails_to_load_leaves_nothing_behind() {
    let sandbox = Sandbox::new();
    sandbox.write("bad.rep", "'HALF DO: 1 ?IFTRUE\nNOSUCH ?ENDIF :END\n");
    let input = "EOC EON EOT\n\" bad.rep\" LOAD 9 =\nEOT =? = EON =? = EOC =? = 'HALF =\n";
    let expected = "<16> EOC EON EOT\n3<16> \" bad.rep\" LOAD 9 =\nbad.rep:2: NOSUCH ?\n\
        3<16> EOT =? = EON =? = EOC =? = 'HALF =\n-1 -1 -1 -1\n";
    assert_eq!(sandbox.pipe(&["--echo"], input).exits(1).stdout, expected);
}

#[test]
fn load_nests_and_goes_on_with_the_line() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "outer.rep",
        "1 = \" inner.rep\" LOAD 3 =\n2 0 FOR[ \" inner.rep \" LOAD ]ENDFOR\nOOPS",
    );
    sandbox.write("inner.rep", "( 2 = )");
    sandbox.write("self.rep", "\" self.rep\" LOAD");
    sandbox.write("empty.rep", "");
    let input = "\" inner.rep\" LOAD \" empty.rep\" LOAD 4 =\n\" outer.rep\" LOAD\n\" self.rep\" LOAD\n5 =\n";
    assert_eq!(
        sandbox.pipe(&[], input).stdout,
        "2 4\n1 2 3 2 2\nouter.rep:3: OOPS ?\n\
         self.rep:1: LOADS ARE NESTED TOO DEEPLY: THE LIMIT IS 32\n5\n"
    );
}

#[test]
fn loads_give_their_memory_back() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "big.rep",
        format!("OOPS\n{}", "\\ padding\n".repeat(100_000)),
    );
    let outcome = sandbox.pipe(&[], "\" big.rep\" LOAD\n".repeat(3));
    assert_eq!(outcome.stdout, "big.rep:1: OOPS ?\n".repeat(3));
}

#[test]
fn use_is_blind_to_the_radix_and_to_the_users_verbs() {
    let input = "'ROT DO: BYE :END 2 'BASE <- \" doubles\" USE 11. 1. D+ D= ORDER?\n";
    assert_eq!(
        typed(input),
        "ROT ALREADY EXISTS\n100USER REPTIL (NEW VERBS GO IN USER)\n"
    );
}

#[test]
fn source_may_be_saved_in_any_usual_way() {
    let source =
        "#!/usr/bin/env reptil\n'GRÜSS DO:\t\\ déjà\n\t“ ¡hola” $=\u{A0}:END\n\nGRÜSS ‘dup ID=\n";
    let utf16 = |order: fn(u16) -> [u8; 2]| {
        format!("\u{FEFF}{source}")
            .encode_utf16()
            .flat_map(order)
            .collect::<Vec<_>>()
    };
    let sandbox = Sandbox::new();
    for bytes in [
        source.into(),
        source.trim_end().into(),
        source.replace('\n', "\r\n").into_bytes(),
        source.replace('\n', "\r").into_bytes(),
        format!("\u{FEFF}{source}").into_bytes(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
    ] {
        sandbox.write("a.rep", &bytes);
        let loaded = sandbox.run(&["-e", "\" a.rep\" LOAD"]);
        for outcome in [sandbox.run(&["a.rep"]), sandbox.pipe(&[], &bytes), loaded] {
            assert_eq!(outcome.exits(0).stdout, "¡holaDUP\n");
        }
    }
}

#[test]
fn what_is_not_source_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.write("binary", b"1 =\n\x01\x00\x02");
    sandbox
        .run(&["binary"])
        .exits(2)
        .says("line 2 holds a zero byte");
    for size in [2_000_001, 5_000_000] {
        sandbox.write("huge.rep", "\n".repeat(size));
        let outcome = sandbox.run(&["huge.rep"]);
        outcome.exits(2).says("limit of 2000000 bytes");
    }
    sandbox
        .run(&["-e", "1 =", "gone.rep"])
        .exits(2)
        .says("gone.rep");
    sandbox
        .run(&["-e", "\" /etc/hostname\" LOAD"])
        .exits(1)
        .says("NOT A FILE INSIDE THE DISK FOLDER");
}

#[test]
fn a_mistyped_verb_gets_a_suggestion() {
    let sandbox = Sandbox::new();
    sandbox
        .run(&["-e", "'SQUARE DO: :END sqaure"])
        .exits(1)
        .says("did you mean SQUARE?");
    assert_eq!(
        sandbox.pipe(&[], "'SWPA HELP\n").stderr,
        "note: did you mean SWAP?\n"
    );
}

#[test]
fn a_habit_from_another_language_gets_advice() {
    let notes = Sandbox::new().pipe(&[], ": X\n1 .\nquit\n\"hi\" $=\n( 1 2 +)\n\\note\nzz\n");
    let expected = "\
        note: a definition is 'NAME DO: ... :END\n\
        note: = shows a number\n\
        note: BYE leaves REPTIL, ?RETURN a verb, and ?EXIT or LEAVE a loop\n\
        note: \" needs a blank after it\n\
        note: ) needs a blank before it\n\
        note: \\ needs a blank after it\n";
    assert_eq!(notes.stderr, expected);
}

#[test]
fn a_program_reads_the_keyboard() {
    let sandbox = Sandbox::new();
    let keys = sandbox.pipe(&["-e", "CGET = CGET = CGET = CGET ="], "ab\n");
    assert_eq!(keys.exits(0).stdout, "61 62 D 4\n");
    sandbox
        .run(&["-e", "LOOP[ CGET DROP ]ENDLOOP"])
        .exits(1)
        .says("THE INPUT HAS ENDED");
    let ask = "'ASK DO: READ-LINE 0 WORD^0 SCAN WORD^0 $= :END ASK";
    assert_eq!(
        sandbox.pipe(&["-e", ask], "a whole line\n").exits(0).stdout,
        "a whole line\n"
    );
    assert_eq!(typed("CGET CPUT\nx1 =\n"), "x\n1\n");
}

#[cfg(unix)]
#[test]
fn ctrl_c_stops_a_verb_and_keeps_the_dictionary() {
    use std::io::{BufRead, BufReader, Write};
    use std::process::{Command, Stdio};

    let sandbox = Sandbox::new();
    let mut command = sandbox.command(&[]);
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut input = child.stdin.take().unwrap();
    let mut output = BufReader::new(child.stdout.take().unwrap())
        .lines()
        .map(Result::unwrap);
    writeln!(
        input,
        "'SPIN DO: 1 = NEWLINE LOOP[ ]ENDLOOP :END 'KEPT DO: 5 = :END"
    )
    .unwrap();
    for (line, message) in [
        ("SPIN", "INTERRUPTED IN SPIN"),
        ("'SPIN 'BACKGROUND <-", "BACKGROUND: INTERRUPTED IN SPIN"),
    ] {
        writeln!(input, "{line}").unwrap();
        assert_eq!(output.next().unwrap(), "1");
        Command::new("kill")
            .args(["-INT", &child.id().to_string()])
            .status()
            .unwrap();
        assert_eq!(output.next().unwrap(), message);
        writeln!(input, "KEPT").unwrap();
        assert_eq!(output.next().unwrap(), "5");
    }
    drop(input);
    assert!(child.wait().unwrap().success());
}

/// Ctrl-C can land on any instruction, also in the middle of a change to the dictionary.
#[test]
fn ctrl_c_at_any_moment_leaves_the_system_whole() {
    const ROUND: u64 = 32_000_000;
    const ROUNDS: u64 = 12;
    let sandbox = Sandbox::new();
    sandbox.write(
        "busy.rep",
        "'V :HAS 'X DO: ( 1 ) :END 'X REDO: D# 2 :END ( X 'V <- )\n",
    );
    let mut random = fastrand::Rng::with_seed(7);
    let mut script = String::new();
    for start in (1..=ROUNDS).map(|round| round * ROUND) {
        let press = start + 200_000 + random.u64(..1_200_000);
        script += &format!(
            "at {start} console \"MARK: BUSY\\n\"\nat {press} interrupt 7\n\
             at {} console \"'MARK FORGET SIZES =\\n\"\n",
            press + 20_000
        );
    }
    sandbox.write("presses.txt", script);
    let setup = "'BUSY DO: \" busy.rep\" LOAD LOOP[ ]ENDLOOP :END 'MARK: DO: 'MARK :HAS :END \
        'SIZES DO: EOC CELLS EON EOT BASE + + + + :END SIZES =";
    let output = sandbox
        .run(&["-e", setup, "--events", "presses.txt"])
        .stdout;
    let (sizes, rest) = output.split_once('\n').unwrap();
    let lines: Vec<_> = rest.lines().collect();
    assert_eq!(lines.len() as u64, 2 * ROUNDS, "{output}");
    for round in lines.chunks(2) {
        assert!(
            round[0].contains("INTERRUPTED") && round[1] == sizes,
            "{output}"
        );
    }
}
