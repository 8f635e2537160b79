; From a board to RLE. It is part of pattern-files.asm.

LineEnd     EQU $0D
FullLine    EQU 66                      ; another run could make it over 70
LongestText EQU 2*Rows*Columns

Header      DC.B 'x = 124, y = 75, rule = B3/S23',0
Wrapping    DC.B ':T124,75',0
        .ALIGN  2

; Writes the board at Text, and gives its length in D7. A2 is the end so far. D5
; and D6 are the length and the letter of the run that is yet to be written.
Encode
        MOVE.L  Text,A2
        LEA     Header,A0
        BSR     PutText
        TST.B   pbWraps(Request)
        BEQ.S   @1
        LEA     Wrapping,A0
        BSR     PutText
@1      BSR     EndLine
        MOVEQ   #0,D5
        MOVEQ   #0,D6
        MOVEQ   #0,D4
@2      MOVEQ   #Columns,D3             ; find the end of the row's live cells
@3      SUBQ    #1,D3
        BMI.S   @6
        BSR.S   CellLetter
        BEQ     @3
        MOVE    D3,-(SP)
        MOVEQ   #0,D3
@4      BSR.S   CellLetter
        BSR.S   PutLetter
        ADDQ    #1,D3
        CMP     (SP),D3
        BLS     @4
        ADDQ    #2,SP
@6      MOVEQ   #'$',D2
        BSR.S   PutLetter
        ADDQ    #1,D4
        CMP     #Rows,D4
        BLO     @2
        MOVE.B  #'!',(A2)+              ; in place of the last run, which is of $
        BSR.S   EndLine
        SUB.L   Text,D7
        RTS

; Gives b or o in D2 for column D3 of row D4, with Z set for b.
CellLetter
        MOVE.L  pbBoard(Request),A0
        MOVE    D3,D0
        MOVE    D4,D1
        BSR     FindCell
        MOVEQ   #'b',D2
        BTST    D0,(A1)
        BEQ.S   @1
        MOVEQ   #'o',D2
@1      RTS

PutLetter
        CMP     D2,D6
        BEQ.S   @3
        CMP     #1,D5
        BLO.S   @2
        BEQ.S   @1
        MOVE.L  D5,D0
        BSR.S   PutNumber
@1      MOVE.B  D6,(A2)+
        LEA     -FullLine(A2),A0
        CMPA.L  D7,A0
        BLO.S   @2
        BSR.S   EndLine
@2      MOVE    D2,D6
        MOVEQ   #0,D5
@3      ADDQ    #1,D5
        RTS

; D7 is where the line starts.
EndLine
        MOVE.B  #LineEnd,(A2)+
        MOVE.L  A2,D7
        RTS

PutNumber
        DIVU    #10,D0
        MOVE.L  D0,-(SP)
        EXT.L   D0
        BEQ.S   @1
        BSR     PutNumber
@1      MOVE.L  (SP)+,D0
        SWAP    D0
        ADD     #'0',D0
        MOVE.B  D0,(A2)+
        RTS

PutText
        MOVE.B  (A0)+,(A2)+
        BNE     PutText
        SUBQ    #1,A2
        RTS
