//! The Dialog Manager: alerts and dialogs of buttons, text, icons, pictures and user items.

mod drawing;
mod errand;
mod items;
mod opening;
mod typing;

use reptil_traps::Trap;

use super::events::{Event, Kind};
use super::graphics::signed;
use super::low_memory::RESUME_PROC;
use super::quickdraw::port::{PORT_RECT, Port};
use super::windows::{Plan, WINDOW_KIND};
use super::{Call, Heap, Reply, Served, Toolbox, TrapError};
pub(super) use errand::Errand;
use errand::{Outcome, Step};
use items::{AREA, DISABLED, KIND};
use opening::DIALOG_KIND;

#[derive(Clone, Default)]
pub(super) struct Dialogs {
    /// What `^0` to `^3` stand for in static text.
    parameters: [Vec<u8>; 4],
    /// The address of what a filter is given.
    scratch: Option<u32>,
}

impl Dialogs {
    fn with_parameters(&self, mut rest: &[u8]) -> Vec<u8> {
        let mut text = Vec::new();
        while let Some(&byte) = rest.split_off_first() {
            if let (b'^', [digit @ b'0'..=b'3', after @ ..]) = (byte, rest) {
                text.extend(&self.parameters[usize::from(digit - b'0')]);
                rest = after;
            } else {
                text.push(byte);
            }
            if text.len() > i16::MAX as usize {
                break;
            }
        }
        text
    }

    fn scratch(&mut self, heap: &mut Heap, size: u32) -> Result<u32, TrapError> {
        self.scratch = self.scratch.or_else(|| heap.new_fixture(size));
        self.scratch.ok_or(TrapError::HeapFull)
    }
}

pub(super) fn serve(toolbox: &mut Toolbox, call: &mut Call) -> Served {
    let [first, second] = call.arguments();
    match call.trap {
        Trap::InitDialogs => call.set_global(RESUME_PROC, &first.to_be_bytes()),
        // There is no speaker, and no resource is ever purged.
        Trap::ErrorSound
        | Trap::CouldAlert
        | Trap::FreeAlert
        | Trap::CouldDialog
        | Trap::FreeDialog => {}
        Trap::ParamText => {
            for (parameter, text) in toolbox
                .dialogs
                .parameters
                .iter_mut()
                .zip(call.arguments::<4>())
            {
                if text != 0 {
                    *parameter = call.string(text)?;
                }
            }
        }
        Trap::NewDialog => {
            let (plan, list) = (Plan::from_arguments(call)?, call.arguments::<9>()[8]);
            return Ok(Reply::Value(opening::open(toolbox, call, plan, list)?.0));
        }
        Trap::GetNewDialog => {
            let dialog = opening::open_from_resource(toolbox, call, first)?;
            return Ok(Reply::Value(dialog.map_or(0, |dialog| dialog.0)));
        }
        Trap::CloseDialog | Trap::DisposDialog => {
            opening::close(toolbox, call, Port(first), call.trap == Trap::DisposDialog)?;
        }
        Trap::IsDialogEvent => {
            let event = Event::from_record(call.read(first)?);
            return Ok(Reply::truth(concerned(toolbox, call, &event)?.is_some()));
        }
        Trap::GetDItem | Trap::SetDItem => access_item(&toolbox.heap, call)?,
        Trap::GetIText => {
            let text = toolbox.heap.record(call, first)?;
            call.set_string(second, &text)?;
        }
        Trap::SetIText => set_text(toolbox, call)?,
        Trap::SelIText => {
            let [_, number, start, end] = call.arguments();
            typing::select_text(
                toolbox,
                call,
                Port(first),
                number as u16,
                start == 0 && signed(end) > 0,
            )?;
        }
        _ => return run_errand(toolbox, call),
    }
    Ok(Reply::Done)
}

fn is_dialog(call: &mut Call, window: Port) -> Result<bool, TrapError> {
    Ok(call.word(window.field(WINDOW_KIND))? == DIALOG_KIND)
}

/// The dialog that an event is for, if it is for one.
fn concerned(toolbox: &Toolbox, call: &mut Call, event: &Event) -> Result<Option<Port>, TrapError> {
    let window = match event.kind {
        Kind::UPDATE | Kind::ACTIVATE => toolbox
            .windows
            .place(event.message)
            .ok()
            .map(|_| Port(event.message)),
        _ => toolbox.windows.front(),
    };
    let Some(window) = window else {
        return Ok(None);
    };
    let is_inside = call
        .rect(window.field(PORT_RECT))?
        .contains(event.point + window.origin(call)?);
    Ok(
        (is_dialog(call, window)? && (is_inside || event.kind != Kind::MOUSE_DOWN))
            .then_some(window),
    )
}

