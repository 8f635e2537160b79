; The kernel checks nothing, so the machine does. _Guard makes a range of memory
; read-only or unreachable, and an access that breaks the rule is a bus error.
; That costs a correct program no time at all.

Writable    EQU 0
ReadOnly    EQU 1
NoAccess    EQU 2

; Guards or frees everything: D2 is -1 or 0.
SetGuards
        LEA     SpaceStart(A2),A0
        BSR.S   GuardMargin
        LEA     MainStack(A2),A0
        BSR.S   GuardMargin
        LEA     SideStack(A2),A0
        BSR.S   GuardMargin
        LEA     PoolEnd(A2),A0
        BSR.S   GuardMargin
        LEA     ReturnGuard(A5),A0
        BSR.S   GuardMargin
        LEA     ReturnBase(A5),A0
        LEA     4(A0),A1
        BSR.S   GuardFully

        SUBA.L  A0,A0                   ; the exception vectors
        MOVEA.W #$100,A1
        BSR.S   GuardWrites
        TST.W   Fence(A2)               ; is the system still being compiled?
        BEQ.S   @1
        LEA     NamePointers(A2),A0
        MOVEA.W FencedNames(A2),A1
        ADDA.L  A2,A1
        BSR.S   GuardWrites
        LEA     Codes(A2),A0
        LEA     SystemEnd,A1
        BSR.S   GuardWrites
@1      RTS

GuardMargin
        LEA     Margin(A0),A1
GuardFully
        MOVEQ   #NoAccess,D0
        BRA.S   GuardRange
GuardWrites
        MOVEQ   #ReadOnly,D0
GuardRange
        AND.W   D2,D0
        _Guard
        RTS

;:CODE GUARDS ( T/F -- ) Put up the guards around the stacks and over the system, or take them down.
Guards  DC      Primitive
        TST.W   (SP)+
        SNE     D2
        BSR     SetGuards
        BRA     Next

;:CODE PATCH ( n addr -- ) Write a cell of NAMES^ or CODES^, and leave it read-only.
Patch   DC      Primitive
        MOVEA.W (SP)+,A0
        MOVE.W  (SP)+,D1
        MOVE.W  A0,D2
        ADDA.L  A2,A0
        LEA     2(A0),A1
        CMPI.W  #KernelSize,D2          ; the kernel keeps its guard, even from PATCH
        BCS.S   @1
        MOVEQ   #Writable,D0
        _Guard
@1      MOVE.W  D1,(A0)
        MOVEQ   #ReadOnly,D0
        _Guard
        BRA     Next
