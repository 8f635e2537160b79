//! The layouts that people's own emulators write. Each is the run of `p.bin`, which `p.trace` gives.

use super::*;

fn layout(name: &str) -> String {
    log(&format!("layouts/{name}"))
}

fn diff(log: &str, image: &str, options: &[&str]) -> Outcome {
    let image = layout(image);
    Sandbox::new().pipe(&[&["diff", "-", &image, "--bare"], options].concat(), log)
}

fn text_of(name: &str) -> String {
    std::fs::read_to_string(layout(name)).unwrap()
}

/// `p.trace` in another layout, from each line's PC, SR and sixteen registers.
fn rewritten(layout: impl Fn(u32, u32, &[u32]) -> String) -> String {
    let line = |line: &str| {
        let values = line
            .split(' ')
            .filter_map(|pair| pair.split_once('='))
            .filter(|it| it.0 != "CYC");
        let values: Vec<_> = values
            .map(|it| u32::from_str_radix(it.1, 16).unwrap())
            .collect();
        layout(values[0], values[1], &values[2..]) + "\n"
    };
    text_of("p.trace").lines().map(line).collect()
}

fn listed(values: &[u32], between: &str, show: impl Fn(usize, u32) -> String) -> String {
    let shown: Vec<_> = values
        .iter()
        .enumerate()
        .map(|(n, &value)| show(n, value))
        .collect();
    shown.join(between)
}

/// The flags in this order, with `clear` giving the sign of one that is not set.
fn letters(sr: u32, order: &str, clear: impl Fn(char) -> char) -> String {
    let is_set = |letter| sr >> "CVZNX".find(letter).unwrap() & 1 != 0;
    order
        .chars()
        .map(|letter| {
            if is_set(letter) {
                letter
            } else {
                clear(letter)
            }
        })
        .collect()
}

#[test]
fn every_value_of_each_layout_is_compared() {
    let flags = "PC X N Z V C D0-D7 A0-A7";
    let all = "PC SR D0-D7 A0-A7";
    for (name, fields, options) in [
        ("gens.log", flags, &[][..]),
        ("gens-hook.log", flags, &[]),
        ("own-flagletters.log", flags, &[]),
        ("vamos.log", flags, &[]),
        ("hatari-olduae.log", all, &[]),
        ("own-arrays.log", all, &[]),
        ("bizhawk-after.log", all, &[]),
        ("winuae-memdump.log", all, &[]),
        ("easy68k.log", all, &[]),
        ("ares.log", all, &[]),
        ("cputest.log", all, &[]),
        ("own-jsonl.log", all, &[]),
        ("own-csv-decimal.log", all, &[]),
        (
            "uae-unicorn.log",
            all,
            &["--columns", "_,pc,op,d0-d7,a0-a7,sr"],
        ),
        (
            "uae-unicorn.log",
            all,
            &["--columns", "_,pc,_,_,d0-d7,_,a0-a7,_,sr,_"],
        ),
        (
            "mame-positional.log",
            "PC CYC SR D0-D7 A0-A7",
            &["--columns", "_,pc,sr,d0-d7,a0-a6,usp,ssp,cyc"],
        ),
    ] {
        for against in ["p.bin", "p.trace"] {
            let outcome = diff(&text_of(name), against, options).exits(0);
            outcome
                .says("match: 8 records")
                .says(&format!("compared   {fields}"));
        }
    }
    diff(&text_of("gens.log"), "p.bin", &[]).says("Gens format");
}

#[test]
fn a_wrong_value_is_blamed_on_its_instruction() {
    for (name, says) in [
        ("gens.bad-flag.log", "line 4 of standard input), in SR (Z)"),
        ("hatari-olduae.bad-reg.log", "in D1"),
        ("bizhawk-after.bad.log", "line 3 of standard input), in D1"),
    ] {
        diff(&text_of(name), "p.bin", &[])
            .exits(1)
            .says(says)
            .says("at fault: $000404");
    }
}

