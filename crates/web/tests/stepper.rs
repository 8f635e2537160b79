//! The kernel view, against the listing in the paper and the costs in Motorola's manual.

use reptil_web::Stepper;
use serde_json::{Value, json};

fn view(stepper: &mut Stepper) -> Value {
    serde_json::from_str(&stepper.view()).unwrap()
}

fn after(stepper: &mut Stepper, unit: &str, count: i32) -> Value {
    stepper.step(unit, count);
    view(stepper)
}

fn of_line(line: &str) -> Stepper {
    Stepper::new(Some(line.into())).unwrap()
}

#[test]
fn the_listing_has_78_bytes() {
    let listing = view(&mut Stepper::new(None).unwrap())["listing"].take();
    let rows = listing.as_array().unwrap();
    let words = rows.iter().flat_map(|row| row["words"].as_array().unwrap());
    assert_eq!(2 * words.count(), 78);
    let next = rows.iter().find(|row| row["label"] == "Next").unwrap();
    assert_eq!(next["code"], "MOVE.W  (A3)+,D0");
    assert_eq!(next["words"], json!([0x301B]));
}

#[test]
fn a_threaded_token_stays_in_hand_all_through_next() {
    let mut stepper = Stepper::new(None).unwrap();
    let start = after(&mut stepper, "token", 2);
    let phases = "fetch index locate test choose push enter again".split(' ');
    for (phase, depth) in phases.zip([1, 1, 1, 1, 1, 1, 2, 2]) {
        let picture = view(&mut stepper)["picture"].take();
        assert_eq!(picture["phase"], phase);
        assert_eq!(picture["thread"]["name"], "Run", "{phase}");
        assert_eq!(picture["verb"]["name"], "Loop_r", "{phase}");
        assert_eq!(picture["token"], 8, "{phase}");
        assert_eq!(picture["entry"], 0x44, "{phase}");
        assert_eq!(picture["returnStack"]["depth"], depth, "{phase}");
        stepper.step("instruction", 1);
    }
    let inside = view(&mut stepper);
    let cycles = |view: &Value| view["cycles"].as_u64().unwrap();
    assert_eq!(cycles(&inside) - cycles(&start), 78);
    let saved = &inside["picture"]["returnStack"]["top"][0];
    assert_eq!([&saved["verb"], &saved["next"]], ["Run", "DoProgram"]);
    assert_eq!(after(&mut stepper, "token", -1), start);
}

#[test]
fn words_go_both_ways() {
    let mut stepper = of_line("2 3 +");
    let stack = |view: &Value| view["picture"]["parameterStack"]["top"].clone();
    let two = after(&mut stepper, "word", 1);
    assert_eq!(
        (stack(&two), &two["line"]),
        (json!([2]), &json!(["", "2", " 3 +"]))
    );
    let plus = after(&mut stepper, "word", 2);
    assert_eq!(stack(&plus), json!([3, 2]));
    assert_eq!(plus["picture"]["verb"]["name"], "+");
    assert_eq!(plus["picture"]["isHanded"], true);
    assert_eq!(stack(&after(&mut stepper, "instruction", 2)), json!([5]));
    assert_eq!(after(&mut stepper, "word", -3), two);
}

#[test]
fn no_move_leaves_the_run() {
    for line in [
        "",
        "LOOP[ ]ENDLOOP",
        "BYE",
        "DROP DROP",
        "é NO-SUCH\t\x04",
        "KEY",
    ] {
        let mut stepper = of_line(line);
        assert_eq!(
            view(&mut stepper)["isCut"],
            line.starts_with("LOOP"),
            "{line}"
        );
        for unit in ["instruction", "token", "verb", "word"] {
            for (end, step, count) in [("first", 0.0, -2), ("last", f64::MAX, 2)] {
                stepper.go_to(step);
                let view = after(&mut stepper, unit, count);
                assert_eq!(view["step"], view[end], "{line}: {unit}");
            }
        }
    }
    let error = Stepper::new(Some("1 ".repeat(101))).err().unwrap();
    assert_eq!(error, "the line is longer than the limit of 200 bytes");
}
