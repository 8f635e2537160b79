/* Data has pages of its own, or QEMU would take each write to it for a change of code. */
ENTRY(Start)
SECTIONS {
    .text 0 : { KEEP(*(.vectors)) *(.text* .rodata*) }
    .data ALIGN(0x2000) : { *(.data*) }
    .bss : { *(.bss* COMMON) }
    /DISCARD/ : { *(.note* .eh_frame .comment) }
}
