; Events. The application takes them all, and passes on the keys that have been
; queued, and the clicks and commands that are for the language's own program.

; In place of _GetNextEvent and _EventAvail.
TakeEvent
        MOVEQ   #1,D1
        BRA.S   GiveEvent
SeeEvent
        MOVEQ   #0,D1
GiveEvent
        MOVE.L  4(SP),A0
        MOVE    8(SP),D2
        LEA     FindEvent,A1
        BSR     Aside
        MOVE.L  (SP)+,A0
        ADDQ    #6,SP
        MOVE    D0,(SP)
        JMP     (A0)

; Fills the record at A0 with an event in the mask D2, and uses it up if D1 is 1.
FindEvent
        MOVE    Taken(A5),D0
        CMP     Queued(A5),D0
        BNE.S   @1
        CLR     Taken(A5)
        CLR     Queued(A5)
        MOVEM.L D1-D2/A0,-(SP)
        BSR.S   DoOneEvent
        MOVE.B  Picked+rGood(A5),D0
        AND.B   LineFlag(A5),D0
        BNE     LoadPicked
        MOVEM.L (SP)+,D1-D2/A0
@1      MOVE.L  A0,A1
        LEA     Passed(A5),A0
        MOVE    evtNum(A0),D0
        BEQ.S   @2
        CMP     #everyEvent,D2          ; one that asks only for keys wants text
        BNE.S   @2
        MOVEQ   #evtBlkSize,D0
        _BlockMove
        TST     D1
        BEQ.S   @3
        CLR     evtNum(A0)
        BRA.S   @3
@2      LEA     Event(A5),A0
        MOVEQ   #evtBlkSize,D0
        _BlockMove
        CLR     evtNum(A1)
        CLR.L   evtMessage(A1)
        CLR.B   evtMeta(A1)
        MOVE    Taken(A5),D3
        CMP     Queued(A5),D3
        BEQ.S   @4
        BTST    #keyDwnEvt,D2
        BEQ.S   @4
        MOVE    #keyDwnEvt,evtNum(A1)
        LEA     Queue(A5),A0
        MOVE.B  0(A0,D3),evtMessage+3(A1)
        ADD     D1,Taken(A5)
@3      MOVE    #$100,D0
@4      RTS

DoOneEvent
        _SystemTask
        BSR     KeepCanvas
        CLR     -(SP)
        MOVE    #everyEvent,-(SP)
        PEA     Event(A5)
        _GetNextEvent
        ADDQ    #2,SP
        MOVE    Event+evtNum(A5),D0
        CMP     #mButDwnEvt,D0
        BEQ.S   MouseDown
        CMP     #updatEvt,D0
        BEQ     Update
        CMP     #autoKeyEvt,D0
        BEQ.S   KeyDown
        CMP     #keyDwnEvt,D0
        BNE     Done

KeyDown MOVE    Event+evtMessage+2(A5),D3
        BTST    #cmdKey-8,Event+evtMeta(A5)
        BEQ     TypeKey
        CLR.L   -(SP)
        MOVE    D3,-(SP)
        _MenuKey
        MOVE.L  (SP)+,D0
        BNE     Command
        CMP.B   #'.',D3
        BNE.S   PassOn
Break   ST      BreakFlag(A5)
        CLR     Length(A5)
        RTS

MouseDown
        CLR     -(SP)
        MOVE.L  Event+evtMouse(A5),-(SP)
        PEA     Clicked(A5)
        _FindWindow
        MOVE    (SP)+,D0
        CMP     #inMenuBar,D0
        BEQ     PullMenu
        MOVE.L  Clicked(A5),D1
        BEQ     Done
        CMP.L   Canvas(A5),D1
        BEQ.S   PassOn
        CMP     #inDrag,D0
        BNE     Done
        MOVE.L  D1,-(SP)
        MOVE.L  Event+evtMouse(A5),-(SP)
        MOVE.L  GrayRgn,A0
        MOVE.L  (A0),A0
        MOVE.L  rgnBBox(A0),Desktop(A5)
        MOVE.L  rgnBBox+4(A0),Desktop+4(A5)
        PEA     Desktop(A5)
        _DragWindow
        RTS

PassOn  LEA     Event(A5),A0
        LEA     Passed(A5),A1
        MOVEQ   #evtBlkSize,D0
        _BlockMove
        RTS

Update  MOVE.L  Event+evtMessage(A5),D7
        MOVE.L  D7,-(SP)
        MOVE.L  D7,-(SP)
        _BeginUpdate
        CMP.L   Console(A5),D7
        BEQ.S   @1
        BSR     DrawCanvas
        BRA.S   @2
@1      BSR     EnterConsole
        BSR     DrawConsole
        BSR     LeaveConsole
@2      _EndUpdate
        RTS

; For when a program is busy: keeps the canvas up to date, and looks for
; command-period.
Glance  BSR     KeepCanvas
        CLR     -(SP)
        MOVE    #keyDownMask,-(SP)
        PEA     Event(A5)
        _EventAvail
        TST.B   (SP)+
        BEQ     Done
        BTST    #cmdKey-8,Event+evtMeta(A5)
        BEQ     Done
        CMP.B   #'.',Event+evtMessage+3(A5)
        BNE     Done
        MOVEQ   #keyDownMask+autoKeyMask,D0
        _FlushEvents
        BRA     Break

; A program that is busy with the mouse or the clock calls one of these two.
        .MACRO  AfterGlance
        MOVE.L  (SP)+,Waiter(A5)
        LEA     Glance,A1
        BSR     Aside
        %1
        MOVE.L  Waiter(A5),-(SP)
        RTS
        .ENDM

Button  AfterGlance _Button
Delay   AfterGlance _Delay

Event       DS.B evtBlkSize
Passed      DS.B evtBlkSize             ; for the language, unless it is null
Clicked     DS.L 1
Desktop     DS.B 8
Waiter      DS.L 1
