//! The Window Manager.

mod frame;
mod list;
mod plan;
mod tracking;
mod window;

use reptil_traps::Trap;

use super::graphics::{Canvas, Ink, Point, Rect, signed};
use super::low_memory::{GRAY_RGN, W_MGR_PORT};
use super::menus::bar;
use super::quickdraw::port::{PORT_BYTES, PORT_RECT, Port};
use super::{Call, Reply, Served, Toolbox, TrapError};
use crate::layout::ADDRESS_SPACE;
pub(super) use frame::Frame;
pub(super) use list::Windows;
pub(super) use plan::Plan;
pub(super) use window::WINDOW_KIND;
use window::{W_REF_CON, WINDOW_PIC, Window};

const MAX_WINDOWS: usize = 64;

/// In a `WIND`.
const TITLE_AT: usize = 18;

/// What `_FindWindow` returns.
enum Part {
    Desk = 0,
    MenuBar = 1,
    Content = 3,
    Drag = 4,
    Grow = 5,
    GoAway = 6,
}

pub(super) fn serve(toolbox: &mut Toolbox, call: &mut Call) -> Served {
    let [first, second] = call.arguments();
    let windows = &toolbox.windows;
    let address = |port: Option<Port>| port.map_or(0, |port| port.0);
    match call.trap {
        Trap::InitWindows => init(toolbox, call)?,
        Trap::GetWMgrPort => call.set_long(first, address(windows.port))?,
        Trap::NewWindow | Trap::GetNewWindow => {
            let plan = match call.trap {
                Trap::NewWindow => Plan::from_arguments(call)?,
                _ => match toolbox.resource_bytes(call, *b"WIND", first)? {
                    Some(resource) => Plan::from_resource(call, &resource, TITLE_AT)?,
                    None => return Ok(Reply::Value(0)),
                },
            };
            return Ok(Reply::Value(toolbox.open_window(call, plan)?.0));
        }
        Trap::FrontWindow => return Ok(Reply::Value(address(windows.front()))),
        Trap::FindWindow => {
            let (part, window) = find(windows, Point::from_long(first));
            call.set_long(second, address(window))?;
            return Ok(Reply::Value(part as u32));
        }
        Trap::InvalRect | Trap::ValidRect | Trap::InvalRgn | Trap::ValidRgn => {
            validate(toolbox, call)?;
        }
        _ => return serve_window(toolbox, call, toolbox.windows.place(first)?),
    }
    Ok(Reply::Done)
}

fn serve_window(toolbox: &mut Toolbox, call: &mut Call, place: usize) -> Served {
    let [_, second] = call.arguments();
    let window = &toolbox.windows.list[place];
    let port = window.port;
    match call.trap {
        Trap::DragWindow | Trap::GrowWindow | Trap::TrackGoAway => {
            return tracking::serve(toolbox, call, place);
        }
        Trap::GetWRefCon => return call.long(port.field(W_REF_CON)).map(Reply::Value),
        Trap::SetWRefCon => call.set_long(port.field(W_REF_CON), second)?,
        Trap::GetWTitle => call.set_string(second, &window.frame.title)?,
        Trap::GetWindowPic => return call.long(port.field(WINDOW_PIC)).map(Reply::Value),
        Trap::SetWindowPic => call.set_long(port.field(WINDOW_PIC), second)?,
        Trap::BeginUpDate => toolbox.begin_update(call, place)?,
        Trap::EndUpDate => toolbox.end_update(call, place)?,
        Trap::CloseWindow | Trap::DisposWindow => {
            toolbox.close_window(call, place, call.trap == Trap::DisposWindow)?;
        }
        Trap::DrawGrowIcon if window.frame.grow_box().is_empty() => {}
        Trap::DrawGrowIcon => {
            let content = call.rect(port.field(PORT_RECT))?;
            Frame::draw_grow_icon(&mut port.canvas(call)?, content, window.is_lit)?;
        }
        _ => rearrange(toolbox, call, place)?,
    }
    Ok(Reply::Done)
}

/// Serves the traps that change what covers what.
fn rearrange(toolbox: &mut Toolbox, call: &mut Call, place: usize) -> Result<(), TrapError> {
    let [_, second, third, flag] = call.arguments();
    let Toolbox { windows, heap, .. } = toolbox;
    let window = &mut windows.list[place];
    let content = window.frame.content;
    let already_shown = window.shown.clone();
    match call.trap {
        Trap::SelectWindow => windows.select(place),
        Trap::ShowWindow => windows.change(|windows| windows.list[place].is_visible = true),
        Trap::HideWindow => windows.hide(place),
        // These three leave the active window as it is.
        Trap::ShowHide => window.is_visible = second != 0,
        Trap::HiliteWindow => window.is_lit = second != 0,
        Trap::BringToFront => windows.bring_to_front(place),
        Trap::SendBehind => {
            let other = if second == 0 {
                windows.list.len() - 1
            } else {
                windows.place(second)?
            };
            windows.change(|windows| {
                let window = windows.list.remove(place);
                windows
                    .list
                    .insert(other + usize::from(other < place), window);
            });
        }
        Trap::SetWTitle => {
            let title = call.string(second)?;
            window.set_title(heap, call, title)?;
        }
        Trap::MoveWindow => {
            let shift = Point::from_words(second, third) - content.top_left();
            window.place(call, content.offset(shift))?;
            if flag != 0 {
                windows.select(place);
            }
        }
        Trap::SizeWindow if (second, third) == (0, 0) => {}
        Trap::SizeWindow => {
            window.place(
                call,
                Rect::at(content.top_left(), signed(second), signed(third)),
            )?;
        }
        _ => return Err(TrapError::Unserved),
    }
    toolbox.redraw_windows(call)?;
    if call.trap == Trap::SizeWindow && flag == 0 {
        let window = &toolbox.windows.list[place];
        window.change_update(&mut toolbox.heap, call, |update| update & &already_shown)?;
    }
    Ok(())
}

