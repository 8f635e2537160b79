; Everything in REPTIL that is 68000 code. Link it straight after kernel.asm.
;
; The kernel gives A3, A4, A5 and A7 their jobs. The language adds two:
;
;     A2  CodeTable, the origin of every REPTIL address
;     A6  the frame of the innermost verb that has locals, as the paper planned
;
; A primitive may change any other register. The P-stack holds 16-bit cells, and
; each primitive READS every cell that it takes, even one that it only drops.
; That is the whole underflow check: the word above the stack is guarded.
;
; A comment that starts with ;: is a verb's header. The ROM builder puts its name
; in the dictionary and the rest of the line in HELP. The next line has its label:
;
;     ;:CODE   a primitive; the label is its status word
;     ;:TOKEN  a verb that is in the token table already; the label is its token
;     ;:IS     a constant; the label is its value
;     ;:HAS    a variable; the label is the address of its cell

        XREF    Next,RePTIL
        XDEF    DoEvent,DoProgram,ColdStart

        INCLUDE Traps.D
        INCLUDE SysEqu.D
        INCLUDE layout.asm

; NAMELESS: a list of one token, which runs the code that follows. An address on the
; R-stack can lead here, though the verb has no name and no place in the table.
        .MACRO  NAMELESS
        DC      @1-Tokens+KernelSize    ; a token,
@1      DC      @2-Tokens+KernelSize    ; its entry in the table,
@2      DC      Primitive               ; and its status word
        .ENDM

        INCLUDE primitives/table.asm
        INCLUDE primitives/start.asm

; The user's code starts here.
SystemEnd
;:IS POOL ( -- addr ) The start of the space that the user's code and cells share.
Pool    EQU     SystemEnd-Tokens+KernelSize

; The rest goes just below the kernel, which leaves the upper half to the user. The
; builder links the kernel at $10000. No code may rely on that.
        ORG     $10000+Primitives

        INCLUDE primitives/threading.asm
        INCLUDE primitives/loops.asm
        INCLUDE primitives/locals.asm
        INCLUDE primitives/catch.asm
        INCLUDE primitives/stacks.asm
        INCLUDE primitives/arithmetic.asm
        INCLUDE primitives/memory.asm
        INCLUDE primitives/annex.asm
        INCLUDE primitives/text.asm
        INCLUDE primitives/console.asm
        INCLUDE primitives/guards.asm
        INCLUDE primitives/faults.asm
        INCLUDE primitives/install.asm
