Loop    NOP                             ;= 4E71
.again  BRA .again                      ;= 60FE
1$      BRA 1$                          ;= 60FE
loop    BRA Loop                        ;= 60F8
.again  BRA .again                      ;= 60FE
1$      BRA 1$                          ;= 60FE
        BRA.S @1                        ;= 6002
        BRA loop                        ;= 60F6
@1      DC.W Twice                      ;= 0005
Twice   EQU 5
Twice   EQU 5
