//! What to tell somebody whose word the guest did not know.

use crate::Names;

/// Words that Forth, or habit, leads people to type, and what REPTIL has for them.
const HABITS: [(&[&str], &str); 17] = [
    (
        &["EXIT", "QUIT"],
        "BYE leaves REPTIL, ?RETURN a verb, and ?EXIT or LEAVE a loop",
    ),
    (
        &["?DO"],
        "a loop that may run no times is limit start ?FOR[ ... ]ENDFOR",
    ),
    (&["S\""], "\" text\" is a string"),
    (&[":", ";"], "a definition is 'NAME DO: ... :END"),
    (&["."], "= shows a number"),
    (&[".S"], "STACK? shows the stack"),
    (&[".\""], "\" text\" $= shows a string"),
    (
        &["@", "C@", "C!"],
        "memory has FETCH, STORE, CFETCH and CSTORE",
    ),
    (
        &["<", ">", "0=", "0<"],
        "a relation ends in ?, as <? and =0? do",
    ),
    (
        &["IF", "ELSE", "THEN"],
        "a branch is ?IFTRUE ... ?ELSE ... ?ENDIF",
    ),
    (
        &["BEGIN", "UNTIL", "WHILE"],
        "a loop is LOOP[ ... ?EXIT ... ]ENDLOOP",
    ),
    (
        &["DO", "LOOP"],
        "a counted loop is limit start FOR[ ... ]ENDFOR",
    ),
    (
        &["VARIABLE", "CONSTANT"],
        "'X :HAS makes a variable, and 5 'X :IS a constant",
    ),
    (
        &["CR", "EMIT"],
        "NEWLINE starts a line, and CPUT shows a character",
    ),
    (&["DECIMAL"], "DEC makes the radix ten"),
    (
        &["WORDS"],
        "HELP lists the subjects, and LIST names every verb",
    ),
    (&["SEE"], "'NAME UNDO: shows a verb"),
];

/// Advice about `word`, which is none of the dictionary's `names`.
pub(crate) fn about(word: &str, names: &Names) -> Option<String> {
    let is_word = |name: &str| name.eq_ignore_ascii_case(word);
    let close = names.closest(word);
    // Every short word is one slip from some verb.
    let close = close.filter(|close| word.chars().count() > 2 && !is_word(close));
    let habit = HABITS
        .iter()
        .find(|(words, _)| words.iter().copied().any(is_word));
    (habit.map(|(_, advice)| advice.to_string()))
        .or_else(|| missing_blank(word))
        .or_else(|| close.map(|close| format!("did you mean {close}?")))
}

/// Other languages let these touch their neighbours, but here each is a verb.
fn missing_blank(word: &str) -> Option<String> {
    let opener = word
        .chars()
        .next()
        .filter(|first| "\"“\\(".contains(*first));
    let closer = word.chars().next_back().filter(|last| "),".contains(*last));
    match (opener, closer) {
        _ if word.chars().count() < 2 => None,
        (Some(opener), _) => Some(format!("{opener} needs a blank after it")),
        (None, closer) => Some(format!("{} needs a blank before it", closer?)),
    }
}
