//! `reptil run APPLICATION [DOCUMENT...]`.

use std::fs;

use reptil_resources::{Container, MacFile, Resource};

use crate::built::{application, mac_binary};
use crate::support::Sandbox;

/// Shows `STR ` 128, and adds 1 to its first character for the next run.
const COUNTER: &str =
    " CLR.L -(SP)\n MOVE #128,-(SP)\n _GetString\n MOVE.L (SP),A2\n MOVE.L (A2),A1\n BSR SayString
 MOVE.L (A2),A1\n ADDQ.B #1,1(A1)\n _ChangedResource\n";

/// Shows each document's type, name and first 5 bytes.
const READER: &str = " MOVE.L 16(A5),A2\n MOVE.L (A2),A2\n MOVE.L (A2)+,D3\n BRA.S @2
@1 LEA 2(A2),A1\n MOVEQ #4,D0\n BSR Say\n LEA 8(A2),A1\n BSR SayString
 LEA -200(A5),A0\n LEA 8(A2),A1\n MOVE.L A1,ioFileName(A0)\n MOVE (A2),ioVRefNum(A0)\n _Open
 LEA -300(A5),A1\n MOVE.L A1,ioBuffer(A0)\n MOVEQ #5,D0\n MOVE.L D0,ioReqCount(A0)\n _Read\n MOVEQ #5,D0\n BSR Say
 MOVE.B 8(A2),D0\n OR #1,D0\n LEA 9(A2,D0),A2
@2 DBRA D3,@1\n RTS";

fn counter(ending: &str) -> MacFile {
    application(
        &[&format!("{COUNTER}{ending}")],
        &[Resource::new(*b"STR ", 128, b"\x011")],
    )
}

#[test]
fn an_application_keeps_its_changes_in_whatever_it_came_in() {
    for (container, stored_as, run_as) in [
        (Container::MacBinary, "a.dat", "a.dat"),
        (Container::BinHex, "in/a", "in/a"),
        (Container::AppleSingle, "a", "./a"),
        (Container::AppleDouble, "._a", "a"),
        (Container::AppleDouble, "a.rsrc", "a.rsrc"),
        (Container::BareFork, "fork", "fork"),
    ] {
        let sandbox = Sandbox::new();
        fs::create_dir(sandbox.path("in")).unwrap();
        sandbox.write(stored_as, counter(" RTS").pack(container).unwrap());
        for count in ["1", "2"] {
            assert_eq!(
                sandbox.run(&["run", run_as]).exits(0).stdout,
                count,
                "{container:?}"
            );
        }
        assert_eq!(
            MacFile::unpack(&sandbox.read(stored_as))
                .unwrap()
                .unwrap()
                .1,
            container
        );
    }
}

#[test]
fn its_file_stays_as_it_was_after_a_fault_or_outside_the_folder() {
    let sandbox = Sandbox::new();
    fs::create_dir(sandbox.path("disk")).unwrap();
    let update = " MOVE CurApRefNum,-(SP)\n _UpdateResFile\n STOP #$2700";
    for (ending, disk, status, message) in [
        (" ILLEGAL", ".", 1, "illegal"),
        (" RTS", "disk", 1, "cannot write a: permission"),
        (update, "disk", 2, "cannot write a: permission"),
    ] {
        let file = counter(ending).pack(Container::MacBinary).unwrap();
        sandbox.write("a", &file);
        sandbox
            .run(&["run", "a", "--disk", disk])
            .exits(status)
            .says(message);
        assert_eq!(sandbox.read("a"), file);
    }
    assert_eq!(fs::read_dir(sandbox.path("disk")).unwrap().count(), 0);
}

#[test]
fn documents_come_with_their_types_from_wherever_they_are() {
    let sandbox = Sandbox::new();
    fs::create_dir_all(sandbox.path("disk/sub")).unwrap();
    let references = [(128, b"APPL\0\0\0"), (129, b"DICT\0\x01\0")]
        .map(|(id, data)| Resource::new(*b"FREF", id, data));
    sandbox.write("disk/app", mac_binary(&[READER], &references));
    let mut picture = MacFile::new(b"p", *b"PNTG", *b"MPNT");
    picture.data_fork = b"paint".into();
    sandbox.write(
        "disk/sub/p.bin",
        picture.pack(Container::MacBinary).unwrap(),
    );
    sandbox.write("disk/untyped", b"dict:\0\0");
    sandbox.write("outside", "plain");
    let arguments = [
        "run",
        "disk/app",
        "disk/sub/p.bin",
        "disk/untyped",
        "outside",
        "--disk",
        "disk",
    ];
    assert_eq!(
        sandbox.run(&arguments).exits(0).stdout,
        "PNTGp.binpaintDICTuntypeddict:TEXToutsideplain"
    );
    let traced = [&["trace", "-o", "log"], &arguments[1..]].concat();
    sandbox.run(&traced).exits(0).says("TEXToutsideplain");
    sandbox
        .run(&["run", "disk/app", "missing"])
        .exits(2)
        .says("cannot open missing");
}

