//! A section is saved in one system, and loaded into one whose tokens and addresses differ.

use crate::support::Sandbox;

const OTHER: &str = "DEC 1234 RESERVE 'PADDING :IS 'A :HAS 'FF :HAS 'ONE DO: 1 :END";

/// What `check` prints in the system that `source` made, and again after it has moved from `FIRST` on.
#[track_caller]
fn moved(source: &str, check: &str) -> String {
    let sandbox = Sandbox::new();
    let save = "\" sections\" USE 'FIRST \" part.rep\" SAVE-SECTION";
    let before = sandbox.run(&[
        "-e",
        "DEC 'ONE DO: 1 :END 'SPARE :HAS",
        "-e",
        source,
        "-e",
        save,
        "-e",
        check,
    ]);
    let before = before.exits(0);
    assert!(!before.stderr.contains("MAY BE"), "{before:?}");
    let file = sandbox.read_text("part.rep");
    let again = "'FIRST \" again.rep\" SAVE-SECTION";
    let after = sandbox.run(&["-e", OTHER, "part.rep", "-e", again, "-e", check]);
    assert_eq!(after.stdout, before.stdout, "{}\n{file}", after.stderr);
    let third = sandbox.run(&["-e", "DEC 'ONE DO: 1 :END", "again.rep", "-e", check]);
    assert_eq!(third.stdout, before.stdout, "{}", third.stderr);
    before.stdout
}

#[test]
fn every_kind_of_verb_moves_with_its_data() {
    let source = "10 RESERVE 'FIRST :IS 777 FIRST 4 + STORE
        'N :HAS 255 'N <- 'POINTER :HAS FIRST 'POINTER <- 10 'TEN :IS
        'SHOW DO: \\\\ ( -- ) Mine.
          3 0 ?FOR[ I 2 =? ?IFTRUE LEAVE ?ENDIF \" é\" $= \\ why \\ ]ENDFOR N 255 + ONE + = :END
        'SHOW 'SAME :ALIAS 'HOOK :DEFER 'SHOW 'HOOK <- 'UNSET :DEFER
        'ARRAY DO: DO: 0 SWAP 2 * + :END 2 * RESERVE ARGPATCH :END 3 'ROW ARRAY 5 2 ROW STORE
        'MINUS :PRIMITIVE H# 4457 INCLUDE END-PRIMITIVE
        TABLE[ \" one\" \" two\" ]ENDTABLE 'WORDS :IS TABLE[ 'TEN 'DUP 'N ]ENDTABLE 'ACTIONS :IS
        4 RESERVE 'NODE :IS 4 RESERVE DUP NODE STORE 9 SWAP 2 + STORE";
    let check = "SAME HOOK POINTER 4 + FETCH = 2 ROW FETCH MINUS = 1 WORDS NTH $= \
        3 0 FOR[ I ACTIONS NTH GO ]ENDFOR + + = NODE FETCH 2 + FETCH = 'SHOW HELP";
    assert_eq!(
        moved(source, check),
        "éé511éé511 777 -5two275 9\nSHOW ( -- ) Mine.\n"
    );
}

#[test]
fn hidden_redone_and_chained_verbs_keep_their_meaning() {
    let source = "'FIRST DO: 0 :END 'X DO: 2 :END 'USES DO: X ONE 5 6 NIP 'X GO :END
        'X DO: 3 :END 'ONE DO: 4 :END 'NIP DO: :END 'FIRST REDO: X USES :END
        'FRENCH :VOCABULARY FRENCH DEFINITIONS 'X DO: 7 :END 'Y DO: X :END USUAL-ORDER
        'DOZEN? DO: DUP \" dozen\" $SAME? ?IFTRUE DROP 12 TRUE ?ELSE 'DOZEN? FORMER GO ?ENDIF :END
        'DOZEN? 'NUMBER? CHAIN";
    let check = "FIRST STACK? FRENCH X = Y = dozen =";
    assert_eq!(moved(source, check), "3 2 1 6 2 TOP\n7 7 12\n");
}

#[test]
fn verbs_may_be_named_as_those_that_the_file_uses() {
    let source = "'FIRST :DEFER 'CHAIN :HAS 'CURRENT :HAS 'STORE :HAS 'NTH-STORE :HAS
        'X DO: 1 :END 'FRENCH :VOCABULARY FRENCH DEFINITIONS 'X DO: 7 :END USUAL-ORDER
        'USER :HAS 2 RESERVE DUP 'BOX :IS 'STORE <- TABLE[ 'X ]ENDTABLE 'ACTIONS :IS";
    let check = "X = CURRENT = STORE BOX =? = 0 ACTIONS NTH GO = FRENCH X =";
    assert_eq!(moved(source, check), "1 0 -1 1 7\n");
}

#[test]
fn the_libraries_that_were_loaded_come_too() {
    let source = "\" locals\" USE 'FIRST DO: { A | B } A 10 + 'B <- B :END
        \" floats\" USE \" strings\" USE \" doubles\" USE 2.5 'HALF :FIS 'BIG DO: 100000 D= HALF F= :END
        \" Ann\" 'WHO :STRING 5 'LINE :BUFFER WHO LINE $+
        WHO 34 C>$ $JOIN 10 C>$ $JOIN 'SAID :STRING";
    let check = "1 FIRST = BIG LINE $= LINE $ROOM = SAID $=";
    assert_eq!(moved(source, check), "11 100000 2.5Ann5Ann\"\n");
}

#[test]
fn a_doubt_is_told_and_only_a_section_is_replaced() {
    let sandbox = Sandbox::new();
    sandbox.write("mine.rep", "precious");
    let save = |source: &str, name: &str| {
        let text = format!("\" sections\" USE {source} 'FIRST \" {name}\" SAVE-SECTION");
        sandbox.run(&["-e", &text])
    };
    let inner = save("8 RESERVE 'FIRST :IS FIRST 2 + 'INNER :IS", "a.rep").exits(0);
    inner.says("INNER HOLDS").says("MAY BE AN ADDRESS");
    save("'FIRST :HAS 'FIRST 'FIRST <-", "a.rep")
        .exits(0)
        .says("MAY BE A TOKEN");
    save("'FIRST :HAS", "mine.rep")
        .exits(1)
        .says("NOT A SECTION");
    save("'FIRST :HAS", "no/such.rep")
        .exits(1)
        .says("no/such.rep: FILE NOT FOUND");
    save("", "a.rep")
        .exits(1)
        .says("SAVE-SECTION IS NOT A VERB");
    assert_eq!(sandbox.read_text("mine.rep"), "precious");
}

#[test]
fn a_string_that_is_not_utf_8_keeps_its_bytes() {
    let source = "\" strings\" USE 200 C>$ 'FIRST :STRING";
    assert_eq!(moved(source, "FIRST $TEXT = CFETCH ="), "1 200\n");
}

#[test]
fn a_section_that_is_cut_short_is_an_error() {
    let sandbox = Sandbox::new();
    let save = "\" sections\" USE 'FIRST :HAS 'NEXT :HAS 'FIRST \" part.rep\" SAVE-SECTION";
    sandbox.run(&["-e", save]).exits(0);
    let whole = sandbox.read_text("part.rep");
    sandbox.write("cut.rep", whole.split_once("\n\n").unwrap().0);
    let outcome = sandbox.run(&["cut.rep"]).exits(1);
    outcome.says("THE FILE ENDS INSIDE THE SECTION");
}
