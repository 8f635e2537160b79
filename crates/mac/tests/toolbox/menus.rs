//! Menus, pulled down by a user who is in time with the guest and by one who is far ahead.

use reptil_traps::Trap;

use crate::guest::Guest;

/// Gives the guest and the second menu. The titles are at h = 20 and 65.
fn with_menus() -> (Guest, i32) {
    let mut guest = Guest::with_desktop();
    let mut add = |id, title, items: &[u8], before| {
        let (title, items) = (guest.string(title), guest.string(items));
        let menu = guest.call(Trap::NewMenu, &[id, title]);
        guest.call(Trap::AppendMenu, &[menu, items]);
        guest.call(Trap::InsertMenu, &[menu, before]);
        menu
    };
    let edit = add(9, "Edit", b"Undo/Z;-;(Cut/X\r!\x12Copy<B/C", 0);
    add(7, "File", b"Open;Quit/Q", 9);
    guest.call(Trap::DrawMenuBar, &[]);
    (guest, edit)
}

#[test]
fn a_menus_record_is_laid_out_as_a_macintoshs() {
    let (mut guest, edit) = with_menus();
    let record = guest.long(edit);
    assert_eq!(
        [
            guest.word(record),
            guest.word(record + 4),
            guest.long(record + 10)
        ],
        [9, 64, !8]
    );
    let items = b"\x04Edit\x04Undo\0Z\0\0\x01-\0\0\0\0\x03Cut\0X\0\0\x04Copy\0C\x12\x01\0";
    assert_eq!(guest.bytes(record + 14, items.len() as i32), items);
    let list = guest.long(guest.long(0xA1C));
    assert_eq!([guest.word(list), guest.long(list + 12)], [12, edit]);

    let (text, longer) = (guest.put(&[0; 256]), guest.string("Undo; all of it"));
    guest.call(Trap::SetItem, &[edit, 1, longer]);
    guest.call(Trap::GetItem, &[edit, 1, text]);
    assert_eq!(guest.string_at(text), b"Undo; all of it");
    guest.call(Trap::CheckItem, &[edit, 4, 0]);
    guest.call(Trap::GetItmMark, &[edit, 4, text]);
    assert_eq!(
        [guest.word(text), guest.call(Trap::CountMItems, &[edit])],
        [0, 4]
    );
    assert_eq!(guest.call(Trap::GetMHandle, &[9]), edit);
    guest.call(Trap::DeleteMenu, &[9]);
    assert_eq!(guest.call(Trap::GetMHandle, &[9]), 0);
}

#[test]
fn the_choice_is_the_same_however_far_ahead_the_user_is() {
    let gestures = [
        ("drag 20 10 20 44", 0x7_0002),
        ("down 20 10\nmove 65 10\nmove 70 76\nup", 0x9_0004),
        // A dividing line, a disabled item, beside the menu, and past the titles.
        ("drag 65 10 70 44", 0),
        ("drag 65 10 70 60", 0),
        ("down 20 10\nmove 20 30\nup 300 30", 0),
        ("down 20 10\nmove 400 10\nup 20 30", 0),
        // A click leaves the menu down, until a click on an item, elsewhere or on the same title.
        ("click 20 10\nclick 20 44", 0x7_0002),
        ("click 20 10\nclick 65 10\nclick 70 76", 0x9_0004),
        ("click 20 10\nclick 300 300", 0),
        ("click 20 10\nclick 20 10", 0),
        ("click 20 10\nkey escape", 0),
        ("down 20 10\nmove 20 44\nup 20 10", 0),
    ];
    let script = gestures.map(|(script, _)| script).join("\n") + "\nmove 20 30";
    for start in [Guest::schedule, Guest::queue] {
        let (mut guest, _) = with_menus();
        let before = guest.machine.screen();
        start(&mut guest, &script);
        for (gesture, expected) in gestures {
            let point = guest.mouse_down();
            assert_eq!(
                guest.call(Trap::MenuSelect, &[point]),
                expected,
                "{gesture}"
            );
            assert_eq!(
                guest.machine.screen() == before,
                expected == 0,
                "a title stays lit"
            );
            guest.call(Trap::HiliteMenu, &[0]);
            assert_eq!(guest.machine.screen(), before);
        }
        assert_eq!(guest.event(-1), None, "the mouse-ups are taken");
    }
}

