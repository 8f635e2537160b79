; A REPTIL address in D0 is the operand 0(A2,D0.W). Nothing here checks one: an odd
; address is an address error, and a guarded one is a bus error.

;:CODE FETCH ( addr -- n ) Read a cell.
Fetch   DC      Primitive
        MOVE.W  (SP),D0
        MOVE.W  0(A2,D0.W),(SP)
        BRA     Next

;:CODE STORE ( n addr -- ) Write a cell.
Store   DC      Primitive
        MOVE.W  (SP)+,D0
        MOVE.W  (SP)+,0(A2,D0.W)
        BRA     Next

;:CODE +STORE ( n addr -- ) Add to a cell.
AddStore DC     Primitive
        MOVE.W  (SP)+,D0
        MOVE.W  (SP)+,D1
        ADD.W   D1,0(A2,D0.W)
        BRA     Next

;:CODE CFETCH ( addr -- b ) Read a byte.
ByteFetch DC    Primitive
        MOVE.W  (SP),D0
        MOVEQ   #0,D1
        MOVE.B  0(A2,D0.W),D1
        MOVE.W  D1,(SP)
        BRA     Next

;:CODE CSTORE ( b addr -- ) Write a byte.
ByteStore DC    Primitive
        MOVE.W  (SP)+,D0
        MOVE.W  (SP)+,D1
        MOVE.B  D1,0(A2,D0.W)
        BRA     Next

; A negative count is a mistake, and would sweep the dictionary away.
;:CODE CMOVE ( from to count -- ) Copy bytes. The two ranges may overlap.
MoveBytes DC    Primitive
        MOVE.W  (SP)+,D1
        MOVEA.W (SP)+,A1
        MOVEA.W (SP)+,A0
        ADDA.L  A2,A0
        ADDA.L  A2,A1
        TST.W   D1
        BPL.S   CopyBytes
        RAISE   BadCount

; Copies D1 bytes from A0 to A1, starting at whichever end is safe.
CopyBytes
        CMPA.L  A0,A1
        BLS.S   @4
        MOVEQ   #0,D0
        MOVE.W  D1,D0
        ADDA.L  D0,A0
        ADDA.L  D0,A1
        BRA.S   @2
@1      MOVE.B  -(A0),-(A1)
@2      DBRA    D1,@1
        BRA     Next
@3      MOVE.B  (A0)+,(A1)+
@4      DBRA    D1,@3
        BRA     Next

; ---- A far address is a double that holds a 68000 address, so it reaches everything.

;:CODE >FAR ( addr -- far ) Turn a REPTIL address into a 68000 address, which is a double.
ToFar   DC      Primitive
        MOVE.W  (SP)+,D0
        PEA     0(A2,D0.W)
        BRA     Next

;:CODE FAR+ ( far u -- far' ) Add an unsigned cell to a far address, or to any double.
FarPlus DC      Primitive
        MOVEQ   #0,D0
        MOVE.W  (SP)+,D0
        ADD.L   D0,(SP)
        BRA     Next

;:CODE FAR-FETCH ( far -- n ) Read a cell anywhere in the machine.
FarFetch DC     Primitive
        MOVEA.L (SP)+,A0
        MOVE.W  (A0),-(SP)
        BRA     Next

;:CODE FAR-STORE ( n far -- ) Write a cell anywhere in the machine.
FarStore DC     Primitive
        MOVEA.L (SP)+,A0
        MOVE.W  (SP)+,(A0)
        BRA     Next

;:CODE FAR-CFETCH ( far -- b ) Read a byte anywhere in the machine.
FarByteFetch DC Primitive
        MOVEA.L (SP)+,A0
        MOVEQ   #0,D0
        MOVE.B  (A0),D0
        MOVE.W  D0,-(SP)
        BRA     Next

;:CODE FAR-CSTORE ( b far -- ) Write a byte anywhere in the machine.
FarByteStore DC Primitive
        MOVEA.L (SP)+,A0
        MOVE.W  (SP)+,D0
        MOVE.B  D0,(A0)
        BRA     Next

;:CODE FAR-MOVE ( far-from far-to u -- ) Copy bytes anywhere in the machine.
FarMove DC      Primitive
        MOVE.W  (SP)+,D1
        MOVEA.L (SP)+,A1
        MOVEA.L (SP)+,A0
        BRA     CopyBytes

;:CODE FAR-FILL ( far u b -- ) Set u bytes anywhere in the machine to b.
FarFill DC      Primitive
        MOVE.W  (SP)+,D0
        MOVE.W  (SP)+,D1
        MOVEA.L (SP)+,A0
        BRA.S   @2
@1      MOVE.B  D0,(A0)+
@2      DBRA    D1,@1
        BRA     Next
