; The loops that touch every character of the source. They could be REPTIL, at a
; tenth of the speed.

LineFeed    EQU $0A

; Sets D1 to the size of the blank at A0, and Z if there is none. Blanks are the
; space, the control characters, and the no-break space that web pages use, which
; is $C2 $A0 in UTF-8. Taking 1 away turns the 0 that ends the line into $FF.
BlankSize
        MOVE.B  (A0),D1
        SUBQ.B  #1,D1
        CMPI.B  #' ',D1
        BCS.S   @2
        CMPI.B  #$C2-1,D1
        BNE.S   @1
        CMPI.B  #$A0,1(A0)
        BNE.S   @1
        MOVEQ   #2,D1
        RTS
@1      MOVEQ   #0,D1
        RTS
@2      MOVEQ   #1,D1
        RTS

;:CODE SKIP-BLANKS ( -- ) Move along the line to its next word, or to its end.
SkipBlanks DC   Primitive
        MOVEA.W LinePointer(A2),A0
        ADDA.L  A2,A0
        MOVEQ   #0,D1
@1      ADDA.W  D1,A0
        BSR     BlankSize
        BNE     @1
KeepPlace
        SUBA.L  A2,A0
        MOVE.W  A0,LinePointer(A2)
        BRA     Next

;:CODE TAKE-TEXT ( b -- addr n ) Take the line up to a delimiter or its end, and step past that.
TakeText DC     Primitive
        MOVE.W  (SP),D2
        MOVE.W  LinePointer(A2),D0
        MOVE.W  D0,(SP)
        LEA     0(A2,D0.W),A0
        MOVEQ   #-1,D3                  ; the count
        SUBQ.L  #1,A0
@1      ADDQ.L  #1,A0
        ADDQ.W  #1,D3
        MOVEQ   #0,D1                   ; the size of the delimiter
        MOVE.B  (A0),D0
        BEQ.S   @3
        CMPI.B  #' ',D2
        BEQ.S   @2
        CMP.B   D2,D0
        BNE     @1
        MOVEQ   #1,D1
        BRA.S   @3
@2      BSR     BlankSize               ; BLANK stands for every kind of blank
        BEQ     @1
@3      MOVE.W  D3,-(SP)
        ADDA.W  D1,A0
        BRA     KeepPlace

; The count stops at one more than fits, which is enough for START-LINE to refuse.
;:CODE KEEP-KEY ( b -- ) Add a byte to the line that is being typed.
KeepKey DC      Primitive
        MOVE.W  (SP)+,D1
        MOVE.W  Typed(A2),D0
        CMPI.W  #LineSize,D0
        BHI     Next
        LEA     LineBuffer(A2),A0
        MOVE.B  D1,0(A0,D0.W)
        ADDQ.W  #1,Typed(A2)
        BRA     Next

