//! Windows: what covers what, and what the guest is asked to draw again.

use fastrand::Rng;
use reptil_traps::Trap;

use crate::guest::{BLACK, Guest, point};

const UPDATES: i32 = 0x40;
const ACTIVATIONS: i32 = 0x100;

impl Guest {
    fn window(&mut self, content: [i32; 4], style: i32) -> i32 {
        let (content, title) = (self.rect(content), self.string("Title"));
        self.call(Trap::NewWindow, &[0, content, title, 1, style, -1, 1, 77])
    }

    /// Fills all that needs updating with each window's pattern. Gives the windows, in order.
    fn update(&mut self, pattern: impl Fn(i32) -> [u8; 8]) -> Vec<i32> {
        let next = || {
            let window = self.event(UPDATES)?.message;
            let pattern = self.put(&pattern(window));
            self.call(Trap::SetPort, &[window]);
            self.call(Trap::BeginUpDate, &[window]);
            self.call(Trap::FillRect, &[window + 16, pattern]);
            self.call(Trap::EndUpDate, &[window]);
            Some(window)
        };
        std::iter::from_fn(next).take(20).collect()
    }

    fn content(&self, window: i32) -> [i32; 4] {
        self.rect_at(self.long(self.long(window + 118)) + 2)
    }

    fn activations(&mut self) -> Vec<(i32, bool)> {
        let events = std::iter::from_fn(|| self.event(ACTIVATIONS));
        events
            .map(|event| (event.message, event.modifiers & 1 == 1))
            .collect()
    }
}

#[test]
fn after_any_shuffling_the_screen_is_as_if_the_windows_had_been_made_in_place() {
    let mut rng = Rng::with_seed(1);
    let styles = [0, 1, 2, 3, 4, 16];
    let pattern = |style: i32| {
        [
            0x11 * (style as u8 % 7 + 1),
            0,
            0xFF,
            3,
            0x5A,
            0,
            0,
            style as u8,
        ]
    };
    for _ in 0..10 {
        let mut guest = Guest::with_desktop();
        // From the back: each window, its style, content and whether it is visible.
        let start = [100, 100, 200, 200];
        let mut model = styles
            .map(|style| (guest.window(start, style), style, start, true))
            .to_vec();
        for _ in 0..25 {
            let index = rng.usize(..model.len());
            let (window, _, [left, top, right, bottom], is_visible) = &mut model[index];
            let (a, b) = (rng.i32(-50..450), rng.i32(0..300));
            match rng.u8(..4) {
                0 => {
                    guest.call(Trap::MoveWindow, &[*window, a, b, 0]);
                    (*left, *top, *right, *bottom) = (a, b, a + *right - *left, b + *bottom - *top);
                }
                1 => {
                    guest.call(Trap::SizeWindow, &[*window, a + 51, b + 1, 1]);
                    (*right, *bottom) = (*left + a + 51, *top + b + 1);
                }
                2 => {
                    *is_visible = !*is_visible;
                    guest.call(
                        if *is_visible {
                            Trap::ShowWindow
                        } else {
                            Trap::HideWindow
                        },
                        &[*window],
                    );
                    // Hiding the front window brings the next to the front.
                    let next = model.iter().rposition(|window| window.3);
                    if let Some(next) = next.filter(|&next| next < index) {
                        model[next..].rotate_left(1);
                    }
                }
                _ => {
                    guest.call(Trap::SelectWindow, &[*window]);
                    guest.call(Trap::ShowWindow, &[*window]);
                    *is_visible = true;
                    model[index..].rotate_left(1);
                }
            }
            if rng.bool() {
                guest.update(|window| pattern(model.iter().find(|m| m.0 == window).unwrap().1));
            }
        }
        let mut fresh = Guest::with_desktop();
        let visible = model.iter().filter(|m| m.3);
        let made: Vec<_> = visible.map(|m| (fresh.window(m.2, m.1), m.1)).collect();
        fresh.update(|window| pattern(made.iter().find(|m| m.0 == window).unwrap().1));
        guest.update(|window| pattern(model.iter().find(|m| m.0 == window).unwrap().1));
        assert_eq!(guest.machine.screen(), fresh.machine.screen());
    }
}

#[test]
fn drawing_stops_at_a_window_in_front_and_closing_that_asks_for_the_rest() {
    let mut guest = Guest::with_desktop();
    let (desktop, free) = (guest.machine.screen(), guest.call(Trap::FreeMem, &[]));
    let back = guest.window([100, 100, 200, 200], 4);
    let front = guest.window([150, 150, 250, 250], 2);
    assert_eq!(
        [
            guest.long(0x9D6),
            guest.long(front + 144),
            guest.long(back + 144)
        ],
        [front, back, 0]
    );
    assert_eq!(
        [guest.rect_at(back + 16), guest.rect_at(back + 8)],
        [[0, 0, 100, 100], [-100, -100, 412, 242]]
    );
    assert_eq!(
        guest.update(|window| if window == back { BLACK } else { [0; 8] }),
        [front, back]
    );
    assert_eq!(
        [
            guest.ink([100, 100, 200, 200]),
            guest.ink([150, 150, 250, 250])
        ],
        [7500, 0]
    );

    guest.call(Trap::DisposWindow, &[front]);
    assert_eq!(
        guest.rect_at(guest.long(guest.long(back + 122)) + 2),
        [149, 149, 200, 200]
    );
    guest.update(|_| [0; 8]);
    assert_eq!(guest.ink([100, 100, 200, 200]), 10_000 - 51 * 51);
    guest.call(Trap::DisposWindow, &[back]);
    assert_eq!(
        (guest.machine.screen(), guest.call(Trap::FreeMem, &[])),
        (desktop, free)
    );
    assert!(
        guest
            .refusal(Trap::SelectWindow, &[back])
            .contains("not an open window")
    );
}

