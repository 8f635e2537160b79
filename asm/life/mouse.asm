; What the mouse does.

MouseDown
        CLR     -(SP)
        MOVE.L  Event+evtMouse(A5),-(SP)
        PEA     Clicked(A5)
        _FindWindow
        MOVE    (SP)+,D0
        CMP     #inMenuBar,D0
        BEQ     PullMenu
        CMP     #inContent,D0
        BEQ.S   Paint
        CMP     #inDrag,D0
        BEQ.S   Drag
        CMP     #inGoAway,D0
        BNE.S   @1
        CLR     -(SP)
        MOVE.L  Window(A5),-(SP)
        MOVE.L  Event+evtMouse(A5),-(SP)
        _TrackGoAway
        TST.B   (SP)+
        BNE     Leave
@1      RTS

Drag
        _InitCursor
        MOVE.L  Window(A5),-(SP)
        MOVE.L  Event+evtMouse(A5),-(SP)
        MOVE.L  GrafGlobals(A5),A0
        PEA     screenBits+bounds(A0)
        _DragWindow
        RTS

; A click turns a cell over. A drag makes every cell on its way the same as that
; first one has become.
Column  EQU     D3
Row     EQU     D4
Erasing EQU     D5                      ; in its low byte

Paint
        BSR     LocalMouse
        MOVE    Event+evtMouse+h(A5),Column
        MOVE    Event+evtMouse+v(A5),Row
        ASR     #CellShift,Column
        ASR     #CellShift,Row
        BSR.S   PaintedCell
        BCC.S   @3
        BSR     Remember
        ST      DrawnFlag(A5)
        BCHG    D0,(A1)
        SNE     Erasing
@1      BSR     ShowBoard
@2      CLR     -(SP)
        _StillDown
        TST.B   (SP)+
        BEQ.S   @3
        PEA     Event+evtMouse(A5)
        _GetMouse
        MOVEM   Event+evtMouse(A5),D6/D7
        ASR     #CellShift,D6
        ASR     #CellShift,D7
        SUB     Row,D6
        SUB     Column,D7
        MOVE    D6,D0
        OR      D7,D0
        BEQ     @2
        BSR.S   PaintLine
        BRA     @1
@3      RTS

; As FindCell, for Column and Row of the board.
PaintedCell
        LEA     Board(A5),A0
        MOVE    Column,D0
        MOVE    Row,D1
        BRA     FindCell

; Adds %3 to the fraction in %2, of which D2 make a cell, and carries into %1.
        .MACRO  Advance
        ADDA    %3,%2
        CMPA    D2,%2
        BLT.S   @1
        SUBA    D2,%2
        ADDQ    #1,%1
@1      CMPA    #0,%2
        BGE.S   @2
        ADDA    D2,%2
        SUBQ    #1,%1
@2
        .ENDM

; Moves D6 rows down and D7 columns across, and paints the cells on the way, as
; a quick mouse leaps over many. There is a step for each cell of the longer
; side. A2 and A6 hold how far into its cell each step lands, in steps.
PaintLine
        MOVE    D6,D0
        BPL.S   @1
        NEG     D0
@1      MOVE    D7,D2
        BPL.S   @2
        NEG     D2
@2      CMP     D0,D2
        BGE.S   @3
        MOVE    D0,D2
@3      MOVE    D2,-(SP)                ; steps to go
        MOVE    D2,D0
        LSR     #1,D0                   ; start from the middle of the cell
        MOVE    D0,A2
        MOVE    D0,A6
@4      Advance Row,A2,D6
        Advance Column,A6,D7
        BSR     PaintedCell
        BCC.S   @6
        TST.B   Erasing
        BNE.S   @5
        BSET    D0,(A1)
        BRA.S   @6
@5      BCLR    D0,(A1)
@6      SUBQ    #1,(SP)
        BNE     @4
        ADDQ    #2,SP
        RTS

; Shows a cross over the cells, and the arrow anywhere else.
ShapeCursor
        BSR.S   LocalMouse
        CLR     -(SP)
        MOVE.L  Event+evtMouse(A5),-(SP)
        PEA     Picture
        _PtInRect
        TST.B   (SP)+
        BEQ.S   @1
        CLR.L   -(SP)
        MOVE    #crossCursor,-(SP)
        _GetCursor
        MOVE.L  (SP)+,A0
        MOVE.L  (A0),-(SP)
        _SetCursor
        RTS
@1      _InitCursor
        RTS

; Changes the event's point to the current port's coordinates.
LocalMouse
        PEA     Event+evtMouse(A5)
        _GlobalToLocal
        RTS

Clicked     DS.L 1
