//! Tells the syntax of assemblers that are not supported, so that an error can name it.

use super::piece::Piece;

const GNU_DIRECTIVES: &str = ".TEXT .DATA .BSS .SECTION .GLOBL .GLOBAL .EXTERN .ASCIZ .ASCII \
    .STRING .BYTE .WORD .SHORT .LONG .ORG .SPACE .SKIP .SET .TYPE .FILE .TITLE .BALIGN #INCLUDE \
    #DEFINE MOVL MOVW MOVB MOVEL MOVEW MOVEB MOVEML JBSR JRA";
const MPW_DIRECTIVES: &str = "PROC ENDP ENDPROC FUNC ENDFUNC ENDMAIN RECORD WITH ENDWITH IMPORT \
    EXPORT BLANKS SEG LCLA LCLC GBLA GBLC";

/// Whose syntax `line` is and what to do about it, if it shows a clear sign. It is meant for a
/// line that has an error: in one that has none, the same words may be labels.
pub(crate) fn foreign_syntax(line: Piece) -> Option<(&'static str, &'static str)> {
    let code = line.without_comment().text.to_uppercase();
    let mut words = code.split_whitespace();
    let first = words.next()?;
    let is_label =
        first.ends_with(':') || code.starts_with(|c: char| c.is_alphabetic() || c == '_');
    let operation = if is_label { words.next() } else { Some(first) };
    let is_among = |all: &str| all.split(' ').any(|name| Some(name) == operation);
    let operands = words.next().unwrap_or_default();
    let is_gnu_register = |word: &str| {
        matches!(
            word.as_bytes(),
            [b'%', b'D' | b'A', b'0'..=b'7'] | [b'A', b'0'..=b'7', b'@'] | b"%SP" | b"SP@" | b"%PC"
        )
    };
    let is_part = |c: char| c.is_alphanumeric() || matches!(c, '%' | '@');
    if is_among(GNU_DIRECTIVES)
        || first.starts_with("/*")
        || operands.split(|c| !is_part(c)).any(is_gnu_register)
    {
        let help = "assemble it with m68k-linux-gnu-as; reptil runs and debugs the ELF";
        return Some(("GNU as", help));
    }
    let help = "the dialects are mds and motorola";
    is_among(MPW_DIRECTIVES).then_some(("Apple's MPW assembler", help))
}

/// Whether the operands of an IF are a test at run time, such as `D0 <EQ> #1 THEN`.
pub(crate) fn is_structured_condition(operands: Piece) -> bool {
    let is_test = |text: &[u8]| match text {
        [b'<', a, b, b'>'] => a.is_ascii_alphabetic() && b.is_ascii_alphabetic(),
        _ => false,
    };
    operands.text.as_bytes().windows(4).any(is_test)
}
