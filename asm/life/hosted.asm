; What Life has on our own machine alone. `reptil export` reads
; ../application/life.asm in place of this file.

Exported    EQU 0

; The counts go in the menu bar, which a real Macintosh keeps to itself.
GenerationBox   DC 3,222,19,392
PopulationBox   DC 3,392,19,504

ShowCounts
        MOVE.L  WMgrPort,-(SP)
        _SetPort
        MOVE.L  Generation(A5),D0
        LEA     'Generation ',A0
        LEA     GenerationBox,A2
        BSR.S   ShowCount
        LEA     Board(A5),A0
        BSR     CountCells
        LEA     'Population ',A0
        LEA     PopulationBox,A2
        BSR.S   ShowCount
        MOVE.L  Window(A5),-(SP)
        _SetPort
        RTS

; Shows the string at A0 and the number D0 in the rectangle at A2.
ShowCount
        LEA     Text(A5),A1
        BSR     CopyString
        LEA     Digits(A5),A0
        _NumToString
        LEA     Text(A5),A1
        BSR     AppendString
        LEA     Text(A5),A0
        MOVE.L  A2,A1
        BRA     ShowString