/// Serves `_DrawDialog`, `_DialogSelect`, `_ModalDialog` and the alerts.
fn run_errand(toolbox: &mut Toolbox, call: &mut Call) -> Served {
    let ([first, second, third], trap) = (call.arguments(), call.trap);
    let is_alert = errand::alert_icon(trap).is_some();
    let event = (trap == Trap::DialogSelect)
        .then(|| call.read(first))
        .transpose()?
        .map(Event::from_record);
    let under_way = toolbox.wait.errand.take();
    let dialog = match (under_way, &event) {
        (Some(errand), _) => Some(errand.dialog),
        (None, Some(event)) => concerned(toolbox, call, event)?,
        _ if is_alert => opening::open_alert(toolbox, call, first)?,
        _ if trap == Trap::DrawDialog => Some(Port(first)),
        _ => match toolbox.windows.front() {
            Some(front) if is_dialog(call, front)? => Some(front),
            _ => return Err(TrapError::Nil("the front window is not a dialog")),
        },
    };
    let Some(dialog) = dialog else {
        return Ok(Reply::Value(if is_alert { u32::MAX } else { 0 }));
    };
    let is_modal = is_alert || trap == Trap::ModalDialog;
    let mut errand = under_way.unwrap_or(Errand::new(dialog));
    let outcome = match (errand.step, &event) {
        (Step::Ready, _) if is_alert && under_way.is_none() => errand.draw(toolbox, call, true),
        _ if is_modal => errand.converse(toolbox, call, if is_alert { second } else { first }),
        (Step::Ready, Some(event)) => errand.take_event(toolbox, call, event),
        (Step::Ready, None) => errand.draw(toolbox, call, false),
        _ => errand.go_on(toolbox, call),
    }?;
    match outcome {
        Outcome::Hit(item) if is_alert => {
            opening::close(toolbox, call, dialog, true).map(|()| Reply::Value(item.into()))
        }
        Outcome::Hit(item) if is_modal => call.set_word(second, item).map(|()| Reply::Done),
        Outcome::Hit(item) => {
            call.set_long(second, dialog.0)?;
            call.set_word(third, item).map(|()| Reply::truth(true))
        }
        Outcome::Nothing if !is_modal => Ok(Reply::truth(false)),
        _ => {
            toolbox.wait.errand = Some(errand);
            Ok(toolbox.wait_for_user())
        }
    }
}

fn access_item(heap: &Heap, call: &mut Call) -> Result<(), TrapError> {
    let [dialog, number, kind, handle, area] = call.arguments();
    if dialog == 0 {
        return Err(TrapError::Nil("it was given a nil dialog"));
    }
    let item = items::numbered(Port(dialog), heap, call, number as u16)?;
    let address = item
        .as_ref()
        .map(|item| item.address(Port(dialog), call))
        .transpose()?;
    if let (Trap::SetDItem, Some(address)) = (call.trap, address) {
        call.set_long(address, handle)?;
        call.copy(area, address + AREA, 8)?;
        call.write(address + KIND, &[kind as u8])?;
    } else if call.trap == Trap::GetDItem {
        // One that is not there reads as zeros.
        let (code, found, rect) = item.map_or(Default::default(), |item| {
            (
                item.kind | if item.is_enabled { 0 } else { DISABLED },
                item.handle,
                item.area,
            )
        });
        let fields = [
            (kind, &[0, code][..]),
            (handle, &found.to_be_bytes()),
            (area, &rect.to_bytes()),
        ];
        for (address, field) in fields.into_iter().filter(|field| field.0 != 0) {
            call.write(address, field)?;
        }
    }
    Ok(())
}

/// Changes a text, and draws it in whichever dialog has it.
fn set_text(toolbox: &mut Toolbox, call: &mut Call) -> Result<(), TrapError> {
    let [handle, text] = call.arguments();
    let text = call.string(text)?;
    toolbox.heap.set_record(call, handle, &text)?;
    for window in toolbox.windows.ports() {
        if is_dialog(call, window)? {
            let items = items::of(window, &toolbox.heap, call)?;
            let mut showing = items
                .iter()
                .filter(|item| item.handle == handle && item.is_text());
            showing.try_for_each(|item| drawing::draw(toolbox, call, window, item))?;
        }
    }
    Ok(())
}
