//! A session, driven as the page drives it.

use reptil_web::Session;
use serde_json::{Value, json};

/// Runs until the guest waits or ends, and gives the news with the whole of its text.
fn settle(session: &mut Session) -> (Value, String) {
    assert!((0..5000).any(|_| !session.tick()), "the guest never waits");
    let news: Value = serde_json::from_str(&session.news()).unwrap();
    let pieces = news["pieces"].as_array().unwrap().iter();
    let text = pieces.map(|it| it["text"].as_str().unwrap()).collect();
    (news, text)
}

fn language() -> Session {
    let mut session = Session::language("reptil", None).unwrap();
    settle(&mut session);
    session
}

fn say(session: &mut Session, line: &str) -> (Value, String) {
    session.enter(line);
    settle(session)
}

#[test]
fn ctrl_c_ends_a_loop_and_drops_the_lines_after_it() {
    let mut session = language();
    session.enter("LOOP[ ]ENDLOOP\n1111 1111 + =");
    assert!((0..30).all(|_| session.tick()));
    session.interrupt();
    let (news, text) = settle(&mut session);
    assert_eq!(news["wish"]["kind"], "line");
    assert!(!text.contains("2222"), "{text}");
    assert!(say(&mut session, "DEC 6 7 * =").1.contains("42"));
}

#[test]
fn letters_typed_on_the_languages_screen_are_its_text() {
    let mut session = language();
    for key in "\" space é ł ü backspace \" space $ = return".split(' ') {
        session.press(key, false);
    }
    assert!(settle(&mut session).1.contains("éł\n"));
}

#[test]
fn a_redo_with_any_mistake_is_offered_again_and_changes_nothing() {
    let mut session = language();
    say(&mut session, "'X DO: 1234 :END");
    for mistake in ["OOPS", "FSQRT", "123456", "?EXIT", "[ 1 0 / ]"] {
        say(&mut session, "'X REDO:");
        let text = format!("'X REDO:\n{mistake}\n5678 =\n:END");
        let (news, shown) = say(&mut session, &text);
        assert_eq!(news["wish"]["offer"], text, "{shown}");
        session.interrupt();
        settle(&mut session);
        assert!(
            say(&mut session, "X =").1.ends_with("\n1234\n"),
            "{mistake}"
        );
    }
    say(&mut session, "'X REDO:");
    let (news, shown) = say(&mut session, "'X REDO:\n4321\n:END X =\n");
    assert_eq!(news["wish"]["offer"], "", "{shown}");
    assert!(shown.contains("\n4321\n:END X =\n\n4321\n"), "{shown}");
}

#[test]
fn a_saved_system_is_handed_over_and_boots() {
    let mut session = language();
    say(&mut session, "'TWICE DO: DUP + :END");
    assert!(session.warning().unwrap().contains("TWICE"));
    let (news, _) = say(&mut session, "\" ./my.rom\" SAVE");
    assert_eq!(
        (&news["changed"], session.warning()),
        (&json!(["my.rom"]), None)
    );
    let mut saved = Session::language("my.rom", session.file("my.rom")).unwrap();
    assert!(say(&mut saved, "21 TWICE =").1.contains("42"));
}

#[test]
fn no_name_leads_out_of_the_folder() {
    let mut session = language();
    for name in ["../a.rom", "/a.rom", "a/", "a/.."] {
        let (news, _) = say(&mut session, &format!("\" {name}\" SAVE"));
        assert_eq!(news["changed"], json!([]), "{name}");
    }
}

#[test]
fn a_file_is_taken_for_what_it_holds() {
    let is_life = |file: &[u8]| {
        Session::open("f", file)
            .unwrap()
            .news()
            .contains("\"isLife\":true")
    };
    assert!(is_life(b"x = 3, y = 1\n3o!\n"));
    assert!(!is_life(reptil_builtin::file("roms/kernel.rom").unwrap()));
    let error = |file: &[u8]| Session::open("f", file).err().unwrap();
    assert!(error(b"hello\n").starts_with("cannot load f: it holds no pattern"));
    assert_eq!(error(b""), "cannot boot f: the file is empty");
    assert!(error(b"\x89PNG\r\n\x1A\n\0\0").contains("a PNG picture"));
}

#[test]
fn a_fault_ends_the_session_with_its_place() {
    // Reset SSP and PC, then a trap that no Macintosh has.
    let mut session = Session::open("f", &[0, 1, 0, 0, 0, 0, 0, 8, 0xAB, 0xFE]).unwrap();
    let (news, text) = settle(&mut session);
    assert_eq!(news["state"], "ended");
    assert!(text.starts_with("error: unknown trap"), "{text}");
}
