//! Symbols that have a size and a type, as a compiler's do.

use std::ops::Range;

use crate::Symbols;

/// A function or a variable.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Extent {
    /// Its label.
    pub name: String,
    /// Its bytes.
    pub addresses: Range<u32>,
    /// Whether they are code.
    pub is_function: bool,
}

impl Symbols {
    /// The function or variable that holds `address`.
    pub fn extent(&self, address: u32) -> Option<&Extent> {
        let (_, extent) = self.extents.range(..=address).next_back()?;
        extent.addresses.contains(&address).then_some(extent)
    }

    /// The function that starts at exactly `address`.
    pub fn function(&self, address: u32) -> Option<&Extent> {
        self.extents.get(&address).filter(|it| it.is_function)
    }

    /// The variable that starts at exactly `address`.
    pub fn variable(&self, address: u32) -> Option<&Extent> {
        self.extents.get(&address).filter(|it| !it.is_function)
    }

    pub(crate) fn add_extent(&mut self, name: &str, addresses: Range<u32>, is_function: bool) {
        let start = addresses.start;
        if !is_function {
            self.add_data(addresses.clone());
        }
        self.add_label(name, start);
        self.by_spelling.entry(name.into()).or_insert(start);
        self.extents.entry(start).or_insert_with(|| Extent {
            name: name.into(),
            addresses,
            is_function,
        });
    }
}
