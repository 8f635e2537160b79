Push    MACRO saves a register
        MOVE.\0 \1,-(SP)
        ENDM
        Push.L D0 the count             ;= 2F00
        Push 2(A0,D0)                   ;= 3F30 0002

        MACRO Wait
.w\@    DBRA \1,.w\@
        ENDM
        Wait D0                         ;= 51C8 FFFE
        Wait D1                         ;= 51C9 FFFE

Bytes   MACRO
        DC.B NARG
        IFEQ NARG
        MEXIT
        ENDC
        IFC '\2',''
        DC.B \1
        ELSE
        DC.B \2
        ENDC
        ENDM
        Bytes  * none                   ;= 00
        Bytes <1,2>                     ;= 01 0102
        Bytes 1,'a b'                   ;= 02 612062

Pair:   MACRO high,
        low
        DC.B \high,low
        ENDM
        Pair 3,4                        ;= 03 04

Count   SET 0
        REPT 2
Count   SET Count+1
        REPT Count
        DC.B Count*16+REPTN             ;= 10 20 21
        ENDR
        ENDR
        REPT 2
        DC.B (REPTN+7)\2,'\0'           ;= 01 5C30 00 5C30
        ENDR
        REPT 0
        nonsense
        ENDR

        IFND Count
        DC.B 1
        ELSEIF Count=2
        DC.B 2                          ;= 02
        ELSE
        DC.B 3
        ENDIF
        IFLT Count-3
        IFGE Count-3
        FAIL never
        ENDC
        DC.B 4                          ;= 04
        ENDC
