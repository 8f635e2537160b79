//! Shows the dialogue in the window, for a user who types there and not at the terminal.

use reptil_mac::{Appetite, Input, Key, PANEL_COLUMNS, Screen, Stream, with_panel};

const BACKSPACE: u8 = 8;
const ROWS: usize = 6;
/// Enough to fill the rows with characters of any length.
const KEPT_BYTES: usize = 4 * ROWS * PANEL_COLUMNS;

#[derive(Default)]
pub(crate) struct Prompt {
    /// The end of the output, and of the lines that have been entered.
    text: Vec<u8>,
    /// The line that is being typed in the window, if the guest has prompted for one.
    typing: Option<Vec<u8>>,
    /// Keys that wait for the next prompt. There are none once a program has looked for its own.
    ahead: Option<Vec<Input>>,
    is_in_use: bool,
    /// Until the guest draws, there is nothing for the panel to hide.
    first_screen: Option<Screen>,
    has_drawn: bool,
}

impl Prompt {
    pub(crate) fn write(&mut self, stream: Stream, bytes: &[u8]) {
        if stream == Stream::Error {
            let is_prompt = !bytes.ends_with(b"\n");
            self.typing = is_prompt.then(|| self.typing.take().unwrap_or_default());
        }
        self.text.extend(bytes);
        if self.text.len() > 2 * KEPT_BYTES {
            self.text.drain(..self.text.len() - KEPT_BYTES);
        }
        if stream == Stream::Error && self.text.ends_with(b"> ") {
            for key in self.ahead.take().unwrap_or_default() {
                self.notice(&key);
            }
        }
    }

    pub(crate) fn notice_appetite(&mut self, appetite: Appetite) {
        if appetite != Appetite::None {
            self.ahead = None;
            // A game needs the whole screen.
            self.is_in_use &= self.typing.is_some();
        }
    }

    /// Follows what the guest is given, from the window or elsewhere.
    pub(crate) fn notice(&mut self, input: &Input) {
        match (input, &mut self.typing) {
            (Input::MouseDown, _) => self.is_in_use = false,
            (Input::Interrupt(_), Some(_)) => self.enter(b"\n"),
            (Input::Text(line), Some(_)) => {
                self.is_in_use = false;
                self.enter(line.as_bytes());
            }
            (
                &Input::Key(Key {
                    character,
                    command: false,
                    ..
                }),
                Some(typed),
            ) => {
                self.is_in_use |= character >= b' ';
                match character {
                    b'\r' => {
                        let line = [typed, &b"\n"[..]].concat();
                        self.enter(&line);
                    }
                    BACKSPACE => while typed.pop().is_some_and(is_later_byte) {},
                    _ => typed.push(character),
                }
            }
            (Input::Key(_), None) => self
                .ahead
                .iter_mut()
                .for_each(|keys| keys.push(input.clone())),
            _ => {}
        }
    }

    fn enter(&mut self, line: &[u8]) {
        (self.typing, self.ahead) = (None, Some(Vec::new()));
        self.write(Stream::Output, line);
    }

    pub(super) fn over(&mut self, screen: Screen) -> Screen {
        self.has_drawn |= *self.first_screen.get_or_insert_with(|| screen.clone()) != screen;
        match self.is_in_use || !self.has_drawn {
            true => with_panel(screen, &self.rows()),
            false => screen,
        }
    }

    fn rows(&self) -> Vec<String> {
        let typed = self
            .typing
            .as_ref()
            .map(|typed| [typed, &b"_"[..]].concat());
        let text = [&self.text[..], &typed.unwrap_or_default()].concat();
        let mut rows = vec![String::new(); ROWS];
        for line in String::from_utf8_lossy(&text).split('\n') {
            let shown: Vec<_> = line.chars().filter(|c| !c.is_control()).collect();
            rows.extend(shown.chunks(PANEL_COLUMNS).map(String::from_iter));
        }
        rows.split_off(rows.len() - ROWS)
    }
}

/// Whether `byte` goes on with a character of UTF-8.
fn is_later_byte(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_are_shown_only_after_a_prompt() {
        let mut prompt = Prompt::default();
        let press = |prompt: &mut Prompt, keys: &[u8]| {
            keys.iter()
                .for_each(|&key| prompt.notice(&Input::Key(Key::new(key, false))));
        };
        press(&mut prompt, b"wasd");
        assert!(!prompt.is_in_use);
        prompt.write(Stream::Error, b"> ");
        press(&mut prompt, "12\x08é世\x08\x08 =\rD".as_bytes());
        prompt.write(Stream::Output, b"1\n");
        prompt.write(Stream::Error, b"> ");
        press(&mut prompt, b"U");
        assert!(prompt.is_in_use);
        assert_eq!(prompt.rows()[3..], ["> 1 =", "1", "> DU_"]);
    }
}
