        ORG $1000
Near    EQU $400
Far     EQU $12345
Table   EQU $1100
Start   JSR Later                       ;= 4EB9 0000 1044
        JSR Start                       ;= 4EB8 1000
        MOVE.W Near,Far                 ;= 33F8 0400 0001 2345
        LEA Table(PC),A0                ;= 41FA 00EC
        MOVE.L #Start,A1                ;= 227C 0000 1000
        MOVE.L #-2,D3                   ;= 76FE
        MOVE.L #2.L,D3                  ;= 263C 0000 0002
        MOVEQ #$FF,D0                   ;= 70FF
        ADD.W #8,D1                     ;= 5041
        ADD.W #9,D1                     ;= 0641 0009
        MOVE.B #-1,D0                   ;= 103C 00FF
        PEA 'AB'                        ;= 4878 4142
        BRA Start                       ;= 60CA
        BRA.L Start                     ;= 6000 FFC8
        BNE Later                       ;= 6600 0008
        MOVE.W $FF8240.W,D0             ;= 3038 8240 ;? is the address $FFFF8240
        NOP                             ;= 4E71
Later   BTST.L #3,D0                    ;= 0800 0003
        END Start
