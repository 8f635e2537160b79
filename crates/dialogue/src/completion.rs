//! What Tab offers.

use reptil_mac::Machine;
use reptil_verbs::Rank;

use crate::system;

/// Names to complete from.
///
/// ```
/// let names = reptil_dialogue::Names::from_iter(["SWAP", "DUP", "DROP"]);
/// assert_eq!(names.complete("3 'd"), (3, vec!["DUP".into(), "DROP".into()]));
/// ```
#[derive(Debug, Clone, Default)]
pub struct Names {
    /// In the order in which they are offered.
    leading: Vec<String>,
    /// Those that are offered only if none of the others fits.
    inner: Vec<String>,
}

impl Names {
    /// The live dictionary: the user's own verbs, then the everyday ones, with the inner ones apart.
    pub fn of(machine: &Machine) -> Self {
        let ranked = system::with_verbs(machine, |verbs| {
            let ranked = verbs.all().map(|verb| (verbs.rank(&verb), verb.name));
            ranked.collect::<Vec<_>>()
        });
        let mut ranked = ranked.unwrap_or_default();
        ranked.sort_by(|a, b| (a.0 != Rank::User, &a.1).cmp(&(b.0 != Rank::User, &b.1)));
        let mut names = Self::default();
        for (rank, name) in ranked {
            match rank {
                Rank::Inner => names.inner.push(name),
                _ => names.leading.push(name),
            }
        }
        names
    }

    /// Where the name that ends `before` starts, and each name that begins as it does.
    pub fn complete(&self, before: &str) -> (usize, Vec<String>) {
        let word = before
            .rsplit(char::is_whitespace)
            .next()
            .unwrap_or_default();
        let start = word.strip_prefix('\'').unwrap_or(word);
        let mut fitting = Vec::new();
        for names in [&self.leading, &self.inner] {
            for name in names {
                let begins = name.get(..start.len());
                if begins.is_some_and(|it| it.eq_ignore_ascii_case(start))
                    && !fitting.contains(name)
                {
                    fitting.push(name.clone());
                }
            }
            if !fitting.is_empty() {
                break;
            }
        }
        (before.len() - start.len(), fitting)
    }

    /// The name that `word` may be a slip for.
    pub(crate) fn closest(&self, word: &str) -> Option<&str> {
        let mut lists = [&self.leading, &self.inner].into_iter();
        lists.find_map(|names| reptil_text::did_you_mean(word, names.iter().map(String::as_str)))
    }
}

impl<T: Into<String>> FromIterator<T> for Names {
    fn from_iter<I: IntoIterator<Item = T>>(names: I) -> Self {
        Self {
            leading: names.into_iter().map(T::into).collect(),
            inner: Vec::new(),
        }
    }
}
