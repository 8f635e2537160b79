//! A check's findings, for scripts. Keys are added in later releases, and never change.

use reptil_check::{Change, Cost, Fault, Findings, Skipped};
use serde_json::{Value, json};

use crate::logs::{self, Log};
use crate::status::Status;

pub(super) fn report(findings: &Findings, log: &Log, status: Status) -> Value {
    json!({
        "result": match status {
            Status::Success => "agrees",
            Status::Failure => "faults",
            _ if findings.checked() == 0 => "unchecked",
            _ => "unread",
        },
        "steps": findings.steps,
        "checked": findings.checked(),
        "checked_in_full": findings.in_full,
        "checked_in_part": findings.in_part,
        "unchecked": findings.skipped.iter().map(skipped).collect::<Value>(),
        "faults": findings.faults.iter().map(fault).collect::<Value>(),
        "undefined": findings.undefined.iter().map(fault).collect::<Value>(),
        "changed_memory": findings.changes.iter().map(change).collect::<Value>(),
        "cycles": findings.costs.iter().map(cost).collect::<Value>(),
        "cycles_look_like_wait_states": findings.costs_look_like_waits(),
        "interrupts": findings.interrupts,
        "bus_errors": findings.bus_errors,
        "exceptions": findings.exceptions,
        "image_conflicts": findings.image_conflicts,
        "fields": findings.fields.names(),
        "advice": findings.advice(),
        "log": logs::json(log),
    })
}

fn fault(fault: &Fault) -> Value {
    let values = fault.values.iter();
    let values =
        values.map(|it| json!({ "field": it.name, "expected": it.expected, "logged": it.logged }));
    json!({
        "line": fault.line,
        "pc": fault.pc,
        "instruction": fault.instruction,
        "fields": fault.fields,
        "count": fault.count,
        "instruction_line": fault.instruction_line,
        "operands": fault.operands,
        "values": values.collect::<Value>(),
        "assumed": fault.assumed.names(),
        "exception": fault.exception,
        "remark": fault.remark,
    })
}

fn skipped(skipped: &Skipped) -> Value {
    json!({ "cause": skipped.cause.name(), "count": skipped.count, "line": skipped.line })
}

fn change(change: &Change) -> Value {
    let store = change.store.as_ref();
    json!({
        "address": change.address,
        "count": change.count,
        "line": change.line,
        "pc": change.pc,
        "instruction": change.instruction,
        "expected": change.value.expected,
        "logged": change.value.logged,
        "stored_by": store.map(|it| json!({ "line": it.line, "pc": it.pc, "instruction": it.instruction })),
    })
}

fn cost(cost: &Cost) -> Value {
    json!({
        "line": cost.line,
        "pc": cost.pc,
        "instruction": cost.instruction,
        "count": cost.count,
        "expected": cost.expected,
        "logged": cost.logged,
        "least_extra": cost.least_extra,
        "most_extra": cost.most_extra,
        "looks_like_wait_states": cost.looks_like_waits,
    })
}
