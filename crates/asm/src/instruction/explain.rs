//! Words for an instruction that the 68000 does not have.

use reptil_isa::{EncodeError, Operand, Operation, Size};

use super::statement::Statement;
use crate::error::Problem;

impl Statement {
    pub(super) fn explain(&self, error: EncodeError, operands: &[Operand]) -> Problem {
        use Operation::*;
        let name = self.operation;
        let at_mnemonic = |message: String| Problem::new(self.mnemonic, message);
        let long = self.size == Some(Size::Long);
        match error {
            EncodeError::OperandCount { expected } => {
                let count = ["no operands", "one operand", "two operands"][expected];
                let problem = at_mnemonic(format!("{name} takes {count}"));
                match expected {
                    0 => problem.help("a comment needs a `;` before it"),
                    _ => problem,
                }
            }
            EncodeError::Size { .. } if long && name.is_branch() => {
                at_mnemonic(format!("{name}.L needs a 68020")).help("write .W for a 16-bit branch")
            }
            EncodeError::Size { .. }
                if long && matches!(name, Muls | Mulu | Divs | Divu | Chk | Link) =>
            {
                at_mnemonic(format!("{name}.L needs a 68020"))
            }
            EncodeError::Size { allowed } if allowed.is_empty() => {
                at_mnemonic(format!("{name} takes no size"))
            }
            EncodeError::Size { allowed } => {
                let problem = at_mnemonic(format!("this {name} can only be {}", either(&allowed)));
                match operands
                    .iter()
                    .any(|o| matches!(o, Operand::AddressRegister(_)))
                {
                    true if !long => problem.help("an address register has no byte operations"),
                    _ => problem,
                }
            }
            EncodeError::Mode { .. } if name == Move && operands[0] == Operand::Ccr => {
                at_mnemonic("MOVE from CCR needs a 68010".into()).help("use MOVE from SR")
            }
            EncodeError::Mode {
                operand,
                found,
                allowed,
            } => {
                let place = match (operands.len(), operand) {
                    (1, _) => "operand",
                    (_, 0) => "source",
                    _ => "destination",
                };
                let message = format!("illegal addressing mode: {found} as the {place} of {name}");
                let help = match operands[operand] {
                    Operand::PcDisplacement(_) | Operand::PcIndexed { .. }
                        if allowed.contains(&"d(An)") && !self.encoding.absolute_labels =>
                    {
                        "a label in the code is PC-relative, which is illegal here: load its \
                         address with LEA, or make it a variable with DS"
                            .into()
                    }
                    _ => format!("here it can be {}", either(&allowed)),
                };
                Problem::new(self.operands[operand].span, message).help(help)
            }
            EncodeError::Range { .. } if name == Bsr => {
                at_mnemonic("BSR.S cannot call the next instruction".into()).help("remove the .S")
            }
            other => at_mnemonic(other.to_string()),
        }
    }
}

/// `a, b or c`
fn either(choices: &[impl ToString]) -> String {
    let choices: Vec<String> = choices.iter().map(ToString::to_string).collect();
    match choices.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} or {last}", others.join(", ")),
        _ => choices.concat(),
    }
}
