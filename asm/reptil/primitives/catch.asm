; The machinery of CATCH. TRY leaves a record on the R-stack, and UNWIND goes back
; to the newest one. core/catch.rep does the rest.
;
;                  | TRY's return address          |
;                  | A6                            |
;                  | the old HANDLER | the P-stack |
;     HANDLER ---> | Tripwire                      |

; After an error, making its message takes up to this many guards' worth of each stack.
SpareCells  EQU 3
SpareReturns EQU 5

;:CODE TRY ( token -- n ) Run a verb and give 0, unless UNWIND or a fault comes back here.
Try     DC      Primitive
        MOVE.W  (SP)+,D1
        MOVEQ   #SpareCells-1,D0        ; a stack that is nearly full overflows now
@1      LEA     -Margin(SP),SP
        TST.W   (SP)
        DBRA    D0,@1
        MOVEQ   #SpareReturns-1,D0
@2      LEA     -Margin(A4),A4
        TST.W   (A4)
        DBRA    D0,@2
        LEA     SpareCells*Margin(SP),SP
        LEA     SpareReturns*Margin(A4),A4

        MOVE.L  A3,-(A4)
        MOVE.L  A6,-(A4)
        MOVE.W  SP,D0
        SUB.W   A2,D0
        MOVE.W  D0,-(A4)
        MOVE.W  Handler(A2),-(A4)
        LEA     Tripwire,A0
        MOVE.L  A0,-(A4)
        LEA     ReturnBase(A5),A0
        SUBA.L  A4,A0
        MOVE.W  A0,Handler(A2)
        LEA     Returned,A3
        BRA     Execute

Returned NAMELESS
        LEA     Tripwire,A0
        CMPA.L  (A4)+,A0
        BNE.S   NoRecord
        MOVE.W  (A4),Handler(A2)
        ADDQ.L  #8,A4
        MOVEA.L (A4)+,A3
        CLR.W   -(SP)
        BRA     Next

;:CODE UNWIND ( n -- ) Go back to the innermost TRY, with both stacks as deep as they were, and n.
Unwind  DC      Primitive
        MOVE.W  (SP)+,D1
        BSR.S   FindRecord
        BNE.S   NoRecord
Unwound LEA     4(A0),A4
        MOVE.W  (A4)+,Handler(A2)
        MOVE.W  (A4)+,D0
        LEA     0(A2,D0.W),SP
        MOVEA.L (A4)+,A6
        MOVEA.L (A4)+,A3
        MOVE.W  D1,-(SP)
        BRA     Next
NoRecord
        RAISE   Unbalanced

; Sets A0 to the record that HANDLER points at, and Z if there is one there.
FindRecord
        MOVEQ   #-4,D0
        AND.W   Handler(A2),D0
        LEA     ReturnBase(A5),A0
        SUBA.W  D0,A0
        SUBQ.W  #1,D0
        CMPI.W  #4*ReturnDepth,D0
        BCC.S   @1
        LEA     Tripwire,A1
        CMPA.L  (A0),A1
@1      RTS
