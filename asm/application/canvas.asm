; The screen library takes the whole screen for its canvas, and the life library
; writes straight into it. Here they get a bit map of that size. A window behind
; the console shows it, in the same place, so the mouse needs no translating.

CanvasRow   EQU 512/8
CanvasSize  EQU 342*CanvasRow
CanvasTicks EQU 6                       ; between looks at it

Everywhere  DC  0,0,342,512
UnderMenus  DC  20,0,342,512

; In place of _OpenPort.
OpenCanvas
        MOVE.L  4(SP),A0
        LEA     @1,A1
        BSR     Aside
        MOVE.L  (SP)+,(SP)
        RTS

@1      MOVE.L  A0,A4
        BSR     UseScreen
        TST.L   Canvas(A5)
        BNE.S   @2
        BSR.S   MakeCanvas
@2      MOVE.L  A4,-(SP)
        _OpenPort
        PEA     Bits(A5)
        _SetPBits
        MOVE.L  Everywhere+botRight,portRect+botRight(A4)
        MOVE.L  visRgn(A4),-(SP)
        PEA     Everywhere
        _RectRgn

; The pictures library finds the screen in screenBits, so that is the canvas but
; while the system may make a window.
UseCanvas
        LEA     Bits(A5),A0
        BRA.S   UseBits
UseScreen
        LEA     RealBits(A5),A0
UseBits TST.L   Canvas(A5)
        BEQ     Done
        MOVE.L  GrafGlobals(A5),A1
        LEA     screenBits(A1),A1
        MOVEQ   #bitMapRec,D0
        _BlockMove
        RTS

MakeCanvas
        MOVE.L  GrafGlobals(A5),A0
        LEA     screenBits(A0),A0
        LEA     RealBits(A5),A1
        MOVEQ   #bitMapRec,D0
        _BlockMove
        MOVE.L  #CanvasSize,D0
        BSR     TakeHeap
        MOVE.L  A0,Bits+baseAddr(A5)
        MOVE    #CanvasRow,Bits+rowBytes(A5)
        MOVE.L  Everywhere+botRight,Bits+bounds+botRight(A5)
        CLR.L   -(SP)
        CLR.L   -(SP)                   ; in the heap
        PEA     UnderMenus
        PEA     'Canvas'
        ST      -(SP)                   ; visible
        MOVE    #plainDBox,-(SP)
        CLR.L   -(SP)                   ; at the back
        SF      -(SP)                   ; no close box
        CLR.L   -(SP)
        _NewWindow
        MOVE.L  (SP)+,Canvas(A5)
        MOVEQ   #ShortRows,D7
        BRA     Resize

; In place of MOVE.L ScrnBase,D0.
CanvasBase
        MOVE.L  Bits+baseAddr(A5),D0
        RTS

; Shows it again if it has changed. Nothing says when it has, so a sum tells.
KeepCanvas
        TST.L   Canvas(A5)
        BEQ     Done
        MOVE.L  Ticks,D0
        SUB.L   LookedAt(A5),D0
        CMP.L   #CanvasTicks,D0
        BLO     Done
        ADD.L   D0,LookedAt(A5)
        MOVE.L  Bits+baseAddr(A5),A0
        MOVE    #CanvasSize/8-1,D2
        MOVEQ   #0,D0
        MOVEQ   #0,D1
@1      ADD.L   (A0)+,D0
        ADDX.L  D0,D1
        ADD.L   (A0)+,D0
        ADDX.L  D0,D1
        DBRA    D2,@1
        CMP.L   LastSum(A5),D1
        BEQ     Done
        MOVE.L  D1,LastSum(A5)

DrawCanvas
        MOVE.L  Canvas(A5),D0
        BEQ     Done
        MOVE.L  D0,A3
        PEA     OldPort(A5)
        _GetPort
        MOVE.L  A3,-(SP)
        _SetPort
        PEA     Bits(A5)
        PEA     portBits(A3)
        PEA     UnderMenus
        PEA     portRect(A3)
        MOVE    #srcCopy,-(SP)
        CLR.L   -(SP)                   ; no mask
        _CopyBits
        BRA     LeaveConsole

Canvas      DS.L 1                      ; its window, once there is one
Bits        DS.B bitMapRec
RealBits    DS.B bitMapRec
LookedAt    DS.L 1
LastSum     DS.L 1
