; One generation under any rule that counts neighbours.
;
; The first pass counts each block of nine cells, and stores the count's four bits
; in four longs, for 32 cells at a time. Then there is a pass for each count that
; lets some cell live. Conway's rule needs two, for 3 and for 4.

CountsSize  EQU 4*BoardSize
CountsRow   EQU 4*RowSize

; Counts the blocks of the bordered board at A0, into CountsSize bytes at A1. It
; works down four strips, each one long wide. Keeps A0 and A1.
CountBlocks
        MOVEM.L A0-A2,-(SP)
        MOVE    #RowSize/4,-(SP)        ; strips to go; no data register is free
CountStrip
        LEA     CountsSize(A1),A2
        SumRow  D0,D1
        SumRow  D2,D3
CountRow
        SumRow  D4,D5
        SumBlock D0,D1,D2,D3,D4,D5
        EOR.L   D6,D1                   ; the twos
        OR.L    D1,D6
        EOR.L   D1,D6                   ; their carry
        EOR.L   D7,D6                   ; the fours
        OR.L    D6,D7
        EOR.L   D6,D7                   ; the eights
        MOVEM.L D0/D1/D6/D7,(A1)
        LEA     CountsRow(A1),A1
        MOVE.L  D2,D0                   ; each row's sum moves up one place
        MOVE.L  D3,D1
        MOVE.L  D4,D2
        MOVE.L  D5,D3
        CMPA.L  A2,A1
        BNE     CountRow
        LEA     4-BorderedSize(A0),A0
        LEA     16-CountsSize(A1),A1
        SUBQ    #1,(SP)
        BNE     CountStrip
        ADDQ    #2,SP
        MOVEM.L (SP)+,A0-A2
        RTS

; Makes every bit of register %2 the opposite of bit %1 of D0.
        .MACRO  UnlessBit
        BTST    #%1,D0
        SEQ     %2
        EXT     %2
        EXT.L   %2
        .ENDM

; Brings to life, on the board at A6, cells whose count is D0: those that were dead
; if bit 0 of D1 is set, and those that were alive if bit 1 is. A0 and A1 are as
; for CountBlocks. Keeps D0 and the address registers.
KeepCount
        MOVEM.L D0/A0-A2/A6,-(SP)
        UnlessBit 0,D4
        UnlessBit 1,D5
        UnlessBit 2,D6
        UnlessBit 3,D7
        MOVE    D1,-(SP)
        LEA     RowSize(A0),A0          ; past the border
        LEA     CountsSize(A1),A2
@1      MOVEM.L (A1)+,D0-D3
        EOR.L   D4,D0
        EOR.L   D5,D1
        EOR.L   D6,D2
        EOR.L   D7,D3
        AND.L   D1,D0
        AND.L   D2,D0
        AND.L   D3,D0                   ; the cells with just this count
        BEQ.S   @4
        MOVE.L  (A0),D1
        CMPI    #%10,(SP)
        BHI.S   @3                      ; both kinds
        BEQ.S   @2
        NOT.L   D1
@2      AND.L   D1,D0
@3      OR.L    D0,(A6)
@4      ADDQ    #4,A0
        ADDQ    #4,A6
        CMPA.L  A2,A1
        BNE     @1
        ADDQ    #2,SP
        MOVEM.L (SP)+,D0/A0-A2/A6
        RTS

; Advances the board at A0, using BorderedSize+CountsSize bytes at A1. The edges
; wrap unless D0.B is zero. Bit n of D1 is set if a cell with n neighbours is born,
; and of D2 if it survives. May change any register but A2-A6.
ApplyRule
        MOVE.L  A6,-(SP)
        ADD     D2,D2                   ; a live cell counts itself
        MOVEM   D1/D2,-(SP)
        BSR     AddBorder
        MOVEA.L A1,A6
        BSR     ClearBoard
        EXG     A0,A6
        LEA     BorderedSize(A0),A1
        BSR     CountBlocks
        MOVEQ   #0,D0
@1      MOVEQ   #0,D1
        LSR     2(SP)
        ADDX    D1,D1
        LSR     (SP)
        ADDX    D1,D1
        TST     D1
        BEQ.S   @2
        BSR     KeepCount
@2      ADDQ    #1,D0
        TST.L   (SP)
        BNE     @1
        ADDQ    #4,SP
        MOVEA.L A6,A0
        MOVEA.L (SP)+,A6
        BRA     TrimBoard
