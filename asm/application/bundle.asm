; What the Finder needs to show an application's icon and to give it memory.
;
;     Bundle 'SIGN',least bytes,best bytes
;
; The icon's 32 rows must follow, and then IconMask.

        .MACRO  Bundle
        RESOURCE %1 0
        DC.B    6,'reptil'

        RESOURCE 'SIZE' -1
        DC      0
        DC.L    %3,%2

        RESOURCE 'FREF' 128
        DC.B    'APPL',0,0,0

        RESOURCE 'BNDL' 128
        DC.B    %1
        DC      0,1                     ; the signature's number, and two lists
        DC.B    'ICN#'
        DC      0,0,128
        DC.B    'FREF'
        DC      0,0,128

        RESOURCE 'ICN#' 128
        .ENDM

        .MACRO  IconMask
        DCB.L   32,-1
        .ENDM
