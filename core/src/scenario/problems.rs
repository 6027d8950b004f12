//! What is wrong with a scenario, each with its place.

use super::lex::Span;
use crate::sim::trace::ScenarioProblem;
use crate::wire::Severity;
use crate::wire::spelling::nearest;

/// Past this many problems, no more are listed.
const MAX_PROBLEMS: usize = 100;
/// How many characters of a user's word a message repeats.
const MAX_QUOTED: usize = 40;

#[derive(Clone, Default)]
pub(crate) struct Problems {
    listed: Vec<ScenarioProblem>,
    has_error: bool,
}

impl Problems {
    pub fn has_error(&self) -> bool {
        self.has_error
    }

    pub fn is_full(&self) -> bool {
        self.has_error && self.listed.len() >= MAX_PROBLEMS
    }

    fn add(&mut self, severity: Severity, span: Span, text: String) {
        let is_first_error = severity == Severity::Error && !self.has_error;
        self.has_error |= is_first_error;
        if self.listed.len() < MAX_PROBLEMS || is_first_error {
            let (line, column) = (span.line.max(1), span.column.max(1));
            let place = self
                .listed
                .partition_point(|earlier| (earlier.line, earlier.column) <= (line, column));
            self.listed.insert(
                place,
                ScenarioProblem {
                    severity,
                    text,
                    line,
                    column,
                    length: span.length,
                },
            );
        }
    }

    /// Returns `None`, for the caller to pass on.
    pub fn error<T>(&mut self, span: Span, text: impl Into<String>) -> Option<T> {
        self.add(Severity::Error, span, text.into());
        None
    }

    pub fn report(&mut self, span: Span, text: impl Into<String>) {
        self.add(Severity::Error, span, text.into());
    }

    pub fn warn(&mut self, span: Span, text: String) {
        self.add(Severity::Warning, span, text);
    }

    /// `word` is none of the `known` ones. The message names the nearest, or else a few of them.
    pub fn unknown<T>(&mut self, span: Span, what: &str, word: &str, known: &[&str]) -> Option<T> {
        const MAX_LISTED: usize = 12;
        if self.is_full() {
            return None;
        }
        let close = nearest(word, &mut known.iter().copied()).filter(|_| word.chars().count() > 1);
        let begun = || {
            known
                .iter()
                .copied()
                .find(|known| word.len() > 2 && known.starts_with(word))
        };
        let hint = match close.or_else(begun) {
            Some(near) => format!(" Did you mean `{near}`?"),
            None if known.is_empty() => String::new(),
            None if known.len() <= MAX_LISTED => format!(" Use one of: {}.", known.join(", ")),
            None => format!(" Use one of: {}, …", known[..MAX_LISTED].join(", ")),
        };
        self.error(span, format!("Unknown {what} {}.{hint}", quoted(word)))
    }

    pub fn into_list(self) -> Vec<ScenarioProblem> {
        self.listed
    }
}

/// A user's word in backticks, cut if it is long.
pub(super) fn quoted(word: &str) -> String {
    let visible = |character: char| {
        if character.is_control() {
            '\u{fffd}'
        } else {
            character
        }
    };
    let shown: String = word.chars().take(MAX_QUOTED).map(visible).collect();
    format!(
        "`{shown}{}`",
        if word.chars().nth(MAX_QUOTED).is_some() {
            "…"
        } else {
            ""
        }
    )
}
