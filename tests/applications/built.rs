//! Applications that the tests build.

use reptil_resources::{Container, Fork, MacFile, Resource};

/// `Say` writes D0 bytes at A1 to standard output, and `SayString` the string at A1.
const PREAMBLE: &str = " INCLUDE Traps.D\n INCLUDE SysEqu.D\n BRA Start
SayString MOVEQ #0,D0\n MOVE.B (A1)+,D0
Say LEA -80(A5),A0\n MOVE #-7,ioRefNum(A0)\n MOVE.L A1,ioBuffer(A0)\n MOVE.L D0,ioReqCount(A0)\n _Write\n RTS
Start";

/// Each source is a segment, from number 1, with one entry in the jump table.
pub(crate) fn application(sources: &[&str], resources: &[Resource]) -> MacFile {
    let length = 8 * sources.len() as u32;
    let mut table = [32 + length, 1024, length, 32]
        .map(u32::to_be_bytes)
        .concat();
    let mut fork = Fork::default();
    for (source, id) in sources.iter().zip(1..) {
        let program = reptil_asm::assemble_text(&format!("{PREAMBLE}\n{source}\n"));
        let code = program.unwrap_or_else(|errors| panic!("{errors}")).bytes;
        table.extend([0, 0, 0x3F, 0x3C, 0, id, 0xA9, 0xF0]);
        let segment = [&[0, 8 * (id - 1), 0, 1], &code[..]].concat();
        fork.resources
            .push(Resource::new(*b"CODE", id.into(), &segment));
    }
    fork.resources.push(Resource::new(*b"CODE", 0, &table));
    fork.resources.extend(resources.iter().cloned());
    let mut file = MacFile::new(b"Inner", *b"APPL", *b"Test");
    file.resource_fork = fork.to_bytes().unwrap();
    file
}

pub(crate) fn mac_binary(sources: &[&str], resources: &[Resource]) -> Vec<u8> {
    application(sources, resources)
        .pack(Container::MacBinary)
        .unwrap()
}
