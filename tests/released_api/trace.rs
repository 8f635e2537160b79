//! `reptil-trace`.

use std::io::Read;

use reptil_trace::{
    Comparison, CycleGroup, Difference, Entry, FLAGS, Field, Fields, Format, Interrupt, Options,
    Pair, ReadError, Reader, Record, Side, Source, Start, Verdict, compare, is_trace,
};

fn signatures<'a>() {
    let _: fn(&mut dyn Source, &mut dyn Source, &Options) -> Result<Comparison, ReadError> =
        compare;
    let _: fn(&Comparison) -> bool = Comparison::is_match;
    let _: [(&str, u16); 8] = FLAGS;
    let _: fn(Field) -> &'static str = Field::name;
    let _: Field = Field::PC;
    let _: Field = Field::SR;
    let _: Field = Field::A7;
    let _: Field = Field::USP;
    let _: Field = Field::SSP;
    let _: fn(Fields, Field) -> bool = Fields::contains;
    let _: fn(Fields) -> bool = Fields::has_cycles;
    let _: fn(Fields) -> u16 = Fields::sr_bits;
    let _: fn(Fields) -> bool = Fields::is_empty;
    let _: fn(Fields, Fields) -> Fields = Fields::union;
    let _: fn(Fields, Fields) -> Fields = Fields::intersection;
    let _: fn(Fields, Fields) -> Fields = Fields::without;
    let _: fn(Fields) -> Vec<&'static str> = Fields::names;
    let _: Fields = Fields::CYCLES;
    let _: fn(&[u8]) -> bool = is_trace;
    let _: fn(&Reader<'a>) -> Format = Reader::format;
    let _: fn(&Reader<'a>) -> u64 = Reader::skipped_lines;
    let _: fn(&Reader<'a>) -> bool = Reader::is_cut_short;
    let _: fn(&Reader<'a>) -> bool = Reader::skips_cycles;
    let _: fn(u32, u16, [u32; 8], [u32; 8]) -> Record = Record::new;
    let _: fn(&mut Record, Field, u32) = Record::set;
    let _: fn(&Record, Field) -> Option<u32> = Record::get;
    let _: fn(&Record) -> u32 = Record::pc;
    let _: fn(&Record) -> Fields = Record::fields;
    let _: fn(&Record, &mut Vec<u8>) = Record::append_to;
    let _: fn(Record, u64) -> Entry = Entry::new;
}

fn field_registers() -> impl Iterator<Item = Field> {
    Field::registers()
}

fn fields_iter(a: Fields) -> impl Iterator<Item = Field> {
    Fields::iter(a)
}

fn reader_new<'a>(a: &str, b: impl Read + Send + 'a, c: Fields) -> Result<Reader<'a>, ReadError> {
    Reader::new(a, b, c)
}

fn options_fields(it: Options) {
    let _: &Fields = &it.ignore;
    let _: &bool = &it.keep_going;
    let _: &u64 = &it.search_limit;
    let _: &u64 = &it.record_limit;
    let _: &usize = &it.context;
}

fn comparison_fields(it: Comparison) {
    let _: &Verdict = &it.verdict;
    let _: &Start = &it.start;
    let _: &u64 = &it.records;
    let _: &u64 = &it.instructions;
    let _: &Fields = &it.fields;
    let _: &Fields = &it.patchy_fields;
    let _: &Vec<CycleGroup> = &it.cycle_groups;
}

fn verdict_variants(it: Verdict) {
    match it {
        Verdict::Agrees => {}
        Verdict::Differs(a) => {
            let _: Box<Difference> = a;
        }
        Verdict::Ended { side, next } => {
            let _: Side = side;
            let _: Box<Entry> = next;
        }
        Verdict::NotFound {
            first,
            searched,
            closest,
        } => {
            let _: Box<Entry> = first;
            let _: u64 = searched;
            let _: Option<Fields> = closest;
        }
        _ => {}
    }
}

fn side_variants(it: Side) {
    match it {
        Side::Reference | Side::Actual => {}
    }
}

fn start_variants(it: Start) {
    match it {
        Start::Together => {}
        Start::Lent(a) => {
            let _: Fields = a;
        }
        Start::LinedUp(a) => {
            let _: u64 = a;
        }
        _ => {}
    }
}

fn pair_fields(it: Pair) {
    let Pair { reference, actual } = it;
    let _: (Entry, Entry) = (reference, actual);
}

fn difference_fields(it: Difference) {
    let _: &Vec<Pair> = &it.before;
    let _: &Option<Pair> = &it.at;
    let _: &Fields = &it.fields;
    let _: &Option<(i64, i64)> = &it.costs;
    let _: &Option<Side> = &it.gap_in;
}

fn cycle_group_fields(it: CycleGroup) {
    let _: &Pair = &it.first;
    let _: &(i64, i64) = &it.costs;
    let _: &u64 = &it.count;
}

fn format_variants(it: Format) {
    match it {
        Format::Reptil
        | Format::Pairs
        | Format::Columns
        | Format::Qemu
        | Format::Hatari
        | Format::BizHawk
        | Format::Musashi
        | Format::Mame => {}
        _ => {}
    }
}

fn record_fields(it: Record) {
    let _: &Option<u64> = &it.cycles;
    let _: &Option<u64> = &it.cost;
}

fn entry_fields(it: Entry) {
    let _: &Record = &it.record;
    let _: &u64 = &it.index;
    let _: &Option<u64> = &it.line;
    let _: &String = &it.text;
    let _: &Option<Interrupt> = &it.interrupt;
}

fn interrupt_fields(it: Interrupt) {
    let _: &u32 = &it.pc;
    let _: &u8 = &it.level;
}

struct Outside;
impl Source for Outside {
    fn next(&mut self, _: u64) -> Result<Option<Entry>, ReadError> {
        Ok(None)
    }
    fn is_live(&self) -> bool {
        true
    }
    fn adopt(&mut self, _: &Record) -> Option<Entry> {
        None
    }
    fn interrupt(&mut self, _: u8) -> Option<Entry> {
        None
    }
}
