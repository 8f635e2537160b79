//! Real GDB against `--gdb`, over loopback.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};

use crate::compiled::{BUILDS, sums};
use crate::support::{Outcome, Sandbox, project};
use crate::{debug, guest, trace_lines};

/// `reptil debug --gdb 0`, which is killed if GDB does not end it.
struct Server(Child);

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// The server, and GDB's command that connects to it.
fn serve(sandbox: &Sandbox, arguments: &[&str]) -> (Server, String) {
    let mut command = sandbox.command(&[&["debug", "--gdb", "0"], arguments].concat());
    command
        .stdin(Stdio::null())
        .stdout(Stdio::null())
        .stderr(Stdio::piped());
    let mut server = Server(command.spawn().unwrap());
    let mut note = String::new();
    BufReader::new(server.0.stderr.as_mut().unwrap())
        .read_line(&mut note)
        .unwrap();
    let connect = note.split('\'').nth(1).unwrap();
    assert!(connect.starts_with("target remote 127.0.0.1:"), "{note}");
    (server, connect.into())
}

/// What GDB prints for the commands between semicolons, with its errors in their places.
fn gdb(sandbox: &Sandbox, arguments: &[&str], elf: Option<&str>, commands: &str) -> Outcome {
    let (mut server, connect) = serve(sandbox, arguments);
    let mut client = Command::new("sh");
    client
        .args(["-c", "exec gdb-multiarch -nx -batch \"$@\" 2>&1", "gdb"])
        .args(elf);
    client.args(
        [&*connect]
            .into_iter()
            .chain(commands.split(';'))
            .flat_map(|command| ["-ex", command.trim()]),
    );
    let outcome = Outcome::of(client.current_dir(sandbox.folder()), b"").exits(0);
    assert!(server.0.wait().unwrap().success());
    outcome
}

/// The values of GDB's `print` commands.
fn printed(outcome: &Outcome) -> Vec<&str> {
    let values = outcome.stdout.lines().filter(|line| line.starts_with('$'));
    values
        .filter_map(|line| Some(line.split_once(" = ")?.1))
        .collect()
}

#[test]
#[ignore = "needs gdb-multiarch"]
fn registers_have_their_names_and_byte_order_with_no_elf() {
    let sandbox = guest(" MOVE.L #$12345678,D0\n NOP");
    std::fs::remove_file(sandbox.path("guest.sym")).unwrap();
    let commands = "stepi; info registers; p/x $d0; p/x *(int*)0x1002; set $d1=0xCAFE; set $ps=0x0700; monitor registers";
    let outcome = gdb(&sandbox, &["guest.bin"], None, commands);
    let rows = outcome
        .stdout
        .lines()
        .skip_while(|line| !line.starts_with("d0 "));
    let names: Vec<_> = rows
        .take(18)
        .filter_map(|line| line.split(' ').next())
        .collect();
    assert_eq!(
        names.join(" "),
        "d0 d1 d2 d3 d4 d5 d6 d7 a0 a1 a2 a3 a4 a5 fp sp ps pc"
    );
    assert_eq!(printed(&outcome), ["0x12345678"; 2]);
    assert!(!outcome.stdout.contains("rejected"));
    outcome
        .says("SR=0700 D0=12345678 D1=0000CAFE")
        .says("A7=00000000");
}

#[test]
#[ignore = "needs gdb-multiarch"]
fn a_watched_byte_is_named_when_a_long_below_it_hits() {
    let sandbox = guest(" MOVE.L #$01020304,$3000\n NOP\n MOVE.L $3000,D0\n NOP");
    for (kind, name, pc) in [
        ("watch", "Hardware watchpoint", "0x1008"),
        ("rwatch", "Hardware read watchpoint", "0x100e"),
        (
            "awatch",
            "Hardware access (read/write) watchpoint",
            "0x1008",
        ),
    ] {
        let commands = format!("{kind} *(char*)0x3002; continue; p/x $pc");
        let outcome = gdb(&sandbox, &["guest.bin"], None, &commands);
        assert_eq!(
            outcome
                .stdout
                .matches(&format!("{name} 1: *(char*)0x3002"))
                .count(),
            2,
            "{outcome:?}"
        );
        assert_eq!(printed(&outcome), [pc]);
        outcome.says("alue = 3");
    }
    let back = "continue; watch *(char*)0x3002; reverse-continue; p/x $pc";
    assert_eq!(
        printed(&gdb(&sandbox, &["guest.bin"], None, back).says("New value = 0")),
        ["0x1000"]
    );
}

#[test]
#[ignore = "needs gdb-multiarch"]
fn an_elf_is_stepped_and_run_both_ways() {
    let elf = project("tests/data/workloads/loop.elf");
    let commands = "break *((char*)&DoEvent+2); continue; continue; continue; p $d1; stepi; reverse-stepi; \
        info symbol $pc; reverse-continue; p $d1; delete; reverse-continue; info symbol $pc";
    for given in [Some(&*elf), None] {
        let outcome = gdb(&Sandbox::new(), &[&elf], given, commands);
        assert_eq!(printed(&outcome), ["3", "2"]);
        outcome
            .says("DoEvent + 2 in")
            .says("No more reverse-execution history")
            .says("Start in");
    }
}

