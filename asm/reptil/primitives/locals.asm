; What the locals library compiles. A verb's locals are a frame on the R-stack:
;
;             | the verb's return address |
;     A6 ---> | the old A6                |
;             | local 0                   |   each is $FFFF and then its cell,
;             | local 1                   |   which no tool can take for an address
;     A4 ---> | Unframe                   |
;
; So :END% and ?RETURN% need know nothing of it. They return to Unframe, which
; takes the frame away and returns in earnest.

;:CODE {% ( -- ) Step over the names that follow. They are for UNDO: and the debugger.
LocalNames DC   Primitive+Inline
        BRA     SkipString

; The operand's low byte counts the cells, and its high byte the locals that start
; at 0. Its sign is set if the verb has a frame already.
;:CODE }% ( n1 ... nk -- ) Move cells to the verb's frame, and open that if need be.
Frame   DC      Primitive+Inline
        LEA     Unframe,A1
        MOVEQ   #$7F,D1
        AND.B   (A3),D1
        MOVEQ   #0,D2
        MOVE.B  1(A3),D2
        TST.W   (A3)+
        BPL.S   @1
        CMPA.L  (A4)+,A1
        BEQ.S   @2
        RAISE   Unbalanced
@1      MOVE.L  A6,-(A4)
        MOVEA.L A4,A6
@2      MOVE.W  D1,D0
        ADD.W   D2,D0
        LSL.W   #2,D0
        SUBA.W  D0,A4
        MOVEA.L A4,A0
        MOVEQ   #-1,D0
        CLR.W   D0
        BRA.S   @4
@3      MOVE.L  D0,(A0)+
@4      DBRA    D1,@3
        BRA.S   @6
@5      MOVE.W  (SP)+,D0
        MOVE.L  D0,(A0)+
@6      DBRA    D2,@5
        MOVE.L  A1,-(A4)
        BRA     Next

Unframe NAMELESS
        MOVEA.L A6,A4
        MOVEA.L (A4)+,A6
        MOVEA.L (A4)+,A3
        BRA     Next

; WHICH: make 2(A6,D0.W) the local whose number follows.
        .MACRO  WHICH
        MOVE.W  (A3)+,D0
        NOT.W   D0
        LSL.W   #2,D0
        .ENDM

;:CODE LOCAL% ( -- n ) Push the local whose number follows.
GetLocal DC     Primitive+Inline
        WHICH
        MOVE.W  2(A6,D0.W),-(SP)
        BRA     Next

;:CODE LOCAL<-% ( n -- ) Assign to the local whose number follows.
SetLocal DC     Primitive+Inline
        WHICH
        MOVE.W  (SP)+,2(A6,D0.W)
        BRA     Next

;:CODE LOCAL<+% ( n -- ) Add to the local whose number follows.
AddLocal DC     Primitive+Inline
        WHICH
        MOVE.W  (SP)+,D1
        ADD.W   D1,2(A6,D0.W)
        BRA     Next
