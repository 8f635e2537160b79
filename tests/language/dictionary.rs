//! Checks that cover every verb in the system.

use std::collections::BTreeSet;
use std::fs;
use std::sync::LazyLock;

use crate::support::project;
use crate::transcripts::{files_in, input_of};
use crate::{typed, use_all};

/// Ends one verb's part of the output.
const RULE: &str = "~~~~\n";

/// Prints a verb's directives and body as bytes, which is quicker than as numbers.
const DUMP: &str = "'DUMP DO: DUP STATUS-OF LENGTH-BITS INVERT AND = \
    BODY^ DUP CODE-END SWAP 2 + TUCK - PUT-TEXT \" ~~~~\" $= NEWLINE :END 'MARK :HAS\n";

struct Verb {
    token: String,
    name: String,
    help: String,
    /// What UNDO: shows.
    text: String,
}

impl Verb {
    /// The text after `DO:`, if it is a definition.
    fn body(&self) -> Option<&str> {
        self.text.strip_prefix(&format!("'{} DO:", self.name))
    }
}

/// Every verb of the system and its libraries, the oldest first.
static VERBS: LazyLock<Vec<Verb>> = LazyLock::new(|| {
    let show = format!("'SHOW DO: DUP U= NEWLINE DUP HELP UNDO: \" {RULE}$= NEWLINE :END");
    let output = typed(&format!("{}{show} 'SHOW EACH-VERB\n", use_all()));
    let verb = |part: &str| {
        let (token, rest) = part.split_once('\n')?;
        let (help, text) = rest.split_once('\n')?;
        let (name, help) = help.split_once(' ')?;
        let [token, name, help, text] = [token, name, help, text].map(String::from);
        Some(Verb {
            token,
            name,
            help,
            text,
        })
    };
    let verbs = output
        .split_terminator(RULE)
        .map(|part| verb(part).expect(part));
    verbs.take_while(|verb| verb.name != "SHOW").collect()
});

/// The verbs that come before a library's.
fn verbs_before(library: &str) -> &'static [Verb] {
    &VERBS[..VERBS.iter().position(|verb| verb.name == library).unwrap()]
}

/// This also shows that the cross-compiler agrees with the system that it starts.
#[test]
fn every_threaded_verb_compiles_back_to_the_same_code() {
    let (mut input, mut threaded) = (use_all() + DUMP, Vec::new());
    for verb @ Verb {
        token, name, text, ..
    } in &*VERBS
    {
        let Some(body) = verb.body() else {
            let kinds = ["PRIMITIVE ", "IS ", "HAS ", "DEFERS TO ", "ALIAS OF "];
            assert!(
                kinds.iter().any(|kind| text.starts_with(kind)),
                "{name}: {text}"
            );
            continue;
        };
        if threaded.len() % 100 == 0 {
            input += "'MARK FORGET 'MARK :HAS\n";
        }
        input += &format!("'COPY-{token} DO:{body}0{token} DUMP EOT DUMP\n");
        threaded.push((name, text));
    }
    let sandbox = crate::Sandbox::new();
    sandbox.write("again.rep", input);
    let output = sandbox.command(&["again.rep"]).output().unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stderr), "");
    let output: String = output.stdout.into_iter().map(char::from).collect();
    let dumps: Vec<_> = output.split_terminator(RULE).collect();
    assert!(threaded.len() > 300);
    for (pair, (name, text)) in dumps.chunks(2).zip(&threaded) {
        assert_eq!(pair[0], pair[1], "{name}:\n{text}");
    }
    assert_eq!(dumps.len(), 2 * threaded.len());
}

#[test]
fn the_system_survives_being_redone_from_its_own_text() {
    // The kernel's tokens are the ones with one digit.
    let input: String = (verbs_before("[doubles]").iter())
        .filter(|verb| verb.token.len() > 1)
        .filter_map(|verb| Some(format!("'{} REDO:{}", verb.name, verb.body()?)))
        .collect();
    let check = "'DO-LINE CODE^ POOL >? = 'F DO: 3 0 FOR[ I = ]ENDFOR :END F 1 0 /\n2 3 + =\n";
    assert_eq!(
        typed(&(input + check)),
        "-1 0 1 2\nDIVISION BY ZERO IN /\n5\n"
    );
}

#[test]
fn a_hidden_verb_is_decompiled_by_its_token() {
    let setup = "'OLD DO: 1 :END 'USES DO: OLD 'OLD GO + :END 'OLD DO: 5 :END\n";
    let output = typed(&format!("{setup}'USES UNDO:\n"));
    let text = output.strip_prefix("OLD ALREADY EXISTS\n").unwrap();
    assert_eq!(text.matches("TOKEN# ").count(), 2);
    assert!(typed(&format!("{setup}{text}USES =\n")).ends_with("EXISTS\n2\n"));
}

#[test]
fn every_verb_has_help_that_is_in_the_glossary() {
    let glossary = fs::read_to_string(project("docs/glossary.md"))
        .unwrap()
        .replace('\\', "");
    for Verb { name, help, .. } in &*VERBS {
        let text = help.strip_prefix("( ").expect(name);
        let (effect, meaning) = text.split_once(" ) ").expect(name);
        let row = format!("| `{name}` | `{effect}` | {meaning} |\n").replace('\\', "");
        assert!(effect.contains("--") && glossary.contains(&row), "{row}");
    }
}

