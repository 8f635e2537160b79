//! A line of text that is being typed.

use ratatui::crossterm::event::{KeyCode, KeyEvent};

use crate::terminal::is_control;

#[derive(Default)]
pub(super) struct Line {
    /// The text on each side of the cursor.
    pub(super) before: String,
    pub(super) after: String,
    earlier: Vec<String>,
    /// How many lines back the text was recalled from.
    recalled: usize,
}

impl Line {
    pub(super) fn is_empty(&self) -> bool {
        self.before.is_empty() && self.after.is_empty()
    }

    /// Takes the text, and keeps it to be recalled.
    pub(super) fn take(&mut self) -> String {
        let text = std::mem::take(&mut self.before) + &std::mem::take(&mut self.after);
        if !text.is_empty() && self.earlier.last() != Some(&text) {
            self.earlier.push(text.clone());
        }
        self.recalled = 0;
        text
    }

    pub(super) fn edit(&mut self, key: KeyEvent) {
        match (key.code, is_control(&key)) {
            (KeyCode::Char(letter), false) => self.before.push(letter),
            (KeyCode::Backspace, _) | (KeyCode::Char('h'), true) => drop(self.before.pop()),
            (KeyCode::Delete, _) => drop(self.take_next()),
            (KeyCode::Left, _) => self
                .after
                .insert_str(0, &String::from_iter(self.before.pop())),
            (KeyCode::Right, _) => {
                let letter = self.take_next();
                self.before.extend(letter);
            }
            (KeyCode::Home, _) | (KeyCode::Char('a'), true) => {
                self.after.insert_str(0, &std::mem::take(&mut self.before))
            }
            (KeyCode::End, _) | (KeyCode::Char('e'), true) => {
                self.before += &std::mem::take(&mut self.after)
            }
            (KeyCode::Char('u'), true) => self.before.clear(),
            (KeyCode::Char('k'), true) => self.after.clear(),
            (KeyCode::Up, _) => self.recall(self.recalled + 1),
            (KeyCode::Down, _) => self.recall(self.recalled.saturating_sub(1)),
            _ => {}
        }
    }

    fn take_next(&mut self) -> Option<char> {
        (!self.after.is_empty()).then(|| self.after.remove(0))
    }

    fn recall(&mut self, back: usize) {
        if let Some(index) = self.earlier.len().checked_sub(back) {
            self.before = self.earlier.get(index).cloned().unwrap_or_default();
            self.after.clear();
            self.recalled = back;
        }
    }
}

#[test]
fn what_windows_sends_for_alt_gr_is_text() {
    use ratatui::crossterm::event::KeyModifiers as Held;

    let mut line = Line::default();
    for (letter, held) in [
        ('x', Held::NONE),
        ('u', Held::CONTROL),
        ('[', Held::CONTROL | Held::ALT),
        ('A', Held::SHIFT),
    ] {
        line.edit(KeyEvent::new(KeyCode::Char(letter), held));
    }
    assert_eq!(line.take(), "[A");
}
