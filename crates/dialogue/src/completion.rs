//! What Tab offers.

/// Where the name before the cursor starts in `before`, and those of `names` that begin as it
/// does, in the order given and each once.
///
/// ```
/// let names = ["SWAP", "DUP", "DROP"].map(String::from);
/// assert_eq!(reptil_dialogue::complete("3 'd", &names), (3, vec!["DUP".into(), "DROP".into()]));
/// ```
pub fn complete(before: &str, names: &[String]) -> (usize, Vec<String>) {
    let word = before
        .rsplit(char::is_whitespace)
        .next()
        .unwrap_or_default();
    let start = word.strip_prefix('\'').unwrap_or(word);
    let mut fitting = Vec::new();
    for name in names {
        let begins = name.get(..start.len());
        if begins.is_some_and(|it| it.eq_ignore_ascii_case(start)) && !fitting.contains(name) {
            fitting.push(name.clone());
        }
    }
    (before.len() - start.len(), fitting)
}
