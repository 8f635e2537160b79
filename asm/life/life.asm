; Conway's Game of Life, as an application of the RePTIL kernel.
;
; The kernel's Run calls two primitives by turns, for ever. DoProgram makes one
; generation, if one is wanted. DoEvent gets one event and resolves it. They
; speak to each other only through GoFlag and StepFlag. That design and those
; names are from Israel Urieli's paper, which prints none of this code.
;
; A3 and A4 are the kernel's. The routines that the first six files below define
; know nothing of the globals, so that REPTIL's own Life can use them too. The
; others may change any other register, unless they say that they keep it.

        INCLUDE Traps.D
        INCLUDE SysEqu.D
        INCLUDE ToolEqu.D
        INCLUDE QuickEqu.D
        INCLUDE PackMacs.Txt

        XDEF    Start, DoProgram, DoEvent
        XREF    RePTIL, Next

        INCLUDE layout.asm
        INCLUDE sums.asm
        INCLUDE board.asm
        INCLUDE border.asm
        INCLUDE picture.asm
        INCLUDE patterns.asm
        INCLUDE generation.asm
        INCLUDE hosted.asm
        INCLUDE window.asm
        INCLUDE mouse.asm
        INCLUDE menus.asm
        INCLUDE files.asm
        INCLUDE undo.asm
        INCLUDE alert.asm

SlowTicks   EQU 8                       ; between generations in slow motion

; `reptil life` may have filled in the first globals below by now, much as the
; Finder hands an application its document.
Start
        IF      Exported
        BSR     ClearGlobals
        ENDIF
        PEA     -4(A5)
        _InitGraf
        _InitFonts
        _InitWindows
        _InitMenus
        IF      Exported
        _TEInit
        CLR.L   -(SP)
        _InitDialogs
        ENDIF
        _InitCursor
        BSR     MakeMenus
        BSR     MakeWindow
        TST.B   Name(A5)
        BNE.S   @1
        LEA     Patterns,A1             ; the first is the glider gun
        BSR     LoadPattern
        BSR     SetName
@1      BSR     Remember
        BSR     ShowChoices
        BSR     Update
        IF      Exported
        BSR     JoinMacintosh
        ENDIF
        BRA     RePTIL

DoProgram
        DC      $8000                   ; a primitive
        MOVE.L  Generation(A5),D0
        CMP.L   LastGeneration(A5),D0
        SEQ     D0
        AND.B   LimitFlag(A5),D0
        BNE     Quit
        TST.B   GoFlag(A5)
        BEQ     Next
        TST.B   StepFlag(A5)
        BNE.S   @1
        TST.B   SlowFlag(A5)
        BEQ.S   @2
        MOVE.L  Ticks,D0
        SUB.L   LastTick(A5),D0
        SUBQ.L  #SlowTicks,D0
        BCS     Next
        BRA.S   @2
@1      SF      GoFlag(A5)              ; one generation is all
@2      MOVE.L  Ticks,LastTick(A5)
        LEA     Board(A5),A0
        LEA     Bordered(A5),A1
        MOVE.B  WrapFlag(A5),D0
        BSR     Generate
        ADDQ.L  #1,Generation(A5)
        BSR     ShowBoard
        MOVEQ   #1,D0
        CMP.L   Generation(A5),D0
        BNE     Next
        BSR     ShowName                ; with no more need of its hint
        BRA     Next

DoEvent
        DC      $8000
        CLR     -(SP)
        MOVE    #everyEvent,-(SP)
        PEA     Event(A5)
        _GetNextEvent
        ADDQ    #2,SP
        MOVE    Event+evtNum(A5),D0
        ADD     D0,D0
        MOVE    Handlers(D0),D0
        JSR     Handlers(D0)
        BRA     Next

; By the event's number.
Handlers
        DC      Idle-Handlers
        DC      MouseDown-Handlers
        DC      Ignore-Handlers
        DC      KeyDown-Handlers
        DCB     2,Ignore-Handlers
        DC      Update-Handlers
        DCB     9,Ignore-Handlers

Idle
        IF      Exported
        BSR     KeepTitle
        ENDIF
        BSR     ShapeCursor
        MOVE.B  SlowFlag(A5),D0
        NOT.B   D0
        AND.B   GoFlag(A5),D0
        BNE.S   Ignore
        MOVEA   #1,A0                   ; with time to spare, spare the host
        _Delay
Ignore
        RTS

; A board that `reptil life` will save is not lost.
Leave
        TST.B   KeptFlag(A5)
        BNE.S   Quit
        BSR     MayDiscard
        BEQ     Ignore
        BSR     Update                  ; for a screenshot
Quit
        _ExitToShell

; Undo brings back all from here to DrawnFlag.
Board           DS.B BoardSize
Generation      DS.L 1
Name            DS.B 64                 ; the pattern's, as a Pascal string
Source          DS.B 64                 ; the file that has its comments, if any
DrawnFlag       DS.B 1                  ; it has been drawn on, and not saved

WrapFlag        DS.B 1                  ; the edges wrap
GoFlag          DS.B 1                  ; a generation is wanted
KeptFlag        DS.B 1                  ; the last board will be saved
LimitFlag       DS.B 1                  ; quit on reaching LastGeneration
LastGeneration  DS.L 1

AskFlag         DS.B 1                  ; a person is there to answer questions
StepFlag        DS.B 1                  ; only one generation is wanted
SlowFlag        DS.B 1
LastTick        DS.L 1                  ; when the last generation was made
Bordered        DS.B BorderedSize
Event           DS.B evtBlkSize
