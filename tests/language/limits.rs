//! The room that is promised, and what happens at each limit.

use crate::typed;

/// Shows that the system and its dictionary are whole.
const PROOF: &str = "ABANDON P^RESET HEX FRESH-LINE KEPT =\n";

/// What `input` prints, once the system is seen to have survived it.
#[track_caller]
fn survived(input: &str) -> String {
    let output = typed(&format!(
        "'KEPT DO: 2 3 + :END 0 'NEWEST :IS\n{input}\n{PROOF}"
    ));
    output.strip_suffix("5\n").expect(&output).into()
}

#[test]
fn there_is_room_to_reserve_24_kb() {
    assert_eq!(survived("6000 RESERVE DUP FETCH = 5FFE + FETCH ="), "0 0\n");
}

#[test]
fn there_is_room_for_500_long_names_and_24_kb_of_code() {
    let named: String = (0..500)
        .map(|n| format!("'A-RATHER-LONG-NAME-FOR-{n} DO: {n} :END\n"))
        .collect();
    assert_eq!(
        survived(&format!("{named}a-rather-long-name-for-499 =")),
        "499\n"
    );
    let body = "1 + ".repeat(170);
    let large: String = (0..24)
        .map(|n| format!("'BIG{n} DO: {body}:END\n"))
        .collect();
    assert_eq!(
        survived(&format!("DEC EOC\n{large}EOC SWAP - = 0 BIG23 =")),
        "24576 170\n"
    );
}

#[test]
fn any_one_library_leaves_the_promised_room() {
    for library in typed("LIBRARIES?").split_whitespace() {
        let room = format!("\" {library}\" USE 6000 RESERVE DROP DEC FREE-TOKENS 500 >=? =");
        assert_eq!(survived(&room), "-1\n");
    }
}

#[test]
fn all_the_libraries_leave_500_tokens() {
    let room = typed(&format!("{}FREE-TOKENS DECIMAL=", crate::use_all()));
    assert!(room.trim().parse::<u32>().unwrap() >= 500, "{room}");
}

#[test]
fn all_the_libraries_leave_16_kb_and_250_kb_of_the_annex() {
    let far = "D# 64000 FAR-RESERVE 2DROP ".repeat(4);
    let input = format!("{}4000 RESERVE DROP {far}", crate::use_all());
    assert_eq!(survived(&input), "");
    assert_eq!(survived(&format!("{far}{far}")), "THE ANNEX IS FULL\n");
}

/// No program may run out of room that it had there.
#[test]
fn there_is_as_much_room_as_in_the_first_release() {
    for (library, bytes, tokens) in [
        ("", 27868, 817),
        ("\" doubles\" USE", 26974, 780),
        ("\" files\" USE", 27176, 787),
        ("\" floats\" USE", 25380, 747),
        ("\" graphics\" USE", 25740, 710),
        ("\" life\" USE", 24680, 693),
    ] {
        let room = format!("{library} DEC {bytes} RESERVE DROP FREE-TOKENS {tokens} >=? =");
        assert_eq!(survived(&room), "-1\n", "{library}");
    }
}

#[test]
fn recursion_goes_1000_deep_with_two_cells_a_level() {
    let sum = "DEC 'SUM DO: DUP ?IFTRUE 1 OVER 1 - SUM + + ?ENDIF :END 1000 SUM U=";
    assert_eq!(survived(sum), format!("{}\n", (500_500 + 1000) % 65536));
    assert_eq!(
        survived("DEC 'DOWN DO: ?DUP ?IFTRUE 1 - DOWN ?ENDIF :END 5900 DOWN"),
        ""
    );
}

#[test]
fn a_full_token_table_is_reported() {
    let numbered: String = (0..1500).map(|n| format!("{n} 'K{n} :IS\n")).collect();
    let output = survived(&format!(
        "{numbered}FREE-TOKENS = 'K0 FORGET 'AGAIN :HAS 'AGAIN ID="
    ));
    assert!(output.starts_with("THE TOKEN TABLE IS FULL\n") && output.ends_with("0AGAIN\n"));
}

#[test]
fn a_full_dictionary_is_reported_and_can_be_emptied() {
    for (free, last) in [0, 6, 8, 10, 14].into_iter().flat_map(|free| {
        ["'X DO: 1 2 3 4 :END", "( 1 2 3 )", "'X :DEFER 'Y :DEFER"].map(|last| (free, last))
    }) {
        let fill = format!("'MARK :HAS EOC {free:X} + 'CELLS <-");
        let output = survived(&format!(
            "{fill}\n{last}\n'MARK FORGET FREE-BYTES 6000 >? ="
        ));
        assert!(
            output.ends_with("THE DICTIONARY IS FULL\n-1\n"),
            "{free} {last}: {output}"
        );
    }
}

#[test]
fn a_library_that_does_not_fit_is_taken_out_again() {
    let input = "'MARK :HAS FREE-BYTES 100 - RESERVE DROP EOT\n\" doubles\" USE\n\
        'D+ = FREE-BYTES = ORDER?\n'MARK FORGET \" doubles\" USE 1. D=\n";
    let outcome = crate::Sandbox::new().pipe(&[], input).exits(1);
    outcome.says(": THE DICTIONARY IS FULL\n-1 100USER REPTIL (NEW VERBS GO IN USER)\n1\n");
}

