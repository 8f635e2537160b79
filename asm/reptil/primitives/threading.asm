; Primitives that use IP. When one starts, A3 points just past its token. So a
; primitive can take an operand from the list of tokens by stepping A3 over it,
; and can branch by adding to it.
;
;     5 'X <-  compiles to   | LIT% | 5 | TOKEN% | X | <- |
;                                    ^
;                                    A3, when LIT% starts

;:CODE LIT% ( -- n ) Push the number that follows.
Literal DC      Primitive+Inline
        MOVE.W  (A3)+,-(SP)
        BRA     Next

; Only UNDO: can tell this from LIT%.
;:CODE TOKEN% ( -- token ) Push the token that follows.
TokenLiteral DC Primitive+Inline
        MOVE.W  (A3)+,-(SP)
        BRA     Next

; A string is a length byte and its text, with a zero after it if that makes it even.
; One in a stowed body has no REPTIL address, so it is copied.
;:CODE $% ( -- s ) Push the string that follows.
StringLiteral DC Primitive+Inline
        MOVE.L  A3,D0
        SUB.L   A2,D0
        CMPI.L  #Annex,D0
        BLT.S   @1
        MOVEA.L A3,A0
        MOVE.B  (A0)+,D1
        BSR     KeepText
@1      MOVE.W  D0,-(SP)
        BRA.S   SkipString

;:CODE \% ( -- ) Step over the comment that follows.
Comment DC      Primitive+Inline
SkipString
        MOVEQ   #0,D0
        MOVE.B  (A3),D0
        ORI.W   #1,D0
        LEA     1(A3,D0.W),A3
        BRA     Next

; ---- The bodies of constants, variables and deferred verbs

;:CODE IS% ( -- n ) Push the number that follows, and return. It is a constant's body.
IsValue DC      Primitive+Inline
        MOVE.W  (A3),-(SP)
        MOVEA.L (A4)+,A3
        BRA     Next

HasValue DC     Primitive+Inline
        MOVE.W  (A3),D0
        MOVE.W  0(A2,D0.W),-(SP)
        MOVEA.L (A4)+,A3
        BRA     Next

;:CODE DEFER% ( -- ) Run the token in the cell whose address follows. It is a deferred verb's body.
Deferred DC     Primitive+Inline
        MOVE.W  (A3)+,D0
        MOVE.W  0(A2,D0.W),D1
        BRA.S   Execute

; ---- Running a token

;:CODE GO ( token -- ) Run a verb.
Go      DC      Primitive
        MOVE.W  (SP)+,D1
Execute BSR.S   CheckToken
        MOVE.W  D1,D0
        BRA     Next+2                  ; Next, but for its fetch of the token

;:CODE CHECK-TOKEN ( token -- token ) Abort unless this is a verb's token.
Checked DC      Primitive
        MOVE.W  (SP),D1
        BSR.S   CheckToken
        BRA     Next

; Returns only if D1 is a token.
CheckToken
        BTST    #0,D1
        BNE.S   @1
        CMP.W   LastToken(A2),D1
        BHI.S   @1
        CMPI.W  #KernelSize,D1
        BCC.S   @2
        CMPI.W  #T_EndLoop_r,D1
        BLS.S   @2
@1      RAISE   BadToken
@2      RTS

;:CODE HAS? ( token -- addr TRUE | token FALSE ) Give the cell of a verb, if it is a variable.
HasCell DC      Primitive
        MOVE.W  (SP),D1
        BSR     CheckToken
        MOVE.W  0(A2,D1.W),D0
        CMPI.L  #$30000+T_Has,0(A2,D0.W) ; a status word that says three cells, then HAS%
        BNE.S   @1
        MOVE.W  4(A2,D0.W),(SP)
        MOVE.W  #-1,-(SP)
        BRA     Next
@1      CLR.W   -(SP)
        BRA     Next

;:CODE DO-IT ( addr -- ) Jump to 68000 code, which must end by going to Next.
DoIt    DC      Primitive
        MOVE.W  (SP)+,D0
        JMP     0(A2,D0.W)

;:CODE I^ ( -- addr ) Push the interpretive pointer: the address of the next token to run.
PushIP  DC      Primitive
        MOVE.W  A3,D0
        SUB.W   A2,D0
        MOVE.W  D0,-(SP)
        BRA     Next

;:CODE RESTART ( -- ) Empty the R-stack and start the kernel's RUN afresh.
Restart DC      Primitive
        BRA     RePTIL

; ---- Branches. Each offset counts bytes from itself, as in the kernel's EndLoop_r.

;:CODE ?IFTRUE% ( T/F -- ) Branch if false.
IfTrue  DC      Primitive+Runtime+Inline+Indent
        TST.W   (SP)+
        BEQ.S   Branch
Continue
        ADDQ.L  #2,A3
        BRA     Next

;:CODE ?IFFALSE% ( T/F -- ) Branch if true.
IfFalse DC      Primitive+Runtime+Inline+Indent
        TST.W   (SP)+
        BNE.S   Branch
        ADDQ.L  #2,A3
        BRA     Next

;:CODE ?ELSE% ( -- ) Branch to the end of the structure.
Otherwise DC    Primitive+Runtime+Inline+Outdent+Indent
Branch  ADDA.W  (A3),A3
        BRA     Next

;:CODE ?ELSEIF% ( -- ) Branch to the end of the structure.
OrElseIf DC     Primitive+Runtime+Inline+Outdent
        ADDA.W  (A3),A3
        BRA     Next

;:CODE ?EXIT% ( T/F -- ) Branch out of the loop if true.
ExitIf  DC      Primitive+Runtime+Inline+Outdent+Indent
        TST.W   (SP)+
        BNE     Branch
        ADDQ.L  #2,A3
        BRA     Next

;:CODE LEAVE% ( -- ) Branch out of the loop.
LeaveLoop DC    Primitive+Runtime+Inline
        BRA     Branch

;:CODE ?RETURN% ( T/F -- ) If true, drop as many counted loops as the operand says, and return.
ReturnIf DC     Primitive+Runtime+Inline
        TST.W   (SP)+
        BEQ     Continue
        MOVE.W  (A3),D0
        LSL.W   #3,D0
        ADDA.W  D0,A4
        MOVEA.L (A4)+,A3
        BRA     Next
