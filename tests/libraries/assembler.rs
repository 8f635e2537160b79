//! The assembler library, against the assembler that builds the ROM.

use std::fmt::Write;

use crate::support::Sandbox;

/// Each kind of operand, in postfix and as Motorola writes it.
const OPERANDS: [(&str, &str); 21] = [
    ("%D3", "D3"),
    ("%D6", "D6"),
    ("%A5", "A5"),
    ("%A1 ()", "(A1)"),
    ("%SP ()+", "(SP)+"),
    ("%A4 -()", "-(A4)"),
    ("-1234 %A6 N()", "-$1234(A6)"),
    ("-12 %A2 N() %D5 +INDEX", "-$12(A2,D5.W)"),
    ("%A0 () %A3 +INDEX.L", "0(A0,A3.L)"),
    ("1234 ABS.W", "$1234.W"),
    ("5678 12 ABS.L", "$125678.L"),
    ("1 LABEL", "Above"),
    ("2 LABEL", "Below"),
    ("2 LABEL %D7 +INDEX", "Below(PC,D7.W)"),
    ("-13 #", "#-$13"),
    ("7 #", "#7"),
    ("5678 1234 ##", "#$12345678"),
    ("%SR", "SR"),
    ("%CCR", "CCR"),
    ("%USP", "USP"),
    ("%D1 %D3 %THRU %A6 %AND", "D1-D3/A6"),
];

/// `CASE` assembles the rest of its line between two labels, and shows the words or `refused`.
const HARNESS: &str = "\" assembler\" USE
'BUILD DO: 1 LABEL: NOP, EVALUATE NOP, 2 LABEL: END-CODE :END
'CASE DO: 0 TAKE-TEXT $TEMP >R 'X :CODE R> 'BUILD CATCH
  ?IFTRUE DROP END-PRIMITIVE \" refused\" $=
  ?ELSE EOC 6 - EOT CODE^ 4 + FOR[ I FETCH 0 4 HEX= 2 +]ENDFOR
  ?ENDIF NEWLINE DROP-NEWEST :END\n";

fn run(source: &str) -> String {
    let sandbox = Sandbox::new();
    sandbox.write("program.rep", source);
    sandbox.run(&["program.rep"]).exits(0).stdout
}

/// Every mnemonic that the library has, with how many operands it may take.
fn mnemonics() -> Vec<(String, usize)> {
    let help = run("HELP assembler");
    let rows = help.lines().filter_map(|row| row.split_once(", ( "));
    let count = |effect: &str| effect.split("--").next().unwrap().matches("op").count();
    rows.filter(|(name, _)| *name != "NEXT" && !name.contains(' '))
        .map(|(name, effect)| (name.into(), count(effect)))
        .collect()
}

/// What the other assembler makes of an instruction.
fn expected(instruction: &str) -> String {
    let source = format!("Above NOP\n {instruction}\n NOP\nBelow NOP\n");
    let Ok(program) = reptil_asm::assemble_text(&source) else {
        return "refused".into();
    };
    let words = &program.bytes[2..program.bytes.len() - 4];
    words.iter().map(|byte| format!("{byte:02X}")).collect()
}

/// Compares one in `sparseness` of the combinations, and returns how many were legal.
fn compare(sparseness: u32) -> usize {
    let mut random = fastrand::Rng::with_seed(1);
    let (mut source, mut cases) = (String::from(HARNESS), Vec::new());
    for (name, most) in mnemonics() {
        let pairs = OPERANDS.iter().flat_map(|&a| OPERANDS.map(|b| vec![a, b]));
        let singles = OPERANDS.map(|operand| vec![operand]);
        let lists = pairs.chain(singles).chain([vec![]]);
        for operands in lists.filter(|operands| operands.len() <= most) {
            let (postfix, written): (Vec<_>, Vec<_>) = operands.into_iter().unzip();
            for size in ["", ".B", ".W", ".L"] {
                if random.u32(..sparseness) > 0 && most > 0 {
                    continue;
                }
                // The other assembler would choose ADDQ or SUBQ.
                let is_quick = ["ADD", "SUB"].contains(&&*name) && written.first() == Some(&"#7");
                let form = match (is_quick, written.last()) {
                    (true, Some(&"A5")) => "A",
                    (true, _) => "I",
                    _ => "",
                };
                // A list of registers is not written as a number here.
                if name == "MOVEM" && written.iter().any(|operand| operand.starts_with('#')) {
                    continue;
                }
                let instruction = format!("{name}{form}{size} {}", written.join(","));
                writeln!(source, "CASE {} {size} {name},", postfix.join(" ")).unwrap();
                cases.push((expected(&instruction), instruction));
            }
        }
    }
    let parts = source[HARNESS.len()..].lines().collect::<Vec<_>>();
    let output: String = (parts.chunks(20_000))
        .map(|lines| run(&format!("{HARNESS}{}", lines.join("\n"))))
        .collect();
    assert_eq!(output.lines().count(), cases.len());
    let wrong: Vec<_> = (output.lines().zip(&cases))
        .filter(|(found, (wanted, _))| found != wanted)
        .map(|(found, (wanted, instruction))| format!("{instruction}: {found}, not {wanted}\n"))
        .collect();
    assert!(wrong.is_empty(), "{}{} differ", wrong.concat(), wrong.len());
    cases.iter().filter(|case| case.0 != "refused").count()
}

#[test]
fn instructions_are_encoded_or_refused_as_the_other_assembler_does() {
    assert!(compare(12) > 300);
}

#[test]
#[ignore = "takes a minute"]
fn so_is_every_combination() {
    println!("{} legal", compare(1));
}

#[test]
fn what_is_assembled_runs() {
    let source = "\" assembler\" USE DEC 'TOTAL :HAS
        'BITS :CODE
          %SP ()+ %D1 MOVE,  0 # %D0 MOVEQ,  15 # %D2 MOVEQ,
          1 LABEL:  1 # %D1 LSR,  2 LABEL .B BCC,  1 # %D0 ADDQ,
          2 LABEL:  %D2 1 LABEL DBRA,
          %D0 'TOTAL CELL NEAR ADD,  %D0 %SP -() MOVE,
        END-CODE
        'SIGN :CODE
          %SP () TST,  3 LABEL BPL,  -1 # %SP () MOVE,  NEXT,  3 LABEL:  1 # %SP () MOVE,
        END-CODE
        255 BITS = -1 BITS = TOTAL = -5 SIGN = 5 SIGN =";
    assert_eq!(run(source), "8 16 24 -1 1\n");
}

#[test]
fn slips_are_named_and_leave_no_verb() {
    let far = "NOP, ".repeat(70);
    for (code, message) in [
        ("%D0 MOVE,", "MOVE, LACKS AN OPERAND"),
        ("1 2 3 NEG,", "NEG, LACKS AN OPERAND"),
        ("%D0 () CLR,", "() CANNOT TAKE THAT KIND OF OPERAND"),
        ("9 # %D0 ADDQ,", "ADDQ, HAS A NUMBER THAT IS OUT OF RANGE"),
        ("%D0 .B SWAP,", "SWAP, CANNOT HAVE THAT SIZE"),
        ("%D0 %D1 NEG,", "END-CODE FINDS AN OPERAND OR A SIZE"),
        ("5 LABEL BRA,", "LABEL 5 HAS NOT BEEN PLACED"),
        ("1 LABEL: 1 LABEL:", "HAS PLACED THAT LABEL ALREADY"),
        ("1 LABEL .B BRA, 1 LABEL:", "ONE BYTE CANNOT REACH"),
        (
            &format!("1 LABEL: {far} 1 LABEL .B BRA,"),
            "ONE BYTE CANNOT REACH",
        ),
        (&"1 LABEL BRA, ".repeat(65), "MORE THAN 64 TIMES"),
    ] {
        let input = format!("\" assembler\" USE 'X :CODE {code} END-CODE\n'X =\nNOP,\n");
        let outcome = Sandbox::new().pipe(&[], input).says(message);
        assert!(
            outcome.stdout.ends_with("\n-1\nNOP, NEEDS :CODE\n"),
            "{outcome:?}"
        );
    }
}
