; The memory map. A REPTIL address is a signed 16-bit offset from CodeTable, so
; the kernel lies in the middle of the 64 KB that a cell can reach.
;
;     -$8000  the P-stack, growing down, between two guards
;             a second, small P-stack for the background verb
;             the system's variables and buffers
;     NAMES^  for each token, the address of its name           read-only
;     NAMES   the system's names                                read-only
;             the user's names, growing up to EON
;     CODES   the system's threaded verbs                       read-only
;             the primitives                                    read-only
;     0       THE KERNEL, and CODES^ going on after it          read-only
;     POOL    the user's code, and names once their block is full, growing up to EOC
;             free
;     CELLS   the user's variables and buffers, growing down
;     $7FE0   a guard
;
; Three things are outside. The R-stack is below A5, where the kernel put it.
; The ANNEX follows in RAM, with the system's own tables, help, and the bodies of
; verbs that are stowed there. The SHELF stays in the ROM, and holds the libraries.

KernelSize  EQU 78
StartEntry  EQU $0E                     ; so RePTIL-StartEntry is CodeTable
NextEntry   EQU $1E                     ; code out of reach of BRA ends in JMP NextEntry(A2)

; The bits of a status word. The kernel looks only at the first.
Primitive   EQU $8000
;:IS NOW-BIT ( -- mask ) The status bit that NOW sets.
NowBit      EQU $4000
;:IS %VERB-BIT ( -- mask ) The status bit that %VERB sets.
Runtime     EQU $2000
;:IS #VERB-BIT ( -- mask ) The status bit that #VERB sets.
Inline      EQU $1000
;:IS RIGHT>-BIT ( -- mask ) The status bit that RIGHT> sets.
Indent      EQU $0800
;:IS <LEFT-BIT ( -- mask ) The status bit that <LEFT sets.
Outdent     EQU $0400
;:IS LENGTH-BITS ( -- mask ) The bits of a status word that hold the verb's length in cells.
LengthBits  EQU $03FF

; ---- The blocks

Margin      EQU $20                     ; the size of a guard
SpaceStart  EQU -$8000
;:IS MAIN-STACK ( -- addr ) The bottom of the P-stack that the keyboard uses.
MainStack   EQU SpaceStart+Margin+2*2048
;:IS SIDE-STACK ( -- addr ) The bottom of the P-stack that BACKGROUND and ON-EVENT use.
SideStack   EQU MainStack+Margin+2*256
Fixed       EQU SideStack+Margin        ; the cells and buffers below start here
;:IS TABLE-SIZE ( -- n ) The size in bytes of the token table, and of each table that matches it.
TableSize   EQU $1080
;:IS NAMES^ ( -- addr ) The start of the names pointers table. Add a token to find its entry.
NamePointers EQU -$6020
;:IS NAMES ( -- addr ) The start of the names block.
Names       EQU NamePointers+TableSize
;:IS CODES ( -- addr ) The start of the codes block, and the end of the names block.
Codes       EQU -$3000
;:IS CODES-END ( -- addr ) The end of the system's threaded verbs, and the start of the primitives.
Primitives  EQU -$B00
;:IS CODES^ ( -- addr ) The start of the codes pointers table. Add a token to find its entry.
CodePointers EQU 0
;:IS POOL-END ( -- addr ) The end of the space that the user's code and cells share.
PoolEnd     EQU $8000-Margin

;:IS R-STACK-SIZE ( -- n ) How many entries the R-stack holds.
ReturnDepth EQU 6000

; ---- Cells and buffers that 68000 code or a tool has to find

;:HAS EOT ( -- token ) End Of Tokens: the newest verb's token.
LastToken   EQU Fixed
;:IS TRUE-EOT^ ( -- addr ) Holds a copy of EOT, out of reach of <-, to undo a stray assignment.
TrueLast    EQU LastToken+2
;:HAS P^0 ( -- addr ) The bottom of the P-stack: what P^ gives when the stack is empty.
StackBase   EQU TrueLast+2
;:HAS FENCE ( -- token ) The system's last verb, which FORGET cannot pass.
Fence       EQU StackBase+2
;:HAS FENCED-NAMES ( -- addr ) The end of the system's names.
FencedNames EQU Fence+2

