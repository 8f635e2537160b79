; A box with a message and buttons. With no resources to describe it to the
; Dialog Manager, it is a plain window.

AlertPlace  DC  80,56,236,456
MessageBox  DC  12,68,114,392

; A button is its rectangle, the key that pushes it, and its label. The first of
; a list has the ring.
btnKey      EQU 8
btnLabel    EQU 9
btnSize     EQU 20

OKButton    DC  122,310,142,386
            DC.B EscapeKey,2,'OK'
            .ALIGN 2

Answers     DC  122,310,142,386
            DC.B 's',5,'Save…     '
            DC  122,216,142,292
            DC.B EscapeKey,6,'Cancel    '
            DC  122,68,142,164
            DC.B 'd',10,'Don’t Save'
AnswerCount  EQU 3
CancelAnswer EQU 1

EnterKey    EQU $03
ReturnKey   EQU $0D
EscapeKey   EQU $1B

; The emblem is a glider. These are the h and v of its cells.
Emblem      DC  28,14, 42,28, 14,42, 28,42, 42,42
EmblemCells EQU 5
EmblemCell  EQU 13

AboutText
        DC.B    @2-@1
@1      DC.B    'Conway’s Game of Life, on Israel Urieli’s',ReturnKey
        DC.B    '78-byte RePTIL kernel of 1987.',ReturnKey,ReturnKey
        DC.B    'Click or drag to set and clear cells. Return starts and '
        DC.B    'stops, and the space bar takes one step.'
@2
        .ALIGN  2

About
        LEA     AboutText,A0

; Shows the string at A0 until the user has seen it.
Alert
        LEA     OKButton,A1
        MOVEQ   #1,D0
        BRA.S   Converse

; Asks the question at A0. Gives the number of the answer, from 0, in D0.
Ask
        LEA     Answers,A1
        MOVEQ   #AnswerCount,D0

Buttons     EQU A6
ButtonCount EQU D5
Chosen      EQU D4                      ; the number of the button at A2

Converse
        MOVEM.L D3-D5/A6,-(SP)
        MOVE.L  A0,A2
        MOVE.L  A1,Buttons
        MOVE    D0,ButtonCount
        _InitCursor
        CLR.L   -(SP)
        CLR.L   -(SP)                   ; in the heap
        PEA     AlertPlace
        PEA     Name(A5)                ; a title, which it does not show
        ST      -(SP)                   ; visible
        MOVE    #dBoxProc,-(SP)
        MOVE.L  #-1,-(SP)               ; in front
        SF      -(SP)                   ; no close box
        CLR.L   -(SP)
        _NewWindow                      ; it stays on the stack to the end
        MOVE.L  (SP),-(SP)
        _SetPort
        MOVE    #sysFont,-(SP)
        _TextFont
        MOVE.L  A2,A0
        LEA     MessageBox,A1
        BSR     ShowString
        BSR     DrawEmblem
        BSR     DrawButtons
        BSR.S   AwaitAnswer
        _DisposWindow
        MOVE.L  Window(A5),-(SP)
        _SetPort
        MOVE    Chosen,D0
        MOVEM.L (SP)+,D3-D5/A6
        RTS

; Offers each event to each button in turn.
AwaitAnswer
        MOVEA   #1,A0
        _Delay
        CLR     -(SP)
        MOVE    #mDownMask+keyDownMask,-(SP)
        PEA     Event(A5)
        _GetNextEvent
        TST.B   (SP)+
        BEQ     AwaitAnswer
        BSR     LocalMouse
        MOVE.L  Buttons,A2
        MOVEQ   #0,Chosen
@1      CMP     #keyDwnEvt,Event+evtNum(A5)
        BNE.S   @2
        MOVE.B  Event+evtMessage+3(A5),D0
        CMP.B   #ReturnKey,D0
        BEQ.S   @4
        CMP.B   #EnterKey,D0
        BEQ.S   @4
        CMP.B   btnKey(A2),D0
        BEQ.S   @4
        BRA.S   @3
@2      MOVEQ   #0,D3                   ; whether it is lit
        BSR.S   LightButton
        TST.B   D3
        BNE.S   PressButton
@3      LEA     btnSize(A2),A2
        ADDQ    #1,Chosen
        CMP     ButtonCount,Chosen
        BNE     @1
        BRA     AwaitAnswer
@4      RTS

; The button is lit while the mouse is in it, and counts if it is let go there.
PressButton
        PEA     Event+evtMouse(A5)
        _GetMouse
        BSR.S   LightButton
        CLR     -(SP)
        _StillDown
        TST.B   (SP)+
        BNE     PressButton
        TST.B   D3
        BEQ     AwaitAnswer
        RTS

LightButton
        CLR     -(SP)
        MOVE.L  Event+evtMouse(A5),-(SP)
        PEA     (A2)
        _PtInRect
        MOVE.B  (SP)+,D0
        CMP.B   D0,D3
        BEQ.S   @1
        MOVE.B  D0,D3
        PEA     (A2)
        MOVE.L  #10<<16+10,-(SP)
        _InverRoundRect
@1      RTS

DrawButtons
        MOVE.L  Buttons,A2
        MOVE    ButtonCount,D3
@1      CLR     -(SP)
        PEA     btnLabel(A2)
        _StringWidth
        MOVE    left(A2),D0
        ADD     right(A2),D0
        SUB     (SP),D0
        ASR     #1,D0
        MOVE    D0,(SP)
        MOVE    bottom(A2),-(SP)
        SUBQ    #5,(SP)
        _MoveTo
        PEA     btnLabel(A2)
        _DrawString
        PEA     (A2)
        MOVE.L  #10<<16+10,-(SP)
        _FrameRoundRect
        LEA     btnSize(A2),A2
        SUBQ    #1,D3
        BNE     @1
        MOVE.L  topLeft(Buttons),Box+topLeft(A5)
        MOVE.L  botRight(Buttons),Box+botRight(A5)
        PEA     Box(A5)                 ; the heavy ring says that Return will do
        MOVE    #-4,-(SP)
        MOVE    #-4,-(SP)
        _InsetRect
        MOVE.L  #3<<16+3,-(SP)
        _PenSize
        PEA     Box(A5)
        MOVE.L  #18<<16+18,-(SP)
        _FrameRoundRect
        RTS

DrawEmblem
        LEA     Emblem,A2
        MOVEQ   #EmblemCells-1,D3
@1      CLR.L   Box+topLeft(A5)
        MOVE.L  #EmblemCell<<16+EmblemCell,Box+botRight(A5)
        PEA     Box(A5)
        MOVE    (A2)+,-(SP)
        MOVE    (A2)+,-(SP)
        _OffsetRect
        PEA     Box(A5)
        _PaintOval
        DBRA    D3,@1
        RTS

Box         DS.B 8
