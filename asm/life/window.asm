; The window that shows the board.

PictureWidth    EQU Columns*CellPixels
PictureHeight   EQU Rows*CellPixels
PictureLeft     EQU Margin*CellPixels   ; where the first cell is in a line

; The window has a white pixel above and to the left of the cells, to match the
; one after them. Its (0,0) is the corner of the first cell.
HomeTop         EQU 40
Home        DC  HomeTop-1,PictureLeft-1
            DC  HomeTop+PictureHeight,PictureLeft+PictureWidth
Picture     DC  0,0,PictureHeight,PictureWidth

HintedName      EQU 24                  ; characters that leave room for a hint

MakeWindow
        IF      Exported=0
        MOVE    #applFont,-(SP)         ; this is still the whole screen's port
        _TextFont
        ENDIF
        CLR.L   -(SP)
        CLR.L   -(SP)                   ; in the heap
        PEA     Home
        PEA     Name(A5)
        ST      -(SP)                   ; visible
        MOVE    #noGrowDocProc,-(SP)
        MOVE.L  #-1,-(SP)               ; in front
        ST      -(SP)                   ; with a close box
        CLR.L   -(SP)
        _NewWindow
        MOVE.L  (SP),Window(A5)
        _SetPort
        MOVE.L  #-1,-(SP)
        _SetOrigin
        BSR.S   ShowName

        MOVE.L  #PictureHeight*LineSize,D0
        _NewPtr ,CLEAR
        LEA     Offscreen(A5),A1
        MOVE.L  A0,(A1)+
        MOVE    #LineSize,(A1)+
        MOVE    #0,(A1)+
        MOVE    #-PictureLeft,(A1)+
        MOVE    #PictureHeight,(A1)+
        MOVE    #8*LineSize-PictureLeft,(A1)
        RTS

; Takes the string at A0 as the pattern's name, which is the window's title.
SetName
        LEA     Name(A5),A1
        BSR     CopyString

; At generation 0 the title also says how to go on.
ShowName
        LEA     Name(A5),A0
        LEA     Text(A5),A1
        BSR     CopyString
        IF      Exported
        BSR     AppendCounts
        ELSE
        TST.L   Generation(A5)
        BNE.S   @2
        LEA     Text(A5),A1
        CMP.B   #HintedName,(A1)
        BLS.S   @1
        MOVE.B  #HintedName,(A1)
        MOVE.B  #'…',HintedName(A1)
@1      LEA     ' — Return starts, Space steps',A0
        BSR     AppendString
        ENDIF
@2      MOVE.L  Window(A5),-(SP)
        PEA     Text(A5)
        _SetWTitle
        RTS

Update
        MOVE.L  Window(A5),-(SP)
        _BeginUpdate
        LEA     Shown(A5),A1
        BSR     ForgetPicture
        BSR.S   ShowBoard
        MOVE.L  Window(A5),-(SP)
        _EndUpdate
        RTS

; Brings the cells and the counts up to date. Keeps D3-D7.
;
; While the window is wholly in view and in line with the screen's bytes, as it
; is until it is dragged, the cells go straight to the screen. Otherwise they go
; to a bit map, and QuickDraw shifts and clips them. So they do on a real
; Macintosh, which has a cursor in its screen, and may have another screen.
ShowBoard
        MOVE.L  Window(A5),A2
        IF      Exported=0
        CMP     #-PictureLeft,portBounds+left(A2)
        BNE.S   @1
        MOVE.L  visRgn(A2),A0
        MOVE.L  (A0),A0
        CMP     #rgnData,(A0)+          ; a plain rectangle,
        BNE.S   @1
        LEA     portRect(A2),A1
        CMPM.L  (A0)+,(A1)+             ; and the whole of the window?
        BNE.S   @1
        CMPM.L  (A0)+,(A1)+
        BNE.S   @1
        MOVE    portBounds+top(A2),D0
        MULS    #-LineSize,D0
        ADD.L   portBits+baseAddr(A2),D0
        BSR.S   DrawCells
        BRA     ShowCounts

@1      LEA     Shown(A5),A1
        BSR     ForgetPicture
        ENDIF
        MOVE.L  Offscreen+baseAddr(A5),D0
        BSR.S   DrawCells
        PEA     Offscreen(A5)
        PEA     portBits(A2)
        PEA     Picture
        PEA     Picture
        MOVE    #srcCopy,-(SP)
        CLR.L   -(SP)                   ; no mask
        _CopyBits
        BRA     ShowCounts

DrawCells
        LEA     Board(A5),A0
        LEA     Shown(A5),A1
        BRA     DrawBoard

; Shows the string at A0 in the rectangle at A1, in place of what was there.
ShowString
        MOVEQ   #0,D0
        MOVE.B  (A0)+,D0
        MOVE.L  A0,-(SP)
        MOVE.L  D0,-(SP)
        MOVE.L  A1,-(SP)
        CLR     -(SP)                   ; against the left side
        _TextBox
        RTS

; Both put the string at A0 in the one at A1, and keep D0.
CopyString
        CLR.B   (A1)
AppendString
        MOVEQ   #0,D1
        MOVE.B  (A0)+,D1
        MOVEQ   #0,D2
        MOVE.B  (A1),D2
        ADD.B   D1,(A1)+
        ADDA    D2,A1
        BRA.S   @2
@1      MOVE.B  (A0)+,(A1)+
@2      DBRA    D1,@1
        RTS

Window      DS.L 1
Offscreen   DS.B bitMapRec
Shown       DS.B BoardSize              ; the cells that the window shows
Digits      DS.B 12
Text        DS.B 256
