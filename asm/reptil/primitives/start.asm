; The boot code has copied the ROM's program to RAM. It holds the 64 KB space in
; unsigned order, kernel first, and then the annex:
;
;     in the ROM    | 0 ... $7FFF | -$8000 ... -1 | annex |  shelf
;     running       -$8000 ... -1 | 0 ... $7FFF |  unused  | annex
;
; So the first job is to move the negative half to its place below the kernel.

ColdStart
        LEA     RePTIL-StartEntry,A2
        MOVE.L  #-SpaceStart,D0
        LEA     0(A2,D0.L),A0
        LEA     SpaceStart(A2),A1
        _BlockMove
        BRA     Install
