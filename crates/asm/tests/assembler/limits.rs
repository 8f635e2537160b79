//! Sources that are huge, endless or random.

use reptil_asm::assemble_text;
use reptil_isa::Operand;

use crate::{fixture, link, motorola, options_for};

#[track_caller]
fn refused(source: &str, cause: &str) {
    let errors = assemble_text(source).map(drop).unwrap_err();
    assert!(
        errors.messages().any(|message| message.contains(cause)),
        "{errors}"
    );
    assert!(errors.to_string().len() < 1 << 20);
}

/// Macros that each call the next ten times, passing on `argument`.
fn tower(argument: &str, bottom: &str) -> String {
    let level = |n: u32| {
        format!(
            ".MACRO M{n}\n{}.ENDM\n",
            format!(" M{} {argument}\n", n + 1).repeat(10)
        )
    };
    (0..20).map(level).collect::<String>() + &format!(".MACRO M20\n{bottom}.ENDM\n M0 x\n")
}

#[test]
fn macros_that_multiply_are_stopped() {
    let operands = format!(" DC {}0\n", "x,".repeat(400));
    for bottom in [&"\n".repeat(1000), &operands] {
        refused(&tower("", bottom), "the macros run away");
    }
    refused(".MACRO M\n M %1%1\n.ENDM\n M x", "the macros run away");
}

#[test]
fn a_large_source_may_expand_further_but_not_without_end() {
    let comment = format!(";{}\n", "x".repeat(600_000));
    refused(
        &(tower("", &"\n".repeat(1000)) + &comment),
        "over 2000000 lines",
    );
    let (uses, argument) = ("%1".repeat(9000), "x".repeat(20_000));
    let doubling = format!("{comment}.MACRO M\n M {uses}\n.ENDM\n M {argument}");
    refused(&doubling, "over 128 MB");
}

#[test]
fn a_file_of_too_many_lines_is_refused_unread() {
    let errors = assemble_text(&format!(" BOGUS{}", "\n;".repeat(2_000_000))).unwrap_err();
    let messages = Vec::from_iter(errors.messages());
    assert!(matches!(messages[..], [only] if only.contains("over 2000000 lines")));
}

#[test]
fn a_few_lines_of_macros_may_make_a_hundred_thousand() {
    let source = tower("", " MOVE.L 4(A0,D1.W),-(SP)\n").replace(" M0 x", " M15");
    let bytes = assemble_text(&source).unwrap().bytes;
    assert!(bytes == [0x2F, 0x30, 0x10, 0x04].repeat(100_000));
}

#[test]
fn a_recursion_that_branches_gives_one_error() {
    let errors = assemble_text(".MACRO M\n M\n M\n.ENDM\n M\n NOP").unwrap_err();
    assert_eq!(errors.messages().len(), 1);
}

#[test]
fn deep_and_long_expressions_are_refused() {
    for opening in ["(", "-", "~", "1+("] {
        refused(
            &format!(" DC {}1", opening.repeat(100_000)),
            "nest only 64 deep",
        );
    }
    refused(
        &format!(" DC 1{}", "+1".repeat(100_000)),
        "at most 1000 terms",
    );
}

#[test]
fn huge_blocks_are_refused() {
    refused(" DCB.L $7FFFFFFF,0", "the count");
    refused(" DCB.L $1000000,0", "limit of 16 MB");
    refused(" NOP\n ORG $7FFFFFFE\n NOP", "limit of 16 MB");
    refused(&" ORG 0\n DCB.B $900000\n".repeat(2), "limit of 16 MB");
    let errors = assemble_text(" NOP\n ORG $7000000\n NOP\n NOP").unwrap_err();
    assert_eq!(errors.messages().len(), 1);
    refused(" ORG $FFFFFFFE\n DC.L 0", "past the last address");
    refused("a DS.L $1000000", "limit of 16 MB");
}

#[test]
fn motorola_s_dialect_has_the_same_limits() {
    for (source, cause) in [
        (
            " REPT $7FFFFFFF\nx SET 1,,,,,,,,\n ENDR",
            "expected nothing more",
        ),
        (
            " REPT 60000\n REPT 60000\n DC.B 0,0,0,0,0,0,0,0\n ENDR\n ENDR",
            "run away",
        ),
        ("M MACRO\n M \\1\\1\n ENDM\n M x", "run away"),
        ("M MACRO\n M\n M\n ENDM\n M", "nest more than 100"),
        (" INCLUDE a.asm", "recursive include"),
        (" NOP\n DS.L $1000000", "limit of 16 MB"),
        (" ORG $FFFFFF00\n DS.L $100", "past the last address"),
        ("A DS.B B-A+1\nB", "do not settle"),
    ] {
        let errors = motorola(source).map(drop).unwrap_err();
        let messages = Vec::from_iter(errors.messages());
        assert!(
            matches!(messages[..], [only] if only.contains(cause)),
            "{errors}"
        );
    }
}

