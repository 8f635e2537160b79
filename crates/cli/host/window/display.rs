//! Finds the window system.

use anyhow::anyhow;
use winit::error::EventLoopError;
use winit::event_loop::EventLoop;

pub(super) fn connect() -> anyhow::Result<EventLoop<()>> {
    let no_display = |why: &str| {
        anyhow!(
            "cannot open a window: {why}\n  These need no display: --screenshot PNG, \
             --events FILE, `run --cycles N` and `life --generations N`"
        )
    };
    // winit panics if one of the libraries that it loads at run time is missing.
    let hook = std::panic::take_hook();
    std::panic::set_hook(Box::new(|_| {}));
    let opened = std::panic::catch_unwind(event_loop);
    std::panic::set_hook(hook);
    match opened {
        Ok(Ok(events)) => Ok(events),
        Ok(Err(error)) => {
            log::debug!("{error}");
            Err(no_display(
                "there is no display, or the libraries for it are missing",
            ))
        }
        Err(_) => Err(no_display(
            "the library libxkbcommon, or for X11 libxkbcommon-x11, is missing",
        )),
    }
}

/// winit prefers Wayland and makes only one attempt, but a shell that has outlived its desktop, as
/// under tmux, still names a compositor.
#[cfg(target_os = "linux")]
fn event_loop() -> Result<EventLoop<()>, EventLoopError> {
    use std::env::var_os;
    use std::os::unix::net::UnixStream;
    use std::path::Path;

    use winit::platform::x11::EventLoopBuilderExtX11;

    let is_gone = |name| {
        let folder = var_os("XDG_RUNTIME_DIR").unwrap_or_default();
        UnixStream::connect(Path::new(&folder).join(name)).is_err()
    };
    let mut builder = EventLoop::builder();
    if var_os("WAYLAND_SOCKET").is_none() && var_os("WAYLAND_DISPLAY").is_some_and(is_gone) {
        builder.with_x11();
    }
    builder.build()
}

/// The usual menu would take ⌘Q from the guest, and end the process with its work unsaved.
#[cfg(target_os = "macos")]
fn event_loop() -> Result<EventLoop<()>, EventLoopError> {
    use winit::platform::macos::EventLoopBuilderExtMacOS;

    EventLoop::builder().with_default_menu(false).build()
}

#[cfg(not(any(target_os = "linux", target_os = "macos")))]
fn event_loop() -> Result<EventLoop<()>, EventLoopError> {
    EventLoop::new()
}
