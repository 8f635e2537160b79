//! The findings, for people.

use std::fmt::{self, Display, Formatter};

use anstyle::{AnsiColor, Style};
use reptil_trace::Fields;

use crate::findings::{Change, Cost, Fault, Findings, MOST_PLACES, Skip, Value};
use crate::state::SR_BITS;

const GOOD: Style = AnsiColor::Green.on_default().bold();
const BAD: Style = AnsiColor::Red.on_default().bold();
const STRONG: Style = Style::new().bold();

/// The rest of each list is left to a program that reads the findings.
const FAULTS_SHOWN: usize = 20;
const ROWS_SHOWN: usize = 8;

impl Display for Findings {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let (checked, steps) = (self.checked(), counted(self.steps, "step"));
        let wrong: u64 = self.faults.iter().map(|fault| fault.count).sum();
        match self.faults.len() as u64 {
            0 if checked == 0 => writeln!(f, "{BAD}nothing checked:{BAD:#} 0 of {steps}")?,
            0 => writeln!(f, "{GOOD}no fault:{GOOD:#} {checked} of {steps} checked")?,
            faults => writeln!(
                f,
                "{BAD}{}:{BAD:#} {wrong} of {steps} wrong",
                counted(faults, "fault")
            )?,
        }
        let mut faults: Vec<_> = self.faults.iter().collect();
        // A fault that rests on the log alone, and comes up often, says the most.
        faults.sort_by_key(|it| (!it.assumed.is_empty(), std::cmp::Reverse(it.count), it.line));
        faults
            .iter()
            .take(FAULTS_SHOWN)
            .try_for_each(|it| fault(f, it))?;
        more(f, faults.len(), FAULTS_SHOWN)?;
        self.undefined(f)?;
        self.changes(f)?;
        self.costs(f)?;
        writeln!(f)?;
        self.summary(f)
    }
}

fn fault(f: &mut Formatter, fault: &Fault) -> fmt::Result {
    let Fault {
        instruction,
        line,
        pc,
        count,
        runs,
        places,
        ..
    } = fault;
    let fields = fault.fields.join(" ");
    writeln!(
        f,
        "\n{STRONG}{instruction}{STRONG:#} at ${pc:06X}: {BAD}{fields}{BAD:#} wrong in line {line}"
    )?;
    if *count > 1 {
        let name = instruction.split(' ').next().unwrap_or_default();
        let share = runs.map_or(String::new(), |runs| format!(" of the log's {runs} {name}"));
        let places = match *places {
            1 => "all at this address".into(),
            MOST_PLACES => format!("at {places} addresses or more"),
            _ => format!("at {places} addresses"),
        };
        writeln!(f, "  cases      {count}{share}, {places}")?;
    }
    write!(f, "  from       line {}", fault.instruction_line)?;
    fault
        .operands
        .iter()
        .try_for_each(|operand| write!(f, "  {operand}"))?;
    let row = |value: &dyn Fn(&Value) -> &str| {
        let values = fault
            .values
            .iter()
            .map(|it| format!("{}={}", it.name, value(it)));
        values.collect::<Vec<_>>().join("  ")
    };
    write!(f, "\n  a 68000    {}", row(&|value| &value.expected))?;
    match &fault.exception {
        Some(name) => writeln!(f, "  ({name})")?,
        None => writeln!(f)?,
    }
    writeln!(f, "  the log    {}", row(&|value| &value.logged))?;
    if !fault.assumed.is_empty() {
        writeln!(
            f,
            "  The log does not show {}, so the fault may lie in an earlier step.",
            fault.assumed
        )?;
    }
    fault
        .remark
        .iter()
        .try_for_each(|remark| writeln!(f, "  {remark}"))
}

impl Findings {
    fn undefined(&self, f: &mut Formatter) -> fmt::Result {
        if self.undefined.is_empty() {
            return Ok(());
        }
        writeln!(
            f,
            "\n{STRONG}Undefined by Motorola{STRONG:#}, and not as on a real chip:"
        )?;
        writeln!(f, "     times      line  differs in  instruction")?;
        for Fault {
            count,
            line,
            fields,
            pc,
            instruction,
            exception,
            ..
        } in self.undefined.iter().take(ROWS_SHOWN)
        {
            let fields = fields.join(" ");
            let remark = exception
                .as_ref()
                .map_or(String::new(), |name| format!("({name})"));
            let row =
                format!("{count:10}{line:10}  {fields:10}  ${pc:06X}  {instruction}  {remark}");
            writeln!(f, "{}", row.trim_end())?;
        }
        more(f, self.undefined.len(), ROWS_SHOWN)
    }

    fn changes(&self, f: &mut Formatter) -> fmt::Result {
        if self.changes.is_empty() {
            return Ok(());
        }
        writeln!(
            f,
            "\n{STRONG}Read back differently{STRONG:#}, as from a device, a mirror or DMA:"
        )?;
        writeln!(
            f,
            "     times      line  address  was       is        instruction"
        )?;
        let mut changes: Vec<_> = self.changes.iter().collect();
        changes.sort_by_key(|change| (change.store.is_none(), std::cmp::Reverse(change.count)));
        for Change {
            count,
            line,
            value,
            instruction,
            store,
            ..
        } in changes.iter().take(ROWS_SHOWN)
        {
            let (name, was, is) = (&value.name, &value.expected, &value.logged);
            write!(
                f,
                "{count:10}{line:10}  {name}  {was:8}  {is:8}  {instruction}"
            )?;
            match store {
                Some(store) => writeln!(
                    f,
                    ", stored by {} in line {}",
                    store.instruction, store.line
                )?,
                None => writeln!(f)?,
            }
        }
        more(f, changes.len(), ROWS_SHOWN)?;
        match changes[0].store {
            Some(_) => writeln!(
                f,
                "  In plain RAM that is a fault. `--ram FIRST-LAST` names such memory."
            ),
            None => Ok(()),
        }
    }

