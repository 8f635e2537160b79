* A blank ends the operands, and what starts in column 1 is a label.
        ORG $1000
        OPT CEX
        TTL A title, with 'one quote
Cols    EQU 10    * Rows
Start   MOVEQ #1,D0 start at one        ;= 7001
        MOVE.L D0,-(SP)  * keep it      ;= 2F00
        MOVE.B #' ',D1  don't           ;= 123C 0020
        MOVE.W (2,A0), D2  spaced       ;= 3428 0002
        RTS set the flag                ;= 4E75
IF      NOP                             ;= 4E71
END
ELSE    * only a label
  Inner: DC.B Cols, 'a b'  two more     ;= 0A 612062
        PAGE
        DC.W IF,END,ELSE,Inner          ;= 100E 1010 1010 1010
        SIMHALT                         ;= FFFF FFFF
        END Start  the rest is not read
        nonsense
