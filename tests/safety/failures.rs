//! A write that fails is named and fails the run, and the old file stays whole.

use std::fs::{self, Permissions};
use std::io::{BufRead, BufReader};
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};
use std::os::unix::process::CommandExt;
use std::process::{Command, Stdio};

use crate::support::{Outcome, Sandbox};
use crate::{WRITERS, arguments, assert_kept, contents, project};

const REPTIL: &str = env!("CARGO_BIN_EXE_reptil");

/// The project with a file `old`, which is a ROM so that SAVE may replace it too.
fn project_with_old() -> Sandbox {
    let sandbox = project();
    sandbox.write("old", reptil_builtin::file("roms/kernel.rom").unwrap());
    sandbox.write("spin.txt", "console \"7 = NEWLINE LOOP[ ]ENDLOOP\\n\"\n");
    sandbox
}

fn set_mode(path: &std::path::Path, mode: u32) {
    fs::set_permissions(path, Permissions::from_mode(mode)).unwrap();
}

/// Runs every writer on `name` as `command` has it, and asserts that each fails and does no harm.
fn all_fail(sandbox: &Sandbox, name: &str, command: impl Fn() -> Command) {
    let before = contents(sandbox);
    for writer in WRITERS {
        let mut command = command();
        command
            .args(arguments(writer, name))
            .current_dir(sandbox.folder());
        let outcome = Outcome::of(&mut command, b"");
        assert!(
            matches!(outcome.status, Some(1 | 2)),
            "{writer}: {outcome:?}"
        );
        assert_kept(sandbox, &before, writer);
        // One fails at its other file first, and a program words the codes that it gets itself.
        if !writer.contains("other.bin")
            && !writer.contains("CLOSE-FILE")
            && (name == "old" || !writer.contains("CHECK-FILE"))
        {
            outcome.says(name);
        }
    }
}

#[test]
fn every_writer_works_when_nothing_is_in_its_way_even_through_a_dangling_link() {
    for writer in WRITERS {
        let sandbox = project_with_old();
        symlink("new", sandbox.path("link")).unwrap();
        let old = sandbox.read("old");
        for name in ["old", "link"] {
            Outcome::of(sandbox.command(&[]).args(arguments(writer, name)), b"").exits(0);
        }
        assert!(
            sandbox.read("old") != old && !sandbox.read("new").is_empty(),
            "{writer}"
        );
        assert!(sandbox.path("link").is_symlink(), "{writer}");
    }
}

/// A limit on the size of files stands in for a full disk. Unless it is caught, its signal kills.
#[test]
fn a_disk_with_no_room_fails_every_writer() {
    let limited = || {
        let mut command = Command::new("sh");
        command.args(["-c", "ulimit -f 0; exec \"$0\" \"$@\"", REPTIL]);
        command
    };
    all_fail(&project_with_old(), "old", limited);
}

#[test]
fn a_read_only_file_fails_every_writer() {
    let sandbox = project_with_old();
    set_mode(&sandbox.path("old"), 0o444);
    all_fail(&sandbox, "old", || Command::new(REPTIL));
}

#[test]
fn a_read_only_folder_fails_every_writer() {
    const NOBODY: u32 = 65534;
    let (sandbox, tools) = (project_with_old(), Sandbox::new());
    // Nothing is read-only to root, and another user may not reach the build's folder.
    let is_root = fs::metadata(sandbox.folder()).unwrap().uid() == 0;
    let program = tools.path("reptil");
    fs::hard_link(REPTIL, &program)
        .or_else(|_| symlink(REPTIL, &program))
        .unwrap();
    set_mode(tools.folder(), 0o755);
    set_mode(&sandbox.path("old"), 0o666);
    set_mode(sandbox.folder(), 0o555);
    for name in ["old", "new"] {
        all_fail(&sandbox, name, || {
            let mut command = Command::new(&program);
            if is_root {
                command.uid(NOBODY).gid(NOBODY);
            }
            command
        });
    }
    set_mode(sandbox.folder(), 0o755);
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_standard_output_fails_every_command() {
    let sandbox = project();
    sandbox
        .run(&["trace", "loop.bin", "--steps", "9", "-o", "log"])
        .exits(0);
    for line in [
        "-e '1 ='",
        "run kernel",
        "trace loop.bin --steps 1",
        "diff log loop.bin",
        "diff log loop.bin --json",
        "debug loop.bin -x step",
        "asm main.asm -o -",
        "disasm loop.bin",
        "life --generations 1",
        "completions bash",
    ] {
        let full = fs::File::options().write(true).open("/dev/full").unwrap();
        let mut command = sandbox.command(&[]);
        let output = command
            .args(arguments(line, ""))
            .stdout(full)
            .output()
            .unwrap();
        let errors = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), Some(2), "{line}: {errors}");
        assert!(errors.contains("No space left"), "{line}: {errors}");
    }
}

/// Commands that print a line once they have begun to write `old`, and then never end.
const ENDLESS: [&str; 4] = [
    "trace reptil --events spin.txt -o old",
    "run reptil --events spin.txt --record old",
    "debug reptil --events spin.txt --screenshot old -x c",
    "-e '\" files\" USE \" old\" CREATE-FILE DROP \" new\" SWAP $WRITE 7 = NEWLINE LOOP[ ]ENDLOOP'",
];

fn signalled(sandbox: &Sandbox, line: &str, signal: &str) -> std::process::ExitStatus {
    // Under `nohup` the signal would be ignored, and the writer would fill the disk.
    let mut child = Command::new("env")
        .args(cfg!(target_os = "linux").then_some("--default-signal"))
        .args(["-i", REPTIL])
        .args(arguments(line, ""))
        .current_dir(sandbox.folder())
        .stdin(Stdio::null())
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let mut output = BufReader::new(child.stdout.take().unwrap());
    assert!(output.read_line(&mut String::new()).unwrap() > 0, "{line}");
    let kill = format!("kill -{signal} {}", child.id());
    assert!(
        Command::new("sh")
            .args(["-c", &kill])
            .status()
            .unwrap()
            .success()
    );
    child.wait().unwrap()
}

#[test]
#[cfg(target_os = "linux")]
fn a_killed_writer_leaves_the_old_file_and_no_draft() {
    use std::os::unix::process::ExitStatusExt;
    for (signal, number) in [("TERM", 15), ("HUP", 1), ("KILL", 9)] {
        for line in ENDLESS {
            let sandbox = project_with_old();
            let before = contents(&sandbox);
            assert_eq!(signalled(&sandbox, line, signal).signal(), Some(number));
            assert_kept(&sandbox, &before, line);
        }
    }
}

#[test]
fn ctrl_c_keeps_the_old_file_unless_the_new_one_is_whole() {
    let after = |line| {
        let sandbox = project_with_old();
        let status = signalled(&sandbox, line, "INT").code();
        assert!(contents(&sandbox).keys().all(|name| !name.starts_with('.')));
        (status, sandbox.read("old"))
    };
    let old = project_with_old().read("old");
    let [trace, record, screenshot, guest] = ENDLESS.map(after);
    assert!(trace.0 == Some(130) && trace.1 == old);
    assert!(record.0 == Some(130) && record.1.ends_with(b"quit\n"));
    assert!(screenshot.1.starts_with(b"\x89PNG"));
    assert!(guest.0 == Some(1) && guest.1 == old);
}