fn init(toolbox: &mut Toolbox, call: &mut Call) -> Result<(), TrapError> {
    let the_port = toolbox.globals.the_port()?;
    let port = Port(
        toolbox
            .heap
            .new_fixture(PORT_BYTES)
            .ok_or(TrapError::HeapFull)?,
    );
    port.open(call, &mut toolbox.heap)?;
    call.set_long(the_port, port.0)?;
    call.set_global(W_MGR_PORT, &port.0.to_be_bytes());
    let desktop = toolbox.heap.new_region(call, &list::desktop())?;
    call.set_global(GRAY_RGN, &desktop.to_be_bytes());
    toolbox.windows = Windows::default();
    toolbox.windows.port = Some(port);
    let mut canvas = Canvas::screen(call.memory);
    canvas.fill(Rect::SCREEN, Ink::BLACK)?;
    canvas.fill(list::desktop(), Ink::GRAY)?;
    bar::draw_empty(call.memory)?;
    toolbox.redraw_windows(call)
}

impl Toolbox {
    pub(super) fn open_window(&mut self, call: &mut Call, plan: Plan) -> Result<Port, TrapError> {
        let (windows, storage) = (&mut self.windows, plan.storage);
        if windows.list.len() == MAX_WINDOWS {
            return Err(TrapError::Misuse(format!(
                "at most {MAX_WINDOWS} windows can be open"
            )));
        }
        if windows.place(storage).is_ok() {
            return Err(TrapError::Misuse(format!(
                "${storage:06X} is already an open window"
            )));
        }
        let place = match plan.behind {
            Plan::IN_FRONT => 0,
            0 => windows.list.len(),
            other => windows.place(other % ADDRESS_SPACE)? + 1,
        };
        let window = Window::open(&mut self.heap, call, plan)?;
        let port = window.port;
        windows.change(|windows| windows.list.insert(place, window));
        self.redraw_windows(call)?;
        Ok(port)
    }

    pub(super) fn close_window(
        &mut self,
        call: &mut Call,
        place: usize,
        frees: bool,
    ) -> Result<(), TrapError> {
        let window = self.windows.remove(place);
        window.close(&mut self.heap, call)?;
        if frees {
            self.heap.dispose_pointer(window.port.0);
        }
        if self.globals.port_if_any(call)? == Some(window.port) {
            call.set_long(
                self.globals.the_port()?,
                self.windows.port.map_or(0, |port| port.0),
            )?;
        }
        self.redraw_windows(call)
    }
}

fn find(windows: &Windows, point: Point) -> (Part, Option<Port>) {
    if bar::BAR.contains(point) {
        return (Part::MenuBar, None);
    }
    let Some(window) = windows
        .list
        .iter()
        .find(|window| window.covers().contains(point))
    else {
        return (Part::Desk, None);
    };
    let (frame, is_active) = (&window.frame, window.is_lit);
    let part = if is_active && frame.close_box().contains(point) {
        Part::GoAway
    } else if is_active && frame.grow_box().contains(point) {
        Part::Grow
    } else if frame.title_bar().contains(point) {
        Part::Drag
    } else if frame.content.contains(point) {
        Part::Content
    } else {
        Part::Desk
    };
    (part, Some(window.port))
}

/// Adds to or takes from the update region of the window that is the current port.
fn validate(toolbox: &mut Toolbox, call: &mut Call) -> Result<(), TrapError> {
    let ([area], trap) = (call.arguments(), call.trap);
    let local = match trap {
        Trap::InvalRect | Trap::ValidRect => call.rect(area)?.into(),
        _ => call.region(area)?,
    };
    let place = toolbox.windows.place(toolbox.globals.port(call)?.0);
    let place = place.map_err(|_| TrapError::misuse("the current port is not a window"))?;
    let window = &toolbox.windows.list[place];
    let area = local.offset(-window.origin(call)?);
    window.change_update(&mut toolbox.heap, call, |update| match trap {
        Trap::InvalRect | Trap::InvalRgn => update | &area,
        _ => update - &area,
    })
}
