        ORG $1000
        OPT FRS,BRS
        BRA Near                        ;= 6008
        BRA Next                        ;= 6000 0002
Next    TST.W Near                      ;= 4A78 100A
Near    TST.W High                      ;= 4A79 0001 0000
High    EQU $10000
        OPT FRL,BRL,O-
        MOVE.L #1,D0                    ;= 203C 0000 0001
        ADD.W #1,Near                   ;= 0679 0001 0000 100A
        BRA Near                        ;= 6000 FFEA
        OPT AE-
        DC.B 1                          ;= 01
        DC.W 2                          ;= 0002
        DC.B 1 + 2                      ;= 01 ;? taken as a comment
        OPT WS+
        DC.B 1 + 2                      ;= 03