#[test]
fn no_name_leads_out_of_the_folder() {
    let sandbox = Sandbox::new();
    fs::create_dir(sandbox.path("disk")).unwrap();
    sandbox.write("secret", "kept");
    for name in [
        "::secret",
        "Disk::secret",
        ":..:secret",
        "../secret",
        "/etc/passwd",
    ] {
        let source = format!(
            " LEA -200(A5),A0\n LEA '{name}',A1\n MOVE.L A1,ioFileName(A0)\n _Open\n BNE.S @1\n ILLEGAL\n@1 _Delete\n RTS"
        );
        sandbox.write("disk/app", mac_binary(&[&source], &[]));
        sandbox.run(&["run", "disk/app", "--disk", "disk"]).exits(0);
    }
    assert_eq!(sandbox.read_text("secret"), "kept");
}

#[test]
fn a_segment_is_loaded_when_called_and_shown_by_number_and_by_name() {
    let sandbox = Sandbox::new();
    let second = " BSR.S Inner\n RTS\nInner LINK A6,#0\n LEA 'two',A1\n BSR SayString\n UNLK A6\n RTS\n DC.B $85,'Speak'\n DC 0";
    sandbox.write(
        "a",
        mac_binary(&[" JSR 42(A5)\n JSR 42(A5)\n RTS", second], &[]),
    );
    assert_eq!(sandbox.run(&["run", "a"]).exits(0).stdout, "twotwo");
    let trace = sandbox
        .run(&["trace", "a"])
        .exits(0)
        .says("Speak: LINK")
        .says("CODE2+$4")
        .stdout;
    assert_eq!(trace.matches("_LoadSeg").count(), 1);
    sandbox
        .run(&["run", "a", "--bare"])
        .exits(2)
        .says("Macintosh application");
}

#[test]
fn patches_run_and_can_pass_a_call_on() {
    let source = " MOVE #$11E,D0\n DC $A346\n MOVE.L A0,A3\n LEA NewPointer,A0\n MOVE #$1E,D0\n _SetTrapAddress
 MOVE #$6A,D0\n _GetTrapAddress\n MOVE.L A0,A4\n LEA HighWord,A0\n MOVE #$6A,D0\n _SetTrapAddress
 MOVEQ #4,D0\n _NewPtr\n MOVE.L #'junk',(A0)\n _DisposPtr
 MOVEQ #4,D0\n MOVEQ #7,D2\n _NewPtr ,CLEAR\n BNE.S Bad\n SUBQ #7,D2\n OR.L (A0),D2\n BNE.S Bad
 CLR -(SP)\n MOVE.L #'OKno',-(SP)\n _HiWord\n MOVE.L SP,A1\n MOVEQ #2,D0\n BSR Say
 MOVE.L A3,A0\n MOVE #$1E,D0\n _SetTrapAddress\n _NewPtr\n _ExitToShell
Bad ILLEGAL
NewPointer MOVE.L D0,D2\n LEA 'new ',A1\n BSR SayString\n MOVE.L D2,D0\n JMP (A3)
HighWord LEA 'high ',A1\n BSR SayString\n JMP (A4)";
    let sandbox = Sandbox::new();
    sandbox.write("a", mac_binary(&[source], &[]));
    for engine in ["native", "interpreter"] {
        assert_eq!(
            sandbox
                .run(&["run", "a", "--engine", engine])
                .exits(0)
                .stdout,
            "new new high OK"
        );
    }
}

#[test]
fn a_locked_block_grows_by_moving_others() {
    let source = " MOVEQ #8,D0\n _NewPtr\n MOVE.L A0,A2\n LEA 'moved',A0\n MOVEQ #6,D0\n _PtrToHand\n MOVE.L A0,A3
 MOVE.L A2,A0\n MOVE.L #9000,D0\n _SetPtrSize\n BNE.S @1\n CLR.L 8(A2)\n MOVE.L (A3),A1\n BSR SayString\n@1 RTS";
    let sandbox = Sandbox::new();
    sandbox.write("a", mac_binary(&[source], &[]));
    assert_eq!(sandbox.run(&["run", "a"]).exits(0).stdout, "moved");
}

#[test]
fn what_is_left_out_is_named_and_our_additions_are_withheld() {
    let sandbox = Sandbox::new();
    for (source, message) in [
        (" _TENew", "TextEdit"),
        (" _NewControl", "Control Manager"),
        (" DC $AA14", "colour"),
        (" DC $A805", "sound"),
        (" DC $A8FD", "printing"),
        (" _ExitStatus", "unknown trap"),
        (" MOVEQ #25,D0\n _SysError", "system error 25"),
    ] {
        sandbox.write("a", mac_binary(&[source], &[]));
        sandbox.run(&["run", "a"]).exits(1).says(message);
    }
    sandbox.write("cut", &mac_binary(&[" RTS"], &[])[..300]);
    sandbox.run(&["run", "cut"]).exits(2).says("cut short");
    sandbox.write("a.sit", b"SIT!\0\x01\0\0\0\x16rLau\x01");
    sandbox.run(&["run", "a.sit"]).exits(2).says("unar");
}
