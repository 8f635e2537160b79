; The console: a window on the last lines of output.
;
; Lines holds them all, padded with blanks, and the newest is always its last.
; Text is Mac Roman here, and UTF-8 in the language.

LineWidth   EQU 80
LineCount   EQU 120
LastLine    EQU (LineCount-1)*LineWidth

CellWidth   EQU 6                       ; of Monaco 9
CellHeight  EQU 11
CellAscent  EQU 9
Indentation EQU 4
TallRows    EQU 26
ShortRows   EQU 6
ConsoleLeft EQU 12
ConsoleBottom EQU 336
ConsoleWidth EQU LineWidth*CellWidth+2*Indentation

OutputPort  EQU -7
PromptPort  EQU -9
AsksForLine EQU 5                       ; as a prompt, it is not shown
NewLineCode EQU $0A

OpenConsole
        MOVE.L  #LineCount*LineWidth,D0
        BSR     TakeHeap
        MOVE.L  A0,Lines(A5)
        MOVE    #LineCount*LineWidth-1,D0
@1      MOVE.B  #' ',(A0)+
        DBRA    D0,@1
        CLR.L   -(SP)
        CLR.L   -(SP)                   ; in the heap
        PEA     Everywhere
        PEA     CurApName
        SF      -(SP)                   ; not yet visible
        MOVE    #noGrowDocProc,-(SP)
        MOVE.L  #-1,-(SP)               ; in front
        SF      -(SP)                   ; no close box
        CLR.L   -(SP)
        _NewWindow
        MOVE.L  (SP),Console(A5)
        _SetPort
        MOVE    #monaco,-(SP)
        _TextFont
        MOVE    #9,-(SP)
        _TextSize
        MOVE    #srcCopy,-(SP)
        _TextMode
        MOVEQ   #TallRows,D0
        BSR.S   SizeConsole
        MOVE.L  Console(A5),-(SP)
        _ShowWindow
        RTS

; Gives it D0 rows, at the bottom of the screen. It must be the current port.
SizeConsole
        MOVE    D0,Rows(A5)
        CLR     Back(A5)
        MULU    #CellHeight,D0
        ADDQ    #4,D0
        MOVE.L  Console(A5),-(SP)
        MOVE    #ConsoleLeft,-(SP)
        MOVE    #ConsoleBottom,-(SP)
        SUB     D0,(SP)
        SF      -(SP)
        MOVE.L  Console(A5),-(SP)
        MOVE    #ConsoleWidth,-(SP)
        MOVE    D0,-(SP)
        ST      -(SP)
        _SizeWindow
        _MoveWindow
        BRA     DrawConsole

; In place of _Write.
WriteText
        CMP     #OutputPort,ioRefNum(A0)
        BEQ.S   @1
        CMP     #PromptPort,ioRefNum(A0)
        BEQ.S   @1
        _Write
        RTS
@1      LEA     @2,A1
        BRA     Aside

; Text on the prompts' port that does not end its line asks for a line.
@2      MOVE.L  ioBuffer(A0),A3
        MOVE.L  ioReqCount(A0),D7
        MOVE.L  D7,ioActCount(A0)
        BEQ.S   @4
        CMP     #PromptPort,ioRefNum(A0)
        BNE.S   @3
        CMP.B   #NewLineCode,-1(A3,D7.L)
        SNE     LineFlag(A5)
@3      BSR.S   ShowText
        BSR     Glance
@4      MOVEQ   #0,D0
        RTS

; Shows the string at A0 on a line of its own.
ShowLine
        MOVEQ   #0,D7
        MOVE.B  (A0)+,D7
        MOVE.L  A0,A3
        BSR.S   ShowText
        LEA     @1,A3
        MOVEQ   #1,D7
        BRA.S   ShowText
@1      DC.B    NewLineCode,0

; Shows D7 bytes of UTF-8 from A3.
ShowText
        BSR     EnterConsole
        BSR     ScrollHome
@1      MOVEQ   #0,D0
        MOVE.B  (A3)+,D0
        BSR.S   PutByte
        SUBQ.L  #1,D7
        BGT     @1
        BSR     DrawLastLine
        BRA     LeaveConsole

; A character may come in several calls, so Code gathers its bits.
PutByte TST.B   D0
        BPL.S   PutCharacter
        CMP     #$C0,D0
        BLO.S   @2
        MOVEQ   #0,D1
        MOVEQ   #$3F,D2
@1      ADDQ    #1,D1                   ; a byte will follow for each further 1
        LSR     #1,D2
        MOVE    D2,D3
        ADDQ    #1,D3
        AND     D0,D3
        BNE     @1
        MOVE    D1,BytesDue(A5)
        AND.L   D2,D0
        MOVE.L  D0,Code(A5)
        RTS
@2      MOVE.L  Code(A5),D1
        LSL.L   #6,D1
        AND     #$3F,D0
        OR      D0,D1
        MOVE.L  D1,Code(A5)
        SUBQ    #1,BytesDue(A5)
        BEQ.S   @3
        RTS
@3      LEA     Unicodes+2*128,A0
        MOVEQ   #128-1,D2
        MOVEQ   #0,D3
@4      MOVE    -(A0),D3
        CMP.L   D3,D1
        DBEQ    D2,@4
        MOVEQ   #'?',D0
        TST     D2
        BMI.S   PutCharacter
        MOVEQ   #-128,D0
        ADD.B   D2,D0

; Adds the character D0.B to the last line.
PutCharacter
        CMP.B   #NewLineCode,D0
        BEQ.S   NewLine
        CMP.B   #AsksForLine,D0
        BEQ.S   @2
        CMP.B   #' ',D0
        BHS.S   @1
        MOVEQ   #' ',D0
@1      CMP     #LineWidth,Column(A5)
        BLO.S   @3
        MOVE    D0,-(SP)
        BSR.S   NewLine
        MOVE    (SP)+,D0
@3      MOVE.L  Lines(A5),A0
        ADDA    Column(A5),A0
        MOVE.B  D0,LastLine(A0)
        ADDQ    #1,Column(A5)
@2      RTS

NewLine MOVEQ   #0,D0
        BSR     DrawOldLine
        MOVE.L  Lines(A5),A1
        LEA     LineWidth(A1),A0
        MOVE.L  #LastLine,D0
        _BlockMove
        LEA     LastLine(A1),A1
        MOVEQ   #LineWidth-1,D0
@1      MOVE.B  #' ',(A1)+
        DBRA    D0,@1
        CLR     Column(A5)
        CMP     #LineCount-1,Older(A5)
        BEQ.S   @2
        ADDQ    #1,Older(A5)
@2      MOVE    Older(A5),D0
        CMP     Rows(A5),D0
        BLO.S   @3
        MOVE.L  Console(A5),A0
        PEA     portRect(A0)
        MOVE.L  #-CellHeight<<16,-(SP)
        CLR.L   -(SP)
        _NewRgn
        MOVE.L  (SP),D4
        _ScrollRect
        MOVE.L  D4,-(SP)
        _DisposRgn
@3      RTS

        INCLUDE console-view.asm

Console     DS.L 1
Lines       DS.L 1
Column      DS   1                      ; where the last line's output has got to
Older       DS   1                      ; how many lines before it have been used
Code        DS.L 1
BytesDue    DS   1
