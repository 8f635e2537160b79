//! The real window, on X11 and Wayland.

mod support;

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use support::life::{from_rle, soup, to_rle};
use support::screenshot::Shot;
use support::{Outcome, Sandbox};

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

/// A server of its own.
struct X11 {
    _server: Running,
    display: String,
}

impl X11 {
    fn start() -> Self {
        let mut server = Command::new("Xvfb");
        server.args("-displayfd 1 -screen 0 1200x800x24 -nolisten tcp -noreset".split(' '));
        let mut server = Running(server.stdout(Stdio::piped()).spawn().expect("Xvfb"));
        let mut lines = BufReader::new(server.0.stdout.as_mut().unwrap()).lines();
        let display = format!(":{}", lines.next().unwrap().unwrap());
        Self {
            _server: server,
            display,
        }
    }

    /// Runs a command line that has no blank inside an argument.
    fn run(&self, line: &str) -> String {
        let mut command = Command::new("timeout");
        command.arg("60").args(line.split_whitespace());
        command
            .env("LC_ALL", "C.UTF-8")
            .env("DISPLAY", &self.display);
        Outcome::of(&mut command, b"").exits(0).stdout
    }

    fn xdotool(&self, script: &str) -> String {
        self.run(&format!("xdotool {script}"))
    }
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
    let x11 = X11::start();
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
        life.env("DISPLAY", &x11.display)
            // A compositor that has gone leaves the window to X11.
            .env("WAYLAND_DISPLAY", sandbox.path("gone"))
            .stdout(Stdio::null())
            .spawn()
            .unwrap(),
    );
    let window = x11.xdotool("search --sync --onlyvisible --name Life");
    // Clear, draw a row of five, Step, Quit, Don't Save.
    for drag in [
        [100, 10, 100, 92],
        [49, 81, 65, 81],
        [100, 10, 100, 28],
        [60, 10, 60, 76],
        [172, 212, 172, 212],
    ] {
        let [h0, v0, h1, v1] = drag.map(|coordinate| 2 * coordinate);
        x11.xdotool(&format!(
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

#[test]
#[ignore = "needs Xvfb, setxkbmap and xdotool"]
fn the_languages_window_takes_any_letter_and_backspace_takes_one() {
    let (x11, sandbox) = (X11::start(), Sandbox::new());
    // There é has a key, a dead key makes ê, and AltGr gives ł, which Mac Roman lacks.
    x11.run("setxkbmap fr");
    let program = "20 RESERVE 'S1 :IS S1 10 ACCEPT S1 $=";
    let mut reptil = sandbox.command(&["--window", "-e", program]);
    reptil.env("DISPLAY", &x11.display).env("LC_ALL", "C.UTF-8");
    reptil.stdout(std::fs::File::create(sandbox.path("out")).unwrap());
    let mut reptil = Running(reptil.stdin(Stdio::piped()).spawn().unwrap());
    let window = x11.xdotool("search --sync --onlyvisible --name REPTIL");
    x11.xdotool(&format!(
        "windowfocus --sync {window} key a eacute eacute BackSpace dead_circumflex e lstroke Return"
    ));
    assert!(eventually(|| reptil.0.try_wait().unwrap()).success());
    assert_eq!(sandbox.read_text("out"), "aéêł\n");
}
