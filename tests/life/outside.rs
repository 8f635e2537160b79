//! Checks against other people's files and programs.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use crate::support::life::{Cells, from_rle, soup, to_rle};
use crate::support::screenshot::Shot;
use crate::support::{Outcome, Sandbox, project};

#[test]
#[ignore = "needs the published patterns in $REPTIL_SHARED/patterns or ../shared/patterns"]
fn published_patterns_load_with_their_populations_or_are_refused() {
    let shared = std::env::var("REPTIL_SHARED").unwrap_or_else(|_| project("../shared"));
    let path = |name: &str| format!("{shared}/patterns/{name}");
    let sandbox = Sandbox::new();
    for (name, first, thirtieth) in [
        ("gosper-crlf.rle", 36, 41),
        ("rpentomino.rle", 5, 27),
        ("rpentomino.cells", 5, 27),
        ("coeship-lowercase-rule.rle", 28, 36),
        ("10cell-rule-23-3.rle", 10, 58),
        ("bistable-rule-s23-b3.rle", 53, 53),
        ("44p123-odd-header.rle", 44, 80),
        ("56p6h1v0-crlf.cells", 56, 56),
        ("block-106.life", 4, 4),
    ] {
        let run = |file: &str, generations, save| {
            sandbox
                .run(&["life", file, "--generations", generations, "--save", save])
                .exits(0)
        };
        run(&path(name), "0", "a").says(&format!("population {first}\n"));
        run("a", "0", "b");
        assert_eq!(sandbox.read("a"), sandbox.read("b"));
        run("b", "30", "c").says(&format!("population {thirtieth}\n"));
    }
    for (name, cause) in [
        ("torus-suffix.rle", "98 x 98"),
        ("gunstar-big.rle", "149 x 149"),
        ("highlife-bomber.rle", "B36/S23"),
    ] {
        sandbox
            .run(&["life", &path(name), "--generations", "0"])
            .exits(2)
            .says(cause);
    }
}

#[test]
#[ignore = "needs bgolly"]
fn golly_goes_on_from_a_saved_board_as_life_does() {
    let sandbox = Sandbox::new();
    sandbox.write("soup.rle", to_rle(&soup(6)));
    for (edges, universe) in [("wrap", "B3/S23:T124,75"), ("dead", "B3/S23:P124,75")] {
        for (generations, file) in [("5", "early.rle"), ("205", "ours.rle")] {
            let options = [
                "--edges",
                edges,
                "--generations",
                generations,
                "--save",
                file,
            ];
            sandbox
                .run(&[&["life", "soup.rle"], &options[..]].concat())
                .exits(0);
        }
        // A board with dead edges is saved for an endless plane.
        let early = sandbox
            .read_text("early.rle")
            .replace("B3/S23\n", &format!("{universe}\n"));
        sandbox.write("early.rle", early);
        let mut golly = Command::new("bgolly");
        golly.args([
            "-a",
            "QuickLife",
            "-m",
            "200",
            "-o",
            "golly.rle",
            "early.rle",
        ]);
        Outcome::of(golly.current_dir(sandbox.folder()), b"").exits(0);
        // Golly writes only the box around the live cells.
        let [ours, theirs] = ["ours.rle", "golly.rle"].map(|file| {
            let cells = from_rle(&sandbox.read_text(file));
            let (left, top) = cells
                .iter()
                .fold((124, 75), |(l, t), &(x, y)| (x.min(l), y.min(t)));
            Cells::from_iter(cells.iter().map(|&(x, y)| (x - left, y - top)))
        });
        assert!(ours.len() > 100 && ours == theirs, "{edges}");
    }
}

/// Ends its process even if the test fails.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

#[track_caller]
fn eventually<T>(mut look: impl FnMut() -> Option<T>) -> T {
    let found = (0..600).find_map(|_| {
        std::thread::sleep(Duration::from_millis(100));
        look()
    });
    found.expect("it happens within a minute")
}

