//! What a user can ask for that cannot be done.

/// Why a request was refused. The machine is as it was.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An expression cannot be read, or has no value.
    #[error("{0}")]
    Expression(String),
    /// The program has nothing by this name.
    #[error("there is no label, variable or verb `{name:.60}`{}", suggest(close))]
    UnknownName {
        /// As it was given.
        name: String,
        /// A name that it may be a slip for.
        close: Option<String>,
    },
    /// Verbs were asked of a program that has none.
    #[error("this program does not hold the RePTIL kernel, so it has no verbs")]
    NoKernel,
    /// Words were asked of a program that reads none.
    #[error("this program is not the REPTIL language, so it has no typed words")]
    NoLanguage,
    /// Source lines were asked of a program that has none.
    #[error(
        "this program has no source lines; compile it with -g, or keep its .sym file beside it"
    )]
    NoLines,
    /// There is no verb to step out of.
    #[error("no verb is running yet")]
    NoVerb,
    /// The verb that is running was called by no other.
    #[error("this is the outermost verb, so there is no caller to return to")]
    NoCaller,
}

fn suggest(close: &Option<String>) -> String {
    close
        .as_ref()
        .map_or_else(String::new, |close| format!("; did you mean `{close}`?"))
}
