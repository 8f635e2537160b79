//! `reptil-traps`.

use reptil_traps::{AUTO_POP_BIT, Manager, Slot, TOOLBOX_BIT, Trap, flags_of, name_of, unserved};

fn signatures() {
    let _: fn(u16) -> &'static [(&'static str, u16)] = flags_of;
    let _: fn(u16) -> Option<&'static str> = name_of;
    let _: u16 = TOOLBOX_BIT;
    let _: u16 = AUTO_POP_BIT;
    let _: fn(Slot) -> u32 = Slot::stack_bytes;
    let _: fn(u16) -> Option<Trap> = Trap::from_word;
    let _: fn(Trap) -> bool = Trap::is_package;
    let _: fn(Trap, u16) -> Option<Trap> = Trap::routine;
    let _: fn(Trap) -> &'static str = Trap::name;
    let _: fn(Trap) -> u16 = Trap::word;
    let _: fn(Trap) -> Option<u16> = Trap::selector;
    let _: fn(Trap) -> Manager = Trap::manager;
    let _: fn(Trap) -> &'static [(&'static str, Slot)] = Trap::arguments;
    let _: fn(Trap) -> Option<Slot> = Trap::result;
}

fn call_unserved() -> impl Iterator<Item = (u16, &'static str)> {
    unserved()
}

fn trap_spellings(a: Trap) -> impl Iterator<Item = &'static str> {
    a.spellings()
}

fn slot_variants(it: Slot) {
    match it {
        Slot::Word
        | Slot::Boolean
        | Slot::Char
        | Slot::Long
        | Slot::Address
        | Slot::D0
        | Slot::A0
        | Slot::A1 => {}
        _ => {}
    }
}

#[rustfmt::skip]
fn traps() {
    use Trap::*;
    let _: &[Trap] = Trap::ALL;
    let _ = [
        InitFonts, TEInit, InitDialogs, InitAllPacks, ExitToShell, SysBeep, SystemTask, SystemClick,
        SysEdit, OpenDeskAcc, LoadSeg, UnLoadSeg, Debugger, DebugStr, GetTrapAddress, GetNextEvent,
        EventAvail, GetMouse, Button, StillDown, WaitMouseUp, GetKeys, TickCount, FlushEvents,
        Delay, InitMenus, NewMenu, DisposMenu, AppendMenu, InsertMenu, DeleteMenu, ClearMenuBar,
        DrawMenuBar, GetMHandle, MenuSelect, MenuKey, HiliteMenu, CalcMenuSize, CountMItems,
        EnableItem, DisableItem, CheckItem, SetItmMark, GetItmMark, SetItmStyle, GetItem, SetItem,
        InitWindows, GetWMgrPort, NewWindow, CloseWindow, DisposWindow, FindWindow, FrontWindow,
        SelectWindow, ShowWindow, HideWindow, MoveWindow, SizeWindow, DragWindow, GrowWindow,
        TrackGoAway, DrawGrowIcon, SetWTitle, GetWTitle, SetWRefCon, GetWRefCon, BeginUpDate,
        EndUpDate, InvalRect, ValidRect, InvalRgn, ValidRgn, InitGraf, OpenPort, ClosePort, SetPort,
        GetPort, SetPBits, PortSize, SetOrigin, ClipRect, SetClip, GetClip, GlobalToLocal,
        LocalToGlobal, BackPat, ForeColor, BackColor, MoveTo, Move, GetPen, HidePen, ShowPen,
        PenSize, PenMode, PenPat, PenNormal, GetPenState, SetPenState, SetPt, AddPt, SubPt, EqualPt,
        SetRect, OffSetRect, InSetRect, SectRect, UnionRect, Pt2Rect, PtInRect, EqualRect,
        EmptyRect, PinRect, LineTo, Line, FrameRect, PaintRect, EraseRect, InverRect, FillRect,
        FrameRoundRect, PaintRoundRect, EraseRoundRect, InverRoundRect, FillRoundRect, FrameOval,
        PaintOval, EraseOval, InvertOval, FillOval, FrameArc, PaintArc, EraseArc, InvertArc,
        FillArc, FramePoly, PaintPoly, ErasePoly, InvertPoly, FillPoly, FrameRgn, PaintRgn,
        EraseRgn, InverRgn, FillRgn, OpenPoly, ClosePgon, KillPoly, OffSetPoly, OpenRgn, CloseRgn,
        CopyBits, ScrollRect, GetPixel, NewRgn, DisposRgn, CopyRgn, SetEmptyRgn, SetRecRgn, RectRgn,
        OfSetRgn, SectRgn, UnionRgn, DiffRgn, XOrRgn, EmptyRgn, EqualRgn, PtInRgn, RectInRgn,
        TextFont, TextSize, TextFace, TextMode, DrawChar, DrawString, DrawText, CharWidth,
        StringWidth, TextWidth, GetFontInfo, TextBox, InitCursor, SetCursor, HideCursor, ShowCursor,
        ObscureCursor, GetCursor, Random, StuffHex, BitTst, BitSet, BitClr, BitAnd, BitOr, BitXOr,
        BitNot, BitShift, HiWord, LoWord, LongMul, FixMul, FixRatio, FixRound, GetResource,
        GetNamedResource, CountResources, ReleaseResource, OpenResFile, ResError, GetRMenu,
        AddResMenu, GetNewWindow, GetString, GetIcon, GetPattern, GetPicture, NewPtr, DisposPtr,
        GetPtrSize, NewHandle, DisposHandle, HLock, HUnlock, HPurge, HNoPurge, GetHandleSize,
        SetHandleSize, BlockMove, MoveHHi, MoreMasters, MaxApplZone, FreeMem, Open, Close, Read,
        Write, Create, Delete, GetFileInfo, SetFileInfo, GetEOF, SetEOF, FlushVol, GetVol, SetVol,
        GetFPos, SetFPos, Pack3, SFPutFile, SFGetFile, Pack7, NumToString, StringToNum, FP68K,
        Guard, WantKeys, OpenText, ExitStatus, ReadPattern, WritePattern, Hurry,
    ];
}

#[rustfmt::skip]
fn managers() {
    use Manager::*;
    let _: fn(Manager) -> &'static str = Manager::about;
    let _ = [
        System, Events, Menus, Windows, Ports, Geometry, Shapes, Outlines, Bits, Regions, Text,
        Cursor, Utilities, Resources, Memory, Files, Packages, Floats, Additions,
    ];
}
