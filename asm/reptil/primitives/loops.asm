; The counted loop keeps its limit and its index on the R-stack, as >R would.
; There they have 32 bits, so a step cannot wrap round past the limit.

;:CODE FOR[% ( limit start -- ) Move a counted loop's limit and index to the R-stack.
ForStart DC     Primitive+Runtime+Indent
        MOVEA.W (SP)+,A0
        MOVEA.W (SP)+,A1
PushLoop
        ADDA.L  A2,A0
        ADDA.L  A2,A1
        MOVE.L  A1,-(A4)
        MOVE.L  A0,-(A4)
        BRA     Next

;:CODE UFOR[% ( limit start -- ) As FOR[%, but both are unsigned.
UnsignedStart DC Primitive+Runtime+Indent
        MOVEQ   #0,D0
        MOVE.W  (SP)+,D0
        MOVEA.L D0,A0
        MOVE.W  (SP)+,D0
        MOVEA.L D0,A1
        BRA     PushLoop

;:CODE ?FOR[% ( limit start -- ) As FOR[%, and branch to the loop's UNFOR% if they are equal.
MaybeStart DC   Primitive+Runtime+Inline+Indent
        MOVEA.W (SP)+,A0
        MOVEA.W (SP)+,A1
        MOVEQ   #2,D0
        CMPA.L  A0,A1
        BNE.S   @1
        MOVE.W  (A3),D0
@1      ADDA.W  D0,A3
        BRA     PushLoop

; 40000 is also -25536. When a loop is about to end after one pass because such a
; bound lies on the wrong side of 0, the bound is taken as unsigned. A number that is
; only a little below 0 is more likely a sum that came out negative, and stays so.
FarBelow    EQU -256

;:CODE ]ENDFOR% ( -- ) Add 1 to the index, and branch back while it is below the limit.
ForNext DC      Primitive+Runtime+Inline+Outdent
        MOVEQ   #1,D1
        ADDQ.L  #1,(A4)
ForUpwards
        MOVE.L  (A4),D0
        CMP.L   4(A4),D0
        BLT     Branch
        SUB.L   D1,D0
        CMP.L   A2,D0
        BLT     Continue
        LEA     FarBelow(A2),A0
        CMPA.L  4(A4),A0
        BLE     Continue
        ADDQ.W  #1,4(A4)                ; the high half
        BRA     ForUpwards

;:CODE +]ENDFOR% ( step -- ) Add to the index, and branch back until it reaches the limit.
ForStep DC      Primitive+Runtime+Inline+Outdent
        MOVE.W  (SP)+,D1
        BEQ     Continue
        EXT.L   D1
        ADD.L   D1,(A4)
        TST.L   D1
        BPL     ForUpwards
@1      MOVE.L  (A4),D0
        CMP.L   4(A4),D0
        BGT     Branch
        CMPA.L  4(A4),A2
        BGT     Continue
        SUB.L   D1,D0
        LEA     FarBelow(A2),A0
        CMPA.L  D0,A0
        BLE     Continue
        ADDQ.W  #1,(A4)
        BRA     @1

;:CODE UNFOR% ( -- ) Drop a counted loop's limit and index.
ForEnd  DC      Primitive
        ADDQ.L  #4,A4
        TST.L   (A4)+
        BRA     Next
