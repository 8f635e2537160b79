//! The Reptile against trigonometry in `f64`.

use crate::support::screenshot::Shot;
use crate::support::{Sandbox, project};
use crate::{black, outline, play, play_with};

fn draw(source: &str) -> (String, Shot) {
    play(&Sandbox::new(), &format!("\" graphics\" USE {source}"), "")
}

#[test]
fn a_square_is_just_its_outline() {
    let square = "4 0 FOR[ 100 FORWARD 90 RIGHT ]ENDFOR";
    let expected = outline([256, 71, 357, 172]).collect();
    assert_eq!(black(&draw(square).1), expected);
    let roundabout = format!(
        "50 FORWARD CLEARSCREEN SHOW-REPTILE WIPE PENUP 9 9 SETXY HOME PENDOWN {square} HIDE-REPTILE"
    );
    assert_eq!(black(&draw(&roundabout).1), expected);
    assert!(draw("SHOW-REPTILE 90 RIGHT").1.is_black(262, 174));
}

#[test]
fn a_long_random_walk_stays_on_the_nearest_pixel() {
    let mut random = fastrand::Rng::with_seed(1);
    let (mut x, mut y, mut heading) = (0.0, 0.0, 0);
    let (mut source, mut places) = (String::new(), Vec::new());
    for _ in 0..400 {
        let (turn, steps) = (random.i16(..), random.i32(-300..300));
        let (turning, sense) = [("RIGHT", 1), ("LEFT", -1)][random.usize(..2)];
        let (moving, way) = [("FORWARD", 1), ("BACK", -1)][random.usize(..2)];
        source += &format!("{turn} {turning} {steps} {moving} XCOR = YCOR = HEADING = NEWLINE\n");
        heading = (heading + sense * i32::from(turn)).rem_euclid(360);
        let (sine, cosine) = f64::from(heading).to_radians().sin_cos();
        x += f64::from(way * steps) * sine;
        y += f64::from(way * steps) * cosine;
        places.push([x, y, heading.into()]);
    }
    let (output, _) = draw(&source);
    assert_eq!(output.lines().count(), places.len());
    for (line, place) in output.lines().zip(places) {
        for (found, exact) in line.split(' ').zip(place) {
            let error = found.parse::<f64>().unwrap() - exact;
            assert!(error.abs() < 0.501, "{line} for {place:?}");
        }
    }
}

#[test]
fn polygons_and_stars_close() {
    let (output, _) = draw(
        "PENUP 360 1 FOR[ HOME 7 RIGHT LOOP[ 37 FORWARD I RIGHT HEADING 7 =? ?EXIT ]ENDLOOP
         XCOR YCOR OR ?IFTRUE I = ?ENDIF 23 +]ENDFOR \" closed\" $=",
    );
    assert_eq!(output, "closed\n");
}

#[test]
fn the_example_draws_the_picture_in_the_manual() {
    let sandbox = Sandbox::new();
    let (_, picture) = play_with(&sandbox, &[&project("examples/reptile.rep")], "");
    sandbox.write(
        "manual.png",
        include_bytes!("../../docs/images/reptile.png"),
    );
    assert!(picture == Shot::read(&sandbox, "manual.png"));
}
