//! Event scripts.

use reptil_machine::script::{self, Script};
use reptil_machine::{Input, Key};

const TICK: u64 = 130_240;

fn events(text: &str) -> Vec<(u64, Input)> {
    let mut script = Script::parse(text).unwrap();
    std::iter::from_fn(|| Some((script.due()?, script.take_due(u64::MAX)?))).collect()
}

#[test]
fn events_come_six_ticks_apart_unless_they_are_timed() {
    let text = "# a comment\n\nCLICK 3, 4\nwait 10\nKey Cmd-S # save\nat 9000000 type “a\\n”\nquit";
    let key = |character, command| Input::Key(Key::new(character, command));
    let expected = [
        (6 * TICK, Input::MouseMove { h: 3, v: 4 }),
        (12 * TICK, Input::MouseDown),
        (18 * TICK, Input::MouseUp),
        (28 * TICK, key(b'S', true)),
        (9_000_000, key(b'a', false)),
        (9_000_000 + 6 * TICK, key(b'\r', false)),
        (9_000_000 + 12 * TICK, Input::Quit),
    ];
    assert_eq!(events(text), expected);
}

#[test]
fn every_input_reads_back_as_it_was_written() {
    let keys =
        (0..=255).flat_map(|code| [false, true].map(|command| Input::Key(Key::new(code, command))));
    let text = Input::Text("\" HI\" $= \\ # “é” \\n\t\r\0\n".into());
    let others = [
        Input::MouseMove { h: 511, v: 341 },
        Input::MouseDown,
        Input::MouseUp,
        text,
    ];
    for input in keys
        .chain(others)
        .chain([Input::EndOfText, Input::Interrupt(7), Input::Quit])
    {
        assert_eq!(events(&script::line(5, &input)), [(5, input)]);
    }
}

#[test]
fn a_bad_line_is_refused_with_its_number_and_cause() {
    for (line, cause) in [
        ("clik 1 2", "did you mean `click`?"),
        ("move 512 0", "from 0 to 511"),
        ("move 1", "the distance from the top is missing"),
        ("move 1 2 3", "`3` is more than `move` takes"),
        ("at 99 down", "must be from 100 to"),
        ("key meta", "not a character"),
        ("type \"ж\"", "not on a Macintosh keyboard"),
        ("type \"open", "closing quote"),
        ("interrupt 8", "from 1 to 7"),
        ("reptil-events 2", "needs a later reptil"),
        (&"\x1Bx".repeat(999), "\u{FFFD}x` is not one of"),
        (
            &format!("type \"{}\"", "a".repeat(1_000_000)),
            "limit of 1000000 events",
        ),
    ] {
        let error = Script::parse(&format!("at 100 up\n{line}"))
            .unwrap_err()
            .to_string();
        assert!(
            error.starts_with("line 2: ") && error.contains(cause) && error.len() < 250,
            "{error}"
        );
    }
}

#[test]
fn any_words_give_events_in_order_or_an_error() {
    let words =
        "at wait move click key type console end cmd- cmd-é \" \\ “ # $ 0 7 4294967295 \n \n";
    let words: Vec<_> = words.split(' ').collect();
    let mut random = fastrand::Rng::with_seed(78);
    for _ in 0..20_000 {
        let text: Vec<_> = (0..random.usize(..6))
            .map(|_| *random.choice(&words).unwrap())
            .collect();
        let text = text.join(if random.u8(..4) == 0 { "" } else { " " });
        if Script::parse(&text).is_ok() {
            assert!(
                events(&text).is_sorted_by_key(|(cycle, _)| *cycle),
                "{text}"
            );
        }
    }
}
