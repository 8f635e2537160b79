; The P-stack is the 68000's own stack, so (SP) is the top cell and 2(SP) the next.

;:CODE DUP ( n -- n n ) Copy the top cell.
Dup     DC      Primitive
        MOVE.W  (SP),-(SP)
        BRA     Next

;:CODE DROP ( n -- ) Discard the top cell.
Drop    DC      Primitive
        TST.W   (SP)+
        BRA     Next

;:CODE SWAP ( a b -- b a ) Exchange the top two cells.
Exchange DC     Primitive
        MOVE.L  (SP),D0
        SWAP    D0
        MOVE.L  D0,(SP)
        BRA     Next

;:CODE OVER ( a b -- a b a ) Copy the second cell.
Over    DC      Primitive
        MOVE.W  2(SP),-(SP)
        BRA     Next

;:CODE ROT ( a b c -- b c a ) Bring the third cell to the top.
Rot     DC      Primitive
        MOVE.W  4(SP),D0
        MOVE.L  (SP),2(SP)
        MOVE.W  D0,(SP)
        BRA     Next

; PICK could reach over the guard, so it has to check for itself.
;:CODE PICK ( b -- n ) Copy the b'th cell from the top: 1 PICK is DUP, and 2 PICK is OVER.
Pick    DC      Primitive
        MOVEQ   #0,D1
        MOVE.W  (SP),D1
        BEQ.S   @1                      ; Forth's 0 PICK would give the 0 back
        MOVE.L  D1,D0
        ADD.L   D0,D0
        ADD.L   SP,D0
        MOVEA.W StackBase(A2),A0
        ADDA.L  A2,A0
        CMPA.L  D0,A0
        BLS.S   @1
        MOVEA.L D0,A0
        MOVE.W  (A0),(SP)
        BRA     Next
@1      RAISE   BadPick

;:CODE P^ ( -- addr ) Push the P-stack pointer: the address of the cell that was on top.
PushSP  DC      Primitive
        MOVE.W  SP,D0
        SUB.W   A2,D0
        MOVE.W  D0,-(SP)
        BRA     Next

;:CODE P^STORE ( addr -- ) Set the P-stack pointer.
StoreSP DC      Primitive
        MOVE.W  (SP),D0
        LEA     0(A2,D0.W),SP
        BRA     Next

; The kernel keeps 32-bit addresses on the R-stack. A cell gains CodeTable on its
; way there and loses it on its way back. So any cell survives the trip, a return
; address comes back as a REPTIL address, and a REPTIL address can be returned to.

;:CODE >R ( n -- ) Move a cell to the R-stack. Take it back before the verb ends.
ToR     DC      Primitive
        MOVEA.W (SP)+,A0
        ADDA.L  A2,A0
        MOVE.L  A0,-(A4)
        BRA     Next

;:CODE R> ( -- n ) Move a cell from the R-stack.
FromR   DC      Primitive
        MOVE.L  (A4)+,D0
PushOffset
        SUB.W   A2,D0
        MOVE.W  D0,-(SP)
        BRA     Next

;:CODE R ( -- n ) Copy the top of the R-stack.
CopyR   DC      Primitive
        MOVE.L  (A4),D0
        BRA     PushOffset

;:CODE I ( -- n ) The index of the innermost counted loop.
InnerIndex DC   Primitive
        MOVE.L  (A4),D0
        BRA     PushOffset

;:CODE J ( -- n ) The index of the counted loop around the innermost.
OuterIndex DC   Primitive
        MOVE.L  8(A4),D0
        BRA     PushOffset

; One entry is left, the kernel's RunToken, so that a verb can still return.
;:CODE R^RESET ( -- ) Empty the R-stack. The verb that does so returns to RUN.
ResetRP DC      Primitive
        LEA     ReturnBase(A5),A4
        LEA     RePTIL-2,A0
        MOVE.L  A0,-(A4)
        BRA     Next

; The linker puts these directly below the kernel's 256 entries, which they extend.
ReturnGuard DS.B Margin
MoreReturns DS.L ReturnDepth-256
ReturnBase  EQU -260                    ; the kernel's RP0

; The interpreter leaves this address under each verb that it runs. A verb that
; pops one entry too many returns to it, and so runs a verb that has no name.
Tripwire NAMELESS
        RAISE   Unbalanced
;:IS TRIPWIRE ( -- addr ) A return address that reports an unbalanced R-stack.
TripwireCode EQU Tripwire-Tokens+KernelSize
