; The way here from the language, by TRAP instructions and faults, and the way back
; to its own handler. All runs in supervisor mode, as any application does.

FirstVector EQU 3
VectorCount EQU 48-FirstVector

; Each is a vector and its handler. `reptil export` knows the order of the TRAPs.
        .MACRO  Handles
        DC      4*%1,%2-Handlers
        .ENDM

Handlers
        Handles 3,OnOddAddress
        Handles 4,OnBadOpcode
        Handles 5,OnZeroDivisor
        Handles 6,OnBadOpcode
        Handles 7,OnBadOpcode
        Handles 11,OnBadOpcode
        Handles 28,OnSwitch             ; a Plus's switch gives any of four levels
        Handles 29,OnSwitch
        Handles 30,OnSwitch
        Handles 31,OnSwitch
        Handles 32,OnFault              ; RAISE
        DC      0

; TRAP #1 to #15. Each is a subroutine with the convention of the trap that it
; stands for.
        .MACRO  Service
        MOVE.L  A0,-(SP)
        LEA     %1,A0
        BRA.W   Enter
        .ENDM
ServiceSize EQU 10

Services
        Service WriteText
        Service TakeEvent
        Service SeeEvent
        Service OpenText
        Service OpenData
        Service ReadText
        Service Quit
        Service TextSize
        Service OpenCanvas
        Service ChosenItem
        Service Button
        Service ReadPattern
        Service WritePattern
        Service Errand
        Service Delay

; TRAP #14 picks one of these by D0.
Errands DC      CheckStacks-Errands,RefuseSave-Errands,PlacesLeft-Errands,CanvasBase-Errands

Errand  ADD     D0,D0
        MOVE    Errands(D0),D0
        JMP     Errands(D0)

TakeVectors
        MOVEA   #4*FirstVector,A0
        LEA     OldVectors(A5),A1
        MOVE.L  #4*VectorCount,D0
        _BlockMove
        LEA     Handlers,A0
        MOVE.L  A0,D1
@1      MOVEA   (A0)+,A1
        MOVE    (A0)+,D0
        EXT.L   D0
        ADD.L   D1,D0
        MOVE.L  D0,(A1)+
        TST     (A0)
        BNE     @1
        LEA     Services,A0
        MOVEQ   #15-1,D0
@2      MOVE.L  A0,(A1)+
        LEA     ServiceSize(A0),A0
        DBRA    D0,@2
        RTS

Quit    MOVE.L  Kernel(A5),A0
        LEA     SpaceStart(A0),SP
        BSR     UseScreen
        LEA     OldVectors(A5),A0
        MOVEA   #4*FirstVector,A1
        MOVE.L  #4*VectorCount,D0
        _BlockMove
        _ExitToShell

; Only RTE knows the size of an exception's frame on every processor.
Enter   MOVE.L  6(SP),Caller(A5)
        MOVE.L  A0,Wanted(A5)
        LEA     @1,A0
        MOVE.L  A0,6(SP)
        MOVE.L  (SP)+,A0
        RTE
@1      MOVE.L  Caller(A5),-(SP)
        MOVE.L  Wanted(A5),-(SP)
        RTS

; Calls the routine at A1 on the work stack, and then obeys any command-period
; that it has seen. Only D0 and A1 change.
Aside   MOVEM.L D1-D7/A0/A2-A4/A6,-(SP)
        MOVE.L  SP,A6
        MOVE.L  Kernel(A5),A2
        LEA     SpaceStart(A2),SP
        MOVE.L  A6,-(SP)
        JSR     (A1)
        MOVE.L  (SP),SP
        MOVEM.L (SP)+,D1-D7/A0/A2-A4/A6
        BCLR    #0,BreakFlag(A5)
        BEQ.S   @1
        BSR.S   CountBreak
        BNE.S   @1
        MOVEQ   #Interrupted,D0
        BRA.S   Raise
@1      RTS

; As OnBreak does: returns with Z set unless the break has to wait. Changes A1.
CountBreak
        MOVE.L  CurrentA5,A1
        MOVE.L  Kernel(A1),A1
        ADDQ    #1,Breaks(A1)
        TST     Holds(A1)
        BEQ.S   @1
        CMP     #3,Breaks(A1)
@1      RTS

OnSwitch
        MOVE.L  A1,-(SP)
        BSR     CountBreak
        MOVE.L  (SP)+,A1
        BEQ.S   @1
        RTE
@1      MOVEQ   #Interrupted,D0
        BRA.S   OnFault

OnOddAddress
        MOVE.L  CurrentA5,A5
        MOVE.L  2(SP),D1
        SUB.L   Kernel(A5),D1
        ADDQ    #8,SP                   ; the rest is as any other frame
        MOVEQ   #OddAddress,D0
        MOVE    A3,D2                   ; an odd IP was a number left on the R-stack
        LSR     #1,D2
        BCC.S   OnFault
        MOVEQ   #Unbalanced,D0
        BRA.S   OnFault
OnZeroDivisor
        MOVEQ   #ZeroDivisor,D0
        BRA.S   OnFault
OnBadOpcode
        MOVEQ   #BadOpcode,D0
OnFault LEA     Raise,A0
        MOVE.L  A0,2(SP)
        AND     #$F8FF,(SP)             ; with interrupts on
        RTE

; The language's OnRaise has been made to take the P-stack pointer from A1.
Raise   MOVE.L  CurrentA5,A5
        MOVE.L  Kernel(A5),A2
        MOVE.L  SP,A1
        JMP     AtRaise(A2)

; Before each word. A P-stack that has burst is reported as if it had met a guard.
; GO-SAFELY sees to the R-stack.
CheckStacks
        LEA     4(SP),A1
        SUBA.L  A2,A1
        MOVEA   StackBase(A2),A0
        CMPA.L  A0,A1
        BGT.S   @1
        MOVEA   #SpaceStart+Margin,A0
        CMPA.L  A0,A1
        BLT.S   @1
        RTS
@1      MOVE.L  A0,D1
        LEA     0(A2,D1.L),SP
        MOVEQ   #BusFault,D0
        BRA     Raise

; ( place -- n ) In place of INVERT, where the language asks how much annex is left.
PlacesLeft
        MOVE    LastPlace(A5),D0
        SUB     4(SP),D0
        MOVE    D0,4(SP)
        RTS

; ( s -- ) The system in memory has been changed, and would boot nowhere else.
RefuseSave
        MOVE.L  (SP)+,A0
        ADDQ    #2,SP
        MOVE.L  A0,-(SP)
        LEA     @1,A1
        BRA     Aside
@1      LEA     'AN APPLICATION CANNOT SAVE: KEEP YOUR VERBS IN A FILE, AND LOAD IT',A0
        BRA     ShowLine

OldVectors  DS.L VectorCount
Caller      DS.L 1
Wanted      DS.L 1
BreakFlag   DS.B 2
