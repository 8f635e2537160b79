; What Life needs on a real Macintosh, in place of ../life/hosted.asm.

Exported    EQU 1

        XREF    ReadPattern,WritePattern

TitleTicks  EQU 20                      ; between changes of the title
TitledName  EQU 16                      ; characters that leave room for the counts

Picked      EQU Reply

        INCLUDE ../application/finder.asm

; Somebody is there. If they gave the Finder a document, opens the first.
JoinMacintosh
        ST      AskFlag(A5)
        MOVE.L  #$FFFF,D0
        _FlushEvents
        BSR     PickDocument
        TST.B   Reply+rGood(A5)
        BNE     OpenReply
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
