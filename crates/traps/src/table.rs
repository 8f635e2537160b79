//! The trap table. A row is `word Name | Alias(argument: Slot, ...) -> Slot;`, and a package's
//! routine has its selector in brackets after the word.

use crate::{Declaration, Slot};

macro_rules! optional {
    () => {
        None
    };
    ($value:expr) => {
        Some($value)
    };
}

macro_rules! traps {
    ($(#[doc = $about:literal] $manager:ident {$(
        $word:literal $([$selector:literal])? $name:ident $(| $alias:ident)*
        ($($argument:ident: $slot:ident),*) $(-> $result:ident)?;
    )*})*) => {
        /// A group of related traps.
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Manager {
            $(#[doc = $about] $manager,)*
        }

        impl Manager {
            /// What it deals with, in a sentence.
            pub fn about(self) -> &'static str {
                match self {
                    $(Self::$manager => $about.trim_ascii(),)*
                }
            }
        }

        /// A trap, or one routine of a package.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Trap {
            $($(#[doc = concat!("`", stringify!($word), "`")] $name,)*)*
        }

        impl Trap {
            /// Every trap, grouped by manager.
            pub const ALL: &[Self] = &[$($(Self::$name,)*)*];

            pub(crate) fn declaration(self) -> &'static Declaration {
                static TABLE: &[Declaration] = &[$($(Declaration {
                    name: stringify!($name),
                    aliases: &[$(stringify!($alias)),*],
                    word: $word,
                    selector: optional!($($selector)?),
                    manager: Manager::$manager,
                    arguments: &[$((stringify!($argument), Slot::$slot)),*],
                    result: optional!($(Slot::$result)?),
                },)*)*];
                &TABLE[self as usize]
            }
        }
    };
}

