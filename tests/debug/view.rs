//! The full-screen view in a real terminal.

use crate::support::terminal::Terminal;

fn view() -> Terminal {
    let terminal = Terminal::running("debug kernel");
    terminal.shows("registers");
    terminal
}

#[test]
#[ignore = "needs tmux"]
fn keys_step_both_ways_and_the_view_follows_a_resize() {
    let terminal = view();
    terminal
        .keys(&["i", "i", "o"])
        .shows("Loop_r ▶DoProgram")
        .shows("(+152)");
    terminal.keys(&["s"]).shows("D0 00000006*").shows("▶010020");
    terminal.keys(&["b"]).shows("(-8)").shows("▶01001E");
    terminal.keys(&[":", "brak", "Enter"]).shows("did you mean");
    terminal
        .keys(&["c"])
        .shows("16 passes of Run")
        .shows("exited with status 0");
    for (width, height, text) in [
        ("20", "3", "needs"),
        ("60", "18", "R-stack"),
        ("150", "50", "* * * * * * * *"),
    ] {
        terminal.tmux(&["resize-window", "-x", width, "-y", height]);
        terminal.shows(text);
    }
    terminal.keys(&["q"]).is_restored();
}

#[test]
#[ignore = "needs tmux"]
fn a_signal_leaves_the_terminal_as_it_was() {
    let terminal = view();
    let kill = format!("kill {}", terminal.0.read_text("pid"));
    terminal.tmux(&["run-shell", &kill]);
    terminal.is_restored();
}

#[test]
#[ignore = "needs tmux"]
fn the_plain_prompt_completes_recalls_and_abandons_a_line() {
    let terminal = Terminal::running("debug kernel --plain");
    terminal.shows("(reptil)");
    terminal
        .keys(&["ste", "Tab", " 7", "Enter"])
        .shows("step 7, cycle");
    terminal.keys(&["Up", "Enter"]).shows("step 14, cycle");
    terminal.keys(&["oops", "C-c"]).shows("oops\n(reptil)");
    terminal.keys(&["until Next", "Enter"]).shows("Next: MOVE");
}

#[test]
#[ignore = "needs tmux"]
fn tab_steps_the_typed_line_and_a_break_is_for_the_users_own_calls() {
    let terminal = Terminal::running("debug reptil");
    terminal.shows("registers").keys(&["c"]).shows("guest>");
    terminal
        .keys(&["2 3 + 4 +", "Tab"])
        .shows("line: «2» 3 + 4 +");
    terminal.keys(&["Tab"]).shows("line: 2 «3» + 4 +");
    terminal
        .keys(&[":", "break +", "Enter"])
        .shows("in your own line");
    terminal.keys(&["c"]).shows("line: 2 3 «+» 4 +");
    terminal.keys(&["c"]).shows("line: 2 3 + 4 «+»");
    terminal
        .shows("0004      4")
        .shows("0005      5")
        .shows("SSP ");
    terminal.keys(&["q"]).is_restored();
}

#[test]
#[ignore = "needs tmux"]
fn a_c_program_is_stepped_beside_its_source() {
    let elf = crate::support::project("tests/data/debug/plain.elf");
    let terminal = Terminal::running(&format!("debug {elf}"));
    terminal
        .shows("▶  57 {")
        .shows("mask 7")
        .shows("USP 00000000");
    terminal.keys(&["S"]).shows("▶  58     main();");
    terminal.keys(&["S"]).shows("▶  46 {");
    terminal
        .keys(&["N"])
        .shows("▶  47 ")
        .keys(&[" "])
        .shows("●▶  47 ");
    terminal
        .keys(&[":", "display total", "Enter", "N"])
        .shows("total = $24 = 36");
    terminal.keys(&["P"]).shows("▶  25 }");
    terminal.keys(&["w"]).shows("#1  $0011").shows("sums.c:47");
    terminal.keys(&["Escape"]).shows("display, memory");
    terminal.keys(&["q"]).is_restored();
}
