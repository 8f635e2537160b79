| Calls work(rounds), where the linker is told `rounds`, and ends as ../src/boot.inc does.
	.section .vectors,"ax"
	.globl	Start
	.long	Stack, Start
	.org	0x80
	.long	Halt
	.org	0x1000
Start:	lea	Stack,%sp
	pea	rounds
	jsr	work
	move.l	%d0,%d1
	moveq	#1,%d0
	trap	#0
Halt:	stop	#0x2700

	.bss
	.space	0x20000
Stack:
