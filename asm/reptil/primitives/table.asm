; The token table goes on here, straight after the kernel's last byte.
;
; A token is an offset from CodeTable, and Next will follow any offset. So the
; kernel's own code just takes the place of tokens 12 to 76, and the next token
; is 78. The builder adds an entry for each primitive, and CREATE adds the rest.

;:TOKEN :END% ( -- ) Return from a threaded verb. It is the kernel's Return.
T_Return    EQU 0
;:TOKEN RUN ( -- ) The kernel's outer loop: DoProgram and DoEvent, for ever.
T_Run       EQU 2
;:TOKEN DoEvent ( -- ) Take events, and interpret the line once it has been typed.
T_DoEvent   EQU 4
;:TOKEN DoProgram ( -- ) Clear up after any error, then run BACKGROUND once.
T_DoProgram EQU 6
;:TOKEN LOOP[% ( -- ) Do nothing, at the top of a loop. It is the kernel's Loop_r.
T_Loop_r    EQU 8
;:TOKEN ]ENDLOOP% ( -- ) Branch by the offset that follows. It is the kernel's EndLoop_r.
T_EndLoop_r EQU 10
;:TOKEN HAS% ( -- n ) Push the cell whose address follows, and return. It is a variable's body.
T_Has       EQU KernelSize
;:TOKEN FAR% ( -- ) Go on at the place in the annex that follows. It is a stowed verb's stub.
T_Far       EQU KernelSize+2

Tokens
        DC      HasValue-Tokens+KernelSize
        DC      FarBody-Tokens+KernelSize
        DCB     (TableSize-KernelSize)/2-2,NoVerb-Tokens+KernelSize

; The debugger and Tab completion search for this record to find the dictionary.
; Saved images hold it, so fields may be added but never moved.
Directory
        DC.B    'REPTIL',0,1
        DC      NamePointers,LastToken,StackBase,TableSize
        DC      T_Far,Fence             ; the first release has NoVerb's status word here
        DC.L    Annex+Ranks

; Every token that is not in use leads here.
NoVerb
        DC      Primitive
        MOVE.W  -2(A3),D1
        RAISE   BadToken
;:IS NO-VERB ( -- addr ) The code that an unused token leads to.
NoVerbCode  EQU NoVerb-Tokens+KernelSize

; The linker wants these two for the kernel's table. REPTIL replaces them with REDO:.
DoEvent
DoProgram
        DC      0,T_Return
