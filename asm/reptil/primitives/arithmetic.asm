; Arithmetic wraps round at 16 bits. A double is two cells with the high one on
; top, which on this stack is exactly a 68000 long.

;:CODE + ( a b -- a+b ) Add.
Plus    DC      Primitive
        MOVE.W  (SP)+,D0
        ADD.W   D0,(SP)
        BRA     Next

;:CODE - ( a b -- a-b ) Subtract.
Minus   DC      Primitive
        MOVE.W  (SP)+,D0
        SUB.W   D0,(SP)
        BRA     Next

;:CODE * ( a b -- a*b ) Multiply.
Times   DC      Primitive
        MOVE.W  (SP)+,D0
        MULS    (SP),D0
        MOVE.W  D0,(SP)
        BRA     Next

; A zero divisor needs no check: the 68000 takes an exception.
;:CODE / ( a b -- a/b ) Divide, rounding towards zero.
Divide  DC      Primitive
        MOVE.W  (SP)+,D1
        MOVE.W  (SP),D0
        EXT.L   D0
Quotient
        DIVS    D1,D0
        BVS.S   Overflow
        MOVE.W  D0,(SP)
        BRA     Next
Overflow
        RAISE   BigQuotient

;:CODE */ ( a b c -- a*b/c ) Scale, keeping 32 bits of the product.
Scale   DC      Primitive
        MOVE.W  (SP)+,D1
        MOVE.W  (SP)+,D0
        MULS    (SP),D0
        BRA     Quotient

;:CODE MOD ( u1 u2 -- u ) The remainder of an unsigned division.
Modulo  DC      Primitive
        MOVE.W  (SP)+,D1
        MOVEQ   #0,D0
        MOVE.W  (SP),D0
        DIVU    D1,D0
        SWAP    D0
        MOVE.W  D0,(SP)
        BRA     Next

;:CODE U* ( u1 u2 -- ud ) Multiply unsigned cells into a double.
WideTimes DC    Primitive
        MOVE.W  (SP)+,D0
        MULU    (SP)+,D0
        MOVE.L  D0,-(SP)
        BRA     Next

;:CODE U/MOD ( ud u -- remainder quotient ) Divide an unsigned double by a cell.
WideDivide DC   Primitive
        MOVE.W  (SP)+,D1
        MOVE.L  (SP),D0
        DIVU    D1,D0
        BVS     Overflow
        SWAP    D0
        MOVE.L  D0,(SP)
        BRA     Next

; ---- Chance. The seed is QuickDraw's own and the series is that of _Random, but this
; needs no _InitGraf: seed = seed * 16807, modulo 2 to the power 31 less 1.

RandomSeed  EQU -130

;:CODE NEXT-RANDOM ( -- u ) The next 16 random bits.
NextRandom DC   Primitive
        MOVE.W  RandomSeed(A5),D0
        MULU    #16807,D0
        MOVE.W  RandomSeed+2(A5),D1
        MULU    #16807,D1
        ADD.L   D0,D0                   ; what goes beyond 31 bits comes back in at the bottom
        LSR.W   #1,D0
        SWAP    D0
        ADD.L   D1,D0
        BPL.S   @1
        SUBI.L  #$7FFFFFFF,D0
@1      MOVE.L  D0,RandomSeed(A5)
        CMPI.W  #$8000,D0
        BNE.S   @2
        MOVEQ   #0,D0
@2      MOVE.W  D0,-(SP)
        BRA     Next

;:CODE SEED^ ( -- far ) The far address of RANDOM's seed, which is a double.
ToSeed  DC      Primitive
        PEA     RandomSeed(A5)
        BRA     Next

; ---- Bits

;:CODE AND ( a b -- n ) The bits that are set in both.
BitAnd  DC      Primitive
        MOVE.W  (SP)+,D0
        AND.W   D0,(SP)
        BRA     Next

;:CODE OR ( a b -- n ) The bits that are set in either.
BitOr   DC      Primitive
        MOVE.W  (SP)+,D0
        OR.W    D0,(SP)
        BRA     Next

;:CODE XOR ( a b -- n ) The bits that are set in just one.
BitXor  DC      Primitive
        MOVE.W  (SP)+,D0
        EOR.W   D0,(SP)
        BRA     Next

;:CODE << ( u count -- u' ) Shift left. The count is taken modulo 64.
ShiftLeft DC    Primitive
        MOVE.W  (SP)+,D1
        MOVE.W  (SP),D0
        LSL.W   D1,D0
        MOVE.W  D0,(SP)
        BRA     Next

;:CODE >> ( u count -- u' ) Shift right, bringing in zeros. The count is taken modulo 64.
ShiftRight DC   Primitive
        MOVE.W  (SP)+,D1
        MOVE.W  (SP),D0
        LSR.W   D1,D0
        MOVE.W  D0,(SP)
        BRA     Next

; ---- Relations

; TRUTH cc: replace the top cell with TRUE if the condition holds, else with FALSE.
        .MACRO  TRUTH
        S%1     D0
        EXT.W   D0
        MOVE.W  D0,(SP)
        BRA     Next
        .ENDM

;:CODE =? ( a b -- T/F ) True if a equals b.
Equal   DC      Primitive
        MOVE.W  (SP)+,D0
        CMP.W   (SP),D0
        TRUTH   EQ

;:CODE <? ( a b -- T/F ) True if a is less than b.
Less    DC      Primitive
        MOVE.W  (SP)+,D0
        CMP.W   (SP),D0
        TRUTH   GT

;:CODE >? ( a b -- T/F ) True if a is greater than b.
Greater DC      Primitive
        MOVE.W  (SP)+,D0
        CMP.W   (SP),D0
        TRUTH   LT

;:CODE U<? ( u1 u2 -- T/F ) True if u1 is less than u2, both unsigned.
Below   DC      Primitive
        MOVE.W  (SP)+,D0
        CMP.W   (SP),D0
        TRUTH   HI

;:CODE =0? ( n -- T/F ) True if n is 0.
IsZero  DC      Primitive
        TST.W   (SP)
        TRUTH   EQ

;:CODE <0? ( n -- T/F ) True if n is negative.
IsNegative DC   Primitive
        TST.W   (SP)
        TRUTH   MI