;:CODE COPY-LINE ( far -- far' n ) Copy a line to LINE^0. n is over LINE-SIZE if it is cut.
CopyLine DC     Primitive
        MOVEA.L (SP),A0
        LEA     LineBuffer(A2),A1
        MOVE.W  #LineSize,D1
@1      MOVE.B  (A0)+,D0
        MOVE.B  D0,(A1)+
        CMPI.B  #LineFeed,D0
        DBEQ    D1,@1
        MOVE.L  A0,(SP)
        MOVE.W  #LineSize,-(SP)
        SUB.W   D1,(SP)
        BRA     Next

; ---- Finding a name. Verbs whose names have the same hash are linked, newest first.

; Sets D2 to the bucket of the string at A0, whatever its letter case: only the low
; five bits of a byte count. Each step is hash = 33 * hash + those bits.
HashName
        MOVEA.L A0,A1
        MOVEQ   #0,D1
        MOVE.B  (A1)+,D1
        MOVE.W  D1,D2
        BRA.S   @2
@1      MOVEQ   #$1F,D0
        AND.B   (A1)+,D0
        ADD.W   D2,D0
        LSL.W   #5,D2
        ADD.W   D0,D2
@2      DBRA    D1,@1
        ANDI.W  #BucketCount-1,D2
        ADD.W   D2,D2
        RTS

; ALIKE label: step over a byte at A0 and at A1, and branch unless they are the same.
        .MACRO  ALIKE
        MOVE.B  (A0)+,D0
        MOVE.B  (A1)+,D1
        EOR.B   D0,D1
        BEQ.S   @1
        CMPI.B  #'a'-'A',D1             ; they may differ in case alone,
        BNE     %1
        OR.B    D1,D0                   ; if they are letters
        SUBI.B  #'a',D0
        CMPI.B  #26,D0
        BCC     %1
@1
        .ENDM

;:CODE BUCKET ( s -- far ) The annex cell that starts the chain for this name.
Bucket  DC      Primitive
        MOVEA.W (SP)+,A0
        ADDA.L  A2,A0
        BSR     HashName
        MOVE.L  #Annex+Buckets,D0
        ADD.W   D2,D0
        PEA     0(A2,D0.L)
        BRA     Next

; D2 is the bucket, D3 the token being tried, D4 the vocabulary, D5 its place in ORDER,
; D6 the name and A6 the annex. The chain is walked once for each vocabulary.
;:CODE LOOK-UP ( s -- token ) Find a name by the search order, or give -1.
LookUp  DC      Primitive
        MOVEA.W (SP),A0
        ADDA.L  A2,A0
        BSR     HashName
        MOVE.L  A0,D6
        MOVE.L  A6,-(A4)
        MOVEA.L A2,A6
        ADDA.L  #Annex,A6
        MOVE.W  #Order,D5
NextVocabulary
        MOVEQ   #-1,D3
        MOVE.W  0(A2,D5.W),D4
        BEQ.S   Answer
        ADDQ.W  #2,D5
        MOVE.W  Buckets(A6,D2.W),D3
TryToken
        BMI     NextVocabulary
        LEA     0(A6,D3.W),A1
        CMP.W   Homes(A1),D4
        BNE.S   NextToken
        LEA     NamePointers(A2),A1
        MOVEA.W 0(A1,D3.W),A1
        ADDA.L  A2,A1
        MOVEA.L D6,A0
        MOVEQ   #0,D7
        MOVE.B  (A0)+,D7
        CMP.B   (A1)+,D7
        BEQ.S   NextLetter
NextToken
        LEA     0(A6,D3.W),A1
        MOVE.W  Links(A1),D3
        BRA     TryToken
TryLetter
        ALIKE   NextToken
NextLetter
        DBRA    D7,TryLetter
Answer  MOVEA.L (A4)+,A6
        MOVE.W  D3,(SP)
        BRA     Next

; D2 is the length of s, D3 the starts that are left to try, D4 the text of s and D5 the next start.
;:CODE FAR-HOLDS? ( far s -- T/F ) True if a string anywhere in the machine holds s, in any case.
FarHolds DC     Primitive
        MOVEA.W (SP)+,A0
        ADDA.L  A2,A0
        MOVEA.L (SP)+,A1
        MOVEQ   #0,D2
        MOVE.B  (A0)+,D2
        MOVEQ   #0,D3
        MOVE.B  (A1)+,D3
        SUB.W   D2,D3
        ADDQ.W  #1,D3
        MOVE.L  A0,D4
        MOVE.L  A1,D5
        CLR.W   -(SP)
NextStart
        SUBQ.W  #1,D3
        BMI     Next
        MOVEA.L D4,A0
        MOVEA.L D5,A1
        ADDQ.L  #1,D5
        MOVE.W  D2,D7
        BRA.S   MoreAlike
TryAlike
        ALIKE   NextStart
MoreAlike
        DBRA    D7,TryAlike
        NOT.W   (SP)
        BRA     Next
