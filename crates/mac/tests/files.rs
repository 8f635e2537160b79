//! The File Manager's traps, called from 68000 code.

use reptil_mac::{
    Answer, FileError, Host, Image, Limit, MAX_FILE_BYTES, Machine, MemoryHost, Model, Moment,
    Stop, Stream,
};

/// Runs `code` with A0 at a parameter block that names the file `data`, and A1 at a list for
/// results. `Do` calls a trap and adds its result code to the list, which is returned.
fn run(host: &mut dyn Host, code: &str) -> (Stop, Vec<i16>) {
    let source = format!(
        " INCLUDE Traps.D\n INCLUDE SysEqu.D
 .MACRO Do\n %1\n MOVE D0,(A1)+\n .ENDM
 .MACRO Transfer\n MOVE.L #%2,ioBuffer(A0)\n MOVE.L #%3,ioReqCount(A0)\n Do %1\n .ENDM
 ORG 0\n DC.L $70000,$1000\n ORG $1000
 LEA $2000,A0\n LEA $3000,A1\n MOVE.L #Name,ioFileName(A0)\n{code}\n _ExitToShell
Name DC.B 4,'data'\nWords DC.B 'one',13,'two'\n"
    );
    let program = reptil_asm::assemble_text(&source).unwrap_or_else(|errors| panic!("{errors}"));
    let mut machine =
        Machine::boot(&Image::parse(&program.bytes).unwrap(), Model::Macintosh).unwrap();
    let stop = machine.run(host, Limit::NONE);
    let cpu = machine.cpu();
    let results = (0x3000..cpu.registers().a[1]).step_by(2);
    (
        stop,
        results
            .map(|address| cpu.memory().peek_u16(address) as i16)
            .collect(),
    )
}

fn with_file(bytes: &[u8]) -> MemoryHost {
    let mut host = MemoryHost::default();
    host.files.insert("data".into(), bytes.into());
    host
}

#[test]
fn a_file_is_created_written_and_read_back() {
    let code = " Do _Open\n Do _Create\n Do _Create\n Do _Open\n Transfer _Write,Words,7
 MOVE #1,ioPosMode(A0)\n MOVE.L #4,ioPosOffset(A0)\n Transfer _Read,$4000,9
 MOVE ioActCount+2(A0),(A1)+\n MOVE $4000,(A1)+\n Do _Delete\n Do _Close\n Do _Close";
    let mut host = MemoryHost::default();
    // fnfErr, dupFNErr, eofErr with "tw" first of 3 bytes, fBsyErr, rfNumErr.
    assert_eq!(
        run(&mut host, code).1,
        [-43, 0, -48, 0, 0, -39, 3, 0x7477, -47, 0, -51]
    );
    assert_eq!(host.files["data"], b"one\rtwo");
}

#[test]
fn a_read_can_stop_at_a_line_end() {
    let code = " _Open\n MOVE #$0D80,ioPosMode(A0)\n Transfer _Read,$4000,99\n MOVE ioActCount+2(A0),(A1)+";
    assert_eq!(run(&mut with_file(b"one\rtwo"), code).1, [0, 4]);
}

#[test]
fn limits_and_permissions_give_result_codes() {
    let code =
        " MOVE.B #1,ioPermssn(A0)\n _Open\n Transfer _Write,Words,1\n MOVE.B #3,ioPermssn(A0)
 Do _Open\n Do _Open\n MOVE.L #$7FFFFFFF,ioLEOF(A0)\n Do _SetEOF\n Transfer _Read,0,-1
 MOVE #3,ioPosMode(A0)\n MOVE.L #-1,ioPosOffset(A0)\n Do _SetFPos
 MOVE.B #1,ioPermssn(A0)\nMore _Open\n BEQ More\n MOVE D0,(A1)+";
    // wrPermErr, opWrErr, dskFulErr, paramErr, posErr, tmfoErr.
    assert_eq!(
        run(&mut with_file(b"old"), code).1,
        [-61, 0, -49, -34, -50, -40, -42]
    );
}

#[test]
fn a_save_that_fails_half_way_leaves_the_old_file() {
    let half = " _Open\n CLR.L ioLEOF(A0)\n _SetEOF\n Transfer _Write,Words,3\n";
    let mut host = with_file(b"the old text");
    let (stop, _) = run(&mut host, &format!("{half} Transfer _Write,$900000,3"));
    assert!(
        matches!(&stop, Stop::Fault(fault) if fault.to_string().contains("$900000")),
        "{stop:?}"
    );
    assert_eq!(host.files["data"], b"the old text");

    assert_eq!(run(&mut host, half).0, Stop::Exited(0));
    assert_eq!(host.files["data"], b"one");
}

#[test]
fn open_text_decodes_and_the_console_takes_bytes() {
    let code = " _OpenText\n Transfer _Read,$4000,99\n MOVE.L ioActCount(A0),ioReqCount(A0)
 MOVE #-7,ioRefNum(A0)\n _Write\n MOVE #-9,ioRefNum(A0)\n Transfer _Write,Words,3";
    let mut host = with_file(b"\xFF\xFE\xE9\0\r\0\n\0!\0");
    run(&mut host, code);
    assert_eq!(
        (&host.output[..], &host.errors[..]),
        ("é\n!\n".as_bytes(), &b"one"[..])
    );
}

