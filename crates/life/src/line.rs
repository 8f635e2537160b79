//! The lines of a pattern file.

/// A line's number and its text.
pub(crate) type Line<'a> = (usize, &'a str);

pub(crate) fn is_comment(line: &str) -> bool {
    line.trim_start().starts_with(['#', '!'])
}

/// What a comment says, without its `!`, or its `#C` or `#D`. `None` for other kinds of line.
pub(crate) fn remark(line: &str) -> Option<&str> {
    let line = line.trim();
    let rest = ["!", "#C", "#D"].iter().find_map(|mark| after(line, mark));
    let stands_apart =
        |rest: &&str| line.starts_with('!') || !rest.starts_with(char::is_alphabetic);
    let rest = rest.filter(stands_apart).or(line.strip_prefix("# "))?;
    Some(rest.strip_prefix(' ').unwrap_or(rest))
}

/// The rest of `text`, if it starts with `prefix` in either case.
pub(crate) fn after<'a>(text: &'a str, prefix: &str) -> Option<&'a str> {
    let (start, rest) = text.split_at_checked(prefix.len())?;
    start.eq_ignore_ascii_case(prefix).then_some(rest)
}

/// Two whole numbers, and nothing else.
pub(crate) fn point(text: &str) -> Option<(i64, i64)> {
    let in_reach = |number: &i64| (-MAX_NUMBER..=MAX_NUMBER).contains(number);
    let mut numbers = text
        .split_whitespace()
        .map(|word| word.parse().ok().filter(in_reach));
    let point = (numbers.next()??, numbers.next()??);
    numbers.next().is_none().then_some(point)
}

/// Far beyond any board, and so far from overflow that a file cannot add up to it.
pub(crate) const MAX_NUMBER: i64 = 1 << 32;
