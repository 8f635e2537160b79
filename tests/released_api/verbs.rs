//! `reptil-verbs`.

use std::ops::Range;

use reptil_cpu::{Memory, Registers};
use reptil_symbols::Symbols;
use reptil_verbs::{Inline, Kernel, Step, Verb, Verbs};

fn signatures<'a>() {
    let _: fn(&Memory, &Symbols) -> Option<Kernel> = Kernel::find;
    let _: fn(&Memory, u32) -> Option<Kernel> = Kernel::at;
    let _: fn(Kernel) -> u32 = Kernel::code_table;
    let _: fn(Kernel) -> u32 = Kernel::next;
    let _: fn(Kernel, u16) -> u32 = Kernel::address;
    let _: fn(Kernel, &Memory, &Registers) -> u32 = Kernel::return_stack_base;
    let _: fn(Kernel, &Memory) -> bool = Kernel::has_dictionary;
    let _: fn(Kernel, &'a Memory, &'a Symbols) -> Verbs<'a> = Kernel::verbs;
    let _: u16 = Kernel::SIZE;
    let _: fn(&Verbs<'a>, &Verb) -> Vec<Step> = Verbs::steps;
    let _: fn(&Verbs<'a>, u32) -> Step = Verbs::step;
    let _: fn(&Verbs<'a>, &Step) -> String = Verbs::describe;
    let _: fn(&Verb) -> bool = Verb::is_primitive;
    let _: fn(&Verb) -> u32 = Verb::body;
    let _: fn(&Verb) -> Option<u32> = Verb::end;
    let _: fn(&Verbs<'a>) -> bool = Verbs::is_language;
    let _: fn(&Verbs<'a>, u16) -> Option<Verb> = Verbs::get;
    let _: fn(&Verbs<'a>, &str) -> Option<Verb> = Verbs::named;
    let _: fn(&Verbs<'a>, u32) -> Option<Verb> = Verbs::containing;
    let _: fn(&Verbs<'a>) -> Vec<Range<u32>> = Verbs::dictionary;
    let _: fn(&Verbs<'a>) -> Option<u32> = Verbs::parameter_stack_base;
}

fn verbs_all<'a, 's>(a: &'s Verbs<'a>) -> impl DoubleEndedIterator<Item = Verb> + use<'a> {
    Verbs::all(a)
}

fn step_fields(it: Step) {
    let _: &u32 = &it.address;
    let _: &u16 = &it.token;
    let _: &Option<Inline> = &it.inline;
    let _: &u32 = &it.end;
}

fn inline_variants(it: Inline) {
    match it {
        Inline::Number(a) => {
            let _: u16 = a;
        }
        Inline::Token(a) => {
            let _: u16 = a;
        }
        Inline::Branch(a) => {
            let _: u32 = a;
        }
        Inline::Text(a) => {
            let _: String = a;
        }
        _ => {}
    }
}

fn verb_fields(it: Verb) {
    let _: &u16 = &it.token;
    let _: &String = &it.name;
    let _: &u32 = &it.code;
    let _: &u16 = &it.status;
}
