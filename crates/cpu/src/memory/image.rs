//! Copies of memory that share their unchanged pages.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use super::map::AccessMap;
use super::{Memory, PAGE, SIZE};

type Bytes = [u8; PAGE];

/// The contents and access map of a [`Memory`].
#[derive(Clone)]
pub(crate) struct Image {
    /// The pages that are not all zero, in order of their numbers.
    pages: Vec<(usize, Arc<Bytes>)>,
    map: AccessMap,
}

impl Image {
    fn page(&self, number: usize) -> Option<&Arc<Bytes>> {
        let index = self.pages.binary_search_by_key(&number, |page| page.0);
        index.ok().map(|index| &self.pages[index].1)
    }

    /// The bytes that this image holds, less those that it shares with `other`.
    pub(crate) fn size_beyond(&self, other: Option<&Self>) -> usize {
        let own = self.pages.iter().filter(|(number, bytes)| {
            let theirs = other.and_then(|other| other.page(*number));
            !theirs.is_some_and(|theirs| Arc::ptr_eq(theirs, bytes))
        });
        size_of_val(&self.pages[..]) + own.count() * PAGE
    }
}

impl Memory {
    /// A hash of the contents, to tell whether they have changed. It reads every page in use.
    pub fn fingerprint(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        self.filled_pages().for_each(|page| page.hash(&mut hasher));
        hasher.finish()
    }

    /// The pages that are not all zero, with their numbers.
    fn filled_pages(&self) -> impl Iterator<Item = (usize, &Bytes)> {
        let pages = self.cells[..SIZE as usize].as_chunks::<PAGE>().0.iter();
        pages
            .enumerate()
            .filter(|&(number, bytes)| self.pages[number].used && *bytes != [0; PAGE])
    }

    pub(crate) fn image(&self, previous: Option<&Image>) -> Image {
        let pages = self.filled_pages().map(|(number, bytes)| {
            let old = previous.and_then(|previous| previous.page(number));
            let same = old.filter(|old| ***old == *bytes).cloned();
            (number, same.unwrap_or_else(|| Arc::new(*bytes)))
        });
        Image {
            pages: pages.collect(),
            map: self.map.clone(),
        }
    }

    pub(crate) fn restore(&mut self, image: &Image) {
        for number in 0..self.pages.len() {
            match image.page(number) {
                Some(bytes) => self.poke((number * PAGE) as u32, &bytes[..]),
                None if self.pages[number].used => {
                    self.poke((number * PAGE) as u32, &[0; PAGE]);
                    self.revoke(number);
                    self.pages[number].used = false;
                }
                None => {}
            }
        }
        if self.map != image.map {
            for (range, access) in image.map.runs(0..SIZE) {
                self.set_access(range, access);
            }
        }
        self.touches.clear();
        self.device_accesses.clear();
    }
}