#[test]
fn an_open_menu_lights_the_item_under_the_mouse_and_survives_a_snapshot() {
    let (mut guest, _) = with_menus();
    guest.queue("down 20 10\nmove 20 44");
    let point = guest.mouse_down();
    guest.start(Trap::MenuSelect, &[point]);
    assert_eq!(guest.proceed(3), Ok(false));
    assert_eq!(
        [guest.ink([12, 20, 20, 36]), guest.ink([12, 36, 20, 52])],
        [0, 8 * 16]
    );
    let (snapshot, open) = (guest.machine.snapshot(None), guest.machine.screen());
    for (release, expected) in [("up 20 30", 0x7_0001), ("up", 0x7_0002)] {
        guest.machine.restore(&snapshot);
        assert_eq!(guest.machine.screen(), open);
        guest.schedule(release);
        assert_eq!(guest.result(Trap::MenuSelect), expected);
        assert_eq!(guest.ink([12, 20, 20, 52]), 4 * 32, "the desktop is back");
    }
}

#[test]
fn command_keys_choose_enabled_items_in_either_case() {
    let (mut guest, edit) = with_menus();
    let key = |guest: &mut Guest, key: u8| guest.call(Trap::MenuKey, &[key.into()]);
    assert_eq!(
        b"qZx?\0".map(|k| key(&mut guest, k)),
        [0x7_0002, 0x9_0001, 0, 0, 0]
    );
    guest.call(Trap::EnableItem, &[edit, 3]);
    assert_eq!(key(&mut guest, b'x'), 0x9_0003);
    guest.call(Trap::DisableItem, &[edit, 0]);
    assert_eq!(key(&mut guest, b'x'), 0);
}

#[test]
fn a_clicked_menu_follows_the_mouse_and_leaves_a_key_to_the_program() {
    let (mut guest, _) = with_menus();
    guest.schedule("click 20 10\nmove 65 10\nmove 70 28\nwait 60\nkey cmd-q");
    let point = guest.mouse_down();
    guest.start(Trap::MenuSelect, &[point]);
    assert_eq!(guest.proceed(50), Ok(false));
    assert_eq!(guest.ink([60, 20, 64, 36]), 4 * 16, "Undo is lit");
    assert_eq!(guest.result(Trap::MenuSelect), 0);
    assert_eq!(guest.event(-1).unwrap().message & 0xFF, b'q'.into());
}

#[test]
fn items_and_whole_bars_come_and_go_with_their_flags() {
    let (mut guest, edit) = with_menus();
    let (items, text) = (guest.string("(One;Two"), guest.put(&[0; 256]));
    // They go in in reverse, as Inside Macintosh IV warns.
    guest.call(Trap::InsMenuItem, &[edit, items, 1]);
    guest.call(Trap::GetItem, &[edit, 2, text]);
    assert_eq!(guest.string_at(text), b"Two");
    assert_eq!(guest.long(guest.long(edit) + 10), !0b10_1000);
    guest.call(Trap::DelMenuItem, &[edit, 3]);
    assert_eq!(guest.long(guest.long(edit) + 10), !0b1_0000);

    let bar = guest.call(Trap::GetMenuBar, &[]);
    guest.call(Trap::ClearMenuBar, &[]);
    assert_eq!(guest.call(Trap::MenuKey, &[b'q'.into()]), 0);
    guest.call(Trap::SetMenuBar, &[bar]);
    assert_eq!(guest.call(Trap::MenuKey, &[b'q'.into()]), 0x7_0002);
    assert_eq!(guest.word(0xA26), 7, "TheMenu");
}
