//! Pictures: recorded and played, and written by hand from Apple's description of the format.

use reptil_traps::Trap;

use crate::guest::Guest;

const ALL: [i32; 4] = [0, 0, 512, 342];

fn draw_everything(guest: &mut Guest) {
    let (rect, pattern, text) = (
        guest.rect([20, 20, 120, 70]),
        guest.put(b"\x11\x22\x44\x88\x01\x02\x04\x08"),
        guest.string("Text"),
    );
    guest.call(Trap::FillRoundRect, &[rect, 30, 20, pattern]);
    guest.call(Trap::PenSize, &[3, 2]);
    guest.call(Trap::FrameOval, &[rect]);
    guest.call(Trap::InvertArc, &[rect, 10, 100]);
    guest.call(Trap::MoveTo, &[5, 100]);
    guest.call(Trap::Line, &[50, 20]);
    guest.call(Trap::TextFace, &[2]);
    guest.call(Trap::DrawString, &[text]);
    let area = guest.rect([300, 20, 400, 60]);
    guest.call(Trap::TextBox, &[text + 1, 4, area, 1]);
    let rows = guest.put(&[0xF0, 0x0F, 0x33].repeat(100));
    let bits = guest.words(&[rows >> 16, rows, 10, 0, 0, 30, 80]);
    let (from, to) = (guest.rect([3, 0, 77, 30]), guest.rect([200, 20, 274, 50]));
    let port = guest.long(reptil_mac::layout::A5 as i32 - 4);
    guest.call(Trap::CopyBits, &[bits, port + 2, from, to, 0, 0]);
    guest.call(Trap::SetOrigin, &[-100, -150]);
    let (clip, region) = (guest.rect([0, 0, 60, 60]), guest.call(Trap::NewRgn, &[]));
    guest.call(Trap::ClipRect, &[clip]);
    guest.call(Trap::RectRgn, &[region, rect]);
    guest.call(Trap::FrameRgn, &[region]);
    guest.call(Trap::SetOrigin, &[0, 0]);
}

#[test]
fn a_picture_draws_what_was_drawn_into_it_and_leaves_the_port_alone() {
    let (mut direct, mut guest) = (Guest::with_port(), Guest::with_port());
    draw_everything(&mut direct);
    let frame = guest.rect(ALL);
    let picture = guest.call(Trap::OpenPicture, &[frame]);
    draw_everything(&mut guest);
    guest.call(Trap::ClosePicture, &[]);
    assert_eq!(guest.ink(ALL), 0);
    assert_eq!(
        guest.word(guest.long(picture)),
        guest.contents(picture).len() as i32
    );

    guest.call(Trap::ClipRect, &[frame]);
    let port = guest.long(reptil_mac::layout::A5 as i32 - 4);
    let before = guest.bytes(port, 108).to_vec();
    guest.call(Trap::DrawPicture, &[picture, frame]);
    assert!(direct.ink(ALL) > 3000);
    assert_eq!(guest.machine.screen(), direct.machine.screen());
    assert_eq!(guest.bytes(port, 108), before);
}

/// A frame of 8 by 4; a painted rectangle; the same one, inverted; a short line; and a bit map.
const FIRST: &[u8] =
    b"\0\0\0\0\0\0\0\x04\0\x08\x11\x01\xA0\0\x82\x31\0\0\0\0\0\x02\0\x02\x3B\x22\0\0\0\x02\x03\0\
\x90\0\x02\0\0\0\0\0\x01\0\x08\0\0\0\0\0\x01\0\x08\0\x03\0\0\0\x04\0\x08\0\0\xA5\0\xFF";

/// In version 2: its header, and a painted rectangle after a comment of odd length.
const SECOND: &[u8] = b"\0\0\0\0\0\0\0\x04\0\x08\0\x11\x02\xFF\x0C\0\xFF\xFF\xFF\xFF\0\0\0\0\0\0\0\0\0\x08\0\0\0\x04\0\0\0\0\0\0\
\0\xA1\0\x64\0\x01!\0\0\x31\0\x01\0\x01\0\x02\0\x04\0\xFF";

#[test]
fn both_versions_are_played_and_stretched() {
    let draw = |picture: &[u8], area| {
        let mut guest = Guest::with_port();
        let (picture, place) = (guest.handle(picture), guest.rect(area));
        guest.call(Trap::DrawPicture, &[picture, place]);
        guest.picture(area)
    };
    assert_eq!(
        draw(FIRST, [10, 10, 18, 14]),
        ["..####..", "........", "........", "#.#..#.#"]
    );
    assert_eq!(draw(FIRST, [0, 0, 16, 4])[3], "##..##....##..##");
    assert_eq!(draw(SECOND, [0, 0, 8, 4])[..2], ["........", ".###...."]);
}

#[test]
fn damage_and_colour_are_named() {
    let mut guest = Guest::with_port();
    let place = guest.rect(ALL);
    for (picture, cause) in [
        (&FIRST[..40], "cut short"),
        (&[&SECOND[..40], b"\0\x9A"].concat(), "colour"),
    ] {
        let picture = guest.handle(picture);
        assert!(
            guest
                .refusal(Trap::DrawPicture, &[picture, place])
                .contains(cause)
        );
    }
}

#[test]
fn a_window_with_a_picture_updates_itself() {
    let mut guest = Guest::with_desktop();
    let (content, picture) = (guest.rect([100, 100, 200, 200]), guest.handle(FIRST));
    let window = guest.call(Trap::NewWindow, &[0, content, 0, 1, 2, -1, 0, 0]);
    guest.call(Trap::SetWindowPic, &[window, picture]);
    assert_eq!(guest.event(0x40), None);
    assert_eq!(guest.picture([100, 103, 108, 104]), ["#.#..#.#"]);
}
