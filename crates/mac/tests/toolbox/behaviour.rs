//! Details that programs of the period lean on. The values are from Inside Macintosh and from
//! Executor's source.

use reptil_traps::Trap;

use crate::guest::{Guest, point};

#[test]
fn the_constants_in_low_memory_are_there() {
    let guest = Guest::with_desktop();
    // Lo3Bytes, MinusOne, OneOne, and ScrVRes with ScrHRes.
    assert_eq!(
        [0x31A, 0xA06, 0xA02, 0x102].map(|at| guest.long(at)),
        [0xFF_FFFF, -1, 0x1_0001, 0x48_0048]
    );
    let gray_region = guest.long(guest.long(0x9EE));
    assert_eq!(guest.rect_at(gray_region + 2), [0, 20, 512, 342]);
}

#[test]
fn fixed_point_sums_are_symmetrical() {
    let mut guest = Guest::raw();
    assert_eq!(
        [-1, 1].map(|n| guest.call(Trap::FixRatio, &[n, 0])),
        [-i32::MAX, i32::MAX]
    );
    assert_eq!(
        [-1, 1].map(|n| guest.call(Trap::FixMul, &[n, 0x8000])),
        [-1, 1]
    );
}

#[test]
fn a_polygon_is_framed_with_lines_and_lines_need_a_pattern_mode() {
    for (mode, ink) in [(2, 0), (10, 31), (16, 0)] {
        let mut guest = Guest::with_port();
        let polygon = guest.call(Trap::OpenPoly, &[]);
        guest.call(Trap::MoveTo, &[10, 10]);
        guest.call(Trap::LineTo, &[40, 30]);
        guest.call(Trap::ClosePgon, &[]);
        guest.call(Trap::PenMode, &[mode]);
        guest.call(Trap::MoveTo, &[100, 100]);
        guest.call(Trap::FramePoly, &[polygon]);
        guest.call(Trap::Line, &[30, 0]);
        assert_eq!(
            [
                guest.ink([0, 0, 40, 30]) > 0,
                guest.ink([41, 30, 99, 31]) > 0
            ],
            [ink > 0; 2]
        );
        let pen = guest.put(&[0; 4]);
        guest.call(Trap::GetPen, &[pen]);
        assert_eq!(guest.long(pen), point(70, 30));
    }
}

#[test]
fn dates_go_both_ways() {
    let mut guest = Guest::raw();
    let date = guest.put(&[0; 14]);
    // From GNU date, plus the 2,082,844,800 seconds from 1904 to 1970.
    for (seconds, fields) in [
        (0, [1904, 1, 1, 0, 0, 0, 6]),
        (2_526_638_400_u32, [1984, 1, 24, 12, 0, 0, 3]),
        (3_034_713_599, [2000, 2, 29, 23, 59, 59, 3]),
        (u32::MAX, [2040, 2, 6, 6, 28, 15, 2]),
    ] {
        guest.call(Trap::Secs2Date, &[seconds as i32, date]);
        assert_eq!(
            [0, 2, 4, 6, 8, 10, 12].map(|at| guest.word(date + at)),
            fields
        );
        assert_eq!(guest.call(Trap::Date2Secs, &[date]), seconds as i32);
    }
}

#[test]
fn shapes_are_mapped_and_regions_grow() {
    let mut guest = Guest::with_port();
    let (from, to) = (guest.rect([0, 0, 10, 10]), guest.rect([100, 100, 130, 105]));
    let (rect, region) = (guest.rect([2, 2, 6, 8]), guest.call(Trap::NewRgn, &[]));
    guest.call(Trap::RectRgn, &[region, rect]);
    guest.call(Trap::MapRect, &[rect, from, to]);
    guest.call(Trap::MapRgn, &[region, from, to]);
    assert_eq!(
        [rect, guest.long(region) + 2].map(|at| guest.rect_at(at)),
        [[106, 101, 118, 104]; 2]
    );
    guest.call(Trap::InSetRgn, &[region, 2, -3]);
    assert_eq!(guest.rect_at(guest.long(region) + 2), [108, 98, 116, 107]);
}

#[test]
fn a_posted_event_comes_back() {
    let mut guest = Guest::raw();
    let record = guest.put(&[0; 16]);
    assert_eq!(guest.call(Trap::PostEvent, &[12, 77]), 0);
    assert_eq!(
        [8, 1 << 12].map(|mask| guest.call(Trap::OSEventAvail, &[mask, record])),
        [-1, 0]
    );
    assert_eq!(
        guest.event(-1).map(|event| (event.what, event.message)),
        Some((12, 77))
    );
}

#[test]
fn a_handle_can_be_empty_and_found_from_its_data() {
    let mut guest = Guest::raw();
    let handle = guest.handle(b"data");
    guest.call(Trap::HLock, &[handle]);
    assert_eq!(guest.call(Trap::HGetState, &[handle]), 0x80);
    assert_eq!(
        guest.call(Trap::RecoverHandle, &[guest.long(handle)]),
        handle
    );
    assert_eq!(guest.call(Trap::EmptyHandle, &[handle]), -112);
    guest.call(Trap::HSetState, &[handle, 0]);
    guest.call(Trap::EmptyHandle, &[handle]);
    assert_eq!(
        [
            guest.long(handle),
            guest.call(Trap::GetHandleSize, &[handle])
        ],
        [0, -109]
    );
    guest.call(Trap::ReAllocHandle, &[handle, 9]);
    assert_eq!(guest.call(Trap::GetHandleSize, &[handle]), 9);
}