#[test]
fn a_name_may_be_in_another_case_or_have_its_volume_and_folders() {
    let mut host = with_file(b"");
    host.files.insert("Sub/Inner".into(), b"".into());
    let open = |name| format!(" LEA '{name}',A2\n MOVE.L A2,ioFileName(A0)\n Do _Open\n");
    let names = [
        "DATA",
        "Disk:data",
        ":sub:INNER",
        "disk:Sub::Data",
        "Sub/inner",
        "::data",
        "Other:data",
    ];
    let code =
        names.map(open).concat() + " MOVE.L #Name,ioFileName(A0)\n MOVE.B #'D',Name+1\n Do _Create";
    assert_eq!(run(&mut host, &code).1, [0, 0, 0, 0, 0, -37, -43, -48]);
}

#[test]
fn files_are_counted_off_by_index_and_get_f_pos_clears_the_mode() {
    let code = " MOVE.L #$4000,ioFileName(A0)\n MOVE #1,ioFDirIndex(A0)\n Do _GetFileInfo
 MOVE $4000,(A1)+\n MOVE ioFlLgLen+2(A0),(A1)+\n MOVE #2,ioFDirIndex(A0)\n Do _GetFileInfo
 _Open\n MOVE #3,ioPosMode(A0)\n _GetFPos\n MOVE ioPosMode(A0),(A1)+";
    assert_eq!(
        run(&mut with_file(b"12345"), code).1,
        [0, 0x0464, 5, -43, 0]
    );
}

#[test]
fn the_indexes_close_up_when_a_file_is_deleted() {
    let mut host = MemoryHost::default();
    host.files
        .extend(["a", "b", "c"].map(|name| (name.into(), Vec::new())));
    let code = " MOVE.L #$4000,ioFileName(A0)\n MOVE #1,ioFDirIndex(A0)\n _GetFileInfo\n _Delete
 MOVE #2,ioFDirIndex(A0)\n _GetFileInfo\n MOVE $4000,(A1)+";
    assert_eq!(run(&mut host, code).1, [i16::from_be_bytes(*b"\x01c")]);
}

#[test]
fn a_type_and_a_resource_fork_stay_with_a_file_until_it_goes() {
    let code = " _GetFileInfo\n MOVE.L #'PNTG',ioFlUsrWds(A0)\n Do _SetFileInfo\n _OpenRF\n Transfer _Write,Words,3
 Do _Close\n LEA 'new',A2\n MOVE.L A2,ioNewName(A0)\n Do _ReName\n MOVE.L A2,ioFileName(A0)\n CLR ioFDirIndex(A0)
 Do _GetFileInfo\n MOVE ioFlUsrWds(A0),(A1)+\n MOVE ioFlLgLen+2(A0),(A1)+\n MOVE ioFlRLgLen+2(A0),(A1)+";
    let mut host = with_file(b"12345");
    assert_eq!(run(&mut host, code).1, [0, 0, 0, 0, 0, 0x504E, 5, 3]);
    assert_eq!(Vec::from_iter(host.files.keys()), ["._new", "new"]);
    run(
        &mut host,
        " LEA 'new',A2\n MOVE.L A2,ioFileName(A0)\n _Delete",
    );
    assert!(host.files.is_empty());
}

#[test]
fn an_asynchronous_call_runs_its_completion_routine_and_keeps_the_registers() {
    let code = " BRA.S Go\nDone MOVE D0,$4100\n MOVE A0,$4102\n MOVEQ #9,D0\n SUB.L A1,A1\n RTS
Go _Open\n MOVE.L #Done,ioCompletion(A0)\n MOVE.L #$4000,ioBuffer(A0)\n MOVE.L #9,ioReqCount(A0)
 _Read ,ASYNC\n MOVE D0,(A1)+\n MOVE.L $4100,(A1)+\n CLR $4100\n _Read\n MOVE $4100,(A1)+";
    assert_eq!(run(&mut with_file(b"short"), code).1, [-39, -39, 0x2000, 0]);
}

/// A host that is blind to case, and whose disk has room only for empty files.
struct Full(MemoryHost);

impl Host for Full {
    fn input(&mut self, moment: &Moment) -> Answer {
        self.0.input(moment)
    }

    fn write_console(&mut self, stream: Stream, bytes: &[u8]) {
        self.0.write_console(stream, bytes);
    }

    fn read_file(&mut self, name: &str) -> Result<Vec<u8>, FileError> {
        match self.0.read_file(&name.to_lowercase())? {
            bytes if bytes.len() > MAX_FILE_BYTES => Err(FileError::TooLarge),
            bytes => Ok(bytes),
        }
    }

    fn write_file(&mut self, name: &str, bytes: &[u8]) -> Result<(), FileError> {
        match bytes {
            [] => self.0.write_file(name, bytes),
            _ => Err(FileError::DiskFull),
        }
    }

