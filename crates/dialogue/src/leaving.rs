//! Tells from a typed text whether it would leave REPTIL.

/// The words that start a string or a comment, and what closes each before the line's end.
const ENCLOSERS: [(&str, &[char]); 5] = [
    ("\"", &['"']),
    ("“", &['"', '“', '”']),
    ("”", &['"', '“', '”']),
    ("\\", &['\\']),
    ("\\\\", &[]),
];

/// Whether `text` runs BYE with no SAVE before it. It starts inside `open` definitions.
pub(crate) fn leaves_unsaved(text: &str, mut open: usize) -> bool {
    let mut previous = String::new();
    for word in text.split(['\n', '\r']).flat_map(words) {
        match &*word {
            "DO:" | "REDO:" => open += 1,
            ":END" => open = open.saturating_sub(1),
            "ABANDON" => open = 0,
            "SAVE" | "BYE" if open == 0 && previous != "HELP" => return word == "BYE",
            _ => {}
        }
        previous = word;
    }
    false
}

/// The words of a line, in capitals, without the text of its strings and comments.
fn words(mut line: &str) -> impl Iterator<Item = String> {
    std::iter::from_fn(move || {
        let rest = line.trim_start();
        let word;
        (word, line) = rest.split_once(char::is_whitespace).unwrap_or((rest, ""));
        if let Some((_, closers)) = ENCLOSERS.iter().find(|(opener, _)| *opener == word) {
            line = line.split_once(*closers).map_or("", |(_, after)| after);
        }
        (!word.is_empty()).then(|| word.to_ascii_uppercase())
    })
}

#[cfg(test)]
mod tests {
    use super::leaves_unsaved;

    #[test]
    fn only_a_bye_that_runs_before_any_save_counts() {
        for text in [
            " bye ",
            "3 = BYE",
            "1 =\nBYE\n2 =",
            "\" SAVE\" $= BYE",
            "'X DO: SAVE :END BYE",
            "BYE \" a.rom\" SAVE",
        ] {
            assert!(leaves_unsaved(text, 0), "{text}");
        }
        for text in [
            "\" a.rom\" SAVE BYE",
            "'BYE HELP HELP BYE GOODBYE",
            "\" say BYE \" $= “ BYE ” $=",
            "\\ BYE \\ \\\\ \\ BYE",
            "'X DO: DO: :END BYE :END",
        ] {
            assert!(!leaves_unsaved(text, 0), "{text}");
        }
        assert!(!leaves_unsaved("BYE", 1) && leaves_unsaved(":END BYE", 1));
    }
}
