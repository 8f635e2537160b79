//! Source lines as DWARF.

use std::collections::HashMap;
use std::ops::Range;

use gimli::write::{
    Address, AttributeValue, DwarfUnit, EndianVec, LineProgram, LineString, Sections,
};
use reptil_symbols::Symbols;

/// The DWARF sections by name, for a program at `addresses`.
pub(super) fn sections(
    symbols: &Symbols,
    addresses: &Range<u32>,
    folder: &str,
) -> gimli::write::Result<Vec<(&'static str, Vec<u8>)>> {
    let Some((_, first)) = symbols.lines().next() else {
        return Ok(Vec::new());
    };
    let encoding = gimli::Encoding {
        format: gimli::Format::Dwarf32,
        version: 4,
        address_size: 4,
    };
    // DWARF ends a string with a zero byte, and a list with an empty string.
    let bytes = |path: &str| match path.is_empty() {
        true => b".".to_vec(),
        false => path.replace('\0', "?").into_bytes(),
    };
    let path = |path: &str| LineString::String(bytes(path));
    let address = |address: u32| Address::Constant(address.into());

    let mut lines = LineProgram::new(
        encoding,
        Default::default(),
        path(folder),
        None,
        path(&first.file),
        None,
    );
    let (mut files, directory) = (HashMap::new(), lines.default_directory());
    let (mut start, mut all) = (0, symbols.lines().peekable());
    while let Some((addresses, place)) = all.next() {
        if !lines.in_sequence() {
            start = addresses.start;
            lines.begin_sequence(Some(address(start)));
        }
        let add = || lines.add_file(path(&place.file), directory, None);
        let file = *files.entry(&place.file).or_insert_with(add);
        let row = lines.row();
        row.address_offset = (addresses.start - start).into();
        (row.file, row.line) = (file, place.line.into());
        lines.generate_row();
        if all
            .peek()
            .is_none_or(|(next, _)| next.start != addresses.end)
        {
            lines.end_sequence((addresses.end - start).into());
        }
    }

    let mut dwarf = DwarfUnit::new(encoding);
    dwarf.unit.line_program = lines;
    let root = dwarf.unit.get_mut(dwarf.unit.root());
    root.set(
        gimli::DW_AT_name,
        AttributeValue::String(bytes(&first.file)),
    );
    root.set(gimli::DW_AT_comp_dir, AttributeValue::String(bytes(folder)));
    // The code that GNU as gives every assembly language.
    let language = AttributeValue::Language(gimli::DW_LANG_Mips_Assembler);
    root.set(gimli::DW_AT_language, language);
    root.set(
        gimli::DW_AT_low_pc,
        AttributeValue::Address(address(addresses.start)),
    );
    root.set(
        gimli::DW_AT_high_pc,
        AttributeValue::Udata(addresses.len() as u64),
    );

    let mut sections = Sections::new(EndianVec::new(gimli::BigEndian));
    dwarf.write(&mut sections)?;
    let mut named = Vec::new();
    sections.for_each_mut(|id, section| {
        named.push((id.name(), section.take()));
        gimli::write::Result::Ok(())
    })?;
    named.retain(|(_, bytes)| !bytes.is_empty());
    Ok(named)
}