;:HAS FAULT# ( -- n ) The kind of fault that has yet to be explained, or 0.
FaultKind   EQU FencedNames+2
;:IS FAULT-AT ( -- addr ) Holds a double: the address at fault less CodeTable, or the bad token.
FaultAt     EQU FaultKind+2
;:IS FAULT-TRAIL ( -- addr ) The places in the pool that led to a fault, innermost first, then 0.
FaultTrail  EQU FaultAt+4
TrailLength EQU 12
;:HAS FAULT-P^ ( -- addr ) The P-stack pointer at the last fault.
FaultSP     EQU FaultTrail+2*TrailLength+2
;:HAS FAULT-R# ( -- n ) The depth of the R-stack at the last fault.
FaultDepth  EQU FaultSP+2
;:HAS FAULTS ( -- n ) How many faults have come since one was last recovered from.
FaultCount  EQU FaultDepth+2
;:HAS HOLDS ( -- n ) Ctrl-C has to wait while this is not 0.
Holds       EQU FaultCount+2
;:HAS BREAKS ( -- n ) How many presses of Ctrl-C are waiting.
Breaks      EQU Holds+2
;:HAS HANDLER ( -- u ) How deep in the R-stack the innermost CATCH is, in bytes, or 0.
Handler     EQU Breaks+2

;:HAS TYPED# ( -- n ) How many bytes of the line have been typed so far.
Typed       EQU Handler+2

;:IS SHELF ( -- addr ) Holds the far address of the libraries in the ROM.
Shelf       EQU Typed+2
;:IS EVENT ( -- addr ) The Macintosh EventRecord of the latest event.
LastEvent   EQU Shelf+4
ConsoleBlock EQU LastEvent+16           ; a parameter block, of 50 bytes

;:IS S-STACK-SIZE ( -- n ) How many symbols the S-stack holds.
SymbolDepth EQU 127
;:IS SYMBOLS ( -- s ) The S-stack, which is a string.
Symbols     EQU ConsoleBlock+50

TempUsed    EQU Symbols+SymbolDepth+1
;:IS TEMPS ( -- addr ) The ring that holds temporary strings.
Temps       EQU TempUsed+2
;:IS TEMPS-SIZE ( -- n ) The size in bytes of that ring.
TempSize    EQU 1024

; What becomes of a word depends on four things, which USE saves in one move.
;:IS CONTEXT ( -- addr ) The start of BASE, CURRENT, ORDER and STOWING?, which lie together.
Context     EQU Temps+TempSize
;:HAS BASE ( -- n ) The radix in which numbers are read and shown, from 2 to 36.
Radix       EQU Context
;:HAS CURRENT ( -- token ) The vocabulary that new verbs go into.
Current     EQU Radix+2
;:IS ORDER ( -- addr ) The search order: up to 8 vocabularies' tokens, then 0.
Order       EQU Current+2
;:HAS STOWING? ( -- T/F ) True if :END moves each new verb's body to the annex.
Stowing     EQU Order+2*9
;:IS CONTEXT-SIZE ( -- n ) The size in bytes of the context.
ContextSize EQU Stowing+2-Context

; The input record says where the text comes from. LOAD saves it in one move.
;:IS INPUT ( -- addr ) The input record. Its first field is the far address of the saved one.
InputRecord EQU Context+ContextSize
;:IS INPUT-NEXT ( -- addr ) Holds the far address of the next line of the text being loaded.
InputNext   EQU InputRecord+4
;:IS INPUT-LINE# ( -- addr ) Holds a double: the number of the line being loaded.
InputNumber EQU InputNext+4
;:HAS INPUTS# ( -- n ) How many input records have been saved, one inside another.
Inputs      EQU InputNumber+4
;:HAS LOADS ( -- n ) How many files and libraries are loading, one inside another.
Loads       EQU Inputs+2
;:HAS UNATTENDED ( -- n ) Not 0 while a file is loading or the background verb is running.
Unattended  EQU Loads+2
;:HAS REPLY? ( -- T/F ) True if the line is one that READ-LINE asked for.
Reply       EQU Unattended+2
;:IS INPUT-CONTEXT ( -- addr ) The context to go back to after a library; else 0.
InputContext EQU Reply+2
;:IS INPUT-NAME ( -- s ) The name of the text being loaded.
InputName   EQU InputContext+ContextSize
;:HAS LINE^ ( -- addr ) The address of the next character of the line.
LinePointer EQU InputName+256
;:IS LINE^0 ( -- addr ) The line buffer. A zero byte ends the line.
LineBuffer  EQU LinePointer+2
;:IS LINE-SIZE ( -- n ) The most bytes that a line may have.
LineSize    EQU 1023
;:IS INPUT-SIZE ( -- n ) The size in bytes of the input record.
InputSize   EQU LineBuffer+LineSize+1-InputRecord

