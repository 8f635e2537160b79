; Drawing the console. But for the first two, these need it to be the current port.

EnterConsole
        PEA     OldPort(A5)
        _GetPort
        MOVE.L  Console(A5),-(SP)
        _SetPort
        RTS

LeaveConsole
        MOVE.L  OldPort(A5),-(SP)
        _SetPort
        RTS

; Looks D0 lines further back, as far as there are any.
ScrollBack
        ADD     Back(A5),D0
        MOVE    Older(A5),D1
        SUB     Rows(A5),D1
        ADDQ    #1,D1
        CMP     D1,D0
        BLE.S   @1
        MOVE    D1,D0
@1      TST     D0
        BPL.S   ScrollTo
ScrollHome
        MOVEQ   #0,D0
ScrollTo
        CMP     Back(A5),D0
        BEQ     Done
        MOVE    D0,Back(A5)

DrawConsole
        MOVE.L  Console(A5),A0
        PEA     portRect(A0)
        _EraseRect
        MOVE    Older(A5),-(SP)
        BEQ.S   @2
@1      MOVE    (SP),D0
        BSR.S   DrawOldLine
        SUBQ    #1,(SP)
        BNE     @1
@2      ADDQ    #2,SP

; After its output comes as much of the end of what is being typed as fits, and a
; caret.
DrawLastLine
        LINK    A6,#-LineWidth
        MOVE.L  Lines(A5),A0
        LEA     LastLine(A0),A0
        MOVE.L  SP,A1
        MOVEQ   #LineWidth,D0
        _BlockMove
        ADDA    Column(A5),A1
        MOVEQ   #LineWidth-1,D0
        SUB     Column(A5),D0           ; the room
        BMI.S   @2
        MOVE    Length(A5),D1
        CMP     D1,D0
        BLS.S   @1
        MOVE    D1,D0
@1      LEA     Typing(A5),A0
        ADDA    D1,A0
        SUBA    D0,A0
        MOVE.B  #'_',0(A1,D0)
        _BlockMove
@2      MOVE.L  SP,A0
        MOVEQ   #0,D0
        BSR.S   DrawLine
        UNLK    A6
Done    RTS

; Draws the line that is D0 before the last.
DrawOldLine
        MOVE    D0,D1
        MULU    #LineWidth,D1
        MOVE.L  Lines(A5),A0
        LEA     LastLine(A0),A0
        SUBA    D1,A0

; Draws the text at A0 in that line's place, if it is in view.
DrawLine
        MOVE    Rows(A5),D1
        SUBQ    #1,D1
        CMP     Older(A5),D1
        BLS.S   @1
        MOVE    Older(A5),D1
@1      ADD     Back(A5),D1
        SUB     D0,D1
        CMP     Rows(A5),D1
        BHS     Done
        MOVE.L  A0,-(SP)
        MOVE.L  #LineWidth<<16,-(SP)
        MOVE    #Indentation,-(SP)
        MULU    #CellHeight,D1
        ADD     #CellAscent,D1
        MOVE    D1,-(SP)
        _MoveTo
        _DrawText
        RTS

Rows        DS   1                      ; in the window
Back        DS   1                      ; how far the user has scrolled
OldPort     DS.L 1
