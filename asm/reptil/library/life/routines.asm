; The life library's routines. Most only carry arguments from the P-stack to the
; code that the stand-alone Life uses too.

        INCLUDE Traps.D
        INCLUDE SysEqu.D
        INCLUDE PackMacs.Txt
        INCLUDE ../../../life/layout.asm
        INCLUDE ../../../life/sums.asm
        INCLUDE ../../../life/board.asm
        INCLUDE ../../../life/border.asm
        INCLUDE ../../../life/picture.asm
        INCLUDE ../../../life/patterns.asm
        INCLUDE rule.asm

NextEntry   EQU $1E                     ; the kernel's Next, from CodeTable in A2

; The block of the heap. A generation and a file take turns with Scratch.
Shown       EQU 0                       ; the cells that the screen shows
Scratch     EQU Shown+BoardSize
WorkSize    EQU Scratch+BorderedSize+CountsSize

; The screen, as REDRAW-BOARD lays it out.
BoardTop    EQU 25
NumberTop   EQU 327
NumberBottom EQU 342
NumberWidth EQU 100

; Takes the last two arguments: the board to A0, and a place in the block to A1.
        .MACRO  TakeData
        MOVEA.L (SP)+,A1
        LEA     %1(A1),A1
        MOVEA.L (SP)+,A0
        .ENDM

;:ROUTINE LIFE-SIZE
LifeSize
        MOVE    #WorkSize,-(SP)
        JMP     NextEntry(A2)

;:ROUTINE LIFE-CLEAR
LifeClear
        TakeData Scratch
        BSR     ClearBoard
        JMP     NextEntry(A2)

;:ROUTINE LIFE-SCATTER
LifeScatter
        TakeData Scratch
        MOVE.L  A6,-(A4)
        MOVEA.L A0,A6
        MOVE    #BoardSize/2-1,D3
@1      CLR     -(SP)
        _Random
        MOVE    (SP)+,(A6)+
        DBRA    D3,@1
        LEA     -BoardSize(A6),A0
        MOVEA.L (A4)+,A6
        BSR     TrimBoard
        JMP     NextEntry(A2)

;:ROUTINE LIFE-COUNT
LifeCount
        TakeData Scratch
        BSR     CountCells
        MOVE    D0,-(SP)
        JMP     NextEntry(A2)

;:ROUTINE LIFE-ADVANCE
LifeAdvance
        TakeData Scratch
        TST     (SP)+
        SNE     D0
        MOVE    (SP)+,D2
        MOVE    (SP)+,D1
        BSR     ApplyRule
        JMP     NextEntry(A2)

;:ROUTINE LIFE-DRAW
LifeDraw
        TakeData Shown
        TST     (SP)+
        BEQ.S   @1
        MOVE.L  A1,-(SP)
        BSR     ForgetPicture
        MOVEA.L (SP)+,A1
@1      MOVE.L  ScrnBase,D0
        ADDI.L  #BoardTop*LineSize,D0
        BSR     DrawBoard
        JMP     NextEntry(A2)

; _TextBox erases and draws in one go, so the number never flickers.
;:ROUTINE LIFE-SHOW#
LifeShowNumber
        MOVE    (SP)+,D3
        MOVE.L  (SP)+,D0
        LINK    A6,#-12                 ; room for the digits
        MOVEA.L SP,A0
        _NumToString
        MOVE    D3,-(SP)                ; the Rect
        ADDI    #NumberWidth,(SP)
        MOVE    #NumberBottom,-(SP)
        MOVE    D3,-(SP)
        MOVE    #NumberTop,-(SP)
        MOVEQ   #0,D0
        MOVE.B  -12(A6),D0
        PEA     -12+1(A6)
        MOVE.L  D0,-(SP)
        PEA     -12-8(A6)
        CLR     -(SP)                   ; against the left side
        _TextBox
        UNLK    A6
        JMP     NextEntry(A2)

;:ROUTINE LIFE-NAME
LifeName
        MOVE    (SP)+,D0
        BSR     FindPattern
        SNE     D0
        EXT     D0
        MOVE.L  A1,-(SP)
        MOVE    D0,-(SP)
        JMP     NextEntry(A2)

;:ROUTINE LIFE-PLACE
LifePlace
        TakeData Scratch
        BSR     ClearBoard
        MOVE    (SP)+,D0
        BSR     FindPattern
        BEQ.S   @1
        BSR     PlacePattern
@1      JMP     NextEntry(A2)

;:ROUTINE LIFE-FILE
LifeFile
        TakeData Scratch
        EXG     A0,A1                   ; A0 is the parameter block
        MOVE.L  A1,pbBoard(A0)
        MOVE    (SP)+,D3
        TST     (SP)+
        SNE     pbWraps(A0)
        MOVEA   (SP)+,A1
        ADDA.L  A2,A1
        MOVE.L  A1,pbName(A0)
        LEA     pbSize(A0),A1
        MOVE.L  A1,pbMessage(A0)
        TST     D3
        BNE.S   @1
        _ReadPattern
        BRA.S   @2
@1      _WritePattern
@2      MOVE.B  pbWraps(A0),D1
        EXT     D1
        MOVE    D1,-(SP)
        MOVE.L  A1,-(SP)
        MOVE    D0,-(SP)
        JMP     NextEntry(A2)
