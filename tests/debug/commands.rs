//! The command language: expressions, pipes, typing and mistakes.

use crate::support::Sandbox;
use crate::{debug, field, guest};

#[test]
fn expressions_have_the_values_that_arithmetic_gives() {
    let sandbox = guest(" MOVEQ #-2,D0\n LEA Data,A0\n BRA.S Last\nData DC.L $12345678");
    for (expression, value) in [
        ("2+3*4-6/2", 11),
        ("(2+3)*4 % 7", 6),
        ("1<<4 | 3 & ~1 ^ 8", 26),
        ("$10 + 0x10 + 010 + 10 + 'A'", 123),
        ("d0", 0xFFFF_FFFE_i64),
        ("D0.B", 254),
        ("signed(D0.W)", -2),
        ("D0 == -2 && D0.W == $FFFE && D0.B < -1", 1),
        ("D0 & 1 == 0", 1),
        ("!D0 || 0", 0),
        ("[A0]", 0x1234_5678),
        ("[data+1].W", 0x3456),
        ("[1008].B", 0x12),
        ("Last-Start", 12),
        ("SP + SR + CCR", 0x8000 + 0x2708 + 8),
        ("STEPS*1000 + CYC", 2012),
    ] {
        let outcome = debug(
            &sandbox,
            &["guest.bin"],
            &format!("step 2; print {expression}"),
        )
        .exits(0);
        let printed = outcome
            .stdout
            .split(" = ")
            .nth(1)
            .unwrap()
            .split([',', ' ', '\n'])
            .next();
        assert_eq!(printed, Some(&*value.to_string()), "{expression}");
    }
}

#[test]
fn set_takes_several_targets_and_reads_the_state_before() {
    let commands = "set D0=$1234ABCD d1 = 5 A7=$4000 SR=$0004; r; set D0=D1 D1=D0 D2.B=-1 SSP=$6000; set SR=$2700; r";
    let outcome = debug(&guest(""), &["guest.bin"], commands).exits(0);
    assert_eq!(field(&outcome, "D0"), [0x1234_ABCD, 5]);
    assert_eq!(field(&outcome, "D1"), [5, 0x1234_ABCD]);
    assert_eq!(field(&outcome, "D2"), [0, 0xFF]);
    assert_eq!(field(&outcome, "A7"), [0x4000, 0x6000]);
}

#[test]
fn gdb_spellings_mean_what_they_mean_in_gdb() {
    let kernel = std::fs::read_to_string(crate::support::project("asm/kernel.asm")).unwrap();
    let line = 1 + kernel
        .lines()
        .position(|line| line.starts_with("Next"))
        .unwrap();
    let theirs = format!(
        "break *0x1001e if $d0 == 6; b kernel.asm:{line}; cont; info registers; i b; x/4xw $sp; x/3i $pc; \
         x; set var $d1=$D0; p/x $d1; p *$a3; info reg $ps; watch *0x16a; reverse-stepi"
    );
    let ours = "break 1001E if D0 == 6; b 1001E; c; registers; breakpoints; memory SP 16; list PC 3; \
         memory SP; set D1=208; p D1; p [A3]; p SR; watch 16A; back";
    let run = |commands| {
        debug(&Sandbox::new(), &["kernel"], commands)
            .exits(0)
            .stdout
    };
    assert_eq!(run(&theirs).replace("$d0", "D0"), run(ours));
}

#[test]
fn a_mistake_ends_the_session_and_says_what_to_do() {
    let deep = format!("print {}1", "(".repeat(50_000));
    for (command, advice) in [
        ("contineu", "did you mean `continue`?"),
        ("\x1B[1mstep", "`\u{FFFD}[1mstep`"),
        ("xyzzy", "`help` lists them"),
        ("break Nxet", "did you mean `Next`?"),
        (
            "break Next if Pases > 2",
            "no label, variable or verb `Pases`",
        ),
        ("break Next+1", "odd address"),
        ("break Next count 0", "counted from 1"),
        ("break", "break PLACE"),
        ("into; verb DoEvnet", "did you mean `DoEvent`?"),
        ("catch _Wirte", "did you mean `_Write`?"),
        ("catch bus", "did you mean `bus error`?"),
        ("stack", "`into` runs to the first token"),
        ("set D0=$a5", "write A5 or $A5"),
        ("info symbols", "`info` takes"),
        ("break kernel.asm:9999", "no instruction from line 9999"),
        ("watch D0", "only memory can be watched"),
        ("into 2; out", "outermost verb"),
        ("finish 3", "takes nothing"),
        ("step 1,5", "expected an operator at `,5`"),
        ("step -1", "cannot be negative"),
        ("step 99999999999999999999", "not a number"),
        ("print 12AB", "hex is written $12AB"),
        ("print 1/0", "division by zero"),
        ("print [A0", "expected `]`"),
        (&deep, "at most 100 operands"),
        ("set D0.B=256", "does not fit"),
        ("set Next=1", "[Next].W"),
        ("memory 0 0", "from 1 to"),
        ("interrupt 8", "from 1 to 7"),
        ("delete 4", "`breakpoints` lists them"),
        ("event clack", "click"),
    ] {
        let outcome = debug(
            &Sandbox::new(),
            &["kernel"],
            &format!("{command}; registers"),
        );
        assert!(!outcome.exits(2).says(advice).stdout.contains("PC="));
    }
    debug(&guest(""), &["guest.bin"], "into")
        .exits(2)
        .says("has no verbs");
}

