//! The queue, and the mouse as a guest that is behind the user sees it.

use reptil_mac::{Answer, FileError, Host, Limit, Moment, Stream};
use reptil_traps::Trap;

use crate::guest::{Event, Guest, point};

impl Guest {
    fn mouse(&mut self) -> i32 {
        let place = self.put(&[0; 4]);
        self.call(Trap::GetMouse, &[place]);
        self.long(place)
    }

    fn kinds(&mut self) -> Vec<i32> {
        std::iter::from_fn(|| self.event(-1))
            .map(|event| event.what)
            .collect()
    }
}

#[test]
fn events_keep_their_order_place_and_modifiers() {
    let mut guest = Guest::raw();
    guest.queue("down 10 20\nkey cmd-Q\nup 30 40\nkey return");
    for (what, message, point, modifiers) in [
        (1, 0, point(10, 20), 0),
        // Q is key 12 of a Macintosh keyboard, and Return is 36.
        (3, 0x0C51, point(10, 20), 0x300),
        (2, 0, point(30, 40), 0x80),
        (3, 0x240D, point(30, 40), 0x80),
    ] {
        assert_eq!(
            guest.event(-1),
            Some(Event {
                what,
                message,
                point,
                modifiers
            })
        );
    }
    assert_eq!(guest.event(-1), None);
    assert_eq!(
        [guest.long(0x830), guest.word(0x172) >> 8],
        [point(30, 40), -0x80]
    );
}

#[test]
fn masks_pick_events_and_flushing_stops_where_it_is_told() {
    let mut guest = Guest::raw();
    guest.queue("click\nkey a\nclick\nkey b");
    let record = guest.put(&[0; 16]);
    assert_eq!(guest.call(Trap::EventAvail, &[8, record]), 1);
    assert_eq!(guest.call(Trap::FlushEvents, &[8 << 16 | 2]), 3);
    assert_eq!(guest.kinds(), [2, 3, 1, 2, 3]);
    guest.queue("click\nkey a");
    assert_eq!(guest.call(Trap::FlushEvents, &[0xFFFF]), 0);
    assert_eq!(guest.kinds(), []);
}

#[test]
fn drags_that_are_already_over_are_replayed_move_by_move() {
    for test in [Trap::StillDown, Trap::Button, Trap::WaitMouseUp] {
        let mut guest = Guest::raw();
        guest.queue("down 1 1\nmove 2 2\nmove 3 3\nup\nclick 9 9\ndrag 4 4 5 5\nmove 8 8");
        for expected in [&[1, 2, 3][..], &[9], &[4, 5]] {
            let mut path = vec![guest.mouse_down()];
            while guest.call(test, &[]) == 1 {
                path.push(guest.mouse());
            }
            assert_eq!(path, Vec::from_iter(expected.iter().map(|&n| point(n, n))));
        }
        assert_eq!(guest.mouse(), point(8, 8));
        assert_eq!(
            guest.kinds().len(),
            if test == Trap::WaitMouseUp { 0 } else { 3 }
        );
    }
}

#[test]
fn a_guest_that_asks_only_where_the_mouse_is_catches_up() {
    let mut guest = Guest::raw();
    guest.queue("drag 1 1 2 2\nmove 8 8");
    guest.mouse_down();
    assert_eq!(
        [(); 3].map(|()| guest.mouse()),
        [2, 2, 8].map(|n| point(n, n))
    );
}

#[test]
fn a_slow_guest_skips_moves_but_not_the_last() {
    let mut guest = Guest::raw();
    let moves: String = (1..=200).map(|h| format!("wait 1\nmove {h} 0\n")).collect();
    guest.schedule(&format!("down 0 0\n{moves}up"));
    guest.mouse_down();
    let mut last = 0;
    while guest.call(Trap::StillDown, &[]) == 1 {
        last = guest.mouse();
        guest.call(Trap::Delay, &[10]);
    }
    assert_eq!(last, 200);
    assert!(guest.call(Trap::TickCount, &[]) < 250);
}

#[test]
fn the_mouse_is_live_and_local_for_a_guest_that_takes_no_events() {
    let mut guest = Guest::with_port();
    guest.call(Trap::SetOrigin, &[-100, 7]);
    guest.queue("down 10 10\nmove 20 20\nmove 30 30");
    assert_eq!(
        [guest.call(Trap::Button, &[]), guest.mouse()],
        [1, point(-70, 37)]
    );
    guest.queue("up");
    assert_eq!(guest.call(Trap::Button, &[]), 0);
}

#[test]
fn a_key_is_held_for_a_moment() {
    let mut guest = Guest::raw();
    let map = guest.put(&[0; 16]);
    guest.queue("key space");
    guest.call(Trap::GetKeys, &[map]);
    // The space bar is key 49.
    assert_eq!(
        [guest.bytes(map + 6, 1), guest.bytes(0x174 + 6, 1)],
        [[2], [2]]
    );
    guest.call(Trap::Delay, &[10]);
    guest.call(Trap::GetKeys, &[map]);
    assert_eq!(guest.bytes(map, 16), [0; 16]);
}

#[test]
fn a_delay_counts_ticks_and_one_that_is_abandoned_is_forgotten() {
    let mut guest = Guest::raw();
    assert_eq!(guest.call(Trap::Delay, &[30]), 30);
    assert_eq!(guest.long(0x16A), 30);
    guest.start(Trap::Delay, &[1000]);
    assert_eq!(guest.proceed(5), Ok(false));
    assert_eq!(guest.call(Trap::TickCount, &[]), 35);
    assert_eq!(
        [2, 0, -1].map(|ticks| guest.call(Trap::Delay, &[ticks])),
        [37; 3]
    );
}

/// Notes whether the guest was hurrying when it was last asked for input.
struct Pacer(bool);

impl Host for Pacer {
    fn input(&mut self, moment: &Moment) -> Answer {
        self.0 = moment.is_hurrying;
        Answer::Pause
    }

    fn write_console(&mut self, _: Stream, _: &[u8]) {}

    fn read_file(&mut self, _: &str) -> Result<Vec<u8>, FileError> {
        Err(FileError::NotFound)
    }

    fn write_file(&mut self, _: &str, _: &[u8]) -> Result<(), FileError> {
        Err(FileError::Denied)
    }

    fn delete_file(&mut self, _: &str) -> Result<(), FileError> {
        Err(FileError::NotFound)
    }

    fn list_files(&mut self) -> Vec<String> {
        Vec::new()
    }
}

#[test]
fn hurrying_nests_and_ends_when_the_guest_is_idle() {
    let (mut guest, mut pacer) = (Guest::raw(), Pacer(false));
    for (trap, argument, expected) in [
        (Trap::Hurry, 0, false),
        (Trap::Hurry, 1, true),
        (Trap::Hurry, 1, true),
        (Trap::Hurry, 0, true),
        (Trap::WantKeys, 0, true),
        (Trap::WantKeys, 1, false),
    ] {
        guest.call(trap, &[argument]);
        guest.machine.run(&mut pacer, Limit::NONE);
        assert_eq!(pacer.0, expected, "{trap:?} {argument}");
    }
}

#[test]
fn console_text_keeps_its_place_among_other_events() {
    let mut guest = Guest::raw();
    guest.queue("console \"abc\"\ndown\nconsole \"\"\nconsole \"de\"");
    let events = std::iter::from_fn(|| guest.event(-1));
    let seen: Vec<_> = events.map(|event| event.message as u8).collect();
    assert_eq!(seen, b"abc\0de");
}
