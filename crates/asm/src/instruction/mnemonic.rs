//! Mnemonics by name, in upper case.

use std::collections::HashMap;
use std::sync::LazyLock;

use reptil_isa::{Condition, Operation};

use crate::syntax::Shape;

static MNEMONICS: LazyLock<HashMap<String, Operation>> = LazyLock::new(|| {
    let mut all: HashMap<_, _> = Operation::all().map(|op| (op.to_string(), op)).collect();
    all.insert("DBF".into(), Operation::Dbcc(Condition::False));
    for (suffix, condition) in [("HS", Condition::CarryClear), ("LO", Condition::CarrySet)] {
        all.insert(format!("B{suffix}"), Operation::Bcc(condition));
        all.insert(format!("DB{suffix}"), Operation::Dbcc(condition));
        all.insert(format!("S{suffix}"), Operation::Scc(condition));
    }
    all
});

pub(crate) fn mnemonic(name: &str) -> Option<Operation> {
    MNEMONICS.get(name).copied()
}

pub(crate) fn mnemonics() -> impl Iterator<Item = &'static str> {
    MNEMONICS.keys().map(String::as_str)
}

/// How many operands `operation` takes. A shift has one or two.
pub(crate) fn shape(operation: Operation) -> Shape {
    use Operation::*;
    match operation {
        Illegal | Nop | Reset | Rte | Rtr | Rts | Trapv => Shape::Nothing,
        Asl | Asr | Lsl | Lsr | Rol | Ror | Roxl | Roxr | Bcc(_) | Bra | Bsr | Clr | Ext | Jmp
        | Jsr | Nbcd | Neg | Negx | Not | Pea | Scc(_) | Stop | Swap | Tas | Trap | Tst | Unlk => {
            Shape::List
        }
        _ => Shape::Pair,
    }
}

/// The processor that `name` needs, if it is an instruction of a later one.
pub(crate) fn later_processor(name: &str) -> Option<&'static str> {
    const LATER: [(&str, &str); 4] = [
        ("a 68010", "BKPT MOVEC MOVES RTD"),
        (
            "a 68020",
            "BFCHG BFCLR BFEXTS BFEXTU BFFFO BFINS BFSET BFTST CALLM CAS CAS2 CHK2 CMP2 DIVSL \
             DIVUL EXTB PACK RTM UNPK",
        ),
        ("a 68040", "MOVE16"),
        (
            "a 68881",
            "FABS FADD FCMP FDIV FMOVE FMOVEM FMUL FNEG FNOP FSQRT FSUB FTST",
        ),
    ];
    let conditional_trap = name.strip_prefix("TRAP").map(|cc| format!("S{cc}"));
    if let Some(Operation::Scc(_)) = conditional_trap.and_then(|scc| mnemonic(&scc)) {
        return Some("a 68020");
    }
    let stem = name.split('.').next()?;
    let found = LATER
        .iter()
        .find(|(_, all)| all.split(' ').any(|n| n == stem));
    found.map(|&(processor, _)| processor)
}
