; The shape of a board. It holds no code.
;
; A cell is one bit, and a row of 124 cells is four longs with two bits to spare
; at each end:
;
;      byte 0          byte 1               byte 15
;     |. . 0 1 2 3 4 5|6 7 8 ...   ... 117|118 ... 123 . .|
;
; The spare bits are zero, except in the copy that a generation is made from.
; At four pixels a cell, a row's 128 bits are just as wide as the screen.

Columns     EQU 124
Rows        EQU 75
Margin      EQU 2                       ; spare bits at each end of a row
RowSize     EQU 16
BoardSize   EQU Rows*RowSize

FirstCells  EQU %00111111               ; the cells in a row's first byte
LastCells   EQU %11111100               ; and in its last

CellShift   EQU 2
CellPixels  EQU 1<<CellShift            ; three of ink and one between
LineSize    EQU RowSize*CellPixels      ; bytes in a line of pixels

; The parameter block of _ReadPattern and _WritePattern.
pbName      EQU 0                       ; points to the file's name
pbBoard     EQU 4                       ; points to the board
pbMessage   EQU 8                       ; points to 256 bytes for why it failed
pbWraps     EQU 12                      ; byte: set if the edges wrap
pbSize      EQU 14

; With this bit in its word, _WritePattern takes a longer block.
WithNotes   EQU $200
pbSource    EQU 14                      ; points to the name of a file whose
pbLongSize  EQU 18                      ; comments are to be kept
