//! Stepping what the user typed, and stopping only in the user's own calls.

use crate::language::typing;
use crate::support::Outcome;

/// The marked word at the end of each motion.
fn words(outcome: &Outcome) -> Vec<&str> {
    let lines = outcome
        .stdout
        .lines()
        .filter(|line| line.starts_with("  line: "));
    lines
        .map(|line| line.split(['«', '»']).nth(1).unwrap())
        .collect()
}

fn hits(text: &str, place: &str) -> u32 {
    let outcome = typing(text, &format!("break {place} count 99999; c; breakpoints")).exits(0);
    outcome
        .stdout
        .rsplit("hits: ")
        .next()
        .unwrap()
        .trim()
        .parse()
        .unwrap()
}

#[test]
fn word_stops_after_a_number_and_just_inside_a_verb() {
    typing("2 3 +", "word; word; word; bt; finish; word")
        .exits(0)
        .says("( 2 )\n  line: «2» 3 +\n")
        .says("( 2 3 )\n  line: 2 «3» +\n")
        .says("MOVE.W (A7)+,D0\n  line: 2 3 «+»   ( 2 3 )\n#0")
        .says("( 5 )\nThe guest waits for keys");
}

#[test]
fn word_passes_over_libraries_and_errors_and_goes_on_to_the_next_line() {
    let text = "\" doubles\" USE 'é DO: DUP\n:END OOPS 1\n1 0 / 2\n7 é";
    let outcome = typing(text, &"word;".repeat(11)).exits(0);
    assert_eq!(
        words(&outcome),
        [
            "\"", "USE", "'é", "DO:", "DUP", ":END", "1", "0", "/", "7", "é"
        ]
    );
    outcome.says("é: ▶DUP :END%   ( 7 )");
}

#[test]
fn word_finds_the_verb_under_a_users_own_interpreter_and_a_hidden_do_word() {
    let text = "'DO-WORD DO: :END 'MINE DO: GO :END 'MINE 'DO-VERB <-\n4 DUP";
    let outcome = typing(text, "until <- mine; word; word");
    outcome.exits(0).says("line: 4 «DUP»   ( 4 )");
}

#[test]
fn the_line_is_that_of_the_step_after_going_back() {
    let outcome = typing(
        "1 2\n3 4",
        "word; tbreak DO-LINE; word; word; word; break DO-LINE; rc; rc; word",
    );
    assert_eq!(words(&outcome.exits(0)), ["1", "2", "", "3", "", "", "1"]);
}

#[test]
fn mine_counts_the_calls_that_the_user_wrote() {
    let text = "'ADD3 DO: 1 + 2 + :END\n\" doubles\" USE 2 3 + ADD3 ( 1 + ) 1 '+ GO = LIST";
    assert_eq!(hits(text, "+ mine"), 5);
    assert!(hits("2 3 +", "+ all") > 1);
    assert_eq!(
        hits("'X DO: FALSE NIP :END 'X 'NUMBER? <- OOPS", "X mine"),
        1
    );
    typing("2 3 +", "until + mine").says("2 3 «+»   ( 2 3 )");
}

#[test]
fn another_program_has_no_words() {
    let run =
        |commands| crate::debug(&crate::support::Sandbox::new(), &["kernel"], commands).exits(2);
    run("word").says("not the REPTIL language");
    run("break DoEvent mine").says("only a verb of the REPTIL language");
}

#[test]
fn a_library_is_not_the_user_but_a_redone_verb_is() {
    assert_eq!(hits("\" doubles\" USE 1 0 2 0 D* D=", "+ mine"), 0);
    assert!(hits("'NIP REDO: SWAP DROP :END 1 2 NIP", "SWAP mine") > 0);
}

#[test]
fn every_verb_of_the_system_can_be_stopped_at_wherever_its_body_is_kept() {
    let text = "ROOM? 'DUP HELP 'X DO: :END 'X UNDO: 'X FORGET";
    for verb in ["ROOM?", "HELP", "UNDO:", "FORGET"] {
        assert_eq!(hits(text, &format!("{verb} mine")), 1, "{verb}");
    }
    let outcome = typing(text, "word; into 3; bt; word; word").exits(0);
    assert_eq!(words(&outcome), ["ROOM?", "'DUP", "HELP"]);
    outcome.says("  ROOM?\n");
}

#[test]
fn locals_are_shown_by_name_in_every_frame_even_under_catch() {
    let text = "\" locals\" USE
'INNER DO: { A1 B1 } A1 B1 XOR :END
'MIDDLE DO: 'INNER CATCH DROP :END
'OUTER DO: { N } N 2A MIDDLE :END
7 OUTER";
    let outcome = typing(text, "until XOR mine; bt; print n; stack").exits(0);
    let rows = outcome.stdout.lines().filter(|line| line.starts_with('#'));
    let rows: Vec<_> = rows.map(|row| &row[13..]).take(5).collect();
    assert_eq!(
        rows,
        [
            "XOR",
            "INNER  A1=7  B1=$2A",
            "CATCH",
            "MIDDLE",
            "OUTER  N=7"
        ]
    );
    outcome.says("\n$7 = 7\n").says("  B1=$2A\n  $");
}
