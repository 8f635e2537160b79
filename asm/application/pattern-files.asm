; _ReadPattern and _WritePattern for a real Macintosh, where there is no host to
; serve them. They know only RLE, and work in the default folder.
;
; Both take the parameter block of ../life/layout.asm in A0, give an error in D0
; and the condition codes, and keep the other registers. They use no globals.

        INCLUDE Traps.D
        INCLUDE SysEqu.D
        INCLUDE ../life/layout.asm
        INCLUDE ../life/board.asm

        XDEF    ReadPattern,WritePattern

Request     EQU A4                      ; the caller's block
Text        EQU A3                      ; the file's text, in the heap
SqueezedSize EQU 80
Kept        REG D1-D7/A0-A4

; Both have this frame, below A6.
File        EQU -ioFQElSize
Extent      EQU File-8                  ; the box around the live cells
Squeezed    EQU Extent-SqueezedSize-2
IsPlaced    EQU Squeezed-2              ; the header has the board's own size
Wraps       EQU IsPlaced+1
FrameSize   EQU -IsPlaced

ReadPattern
        LINK    A6,#-FrameSize
        MOVEM.L Kept,-(SP)
        BSR     Prepare
        MOVE.B  #fsRdPerm,ioPermssn(A0)
        _Open
        LEA     'The file cannot be opened.',A1
        BNE.S   Fail
        _GetEOF
        MOVE.L  ioLEOF(A0),D0
        MOVE.L  D0,ioReqCount(A0)
        ADDQ.L  #1,D0                   ; for a zero to end it
        _NewPtr ,CLEAR
        MOVE.L  A0,Text
        LEA     File(A6),A0
        LEA     'The file is too large for the memory.',A1
        BNE.S   @1
        MOVE.L  Text,ioBuffer(A0)
        _Read
        LEA     'The file cannot be read.',A1
@1      MOVE    D0,D3
        _Close
        TST     D3
        BNE.S   Finish
        BSR     Decode

; A1 is why it failed, or 0.
Finish
        MOVE.L  Text,D0
        BEQ.S   @1
        MOVE.L  D0,A0
        _DisposPtr
@1      MOVE.L  A1,D0
        BEQ.S   Leave
Fail
        MOVE.L  A1,A0
        MOVE.L  pbMessage(Request),A1
        MOVEQ   #1,D0
        ADD.B   (A0),D0
        _BlockMove
        MOVEQ   #ioErr,D0
Leave
        MOVEM.L (SP)+,Kept
        UNLK    A6
        RTS

; The text is made whole before the file is touched.
WritePattern
        LINK    A6,#-FrameSize
        MOVEM.L Kept,-(SP)
        BSR.S   Prepare
        MOVE.L  #LongestText,D0
        _NewPtr
        LEA     'There is too little memory to save.',A1
        BNE     Fail
        MOVE.L  A0,Text
        BSR     Encode
        LEA     File(A6),A0
        _Create
        BNE.S   @1                      ; it may be there already
        _GetFileInfo
        MOVE.L  #'TEXT',ioFlUsrWds+fdType(A0)
        MOVE.L  #'RLif',ioFlUsrWds+fdCreator(A0)
        _SetFileInfo
@1      MOVE.L  Request,A0
        BSR.S   Prepare
        LEA     'The file cannot be written. The disk may be full or locked.',A1
        MOVE.B  #fsWrPerm,ioPermssn(A0)
        _Open
        BNE     Finish
        MOVE.L  Text,ioBuffer(A0)
        MOVE.L  D7,ioReqCount(A0)
        _Write
        MOVE    D0,D3
        BNE.S   @2
        MOVE.L  D7,ioLEOF(A0)
        _SetEOF
        OR      D0,D3
@2      _Close
        OR      D0,D3
        CLR.L   ioFileName(A0)
        _FlushVol
        OR      D0,D3
        BNE     Finish
        SUBA.L  A1,A1
        BRA     Finish

; Takes the caller's block, clears the frame, and names the file in the block at A0.
Prepare
        MOVE.L  A0,Request
        MOVE.L  A6,A0
        MOVE    #FrameSize/2-1,D0
@1      CLR     -(A0)
        DBRA    D0,@1
        LEA     File(A6),A0
        MOVE.L  pbName(Request),ioFileName(A0)
        RTS

        INCLUDE rle-reader.asm
        INCLUDE rle-writer.asm
