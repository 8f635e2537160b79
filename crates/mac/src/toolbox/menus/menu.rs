//! A menu, and the record in which the guest holds it.

use crate::toolbox::graphics::{Lettering, Point};
use crate::toolbox::records::pascal_string;
use crate::toolbox::{Call, Heap, TrapError};

pub(super) const ITEM_HEIGHT: i32 = 16;
/// The room for a mark to the left of an item's text, and for a command key to its right.
pub(super) const MARK_WIDTH: i32 = 16;
pub(super) const KEY_WIDTH: i32 = 33;

const MAX_ITEMS: usize = 255;

pub(super) struct Menu {
    pub(super) id: u16,
    /// Bit 0 for the whole menu, and a bit for each of the first 31 items.
    enabled: u32,
    pub(super) title: Vec<u8>,
    pub(super) items: Vec<Item>,
}

#[derive(Default)]
pub(super) struct Item {
    pub(super) text: Vec<u8>,
    pub(super) icon: u8,
    pub(super) key: u8,
    pub(super) mark: u8,
    pub(super) style: u8,
}

impl Item {
    pub(super) fn is_divider(&self) -> bool {
        self.text.starts_with(b"-")
    }
}

impl Menu {
    pub(super) fn new(id: u16, title: Vec<u8>) -> Self {
        let (enabled, items) = (u32::MAX, Vec::new());
        Self {
            id,
            enabled,
            title,
            items,
        }
    }

    pub(super) fn load(heap: &Heap, call: &mut Call, handle: u32) -> Result<Self, TrapError> {
        let damaged = || TrapError::Misuse(format!("the handle ${handle:06X} is not a menu's"));
        Self::from_record(&heap.record(call, handle)?).ok_or_else(damaged)
    }

    /// The ID, width, height, definition procedure, enable flags and title; then for each item its
    /// text, icon, key, mark and style; then a zero.
    pub(super) fn to_record(&self) -> Vec<u8> {
        let Point {
            h: width,
            v: height,
        } = self.size();
        let words = [self.id, width as u16, height as u16, 0, 0].map(u16::to_be_bytes);
        let mut record = [words.as_flattened(), &self.enabled.to_be_bytes()].concat();
        record.extend(pascal_string(&self.title));
        for item in &self.items {
            record.extend(pascal_string(if item.text.is_empty() {
                b" "
            } else {
                &item.text
            }));
            record.extend([item.icon, item.key, item.mark, item.style]);
        }
        record.push(0);
        record
    }

    fn from_record(record: &[u8]) -> Option<Self> {
        let (head, mut rest) = record.split_first_chunk::<14>()?;
        let mut menu = Self::new(
            u16::from_be_bytes(*head.first_chunk()?),
            take_string(&mut rest)?,
        );
        menu.enabled = u32::from_be_bytes(*head.last_chunk()?);
        while *rest.first()? != 0 && menu.items.len() < MAX_ITEMS {
            let text = take_string(&mut rest)?;
            let [icon, key, mark, style] = *rest.split_off(..4)?.first_chunk()?;
            menu.items.push(Item {
                text,
                icon,
                key,
                mark,
                style,
            });
        }
        Some(menu)
    }

    /// Adds the items that `_AppendMenu`'s text describes, each after the item `after`.
    pub(super) fn describe(&mut self, text: &[u8], after: usize) -> Result<(), TrapError> {
        let mut characters = text.iter().copied().peekable();
        while characters.peek().is_some() {
            let (mut item, mut is_enabled) = (Item::default(), true);
            while let Some(character) = characters.next().filter(|c| !b";\r".contains(c)) {
                let mut operand = || characters.next().unwrap_or(0);
                match character {
                    b'(' => is_enabled = false,
                    b'/' => item.key = operand(),
                    b'!' => item.mark = operand(),
                    b'^' => item.icon = operand().wrapping_sub(b'0'),
                    b'<' => {
                        let letter = operand();
                        let bit = b"BIUOS".iter().position(|&known| known == letter);
                        item.style |= bit.map_or(0, |bit| 1 << bit);
                    }
                    _ => item.text.push(character),
                }
            }
            self.insert(item, is_enabled, after)?;
        }
        Ok(())
    }

    pub(super) fn insert(
        &mut self,
        item: Item,
        is_enabled: bool,
        after: usize,
    ) -> Result<(), TrapError> {
        if self.items.len() == MAX_ITEMS {
            return Err(TrapError::Misuse(format!(
                "a menu holds at most {MAX_ITEMS} items"
            )));
        }
        let number = after.min(self.items.len()) + 1;
        self.items.insert(number - 1, item);
        let later = u32::MAX.unbounded_shl(number as u32);
        self.enabled = self.enabled & !later | (self.enabled & later) << 1;
        self.enable(number, is_enabled);
        Ok(())
    }

    pub(super) fn remove(&mut self, number: usize) {
        if (1..=self.items.len()).contains(&number) {
            self.items.remove(number - 1);
            let later = u32::MAX.unbounded_shl(number as u32);
            self.enabled = self.enabled & !later | (self.enabled >> 1 | 1 << 31) & later;
        }
    }

    /// Items count from 1.
    pub(super) fn item(&mut self, number: u32) -> Option<&mut Item> {
        self.items.get_mut(number.checked_sub(1)? as usize)
    }

    /// Number 0 is the whole menu.
    pub(super) fn enable(&mut self, number: usize, is_enabled: bool) {
        let bit = 1_u32.unbounded_shl(number as u32);
        self.enabled = if is_enabled {
            self.enabled | bit
        } else {
            self.enabled & !bit
        };
    }

    pub(super) fn is_enabled(&self, number: usize) -> bool {
        !self.enabled & (1 | 1_u32.unbounded_shl(number as u32)) == 0
    }

    /// What `_MenuSelect` returns for an item, if it can be chosen.
    pub(super) fn choice(&self, number: usize) -> Option<u32> {
        let item = self.items.get(number.checked_sub(1)?)?;
        (self.is_enabled(number) && !item.is_divider())
            .then_some(u32::from(self.id) << 16 | number as u32)
    }

    /// What `_MenuKey` returns for a key in either case, if an item with it can be chosen.
    pub(super) fn key_choice(&self, key: u8) -> Option<u32> {
        let numbered = self.items.iter().zip(1..);
        let mut keyed =
            numbered.filter(|(item, _)| key != 0 && item.key.eq_ignore_ascii_case(&key));
        keyed.find_map(|(_, number)| self.choice(number))
    }

    pub(super) fn size(&self) -> Point {
        let width = |item: &Item| {
            let key = if item.key == 0 { 0 } else { KEY_WIDTH };
            MARK_WIDTH + Lettering::system_in(item.style).width(&item.text) + key + 10
        };
        let widest = self.items.iter().map(width).max().unwrap_or(0);
        Point::new(widest, self.items.len() as i32 * ITEM_HEIGHT)
    }
}

fn take_string(rest: &mut &[u8]) -> Option<Vec<u8>> {
    let length = usize::from(*rest.split_off_first()?);
    rest.split_off(..length).map(Vec::from)
}
