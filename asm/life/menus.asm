; The menus, and the commands in them.

AboutID     EQU 1
FileID      EQU 2
LifeID      EQU 3
PatternsID  EQU 4

; The items of the Life menu that can have a check mark.
GoItem      EQU 2
DeadItem    EQU 7
WrapItem    EQU 8
SlowItem    EQU 10

; `reptil life` presses this key, ASCII's enquiry, when it opens a window. So it is
; in a recording, whose replay must be asked the same questions.
AskKey      EQU $05

AboutTitle  DC.B 1,appleMark

; Where each menu's commands start. The Patterns menu needs no list.
Commands
        DC      AboutCommands-Commands
        DC      FileCommands-Commands
        DC      LifeCommands-Commands
AboutCommands
        DC      About-Commands
FileCommands
        DC      OpenFile-Commands,SaveFile-Commands,0,Leave-Commands
LifeCommands
        DC      Step-Commands,Go-Commands,Halt-Commands,0,Wipe-Commands,0
        DC      DeadEdges-Commands,WrapEdges-Commands,0,SlowMotion-Commands
        DC      0,Undo-Commands

MakeMenus
        MOVEQ   #AboutID,D0
        LEA     AboutTitle,A0
        BSR.S   AddMenu
        LEA     'About Life…',A1
        BSR.S   AddItems

        MOVEQ   #FileID,D0
        LEA     'File',A0
        BSR.S   AddMenu
        LEA     'Open…/O;Save…/S;(-;Quit/Q',A1
        BSR.S   AddItems

        MOVEQ   #LifeID,D0
        LEA     'Life',A0
        BSR.S   AddMenu
        MOVE.L  A2,LifeMenu(A5)
        LEA     'Step/T;Go Forth and Evolute/G;Stop/.;(-;Clear/K;(-',A1
        BSR.S   AddItems
        LEA     'Dead Edges/D;Wrapping Edges/W;(-;Slow Motion/M;(-;Undo/Z',A1
        BSR.S   AddItems

        MOVEQ   #PatternsID,D0
        LEA     'Patterns',A0
        BSR.S   AddMenu
        MOVEQ   #0,D3
        BRA.S   @2
@1      BSR.S   AddItems                ; a pattern starts with its name
        ADDQ    #1,D3
@2      MOVE    D3,D0
        BSR     FindPattern
        BNE     @1
        LEA     '(-;Random Soup/R',A1
        BSR.S   AddItems
        _DrawMenuBar
        RTS

; Puts menu D0, whose title is at A0, in the bar. Gives its handle in A2.
AddMenu
        CLR.L   -(SP)
        MOVE    D0,-(SP)
        MOVE.L  A0,-(SP)
        _NewMenu
        MOVE.L  (SP),A2
        CLR     -(SP)                   ; after the others
        _InsertMenu
        RTS

; Adds the items at A1 to menu A2.
AddItems
        MOVE.L  A2,-(SP)
        MOVE.L  A1,-(SP)
        _AppendMenu
        RTS

; The space bar steps, Return starts and stops, and a key with the command key
; stands for a menu item.
KeyDown
        MOVE    Event+evtMessage+2(A5),D1
        MOVE    Event+evtMeta(A5),D0
        BTST    #cmdKey,D0
        BEQ.S   @1
        CLR.L   -(SP)
        MOVE    D1,-(SP)
        _MenuKey
        BRA.S   Command
@1      LEA     Step,A0
        CMP.B   #' ',D1
        BEQ.S   @2
        LEA     GoOrHalt,A0
        CMP.B   #ReturnKey,D1
        BEQ.S   @2
        CMP.B   #AskKey,D1
        SEQ     D0
        OR.B    D0,AskFlag(A5)
        RTS
@2      JSR     (A0)
        BRA.S   ShowChoices

PullMenu
        _InitCursor                     ; a quick hand may have brought the cross
        CLR.L   -(SP)
        MOVE.L  Event+evtMouse(A5),-(SP)
        _MenuSelect

; The menu and the item that were chosen are on the stack.
Command
        _InitCursor
        MOVE    (SP)+,D1
        MOVE    (SP)+,D0
        SUBQ    #1,D0                   ; count both from 0
        SUBQ    #1,D1
        BMI     Ignore                  ; nothing was chosen
        LEA     ChoosePattern,A0
        CMP     #PatternsID-1,D1
        BEQ.S   @1
        LEA     Commands,A0
        ADD     D1,D1
        MOVE    0(A0,D1),D1             ; the menu's list,
        ADD     D0,D1
        ADD     D0,D1
        ADDA    0(A0,D1),A0             ; and the item's command in it
@1      JSR     (A0)
        CLR     -(SP)
        _HiliteMenu

; Puts the check marks where the flags say.
ShowChoices
        MOVEQ   #GoItem,D0
        MOVE.B  StepFlag(A5),D1
        NOT.B   D1
        AND.B   GoFlag(A5),D1
        BSR.S   Check
        MOVEQ   #DeadItem,D0
        MOVE.B  WrapFlag(A5),D1
        NOT.B   D1
        BSR.S   Check
        MOVEQ   #WrapItem,D0
        MOVE.B  WrapFlag(A5),D1
        BSR.S   Check
        MOVEQ   #SlowItem,D0
        MOVE.B  SlowFlag(A5),D1
Check
        MOVE.L  LifeMenu(A5),-(SP)
        MOVE    D0,-(SP)
        MOVE.B  D1,-(SP)
        _CheckItem
        RTS

Step
        BSR.S   Go
        ST      StepFlag(A5)
        RTS

GoOrHalt
        TST.B   GoFlag(A5)
        BNE.S   Halt
Go
        TST.B   GoFlag(A5)
        BNE.S   @1
        BSR     Remember
@1      SF      StepFlag(A5)
        ST      GoFlag(A5)
        RTS

Halt
        SF      GoFlag(A5)
        RTS

DeadEdges
        SF      WrapFlag(A5)
        RTS

WrapEdges
        ST      WrapFlag(A5)
        RTS

SlowMotion
        NOT.B   SlowFlag(A5)
        RTS

Wipe
        BSR     MayDiscard
        BEQ     Ignore
        BSR     Remember
        LEA     Board(A5),A0
        BSR     ClearBoard
        LEA     'Untitled',A0
        BRA.S   Begin

; D0 is the item, counted from 0. The one after the patterns is the soup.
ChoosePattern
        MOVE    D0,D3
        BSR     MayDiscard
        BEQ     Ignore
        BSR     Remember
        MOVE    D3,D0
        BSR     FindPattern
        BEQ.S   Soup
        BSR.S   LoadPattern
        BRA.S   Begin

; Makes the pattern at A1 the whole board, and points A0 at its name.
LoadPattern
        MOVE.L  A1,A2
        LEA     Board(A5),A0
        BSR     ClearBoard
        MOVE.L  A2,A1
        BSR     PlacePattern
        MOVE.L  A2,A0
        RTS

Soup
        LEA     Board(A5),A2
        MOVE    #BoardSize/2-1,D3
@1      CLR     -(SP)
        _Random
        MOVE    (SP)+,(A2)+
        DBRA    D3,@1
        LEA     Board(A5),A0
        BSR     TrimBoard
        LEA     'Random Soup',A0

; Takes the board as generation 0 of the pattern whose name is at A0.
Begin
        CLR.B   Source(A5)
BeginFile
        CLR.L   Generation(A5)
        SF      DrawnFlag(A5)
        BSR     Halt
        BSR     SetName
        BRA     ShowBoard

LifeMenu    DS.L 1
