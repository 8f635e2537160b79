; The application's menus. Those of the screen library have numbers from 1 to 8.

AppleID     EQU 128
FileID      EQU 129
PromptID    EQU 130

AppleTitle  DC.B 1,appleMark
LoadPlace   DC  76,82

MakeMenus
        MOVE    #AppleID,D0
        LEA     AppleTitle,A0
        LEA     'About REPTIL',A1
        BSR.S   AddMenu
        MOVE    #FileID,D0
        LEA     'File',A0
        LEA     'Load…/O;(-;Quit/Q',A1
        BSR.S   AddMenu
        MOVE    #PromptID,D0
        LEA     'Prompt',A0
        LEA     'Tall or Short/T;Interrupt',A1
        BSR.S   AddMenu
        _DrawMenuBar
        RTS

; Adds menu D0, with the title at A0 and the items at A1.
AddMenu MOVE.L  A1,A3
        CLR.L   -(SP)
        MOVE    D0,-(SP)
        MOVE.L  A0,-(SP)
        _NewMenu
        MOVE.L  (SP),-(SP)
        MOVE.L  A3,-(SP)
        _AppendMenu
        CLR     -(SP)
        _InsertMenu
        RTS

PullMenu
        CLR.L   -(SP)
        MOVE.L  Event+evtMouse(A5),-(SP)
        _MenuSelect
        MOVE.L  (SP)+,D0
        BEQ     Done

; D0 has the menu and the item.
Command MOVE.L  D0,Choice(A5)
        SUB.L   #AppleID<<16,D0
        BMI     PassOn
        PEA     @1
        CMP.L   #$00001,D0
        BEQ.S   About
        CMP.L   #$10001,D0
        BEQ.S   Load
        CMP.L   #$10003,D0
        BEQ     Quit
        CMP.L   #$20001,D0
        BEQ.S   TallOrShort
        BRA     Break
@1      CLR     -(SP)
        _HiliteMenu
        RTS

; In place of _MenuSelect, for the screen library: the choice has been made.
ChosenItem
        MOVE.L  (SP)+,A0
        ADDQ    #4,SP
        MOVE.L  Choice(A5),(SP)
        JMP     (A0)

About   LEA     'REPTIL, on Israel Urieli''s 78-byte kernel of 1987. Type HELP.',A0
        BRA     ShowLine

TallOrShort
        MOVEQ   #TallRows+ShortRows,D7
        SUB     Rows(A5),D7

; Gives the console D7 rows.
Resize  BSR     EnterConsole
        MOVE    D7,D0
        BSR     SizeConsole
        BRA     LeaveConsole

; The file is loaded at the next prompt.
Load    BSR     UseScreen
        MOVE.L  LoadPlace,-(SP)
        CLR.L   -(SP)                   ; no prompt
        CLR.L   -(SP)                   ; no filter
        MOVE    #-1,-(SP)               ; any type
        CLR.L   -(SP)
        CLR.L   -(SP)                   ; no hook
        PEA     Picked(A5)
        _SFGetFile
        BRA     UseCanvas

; Types the line that loads the picked file, in place of any that has been begun.
LoadPicked
        BSR     EnterFolder
        SF      Picked+rGood(A5)
        CLR     Length(A5)
        LEA     '" ',A0
        BSR.S   TypeString
        LEA     Picked+rName(A5),A0
        BSR.S   TypeString
        LEA     '" LOAD',A0
        BSR.S   TypeString
        BSR     EnterConsole
        BSR     ScrollHome
        LEA     QueueByte,A4            ; the name stays in Mac Roman
        BSR     HandOver
        BRA     LeaveConsole

TypeString
        MOVEQ   #0,D0
        MOVE.B  (A0)+,D0
        LEA     Typing(A5),A1
        ADDA    Length(A5),A1
        ADD     D0,Length(A5)
        _BlockMove
        RTS

Choice      DS.L 1
Picked      DS.B rName+64
