Count   EQUR D3
Saved   REG D0-3/A2
Start   JMP Start                       ;= 4EF9 0000 0000
        MOVE.W 4(PC,D0.W),Count         ;= 363B 0004
        JMP (PC,D0.W)                   ;= 4EFB 0000
        MOVEM.L Saved,-(SP)             ;= 48E7 F020
        ASL.W Count                     ;= E343
        MOVE.L (4).W,A6                 ;= 2C78 0004
        CMP.L #'DOS',(A0)               ;= 0C90 444F 5300 ;? padded with a zero
        LINK A6,#$FFF0                  ;= 4E56 FFF0
copy.b  BRA.S copy.b                    ;= 60FE
SP      EQU 32                          ;? also a register
        MOVE.B #SP,-(SP) , a comment    ;= 1F3C 0020
        CLR.B 4 * BYTE                  ;= 4238 0004