; The system's other variables fill the space from NAMES^ down to here.
FixedEnd    EQU InputRecord+InputSize

; ---- The annex. From LINKS on, each table has a cell for each token.

Annex       EQU $10000
;:IS BUCKETS ( -- u ) The annex table of the newest token with each hash, or -1.
Buckets     EQU 0
BucketCount EQU 512
;:IS S-PLACES ( -- u ) The annex table of EOC as it was when each symbol of the S-stack was pushed.
SymbolPlaces EQU Buckets+2*BucketCount
;:IS MARKS ( -- u ) The annex table with a byte for each cell of the pool: what starts there.
Marks       EQU SymbolPlaces+2*(SymbolDepth+1)
;:IS LINKS ( -- u ) The annex table of each verb's next older token with the same hash, or -1.
Links       EQU Marks+$8000/2
;:IS HOMES ( -- u ) The annex table of each verb's vocabulary.
Homes       EQU Links+TableSize
;:IS HELPS ( -- u ) The annex table of the place of each verb's help, or 0.
Helps       EQU Homes+TableSize
;:IS FORMERS ( -- u ) The annex table of the verb that each verb replaced by CHAIN, or 0.
Formers     EQU Helps+TableSize
;:IS FIRST-CODES ( -- u ) The annex table of EOC as it was when each verb was created.
FirstCodes  EQU Formers+TableSize
;:IS FIRST-CELLS ( -- u ) The annex table of CELLS as it was when each verb was created.
FirstCells  EQU FirstCodes+TableSize
;:IS FIRST-HELPS ( -- u ) The annex table of HELP-END as it was when each verb was created.
FirstHelps  EQU FirstCells+TableSize
;:IS WELL-KNOWN ( -- u ) The annex table that is true for the verbs that the papers name.
WellKnown   EQU FirstHelps+TableSize
;:IS RANKS ( -- u ) The annex table of each verb's rank: 0 if it is the user's.
Ranks       EQU WellKnown+TableSize
;:IS INNER-RANK ( -- n ) The rank of a verb that the system or a library has for its own work.
InnerRank   EQU 1
;:IS EVERYDAY-RANK ( -- n ) The rank of a verb that HELP lists under a subject.
EverydayRank EQU 2

; The rest is handed out by PLACES of 8 bytes. They count from CodeTable, so one
; cell reaches 512 KB.
;:IS HELP-TEXT ( -- u ) The start in the annex of help, stowed bodies and what FAR-RESERVE gives.
HelpText    EQU Ranks+TableSize
PlaceShift  EQU 3

; ---- The values of FAULT#, which core/faults.rep explains

;:IS START-FAULT ( -- n ) The value of FAULT# when the system has just booted.
Started     EQU 1
;:IS BUS-FAULT ( -- n ) The kind of fault that touching a guard is.
BusFault    EQU 2
;:IS ODD-FAULT ( -- n ) The kind of fault that a cell at an odd address is.
OddAddress  EQU 3
BadOpcode   EQU 4                       ; and so is any number that is not listed here
;:IS ZERO-FAULT ( -- n ) The kind of fault that division by zero is.
ZeroDivisor EQU 5
;:IS SIZE-FAULT ( -- n ) The kind of fault that a quotient too large for a cell is.
BigQuotient EQU 6
;:IS TOKEN-FAULT ( -- n ) The kind of fault that a bad token is.
BadToken    EQU 7
;:IS R-FAULT ( -- n ) The kind of fault that an unbalanced R-stack is.
Unbalanced  EQU 8
;:IS COUNT-FAULT ( -- n ) The kind of fault that a negative count of bytes is.
BadCount    EQU 9
;:IS PICK-FAULT ( -- n ) The kind of fault that a PICK from outside the P-stack is.
BadPick     EQU 10
;:IS BREAK-FAULT ( -- n ) The kind of fault that Ctrl-C is.
Interrupted EQU 11

;:IS ABORT# ( -- n ) What CATCH gives after an error that has a message: -256.
Aborted     EQU -256

; RAISE kind: give up, with the culprit in D1. Any code may use it.
        .MACRO  RAISE
        MOVEQ   #%1,D0
        TRAP    #0
        .ENDM
