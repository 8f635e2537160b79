; The rest of starting up, now that the primitives are in their place.

RomProgramOffset EQU 14                 ; fields of the ROM's header, in boot.asm
RomProgramLength EQU 16

; The shelf is what follows the program in the ROM.
Install MOVEA.L ROMBase,A0
        MOVE.L  RomProgramLength(A0),D0
        ADDA.W  RomProgramOffset(A0),A0
        ADD.L   A0,D0
        MOVE.L  D0,Shelf(A2)

; Send every exception to OnOtherFault, and then pick out those with more to say.
; Vectors 2 to 47 are the 68000's own; 31 is level 7, and 32 is TRAP #0.
        MOVEA.W #2*4,A0
        LEA     OnOtherFault,A1
        MOVEQ   #47-2,D0
@1      MOVE.L  A1,(A0)+
        DBRA    D0,@1

        .MACRO  VECTOR
        LEA     %2,A1
        MOVE.L  A1,4*%1
        .ENDM
        VECTOR  2,OnBusError
        VECTOR  3,OnAddressError
        VECTOR  5,OnZeroDivide
        VECTOR  31,OnBreak
        VECTOR  32,OnRaise

        MOVE.L  #1,RandomSeed(A5)
        MOVEQ   #-1,D2
        BSR     SetGuards
        MOVE.W  #Started,FaultKind(A2)
        BRA     Resume
