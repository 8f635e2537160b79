//! The directives of each dialect by name.

use std::collections::HashMap;
use std::sync::LazyLock;

use reptil_isa::Size;

use Directive::*;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Directive {
    /// To a multiple of its operand.
    Align,
    /// To an address with so many low bits clear.
    AlignBits,
    Ascii {
        terminated: bool,
    },
    Cnop,
    /// With its size, if that is part of its name.
    Dc(Option<Size>),
    Dcb,
    Else,
    ElseIf,
    End,
    EndIf,
    EndMacro,
    EndRemark,
    EndRepeat,
    Equ,
    Error,
    Even,
    ExitMacro,
    /// Exports a name that the module defines, and imports any other.
    Global,
    Halt,
    If(Test),
    /// One that steers another assembler's listing or output.
    Ignored,
    IncludeBytes,
    IncludeFolder,
    Include,
    /// A message, which from a severity of 2 is an error.
    Inform,
    List(bool),
    Macro(MacroStyle),
    Offset,
    Opt,
    Org,
    Reg,
    Remark,
    Repeat,
    /// DS, in place.
    Reserve,
    Resource,
    Rs,
    RsEven,
    RsReset,
    RsSet,
    Section,
    /// A section that has the directive's own name.
    SectionByName,
    Set,
    StringFormat,
    /// Part of EASy68K's structured control.
    Structured,
    Trap,
    /// DS, below A5.
    Variable,
    Xdef,
    Xref,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum MacroStyle {
    /// `.MACRO name`, with `%1`.
    Lisa,
    /// `MACRO name a,b =`, with `{a}`.
    Braces,
    /// `name MACRO`, with `\1`.
    Backslash,
}

/// What a conditional asks. A flag is the answer that makes it hold.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Test {
    /// An expression, or the comparison of two strings.
    Plain,
    /// Holds for the flagged ones of negative, zero and positive.
    Sign([bool; 3]),
    SameText(bool),
    Blank(bool),
    Defined(bool),
    MacroDefined(bool),
    /// Whether the macro was given the argument of this number.
    Argument,
}

pub(crate) struct Directives(LazyLock<HashMap<&'static [u8], (&'static str, Directive)>>);

/// Each directive with its spellings, those of the dialect's own assembler first.
type Table = &'static [(&'static str, Directive)];

const BOTH: Table = &[
    ("DC", Dc(None)),
    ("DCB", Dcb),
    ("EQU", Equ),
    ("SET", Set),
    ("REG", Reg),
    ("IF", If(Test::Plain)),
    ("ELSE", Else),
    ("ENDIF ENDC", EndIf),
    ("ENDM", EndMacro),
    ("EVEN", Even),
    ("INCLUDE", Include),
    ("XDEF", Xdef),
    ("XREF", Xref),
    ("END", End),
    ("ORG", Org),
];

const ONLY_MDS: Table = &[
    ("DS", Variable),
    (".EQU =", Equ),
    (".IF", If(Test::Plain)),
    (".ELSE", Else),
    (".ENDIF .ENDC", EndIf),
    ("MACRO", Macro(MacroStyle::Braces)),
    (".MACRO", Macro(MacroStyle::Lisa)),
    (".ENDM", EndMacro),
    (".TRAP", Trap),
    (".ALIGN", Align),
    (".EVEN", Even),
    (".INCLUDE", Include),
    ("STRING_FORMAT", StringFormat),
    (".ERROR", Error),
    ("RESOURCE", Resource),
    (".NOLIST", List(false)),
    (".LISTTOFILE .LISTTODISP .LIST", List(true)),
    ("MODULE .DUMP .EJECT .VERBOSE .NOVERBOSE", Ignored),
];

