//! The prompt in a real terminal.

use crate::support::terminal::Terminal;

fn at_the_prompt() -> Terminal {
    let terminal = Terminal::running("");
    terminal
        .shows("Numbers are in hex")
        .shows("Ctrl-D leaves.\n<16>");
    terminal
}

/// Types `line`, and waits for `answer` and the prompt after it.
#[track_caller]
fn enter(terminal: &Terminal, line: &str, answer: &str) {
    terminal.keys(&[line, "Enter"]).shows(answer);
}

#[test]
#[ignore = "needs tmux"]
fn lines_are_edited_completed_and_recalled() {
    let terminal = at_the_prompt();
    enter(&terminal, "'SEVENTEEN DO: 17 :END 1", "1<16>");
    terminal.keys(&["seven", "Tab"]).shows("1<16> SEVENTEEN");
    enter(&terminal, " + =", "18\n<16>");
    terminal
        .keys(&["Up", "Home", "2 ", "Enter"])
        .shows("19\n<16>");
    terminal.keys(&["C-d"]).shows("Leave anyway?");
    terminal.keys(&["C-d"]).is_restored();
    assert!(
        terminal
            .0
            .read_text("reptil/history")
            .contains("2 SEVENTEEN + =")
    );
}

#[test]
#[ignore = "needs tmux"]
fn redo_alone_on_a_line_offers_the_text() {
    let terminal = at_the_prompt();
    enter(
        &terminal,
        "'X DO: 5 :END 'CALLER DO: X = :END CALLER",
        "5\n<16>",
    );
    enter(&terminal, "'X REDO:", "<16> 'X REDO:\n  5\n:END");
    terminal
        .keys(&["Home", "OOPS ", "Enter"])
        .shows("OOPS ?\n<16> 'X REDO:\n  5\nOOPS :END");
    terminal
        .keys(&["Home", "DC", "DC", "DC", "DC", "1 +", "Enter"])
        .shows("1 + :END\n<16>");
    enter(&terminal, "CALLER", "6\n<16>");
}

#[test]
#[ignore = "needs tmux"]
fn ctrl_c_stops_a_verb_or_abandons_a_structure() {
    let terminal = at_the_prompt();
    enter(
        &terminal,
        "'SPIN DO: 2 3 * = NEWLINE LOOP[ ]ENDLOOP :END SPIN",
        "\n6\n",
    );
    terminal
        .keys(&["C-c"])
        .shows("^C\nINTERRUPTED IN SPIN\n<16>");
    enter(&terminal, "'HALF DO: (", "1<16:(>");
    terminal.keys(&["C-c"]).shows("1<16:(>\n<16>");
    enter(&terminal, "'HALF = 'DROP 'DO-VERB <-", "-1\n<16>");
    terminal.keys(&["C-c"]).shows("<16>\n<16>");
    enter(&terminal, "'SPIN ID=", "\nSPIN\n<16>");
}

#[test]
#[ignore = "needs tmux"]
fn the_background_verb_runs_while_a_line_is_typed() {
    let terminal = at_the_prompt();
    let verb = "'N :HAS 'X DO: 1 'N <+ N 400 =? ?IFTRUE N = NEWLINE LOOP[ ]ENDLOOP ?ENDIF :END";
    terminal.keys(&[verb, "Enter", "'X 'BACKGROUND <-", "Enter", "half a line"]);
    terminal.shows("400\n<16> half a line");
    terminal
        .keys(&["C-c"])
        .shows("BACKGROUND: INTERRUPTED IN X\n<16>");
    enter(&terminal, "N 1 + =", "401\n<16>");
}

#[test]
#[ignore = "needs tmux"]
fn leaving_asks_about_typed_verbs_until_they_are_saved() {
    let terminal = at_the_prompt();
    terminal.0.write("kept.rep", "'KEPT DO: 1 :END");
    enter(&terminal, "\" kept.rep\" LOAD KEPT =", "1\n<16>");
    enter(&terminal, "'A2 DO: 2", "<16:>");
    enter(
        &terminal,
        ":END 'GONE :HAS 'GONE FORGET 'KEPT DROP 3 =",
        "3\n<16>",
    );
    enter(&terminal, "'VALUE :HAS 4 =", "4\n<16>");
    enter(&terminal, "1 = bye", "VALUE are not saved");
    enter(&terminal, "n", "(y/n) n\n<16>");
    enter(&terminal, "\" my.rom\" SAVE 'LATER :HAS 5 =", "5\n<16>");
    terminal.keys(&["C-d"]).shows("The verb LATER is not saved");
    enter(&terminal, "", "(y/n)\n<16>");
    enter(&terminal, "\" my.rom\" SAVE 6 =", "6\n<16>");
    terminal.keys(&["C-d"]).is_restored();
}

