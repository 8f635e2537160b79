//! No failure costs a file its old content, and LOAD finds what lies beside its caller.

use std::fs;

use crate::support::Sandbox;

const HALF: &str = "\" files\" USE \" notes.txt\" CREATE-FILE CHECK-FILE 'F :IS \
    \" half\" F $WRITE-LINE CHECK-FILE";

fn with_notes() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("notes.txt", "precious\n");
    sandbox
}

#[test]
fn a_file_that_is_open_at_a_failure_keeps_its_old_content() {
    for failure in ["1 0 /", "\" no\" ABORT", "3 THROW", "BREAK-FAULT RAISE"] {
        let (sandbox, text) = (with_notes(), format!("{HALF}\n{failure}\n"));
        sandbox.run(&["-e", &text]).exits(1).says("notes.txt");
        sandbox.pipe(&[], &text).exits(1).says("notes.txt");
        assert_eq!(sandbox.read_text("notes.txt"), "precious\n", "{failure}");
    }
    let sandbox = with_notes();
    sandbox.run(&["-e", &format!("{HALF} TYPO")]).exits(1);
    assert_eq!(sandbox.read_text("notes.txt"), "precious\n");
}

#[test]
fn a_file_is_saved_if_it_is_closed_or_no_failure_came_while_it_was_open() {
    for text in [
        HALF.into(),
        format!("{HALF}\nTYPO\nBYE"),
        format!("{HALF}\n1 0 /\nF CLOSE-FILE CHECK-FILE"),
        format!("{HALF} 'BAD DO: 1 0 / :END 'BAD CATCH"),
        format!("\" broken.rep\" LOAD\n{HALF}"),
    ] {
        let sandbox = with_notes();
        sandbox.write("broken.rep", "1 0 /");
        sandbox.pipe(&[], &text);
        assert_eq!(sandbox.read_text("notes.txt"), "half\n", "{text}");
    }
}

#[test]
fn save_replaces_only_a_rom() {
    let sandbox = with_notes();
    sandbox.write("short", "x");
    sandbox.write("empty", "");
    let save = |name: &str| sandbox.run(&["-e", &format!("\" {name}\" SAVE")]);
    save("notes.txt").exits(1).says("notes.txt: NOT A ROM");
    save("short").exits(1).says("short: NOT A ROM");
    assert_eq!(sandbox.read_text("notes.txt"), "precious\n");
    save("empty").exits(0);
    save("empty").exits(0);
    sandbox.run(&["--image", "empty", "-e", "1 ="]).exits(0);
}

#[test]
fn load_looks_in_the_disk_folder_and_then_beside_its_caller() {
    let sandbox = Sandbox::new();
    fs::create_dir_all(sandbox.path("proj/lib")).unwrap();
    for (name, text) in [
        (
            "proj/main.rep",
            "\" lib/a.rep\" LOAD \" both.rep\" LOAD 5 =",
        ),
        ("proj/lib/a.rep", "1 = \" b.rep\" LOAD \" ../c.rep\" LOAD"),
        ("proj/lib/b.rep", "2 ="),
        ("proj/c.rep", "3 ="),
        ("both.rep", "4 ="),
        ("proj/both.rep", "OOPS"),
        ("proj/lost.rep", "\" gone.rep\" LOAD"),
        ("proj/broken.rep", "\" lib/bad.rep\" LOAD"),
        ("proj/lib/bad.rep", "\nOOPS"),
    ] {
        sandbox.write(name, text);
    }
    let absolute = sandbox.path("proj/main.rep").display().to_string();
    for arguments in [
        &["proj/main.rep"][..],
        &[&absolute],
        &["-e", "\" proj/main.rep\" LOAD"],
    ] {
        assert_eq!(sandbox.run(arguments).exits(0).stdout, "1 2 3 4 5\n");
    }
    let message = |file| sandbox.run(&[file]).exits(1).stderr;
    assert_eq!(
        message("proj/lost.rep"),
        "proj/lost.rep:1: gone.rep: FILE NOT FOUND\n"
    );
    assert_eq!(message("proj/broken.rep"), "proj/lib/bad.rep:2: OOPS ?\n");
}

#[test]
fn a_line_that_just_fits_is_read_whole_whatever_its_end() {
    let lengths = "\" files\" USE DEC 256 RESERVE 'S1 :IS \" a.txt\" OPEN-FILE CHECK-FILE 'F :IS \
        LOOP[ S1 F $READ-LINE ?EXIT S1 CFETCH = ]ENDLOOP";
    for end in ["\n", "\r\n"] {
        let sandbox = Sandbox::new();
        let lines = [253, 254, 255, 256, 0, 255].map(|length| "x".repeat(length));
        sandbox.write("a.txt", lines.join(end));
        let outcome = sandbox.run(&["-e", lengths]).exits(0);
        assert_eq!(outcome.stdout, "253 254 255 255 1 0 255\n", "{end:?}");
    }
}
