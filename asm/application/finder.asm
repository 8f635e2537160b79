; What both applications do about their launch. Each has a Standard File reply in
; the global Picked.

; No boot code has cleared them here.
ClearGlobals
        MOVE.L  CurStackBase,A0
@1      CLR     (A0)+
        CMPA.L  A5,A0
        BLO     @1
        RTS

; Fills in Picked as if the user had chosen the first of any documents that they
; gave the Finder. One whose name is too long for it is passed over.
PickDocument
        MOVE.L  16(A5),D0
        BEQ.S   @1
        MOVE.L  D0,A0
        MOVE.L  (A0),A0
        TST     2(A0)                   ; how many
        BEQ.S   @1
        MOVE    4(A0),Picked+rVolume(A5)
        LEA     12(A0),A0               ; its name
        CMP.B   #63,(A0)
        SLS     Picked+rGood(A5)
        LEA     Picked+rName(A5),A1
        MOVEQ   #64,D0
        _BlockMove
@1      RTS

; Makes the folder in which the user chose a file the default one.
EnterFolder
        TST.B   Picked+rGood(A5)
        BEQ.S   @1
        LEA     Folder(A5),A0
        MOVE    Picked+rVolume(A5),ioVRefNum(A0)
        _SetVol
@1      RTS

Folder      DS.B ioVQElSize