#[test]
fn no_text_makes_a_command_panic() {
    let image = reptil_mac::Image::parse(&guest("").read("guest.bin")).unwrap();
    let machine = reptil_mac::Machine::boot(&image, Default::default()).unwrap();
    let debugger = reptil_debug::Debugger::new(machine, &image);
    let pieces: Vec<_> =
        "D0 sr [ ] ( ) .b .W = == - ~ ! << / % $ 0 9 7FFFFFFFFFFFFFFF ' é signed , _"
            .split(' ')
            .collect();
    let mut random = fastrand::Rng::with_seed(6);
    let mut values = 0;
    for _ in 0..20_000 {
        let text: String = (0..random.usize(1..8))
            .map(|_| pieces[random.usize(..pieces.len())])
            .collect();
        values += usize::from(
            debugger
                .parse(&text)
                .is_ok_and(|parsed| parsed.value(debugger.cpu()).is_ok()),
        );
        values += usize::from(debugger.address(&text).is_ok())
            + usize::from(debugger.assignments(&text).is_ok());
    }
    assert!(values > 1000);
}

#[test]
fn a_pipe_gives_what_the_same_commands_give_with_x() {
    let sandbox = Sandbox::new();
    let expected = debug(&sandbox, &["kernel"], "break Next; continue; registers").stdout;
    let script =
        "# To the first token\r\nBREAK next\r\n\r\n  continue\r\nregisters\r\nquit\r\nstep";
    let utf16: Vec<_> = format!("\u{FEFF}{script}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    for bytes in [script.as_bytes(), &utf16] {
        let piped = sandbox.pipe(&["debug", "kernel"], bytes).exits(0).stdout;
        assert_eq!(piped.to_lowercase(), expected.to_lowercase());
    }
    sandbox
        .pipe(&["debug", "kernel"], "step\nstpe\n")
        .exits(2)
        .says("line 2")
        .says("`step`");
}

/// Waits for each key as the language does, and adds it to D6.
const READER: &str = "
Wait    MOVEQ   #1,D0
        _WantKeys
        CLR     -(SP)
        MOVE    #-1,-(SP)
        PEA     $2000
        _GetNextEvent
        TST.B   (SP)+
        BEQ     Wait
        CMP.B   #4,$2005
        BEQ.S   Last
        ADD.L   $2002,D6
        BRA     Wait";

#[test]
fn an_idle_guest_gives_control_back_and_is_typed_at() {
    let sandbox = guest(READER);
    let commands = "c; r; type AB; c; r; goto 1; c; r; c; end-input; c; console";
    let typed = debug(&sandbox, &["guest.bin", "--type", "-"], commands).exits(0);
    assert_eq!(field(&typed, "D6"), [45 + 13, 58 + 65 + 66 + 13, 202]);
    assert_eq!(typed.stdout.matches("waits for keys").count(), 4);
    typed.says("at a STOP").says("-\nAB\n");
}

#[test]
fn piped_text_gives_the_run_that_it_gives_without_the_debugger() {
    let sandbox = guest(READER);
    let debugged = sandbox
        .pipe(&["debug", "guest.bin", "-x", "c", "-x", "r"], "one\ntwo\n")
        .exits(0);
    let state = crate::trace_lines(&debugged.stdout)[0]
        .split(';')
        .next()
        .unwrap();
    sandbox
        .pipe(&["run", "guest.bin", "--stats"], "one\ntwo\n")
        .says(state);
}

#[test]
fn an_event_reaches_a_guest_that_only_looks_for_events() {
    let sandbox = guest(&READER.replace("_WantKeys", "NOP"));
    let outcome = debug(
        &sandbox,
        &["guest.bin"],
        "event key z; break Wait if D6; c; r",
    );
    assert_eq!(field(&outcome, "D6")[0] & 0xFF, u64::from(b'z'));
}

#[cfg(unix)]
#[test]
fn ctrl_c_ends_a_run_and_the_next_command_follows() {
    use std::io::{BufRead, BufReader};
    use std::process::{Command, Stdio};

    let sandbox = guest("Spin BRA Spin");
    let mut command =
        sandbox.command(&["debug", "guest.bin", "-x", "where", "-x", "c", "-x", "p PC"]);
    let mut child = command
        .stdin(Stdio::null())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap())
        .lines()
        .map(Result::unwrap);
    lines.next();
    Command::new("sh")
        .args(["-c", &format!("kill -INT {}", child.id())])
        .status()
        .unwrap();
    let rest: Vec<_> = lines.collect();
    assert_eq!(rest[0], "Interrupted.");
    assert!(rest[2].starts_with("$1000 = ") && child.wait().unwrap().success());
}

#[test]
fn an_interrupt_that_is_given_as_an_event_wakes_a_stop() {
    let sandbox = guest(" STOP #$2000\n MOVEQ #5,D0");
    for start in [
        "c; event interrupt 2",
        "step; event at 900000 interrupt 2",
        "event interrupt 2",
    ] {
        let commands = format!("{start}; c; r; goto 0; c; r");
        let outcome = debug(&sandbox, &["guest.bin"], &commands).exits(0);
        assert_eq!(
            [field(&outcome, "D7"), field(&outcome, "D0")],
            [[1, 1], [5, 5]],
            "{start}"
        );
        assert_eq!(field(&outcome, "CYC")[0], field(&outcome, "CYC")[1]);
    }
}

#[test]
fn breakpoints_have_a_limit() {
    let outcome = Sandbox::new().pipe(&["debug", "kernel"], "break Next\n".repeat(1001));
    outcome.exits(2).says("line 1001: at most 1000 breakpoints");
}
