        ORG $1000
        MOVEQ #256,D0                   ;! from -128 to 255
        MOVE.W 200(A0,D0),D1            ;! from -128 to 127
        BRA.S Far                       ;! remove the .S
        IF.W D0 <EQ> #1 THEN.S          ;! structured control
        WHILE <T> DO
        ENDW
        ELSE.S
        ENDI
        MEXIT                           ;! no macro to leave
        ENDR                            ;! ends nothing
        FAIL too big                    ;! too big
        REPT 1000
        MOVE.W D0                       ;! in the lines repeated here
        ENDR
        INCBIN "none"                   ;! cannot find the file none
        DS.B 200
Far     RTS
        OFFSET 0
        NOP                             ;! nothing can be stored
