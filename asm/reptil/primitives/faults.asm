; REPTIL runs in user mode. However wrong its stacks have gone, an exception finds
; a good supervisor stack. The handlers note what happened and start the kernel
; afresh; DoProgram then finds FAULT# set and explains it, in REPTIL.

;:CODE RAISE ( n -- ) Give up with a fault of this kind, as the 68000's own do.
RaiseFault DC   Primitive
        MOVE.W  (SP)+,D0
        TRAP    #0

; These two exceptions stack the address at fault, above a status word.
OnBusError
        MOVEQ   #BusFault,D0
        BRA.S   NoteAddress
OnAddressError
        MOVEQ   #OddAddress,D0
        MOVE.W  A3,D1                   ; an odd IP was a number left on the R-stack
        LSR.W   #1,D1
        BCC.S   NoteAddress
        MOVEQ   #Unbalanced,D0
NoteAddress
        LEA     RePTIL-StartEntry,A2
        MOVE.L  2(SP),D1
        ANDI.L  #$FFFFFF,D1             ; the 68000 has 24 address lines
        SUB.L   A2,D1
        BRA.S   OnRaise

OnZeroDivide
        MOVEQ   #ZeroDivisor,D0
        BRA.S   OnRaise

OnOtherFault
        MOVEQ   #BadOpcode,D0
        BRA.S   OnRaise

; Ctrl-C presses the programmer's switch. It has to wait while the dictionary is
; half changed, unless the user insists.
Insistent   EQU 3
OnBreak MOVE.L  A2,-(SP)
        LEA     RePTIL-StartEntry,A2
        ADDQ.W  #1,Breaks(A2)
        TST.W   Holds(A2)
        BEQ.S   @1
        CMPI.W  #Insistent,Breaks(A2)
        BCC.S   @1
        MOVEA.L (SP)+,A2
        RTE
@1      MOVEQ   #Interrupted,D0

; D0 is the kind of fault, and D1 the culprit. Trust no other register. The
; P-stack pointer and the depth of the R-stack tell which stack burst, if any.
OnRaise LEA     RePTIL-StartEntry,A2
        MOVEA.L CurrentA5,A5
        MOVEA.L CurStackBase,SP
        MOVE.W  TrueLast(A2),LastToken(A2)
        MOVE.W  D0,FaultKind(A2)
        MOVE.L  D1,FaultAt(A2)
        MOVE    USP,A0
        SUBA.L  A2,A0
        MOVE.W  A0,FaultSP(A2)
        LEA     ReturnBase(A5),A0
        MOVE.L  A0,D2
        SUB.L   A4,D2
        ASR.L   #2,D2
        MOVE.W  D2,FaultDepth(A2)

; The user wants to hear of their own verb, not of one that it called. So list the
; first few addresses in the pool, from IP and then down the R-stack. NO-VERB there
; says that what lies under it is the user's outer loop, which is only waiting.
        MOVE.W  A4,D0
        LSR.W   #1,D0
        BCS.S   @1                      ; is RP odd,
        CMPI.L  #ReturnDepth,D2         ; or outside its stack?
        BLS.S   @2
@1      MOVEQ   #0,D2                   ; a wild RP has nothing to tell
@2      LEA     FaultTrail(A2),A0
        MOVEQ   #TrailLength,D0
@3      SUBA.L  A2,A3                   ; keep A3 if it is even, and in the pool
        MOVE.W  A3,D1
        LSR.W   #1,D1
        BCS.S   @4
        CMPA.W  #Pool,A3
        BLE.S   @4
        CMPA.W  #PoolEnd,A3
        BGT.S   @4
        MOVE.W  A3,(A0)+
        SUBQ.W  #1,D0
        BEQ.S   @5
@4      SUBQ.W  #1,D2                   ; on to its caller, if it has one
        BMI.S   @5
        MOVEA.L (A4)+,A3
        LEA     NoVerb,A1
        CMPA.L  A1,A3
        BNE     @3
@5      CLR.W   (A0)

; A CATCH explains the fault for itself. Ctrl-C is never caught, so it always stops a program.
        CMPI.W  #Interrupted,FaultKind(A2)
        BEQ.S   @6
        BSR     FindRecord
        BNE.S   @6
        MOVE.W  #Aborted,D1
        MOVE    #0,SR
        BRA     Unwound
@6

; If explaining a fault causes another, a REDO: has broken the system. Give its
; verbs their first bodies back. If even that fails, there is no way on.
Persistent  EQU 3
Hopeless    EQU 6
        ADDQ.W  #1,FaultCount(A2)
        CMPI.W  #Persistent,FaultCount(A2)
        BCS.S   Resume
        CMPI.W  #Hopeless,FaultCount(A2)
        BCC.S   GiveUp
        MOVEQ   #0,D2
        BSR     SetGuards
        MOVEA.L A2,A0                   ; copy FIRST-CODES over CODES^, up to FENCE
        ADDA.L  #Annex+FirstCodes+KernelSize,A0
        LEA     Tokens,A1
        MOVEQ   #2-KernelSize,D0
        ADD.W   Fence(A2),D0
        EXT.L   D0
        _BlockMove
        MOVEQ   #-1,D2
        BSR     SetGuards

; The main P-stack may be full, or worth keeping, so carry on with the other one.
Resume  MOVE.W  #1,Holds(A2)
        CLR.W   Handler(A2)
        CLR.W   Breaks(A2)
        MOVE.W  #SideStack,StackBase(A2)
        LEA     SideStack(A2),A0
        MOVE    A0,USP
        MOVE    #0,SR                   ; user mode, with interrupts on
        BRA     RePTIL

ErrorPort   EQU -9
GiveUp  LEA     ConsoleBlock(A2),A0
        LEA     @1,A1
        MOVE.W  #ErrorPort,ioRefNum(A0)
        MOVE.L  A1,ioBuffer(A0)
        MOVE.L  #@2-@1,ioReqCount(A0)
        _Write
        MOVEQ   #1,D0
        _ExitStatus
        _ExitToShell
@1      DC.B    'THE SYSTEM''S VARIABLES HAVE BEEN OVERWRITTEN',LineFeed
@2
        .ALIGN  2
