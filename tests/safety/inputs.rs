//! No output replaces an input.

use std::fs::{self, File};
use std::os::unix::fs::symlink;

use crate::support::{Outcome, Sandbox};
use crate::{WRITERS, arguments, assert_kept, contents, project};

fn run(sandbox: &Sandbox, writer: &str, name: &str) -> Outcome {
    Outcome::of(sandbox.command(&[]).args(arguments(writer, name)), b"")
}

#[test]
fn no_path_or_link_lets_a_writer_replace_what_its_command_reads() {
    let mut refusals = 0;
    for writer in WRITERS {
        let sandbox = project();
        fs::create_dir(sandbox.path("sub")).unwrap();
        let mut inputs: Vec<_> = contents(&sandbox).into_keys().collect();
        inputs.retain(|name| match &**name {
            "part.asm" => writer.contains("main.asm"),
            // A program may write back a file that it has read itself.
            "part.rep" => writer.contains("main.rep --"),
            name => writer.contains(name),
        });
        for input in inputs {
            let (soft, hard) = (format!("soft-{input}"), format!("hard-{input}"));
            symlink(&input, sandbox.path(&soft)).unwrap();
            fs::hard_link(sandbox.path(&input), sandbox.path(&hard)).unwrap();
            let before = contents(&sandbox);
            for name in [&input, &format!("sub/../{input}"), &soft, &hard] {
                let outcome = run(&sandbox, writer, name);
                assert_kept(&sandbox, &before, &format!("{writer} with {name}"));
                assert_ne!(outcome.status, Some(0), "{writer} with {name}: {outcome:?}");
                outcome.says(name);
                refusals += 1;
            }
        }
    }
    assert_eq!(refusals, 4 * 20);
}

#[test]
fn symbols_and_standard_input_are_inputs_too() {
    let sandbox = project();
    sandbox.run(&["asm", "main.asm", "-o", "main.rom"]).exits(0);
    let before = contents(&sandbox);
    run(&sandbox, "trace main.rom -o OUT", "main.sym")
        .exits(2)
        .says("an input");
    let mut command = sandbox.command(&["--record", "part.rep"]);
    let piped = command.stdin(File::open(sandbox.path("part.rep")).unwrap());
    assert_eq!(piped.output().unwrap().status.code(), Some(2));
    assert_kept(&sandbox, &before, "both");
}

#[test]
fn two_outputs_cannot_be_one_file() {
    let sandbox = project();
    symlink("new.txt", sandbox.path("link")).unwrap();
    let before = contents(&sandbox);
    for name in ["new.txt", "./new.txt", "link"] {
        run(
            &sandbox,
            "run kernel --record new.txt --screenshot OUT",
            name,
        )
        .exits(2)
        .says("another output");
    }
    assert_kept(&sandbox, &before, "two outputs");
}

#[test]
fn a_program_cannot_delete_its_script_but_can_save_over_its_image() {
    let sandbox = project();
    run(
        &sandbox,
        "main.rep -e '\" files\" USE \" OUT\" DELETE-FILE CHECK-FILE'",
        "main.rep",
    )
    .exits(1);
    assert!(sandbox.path("main.rep").exists());

    sandbox.run(&["-e", "\" my.rom\" SAVE"]).exits(0);
    sandbox
        .run(&["--image", "my.rom", "-e", "7 'X :IS \" my.rom\" SAVE"])
        .exits(0);
    sandbox
        .run(&["--image", "my.rom", "-e", "X ="])
        .exits(0)
        .says("7");
}

#[test]
fn a_script_reaches_the_source_beside_it_and_nothing_else_there() {
    let sandbox = project();
    fs::create_dir_all(sandbox.path("proj/lib")).unwrap();
    fs::create_dir(sandbox.path("disk")).unwrap();
    sandbox.write("proj/lib/a.rep", "5 =");
    sandbox.write("proj/secret.txt", "6 =");
    symlink("../part.rep", sandbox.path("proj/out.rep")).unwrap();
    let loading = |name: &str| {
        sandbox.write("proj/main.rep", format!("\" {name}\" LOAD"));
        sandbox.run(&["--disk", "disk", "proj/main.rep"])
    };
    assert_eq!(loading("proj/lib/a.rep").exits(0).stdout.trim(), "5");
    for name in [
        "proj/secret.txt",
        "proj/../part.rep",
        "proj/out.rep",
        "part.rep",
    ] {
        loading(name).exits(1);
    }
}