#[test]
#[ignore = "needs weston"]
fn a_window_on_wayland_is_drawn_and_its_board_outlives_the_compositor() {
    let sandbox = Sandbox::new();
    let mut weston = Command::new("weston");
    weston.args("--backend=headless-backend.so --use-pixman --socket=w --no-config".split(' '));
    weston.env("XDG_RUNTIME_DIR", sandbox.folder());
    let weston = Running(weston.stderr(Stdio::null()).spawn().expect("weston"));
    eventually(|| sandbox.path("w").exists().then_some(()));

    // A file is on the board from the first cycle. The window may go before Life has laid its gun.
    sandbox.write("a.rle", to_rle(&soup(6)));
    let mut life = sandbox.command(&["life", "a.rle", "--save", "b.rle"]);
    life.env("WAYLAND_DISPLAY", sandbox.path("w"));
    let log = std::fs::File::create(sandbox.path("log")).unwrap();
    let mut life = Running(life.env("WAYLAND_DEBUG", "1").stderr(log).spawn().unwrap());
    eventually(|| {
        sandbox
            .read_text("log")
            .contains(".attach(wl_buffer")
            .then_some(())
    });
    drop(weston);
    assert!(eventually(|| life.0.try_wait().unwrap()).success());
    assert_eq!(from_rle(&sandbox.read_text("b.rle")), soup(6));
    assert!(!sandbox.read_text("log").contains("Broken pipe"));
}

#[test]
#[ignore = "needs Xvfb and xdotool"]
fn the_real_window_takes_the_mouse_and_its_recording_replays() {
    let mut server = Command::new("Xvfb");
    server.args([
        "-displayfd",
        "1",
        "-screen",
        "0",
        "1200x800x24",
        "-nolisten",
        "tcp",
    ]);
    let mut server = Running(server.stdout(Stdio::piped()).spawn().expect("Xvfb"));
    let number = BufReader::new(server.0.stdout.as_mut().unwrap())
        .lines()
        .next();
    let display = format!(":{}", number.unwrap().unwrap());
    let xdotool = |script: &str| {
        let mut command = Command::new("timeout");
        command
            .args(["60", "xdotool"])
            .args(script.split_whitespace());
        Outcome::of(command.env("DISPLAY", &display), b"")
            .exits(0)
            .stdout
    };

    let sandbox = Sandbox::new();
    let mut life = sandbox.command(&[
        "life",
        "--scale",
        "2",
        "--record",
        "e",
        "--screenshot",
        "live.png",
    ]);
    let mut life = Running(
        life.env("DISPLAY", &display)
            // A compositor that has gone leaves the window to X11.
            .env("WAYLAND_DISPLAY", sandbox.path("gone"))
            .stdout(Stdio::null())
            .spawn()
            .unwrap(),
    );
    let window = xdotool("search --sync --onlyvisible --name Life");
    // Clear, draw a row of five, Step, Quit, Don't Save.
    for drag in [
        [100, 10, 100, 92],
        [49, 81, 65, 81],
        [100, 10, 100, 28],
        [60, 10, 60, 76],
        [172, 212, 172, 212],
    ] {
        let [h0, v0, h1, v1] = drag.map(|coordinate| 2 * coordinate);
        xdotool(&format!(
            "mousemove --window {window} {h0} {v0} mousedown 1 \
             mousemove --window {window} {h1} {v1} mouseup 1"
        ));
    }
    assert!(eventually(|| life.0.try_wait().unwrap()).success());
    let square = (11..14).flat_map(|x| (9..12).map(move |y| (x, y)));
    for [option, file] in [["--screenshot", "replay.png"], ["--save", "b"]] {
        sandbox
            .run(&["life", "--events", "e", option, file])
            .exits(0);
    }
    assert_eq!(from_rle(&sandbox.read_text("b")), square.collect());
    assert!(Shot::read(&sandbox, "live.png") == Shot::read(&sandbox, "replay.png"));
}