#[test]
fn the_guest_can_ask_for_an_update_and_take_the_request_back() {
    let mut guest = Guest::with_desktop();
    let window = guest.window([100, 100, 200, 200], 0);
    guest.update(|_| [0; 8]);
    let [bad, good] = [[10, 10, 30, 500], [0, 20, 100, 100]].map(|rect| guest.rect(rect));
    guest.call(Trap::InvalRect, &[bad]);
    guest.call(Trap::ValidRect, &[good]);
    assert_eq!(guest.update(|_| BLACK), [window]);
    assert_eq!(
        [
            guest.ink([100, 100, 200, 200]),
            guest.ink([110, 110, 130, 120])
        ],
        [200; 2]
    );
}

#[test]
fn the_old_front_window_is_deactivated_before_the_new_is_activated() {
    let mut guest = Guest::with_desktop();
    let first = guest.window([100, 100, 200, 200], 0);
    assert_eq!(guest.activations(), [(first, true)]);
    let stripes = guest.ink([100, 82, 200, 99]);
    let second = guest.window([300, 100, 400, 200], 0);
    assert_eq!(guest.activations(), [(first, false), (second, true)]);
    assert!(guest.ink([100, 82, 200, 99]) < stripes / 2);
    guest.call(Trap::CloseWindow, &[second]);
    assert_eq!(guest.activations(), [(first, true)]);
    assert_eq!(
        [
            guest.call(Trap::FrontWindow, &[]),
            guest.call(Trap::GetWRefCon, &[first])
        ],
        [first, 77]
    );
}

#[test]
fn each_part_of_the_screen_is_found() {
    let mut guest = Guest::with_desktop();
    let [back, front] =
        [[100, 100, 200, 200], [300, 100, 400, 200]].map(|rect| guest.window(rect, 0));
    let found = guest.put(&[0; 4]);
    for (h, v, expected) in [
        (50, 10, [1, 0]),
        (50, 50, [0, 0]),
        (350, 150, [3, front]),
        (350, 90, [4, front]),
        (395, 195, [5, front]),
        (312, 90, [6, front]),
        // A window behind has neither box.
        (112, 90, [4, back]),
        (195, 195, [3, back]),
    ] {
        let part = guest.call(Trap::FindWindow, &[point(h, v), found]);
        assert_eq!([part, guest.long(found)], expected, "{h}, {v}");
    }
}

#[test]
fn a_window_is_dragged_grown_and_closed_however_far_ahead_the_user_is() {
    for start in [Guest::schedule, Guest::queue] {
        let mut guest = Guest::with_desktop();
        let window = guest.window([100, 100, 200, 200], 0);
        guest.update(|_| BLACK);
        let [bounds, sizes] = [[0, 0, 500, 300], [50, 50, 151, 300]].map(|rect| guest.rect(rect));
        let drags = "drag 150 90 160 330\ndrag 150 90 253 140\n";
        start(
            &mut guest,
            &format!("{drags}drag 300 245 400 250\ndrag 215 140 0 0\nclick 215 140"),
        );
        for expected in [[100, 100, 200, 200], [203, 150, 303, 250]] {
            let point = guest.mouse_down();
            guest.call(Trap::DragWindow, &[window, point, bounds]);
            assert_eq!(guest.content(window), expected);
        }
        assert_eq!(
            [
                guest.ink([203, 150, 303, 250]),
                guest.ink([100, 100, 200, 200])
            ],
            [10_000, 5000]
        );
        assert_eq!(guest.event(UPDATES), None);
        let corner = guest.mouse_down();
        assert_eq!(
            guest.call(Trap::GrowWindow, &[window, corner, sizes]),
            point(150, 105)
        );
        for expected in [0, 1] {
            let point = guest.mouse_down();
            assert_eq!(guest.call(Trap::TrackGoAway, &[window, point]), expected);
        }
    }
}

#[test]
fn hiding_the_front_window_selects_the_next_and_the_plainer_calls_do_not() {
    let mut guest = Guest::with_desktop();
    let [back, front] = [0; 2].map(|style| guest.window([50, 50, 200, 200], style));
    guest.activations();
    guest.call(Trap::HideWindow, &[front]);
    guest.call(Trap::ShowWindow, &[front]);
    assert_eq!(guest.call(Trap::FrontWindow, &[]), back);
    assert_eq!(guest.activations(), [(front, false), (back, true)]);

    guest.call(Trap::BringToFront, &[front]);
    guest.call(Trap::ShowHide, &[front, 0]);
    guest.call(Trap::ShowHide, &[front, 1]);
    assert_eq!(guest.call(Trap::FrontWindow, &[]), front);
    assert_eq!(
        [guest.bytes(back + 111, 1), guest.bytes(front + 111, 1)],
        [[1], [0]]
    );
    assert_eq!(guest.activations(), []);
    guest.call(Trap::SelectWindow, &[front]);
    guest.activations();
    guest.call(Trap::SendBehind, &[front, 0]);
    assert_eq!(guest.activations(), [(front, false), (back, true)]);
}
