;= 41F9 0000 000E 4279 0000 0014 4E75 0102 0000 0012
        SECTION vars,BSS
Cell    DS.W 100
        SECTION main,CODE
        LEA Table,A0
        SECTION tables,DATA
Table   DC.B 1,2
        SECTION main,CODE
        CLR.W Cell
        RTS
        SECTION tables,DATA
        DC.L *+2
