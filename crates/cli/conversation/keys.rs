//! Single keys from a terminal, unseen and with no wait for Return.

use std::io;
use std::time::Duration;

use ratatui::crossterm::event::{self, Event, KeyCode};
use ratatui::crossterm::terminal::{disable_raw_mode, enable_raw_mode};
use reptil_dialogue::system::BREAK_LEVEL;
use reptil_mac::Input;

use crate::terminal::is_control;

/// The next key, if one comes within `patience`.
pub(super) fn read(patience: Option<Duration>) -> io::Result<Option<Input>> {
    enable_raw_mode()?;
    let is_ready = patience.map_or(Ok(true), event::poll);
    let event = is_ready.and_then(|is_ready| is_ready.then(event::read).transpose());
    disable_raw_mode()?;
    let Some(key) = event?.as_ref().and_then(Event::as_key_press_event) else {
        return Ok(None);
    };
    let character = match (key.code, is_control(&key)) {
        (KeyCode::Char('c'), true) => return Ok(Some(Input::Interrupt(BREAK_LEVEL))),
        (KeyCode::Char(letter), true) => char::from(letter as u8 & 0x1F),
        (KeyCode::Char(character), false) => character,
        // The codes of a Macintosh's keyboard.
        (KeyCode::Enter, _) => '\r',
        (KeyCode::Tab, _) => '\t',
        (KeyCode::Backspace, _) => '\x08',
        (KeyCode::Esc, _) => '\x1B',
        (KeyCode::Left, _) => '\x1C',
        (KeyCode::Right, _) => '\x1D',
        (KeyCode::Up, _) => '\x1E',
        (KeyCode::Down, _) => '\x1F',
        _ => return Ok(None),
    };
    Ok(Some(Input::Text(character.into())))
}
