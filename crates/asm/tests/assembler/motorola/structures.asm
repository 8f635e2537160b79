        RSRESET
flag    RS.B 1
link    RS.L 2
size    RS.W 0
        RSSET 100
other   RS.B 3
        DC.B flag,link,size,other,__RS  ;= 00 02 0A 64 67
        DC.B 1=1,2<1,(1<2)&&(2<3)       ;= FF 00 FF
        DC.L $FFFF0000+$20000           ;= 0001 0000
        DS.B Late                       ;= 000000
Late    EQU size-7
        CNOP 2,4                        ;= 000000
        NOP                             ;= 4E71
        NOP                             ;= 4E71
        CNOP 0,4                        ;= 4E71
        INCBIN "bytes",1,2              ;= 6263
        DC.B first,second               ;= FC 00
        OFFSET -4
first   DS.W 1
        DC.B 0
        DC.B 1                          ;? is not stored
second  DS.W 1
;--- bytes
abcd
