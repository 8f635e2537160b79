//! No arguments, and no damage to the records, may make the host panic.

use fastrand::Rng;
use reptil_mac::layout::{A5, HEAP};
use reptil_mac::{Fault, Stop};
use reptil_traps::{Slot, Trap};

use crate::dialogs::{item_list, templates};
use crate::guest::Guest;

fn number(rng: &mut Rng) -> i32 {
    match rng.u8(..6) {
        0 => [0, 1, -1, 0x7FFF, -0x8000, 0x7FFE, i32::MAX, i32::MIN][rng.usize(..8)],
        1 => rng.i32(..),
        2 => rng.i32(-2..8),
        _ => rng.i32(-50..600),
    }
}

/// A guest, with things of each kind that its traps have made.
struct Vandal {
    guest: Guest,
    rng: Rng,
    windows: Vec<i32>,
    menus: Vec<i32>,
    regions: Vec<i32>,
    polygons: Vec<i32>,
    dialogs: Vec<i32>,
    pictures: Vec<i32>,
    /// Resources, and the handles of dialogs' items.
    handles: Vec<i32>,
}

impl Vandal {
    fn new(seed: u64) -> Self {
        let mut guest = Guest::with_desktop();
        guest.host.files.insert("a".into(), b"ooo!".into());
        let (rng, [windows, menus, regions, polygons]) = (Rng::with_seed(seed), Default::default());
        let mut vandal = Self {
            guest,
            rng,
            windows,
            menus,
            regions,
            polygons,
            dialogs: Vec::new(),
            pictures: Vec::new(),
            handles: Vec::new(),
        };
        vandal.furnish();
        for trap in [Trap::NewWindow, Trap::NewMenu, Trap::NewRgn].repeat(3) {
            vandal.call(trap);
        }
        for trap in [
            Trap::OpenPoly,
            Trap::LineTo,
            Trap::Line,
            Trap::LineTo,
            Trap::ClosePgon,
        ] {
            vandal.call(trap);
        }
        vandal
    }

    fn furnish(&mut self) {
        let guest = &mut self.guest;
        guest.open_resources("templates", &templates());
        let (dialog, found) = (
            guest.call(Trap::GetNewDialog, &[1, 0, -1]),
            guest.put(&[0; 4]),
        );
        for number in 1..5 {
            guest.call(Trap::GetDItem, &[dialog, number, 0, found, 0]);
            self.handles.push(guest.long(found));
        }
        self.handles.extend([
            guest.call(Trap::GetIcon, &[1]),
            guest.call(Trap::GetMenuBar, &[]),
        ]);
        self.dialogs.push(dialog);
        // Small numbers, and so mostly opcodes with operands that make some sense.
        let codes = (0..400).map(|_| {
            if self.rng.bool() {
                0
            } else {
                self.rng.u8(..0xA2)
            }
        });
        let picture: Vec<_> = b"\0\0\0\0\0\0\0\x40\0\x40"
            .iter()
            .copied()
            .chain(codes)
            .collect();
        self.pictures.push(guest.handle(&picture));
    }

    /// Mostly of the right kind, so that calls get past their first checks.
    fn argument(&mut self, name: &str, slot: Slot) -> i32 {
        let Self { guest, rng, .. } = self;
        let words: Vec<_> = (0..40).map(|_| number(rng)).collect();
        let made = match name {
            "selector" => return [1, 2, 7, 9][rng.usize(..4)],
            _ if rng.u8(..12) == 0 => return number(rng),
            "theWindow" | "behindWindow" | "port" => &self.windows,
            "menu" => &self.menus,
            "poly" => &self.polygons,
            "handle" | "first" => &self.regions,
            "theDialog" => &self.dialogs,
            "picture" => &self.pictures,
            "theControl" | "theResource" | "theIcon" | "dataHandle" | "menuList" => &self.handles,
            "text" if rng.bool() => &self.handles,
            "items" => return guest.handle(&item_list()),
            "alertID" | "dialogID" => return rng.i32(0..3),
            "filterProc" => return 0,
            _ if name.to_lowercase().contains("rgn") => &self.regions,
            "globalPtr" => return A5 as i32 - 4,
            "wStorage" => return 0,
            "behind" => return -1,
            "srcBits" | "dstBits" | "bm" if rng.bool() => return A5 as i32 - 126,
            _ if matches!(slot, Slot::Address | Slot::A0 | Slot::A1) => return guest.words(&words),
            _ if name.to_lowercase().contains("pt") => return words[0] << 16 | words[1] & 0xFFFF,
            _ => return words[0],
        };
        rng.choice(made).copied().unwrap_or(0)
    }

    /// Tells whether the trap was served.
    fn call(&mut self, trap: Trap) -> bool {
        let arguments = trap.arguments().iter();
        let arguments: Vec<_> = arguments
            .map(|&(name, slot)| self.argument(name, slot))
            .collect();
        self.guest.start(trap, &arguments);
        let outcome = self.guest.proceed(3);
        self.guest.machine.screen();
        let made = match trap {
            Trap::NewWindow => Some(&mut self.windows),
            Trap::NewMenu => Some(&mut self.menus),
            Trap::NewRgn => Some(&mut self.regions),
            Trap::OpenPoly => Some(&mut self.polygons),
            Trap::OpenPicture => Some(&mut self.pictures),
            _ => None,
        };
        if let (Some(made), Ok(true)) = (made, &outcome) {
            made.push(
                self.guest
                    .long(self.guest.machine.cpu().registers().a[7] as i32),
            );
        }
        assert!(
            !matches!(outcome, Err(Stop::Fault(Fault::UnknownTrap { .. }))),
            "{trap:?}"
        );
        !matches!(outcome, Err(Stop::Fault(_)))
    }