traps! {
    /// Start-up, exit and the desk.
    System {
        0xA8FE InitFonts();
        0xA9CC TEInit();
        0xA9E6 InitAllPacks();
        0xA9E5 InitPack(packID: Word);
        0xA9F4 ExitToShell();
        0xA9C9 SysError(errorCode: D0);
        0xA090 SysEnvirons(version: D0, theWorld: A0);
        0xA9C8 SysBeep(duration: Word);
        0xA9B4 SystemTask();
        0xA9B3 SystemClick(theEvent: Address, theWindow: Address);
        0xA9C2 SysEdit | SystemEdit(editCode: Word) -> Boolean;
        0xA9B6 OpenDeskAcc(theAcc: Address) -> Word;
        0xA9B7 CloseDeskAcc(refNum: Word);
        0xA9FF Debugger();
        0xABFF DebugStr(text: Address);
        0xA146 GetTrapAddress(number: D0) -> A0;
        0xA047 SetTrapAddress(routine: A0, number: D0);
    }

    /// An application's code, and the documents that it is given.
    Segments {
        0xA9F0 LoadSeg(segment: Word);
        0xA9F1 UnLoadSeg(routineAddr: Address);
        0xA9F5 GetAppParms(apName: Address, apRefNum: Address, apParam: Address);
    }

    /// Events, the mouse and time.
    Events {
        0xA970 GetNextEvent(mask: Word, theEvent: Address) -> Boolean;
        0xA860 WaitNextEvent(mask: Word, theEvent: Address, sleep: Long, mouseRgn: Address)
            -> Boolean;
        0xA971 EventAvail(mask: Word, theEvent: Address) -> Boolean;
        0xA972 GetMouse(pt: Address);
        0xA974 Button() -> Boolean;
        0xA973 StillDown() -> Boolean;
        0xA977 WaitMouseUp() -> Boolean;
        0xA976 GetKeys(theKeys: Address);
        0xA975 TickCount() -> Long;
        0xA032 FlushEvents(masks: D0) -> D0;
        0xA02F PostEvent(what: A0, message: D0);
        0xA031 GetOSEvent(mask: D0, theEvent: A0) -> D0;
        0xA030 OSEventAvail(mask: D0, theEvent: A0) -> D0;
        0xA03B Delay(ticks: A0) -> D0;
    }

    /// The date and the time of day.
    Dates {
        0xA039 ReadDateTime(secs: A0);
        0xA9C6 Secs2Date(secs: D0, date: A0);
        0xA9C7 Date2Secs(date: A0) -> D0;
    }

    /// The menu bar and its menus.
    Menus {
        0xA930 InitMenus();
        0xA931 NewMenu(menuId: Word, menuTitle: Address) -> Long;
        0xA9BF GetRMenu | GetMenu(rsrcID: Word) -> Long;
        0xA932 DisposMenu | DisposeMenu(menu: Address);
        0xA933 AppendMenu(menu: Address, data: Address);
        0xA826 InsMenuItem(menu: Address, data: Address, afterItem: Word);
        0xA952 DelMenuItem(menu: Address, item: Word);
        0xA94D AddResMenu(menu: Address, theType: Long);
        0xA951 InsertResMenu(menu: Address, theType: Long, afterItem: Word);
        0xA935 InsertMenu(menu: Address, beforeId: Word);
        0xA936 DeleteMenu(menuId: Word);
        0xA934 ClearMenuBar();
        0xA9C0 GetNewMBar(menuBarID: Word) -> Long;
        0xA93B GetMenuBar() -> Long;
        0xA93C SetMenuBar(menuList: Address);
        0xA937 DrawMenuBar();
        0xA949 GetMHandle(menuId: Word) -> Long;
        0xA93D MenuSelect(startPt: Long) -> Long;
        0xA93E MenuKey(ch: Char) -> Long;
        0xA938 HiliteMenu(menuId: Word);
        0xA94C FlashMenuBar(menuId: Word);
        0xA94A SetMFlash | SetMenuFlash(count: Word);
        0xA948 CalcMenuSize(menu: Address);
        0xA950 CountMItems(menu: Address) -> Word;
        0xA939 EnableItem(menu: Address, item: Word);
        0xA93A DisableItem(menu: Address, item: Word);
        0xA945 CheckItem(menu: Address, item: Word, checked: Boolean);
        0xA944 SetItmMark | SetItemMark(menu: Address, item: Word, markChar: Char);
        0xA943 GetItmMark | GetItemMark(menu: Address, item: Word, markChar: Address);
        0xA942 SetItmStyle | SetItemStyle(menu: Address, item: Word, style: Char);
        0xA941 GetItmStyle | GetItemStyle(menu: Address, item: Word, style: Address);
        0xA940 SetItmIcon | SetItemIcon(menu: Address, item: Word, icon: Char);
        0xA93F GetItmIcon | GetItemIcon(menu: Address, item: Word, icon: Address);
        0xA946 GetItem(menu: Address, item: Word, itemString: Address);
        0xA947 SetItem(menu: Address, item: Word, itemString: Address);
    }

    /// Windows.
    Windows {
        0xA912 InitWindows();
        0xA910 GetWMgrPort(wPort: Address);
        0xA913 NewWindow(wStorage: Address, boundsRect: Address, title: Address, visible: Boolean,
            theProc: Word, behind: Long, goAwayFlag: Boolean, refCon: Long) -> Long;
        0xA9BD GetNewWindow(windowID: Word, wStorage: Address, behind: Long) -> Long;
        0xA92D CloseWindow(theWindow: Address);
        0xA914 DisposWindow | DisposeWindow(theWindow: Address);
        0xA92C FindWindow(thePoint: Long, theWindow: Address) -> Word;
        0xA924 FrontWindow() -> Long;
        0xA91F SelectWindow(theWindow: Address);
        0xA915 ShowWindow(theWindow: Address);
        0xA916 HideWindow(theWindow: Address);
        0xA908 ShowHide(theWindow: Address, showFlag: Boolean);
        0xA91C HiliteWindow(theWindow: Address, fHilite: Boolean);
        0xA920 BringToFront(theWindow: Address);
        0xA921 SendBehind(theWindow: Address, behindWindow: Address);
        0xA91B MoveWindow(theWindow: Address, h: Word, v: Word, front: Boolean);
        0xA91D SizeWindow(theWindow: Address, width: Word, height: Word, fUpdate: Boolean);
        0xA925 DragWindow(theWindow: Address, startPt: Long, boundsRect: Address);
        0xA92B GrowWindow(theWindow: Address, startPt: Long, sizeRect: Address) -> Long;
        0xA91E TrackGoAway(theWindow: Address, thePt: Long) -> Boolean;
        0xA904 DrawGrowIcon(theWindow: Address);
        0xA91A SetWTitle(theWindow: Address, title: Address);
        0xA919 GetWTitle(theWindow: Address, title: Address);
        0xA918 SetWRefCon(theWindow: Address, data: Long);
        0xA917 GetWRefCon(theWindow: Address) -> Long;
        0xA92E SetWindowPic(theWindow: Address, picture: Address);
        0xA92F GetWindowPic(theWindow: Address) -> Long;
        0xA922 BeginUpDate(theWindow: Address);
        0xA923 EndUpDate(theWindow: Address);
        0xA928 InvalRect(badRect: Address);
        0xA92A ValidRect(goodRect: Address);
        0xA927 InvalRgn(badRgn: Address);
        0xA929 ValidRgn(goodRgn: Address);
    }

    /// Alerts and dialogs.
    Dialogs {
        0xA97B InitDialogs(resumeProc: Long);
        0xA98C ErrorSound(soundProc: Long);
        0xA985 Alert(alertID: Word, filterProc: Address) -> Word;
        0xA986 StopAlert(alertID: Word, filterProc: Address) -> Word;
        0xA987 NoteAlert(alertID: Word, filterProc: Address) -> Word;
        0xA988 CautionAlert(alertID: Word, filterProc: Address) -> Word;
        0xA989 CouldAlert(alertID: Word);
        0xA98A FreeAlert(alertID: Word);
        0xA979 CouldDialog(dialogID: Word);
        0xA97A FreeDialog(dialogID: Word);
        0xA97D NewDialog(wStorage: Address, boundsRect: Address, title: Address, visible: Boolean,
            theProc: Word, behind: Long, goAwayFlag: Boolean, refCon: Long, items: Address) -> Long;
        0xA97C GetNewDialog(dialogID: Word, wStorage: Address, behind: Long) -> Long;
        0xA982 CloseDialog(theDialog: Address);
        0xA983 DisposDialog | DisposeDialog(theDialog: Address);
        0xA981 DrawDialog(theDialog: Address);
        0xA991 ModalDialog(filterProc: Address, itemHit: Address);
        0xA97F IsDialogEvent(theEvent: Address) -> Boolean;
        0xA980 DialogSelect(theEvent: Address, hitDialog: Address, itemHit: Address) -> Boolean;
        0xA98B ParamText(param0: Address, param1: Address, param2: Address, param3: Address);
        0xA98D GetDItem(theDialog: Address, item: Word, kind: Address, itemHandle: Address,
            area: Address);
        0xA98E SetDItem(theDialog: Address, item: Word, kind: Word, itemHandle: Long, area: Address);
        0xA990 GetIText(text: Address, s: Address);
        0xA98F SetIText(text: Address, s: Address);
        0xA97E SelIText(theDialog: Address, item: Word, strtSel: Word, endSel: Word);
    }

    /// The buttons of dialogs, which are the only controls.
    Controls {
        0xA960 GetCtlValue(theControl: Address) -> Word;
        0xA963 SetCtlValue(theControl: Address, theValue: Word);
        0xA95D HiliteControl(theControl: Address, hiliteState: Word);
        0xA95F SetCTitle(theControl: Address, title: Address);
        0xA96C FindControl(thePoint: Long, theWindow: Address, found: Address) -> Word;
        0xA969 DrawControls(theWindow: Address);
    }

    /// QuickDraw's ports and pens.
    Ports {
        0xA86E InitGraf(globalPtr: Address);
        0xA86F OpenPort(port: Address);
        0xA86D InitPort(port: Address);
        0xA87D ClosePort(port: Address);
        0xA873 SetPort(port: Address);
        0xA874 GetPort(port: Address);
        0xA875 SetPBits | SetPortBits(bm: Address);
        0xA876 PortSize(width: Word, height: Word);
        0xA877 MovePortTo(leftGlobal: Word, topGlobal: Word);
        0xA878 SetOrigin(h: Word, v: Word);
        0xA87B ClipRect(r: Address);
        0xA879 SetClip(rgn: Address);
        0xA87A GetClip(rgn: Address);
        0xA871 GlobalToLocal(pt: Address);
        0xA870 LocalToGlobal(pt: Address);
        0xA87C BackPat(pat: Address);
        0xA862 ForeColor(color: Long);
        0xA863 BackColor(color: Long);
        0xA893 MoveTo(h: Word, v: Word);
        0xA894 Move(dh: Word, dv: Word);
        0xA89A GetPen(pt: Address);
        0xA896 HidePen();
        0xA897 ShowPen();
        0xA89B PenSize(width: Word, height: Word);
        0xA89C PenMode(mode: Word);
        0xA89D PenPat(pat: Address);
        0xA89E PenNormal();
        0xA898 GetPenState(pnState: Address);
        0xA899 SetPenState(pnState: Address);
    }

    /// QuickDraw's sums on points and rectangles.
    Geometry {
        0xA880 SetPt(pt: Address, h: Word, v: Word);
        0xA87E AddPt(src: Long, dst: Address);
        0xA87F SubPt(src: Long, dst: Address);
        0xA881 EqualPt(pt1: Long, pt2: Long) -> Boolean;
        0xA8A7 SetRect(r: Address, left: Word, top: Word, right: Word, bottom: Word);
        0xA8A8 OffSetRect(r: Address, dh: Word, dv: Word);
        0xA8A9 InSetRect(r: Address, dh: Word, dv: Word);
        0xA8AA SectRect(src1: Address, src2: Address, dstRect: Address) -> Boolean;
        0xA8AB UnionRect(src1: Address, src2: Address, dstRect: Address);
        0xA8AC Pt2Rect(pt1: Long, pt2: Long, dstRect: Address);
        0xA8AD PtInRect(pt: Long, r: Address) -> Boolean;
        0xA8A6 EqualRect(rect1: Address, rect2: Address) -> Boolean;
        0xA8AE EmptyRect(r: Address) -> Boolean;
        0xA94E PinRect(r: Address, pt: Long) -> Long;
        0xA94F DeltaPoint(ptA: Long, ptB: Long) -> Long;
        0xA8F8 ScalePt(pt: Address, srcRect: Address, dstRect: Address);
        0xA8F9 MapPt(pt: Address, srcRect: Address, dstRect: Address);
        0xA8FA MapRect(r: Address, srcRect: Address, dstRect: Address);
    }

    /// QuickDraw's lines and shapes.
    Shapes {
        0xA891 LineTo(h: Word, v: Word);
        0xA892 Line(dh: Word, dv: Word);
        0xA8A1 FrameRect(r: Address);
        0xA8A2 PaintRect(r: Address);
        0xA8A3 EraseRect(r: Address);
        0xA8A4 InverRect | InvertRect(r: Address);
        0xA8A5 FillRect(r: Address, pat: Address);
        0xA8B0 FrameRoundRect(r: Address, ovWd: Word, ovHt: Word);
        0xA8B1 PaintRoundRect(r: Address, ovWd: Word, ovHt: Word);
        0xA8B2 EraseRoundRect(r: Address, ovWd: Word, ovHt: Word);
        0xA8B3 InverRoundRect | InvertRoundRect(r: Address, ovWd: Word, ovHt: Word);
        0xA8B4 FillRoundRect(r: Address, ovWd: Word, ovHt: Word, pat: Address);
        0xA8B7 FrameOval(r: Address);
        0xA8B8 PaintOval(r: Address);
        0xA8B9 EraseOval(r: Address);
        0xA8BA InvertOval(r: Address);
        0xA8BB FillOval(r: Address, pat: Address);
        0xA8BE FrameArc(r: Address, startAngle: Word, arcAngle: Word);
        0xA8BF PaintArc(r: Address, startAngle: Word, arcAngle: Word);
        0xA8C0 EraseArc(r: Address, startAngle: Word, arcAngle: Word);
        0xA8C1 InvertArc(r: Address, startAngle: Word, arcAngle: Word);
        0xA8C2 FillArc(r: Address, startAngle: Word, arcAngle: Word, pat: Address);
        0xA8C6 FramePoly(poly: Address);
        0xA8C7 PaintPoly(poly: Address);
        0xA8C8 ErasePoly(poly: Address);
        0xA8C9 InvertPoly(poly: Address);
        0xA8CA FillPoly(poly: Address, pat: Address);
        0xA8D2 FrameRgn(rgn: Address);
        0xA8D3 PaintRgn(rgn: Address);
        0xA8D4 EraseRgn(rgn: Address);
        0xA8D5 InverRgn | InvertRgn(rgn: Address);
        0xA8D6 FillRgn(rgn: Address, pat: Address);
    }

    /// QuickDraw's polygons and regions, as they are described by drawing.
    Outlines {
        0xA8CB OpenPoly() -> Long;
        0xA8CC ClosePgon | ClosePoly();
        0xA8CD KillPoly(poly: Address);
        0xA8CE OffSetPoly(poly: Address, dh: Word, dv: Word);
        0xA8FC MapPoly(poly: Address, srcRect: Address, dstRect: Address);
        0xA8DA OpenRgn();
        0xA8DB CloseRgn(dstRgn: Address);
    }

    /// QuickDraw's moving of bits.
    Bits {
        0xA8EC CopyBits(srcBits: Address, dstBits: Address, srcRect: Address, dstRect: Address,
            mode: Word, maskRgn: Address);
        0xA8EF ScrollRect(r: Address, dh: Word, dv: Word, updateRgn: Address);
        0xA865 GetPixel(h: Word, v: Word) -> Boolean;
        0xA94B PlotIcon(r: Address, theIcon: Address);
        0xA8CF PackBits(srcPtr: Address, dstPtr: Address, srcBytes: Word);
        0xA8D0 UnpackBits(srcPtr: Address, dstPtr: Address, dstBytes: Word);
    }

    /// QuickDraw's regions.
    Regions {
        0xA8D8 NewRgn() -> Long;
        0xA8D9 DisposRgn | DisposeRgn(rgn: Address);
        0xA8DC CopyRgn(srcRgn: Address, dstRgn: Address);
        0xA8DD SetEmptyRgn(rgn: Address);
        0xA8DE SetRecRgn | SetRectRgn(rgn: Address, left: Word, top: Word, right: Word,
            bottom: Word);
        0xA8DF RectRgn(rgn: Address, r: Address);
        0xA8E0 OfSetRgn | OffsetRgn(rgn: Address, dh: Word, dv: Word);
        0xA8E1 InSetRgn(rgn: Address, dh: Word, dv: Word);
        0xA8FB MapRgn(rgn: Address, srcRect: Address, dstRect: Address);
        0xA8E4 SectRgn(srcRgnA: Address, srcRgnB: Address, dstRgn: Address);
        0xA8E5 UnionRgn(srcRgnA: Address, srcRgnB: Address, dstRgn: Address);
        0xA8E6 DiffRgn(srcRgnA: Address, srcRgnB: Address, dstRgn: Address);
        0xA8E7 XOrRgn(srcRgnA: Address, srcRgnB: Address, dstRgn: Address);
        0xA8E2 EmptyRgn(rgn: Address) -> Boolean;
        0xA8E3 EqualRgn(rgnA: Address, rgnB: Address) -> Boolean;
        0xA8E8 PtInRgn(pt: Long, rgn: Address) -> Boolean;
        0xA8E9 RectInRgn(r: Address, rgn: Address) -> Boolean;
    }

    /// QuickDraw's text.
    Text {
        0xA887 TextFont(font: Word);
        0xA88A TextSize(size: Word);
        0xA888 TextFace(face: Char);
        0xA889 TextMode(mode: Word);
        0xA883 DrawChar(ch: Char);
        0xA884 DrawString(s: Address);
        0xA885 DrawText(textBuf: Address, firstByte: Word, byteCount: Word);
        0xA88D CharWidth(ch: Char) -> Word;
        0xA88C StringWidth(s: Address) -> Word;
        0xA886 TextWidth(textBuf: Address, firstByte: Word, byteCount: Word) -> Word;
        0xA88B GetFontInfo(info: Address);
        0xA9CE TextBox(text: Address, length: Long, r: Address, just: Word);
    }

    /// The names of the fonts.
    Fonts {
        0xA900 GetFNum(fontName: Address, theNum: Address);
        0xA902 RealFont(fontNum: Word, size: Word) -> Boolean;
    }

    /// QuickDraw's pictures, in black and white.
    Pictures {
        0xA8F3 OpenPicture(picFrame: Address) -> Long;
        0xA8F4 ClosePicture();
        0xA8F2 PicComment(kind: Word, dataSize: Word, dataHandle: Address);
        0xA8F6 DrawPicture(picture: Address, dstRect: Address);
        0xA8F5 KillPicture(picture: Address);
    }

    /// The cursor.
    Cursor {
        0xA850 InitCursor();
        0xA851 SetCursor(crsr: Address);
        0xA852 HideCursor();
        0xA853 ShowCursor();
        0xA856 ObscureCursor();
        0xA855 ShieldCursor(shieldRect: Address, offsetPt: Long);
    }

    /// Random numbers, bits and fixed-point numbers.
    Utilities {
        0xA861 Random() -> Word;
        0xA866 StuffHex(thingPtr: Address, s: Address);
        0xA85D BitTst(bytePtr: Address, bitNum: Long) -> Boolean;
        0xA85E BitSet(bytePtr: Address, bitNum: Long);
        0xA85F BitClr(bytePtr: Address, bitNum: Long);
        0xA858 BitAnd(a: Long, b: Long) -> Long;
        0xA85B BitOr(a: Long, b: Long) -> Long;
        0xA859 BitXOr(a: Long, b: Long) -> Long;
        0xA85A BitNot(a: Long) -> Long;
        0xA85C BitShift(a: Long, count: Word) -> Long;
        0xA86A HiWord(x: Long) -> Word;
        0xA86B LoWord(x: Long) -> Word;
        0xA867 LongMul(a: Long, b: Long, dst: Address);
        0xA868 FixMul(a: Long, b: Long) -> Long;
        0xA869 FixRatio(numer: Word, denom: Word) -> Long;
        0xA86C FixRound(x: Long) -> Word;
    }

    /// Copying, joining and comparing text and handles.
    Strings {
        0xA906 NewString(s: Address) -> Long;
        0xA907 SetString(text: Address, s: Address);
        0xA03C CmpString(first: A0, second: A1, lengths: D0) -> D0;
        0xA050 RelString(first: A0, second: A1, lengths: D0) -> D0;
        0xA054 UprString(text: A0, length: D0);
        0xA9E0 Munger(handle: Address, offset: Long, ptr1: Address, len1: Long, ptr2: Address,
            len2: Long) -> Long;
        0xA9E1 HandToHand(handle: A0) -> A0;
        0xA9E3 PtrToHand(from: A0, size: D0) -> A0;
        0xA9E2 PtrToXHand(from: A0, handle: A1, size: D0) -> A0;
        0xA9E4 HandAndHand(first: A0, handle: A1) -> A0;
        0xA9EF PtrAndHand(from: A0, handle: A1, size: D0) -> A0;
    }

    /// The scrap, in which a program keeps what is cut or copied.
    Scrap {
        0xA9F9 InfoScrap() -> Long;
        0xA9FC ZeroScrap() -> Long;
        0xA9FE PutScrap(length: Long, theType: Long, source: Address) -> Long;
        0xA9FD GetScrap(handle: Address, theType: Long, offset: Address) -> Long;
        0xA9FB LodeScrap | LoadScrap() -> Long;
        0xA9FA UnlodeScrap | UnloadScrap() -> Long;
    }

    /// Resources, and the files that hold them.
    Resources {
        0xA9B1 CreateResFile(fileName: Address);
        0xA997 OpenResFile(fileName: Address) -> Word;
        0xA9C4 OpenRFPerm(fileName: Address, vRefNum: Word, permission: Word) -> Word;
        0xA999 UpdateResFile(refNum: Word);
        0xA99A CloseResFile(refNum: Word);
        0xA998 UseResFile(refNum: Word);
        0xA994 CurResFile() -> Word;
        0xA9F6 GetResFileAttrs(refNum: Word) -> Word;
        0xA9F7 SetResFileAttrs(refNum: Word, attrs: Word);
        0xA9AF ResError() -> Word;
        0xA99B SetResLoad(load: Boolean);
        0xA993 SetResPurge(install: Boolean);
        0xA9A0 GetResource(theType: Long, ID: Word) -> Long;
        0xA81F Get1Resource(theType: Long, ID: Word) -> Long;
        0xA9A1 GetNamedResource(theType: Long, name: Address) -> Long;
        0xA820 Get1NamedResource(theType: Long, name: Address) -> Long;
        0xA99C CountResources(theType: Long) -> Word;
        0xA80D Count1Resources(theType: Long) -> Word;
        0xA99D GetIndResource(theType: Long, index: Word) -> Long;
        0xA80E Get1IxResource | Get1IndResource(theType: Long, index: Word) -> Long;
        0xA99E CountTypes() -> Word;
        0xA81C Count1Types() -> Word;
        0xA99F GetIndType(theType: Address, index: Word);
        0xA80F Get1IxType | Get1IndType(theType: Address, index: Word);
        0xA9C1 UniqueID(theType: Long) -> Word;
        0xA810 Unique1ID(theType: Long) -> Word;
        0xA9BA GetString(stringID: Word) -> Long;
        0xA9BB GetIcon(iconID: Word) -> Long;
        0xA9B8 GetPattern(patID: Word) -> Long;
        0xA9BC GetPicture(picID: Word) -> Long;
        0xA9B9 GetCursor(cursorID: Word) -> Long;
        0xA9A2 LoadResource(theResource: Address);
        0xA9A3 ReleaseResource(theResource: Address);
        0xA992 DetachResource(theResource: Address);
        0xA9A4 HomeResFile(theResource: Address) -> Word;
        0xA9A5 SizeRsrc | SizeResource(theResource: Address) -> Long;
        0xA821 MaxSizeRsrc(theResource: Address) -> Long;
        0xA9A8 GetResInfo(theResource: Address, theID: Address, theType: Address, name: Address);
        0xA9A9 SetResInfo(theResource: Address, ID: Word, name: Address);
        0xA9A6 GetResAttrs(theResource: Address) -> Word;
        0xA9A7 SetResAttrs(theResource: Address, attrs: Word);
        0xA9AB AddResource(handle: Address, theType: Long, ID: Word, name: Address);
        0xA9AD RmveResource(theResource: Address);
        0xA9AA ChangedResource(theResource: Address);
        0xA9B0 WriteResource(theResource: Address);
    }

    /// Pointers and handles.
    Memory {
        0xA11E NewPtr(size: D0) -> A0;
        0xA01F DisposPtr | DisposePtr(pointer: A0);
        0xA021 GetPtrSize(pointer: A0) -> D0;
        0xA020 SetPtrSize(pointer: A0, size: D0);
        0xA122 NewHandle(size: D0) -> A0;
        0xA023 DisposHandle | DisposeHandle(handle: A0);
        0xA029 HLock(handle: A0);
        0xA02A HUnlock(handle: A0);
        0xA049 HPurge(handle: A0);
        0xA04A HNoPurge(handle: A0);
        0xA025 GetHandleSize(handle: A0) -> D0;
        0xA024 SetHandleSize(handle: A0, size: D0);
        0xA166 NewEmptyHandle() -> A0;
        0xA02B EmptyHandle(handle: A0);
        0xA027 ReAllocHandle(handle: A0, size: D0);
        0xA128 RecoverHandle(pointer: A0) -> A0;
        0xA069 HGetState(handle: A0) -> D0;
        0xA06A HSetState(handle: A0, flags: D0);
        0xA067 HSetRBit(handle: A0);
        0xA068 HClrRBit(handle: A0);
        0xA02E BlockMove(from: A0, to: A1, count: D0);
        0xA055 StripAddress(address: D0) -> D0;
        0xA064 MoveHHi(handle: A0);
        0xA036 MoreMasters();
        0xA063 MaxApplZone();
        0xA01C FreeMem() -> D0;
        0xA11D MaxMem() -> D0;
        0xA061 MaxBlock() -> D0;
        0xA162 PurgeSpace() -> D0;
        0xA04C CompactMem(size: D0) -> D0;
        0xA04D PurgeMem(size: D0);
        0xA040 ResrvMem(size: D0);
        0xA065 StackSpace() -> D0;
        0xA02D SetApplLimit(limit: A0);
        0xA04B SetGrowZone(routine: A0);
        0xA11A GetZone() -> A0;
        0xA01B SetZone(zone: A0);
        0xA126 HandleZone(handle: A0) -> A0;
        0xA148 PtrZone(pointer: A0) -> A0;
    }

    /// Files and the console.
    Files {
        0xA000 Open(block: A0);
        0xA00A OpenRF(block: A0);
        0xA001 Close(block: A0);
        0xA002 Read(block: A0);
        0xA003 Write(block: A0);
        0xA004 Control(block: A0);
        0xA005 Status(block: A0);
        0xA006 KillIO(block: A0);
        0xA007 GetVolInfo(block: A0);
        0xA008 Create(block: A0);
        0xA009 Delete(block: A0);
        0xA00B ReName(block: A0);
        0xA00C GetFileInfo(block: A0);
        0xA00D SetFileInfo(block: A0);
        0xA010 Allocate(block: A0);
        0xA011 GetEOF(block: A0);
        0xA012 SetEOF(block: A0);
        0xA013 FlushVol(block: A0);
        0xA014 GetVol(block: A0);
        0xA015 SetVol(block: A0);
        0xA018 GetFPos(block: A0);
        0xA044 SetFPos(block: A0);
        0xA045 FlushFile(block: A0);
        0xA260 HFSDispatch(block: A0, selector: D0);
    }

    /// Standard File and number conversion.
    Packages {
        0xA9EA Pack3();
        0xA9EA[1] SFPutFile(corner: Long, prompt: Address, origName: Address, dlgHook: Long,
            reply: Address);
        0xA9EA[2] SFGetFile(corner: Long, prompt: Address, fileFilter: Long, numTypes: Word,
            typeList: Address, dlgHook: Long, reply: Address);
        0xA9EA[3] SFPPutFile(corner: Long, prompt: Address, origName: Address, dlgHook: Long,
            reply: Address, dlgID: Word, filterProc: Long);
        0xA9EA[4] SFPGetFile(corner: Long, prompt: Address, fileFilter: Long, numTypes: Word,
            typeList: Address, dlgHook: Long, reply: Address, dlgID: Word, filterProc: Long);
        0xA9EE Pack7();
        0xA9EE[0] NumToString(number: D0, text: A0);
        0xA9EE[1] StringToNum(text: A0) -> D0;
    }

    /// Floating point. The operation word on the stack tells how many operands lie under it.
    Floats {
        0xA9EB FP68K | Pack4();
    }

    /// Traps that no Macintosh had.
    Additions {
        0xA0F8 Guard(start: A0, end: A1, access: D0);
        0xA0F9 WantKeys(idle: D0);
        0xA0FA OpenText(block: A0);
        0xA0FB ExitStatus(status: D0);
        0xA0FC ReadPattern(block: A0);
        0xA0FD WritePattern(block: A0);
        0xA0FE Hurry(on: D0);
    }
}
