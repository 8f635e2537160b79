; What Life needs on a real Macintosh, in place of ../life/hosted.asm.

Exported    EQU 1

        XREF    ReadPattern,WritePattern

TitleTicks  EQU 20                      ; between changes of the title
TitledName  EQU 16                      ; characters that leave room for the counts

; No boot code has cleared them here.
ClearGlobals
        MOVE.L  CurStackBase,A0
@1      CLR     (A0)+
        CMPA.L  A5,A0
        BLO     @1
        RTS

; Somebody is there. If they gave the Finder a document, opens the first.
JoinMacintosh
        ST      AskFlag(A5)
        MOVE.L  #$FFFF,D0
        _FlushEvents
        MOVE.L  16(A5),D0
        BEQ     Ignore
        MOVE.L  D0,A0
        MOVE.L  (A0),A0
        ADDQ    #2,A0
        TST     (A0)+                   ; how many
        BEQ     Ignore
        ST      Reply+rGood(A5)
        MOVE    (A0),Reply+rVolume(A5)
        ADDQ    #8,A0
        LEA     Reply+rName(A5),A1
        MOVEQ   #64,D0
        _BlockMove
        CMP.B   #63,(A1)
        BHI     Ignore
        BRA     OpenReply

; Makes the folder in which the user chose a file the default one.
EnterFolder
        TST.B   Reply+rGood(A5)
        BEQ     Ignore
        LEA     Folder(A5),A0
        MOVE    Reply+rVolume(A5),ioVRefNum(A0)
        _SetVol
        RTS

; The counts are in the title, which is too slow to change at each generation.
ShowCounts
        ST      StaleFlag(A5)
        RTS

KeepTitle
        TST.B   StaleFlag(A5)
        BEQ     Ignore
        MOVE.L  Ticks,D0
        SUB.L   TitleTick(A5),D0
        CMP.L   #TitleTicks,D0
        BLO     Ignore
        ADD.L   D0,TitleTick(A5)
        SF      StaleFlag(A5)
        BRA     ShowName

; Adds them to the name in Text.
AppendCounts
        LEA     Text(A5),A1
        CMP.B   #TitledName,(A1)
        BLS.S   @1
        MOVE.B  #TitledName,(A1)
        MOVE.B  #'…',TitledName(A1)
@1      MOVE.L  Generation(A5),D0
        LEA     ' — generation ',A0
        BSR.S   AppendCount
        LEA     Board(A5),A0
        BSR     CountCells
        LEA     ', population ',A0
        BSR.S   AppendCount
        TST.L   Generation(A5)
        BNE     Ignore
        LEA     ' — Return starts',A0
        BRA.S   AppendToText

; Adds the string at A0 and the number D0.
AppendCount
        BSR.S   AppendToText
        LEA     Digits(A5),A0
        _NumToString
        LEA     Digits(A5),A0
AppendToText
        LEA     Text(A5),A1
        BRA     AppendString

StaleFlag   DS.B 2
TitleTick   DS.L 1
Folder      DS.B ioVQElSize
