; The ways to the annex, and back from it. core/stowing.rep tells how bodies get there.

;:CODE ANNEX ( u -- far ) The far address of a place in the annex.
ToAnnex DC      Primitive
        MOVE.L  #Annex,D0
        MOVE.W  (SP)+,D0
        PEA     0(A2,D0.L)
        BRA     Next

;:CODE HELP^ ( u -- far ) The far address of one of the annex's places of 8 bytes.
ToPlace DC      Primitive
        MOVEQ   #0,D0
        MOVE.W  (SP)+,D0
        LSL.L   #PlaceShift,D0
        PEA     0(A2,D0.L)
        BRA     Next

; This is FAR%. Like Next, it leaves the address of the body in A0.
FarBody DC      Primitive+Inline
        MOVEQ   #0,D0
        MOVE.W  (A3),D0
        LSL.L   #PlaceShift,D0
        LEA     2(A2,D0.L),A0
        MOVEA.L A0,A3
        BRA     Next

;:CODE FAR-TEMP ( far b -- s ) Make a temporary string of b bytes from anywhere in the machine.
FarTemp DC      Primitive
        MOVE.W  (SP)+,D1
        MOVEA.L (SP)+,A0
        BSR.S   KeepText
        MOVE.W  D0,-(SP)
        BRA     Next

; Copies D1.B bytes from A0 to the ring of temporary strings, and gives the string in D0.
KeepText
        ANDI.W  #$FF,D1
        MOVE.W  TempUsed(A2),D0
        MOVE.W  D0,D2
        ADD.W   D1,D2
        CMPI.W  #TempSize,D2
        BCS.S   @1
        MOVEQ   #0,D0                   ; it does not fit before the end
        MOVE.W  D1,D2
@1      ADDQ.W  #1,D2
        MOVE.W  D2,TempUsed(A2)
        ADDI.W  #Temps,D0
        LEA     0(A2,D0.W),A1
        MOVE.B  D1,(A1)+
        BRA.S   @3
@2      MOVE.B  (A0)+,(A1)+
@3      DBRA    D1,@2
        RTS
