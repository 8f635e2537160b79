; The kernel's demonstration as a ROM for Motorola's Educational Computer Board.
; The kernel needs nothing of a Macintosh: only A5, and these two verbs. DoProgram
; draws one row of a triangle of Pascal's numbers, odd ones as stars. After the
; last row DoEvent waits for a key: Q ends the run, and any other draws it again.
;
;     reptil asm examples/ecb.asm asm/kernel.asm -o ecb.s19
;     reptil run ecb.s19 --machine ecb

        XDEF    DoProgram, DoEvent
        XREF    RePTIL, Next

Rows    EQU     16
Globals EQU     $8000                   ; the top of RAM; the R-stack is below it
Stack   EQU     $7000

Status  EQU     $10040                  ; the terminal's 6850
Data    EQU     $10042
HasKey  EQU     0                       ; bits of Status
CanSend EQU     1

; The kernel leaves these registers alone.
Row     EQU     D6                      ; one bit for each number in the row
Passes  EQU     D7                      ; times round Run since the first row

        ORG     $8000
        DC.L    Stack, Start            ; the board shows these at address 0

Start
        LEA     Globals,A5
        MOVE.B  #$03,Status             ; reset the 6850
        MOVE.B  #$15,Status             ; 8 bits, no parity, no interrupts
        LEA     Greeting,A1
        BSR     Print
        MOVEQ   #1,Row
        MOVEQ   #0,Passes
        BRA     RePTIL

DoProgram
        DC      $8000                   ; a primitive
        MOVEQ   #Rows,D1
        SUB     Passes,D1
        MOVEQ   #' ',D0
@1      BSR     Send                    ; indent to centre the row
        SUBQ    #1,D1
        BNE     @1
        MOVE.L  Row,D1
@2      MOVEQ   #' ',D0
        BSR     Send
        LSR.L   #1,D1
        BCC.S   @3
        MOVEQ   #'*',D0
@3      BSR     Send
        TST.L   D1
        BNE     @2
        LEA     Newline,A1
        BSR     Print
        MOVE.L  Row,D0                  ; each number is the sum of the two above
        ADD.L   D0,D0                   ; it, and odd plus odd is even
        EOR.L   D0,Row
        BRA     Next

DoEvent
        DC      $8000
        ADDQ    #1,Passes
        CMP     #Rows,Passes
        BNE     Next
        LEA     Question,A1
        BSR.S   Print
@1      BTST    #HasKey,Status
        BEQ     @1
        MOVEQ   #1,Row
        MOVEQ   #0,Passes
        MOVEQ   #$5F,D0                 ; to upper case
        AND.B   Data,D0
        CMP.B   #'Q',D0
        BNE     Next
        STOP    #$2700

; Prints the text at A1, up to a zero byte.
Print
        MOVE.B  (A1)+,D0
        BEQ.S   @1
        BSR.S   Send
        BRA     Print
@1      RTS

; Prints the character in D0.
Send
        BTST    #CanSend,Status
        BEQ     Send
        MOVE.B  D0,Data
        RTS

Greeting
        DC.B    'RePTIL: 78 bytes, six verbs. Each pass of Run draws one row.',13,10,0
Question
        DC.B    'Q stops, and any other key draws it again.'
Newline
        DC.B    13,10,0
        .ALIGN  2
