//! The part of a report that shows where two sides part: the values, the culprit, the context.

use std::fmt::{self, Formatter};

use anstyle::Style;
use reptil_trace::{Difference, FLAGS, Field, Format, Pair, Record, Side};

use super::report::{BAD, Report, STRONG, hex, line, position_of};

impl Report<'_> {
    pub(super) fn difference(&self, f: &mut Formatter, difference: &Difference) -> fmt::Result {
        let Difference {
            before,
            at,
            fields,
            costs,
            accesses,
            gap_in,
            ..
        } = difference;
        let number = self.comparison.records + u64::from(at.is_some());
        let line = at
            .as_ref()
            .or(before.last())
            .and_then(|pair| line(&pair.reference, difference))
            .unwrap_or(0);
        let reference = self.name(Side::Reference);
        let flags = fields.intersection(Field::SR.into());
        let mut names = match flags.is_empty() {
            true => fields.to_string(),
            false => format!("{} ({flags})", fields.union(Field::SR.into())),
        };
        if accesses.is_some() {
            names += if fields.is_empty() {
                "an access"
            } else {
                " and an access"
            };
        }
        writeln!(
            f,
            "{BAD}differ:{BAD:#} record {number} (line {line} of {reference}), in {names}\n"
        )?;

        let mut rows = vec![[String::new(), "reference".into(), self.name(Side::Actual)]];
        if let Some(Pair { reference, actual }) = at {
            rows.extend(fields.iter().map(|field| {
                let [reference, actual] =
                    [reference, actual].map(|entry| decoded(field, &entry.record));
                [field.name().into(), reference, actual]
            }));
        }
        rows.extend(
            costs.map(|(a, b)| ["cost".into(), format!("{a} cycles"), format!("{b} cycles")]),
        );
        rows.extend(accesses.map(|(logged, made)| {
            let name = if logged.write { "write" } else { "read" };
            [
                name.into(),
                logged.to_string(),
                made.map_or("none".into(), |it| it.to_string()),
            ]
        }));
        let width = rows.iter().map(|row| row[1].len()).max().unwrap_or(0);
        for [name, reference, actual] in rows {
            writeln!(f, "  {name:5} {reference:width$}   {actual}")?;
        }

        writeln!(f)?;
        match before.last() {
            Some(last) => {
                let folded = at
                    .as_ref()
                    .map_or(0, |at| at.actual.index - last.actual.index - 1);
                let (pc, text) = (last.actual.record.pc(), self.instruction(last));
                writeln!(f, "{STRONG}at fault:{STRONG:#} ${pc:06X}  {text}")?;
                if folded > 0 {
                    writeln!(
                        f,
                        "  or one of the {folded} instructions after it that the log folds away"
                    )?;
                }
            }
            None => writeln!(
                f,
                "No instruction is at fault: the two start from different states."
            )?,
        }
        if let Some((side, Pair { reference, actual })) = gap_in.zip(at.as_ref())
            && self.unloaded_read().is_none()
        {
            let left_out = if side == Side::Reference {
                actual
            } else {
                reference
            };
            let (name, pc) = (self.name(side), left_out.record.pc());
            writeln!(
                f,
                "{STRONG}gap:{STRONG:#} {name} seems to leave out the instruction at ${pc:06X}"
            )?;
        }
        if fields.contains(Field::PC) && self.reference.format() == Format::Qemu {
            writeln!(
                f,
                "QEMU logs each instruction only with `-accel tcg,one-insn-per-tb=on -d cpu,nochain`."
            )?;
        }
        [Side::Reference, Side::Actual]
            .into_iter()
            .try_for_each(|side| self.context(f, side, difference))
    }

    /// One side's last records, with PC and the first few fields that differ.
    fn context(&self, f: &mut Formatter, side: Side, difference: &Difference) -> fmt::Result {
        writeln!(f, "\n{STRONG}{}{STRONG:#}", self.name(side))?;
        let shown = difference.fields.union(Field::PC.into());
        for (position, pair) in difference.before.iter().chain(&difference.at).enumerate() {
            let entry = if side == Side::Reference {
                &pair.reference
            } else {
                &pair.actual
            };
            let differs = position == difference.before.len();
            let mut row = format!(
                "{} {:>12} ",
                if differs { '>' } else { ' ' },
                position_of(entry)
            );
            for field in shown.iter().take(4) {
                let style = if differs && difference.fields.contains(field) {
                    BAD
                } else {
                    Style::new()
                };
                row += &format!(
                    " {style}{}={}{style:#}",
                    field.name(),
                    hex(field, &entry.record)
                );
            }
            match (entry.record.cycles, entry.record.cost) {
                (Some(total), _) if shown.has_cycles() => row += &format!(" CYC={total}"),
                (_, Some(cost)) if shown.has_cycles() => row += &format!(" cost={cost}"),
                _ => {}
            }
            match self.text_of(side, entry).as_str() {
                "" => writeln!(f, "{row}")?,
                text => writeln!(f, "{row} ; {text}")?,
            }
        }
        Ok(())
    }
}

/// A value in hex, and for SR its flags too, with a dash for each that is clear.
fn decoded(field: Field, record: &Record) -> String {
    let (Field::SR, Some(sr)) = (field, record.get(field)) else {
        return hex(field, record);
    };
    let known = FLAGS
        .iter()
        .filter(|(_, bits)| record.fields().sr_bits() & bits != 0);
    let flags = known.map(|&(name, bits)| match (name, sr as u16 & bits) {
        ("I", mask) => format!(" I={} ", mask >> 8),
        (_, 0) => "-".into(),
        _ => name.into(),
    });
    format!("{sr:04X} ({})", flags.collect::<String>())
}
