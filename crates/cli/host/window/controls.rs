//! Turns the host's mouse and keys into the Macintosh's.

use std::collections::VecDeque;

use reptil_mac::{Input, Key};
use reptil_text::mac_roman;
use winit::event::{KeyEvent, MouseButton, WindowEvent};
use winit::keyboard::{self, NamedKey};

use super::canvas::Canvas;

pub(super) const BACKSPACE: u8 = 8;

pub(super) struct Controls {
    pub(super) full_speed: bool,
    /// Whether the window no longer exists, so that closing it cannot be refused.
    pub(super) is_gone: bool,
    /// If the guest reads UTF-8, as the language does: the bytes of each character in the line.
    pub(super) utf8_lengths: Option<Vec<usize>>,
    /// Ctrl stands in for the command key, on keyboards that have none.
    command_held: bool,
    inputs: VecDeque<Input>,
}

impl Controls {
    pub(super) fn new(full_speed: bool) -> Self {
        Self {
            full_speed,
            is_gone: false,
            utf8_lengths: None,
            command_held: false,
            inputs: VecDeque::new(),
        }
    }

    pub(super) fn next_input(&mut self) -> Option<Input> {
        self.inputs.pop_front()
    }

    pub(super) fn lose_window(&mut self) {
        self.is_gone = true;
        self.inputs.push_back(Input::Quit);
    }

    pub(super) fn take(&mut self, event: WindowEvent, canvas: &Canvas) {
        match event {
            WindowEvent::CloseRequested => self.inputs.push_back(Input::Quit),
            WindowEvent::Destroyed => self.lose_window(),
            WindowEvent::CursorMoved { position, .. } => {
                self.inputs
                    .pop_back_if(|last| matches!(last, Input::MouseMove { .. }));
                self.inputs.push_back(canvas.mouse_move(position));
            }
            WindowEvent::MouseInput {
                state,
                button: MouseButton::Left,
                ..
            } => {
                let change = if state.is_pressed() {
                    Input::MouseDown
                } else {
                    Input::MouseUp
                };
                self.inputs.push_back(change);
            }
            WindowEvent::ModifiersChanged(held) => {
                self.command_held = held.state().control_key() || held.state().super_key();
            }
            WindowEvent::KeyboardInput {
                event,
                is_synthetic: false,
                ..
            } if event.state.is_pressed() => {
                self.full_speed ^= event.logical_key == NamedKey::F12;
                let codes = character(&event).map(|code| self.codes_for(code));
                let keys = codes
                    .into_iter()
                    .flatten()
                    .map(|code| Key::new(code, self.command_held));
                self.inputs.extend(keys.map(Input::Key));
            }
            _ => {}
        }
    }

    /// The keys that stand for one of Mac Roman's characters.
    fn codes_for(&mut self, code: u8) -> Vec<u8> {
        let Some(lengths) = self.utf8_lengths.as_mut().filter(|_| !self.command_held) else {
            return vec![code];
        };
        match code {
            BACKSPACE => return vec![code; lengths.pop().unwrap_or(1)],
            b'\r' => lengths.clear(),
            b' '.. => {
                let bytes = mac_roman::decode(&[code]).as_bytes().to_vec();
                lengths.push(bytes.len());
                return bytes;
            }
            _ => {}
        }
        vec![code]
    }
}

fn character(event: &KeyEvent) -> Option<u8> {
    let name = match &event.logical_key {
        keyboard::Key::Named(NamedKey::ArrowLeft) => "left",
        keyboard::Key::Named(NamedKey::ArrowRight) => "right",
        keyboard::Key::Named(NamedKey::ArrowUp) => "up",
        keyboard::Key::Named(NamedKey::ArrowDown) => "down",
        // After a dead key, only the event's text has the accent.
        other => match event.text.as_deref().or(other.to_text())? {
            "\n" => "return",
            text => return mac_roman::byte(text.parse().ok()?),
        },
    };
    Key::named(name)
}
