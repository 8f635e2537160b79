//! What is said, and that nothing is ever a false match.

use serde_json::{Value, json};

use super::*;

#[test]
fn s_records_are_an_image_and_no_trace() {
    let sandbox = Sandbox::new();
    sandbox.write("stop.s19", "S10910004E714E72270040\nS9031000EC\n");
    let outcome = sandbox.pipe(&["diff", "-", "stop.s19"], "001000: nop\n001002: stop\n");
    outcome.exits(0).says("2 records");
}

#[test]
fn one_changed_digit_in_any_field_is_found_at_its_record() {
    for field in ["PC", "CYC", "SR", "D0", "D7", "A0", "A7"] {
        for record in [2, 150, 300] {
            let mut lines = moira();
            lines[record - 1] = with_changed(&lines[record - 1], field);
            let place = format!("record {record} (line {record} of");
            against_fib(lines.concat(), &[])
                .exits(1)
                .says(&place)
                .says(&format!("), in {field}"));
            against_file(moira().concat(), lines.concat().trim_end())
                .exits(1)
                .says(&place);
            if field != "PC" {
                against_fib(lines.concat(), &["--ignore", field]).exits(0);
            }
        }
    }
}

#[test]
fn the_report_names_the_instruction_before_and_decodes_the_flags() {
    let mut lines = moira();
    // Line 12 is Next's TST.W, which finds Run's status word to be zero.
    lines[12] = lines[12].replace("SR=2704", "SR=2709");
    let outcome = against_fib(lines.concat(), &[])
        .exits(1)
        .says("in SR (N Z C)\n");
    let outcome = outcome.says("2709 (-S I=7 -N--C)   2704 (-S I=7 --Z--)");
    let outcome = outcome
        .says("at fault: $001028  Next+$A: TST.W (A0)+")
        .says("line 12  PC=00001028");
    assert!(
        !outcome
            .says("-x 'step 11' -x registers")
            .stdout
            .contains('\x1B')
    );
    against_fib(lines.concat(), &["--ignore", "n,z"])
        .exits(1)
        .says("in SR (C)\n");
    against_fib(lines.concat(), &["--ignore", "N,z", "--ignore", "c"]).exits(0);

    let result: Value =
        serde_json::from_str(&against_fib(lines.concat(), &["--json"]).exits(1).stdout).unwrap();
    let difference = &result["difference"];
    assert_eq!(
        (&result["result"], &difference["record"]),
        (&json!("differ"), &json!(13))
    );
    assert_eq!(
        difference["values"],
        json!([{ "field": "SR", "reference": "2709", "actual": "2704" }])
    );
    assert_eq!(difference["at_fault"]["pc"], "001028");
}

#[test]
fn files_of_different_length_do_not_match() {
    let (short, long) = (moira()[..10].concat(), moira()[..100].concat());
    against_file(&short, &long)
        .exits(1)
        .says("left ended after 10 records")
        .says("right goes on at line 11");
    against_file(&long, &short)
        .exits(1)
        .says("right ended after 10 records")
        .says("left goes on at line 11");
}

#[test]
fn a_run_that_ends_before_its_reference_does_not_match() {
    let sandbox = Sandbox::new();
    sandbox.write("image", support::flat_image(&[], " NOP\n STOP #$2700"));
    sandbox
        .pipe(&["diff", "-", "image"], "PC=400\nPC=402\n")
        .exits(0);
    sandbox
        .pipe(&["diff", "-", "image"], "PC=400\nPC=402\nPC=406\n")
        .exits(1)
        .says("came to a STOP");
}

#[test]
fn what_holds_no_trace_is_an_error() {
    let good = moira().concat();
    let mut damaged = moira();
    damaged[250] = damaged[250].replace("D3=0", "D3=O");
    let mut headless = moira();
    headless[250] = headless[250].replace("PC=", "XX=");
    for (bad, cause) in [
        ("".into(), "it is empty"),
        ("\n\n".into(), "it is empty"),
        ("; only a comment\n".into(), "no trace record"),
        ("D0=00000000 D1=00000000\n".repeat(3), "no trace record"),
        ("PC|Raw|Cycles|Instruction\n".into(), "no trace record"),
        (damaged.concat(), "line 251: D3 is `O0000000`"),
        (headless.concat(), "line 251: it has no PC"),
        ("PC=400 D0='1\x1B'\n".into(), "D0 is `1\u{FFFD}`"),
        ("{\"pc\":1024,\"d0\":1.5e3}\n".into(), "D0 is `1.5e3`"),
        ("PC=400 CYC=1,000 D0=0\n".into(), "count `1,000`"),
        ("PC=400 D0=123456789\n".into(), "line 1: D0"),
    ] {
        against_fib(&bad, &[]).exits(2).says(cause);
        against_file(&good, &bad).exits(2).says(cause);
        against_file(&bad, &bad).exits(2).says(cause);
    }
    Sandbox::new()
        .run(&["diff", "kernel", &log("fib.qemu.log")])
        .exits(2)
        .says("the log comes first");
    against_fib(&good, &["--ignore", "d8"])
        .exits(2)
        .says("`d8` is not a field");
}