    fn delete_file(&mut self, name: &str) -> Result<(), FileError> {
        self.0.delete_file(name)
    }

    fn list_files(&mut self) -> Vec<String> {
        self.0.list_files()
    }
}

#[test]
fn a_new_file_that_never_gets_its_content_is_not_left_empty() {
    for ending in ["", " _Close", " _FlushVol", " MOVEQ #1,D0\n _ExitStatus"] {
        let code = format!(" _Create\n _Open\n Transfer _Write,Words,3\n{ending}");
        for (host, files) in [(MemoryHost::default(), 0), (with_file(b""), 1)] {
            let mut host = Full(host);
            assert_eq!(run(&mut host, &code).0, Stop::Exited(1));
            assert_eq!(host.0.files.len(), files, "{ending}");
        }
    }
    let mut host = Full(MemoryHost::default());
    run(&mut host, " _Create\n _Open\n _Close");
    assert_eq!(host.0.files["data"], b"");
}

#[test]
fn an_open_file_is_known_by_any_spelling_that_the_host_takes() {
    let code = " MOVE.B #2,ioPermssn(A0)\n Do _Open\n MOVE.B #'D',Name+1\n Do _Open\n Do _Delete";
    // opWrErr, fBsyErr.
    assert_eq!(run(&mut Full(with_file(b"old")), code).1, [0, -49, -47]);
}

#[test]
fn a_resource_fork_that_cannot_be_read_is_not_taken_for_none() {
    let mut host = Full(with_file(b"old"));
    host.0
        .files
        .insert("._data".into(), vec![1; MAX_FILE_BYTES + 1]);
    assert_eq!(run(&mut host, " Do _OpenRF").1, [-34]);
}

#[test]
fn only_a_folder_that_is_there_becomes_the_default_and_numbers_run_out_openly() {
    let mut host = MemoryHost::default();
    host.files
        .extend((0..1001).map(|n| (format!("{n}/data"), Vec::new())));
    let set = |name| format!(" LEA '{name}',A2\n MOVE.L A2,ioFileName(A0)\n Do _SetVol\n");
    let code = [":nowhere:", ":7:"].map(set).concat() + " MOVE.L #Name,ioFileName(A0)\n Do _Open";
    assert_eq!(run(&mut host, &code).1, [-43, 0, 0]);

    let code =
        " CLR.L ioFileName(A0)\nNext ADDQ #1,ioFDirIndex(A0)\n MOVE.L #2,48(A0)\n MOVEQ #9,D0
 _HFSDispatch\n BEQ Next\n MOVE D0,(A1)+\n MOVE ioFDirIndex(A0),(A1)+";
    // tmwdoErr.
    assert_eq!(run(&mut host, code).1, [-121, 1001]);
}

#[test]
fn a_write_that_fails_is_named_once_and_fails_the_run_however_it_ends() {
    for ending in ["", " _Close", " _FlushVol", " _Close\nSpin BRA Spin"] {
        let mut host = Full(with_file(b"old"));
        host.0.script = reptil_mac::script::Script::parse("wait 9\nquit").unwrap();
        let (stop, _) = run(
            &mut host,
            &format!(" _Open\n Transfer _Write,Words,3\n{ending}"),
        );
        let said = String::from_utf8(host.0.errors).unwrap();
        assert_eq!(
            (stop, said),
            (
                Stop::Exited(1),
                format!("error: cannot write data: {}\n", FileError::DiskFull)
            )
        );
    }
}

#[test]
fn an_exit_that_is_not_clean_leaves_open_files_as_they_were() {
    let mut host = with_file(b"old");
    let code = " _Open\n Transfer _Write,Words,3\n MOVEQ #2,D0\n _ExitStatus";
    assert_eq!(run(&mut host, code).0, Stop::Exited(2));
    assert_eq!(host.files["data"], b"old");
    assert_eq!(
        host.errors,
        b"note: data was still open, and keeps its old content\n"
    );
}

#[test]
fn a_folder_is_found_by_name_and_then_by_its_id_or_as_a_working_directory() {
    let mut host = MemoryHost::default();
    host.files.insert("Sub/data".into(), b"".into());
    let code = " Do _Open\n LEA ':sub',A2\n MOVE.L A2,ioFileName(A0)\n MOVEQ #9,D0\n Do _HFSDispatch
 MOVE ioFlAttrib(A0),(A1)+\n MOVE 102(A0),(A1)+\n MOVE.L #Name,ioFileName(A0)\n DC $A200\n MOVE D0,(A1)+
 CLR.L ioFileName(A0)\n MOVEQ #1,D0\n _HFSDispatch\n MOVE.L #Name,ioFileName(A0)\n Do _Open
 MOVEQ #6,D0\n _HFSDispatch";
    let (stop, results) = run(&mut host, code);
    assert_eq!(results, [-43, 0, 0x1000, 2, 0, 0]);
    assert!(
        matches!(stop, Stop::Fault(fault) if fault.to_string().contains("_HFSDispatch ($A260)"))
    );
}
