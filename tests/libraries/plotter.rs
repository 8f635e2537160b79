//! The plotter's files, against the Reptile's path as trigonometry gives it.

use crate::support::Sandbox;

const DRAWING: &str =
    "5 0 FOR[ 120 FORWARD 144 RIGHT ]ENDFOR PENUP -300 7 SETXY PENDOWN 1 RIGHT 1 BACK";

/// Each point, with whether a line leads to it.
fn path() -> Vec<(bool, f64, f64)> {
    let (mut points, mut x, mut y) = (vec![(false, 0.0, 0.0)], 0.0, 0.0);
    for side in 0..5 {
        let (sine, cosine) = f64::from(144 * side).to_radians().sin_cos();
        (x, y) = (x + 120.0 * sine, y + 120.0 * cosine);
        points.push((true, x, y));
    }
    let (sine, cosine) = 1f64.to_radians().sin_cos();
    points.extend([(false, -300.0, 7.0), (true, -300.0 - sine, 7.0 - cosine)]);
    points
}

fn plot(name: &str, ending: &str) -> String {
    let sandbox = Sandbox::new();
    let source = format!(
        "\" plotter\" USE DEC 9 FORWARD \" {name}\" START-PLOT CLEARSCREEN {DRAWING} {ending}"
    );
    sandbox.run(&["-e", &source]).exits(0);
    sandbox.read_text(name)
}

/// `commands` are those for a move and for a line.
fn check(text: &str, commands: [&str; 2], y_sign: f64) {
    let point = |line: &str| {
        let draws = commands
            .iter()
            .position(|command| line.starts_with(command))?
            == 1;
        let (x, y) = line[commands[0].len()..]
            .trim_end_matches(';')
            .split_once(',')?;
        Some((
            draws,
            x.parse::<f64>().unwrap(),
            y_sign * y.parse::<f64>().unwrap(),
        ))
    };
    let points: Vec<_> = text.lines().filter_map(point).collect();
    assert_eq!(points.len(), path().len(), "{text}");
    for (found, wanted) in points.into_iter().zip(path()) {
        let error = (found.1 - wanted.1).abs().max((found.2 - wanted.2).abs());
        assert!(found.0 == wanted.0 && error < 0.006, "{found:?} {wanted:?}");
    }
}

#[test]
fn an_svg_holds_the_path_on_a_sheet_that_is_large_enough() {
    for ending in ["END-PLOT 50 FORWARD", "", "'[plotter] FORGET"] {
        let svg = plot("star.svg", ending);
        check(&svg, ["M", "L"], -1.0);
        let head = "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"558\" height=\"342\" \
            viewBox=\"-302 -171 558 342\" ";
        assert!(
            svg.starts_with(head) && svg.ends_with("\"/>\n</svg>\n"),
            "{svg}"
        );
    }
}

#[test]
fn hp_gl_holds_the_path() {
    let text = plot("STAR.PLT", "");
    check(&text, ["PU", "PD"], 1.0);
    assert!(text.starts_with("IN;SP1;") && text.ends_with("PU;SP0;\n"));
}

#[test]
fn a_plot_that_fails_leaves_the_old_one() {
    let sandbox = Sandbox::new();
    sandbox.write("old.svg", "old");
    let run = |text: &str| {
        sandbox
            .run(&["-e", &format!("\" plotter\" USE {text}")])
            .exits(1)
    };
    run("\" old.svg\" START-PLOT 9 FORWARD 1 0 /");
    run("\" old.png\" START-PLOT").says("ENDS IN .svg, .hpgl OR .plt");
    assert_eq!(sandbox.read_text("old.svg"), "old");
}
