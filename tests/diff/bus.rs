//! Bus cycles in a trace, and accesses in a comparison.

use super::support::flat_image;
use super::*;

fn program() -> Sandbox {
    let code = " MOVE #$2000,SR\n LEA $2000,A0\n MOVE.L #$12345678,(A0)\n MOVE.B 3(A0),D0\n TST.W 1(A0)\n\
                Failed STOP #$2700\nTick RTE";
    let sandbox = Sandbox::new();
    sandbox.write("image", flat_image(&[(3, "Failed"), (28, "Tick")], code));
    sandbox.write("events", "at 20 interrupt 4");
    sandbox
}

fn trace(sandbox: &Sandbox, option: &str) -> String {
    sandbox
        .run(&["trace", "image", "--events", "events", option])
        .exits(0)
        .stdout
}

/// The vectors hold the order of an instruction's cycles. That of an interrupt's is Moira's.
#[test]
fn cycles_stand_under_their_instruction_in_the_chips_order() {
    let trace = trace(&program(), "--bus");
    let under = |text: &str| -> Vec<_> {
        let lines = trace
            .lines()
            .skip_while(|line| !line.contains(text))
            .skip(1);
        lines
            .take_while(|line| line.starts_with(' '))
            .map(str::trim)
            .collect()
    };
    assert_eq!(
        under("MOVE.L")[2..4],
        [
            "write.w 002000 1234  +8   FC5 UL",
            "write.w 002002 5678  +12  FC5 UL"
        ]
    );
    assert_eq!(under("MOVE.B")[1], "read.b  002003   78  +4   FC5 -L");
    assert_eq!(under("TST.W")[1], "abort.w 002001 0000  +4   FC5 UL read");
    let interrupt: Vec<_> = under("LEA")[2..]
        .iter()
        .map(|line| format!("{} {}", &line[..14], line[21..25].trim()))
        .collect();
    assert_eq!(
        interrupt,
        [
            "write.w 06FFFE +14",
            "iack.b  FFFFF9 +18",
            "write.w 06FFFA +26",
            "write.w 06FFFC +30",
            "read.w  000070 +34",
            "read.w  000072 +38",
            "fetch.w 00041A +42",
            "fetch.w 00041C +48",
        ]
    );
}

#[test]
fn a_trace_with_cycles_is_compared_and_checked_with_them() {
    let sandbox = program();
    for option in ["--bus", "--bus=data"] {
        let trace = trace(&sandbox, option);
        assert_eq!(trace.contains("fetch"), option == "--bus");
        sandbox.write("good", &trace);
        for against in ["image", "good"] {
            let diff = ["diff", "-", against, "--events", "events"];
            sandbox
                .pipe(&diff, &trace)
                .exits(0)
                .says("0 lines skipped")
                .says("reads and writes compared");
            let outcome = sandbox
                .pipe(&diff, trace.replace("002002 5678", "002002 5679"))
                .exits(1);
            outcome
                .says("in an access")
                .says("5679 to $002002   5678 to $002002")
                .says("at fault: $000408");
            sandbox
                .pipe(&diff, trace.replace("write.w 00200", "write.w 00300"))
                .exits(1)
                .says("1234 to $003000");
        }
        sandbox.pipe(&["check", "-", "image"], &trace).exits(0);
        sandbox
            .pipe(
                &["check", "-", "image"],
                trace.replace("002002 5678", "002002 5679"),
            )
            .exits(1);
    }
}
