; From RLE to a board. It is part of pattern-files.asm, and uses that file's frame.

Farthest    EQU 10000                   ; a count or a place must be less

; Puts Text on the board, and gives 0 in A1. Or leaves the board, and gives why.
Decode
        MOVE.L  Text,A2
@1      MOVE.L  A2,D7                   ; where the cells start, if it is here
        BSR     Squeeze
        LEA     Squeezed(A6),A0
        MOVE.B  (A0),D0
        BEQ.S   @3
        CMP.B   #'#',D0
        BEQ.S   @2
        CMP     #'x=',(A0)
        BNE.S   DecodeCells
        LEA     OurSize,A1
        BSR     Match
        BNE.S   @2
        CMP.B   #'0',(A0)               ; no further digit
        SLO     IsPlaced(A6)
@2      BSR     CheckRule
        LEA     'The pattern is for another rule. This is Conway’s Life, B3/S23.',A1
        BNE.S   @4
@3      TST.B   (A2)
        BNE     @1
        LEA     'The file holds no pattern in RLE.',A1
@4      RTS

; Once to measure the cells, and once to set them.
DecodeCells
        MOVE.L  #Farthest<<16+Farthest,Extent(A6)
        MOVEQ   #0,D6
        BSR     ReadCells
        MOVE.L  A1,D0
        BNE.S   @3
        MOVEM   Extent(A6),D0-D3        ; left, top, right, bottom
        CMP     #Columns,D2
        BHI.S   @1
        CMP     #Rows,D3
        BHI.S   @1
        TST.B   IsPlaced(A6)
        BEQ.S   @1
        CLR.L   Extent(A6)
        BRA.S   @2
@1      LEA     'The pattern is too large for 124 by 75 cells.',A1
        SUB     D0,D2
        SUB     #Columns,D2
        BGT.S   @3
        SUB     D1,D3
        SUB     #Rows,D3
        BGT.S   @3
        NEG     D2                      ; half the room to spare goes before it
        NEG     D3
        LSR     #1,D2
        LSR     #1,D3
        SUB     D2,Extent(A6)
        SUB     D3,Extent+2(A6)
@2      MOVE.L  pbBoard(Request),A0
        BSR     ClearBoard
        MOVE.B  Wraps(A6),D0
        OR.B    D0,pbWraps(Request)
        MOVEQ   #1,D6
        BRA.S   ReadCells
@3      RTS

; Reads from D7. Sets the cells unless D6 is 0. D3 and D4 are the place.
ReadCells
        MOVE.L  D7,A2
        MOVEQ   #0,D4
        MOVEQ   #0,D3
@1      MOVEQ   #0,D5                   ; the count
@2      LEA     'The pattern is too large for 124 by 75 cells.',A1
        CMP.L   #Farthest,D5
        BHS.S   @6
        CMP     #Farthest,D3
        BHS.S   @6
        CMP     #Farthest,D4
        BHS.S   @6
        LEA     'The file is cut short: it has no closing !.',A1
        MOVEQ   #0,D0
        MOVE.B  (A2)+,D0
        BEQ.S   @6
        CMP     #' ',D0
        BLS     @2
        SUB     #'0',D0
        CMP     #9,D0
        BHI.S   @3
        MULU    #10,D5
        ADD.L   D0,D5
        BRA     @2
@3      TST     D5
        BNE.S   @4
        MOVEQ   #1,D5
@4      MOVE.B  -1(A2),D0
        CMP.B   #'$',D0
        BNE.S   @5
        ADD     D5,D4
        MOVEQ   #0,D3
        BRA     @1
@5      SUBA.L  A1,A1
        CMP.B   #'!',D0
        BNE.S   @7
@6      RTS
@7      OR.B    #$20,D0                 ; either case
        ADD     D5,D3
        CMP.B   #'b',D0
        BEQ     @1
        LEA     'The file is not in RLE, which is all that can be read here.',A1
        CMP.B   #'o',D0
        BNE     @6
        SUB     D5,D3
@8      BSR.S   LiveCell
        ADDQ    #1,D3
        SUBQ    #1,D5
        BNE     @8
        BRA     @1

LiveCell
        MOVE    D3,D0
        MOVE    D4,D1
        LEA     Extent(A6),A1
        TST     D6
        BEQ.S   @1
        SUB     (A1)+,D0
        SUB     (A1),D1
        MOVE.L  pbBoard(Request),A0
        BSR     FindCell
        BSET    D0,(A1)
        RTS
@1      BSR.S   Widen
        MOVE    D1,D0

; Makes the two sides at (A1) and 4(A1) hold D0, and steps A1 on.
Widen
        CMP     (A1)+,D0
        BHS.S   @1
        MOVE    D0,-2(A1)
@1      ADDQ    #1,D0
        CMP     2(A1),D0
        BLS.S   @2
        MOVE    D0,2(A1)
@2      RTS

; Copies the start of the line at A2 without blanks or capitals, and steps past it.
Squeeze
        LEA     Squeezed(A6),A0
        MOVEQ   #SqueezedSize,D1
@1      MOVE.B  (A2),D0
        BEQ.S   @3
        ADDQ    #1,A2
        CMP.B   #$0D,D0
        BEQ.S   @3
        CMP.B   #$0A,D0
        BEQ.S   @3
        CMP.B   #' ',D0
        BLE     @1                      ; signed, so a byte-order mark goes too
        TST     D1
        BEQ     @1
        CMP.B   #'A',D0
        BLO.S   @2
        OR.B    #$20,D0
@2      MOVE.B  D0,(A0)+
        SUBQ    #1,D1
        BRA     @1
@3      CLR.B   (A0)
        RTS

; Returns with Z set unless the squeezed line states another rule.
CheckRule
        LEA     Squeezed(A6),A0
        CMP     #'#r',(A0)
        BNE.S   @2
        MOVE.L  A0,A1                   ; #R may give a place, which has no / or b
        ADDQ    #2,A0
@1      MOVE.B  (A1)+,D0
        BEQ.S   @3
        CMP.B   #'/',D0
        BEQ.S   @4
        CMP.B   #'b',D0
        BEQ.S   @4
        BRA     @1
@2      LEA     RuleWords,A1
        BSR.S   MatchAny
        BEQ.S   @4
        TST.B   (A0)+
        BNE     @2
@3      RTS
@4      LEA     Conway,A1
        BSR.S   MatchAny
        BNE     @3
        LEA     Torus,A1
        BSR.S   Match
        SEQ     Wraps(A6)
        LEA     Plane,A1
        BSR.S   Match
        TST.B   (A0)
        RTS

; As Match, for a list of texts that ends with an empty one.
MatchAny
        BSR.S   Match
        BEQ.S   @2
@1      TST.B   (A1)+
        BNE     @1
        TST.B   (A1)
        BNE     MatchAny
        MOVEQ   #1,D0
@2      RTS

; Steps A0 past the text at A1, and returns with Z set, if that is what is there.
Match
        MOVE.L  A0,D1
@1      TST.B   (A1)
        BEQ.S   @2
        CMPM.B  (A0)+,(A1)+
        BEQ     @1
        MOVE.L  D1,A0
        MOVEQ   #1,D0
@2      RTS

OurSize     DC.B 'x=124,y=75',0
RuleWords   DC.B 'rule=',0,'rule:',0,0
Conway      DC.B 'b3/s23',0,'s23/b3',0,'b3s23',0,'23/3',0,'life',0,0
Torus       DC.B ':t124,75',0
Plane       DC.B ':p124,75',0
        .ALIGN  2