    fn costs(&self, f: &mut Formatter) -> fmt::Result {
        if self.costs.is_empty() {
            return Ok(());
        }
        let count: u64 = self.costs.iter().map(|cost| cost.count).sum();
        let likeness = match self.costs_look_like_waits() {
            true => ", and look like wait states: the log is never the faster",
            false => "",
        };
        writeln!(
            f,
            "\n{STRONG}Cycles differ{STRONG:#} in {count} of {}{likeness}:",
            counted(self.timed, "step")
        )?;
        writeln!(
            f,
            "     times      line  a 68000  the log  range       instruction"
        )?;
        let mut costs: Vec<_> = self.costs.iter().collect();
        costs.sort_by_key(|cost| cost.looks_like_waits);
        for cost in costs.iter().take(ROWS_SHOWN) {
            let Cost {
                count,
                line,
                expected,
                logged,
                least_extra,
                most_extra,
                instruction,
                ..
            } = cost;
            let range = match least_extra == most_extra {
                true => format!("{least_extra:+}"),
                false => format!("{least_extra:+} to {most_extra:+}"),
            };
            let waits = if cost.looks_like_waits && likeness.is_empty() {
                " (wait states?)"
            } else {
                ""
            };
            writeln!(
                f,
                "{count:10}{line:10}{expected:9}{logged:9}  {range:10}  {instruction}{waits}"
            )?;
        }
        more(f, costs.len(), ROWS_SHOWN)
    }

    fn summary(&self, f: &mut Formatter) -> fmt::Result {
        let Self {
            in_full,
            in_part,
            steps,
            ..
        } = self;
        let skipped = steps - self.checked();
        writeln!(
            f,
            "  checked    {in_full} in full, {in_part} in part, {skipped} not at all"
        )?;
        for skipped in &self.skipped {
            let (count, line) = (skipped.count, skipped.line);
            writeln!(
                f,
                "  unchecked  {count} from line {line} on: {}",
                cause(skipped.cause)
            )?;
        }
        writeln!(f, "  fields     {}", self.fields)?;
        let met = [
            (self.interrupts, "interrupt"),
            (self.bus_errors, "bus error"),
            (self.exceptions, "exception"),
        ];
        let met: Vec<_> = met
            .iter()
            .filter(|it| it.0 > 0)
            .map(|it| counted(it.0, it.1))
            .collect();
        if !met.is_empty() {
            writeln!(f, "  followed   {}", met.join(", "))?;
        }
        if self.image_conflicts > 0 {
            let places = counted(self.image_conflicts, "instruction");
            writeln!(
                f,
                "  image      differs from the log's code in {places}; is --origin right?"
            )?;
        }
        self.advice()
            .iter()
            .try_for_each(|advice| writeln!(f, "  for more   {advice}"))
    }

    /// What would let more be checked.
    pub fn advice(&self) -> Vec<String> {
        let mut advice = Vec::new();
        let lacking = Fields::REGISTERS
            .union(Fields::of_sr(SR_BITS))
            .without(self.fields);
        if !lacking.is_empty() {
            advice.push(format!("log {lacking}"));
        }
        for skipped in &self.skipped {
            advice.extend(remedy(skipped.cause).map(String::from));
        }
        if self.unknown_reads > 0 {
            let steps = counted(self.unknown_reads, "step");
            advice.push(format!(
                "give the image, or log reads as `R ADDRESS VALUE`: {steps} read unknown memory"
            ));
        }
        advice
    }
}

fn cause(skip: Skip) -> &'static str {
    match skip {
        Skip::NoCode => "the instruction is not known",
        Skip::Folded => "the log folds instructions away",
        Skip::Gap => "a gap, where the log leaves instructions out",
        Skip::Served => "a trap or call returns with nothing of it logged",
        Skip::Repeated => "the same state is logged again",
        Skip::Jump => "a jump that may be an interrupt or exception",
        Skip::Unforeseeable => "what the log shows depends on what it does not",
        Skip::Halt => "a 68000 would halt with a double fault",
    }
}

fn remedy(skip: Skip) -> Option<&'static str> {
    match skip {
        Skip::NoCode => {
            Some("log each instruction's words as `OP=`, or give the image and its --origin")
        }
        Skip::Folded => Some("log loops in full; MAME does with `noloop`"),
        Skip::Gap => Some("log every instruction; QEMU does with `-singlestep -d cpu,nochain`"),
        _ => None,
    }
}

fn more(f: &mut Formatter, length: usize, shown: usize) -> fmt::Result {
    match length.saturating_sub(shown) {
        0 => Ok(()),
        more => writeln!(f, "  and {more} more, which --json lists"),
    }
}

fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
