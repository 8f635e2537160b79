//! A comparison's result, for scripts. Keys are added in later releases, and never change.

use reptil_trace::{Difference, Pair, Side, Start, Verdict};
use serde_json::{Value, json};

use super::Actual;
use super::report::{Report, hex, line};
use crate::logs;

pub(super) fn report(report: &Report) -> Value {
    let comparison = report.comparison;
    let groups = comparison.cycle_groups.iter().map(|group| {
        json!({
            "instruction": instruction(report, &group.first),
            "count": group.count,
            "reference": group.costs.0,
            "actual": group.costs.1,
        })
    });
    let mut result = json!({
        "result": match comparison.is_match() {
            true if report.has_unread => "unread",
            true => "match",
            false => "differ",
        },
        "records": comparison.records,
        "instructions": comparison.instructions,
        "accesses": comparison.accesses,
        "fields": comparison.fields.names(),
        "fields_not_in_every_record": comparison.patchy_fields.names(),
        "reference": logs::json(report.reference),
        "actual": match report.actual {
            Actual::Log(reader) => logs::json(reader),
            Actual::Run(_) => json!({ "name": report.name(Side::Actual), "format": "live" }),
        },
        "cycle_groups": groups.collect::<Value>(),
        "debug_command": report.debug_command(),
    });
    if let Some((address, pc, _)) = report.unloaded_read() {
        let [address, pc] = [address, pc].map(|it| format!("{it:06X}"));
        result["unloaded_read"] = json!({ "address": address, "pc": pc });
    }
    match comparison.start {
        Start::Lent(fields) => result["lent"] = fields.names().into(),
        Start::LinedUp(index) => result["lined_up_after"] = index.into(),
        _ => {}
    }
    match &comparison.verdict {
        Verdict::Differs(found) => result["difference"] = difference(report, found),
        Verdict::Ended { side, .. } => result["ended"] = side_name(*side).into(),
        Verdict::NotFound {
            searched, closest, ..
        } => {
            let closest = closest.map(|fields| fields.names());
            result["not_found"] = json!({ "searched": searched, "closest_differs_in": closest });
        }
        _ => {}
    }
    result
}

fn difference(report: &Report, found: &Difference) -> Value {
    let values = found.at.iter().flat_map(|Pair { reference, actual }| {
        found.fields.iter().map(move |field| {
            let [reference, actual] = [reference, actual].map(|entry| hex(field, &entry.record));
            json!({ "field": field.name(), "reference": reference, "actual": actual })
        })
    });
    let costs = found.costs.map(
        |(reference, actual)| json!({ "field": "CYC", "reference": reference, "actual": actual }),
    );
    let accesses = found.accesses.map(|(logged, made)| {
        let field = if logged.write { "write" } else { "read" };
        json!({ "field": field, "reference": logged.to_string(), "actual": made.map(|it| it.to_string()) })
    });
    let at = found.at.as_ref().or(found.before.last());
    json!({
        "record": report.comparison.records + u64::from(found.at.is_some()),
        "reference_line": at.and_then(|pair| line(&pair.reference, found)),
        "actual_line": at.and_then(|pair| line(&pair.actual, found)),
        "values": values.chain(costs).chain(accesses).collect::<Value>(),
        "at_fault": found.before.last().map(|pair| instruction(report, pair)),
        "gap_in": found.gap_in.map(side_name),
    })
}

fn instruction(report: &Report, pair: &Pair) -> Value {
    json!({
        "pc": format!("{:06X}", pair.actual.record.pc()),
        "text": report.instruction(pair),
        "reference_line": pair.reference.line,
    })
}

fn side_name(side: Side) -> &'static str {
    match side {
        Side::Reference => "reference",
        Side::Actual => "actual",
    }
}
