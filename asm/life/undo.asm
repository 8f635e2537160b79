; Keeping the user's work: Undo, and the question before a drawing is lost.

WorkSize    EQU BoardSize+4+64+64+2     ; from Board to DrawnFlag, made even

; Keeps the board as it is now, for Undo. Keeps every register.
Remember
        MOVEM.L D0/A0-A1,-(SP)
        LEA     Board(A5),A0
        LEA     Earlier(A5),A1
        MOVE.L  #WorkSize,D0
        _BlockMove
        MOVEM.L (SP)+,D0/A0-A1
        RTS

; Exchanges the board with the one that was kept, so Undo undoes itself.
Undo
        LEA     Board(A5),A0
        LEA     Earlier(A5),A1
        MOVE    #WorkSize-1-1,D0
@1      MOVE.B  (A0),D1
        MOVE.B  (A1),(A0)+
        MOVE.B  D1,(A1)+
        DBRA    D0,@1
        BSR     Halt
        BSR     ShowName
        BRA     ShowBoard

Question
        DC.B    @2-@1
@1      DC.B    'You have drawn on this board. Save it first?'
@2
        .ALIGN  2

; Returns with Z set if the board must stay. Only a person is asked, and only
; about a drawing that has cells left. Keeps D3.
MayDiscard
        MOVE.B  AskFlag(A5),D0
        AND.B   DrawnFlag(A5),D0
        BEQ.S   @1
        LEA     Board(A5),A0
        BSR     CountCells
        TST.L   D0
        BEQ.S   @1
        LEA     Question,A0
        BSR     Ask
        SUBQ    #CancelAnswer,D0
        BPL.S   @2                      ; Cancel, or Don't Save
        BSR     SaveFile
        MOVE.B  DrawnFlag(A5),D0        ; still set if that came to nothing
        NOT.B   D0
        RTS
@1      MOVEQ   #1,D0
@2      RTS

Earlier     DS.B WorkSize
