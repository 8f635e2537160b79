; REPTIL's strings are UTF-8, and the Macintosh's are Mac Roman.

        INCLUDE ../../layout.asm

; The Unicode number of each Mac Roman character from 128 up.
Unicodes
        DC      $00C4,$00C5,$00C7,$00C9,$00D1,$00D6,$00DC,$00E1
        DC      $00E0,$00E2,$00E4,$00E3,$00E5,$00E7,$00E9,$00E8
        DC      $00EA,$00EB,$00ED,$00EC,$00EE,$00EF,$00F1,$00F3
        DC      $00F2,$00F4,$00F6,$00F5,$00FA,$00F9,$00FB,$00FC
        DC      $2020,$00B0,$00A2,$00A3,$00A7,$2022,$00B6,$00DF
        DC      $00AE,$00A9,$2122,$00B4,$00A8,$2260,$00C6,$00D8
        DC      $221E,$00B1,$2264,$2265,$00A5,$00B5,$2202,$2211
        DC      $220F,$03C0,$222B,$00AA,$00BA,$03A9,$00E6,$00F8
        DC      $00BF,$00A1,$00AC,$221A,$0192,$2248,$2206,$00AB
        DC      $00BB,$2026,$00A0,$00C0,$00C3,$00D5,$0152,$0153
        DC      $2013,$2014,$201C,$201D,$2018,$2019,$00F7,$25CA
        DC      $00FF,$0178,$2044,$20AC,$2039,$203A,$FB01,$FB02
        DC      $2021,$00B7,$201A,$201E,$2030,$00C2,$00CA,$00C1
        DC      $00CB,$00C8,$00CD,$00CE,$00CF,$00CC,$00D3,$00D4
        DC      $F8FF,$00D2,$00DA,$00DB,$00D9,$0131,$02C6,$02DC
        DC      $00AF,$02D8,$02D9,$02DA,$00B8,$02DD,$02DB,$02C7

;:ROUTINE UTF-8>ROMAN
ToRoman MOVEA.L (SP)+,A1
        MOVEA.W (SP)+,A0
        ADDA.L  A2,A0
        MOVE.L  A1,-(SP)
        MOVE.L  A6,-(A4)
        CLR.B   (A1)+
        MOVEQ   #0,D1
        MOVE.B  (A0)+,D1                ; bytes to go
        BRA.S   @6
@1      MOVEQ   #0,D0
        MOVE.B  (A0)+,D0
        BPL.S   @5
        MOVEQ   #$3F,D2                 ; a mask for the bits that count
@2      TST.W   D1
        BEQ.S   @3
        CMPI.B  #$C0,(A0)               ; signed, only $80 to $BF are less
        BGE.S   @3
        SUBQ.W  #1,D1
        LSL.L   #6,D0
        MOVEQ   #$3F,D3
        AND.B   (A0)+,D3
        OR.B    D3,D0
        LSL.L   #5,D2
        ORI.B   #$1F,D2
        BRA     @2
@3      AND.L   D2,D0
        LEA     Unicodes+2*128,A6
        MOVEQ   #128-1,D2
        MOVEQ   #0,D3
@4      MOVE.W  -(A6),D3
        CMP.L   D3,D0
        DBEQ    D2,@4
        MOVEQ   #'?',D0
        TST.W   D2
        BMI.S   @5
        MOVEQ   #-128,D0
        ADD.B   D2,D0
@5      MOVE.B  D0,(A1)+
        MOVEA.L (SP),A6
        ADDQ.B  #1,(A6)
@6      DBRA    D1,@1
        MOVEA.L (A4)+,A6
        JMP     NextEntry(A2)

; Adds a byte of UTF-8 that holds some bits of D0.
;     PutBits shift,mask,mark
        .MACRO  PutBits
        MOVE.W  D0,D3
        MOVEQ   #%1,D4
        LSR.W   D4,D3
        ANDI.B  #%2,D3
        ORI.B   #%3,D3
        ADDQ.W  #1,D2
        MOVE.B  D3,0(A1,D2.W)
        .ENDM

;:ROUTINE ROMAN>UTF-8
FromRoman
        MOVEA.W (SP)+,A1
        MOVEA.L (SP)+,A0
        MOVE.W  A1,-(SP)
        ADDA.L  A2,A1
        MOVE.L  A6,-(A4)
        LEA     Unicodes,A6
        MOVEQ   #0,D1
        MOVE.B  (A0)+,D1                ; characters to go
        MOVEQ   #0,D2                   ; bytes so far
        BRA.S   @5
@1      MOVEQ   #0,D0
        MOVE.B  (A0)+,D0
        BMI.S   @2
        PutBits 0,$7F,0
        BRA.S   @5
@2      ADD.B   D0,D0
        MOVE.W  0(A6,D0.W),D0
        CMPI.W  #$800,D0
        BCC.S   @3
        PutBits 6,$1F,$C0
        BRA.S   @4
@3      PutBits 12,$0F,$E0
        PutBits 6,$3F,$80
@4      PutBits 0,$3F,$80
@5      CMPI.W  #255-3,D2
        DBHI    D1,@1
        MOVE.B  D2,(A1)
        MOVEA.L (A4)+,A6
        JMP     NextEntry(A2)
