//! Text, handles and the scrap.

use reptil_traps::Trap;

use crate::guest::Guest;

#[test]
fn munger_finds_replaces_inserts_and_deletes() {
    // The offset, the target or else a length, the replacement, the result and the text.
    for (offset, target, length, new, result, text) in [
        (0, Some("the"), 3, Some("that"), 4, "thatre's the apple"),
        (4, Some("the"), 3, Some("an"), 10, "there's an apple"),
        (4, Some("the"), 3, None, 8, "there's the apple"),
        (4, Some("the "), 4, Some(""), 8, "there's apple"),
        (0, Some("pear"), 4, Some("x"), -1, "there's the apple"),
        (8, None, 3, Some("an"), 10, "there's an apple"),
        (8, None, -1, Some("none"), 12, "there's none"),
        (12, None, 0, Some("red "), 16, "there's the red apple"),
        (
            12,
            Some("applesauce"),
            10,
            Some("jam"),
            15,
            "there's the jam",
        ),
    ] {
        let mut guest = Guest::raw();
        let handle = guest.handle(b"there's the apple");
        let [target, replacement] =
            [target, new].map(|text| text.map_or(0, |text| guest.put(text.as_bytes())));
        let arguments = [
            handle,
            offset,
            target,
            length,
            replacement,
            new.map_or(0, str::len) as i32,
        ];
        assert_eq!(guest.call(Trap::Munger, &arguments), result, "{text}");
        assert_eq!(guest.contents(handle), text.as_bytes());
    }
}

#[test]
fn strings_are_compared_as_the_flags_say() {
    let mut guest = Guest::raw();
    let (plain, accented, small) = (
        guest.put(b"ECU"),
        guest.put(b"\x83CU"),
        guest.put(b"\x8Ecu"),
    );
    let mut compare = |trap: Trap, flags: u16, a, b| {
        guest.start_word(trap, trap.word() | flags, &[a, b, 0x3_0003]);
        guest.result(trap)
    };
    assert_eq!(
        [0, 0x400].map(|flags| compare(Trap::CmpString, flags, accented, small)),
        [0, 1]
    );
    assert_eq!(
        [0, 0x200].map(|flags| compare(Trap::CmpString, flags, plain, small)),
        [1, 0]
    );
    assert_eq!(compare(Trap::RelString, 0, plain, accented), -1);
    guest.call(Trap::UprString, &[small, 3]);
    assert_eq!(guest.bytes(small, 3), b"\x83CU");
}

#[test]
fn the_longest_strings_are_compared_to_their_ends() {
    let mut guest = Guest::raw();
    let small = guest.put(&[b'a'; 0xFFFF]);
    for (last, order) in [(b'A', 0), (b'B', -1), (b'1', 1)] {
        let capitals = guest.put(&[&[b'A'; 0xFFFE][..], &[last]].concat());
        assert_eq!(guest.call(Trap::RelString, &[small, capitals, -1]), order);
    }
}

#[test]
fn handles_are_copied_and_joined() {
    let mut guest = Guest::raw();
    let (first, more) = (guest.handle(b"ab"), guest.put(b"c"));
    let copy = guest.call(Trap::HandToHand, &[first]);
    assert_eq!(guest.call(Trap::PtrAndHand, &[more, copy, 1]), copy);
    guest.call(Trap::HandAndHand, &[copy, first]);
    assert_eq!(
        [guest.contents(first), guest.contents(copy)],
        [&b"ababc"[..], b"abc"]
    );
    guest.call(Trap::HandToHand, &[0]);
    assert_eq!(guest.machine.cpu().registers().d[0] as i32, -109);
}

#[test]
fn the_scrap_gives_back_each_type() {
    let mut guest = Guest::raw();
    let [text, picture] = [*b"TEXT", *b"PICT"].map(i32::from_be_bytes);
    let (source, offset, handle) = (
        guest.put(b"odd text"),
        guest.put(&[0; 4]),
        guest.handle(b""),
    );
    guest.call(Trap::ZeroScrap, &[]);
    guest.call(Trap::PutScrap, &[3, picture, source]);
    guest.call(Trap::PutScrap, &[8, text, source]);
    assert_eq!(guest.call(Trap::GetScrap, &[handle, text, offset]), 8);
    assert_eq!(
        (guest.contents(handle), guest.long(offset)),
        (b"odd text".into(), 20)
    );
    let info = guest.call(Trap::InfoScrap, &[]);
    assert_eq!([guest.long(info), guest.word(info + 8)], [28, 1]);
    guest.call(Trap::ZeroScrap, &[]);
    assert_eq!(guest.call(Trap::GetScrap, &[0, text, offset]), -102);
}

#[test]
fn bits_are_packed_as_in_technical_note_171() {
    let plain = b"\xAA\xAA\xAA\x80\x00\x2A\xAA\xAA\xAA\xAA\x80\x00\x2A\x22\xAA\xAA\xAA\xAA\xAA\xAA\xAA\xAA\xAA\xAA";
    let packed = b"\xFE\xAA\x02\x80\x00\x2A\xFD\xAA\x03\x80\x00\x2A\x22\xF7\xAA";
    for (trap, input, output) in [
        (Trap::PackBits, &plain[..], &packed[..]),
        (Trap::UnpackBits, packed, plain),
    ] {
        let mut guest = Guest::raw();
        let (from, to) = (guest.put(input), guest.put(&[0; 32]));
        let pointers = [from, to].map(|address| guest.put(&address.to_be_bytes()));
        guest.call(trap, &[pointers[0], pointers[1], 24]);
        assert_eq!(guest.bytes(to, guest.long(pointers[1]) - to), output);
        assert_eq!(guest.long(pointers[0]) - from, input.len() as i32);
    }
}
