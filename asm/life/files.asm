; Open and Save. Standard File asks for the name. The host turns a file's text
; into cells and back, and words the message if it cannot. On a real Macintosh
; ../application/pattern-files.asm does that.

OpenPlace   DC  76,82
SavePlace   DC  100,104
TextType    DC.B 'TEXT'

MaxStem     EQU 63-4                    ; a name's length, before .rle

OpenFile
        BSR     MayDiscard
        BEQ     Ignore
        MOVE.L  OpenPlace,-(SP)
        CLR.L   -(SP)                   ; no prompt
        CLR.L   -(SP)                   ; no filter
        MOVE    #1,-(SP)
        PEA     TextType
        CLR.L   -(SP)                   ; no hook
        PEA     Reply(A5)
        _SFGetFile
OpenReply
        BSR     FillBlock
        BEQ     Ignore
        LEA     Bordered(A5),A2         ; free between generations
        MOVE.L  A2,pbBoard(A0)
        IF      Exported
        BSR     ReadPattern
        ELSE
        _ReadPattern
        ENDIF
        BNE.S   Complain
        MOVE.B  pbWraps(A0),WrapFlag(A5)
        BSR     Remember
        MOVE.L  A2,A0
        LEA     Board(A5),A1
        MOVE.L  #BoardSize,D0
        _BlockMove
        BSR.S   SetSource
        BRA     BeginFile

SaveFile
        BSR     SuggestName
        MOVE.L  SavePlace,-(SP)
        PEA     'Save the pattern as:'
        PEA     Text(A5)
        CLR.L   -(SP)                   ; no hook
        PEA     Reply(A5)
        _SFPutFile
        BSR.S   FillBlock
        BEQ     Ignore
        IF      Exported
        BSR     WritePattern
        ELSE
        _WritePattern ,WithNotes
        ENDIF
        BNE.S   Complain
        SF      DrawnFlag(A5)
        BSR.S   SetSource
        BRA     SetName

; Notes that the board is that of the chosen file, and points A0 at its name.
SetSource
        LEA     Reply+rName(A5),A0
        LEA     Source(A5),A1
        BSR     CopyString
        LEA     Reply+rName(A5),A0
        RTS

Complain
        LEA     Text(A5),A0
        BRA     Alert

; Gives a parameter block in A0. Returns with Z set if the user cancelled.
FillBlock
        IF      Exported
        BSR     EnterFolder
        ENDIF
        LEA     Block(A5),A0
        LEA     Reply+rName(A5),A1
        MOVE.L  A1,pbName(A0)
        LEA     Board(A5),A1
        MOVE.L  A1,pbBoard(A0)
        LEA     Text(A5),A1
        MOVE.L  A1,pbMessage(A0)
        LEA     Source(A5),A1
        MOVE.L  A1,pbSource(A0)
        MOVE.B  WrapFlag(A5),pbWraps(A0)
        TST.B   Reply+rGood(A5)
        RTS

; Puts the pattern's name in Text, with .rle in place of any extension.
SuggestName
        LEA     Name(A5),A0
        LEA     Text(A5),A1
        BSR     CopyString
        LEA     Text(A5),A1
        MOVEQ   #0,D0
        MOVE.B  (A1),D0
@1      SUBQ    #1,D0
        BLE.S   @2
        CMP.B   #'.',1(A1,D0)
        BNE     @1
        MOVE.B  D0,(A1)
@2      CMP.B   #MaxStem,(A1)
        BLS.S   @3
        MOVE.B  #MaxStem,(A1)
@3      LEA     '.rle',A0
        BRA     AppendString

Reply       DS.B rName+64
Block       DS.B pbLongSize