/// A verb that the system's own verbs use is tried through them. Any other must be typed.
#[test]
fn every_verb_is_tried_by_a_transcript() {
    // The later libraries have tests of their own.
    let verbs = verbs_before("[floats]");
    // The build runs the first. The others are tried by tests that need no transcript.
    let mut tried = BTreeSet::from(
        ["ENROL-SEED", "READ-LINE", "KEY?", "ACCEPT", "SUBJECTS?"].map(String::from),
    );
    for path in files_in("tests/data/language", "txt") {
        let transcript = fs::read_to_string(path).unwrap();
        let words = transcript
            .lines()
            .filter_map(input_of)
            .flat_map(str::split_whitespace);
        tried.extend(words.map(|word| word.trim_start_matches('\'').to_uppercase()));
    }
    for Verb { name, text, .. } in &*VERBS {
        let words = text
            .split_whitespace()
            .map(|word| word.trim_start_matches('\''));
        tried.extend(words.filter(|word| word != name).map(str::to_uppercase));
    }
    let untried = verbs.iter().map(|verb| verb.name.to_uppercase());
    let untried: Vec<_> = untried.filter(|name| !tried.contains(name)).collect();
    assert!(untried.is_empty(), "{untried:?}");
}

#[test]
fn list_starts_at_the_newest_verb_and_ends_with_the_kernel() {
    let listing = typed("'NEWEST :HAS EOT = NEWLINE LIST\n");
    let (eot, rows) = listing.split_once('\n').unwrap();
    assert!(rows.starts_with(&format!("{eot} NEWEST\n")));
    assert!(
        rows.ends_with("4E HAS%\nA ]ENDLOOP%\n8 LOOP[%\n6 DoProgram\n4 DoEvent\n2 RUN\n0 :END%\n")
    );
    let sixteen: Vec<_> = rows
        .lines()
        .take(16)
        .map(|row| row.split_once(' ').unwrap().1)
        .collect();
    let shown = typed("'NEWEST :HAS EOT LIST16\n");
    assert_eq!(shown.split_whitespace().collect::<Vec<_>>(), sixteen);
}

#[test]
fn the_first_78_bytes_are_the_kernel() {
    // As the paper's listing assembles. The two words that the linker fills are left out.
    let kernel = "1A 36 44 48 2 49ED FEFC 47FA FFF8 6000 6 8000 265C 301B 303B DE 41FB DA 4A58 \
        6A00 4 4ED0 290B 47D0 60E8 0 8 6 4 A FFF8 0 0 0 8000 D6D3 60D0\n";
    let attack = "0 0 STORE\n0 4C STORE\n0 2 PATCH\n'RUN REDO: :END\n'DoEvent REDO: :END\n";
    let dump = "4E 0 FOR[ I 4 6 WITHIN? ?IFFALSE I FETCH U= ?ENDIF 2 +]ENDFOR\n";
    assert!(typed(&format!("{attack}{dump}")).ends_with(kernel));
}

#[test]
fn a_trace_shows_the_language_going_through_next() {
    let trace = ["trace", "reptil", "--from", "RePTIL", "--steps", "2000"];
    let trace = crate::Sandbox::new().run(&trace).exits(0).stdout;
    assert!(trace.matches("; Next: MOVE.W (A3)+,D0").count() > 150);
    assert!(trace.contains("?IFTRUE%"), "{trace}");
}

/// Such a name would take a number away from old programs.
#[test]
fn no_name_is_a_hex_number_or_is_used_twice() {
    let mut names = BTreeSet::new();
    for Verb { name, .. } in &*VERBS {
        let is_number = i64::from_str_radix(name.trim_end_matches('.'), 16).is_ok();
        assert_eq!(is_number, name == "DEC", "{name}");
        assert!(names.insert(name.to_uppercase()), "{name}");
    }
}

#[test]
fn every_verb_of_the_first_release_is_still_there() {
    let list = format!(
        "{}LIST",
        ["doubles", "files", "floats", "graphics", "life"]
            .map(|name| format!("\" {name}\" USE "))
            .concat()
    );
    let released = project("tests/data/releases/0.1/system.rom");
    let list = format!("'[doubles] FORGET {list}");
    let old = crate::Sandbox::new().run(&[
        "--image",
        &released,
        "-e",
        "'SPACE REDO: BLANK CPUT :END",
        "-e",
        &list,
    ]);
    let old = old.exits(0).stdout;
    let names: Vec<_> = old
        .lines()
        .filter_map(|row| Some(row.split_once(' ')?.1))
        .collect();
    let is_gone = |name: &&&str| VERBS.iter().all(|verb| verb.name != **name);
    assert!(names.len() > 800);
    assert_eq!(names.iter().filter(is_gone).collect::<Vec<_>>(), [&""; 0]);
}

#[test]
fn help_lists_everyday_verbs_and_explains_inner_ones_by_name() {
    let ranks = "'DUP RANKS ANNEX-FETCH = 'ENROL RANKS ANNEX-FETCH = \" floats\" USE \
        'F+ RANKS ANNEX-FETCH = 'F-WORK RANKS ANNEX-FETCH = 'X :HAS 'X RANKS ANNEX-FETCH =";
    assert_eq!(typed(ranks), "2 1 2 1 0\n");
    assert!(typed("HELP ENROL").starts_with("ENROL ( token -- )"));
    let found = typed("HELP vocabulary");
    assert!(
        found.contains("  :VOCABULARY (") && !found.contains("ENROL"),
        "{found}"
    );
    for subject in typed("SUBJECTS?").lines() {
        let name = subject.split(':').next().unwrap();
        assert!(typed(&format!("HELP {name}")).starts_with(&format!("{subject}\n")));
    }
}
