//! Alerts and dialogs, worked with the mouse and the keys.

use reptil_resources::Resource;
use reptil_traps::Trap;

use crate::guest::Guest;

/// In a window whose corner is at (100, 100): two buttons, a text, a check box, a user item and two
/// texts to type in.
pub(crate) fn item_list() -> Vec<u8> {
    let items: [([i16; 4], u8, &[u8]); 7] = [
        ([100, 10, 120, 70], 4, b"OK"),
        ([100, 90, 120, 150], 4, b"Cancel"),
        ([5, 60, 25, 250], 128 + 8, b"Hello, ^0"),
        ([50, 10, 66, 100], 5, b"Check"),
        ([50, 200, 60, 210], 128, b""),
        ([75, 10, 91, 100], 128 + 16, b"old"),
        ([75, 120, 91, 200], 128 + 16, b""),
    ];
    let mut list = vec![0, 6];
    for (area, kind, data) in items {
        list.extend(
            [
                &[0; 4],
                area.map(i16::to_be_bytes).as_flattened(),
                &[kind, data.len() as u8],
                data,
            ]
            .concat(),
        );
        list.resize(list.len().next_multiple_of(2), 0);
    }
    list
}

pub(crate) fn templates() -> [Resource; 3] {
    let content = b"\0\x64\0\x64\0\xE6\x01\x90";
    [
        Resource::new(*b"DITL", 1, &item_list()),
        // Silent at its second stage, and with Cancel as the default at its third.
        Resource::new(*b"ALRT", 1, &[&content[..], b"\0\x01\x4C\x04"].concat()),
        Resource::new(
            *b"DLOG",
            1,
            &[&content[..], b"\0\x01\x01\0\0\0\0\0\0\0\0\x01\0"].concat(),
        ),
    ]
}

fn with_templates() -> Guest {
    let mut guest = Guest::with_desktop();
    guest.open_resources("templates", &templates());
    guest
}

impl Guest {
    fn item(&mut self, dialog: i32, number: i32) -> i32 {
        let handle = self.put(&[0; 4]);
        self.call(Trap::GetDItem, &[dialog, number, 0, handle, 0]);
        self.long(handle)
    }

    fn modal(&mut self, filter: i32, script: &str) -> i32 {
        let item = self.put(&[0; 2]);
        self.schedule(script);
        self.call(Trap::ModalDialog, &[filter, item]);
        self.word(item)
    }
}

#[test]
fn an_alert_goes_through_its_stages_and_leaves_nothing_behind() {
    let mut guest = with_templates();
    let before = guest.machine.screen();
    let mut alert = |script| {
        guest.schedule(script);
        guest.call(Trap::StopAlert, &[1, 0])
    };
    // Neither a click outside, on a disabled item, nor one that slides off a button counts.
    assert_eq!(
        alert("click 5 300\nclick 200 110\ndrag 130 210 130 300\nclick 220 210"),
        2
    );
    assert_eq!(["", "key return", "key enter"].map(alert), [-1, 2, 1]);
    assert_eq!(guest.machine.screen(), before);
    assert_eq!(guest.call(Trap::Alert, &[99, 0]), -1);
}

#[test]
fn an_alert_shows_its_icon_its_ring_and_its_parameters() {
    let ink = |trap, name: &str| {
        let mut guest = with_templates();
        let name = guest.string(name);
        guest.call(Trap::ParamText, &[name, 0, 0, 0]);
        guest.start(trap, &[1, 0]);
        assert_eq!(guest.proceed(5), Ok(false));
        [
            [120, 110, 152, 142],
            [205, 105, 350, 125],
            [120, 196, 160, 199],
        ]
        .map(|area| guest.ink(area))
    };
    assert_eq!(ink(Trap::Alert, ""), [0, 0, 3 * 40]);
    assert!(ink(Trap::NoteAlert, "world").iter().all(|&ink| ink > 100));
}

#[test]
fn a_dialog_takes_clicks_and_typing() {
    let mut guest = with_templates();
    let dialog = guest.call(Trap::GetNewDialog, &[1, 0, -1]);
    assert_eq!(guest.modal(0, "click 115 158"), 4);
    let (check_box, empty) = (guest.item(dialog, 4), guest.ink([110, 150, 126, 166]));
    guest.call(Trap::SetCtlValue, &[check_box, 1]);
    assert_eq!(
        [
            guest.call(Trap::GetCtlValue, &[check_box]),
            guest.ink([110, 150, 126, 166]) as i32
        ],
        [1, empty as i32 + 36]
    );

    let cancel = guest.item(dialog, 2);
    guest.call(Trap::HiliteControl, &[cancel, 255]);
    assert_eq!(
        guest.modal(
            0,
            "click 220 210\ntype \"newt\"\nkey backspace\nkey tab\ntype \"2\\n\""
        ),
        1
    );
    let texts = [6, 7].map(|number| guest.item(dialog, number));
    assert_eq!(texts.map(|text| guest.contents(text)), [&b"new"[..], b"2"]);
    guest.call(Trap::DisposDialog, &[dialog]);
    assert_eq!(guest.call(Trap::FrontWindow, &[]), 0);
}

#[test]
fn a_filter_and_a_user_item_are_called_and_may_call_traps() {
    let mut guest = with_templates();
    let dialog = guest.call(Trap::GetNewDialog, &[1, 0, -1]);
    let painter = guest.routine(" PEA Area\n _PaintRect\n MOVE.L (SP)+,A0\n MOVE (SP)+,$1800\n MOVE.L (SP)+,$1802\n JMP (A0)\nArea DC 50,200,60,210");
    let area = guest.rect([200, 50, 210, 60]);
    guest.call(Trap::SetDItem, &[dialog, 5, 128, painter, area]);
    // It takes any key as item 9, and waits a tick inside.
    let filter = guest.routine(
        " MOVEA #1,A0\n _Delay\n MOVEM.L (SP)+,D0/A0-A1\n ADDQ #4,SP\n MOVE #9,(A0)\n CMP #3,(A1)\n SEQ (SP)\n MOVE.L D0,A0\n JMP (A0)",
    );
    assert_eq!(guest.modal(filter, "wait 5\nkey return"), 9);
    assert_eq!(
        [
            guest.word(0x1800),
            guest.long(0x1802),
            guest.ink([300, 150, 310, 160]) as i32
        ],
        [5, dialog, 100]
    );
    assert_eq!(guest.modal(filter, "click 130 210"), 1);
}

#[test]
fn a_modeless_dialog_is_given_its_events() {
    let mut guest = with_templates();
    let dialog = guest.call(Trap::GetNewDialog, &[1, 0, -1]);
    let (event, hit, item) = (guest.put(&[0; 16]), guest.put(&[0; 4]), guest.put(&[0; 2]));
    guest.queue("click 5 300\nclick 220 210");
    let results = [(); 2].map(|()| {
        guest.call(Trap::GetNextEvent, &[2, event]);
        [
            guest.call(Trap::IsDialogEvent, &[event]),
            guest.call(Trap::DialogSelect, &[event, hit, item]),
        ]
    });
    assert_eq!(
        (results, guest.long(hit), guest.word(item)),
        ([[0, 0], [1, 1]], dialog, 2)
    );
}
