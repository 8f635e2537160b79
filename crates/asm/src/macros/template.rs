//! Finds the places in a macro's body where a call puts something in.

use std::collections::HashSet;

use super::definition::Insert;
use crate::dialect::MacroStyle;
use crate::names::is_local;
use crate::syntax::is_name_part;

pub(super) struct Template<'a> {
    pub(super) style: MacroStyle,
    /// False for the lines of a REPT, where `\1` is a remainder or plain text.
    pub(super) has_arguments: bool,
    /// These two are in upper case.
    pub(super) parameters: &'a [String],
    pub(super) local_labels: &'a HashSet<String>,
}

impl Template<'_> {
    pub(super) fn cut(&self, body: &str) -> Vec<(String, Insert)> {
        // asm68k's parameters need no backslash. But what looks like a parameter is a comment to
        // the others, which the use of a numbered one gives away.
        let takes_bare_names = self.style == MacroStyle::Backslash
            && !self.parameters.is_empty()
            && !body.contains("\\1");
        let (mut parts, mut text, mut rest) = (Vec::new(), String::new(), body);
        let mut quote = None;
        while let Some(next) = rest.chars().next() {
            if let Some((length, insert)) = self.insert(rest) {
                parts.push((std::mem::take(&mut text), insert));
                rest = &rest[length..];
                continue;
            }
            quote = match (quote, next) {
                (None, '\'' | '"') => Some(next),
                _ => quote.filter(|&open| open != next && next != '\n'),
            };
            let word;
            (word, rest) = rest.split_at(name_at(rest).len().max(next.len_utf8()));
            // In `index.w` the size is no part of the name.
            let stem = word.split('.').next().unwrap_or(word);
            if let Some(position) = (takes_bare_names && quote.is_none())
                .then(|| self.position(stem))
                .flatten()
            {
                let before = std::mem::replace(&mut text, word[stem.len()..].into());
                parts.push((before, Insert::ArgumentOr(position, stem.into())));
                continue;
            }
            text.push_str(word);
            if quote.is_none() && is_local(word) && self.local_labels.contains(&word.to_uppercase())
            {
                parts.push((std::mem::take(&mut text), Insert::Mark));
            }
        }
        parts.push((text, Insert::Nothing));
        parts
    }

    fn position(&self, name: &str) -> Option<usize> {
        let name = name.to_uppercase();
        self.parameters.iter().position(|known| *known == name)
    }

    /// The length of the sign that `text` starts with, and what takes its place.
    fn insert(&self, text: &str) -> Option<(usize, Insert)> {
        let numbered = |digit: u8| Some((2, Insert::Argument(usize::from(digit - b'1'))));
        match (self.style, text.as_bytes()) {
            // More digits make a binary number.
            (MacroStyle::Lisa, [b'%', b'1', b'0' | b'1', ..]) => None,
            (MacroStyle::Lisa, [b'%', digit @ b'1'..=b'9', ..]) => numbered(*digit),
            (MacroStyle::Braces, [b'{', ..]) => {
                let name = name_at(&text[1..]);
                let insert = Insert::Argument(self.position(name)?);
                (text[1 + name.len()..].starts_with('}')).then_some((name.len() + 2, insert))
            }
            (MacroStyle::Backslash, [b'\\', b'@', ..]) => Some((2, Insert::Unique)),
            (MacroStyle::Backslash, [b'\\', b'<', ..]) => {
                let name = name_at(&text[2..]);
                let insert = Insert::Value(name.into());
                (text[2 + name.len()..].starts_with('>')).then_some((name.len() + 3, insert))
            }
            _ if !self.has_arguments => None,
            (MacroStyle::Backslash, [b'\\', digit @ b'1'..=b'9', ..]) => numbered(*digit),
            (MacroStyle::Backslash, [b'\\', b'0', ..]) => Some((2, Insert::Size)),
            (MacroStyle::Backslash, [b'\\', b'#', ..]) => Some((2, Insert::Count)),
            (MacroStyle::Backslash, [b'\\', ..]) => self.named_insert(text),
            _ => None,
        }
    }

    /// `\name`, which a second backslash may end, or `\A` for the tenth argument.
    fn named_insert(&self, text: &str) -> Option<(usize, Insert)> {
        let name = name_at(&text[1..]).split(['.', '@', '$']).next()?;
        if let Some(position) = self.position(name) {
            let after = &text[1 + name.len()..];
            let is_closed = after.strip_prefix('\\').is_some_and(|next| {
                let next_name = name_at(next).split('.').next().unwrap_or_default();
                !next.starts_with(|c: char| c == '@' || c.is_ascii_digit())
                    && self.position(next_name).is_none()
            });
            return Some((
                1 + name.len() + usize::from(is_closed),
                Insert::Argument(position),
            ));
        }
        let letter = name.chars().next()?.to_digit(36)? as usize;
        Some((2, Insert::ArgumentOr(letter - 1, text[..2].into())))
    }
}

fn name_at(text: &str) -> &str {
    &text[..text.find(|c| !is_name_part(c)).unwrap_or(text.len())]
}