#[test]
fn the_rules_are_general() {
    let hex = |_, value| format!("{value:08X}");
    let pairs = |r: &[u32]| {
        listed(r, " ", |n, it| {
            format!("{}{}={it:08X}", ["D", "A"][n / 8], n % 8)
        })
    };
    let lower = |letter: char| letter.to_ascii_lowercase();
    type Layout<'a> = &'a dyn Fn(u32, u32, &[u32]) -> String;
    let layouts: [Layout; 18] = [
        &|pc, sr, r| {
            format!(
                "[{:3}] {pc:#08x}: nop | {} [{}]",
                pc % 7,
                pairs(r),
                letters(sr, "XNZVC", |_| ' ')
            )
        },
        &|pc, sr, r| {
            let flags: Vec<_> = letters(sr, "XNZVC", lower)
                .chars()
                .map(String::from)
                .collect();
            format!("PC={pc:X} {} {}", pairs(r), flags.join(" "))
        },
        &|pc, sr, r| {
            let names = ["D0", "D4", "A0", "A4"];
            let rows = names
                .iter()
                .zip(r.chunks(4))
                .map(|(name, row)| format!("{name}: {}\n", listed(row, " ", hex)));
            format!(
                "{}PC: {pc:08X} SR: {:08b}_{:08b}",
                rows.collect::<String>(),
                sr >> 8,
                sr & 0xFF
            )
        },
        // As GDB's `info registers` has it.
        &|pc, sr, r| {
            let names = "d0 d1 d2 d3 d4 d5 d6 d7 a0 a1 a2 a3 a4 a5 fp sp".split(' ');
            let rows = names
                .zip(r)
                .map(|(name, value)| format!("{name:15}{value:<#20x}{value}\n"));
            format!(
                "{}ps             {sr:#x}\npc             {pc:#x}",
                rows.collect::<String>()
            )
        },
        &|pc, sr, r| format!("PC={pc:X} {} {}", letters(sr, "CVZNX", lower), pairs(r)),
        &|pc, sr, r| {
            format!(
                "PC={pc:X} {} flags={}",
                pairs(r),
                letters(sr, "NZVCX", |_| '.')
            )
        },
        &|pc, sr, r| format!("PC={pc:X} {} XNZVC={:05b}", pairs(r), sr & 31),
        &|pc, sr, r| format!("PC={pc:X} {} CCR={:08b}", pairs(r), sr & 31),
        &|pc, sr, r| format!("PC={pc:X} SR=%{sr:016b} {}", pairs(r)),
        &|pc, sr, r| {
            format!(
                "PC={pc:X} {} .S7 {}",
                pairs(r),
                letters(sr, "XNZVC", |_| '.')
            )
        },
        &|pc, sr, r| {
            format!(
                "D: {}\nA: {}\nPC: {pc:06X} SR: {sr:04X}",
                listed(&r[..8], " ", hex),
                listed(&r[8..], " ", hex)
            )
        },
        &|pc, sr, r| {
            let names = ["D0-D3", "D4-D7", "A0-A3", "A4-A7"];
            let rows: Vec<_> = names
                .iter()
                .zip(r.chunks(4))
                .map(|(name, row)| format!("{name} {}", listed(row, " ", hex)))
                .collect();
            format!("{pc:06X}: nop\n{}\nSR={sr:04X}", rows.join("\n"))
        },
        &|pc, sr, r| {
            format!(
                "pc={pc:#x} sr={sr:#x} {}",
                listed(r, " ", |n, it| format!(
                    "{}[{}]={it:#x}",
                    ["d", "a"][n / 8],
                    n % 8
                ))
            )
        },
        &|pc, sr, r| {
            format!(
                "Cpu {{ d: {:?}, a: {:?}, pc: {pc}, sr: {sr} }}",
                &r[..8],
                &r[8..]
            )
        },
        &|pc, sr, r| {
            format!(
                "{{\"pc\":\"0x{pc:x}\",\"sr\":\"{sr:04x}\",\"regs\":[{}]}}",
                listed(r, ",", |_, it| (it as i32).to_string())
            )
        },
        &|pc, sr, r| {
            let flags = "cvznx"
                .chars()
                .enumerate()
                .map(|(bit, name)| format!("\"{name}\": {}", sr >> bit & 1 == 1));
            format!(
                "{{\"pc\": {pc}, \"d\": {:?}, \"a\": {:?}, \"flags\": {{{}}}}}",
                &r[..8],
                &r[8..],
                flags.collect::<Vec<_>>().join(", ")
            )
        },
        &|pc, sr, r| {
            let header = if pc == 0x400 {
                "PC SR D0 D1 D2 D3 D4 D5 D6 D7 A0 A1 A2 A3 A4 A5 A6 A7\n"
            } else {
                ""
            };
            format!("{header}{pc:06X}  {sr:04X}  {}", listed(r, "  ", hex))
        },
        &|pc, sr, r| {
            let header = if pc == 0x400 {
                "pc,instruction,sr,d0,d1,d2,d3,d4,d5,d6,d7,a0,a1,a2,a3,a4,a5,a6,a7\n"
            } else {
                ""
            };
            format!(
                "{header}{pc:X},\"add.l d0,d1\",{sr:X},{}",
                listed(r, ",", hex)
            )
        },
    ];
    for layout in layouts {
        let log = rewritten(layout);
        let outcome = diff(&log, "p.trace", &[]);
        assert!(
            outcome.status == Some(0) && outcome.stdout.contains(" D0-D7 A0-A7"),
            "{log}\n{outcome:?}"
        );
        let wrong_z = rewritten(|pc, sr, r| layout(pc, if pc == 0x40E { sr ^ 4 } else { sr }, r));
        diff(&wrong_z, "p.trace", &[])
            .exits(1)
            .says("record 7 ")
            .says("in SR (Z)");
    }
}