#[test]
fn a_reference_that_starts_mid_run_is_lined_up() {
    let tail = moira()[120..].concat();
    against_fib(&tail, &[])
        .exits(0)
        .says("180 records")
        .says("lined up after 120 ");
    against_file(&tail, moira().concat())
        .exits(0)
        .says("lined up after 120 ");
    against_fib(&tail, &["--search", "100"])
        .exits(1)
        .says("not among the first 100");

    let mut wrong = moira().split_off(120);
    wrong[30] = with_changed(&wrong[30], "D0");
    against_fib(wrong.concat(), &["--search", "9999"])
        .exits(1)
        .says("record 31 ")
        .says("step 150");
    let foreign = tail.replace("D5=00000000", "D5=FFFFFFFF");
    against_fib(&foreign, &["--search", "9999"])
        .exits(1)
        .says("`--ignore d5` accepts it");
}

#[test]
fn addresses_alone_are_lined_up_by_what_follows_them() {
    // Recursion makes long stretches look alike, and the run passes each address many times.
    let trace = Sandbox::new()
        .run(&["trace", &workload("fib.bin"), "--steps", "12000"])
        .stdout;
    for start in [150, 2500, 4001] {
        let lines = trace.lines().skip(start);
        let addresses: String = lines
            .map(|line| format!("{}: op\n", &line[5..11]))
            .collect();
        against_fib(addresses, &[])
            .exits(0)
            .says(&format!("lined up after {start} "));
    }
}

#[test]
fn keep_going_counts_every_cycle_difference() {
    let read = |name| std::fs::read_to_string(log(name)).unwrap();
    let costs = |text: &str| -> Vec<i64> {
        let total = |line: &str| line.split(' ').nth(1).unwrap()[4..].parse::<i64>().unwrap();
        text.lines()
            .zip(text.lines().skip(1))
            .map(|(a, b)| total(b) - total(a))
            .collect()
    };
    let (musashi, moira) = (read("life.musashi.trace"), read("life.moira.trace"));
    let unequal = costs(&musashi)
        .iter()
        .zip(costs(&moira))
        .filter(|(a, b)| *a != b)
        .count();

    let arguments = ["diff", "-", &workload("life.elf"), "--keep-going", "--json"];
    let result: Value =
        serde_json::from_str(&Sandbox::new().pipe(&arguments, musashi).exits(1).stdout).unwrap();
    let groups = result["cycle_groups"].as_array().unwrap();
    assert_eq!(result["records"], 300);
    assert!(unequal > 1);
    assert_eq!(
        groups
            .iter()
            .map(|group| group["count"].as_u64().unwrap())
            .sum::<u64>(),
        unequal as u64
    );
}

#[test]
fn the_cost_in_a_last_row_is_checked_too() {
    // MOVE #0,CCR takes 16 cycles.
    against_fib("PC|Cycles\n00000400|16\n", &[])
        .exits(0)
        .says("PC CYC\n");
    against_fib("PC|Cycles\n00000400|12\n", &[])
        .exits(1)
        .says("12 cycles");
}

#[test]
fn a_reference_may_start_late_in_a_long_loop() {
    let sandbox = Sandbox::new();
    let code = " MOVEQ #-1,D0\nLoop DBRA D0,Loop\n NOP\n STOP #$2700";
    sandbox.write("image", support::flat_image(&[], code));
    let log = "000402: dbra\n".repeat(10_000) + "000406: nop\n";
    let outcome = sandbox.pipe(&["diff", "-", "image"], log).exits(0);
    outcome.says(&format!("lined up after {} ", 1 + 65_536 - 10_000));
}
