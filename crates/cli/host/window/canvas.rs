//! Draws the guest's screen in the window, scaled by whole pixels and centred.

use std::num::NonZeroU32;
use std::rc::Rc;

use anyhow::anyhow;
use reptil_mac::{Input, Screen};
use softbuffer::{Context, SoftBufferError, Surface};
use winit::dpi::{PhysicalPosition, PhysicalSize};
use winit::event_loop::ActiveEventLoop;
use winit::monitor::MonitorHandle;
use winit::window::Window;

const BLACK: u32 = 0;
const WHITE: u32 = 0xFF_FFFF;

pub(super) struct Canvas {
    surface: Surface<Rc<Window>, Rc<Window>>,
    /// As last reported. Asking winit panics if the window has been destroyed from outside.
    size: PhysicalSize<u32>,
    /// What the window holds, unless it must be drawn again.
    shown: Option<Screen>,
}

/// Where the screen lies in the window.
struct Frame {
    scale: usize,
    left: usize,
    top: usize,
}

impl Frame {
    fn within(size: PhysicalSize<u32>) -> Self {
        let (width, height) = (size.width as usize, size.height as usize);
        let scale = (width / Screen::WIDTH).min(height / Screen::HEIGHT).max(1);
        Self {
            scale,
            left: width.saturating_sub(Screen::WIDTH * scale) / 2,
            top: height.saturating_sub(Screen::HEIGHT * scale) / 2,
        }
    }
}

impl Canvas {
    pub(super) fn open(
        events: &ActiveEventLoop,
        title: &str,
        scale: Option<u32>,
    ) -> anyhow::Result<Self> {
        let monitor = (events.primary_monitor()).or_else(|| events.available_monitors().next());
        let density = monitor.as_ref().map_or(1.0, MonitorHandle::scale_factor);
        let room = monitor.map_or(2, |it| Frame::within(it.size()).scale as u32);
        let scale = scale.unwrap_or(((2.0 * density) as u32).clamp(1, room));
        // Wayland would take a physical size for a logical one, as it has yet to place the window.
        let size = |scale| screen_size(scale).to_logical::<f64>(density);
        let attributes = Window::default_attributes()
            .with_title(title)
            .with_inner_size(size(scale))
            .with_min_inner_size(size(1));
        let window = Rc::new(events.create_window(attributes)?);
        let size = window.inner_size();
        let context = Context::new(window.clone()).map_err(failed)?;
        let surface = Surface::new(&context, window).map_err(failed)?;
        Ok(Self {
            surface,
            size,
            shown: None,
        })
    }

    pub(super) fn invalidate(&mut self) {
        self.shown = None;
    }

    pub(super) fn resize(&mut self, size: PhysicalSize<u32>) {
        self.size = size;
        self.invalidate();
    }

    /// Keeps room for the whole screen, after a move to a monitor of another density.
    pub(super) fn keep_room(&self) {
        (self.surface.window()).set_min_inner_size(Some(screen_size(1)));
    }

    pub(super) fn show(&mut self, screen: Screen) -> anyhow::Result<()> {
        if self.shown.as_ref() != Some(&screen) {
            self.draw(&screen).map_err(failed)?;
            self.surface
                .window()
                .set_cursor_visible(!screen.has_own_cursor());
            self.shown = Some(screen);
        }
        Ok(())
    }

    fn draw(&mut self, screen: &Screen) -> Result<(), SoftBufferError> {
        let size = self.size;
        let Some((width, height)) = NonZeroU32::new(size.width).zip(NonZeroU32::new(size.height))
        else {
            return Ok(());
        };
        self.surface.resize(width, height)?;
        let Frame { scale, left, top } = Frame::within(size);
        let width = size.width as usize;
        let mut buffer = self.surface.buffer_mut()?;
        buffer.fill(BLACK);
        for (v, band) in buffer[top * width..]
            .chunks_mut(width * scale)
            .take(Screen::HEIGHT)
            .enumerate()
        {
            let (first, others) = band.split_at_mut(width);
            for (h, dot) in first[left..]
                .chunks_mut(scale)
                .take(Screen::WIDTH)
                .enumerate()
            {
                dot.fill(if screen.is_black(h, v) { BLACK } else { WHITE });
            }
            others
                .chunks_mut(width)
                .for_each(|row| row.copy_from_slice(first));
        }
        buffer.present()
    }

    /// The move to the point of the screen that is nearest a point of the window.
    pub(super) fn mouse_move(&self, position: PhysicalPosition<f64>) -> Input {
        let Frame { scale, left, top } = Frame::within(self.size);
        let pixel = |at: f64, margin, length: usize| {
            ((at as usize).saturating_sub(margin) / scale).min(length - 1) as i16
        };
        Input::MouseMove {
            h: pixel(position.x, left, Screen::WIDTH),
            v: pixel(position.y, top, Screen::HEIGHT),
        }
    }
}

fn screen_size(scale: u32) -> PhysicalSize<u32> {
    PhysicalSize::new(Screen::WIDTH as u32 * scale, Screen::HEIGHT as u32 * scale)
}

/// softbuffer's errors cannot cross threads, which anyhow asks of them.
fn failed(error: SoftBufferError) -> anyhow::Error {
    anyhow!("cannot draw in the window: {error}")
}
