; Keys. After a prompt they are shown and can be rubbed out, and Return hands the
; line over. With no prompt, the language gets each as it comes.

MostTyped   EQU 250
EnterKey    EQU $03
Backspace   EQU $08
ReturnKey   EQU $0D
ClearKey    EQU $1B
UpKey       EQU $1E
DownKey     EQU $1F

; Takes the character D3.B.
TypeKey
        TST.B   LineFlag(A5)
        BEQ     QueueCharacter
        BSR     EnterConsole
        BSR.S   EditLine
        BSR     DrawLastLine
        BRA     LeaveConsole

EditLine
        MOVE    Rows(A5),D0
        LSR     #1,D0
        CMP.B   #UpKey,D3
        BEQ     ScrollBack
        NEG     D0
        CMP.B   #DownKey,D3
        BEQ     ScrollBack
        BSR     ScrollHome
        CMP.B   #ReturnKey,D3
        BEQ.S   EndLine
        CMP.B   #EnterKey,D3
        BEQ.S   EndLine
        MOVE    Length(A5),D0
        CMP.B   #' ',D3
        BHS.S   @2
        CMP.B   #ClearKey,D3
        BEQ.S   @1
        CMP.B   #Backspace,D3
        BNE     Done
        SUBQ    #1,Length(A5)
        BPL     Done
@1      CLR     Length(A5)
        RTS
@2      CMP     #MostTyped,D0
        BHS     Done
        LEA     Typing(A5),A0
        MOVE.B  D3,0(A0,D0)
        ADDQ    #1,Length(A5)
        RTS

EndLine LEA     QueueCharacter,A4

; Moves what has been typed to the output, and to the queue by the routine at A4.
HandOver
        LEA     Typing(A5),A3
        MOVE    Length(A5),D7
        CLR     Length(A5)
        SF      LineFlag(A5)
        BRA.S   @2
@1      MOVE.B  (A3),D0
        BSR     PutCharacter
        MOVE.B  (A3)+,D3
        JSR     (A4)
@2      DBRA    D7,@1
        BSR     NewLine
        MOVEQ   #ReturnKey,D3

; Queues the character D3.B as UTF-8.
QueueCharacter
        TST.B   D3
        BPL.S   QueueByte
        AND     #$7F,D3
        ADD     D3,D3
        LEA     Unicodes,A0
        MOVE    0(A0,D3),D1
        MOVE    D1,D3
        LSR     #6,D3
        OR      #$C0,D3
        CMP     #$800,D1
        BLO.S   @1
        MOVE    D1,D3
        ROL     #4,D3
        AND     #$0F,D3
        OR      #$E0,D3
        BSR.S   QueueByte
        MOVE    D1,D3
        LSR     #6,D3
        AND     #$3F,D3
        OR      #$80,D3
@1      BSR.S   QueueByte
        MOVEQ   #$3F,D3
        AND     D1,D3
        OR      #$80,D3

; No event is taken while the queue holds any, so it never has more than a line.
QueueByte
        LEA     Queue(A5),A0
        ADDA    Queued(A5),A0
        MOVE.B  D3,(A0)
        ADDQ    #1,Queued(A5)
        RTS

LineFlag    DS.B 2                      ; the language has prompted for a line
Typing      DS.B MostTyped+6
Length      DS   1
Queue       DS.B 3*MostTyped+2
Queued      DS   1
Taken       DS   1                      ; how many of those the language has had