#[rustfmt::skip]
const ONLY_MOTOROLA: Table = &[
    ("DS DX", Reserve),
    ("BLK", Dcb),
    ("DB", Dc(Some(Size::Byte))), ("DW", Dc(Some(Size::Word))), ("DL", Dc(Some(Size::Long))),
    ("ASCII", Ascii { terminated: false }), ("ASCIZ", Ascii { terminated: true }),
    ("SIMHALT", Halt),
    ("=", Set), ("EQUR", Equ), ("EQURL", Reg),
    ("RS SO", Rs), ("RSRESET CLRSO", RsReset), ("RSSET SETSO", RsSet), ("RSEVEN", RsEven),
    ("OFFSET", Offset),
    ("SECTION", Section),
    ("TEXT CODE CODE_C CODE_F CSEG DATA DATA_C DATA_F DSEG BSS BSS_C BSS_F", SectionByName),
    ("CNOP", Cnop), ("ALIGN", AlignBits),
    ("IFEQ", If(Test::Sign([false, true, false]))), ("IFNE", If(Test::Sign([true, false, true]))),
    ("IFLT", If(Test::Sign([true, false, false]))), ("IFGE", If(Test::Sign([false, true, true]))),
    ("IFGT", If(Test::Sign([false, false, true]))), ("IFLE", If(Test::Sign([true, true, false]))),
    ("IFC", If(Test::SameText(true))), ("IFNC", If(Test::SameText(false))),
    ("IFB", If(Test::Blank(true))), ("IFNB", If(Test::Blank(false))),
    ("IFD IFDEF", If(Test::Defined(true))), ("IFND IFNDEF", If(Test::Defined(false))),
    ("IFMACROD", If(Test::MacroDefined(true))), ("IFMACROND", If(Test::MacroDefined(false))),
    ("IFARG", If(Test::Argument)),
    ("ELSEIF ELIF", ElseIf),
    ("MACRO", Macro(MacroStyle::Backslash)), ("MEXIT", ExitMacro),
    ("REPT", Repeat), ("ENDR", EndRepeat),
    ("REM", Remark), ("EREM", EndRemark),
    ("INCBIN", IncludeBytes), ("INCDIR", IncludeFolder),
    ("PUBLIC GLOBAL", Global),
    ("FAIL", Error), ("INFORM", Inform),
    ("OPT", Opt),
    ("LIST", List(true)), ("NOLIST NOL", List(false)),
    ("PAGE NOPAGE SPC TTL TITLE SUBTTL LLEN PLEN FORMAT NOFORMAT NOOBJ LISTCHAR", Ignored),
    ("IDNT MASK2 OUTPUT COMMENT MEMORY ECHO PRINTT PRINTV CPU MACHINE MC68000", Ignored),
    ("ENDI WHILE ENDW FOR ENDF REPEAT UNTIL DBLOOP UNLESS", Structured),
];

pub(super) static MDS: Directives = Directives(LazyLock::new(|| by_name(ONLY_MDS)));
pub(super) static MOTOROLA: Directives = Directives(LazyLock::new(|| by_name(ONLY_MOTOROLA)));

fn by_name(own: Table) -> HashMap<&'static [u8], (&'static str, Directive)> {
    let spellings = |&(names, directive): &(&'static str, Directive)| {
        (names.split(' ')).map(move |name| (name.as_bytes(), (name, directive)))
    };
    BOTH.iter().chain(own).flat_map(spellings).collect()
}

impl Directives {
    pub(crate) fn named(&self, name: &str) -> Option<Directive> {
        let mut upper = [0; 16];
        let upper = upper.get_mut(..name.len())?;
        upper.copy_from_slice(name.as_bytes());
        upper.make_ascii_uppercase();
        self.0.get(&*upper).map(|&(_, directive)| directive)
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &'static str> {
        self.0.values().map(|&(name, _)| name)
    }
}

impl Directive {
    /// Whether its operand counts bytes, words or longs.
    pub(crate) fn is_for_data(self) -> bool {
        matches!(self, Dc(None) | Dcb | Variable | Reserve | Rs)
    }

    /// Whether its operands are expressions.
    pub(crate) fn takes_values(self) -> bool {
        let is_test = matches!(self, If(Test::Plain | Test::Sign(_)) | ElseIf);
        is_test || self.is_for_data() || matches!(self, Dc(_) | Equ | Set | Org | Repeat | RsSet)
    }

    /// Whether it opens or closes a block, and so is heeded even among lines that are skipped.
    pub(crate) fn is_bracket(self) -> bool {
        let is_conditional = matches!(self, If(_) | Else | ElseIf | EndIf);
        is_conditional || matches!(self, Macro(_) | EndMacro | Repeat | EndRepeat)
    }

    /// Whether it is a directive even in column 1. To MDS, `Even` was a label like any other.
    pub(crate) fn is_reserved(self) -> bool {
        self != Even
    }
}
