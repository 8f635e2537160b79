//! Turns the host's mouse and keys into the Macintosh's.

use std::collections::VecDeque;

use reptil_mac::{Input, Key};
use reptil_text::mac_roman;
use winit::event::{KeyEvent, MouseButton, WindowEvent};
use winit::keyboard::{self, NamedKey};

use super::canvas::Canvas;

pub(super) struct Controls {
    pub(super) full_speed: bool,
    /// Whether the window no longer exists, so that closing it cannot be refused.
    pub(super) is_gone: bool,
    /// Whether the guest takes a key for each byte of UTF-8, as the language does, and not Mac Roman.
    pub(super) types_utf8: bool,
    /// Ctrl stands in for the command key, on keyboards that have none.
    command_held: bool,
    inputs: VecDeque<Input>,
}

impl Controls {
    pub(super) fn new(full_speed: bool) -> Self {
        Self {
            full_speed,
            is_gone: false,
            types_utf8: false,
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
                let codes = self.codes_for(&event).into_iter();
                let keys = codes.map(|code| Key::new(code, self.command_held));
                self.inputs.extend(keys.map(Input::Key));
            }
            _ => {}
        }
    }

    /// The characters that a press types.
    fn codes_for(&self, event: &KeyEvent) -> Vec<u8> {
        let name = match &event.logical_key {
            keyboard::Key::Named(NamedKey::ArrowLeft) => "left",
            keyboard::Key::Named(NamedKey::ArrowRight) => "right",
            keyboard::Key::Named(NamedKey::ArrowUp) => "up",
            keyboard::Key::Named(NamedKey::ArrowDown) => "down",
            // After a dead key, only the event's text has the accent.
            other => match event.text.as_deref().or(other.to_text()).unwrap_or("") {
                "\n" => "return",
                text if self.types_utf8 && !self.command_held => return text.into(),
                text => return text.chars().filter_map(mac_roman::byte).collect(),
            },
        };
        Vec::from_iter(Key::named(name))
    }
}
