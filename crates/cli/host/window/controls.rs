//! Turns the host's mouse and keys into the Macintosh's.

use std::collections::VecDeque;

use reptil_mac::{Input, Key};
use reptil_text::mac_roman;
use winit::event::{MouseButton, WindowEvent};
use winit::keyboard::{self, NamedKey};

use super::canvas::Canvas;

pub(super) struct Controls {
    pub(super) full_speed: bool,
    /// Whether the window no longer exists, so that closing it cannot be refused.
    pub(super) is_gone: bool,
    /// Ctrl stands in for the command key, on keyboards that have none.
    command_held: bool,
    inputs: VecDeque<Input>,
}

impl Controls {
    pub(super) fn new(full_speed: bool) -> Self {
        Self {
            full_speed,
            is_gone: false,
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
                let key =
                    character(&event.logical_key).map(|code| Key::new(code, self.command_held));
                self.inputs.extend(key.map(Input::Key));
            }
            _ => {}
        }
    }
}

fn character(key: &keyboard::Key) -> Option<u8> {
    let name = match key {
        keyboard::Key::Named(NamedKey::ArrowLeft) => "left",
        keyboard::Key::Named(NamedKey::ArrowRight) => "right",
        keyboard::Key::Named(NamedKey::ArrowUp) => "up",
        keyboard::Key::Named(NamedKey::ArrowDown) => "down",
        other => return mac_roman::byte(other.to_text()?.parse().ok()?),
    };
    Key::named(name)
}