    fn interfere(&mut self) {
        let Self { guest, rng, .. } = self;
        let (h, v, key) = (rng.u16(..512), rng.u16(..342), rng.u8(..));
        match rng.u8(..12) {
            0 => guest.poke(
                HEAP.start as i32 + 2 * rng.i32(0..600),
                &number(rng).to_be_bytes()[2..],
            ),
            1 => guest.schedule(&format!("down {h} {}\nwait 0\nmove {h} {v}", v % 20)),
            2 => guest.schedule(&format!("up {h} {v}\nwait 0\ndown\nwait 0\nup")),
            3 => guest.schedule(&format!("key ${key:02X}")),
            _ => {}
        }
    }
}

#[test]
fn every_trap_takes_random_arguments_and_damaged_records() {
    // After an exit a machine runs no more, and a package is called by way of its routines. After
    // a patch, what runs is not the host.
    let is_callable = |trap: &&Trap| {
        !matches!(trap, Trap::ExitToShell | Trap::SetTrapAddress) && !trap.is_package()
    };
    let mut traps: Vec<Trap> = Trap::ALL.iter().filter(is_callable).copied().collect();
    let mut never_served = traps.clone();
    let seeds = std::env::var("REPTIL_SEEDS").map_or(100, |count| count.parse().unwrap());
    for seed in 0..seeds {
        let mut vandal = Vandal::new(seed);
        vandal.rng.shuffle(&mut traps);
        for &trap in &traps {
            vandal.interfere();
            if vandal.call(trap) {
                never_served.retain(|&other| other != trap);
            }
        }
    }
    never_served.retain(|&trap| !matches!(trap, Trap::LoadSeg | Trap::SysError));
    assert_eq!(never_served, []);
}

#[test]
fn the_largest_shapes_are_clipped() {
    let mut guest = Guest::with_port();
    let all = guest.rect([-32768, -32768, 32767, 32767]);
    guest.call(Trap::InvertOval, &[all]);
    assert_eq!(guest.ink([0, 0, 512, 342]), 512 * 342);
    guest.call(Trap::PenSize, &[32767, 32767]);
    guest.call(Trap::PenMode, &[10]);
    guest.call(Trap::MoveTo, &[-32768, -32768]);
    guest.call(Trap::LineTo, &[32767, 32767]);
    assert_eq!(guest.ink([0, 0, 512, 342]), 0);
}

#[test]
fn wild_bit_maps_and_regions_are_refused_with_their_cause() {
    let mut guest = Guest::with_port();
    let rect = guest.rect([0, 0, 100, 100]);
    for (bit_map, cause) in [
        ([0, 0x8000, -2, 0, 0, 10, 10], "rowBytes -2"),
        ([0, 0x8000, 64, -30_000, 0, 30_000, 10], "10 by 60000"),
        ([0x3F, 0xFF00, 64, 0, 0, 100, 100], "$400000"),
    ] {
        let bit_map = guest.words(&bit_map);
        let refusal = guest.refusal(Trap::CopyBits, &[bit_map, bit_map, rect, rect, 0, 0]);
        assert!(refusal.contains(cause), "{refusal}");
    }
    let unclosed = guest.words(&[20, 0, 0, 9, 9, 0, 0, 9, 0x7FFF, 0x7FFF]);
    let handle = guest.put(&unclosed.to_be_bytes());
    assert!(guest.refusal(Trap::PaintRgn, &[handle]).contains("damaged"));
    assert!(guest.refusal(Trap::PaintRgn, &[0]).contains("nil"));
}

#[test]
fn a_picture_cannot_ask_for_hours_of_drawing() {
    let mut guest = Guest::with_port();
    // A frame of the whole screen, a painted pixel, and then the same one inverted again and again.
    let start = b"\0\0\0\0\0\0\x01\x56\x02\0\x31\0\0\0\0\0\x01\0\x01";
    let [usual, endless] =
        [40_000, 60_000].map(|count| guest.handle(&[&start[..], &vec![0x3B; count]].concat()));
    let place = guest.rect([0, 0, 512, 342]);
    guest.call(Trap::DrawPicture, &[usual, place]);
    assert_eq!(guest.ink([0, 0, 9, 9]), 1);
    let refusal = guest.refusal(Trap::DrawPicture, &[endless, place]);
    assert!(refusal.contains("too much drawing"), "{refusal}");
}

#[test]
fn a_dialog_has_at_most_1000_items() {
    let mut guest = Guest::with_desktop();
    let list = guest.handle(&[&1000_u16.to_be_bytes()[..], &[0; 14 * 1001]].concat());
    let place = guest.rect([50, 50, 90, 90]);
    let refusal = guest.refusal(Trap::NewDialog, &[0, place, 0, 1, 1, -1, 0, 0, list]);
    assert!(refusal.contains("at most 1000 items"), "{refusal}");
}