#[test]
#[ignore = "needs gdb-multiarch"]
fn a_new_pc_or_patched_word_runs() {
    let sandbox = guest(" NOP\n MOVEQ #1,D1\nOther MOVEQ #2,D1");
    let commands = "stepi; set *(short*)$pc=0x7203; stepi; p $d1; continue; set $d1=0; set $pc=&Other; stepi; p $d1";
    assert_eq!(
        printed(&gdb(&sandbox, &["guest.bin"], None, commands).says("SIGSTOP")),
        ["3", "2"]
    );
}

#[test]
#[ignore = "needs gdb-multiarch"]
fn dumping_memory_changes_nothing() {
    let sandbox = Sandbox::new();
    sandbox.write("key.events", "at 0 key k\n");
    let kernel = ["kernel", "--events", "key.events"];
    let commands = "break *((char*)&DoEvent+2); continue; delete; rwatch *(int*)0xEFE1FE; \
        dump memory low 0 0x20000; dump memory io 0xEFE000 0xF00000; x/2x 0x9FFFF8; x/2x 0xDFE1FF; \
        break Finish; continue; monitor registers; continue";
    let looked = gdb(&sandbox, &kernel, None, commands).says("exited normally");
    let blind = debug(&sandbox, &kernel, "until Finish; registers").says("D7=00000001");
    assert_eq!(trace_lines(&looked.stdout), trace_lines(&blind.stdout));
    assert_eq!(sandbox.read("low")[0x1001E..0x10020], [0x30, 0x1B]);
}

#[test]
#[ignore = "needs gdb-multiarch"]
fn ctrl_c_stops_a_run() {
    let commands = "shell (sleep 1 && kill -INT $PPID) &; continue; p/x $pc";
    let outcome = gdb(&guest("Spin BRA Spin"), &["guest.bin"], None, commands);
    assert_eq!(printed(&outcome.says("SIGINT")), ["0x1000"]);
}

#[test]
#[ignore = "needs gdb-multiarch"]
fn a_built_in_rom_shows_its_source_in_any_folder() {
    gdb(
        &Sandbox::new(),
        &["kernel"],
        None,
        "break *Next; continue; list",
    )
    .says("(A3)+,D0");
}

#[test]
#[ignore = "needs gdb-multiarch"]
fn a_breakpoint_is_met_whatever_the_high_byte_of_pc() {
    let sandbox = guest(" MOVE.L #$4E714E71,$FFFF9000\n MOVE.W #$4E75,$FFFF9004\n JSR $FFFF9000");
    for address in ["0xff9002", "0xffff9002"] {
        let commands = format!("break *{address}; continue; p/x $pc; set $d1=1; stepi; p/x $pc");
        let outcome = gdb(&sandbox, &["guest.bin", "--bare"], None, &commands);
        assert_eq!(printed(&outcome), [address, "0xffff9004"]);
    }
}

/// GDB unwinds by the compiler's tables of frames, of which we know nothing. They are right at a
/// function's first instruction, though not in its last few.
#[test]
#[ignore = "needs gdb-multiarch"]
fn our_backtrace_has_the_return_addresses_that_gdb_finds() {
    for build in BUILDS {
        let commands = "set backtrace past-main on; set backtrace past-entry on; set print frame-info location-and-address; break *fib; break *sum; break *dive;";
        let commands = commands.to_owned()
            + &"continue; echo =gdb\\n; bt; echo =ours\\n; monitor bt;".repeat(20);
        let outcome = gdb(
            &sums(),
            &[build],
            Some(build),
            commands.trim_end_matches(';'),
        );
        let addresses = |text: &str| {
            let rows = text.lines().filter(|line| line.starts_with('#'));
            let hex = rows.filter_map(|row| row.split_whitespace().nth(1));
            hex.map(|it| reptil_image::parse_address(it).unwrap())
                // GDB goes on to the empty stack under `_start`.
                .filter(|&address| address != 0)
                .collect::<Vec<_>>()
        };
        let stops = outcome.stdout.split("=gdb").skip(1);
        let stops: Vec<_> = stops.map(|it| it.split_once("=ours").unwrap()).collect();
        assert_eq!(stops.len(), 20);
        for (theirs, ours) in stops {
            assert_eq!(addresses(theirs), addresses(ours), "{theirs}{ours}");
        }
    }
}

#[test]
fn a_packet_that_asks_for_4_gb_ends_in_an_error() {
    let sandbox = Sandbox::new();
    let (_server, connect) = serve(&sandbox, &["kernel"]);
    let mut stream = TcpStream::connect(connect.rsplit(' ').next().unwrap()).unwrap();
    stream.write_all(b"$m0,ffffffff#f9").unwrap();
    let mut reply = Vec::new();
    BufReader::new(stream).read_until(b'#', &mut reply).unwrap();
    assert_eq!(reply[reply.len() - 4], b'E');
}