#[test]
fn a_table_whose_size_would_wrap_round_is_refused() {
    for size in ["8000 2", "-1 2", "-3 1"] {
        let output = survived(&format!("{size} NEW-TABLE"));
        assert_eq!(output, "THE DICTIONARY IS FULL\n", "{size}");
    }
    let output = survived("4000 4 NEW-TABLE");
    assert_eq!(output, "A TABLE'S ITEMS HAVE 1 OR 2 BYTES\n");
}

#[test]
fn overlong_things_are_reported() {
    let name = |length| format!("'{} :HAS", "N".repeat(length));
    let string = |length| format!("\" {}\" CFETCH =", "s".repeat(length));
    let line = |length: usize| format!("{}7 =", " ".repeat(length - 3));
    let verb = |cells: usize| format!("'LONG DO:\n{}:END", ",\n".repeat(cells - 2));
    let nest = |depth| format!("{}1 = {}", "( ".repeat(depth), ") ".repeat(depth));
    for (input, expected) in [
        (name(63), ""),
        (name(64), "THE NAME IS TOO LONG: THE LIMIT IS 63 BYTES\n"),
        (
            name(300),
            "THE NAME, STRING OR COMMENT IS TOO LONG: A STRING HOLDS 255 BYTES\n",
        ),
        (string(255), "FF\n"),
        (
            string(256),
            "THE NAME, STRING OR COMMENT IS TOO LONG: A STRING HOLDS 255 BYTES\n",
        ),
        (line(1023), "7\n"),
        (
            line(1024),
            "THE LINE IS TOO LONG: THE LIMIT IS 1023 BYTES\n",
        ),
        (
            line(70_000),
            "THE LINE IS TOO LONG: THE LIMIT IS 1023 BYTES\n",
        ),
        (verb(1023) + " LONG", ""),
        (
            verb(1024) + "\nLONG",
            "THE VERB IS TOO LONG: THE LIMIT IS 1023 CELLS\nLONG ?\n",
        ),
        (nest(127), "1\n"),
        (
            nest(128),
            "S-STACK OVERFLOW: STRUCTURES ARE NESTED TOO DEEPLY\n",
        ),
    ] {
        assert_eq!(survived(&input), expected, "{input:.40}");
    }
}

/// The interpreter and the prompt need a few cells of their own.
#[test]
fn a_stack_of_any_depth_leaves_a_working_prompt() {
    let lines = (2025..2050).map(|depth| format!("P^RESET DEC {depth} 0 FOR[ 1 ]ENDFOR\n1 0 /\n"));
    let output = survived(&lines.collect::<String>());
    assert!(output.starts_with("DIVISION BY ZERO") && output.contains("P-STACK OVERFLOW"));
}

/// A program may assign to a name that it forgot to define, and that the system has for itself.
#[test]
fn a_stray_assignment_to_a_system_variable_does_no_harm() {
    let list = "'NAME= DO: DUP KIND-OF 'HAS% =? ?IFTRUE ID= SPACE ?ELSE DROP ?ENDIF :END";
    let names = typed(&format!("{list} 'NAME= EACH-VERB"));
    assert!(names.contains("CURRENT"), "{names}");
    for name in names.split_whitespace() {
        let input = format!("-1 '{name} <-\n\nABANDON\n'NEW DO: 7 :END NEW =\n1 0 /");
        let output = survived(&input);
        assert!(
            output.ends_with("7\nDIVISION BY ZERO IN /\n"),
            "{name}: {output}"
        );
    }
}

/// Whatever a beginner types, in whatever order.
#[test]
fn random_typing_does_no_harm() {
    let words = "DUP DROP SWAP OVER ROT PICK + * / MOD */ = U= $= CPUT FETCH CFETCH GO >R R> R I J \
        ( ) ?IFTRUE ?ELSE ?ELSEIF ?ENDIF ?EXIT ]ENDLOOP FOR[ +]ENDFOR :END :HAS :IS :DEFER :ALIAS \
        NOW ARGPATCH <- <+ CELL UNDO: ID= LIST16 HELP RESERVE DO-WORD H# ASCII \" \\ STACK? S> \
        ?FOR[ ]ENDFOR LEAVE ?RETURN [ ] LITERAL { } TABLE[ ]ENDTABLE NTH CATCH THROW EVALUATE \
        LOAD USE ABANDON NAME^ 'A1 'B1 'DUP A1 B1 0 1 -1 3 100 7FFF -8000 TYPO";
    let words: Vec<_> = words
        .split(' ')
        .chain(["'A1 DO:", "'B1 DO:", "'A1 REDO:"])
        .collect();
    for seed in 0..5 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut line = || {
            (0..6)
                .map(|_| format!("{} ", random.choice(&words).unwrap()))
                .collect::<String>()
        };
        let lines: String = (0..200).map(|_| line() + "\n").collect();
        survived(&format!("\" locals\" USE\n{lines}"));
    }
}
