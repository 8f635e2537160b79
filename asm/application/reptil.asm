; REPTIL as a Macintosh application: all that the `reptil` command would do for
; it, in 68000 code. The language itself is a ROM's, in resources. `reptil export`
; has turned each of its calls that a Macintosh would serve differently, or not at
; all, into a TRAP instruction, and exceptions.asm sends those here.
;
; The language's P-stack is the 68000's stack, and a Macintosh expects that to lie
; above its heap. So the whole 64 KB and the annex are taken from the stack:
;
;     A5      the language's globals, and then ours
;             a little room, for when a fault has emptied the stack
;             the annex, as far as there is memory
;     A2      the kernel
;     -$8000  the P-stack, growing down into
;             the work stack, on which this program runs
;             the heap, with the shelf in it
;
; `reptil export` defines ProgramReach, ShelfSize and LanguageGlobals, which are
; sizes, and AtRaise and AtResume, which are places in primitives/faults.asm.

        INCLUDE Traps.D
        INCLUDE SysEqu.D
        INCLUDE ToolEqu.D
        INCLUDE QuickEqu.D
        INCLUDE PackMacs.Txt

        XDEF    Start
        XREF    ReadPattern,WritePattern

        INCLUDE ../reptil/library/screen/roman.asm ; for Unicodes, and the layout
        INCLUDE exceptions.asm
        INCLUDE console.asm
        INCLUDE keyboard.asm
        INCLUDE events.asm
        INCLUDE finder.asm
        INCLUDE menus.asm
        INCLUDE canvas.asm
        INCLUDE text-files.asm

FaultRoom   EQU 4*1024
WorkRoom    EQU 16*1024
HeapRoom    EQU ShelfSize+128*1024
FullReach   EQU $10000<<PlaceShift-8    ; of the annex, from the kernel
LeastReach  EQU ProgramReach+1024

Start
        BSR     ClearGlobals
        MOVE.L  SP,D7
        SUB.L   ApplZone,D7
        SUB.L   #HeapRoom+WorkRoom-SpaceStart+FaultRoom,D7
        CMP.L   #LeastReach,D7
        BLT     NoMemory
        CMP.L   #FullReach,D7
        BLS.S   @2
        MOVE.L  #FullReach,D7
@2      LSR.L   #PlaceShift,D7
        MOVE    D7,LastPlace(A5)
        LSL.L   #PlaceShift,D7
        LEA     -FaultRoom(SP),A2
        SUBA.L  D7,A2
        MOVE.L  A2,Kernel(A5)
        LEA     SpaceStart(A2),SP
        LEA     -WorkRoom(SP),A0
        _SetApplLimit
        _MaxApplZone

        MOVE.L  #ShelfSize,D0
        BSR.S   TakeHeap
        MOVE.L  A0,A3
        MOVE.L  #'SHLF',D3
        BSR.S   LoadPieces
        EXG     A2,A3
        MOVE.L  #'PROG',D3
        BSR.S   LoadPieces
        EXG     A2,A3
        MOVE.L  A3,Shelf(A2)

        PEA     -4(A5)
        _InitGraf
        _InitFonts
        _InitWindows
        _InitMenus
        _TEInit
        CLR.L   -(SP)
        _InitDialogs
        _InitCursor
        BSR     MakeMenus
        BSR     OpenConsole
        BSR     PickDocument
        BSR     TakeVectors
        MOVE.L  Kernel(A5),A2
        MOVE    #Started,FaultKind(A2)
        JMP     AtResume(A2)

; Gives D0 bytes of zeros in A0.
TakeHeap
        _NewPtr ,CLEAR
        BNE.S   NoMemory
        RTS

; Copies the resources of type D3. Each starts with how far from A3 it belongs.
LoadPieces
        MOVE    #128,D4
@1      CLR.L   -(SP)
        MOVE.L  D3,-(SP)
        MOVE    D4,-(SP)
        _GetResource
        MOVE.L  (SP)+,D5
        BEQ.S   @2
        MOVE.L  D5,A0
        _GetHandleSize
        SUBQ.L  #4,D0
        MOVE.L  (A0),A0
        MOVE.L  A3,A1
        ADDA.L  (A0)+,A1
        _BlockMove
        MOVE.L  D5,-(SP)
        _ReleaseResource
        ADDQ    #1,D4
        BRA     @1
@2      CMP     #memFullErr,ResErr
        BEQ.S   NoMemory
        RTS

; The system's own alert says that the memory is full.
NoMemory
        MOVEQ   #25,D0
        _SysError
        _ExitToShell

Kernel      DS.L 1                      ; its CodeTable, which the language has in A2
LastPlace   DS   1                      ; how many places the annex has room for

; This comes last, so that it is where the language's own linker put its globals.
Language    DS.B LanguageGlobals