#[test]
#[ignore = "needs tmux"]
fn verbs_typed_on_the_macintoshs_own_keyboard_are_asked_about_too() {
    let script = crate::support::Sandbox::new();
    script.write(
        "keys",
        "at 9000000 type \"'KEYED DO: :END 8 = NEWLINE\\r\"\n",
    );
    let terminal = Terminal::running(&format!("--events {}", script.path("keys").display()));
    terminal
        .shows("8\n")
        .keys(&["C-d"])
        .shows("The verb KEYED is not saved");
}

#[test]
#[ignore = "needs tmux"]
fn verbs_that_a_file_holds_earn_no_question() {
    let terminal = at_the_prompt();
    terminal.0.write("kept.rep", "'KEPT DO: 1 :END");
    enter(
        &terminal,
        "\" kept.rep\" LOAD \" doubles\" USE KEPT =",
        "1\n<16>",
    );
    enter(&terminal, "'KEPT GO 1 + =", "2\n<16>");
    terminal.keys(&["BYE", "Enter"]).is_restored();
}

#[test]
#[ignore = "needs tmux"]
fn a_signal_in_the_middle_of_a_line_leaves_the_terminal_as_it_was() {
    let terminal = at_the_prompt();
    terminal.keys(&["half"]).shows("<16> half");
    let kill = format!("kill {}", terminal.0.read_text("pid"));
    terminal.tmux(&["run-shell", &kill]);
    terminal.is_restored();
}

#[test]
#[ignore = "needs tmux, Xvfb and xdotool"]
fn the_prompt_outlives_its_window() {
    let terminal = Terminal::running("--version");
    let start = format!(
        "timeout 120 Xvfb -displayfd 1 -terminate -nolisten tcp >display 2>log &
        until [ -s display ]; do sleep 0.1; done
        export DISPLAY=:$(cat display) XDG_STATE_HOME=$PWD
        (until [ -e close ]; do sleep 0.1; done; xdotool search --sync --name REPTIL windowclose) &
        exec {} --window",
        env!("CARGO_BIN_EXE_reptil")
    );
    terminal.0.write("start", start);
    terminal.shows("ended-0");
    enter(&terminal, "sh start", "<16>");
    enter(&terminal, "'X DO: 5 :END 1", "1<16>");
    terminal.keys(&["X"]).shows("1<16> X");
    terminal.0.write("close", "");
    terminal.shows("the window is closed; the prompt goes on\n1<16> X");
    enter(&terminal, " + =", "6\n<16>");
}

#[test]
#[ignore = "needs tmux, Xvfb and xdotool"]
fn an_accented_letter_is_typed_in_the_window_with_a_dead_key_and_erased_whole() {
    let terminal = Terminal::running("--version");
    let start = format!(
        "timeout 120 Xvfb -displayfd 1 -terminate -nolisten tcp >display 2>log &
        until [ -s display ]; do sleep 0.1; done
        export DISPLAY=:$(cat display) XDG_STATE_HOME=$PWD LC_ALL=C.UTF-8
        (until [ -e type ]; do sleep 0.1; done; setxkbmap de; sleep 1
         xdotool search --sync --name REPTIL windowfocus --sync key --window 0 --delay 100 \\
           quotedbl space dead_acute e adiaeresis BackSpace x quotedbl space dollar equal Return) &
        exec {} --window",
        env!("CARGO_BIN_EXE_reptil")
    );
    terminal.0.write("start", start);
    terminal.shows("ended-0");
    enter(&terminal, "sh start", "<16>");
    terminal.0.write("type", "");
    terminal.shows("\néx\n");
}

#[test]
#[ignore = "needs tmux"]
fn tab_leads_with_the_users_verbs_and_keeps_the_inner_ones_back() {
    let terminal = at_the_prompt();
    enter(&terminal, "'GOZO :HAS 1", "1<16>");
    terminal.keys(&["GO", "Tab", "Tab"]).shows("\nGOZO  GO");
    assert!(!terminal.tmux(&["capture-pane", "-p"]).contains("GO-SAFELY"));
    terminal.keys(&["--", "-S", "Tab"]).shows("1<16> GO-SAFELY");
}

#[test]
#[ignore = "needs tmux"]
fn accept_edits_after_the_programs_own_prompt_and_polled_keys_are_not_shown() {
    let terminal = at_the_prompt();
    terminal
        .keys(&["40 RESERVE \" Go> \" $= DUP 20 ACCEPT $=", "Enter"])
        .shows("\nGo>");
    terminal
        .keys(&["ac", "Left", "b", "Enter"])
        .shows("\nGo> abc\nabc\n<16>");
    let game = "7 = NEWLINE LOOP[ 2000 0 FOR[ ]ENDFOR KEY? ?EXIT ]ENDLOOP CGET =";
    enter(&terminal, game, "\n7\n");
    std::thread::sleep(std::time::Duration::from_millis(500));
    terminal.keys(&["q"]).shows("\n7\n71\n<16>");
    terminal.keys(&["C-d"]).is_restored();
}