#[test]
fn a_line_with_the_state_before_and_after_gives_the_first_of_each_value() {
    let trace = text_of("p.trace");
    let states: Vec<_> = trace.lines().collect();
    let both = |two: &[&str]| format!("{} -> {}\n", two[0], two[1]);
    let log: String = states.windows(2).map(both).collect();
    let records = (states.len() - 1).to_string();
    diff(&log, "p.trace", &["--steps", &records])
        .exits(0)
        .says("PC CYC SR D0-D7 A0-A7");
}

#[test]
fn values_that_go_unread_are_no_plain_match() {
    let numbered = rewritten(|pc, _, r| {
        format!(
            "PC={pc:X} {}",
            listed(r, " ", |n, it| format!("R{n}={it:X}"))
        )
    });
    let outcome = diff(&numbered, "p.bin", &[])
        .exits(2)
        .says("`R0=0 R1=0 R2=0` and 13 more");
    assert!(!outcome.says("--columns R0=d0").stdout.contains("match"));
    diff(&numbered, "p.bin", &["--skip-unread"]).exits(0);
    diff(&numbered, "p.bin", &["--ignore", "d0-a7"]).exits(0);

    let status = rewritten(|pc, sr, _| format!("PC={pc:X} STAT={sr:X}"));
    diff(&status, "p.bin", &[]).exits(2).says("may be flags");
    diff(&status, "p.bin", &["--columns", "stat=sr"])
        .exits(0)
        .says("compared   PC SR\n");
    for layout in [
        "{pc}: nop D0({d0}) D1({d1})",
        "{pc}: nop | {d0} {d1}",
        "PC={pc} D0 5",
    ] {
        let hex = |value: u32| format!("{value:08X}");
        let log = rewritten(|pc, _, r| {
            layout
                .replace("{pc}", &hex(pc))
                .replace("{d0}", &hex(r[0]))
                .replace("{d1}", &hex(r[1]))
        });
        diff(&log, "p.bin", &[]).exits(2).says("may be registers");
    }
    let odd_flags: [&dyn Fn(u32) -> String; 3] = [
        &|sr| format!("F={:05b}", sr & 31),
        &|sr| format!("n={} z={}", sr >> 3 & 1, sr >> 2 & 1),
        &|sr| letters(sr, "XNZVC", |_| ' ').replace(' ', ""),
    ];
    for flags in odd_flags {
        let log = rewritten(|pc, sr, _| format!("PC={pc:X} {}", flags(sr)));
        let refusal = diff(&log, "p.bin", &[])
            .exits(2)
            .says("may be flags")
            .stderr;
        // Where they have names, the advice works as it stands.
        if let Some(renames) = refusal.split("meaning, as in `--columns ").nth(1) {
            let renames = renames.split('`').next().unwrap();
            diff(&log, "p.bin", &["--columns", renames])
                .exits(0)
                .says("N Z");
        }
    }
    for name in ["uae-unicorn.log", "mame-positional.log"] {
        diff(&text_of(name), "p.bin", &[])
            .exits(2)
            .says("--columns");
    }
    diff(&text_of("p.trace"), "p.bin", &["--columns", "pc,sr"])
        .exits(2)
        .says("do not fit");
    diff("", "p.bin", &["--columns", "pc,d9"])
        .exits(2)
        .says("`d9` is not a column");
}

