//! The guest's prompts.

/// Text that the guest left on standard error, with no line end, when it asked for keys.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Prompt {
    pub(crate) text: String,
    pub(crate) is_shown: bool,
}

impl Prompt {
    /// How the interpreter's prompts end.
    pub(crate) const END: &str = "> ";

    /// What ACCEPT writes in place of a prompt: ASCII's enquiry.
    pub(crate) const ENQUIRY: u8 = 5;

    /// Whether it is the open line of the guest's output, which the answer should follow.
    pub fn is_shown(&self) -> bool {
        self.is_shown
    }

    /// As the guest wrote it.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Whether the interpreter is asking, rather than a program's READ-LINE.
    pub fn is_outer(&self) -> bool {
        !self.is_shown && self.text.ends_with(Self::END)
    }

    /// Whether it is the interpreter's, and shows no open structure.
    pub fn is_interpreting(&self) -> bool {
        (self.text.strip_suffix(Self::END))
            .is_some_and(|start| !self.is_shown && start.ends_with(|c: char| c.is_ascii_digit()))
    }
}
