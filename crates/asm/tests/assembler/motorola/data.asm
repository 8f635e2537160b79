        ORG $1000
        DC.B 1,Skip-*                   ;= 01 03
        DS.W 1                          ;= 0000
Skip    DC.W 'A'                        ;= 4100
        DC.L 'AB','ABCDE'               ;= 4142 0000 4142 4344 4500 0000
        DC.B @17,%11,7\4,6!1&3          ;= 0F 03 03 03
Text    DC.B 'abc'                      ;= 616263
TextEnd
        DS.W 0                          ;= 00
        DC.W TextEnd-Text,Skip+Text     ;= 0003 201A
        DCB.B 2,$AA                     ;= AAAA
        END Skip
