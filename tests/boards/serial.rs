//! The 6850 and the 68681, and how piped input reaches a guest.

use crate::{GREEDY, guest, lines, reptil, run};

const ACIA: &str = "--serial 6850@10040";
const DUART: &str = "--serial 68681@1C0001";
const ECHO: &str = "Again BSR Get\n BSR Put\n BRA Again";

fn echoes(code: &str, machine: &str, count: usize) {
    let text = lines(count);
    assert_eq!(
        run(code, machine, &text).exits(0).stdout,
        text.replace('\n', "\r"),
        "{code}"
    );
}

#[test]
fn nothing_is_lost_to_a_guest_that_looks_for_keys_as_it_works() {
    echoes(GREEDY, ACIA, 100);
    echoes(GREEDY, "--machine ecb --engine interpreter", 10);
}

#[test]
fn a_guest_that_counts_as_it_waits_is_fed() {
    let counting =
        |work| format!("Again ADDQ.L #1,$3000\n{work} BSR Poll\n BEQ Again\n BSR Put\n BRA Again");
    echoes(&counting(""), ACIA, 20);
    echoes(&counting(" MOVEQ #99,D1\n@1 DBRA D1,@1\n"), ACIA, 20);
}

#[test]
fn every_byte_passes_but_that_each_line_end_is_one_return() {
    let hex = "Again BSR Get\n MOVE.B D0,D1\n LSR.B #4,D0\n BSR Digit\n MOVE.B D1,D0\n BSR Digit\n BRA Again
Digit AND.W #15,D0\n MOVE.B Digits(PC,D0.W),D0\n BRA Put\nDigits DC.B '0123456789ABCDEF'";
    for (input, seen) in [
        (&b"a\r\nb\nc\rd"[..], "610D620D630D64"),
        (b"\0\x03\x1D\xFF\x80\xC3\xA9\x1A", "00031DFF80C3A91A"),
        (b"\xEF\xBB\xBFa\r\n", "610D"),
        (b"\xFF\xFEa\0\r\0\n\0", "610D"),
        (b"", ""),
    ] {
        assert_eq!(run(hex, ACIA, input).exits(0).stdout, seen);
    }
}

/// Puts each byte in a buffer of one, which a second byte would overwrite.
fn buffered(start: &str, data: u32, wait: &str) -> String {
    format!(
        "{start}\n MOVE #$2000,SR
Again {wait}\n MOVE.B $3000,D0\n BEQ Again\n CLR.B $3000
 MOVE.W #2000,D1\n@1 DBRA D1,@1\n MOVE.B D0,${data:X}\n BRA Again
Handler MOVE.B ${data:X},$3000\n RTE"
    )
}

#[test]
fn receive_interrupts_come_no_faster_than_the_guest_takes_them() {
    for wait in ["STOP #$2000", "NOP", "ADDQ.L #1,D7"] {
        let acia =
            |vector| format!(" MOVE.L #Handler,{vector}*4\n MOVE.B #3,$10040\n MOVE.B #$95,$10040");
        echoes(&buffered(&acia(29), 0x10042, wait), "--machine ecb", 20);
        echoes(&buffered(&acia(26), 0x10042, wait), ACIA, 3);
        let duart = " MOVE.L #Handler,70*4\n MOVE.B #70,$1C0019\n MOVE.B #2,$1C000B";
        echoes(&buffered(duart, 0x1C0007, wait), DUART, 20);
    }
}

#[test]
fn an_interrupt_has_the_level_that_is_given_and_needs_a_handler() {
    let code = buffered(
        " MOVE.L #Handler,26*4\n MOVE.B #$95,$10040",
        0x10042,
        "STOP #$2000",
    );
    run(&code, "--serial 6850@10040:3", "a")
        .exits(1)
        .says("level 3 interrupt")
        .says("no handler");
}

#[test]
fn a_stop_that_masks_the_chip_ends_the_run() {
    let outcome = run(
        " MOVE.B #$95,$10040\n STOP #$2700",
        &format!("{ACIA} --stats"),
        "unread",
    );
    outcome.exits(0).says("; 2 instructions");
}

#[test]
fn either_channel_of_a_68681_is_the_console() {
    for channel in ["$1C0001", "$1C0011"] {
        let code = format!(
            " LEA {channel},A0\n MOVE.B #$20,4(A0)\n MOVE.B #$30,4(A0)\n MOVE.B #'x',6(A0)
 MOVE.B #$10,4(A0)\n MOVE.B #$13,(A0)\n MOVE.B #$07,(A0)\n MOVE.B #$BB,2(A0)\n MOVE.B #5,4(A0)
Again BTST #0,2(A0)\n BEQ Again\n MOVE.B 6(A0),D0
@1 BTST #2,2(A0)\n BEQ @1\n MOVE.B D0,6(A0)\n BRA Again"
        );
        echoes(&code, DUART, 5);
    }
}

#[test]
fn the_68681s_timer_keeps_its_crystals_time() {
    // 3,686,400 / 16 / (2 x 1152) is 100 a second, so 50 take half of 7,833,600 cycles.
    let code = " LEA $1C0001,A0\n MOVE.L #Tick,64*4\n MOVE.B #64,24(A0)\n MOVE.B #$70,8(A0)
 MOVE.W #1152,D0\n MOVEP.W D0,12(A0)\n MOVE.B #8,10(A0)\n TST.B 28(A0)\n MOVEQ #49,D1
Again STOP #$2000\n DBRA D1,Again\n STOP #$2700
Tick TST.B 30(A0)\n RTE";
    let stats = run(code, &format!("{DUART} --stats"), "").exits(0).stderr;
    let cycles = stats
        .split(' ')
        .find_map(|field| field.strip_prefix("CYC="));
    let cycles: u64 = cycles.unwrap().parse().unwrap();
    assert!((3_916_800..3_917_200).contains(&cycles), "{cycles}");
}

#[test]
fn a_scripted_key_reaches_a_guest_that_is_busy() {
    let sandbox =
        guest(" BSR Get\nAgain ADDQ.L #1,D1\n BSR Poll\n BEQ Again\n BSR Put\n STOP #$2700");
    sandbox.write("keys", "console \"gx\"\nwait 60\nkey $03");
    let line = format!("run guest.bin --origin 1000 {ACIA} --events keys");
    assert_eq!(reptil(&sandbox, &line, "").exits(0).stdout, "\x03");
}

#[test]
fn a_wrong_chip_or_place_is_refused() {
    for (option, cause) in [
        ("8250@10040", "give 6850 or 68681"),
        ("6850", "give 6850 or 68681"),
        ("6850@port", "in hex"),
        ("6850@10040:8", "from 1 to 7"),
        ("68681@FFFFF1", "past $FFFFFF"),
        ("6850@1000", "byte for $001000, which is a register"),
        ("6850@10040 --machine macintosh", "a console of its own"),
    ] {
        run(ECHO, &format!("--serial {option}"), "")
            .exits(2)
            .says(cause);
    }
}

#[test]
fn a_guest_that_lacks_its_chip_is_told_the_option() {
    run(ECHO, "--bare", "").exits(2).says("--machine ecb");
    run(ECHO, "--steps 500", "")
        .exits(0)
        .says("--serial 6850@10040");
    let counts_there = "Again ADDQ.B #1,$10040\n ADDQ.L #1,D0\n BRA Again";
    assert_eq!(run(counts_there, "--cycles 999999", "").exits(0).stderr, "");
}