#[test]
fn a_flood_of_errors_is_cut_off() {
    for line in [" BOGUS\n", " BRA nowhere\n"] {
        let errors = assemble_text(&line.repeat(5000)).unwrap_err();
        assert_eq!(errors.messages().len(), 1000);
        assert!(errors.to_string().ends_with("stopped after 1000 errors"));
    }
}

#[test]
fn a_long_chain_of_forward_equates_needs_no_stack() {
    let chain: String = (0..30_000)
        .map(|n| format!("n{n} EQU n{}+1\n", n + 1))
        .collect();
    let program = assemble_text(&format!("{chain}n30000 EQU 0\n DC n0")).unwrap();
    assert_eq!(program.bytes, 30_000u16.to_be_bytes());
    refused(&format!("{chain}n30000 EQU n0"), "in terms of itself");
}

#[test]
fn after_org_a_label_is_absolute_where_it_is_out_of_reach() {
    let source =
        " ORG $10000\nTop MOVE Far,Far\n JSR Near\nNear DCB.B $7FF0\n JSR Top\n JSR Near\nFar";
    let bytes = assemble_text(source).unwrap().bytes;
    let words = |bytes: &[u8]| {
        Vec::from_iter(
            bytes
                .as_chunks()
                .0
                .iter()
                .map(|&pair| u16::from_be_bytes(pair)),
        )
    };
    assert_eq!(
        words(&bytes[..14]),
        [0x33F9, 1, 0x8006, 1, 0x8006, 0x4EBA, 2]
    );
    assert_eq!(words(&bytes[0x7FFE..]), [0x4EBA, 0x8000, 0x4EBA, 0x800A]);
}

#[test]
fn addresses_that_push_each_other_out_of_reach_settle() {
    const CALLS: u32 = 20_000;
    let target = |n: u32| (n + n * 7919 % 9000).min(CALLS - 1);
    let calls: String = (0..CALLS)
        .map(|n| format!("L{n} JSR L{}\n", target(n)))
        .collect();
    let program = assemble_text(&format!(" ORG 0\n{calls}")).unwrap();
    let address = |n| program.symbols.address(&format!("L{n}")).unwrap();
    for n in 0..CALLS {
        let call = reptil_isa::decode_bytes(&program.bytes[address(n) as usize..]).unwrap();
        let is_absolute = call.operands() == [Operand::AbsoluteLong(address(target(n)))];
        assert!(is_absolute || call.target(address(n)) == Some(address(target(n))));
    }
}

#[test]
fn no_damage_to_a_source_makes_a_panic() {
    const SPLINTERS: &str = "' \" ( ) , ; # % { } | < > = * @1 .W .L é \u{A0} \n \t $FFFFFFFF -1 \
        0 ORG DS END .ENDM MACRO IF ELSE %1 A7 PC / - : \0 \\1 \\@ \\< \\a & REPT ENDR MEXIT SECTION OFFSET IFC CNOP RESOURCE";
    let splinters: Vec<&str> = SPLINTERS.split(' ').chain([" "]).collect();
    let mut random = fastrand::Rng::with_seed(1987);
    let (fixtures, mut assembled) = (fixture::all(), 0);
    for _ in 0..4000 {
        let (_, text, dialect) = random.choice(&fixtures).unwrap();
        let lines: Vec<&str> = text.lines().collect();
        let start = random.usize(..lines.len());
        let mut text = lines[start..lines.len().min(start + 8)].join("\n");
        for _ in 0..random.usize(1..6) {
            let from = text.floor_char_boundary(random.usize(..=text.len()));
            let to = text.floor_char_boundary(from + random.usize(..4));
            text.replace_range(from..to, random.choice(&splinters).unwrap());
        }
        let mut bytes = text.into_bytes();
        if random.u8(..20) == 0 {
            random.fill(&mut bytes);
        }
        match link(&[("damaged.asm", &bytes)], &options_for(*dialect)) {
            Ok(program) => {
                assert!(program.listing().to_string().contains("symbols:"));
                assert!(program.to_elf("").starts_with(b"\x7FELF"));
                assembled += 1;
            }
            Err(errors) => assert!(errors.to_string().starts_with("error: ")),
        }
    }
    assert!(assembled > 50, "only {assembled} reached the later stages");
}