#[test]
fn a_hardware_simulators_transcript_is_read() {
    let log = rewritten(|pc, sr, r| {
        let d0 = if pc == 0x400 {
            "xxxxxxxx".into()
        } else {
            format!("{:08x}", r[0])
        };
        format!("# {:8} ns: pc={pc:06x} sr={sr:04x} d0={d0}", 125 * pc)
    });
    diff(&log, "p.trace", &[])
        .exits(0)
        .says("compared   PC SR D0");
    diff(&log.replace("d0=00000005", "d0=00000006"), "p.trace", &[])
        .exits(1)
        .says("in D0");
}

#[test]
fn a_file_with_colour_codes_or_empty_rows_is_a_log() {
    let coloured = text_of("gens.log").replace("D0=", "\x1B[1mD0\x1B[0m=");
    let with_gap = text_of("own-csv-decimal.log").replace("\n1028", "\n,,,,,,,,,,,,,,,,,\n1028");
    for log in [coloured, with_gap] {
        against_file(log, text_of("p.trace"))
            .exits(0)
            .says("8 records");
    }
}

#[test]
fn later_states_are_compared_to_the_last() {
    let text = text_of("bizhawk-after.log");
    let last = text.rfind("D1:00000000").unwrap();
    let wrong = [&text[..last], "D1:00000001", &text[last + 11..]].concat();
    diff(&wrong, "p.bin", &[])
        .exits(1)
        .says("line 7 ")
        .says("at fault: $00040E");
    // With no instructions in it, only the user can tell.
    let bare: String = text
        .lines()
        .map(|line| format!("PC={} {}\n", &line[..6], &line[50..]))
        .collect();
    diff(&bare, "p.trace", &[]).exits(1);
    diff(&bare, "p.trace", &["--after"]).exits(0);
    diff(&bare, "p.bin", &[])
        .exits(0)
        .says("after each instruction");
}

#[test]
fn what_gens_and_mame_leave_out_or_repeat_is_allowed_for() {
    diff(&text_of("gens-cap.log"), "loop.bin", &[])
        .exits(0)
        .says("143 instructions")
        .says("gap");
    for name in ["nmi.log", "idle.log"] {
        diff(&text_of(name), "wake.bin", &[])
            .exits(0)
            .says("3 records");
    }
}

#[test]
fn a_read_of_a_device_is_named_as_the_cause() {
    let outcome = diff(&text_of("hw.log"), "hw.bin", &[]).exits(1);
    let outcome = outcome
        .says("$A10001, which was never loaded or written")
        .says("reptil check");
    assert!(!outcome.stdout.contains("leave out"));
}
