; Text files. The language's lines end in a line feed, and a Macintosh's in Return.

; In place of _OpenText and _Open. Both note which kind the file is, by the low
; byte of its reference number.
OpenText
        MOVE.B  #fsRdPerm,ioPermssn(A0)
        MOVEQ   #-1,D1
        BRA.S   OpenEither
OpenData
        MOVEQ   #0,D1
OpenEither
        CLR.L   ioOwnBuf(A0)
        _Open
        BNE.S   @1
        BSR.S   KindOfFile
        MOVE.B  D1,(A1)
@1      RTS

KindOfFile
        MOVEQ   #0,D2
        MOVE.B  ioRefNum+1(A0),D2
        LEA     TextFlags(A5),A1
        ADDA    D2,A1
        RTS

; In place of _GetEOF. LOAD needs an end to the last line, so text has room for one.
TextSize
        _GetEOF
        BSR     KindOfFile
        TST.B   (A1)
        BEQ.S   @1
        TST.L   ioLEOF(A0)
        BEQ.S   @1
        ADDQ.L  #1,ioLEOF(A0)
@1      RTS

; In place of _Read. A Return before a line feed becomes a blank.
ReadText
        _Read
        BSR     KindOfFile
        TST.B   (A1)
        BEQ.S   @3
        MOVE.L  ioBuffer(A0),A1
        MOVE.L  ioActCount(A0),D1
        BRA.S   @2
@1      CMP.B   #ReturnKey,(A1)+
        BNE.S   @2
        MOVE.B  #NewLineCode,-1(A1)
        TST.L   D1
        BEQ.S   @4
        CMP.B   #NewLineCode,(A1)
        BNE.S   @2
        MOVE.B  #' ',-1(A1)
@2      SUBQ.L  #1,D1
        BPL     @1
@4      CMP     #eofErr,D0
        BNE.S   @3
        TST.L   ioActCount(A0)
        BEQ.S   @3
        MOVEQ   #0,D0
        CLR.B   (A1)
        CMP.B   #NewLineCode,-1(A1)
        BEQ.S   @3
        MOVE.B  #NewLineCode,(A1)
        ADDQ.L  #1,ioActCount(A0)
@3      RTS

TextFlags   DS.B 256
