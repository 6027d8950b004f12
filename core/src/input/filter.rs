//! Picks messages by number, circuit, cause, point code or name.

use super::{Found, Lane};
use crate::wire::Value;

enum Term {
    /// A field with one of these names has this value.
    Field(Vec<String>, String),
    Frame(u64),
    /// Either end has this name.
    End(String),
    /// Some number contains these digits.
    Digits(String),
    Error,
    Warning,
    /// The message's name, a layer, or the start of a word of its summary.
    Word(String),
}

/// Terms that must all hold. One that starts with `-` must not.
pub struct Filter {
    terms: Vec<(Term, bool)>,
    text: String,
}

impl Filter {
    /// None if the query lets everything pass.
    pub fn new(query: &str) -> Option<Self> {
        let mut query = super::tidy_text(query)
            .split_whitespace()
            .collect::<Vec<_>>()
            .join(" ")
            .to_ascii_lowercase();
        for (spelling, plain) in [
            ("==", "="),
            (" =", "="),
            ("= ", "="),
            ("cic ", "cic="),
            ("cause ", "cause="),
        ] {
            query = query.replace(spelling, plain);
        }
        let terms = query.split_whitespace().map(|word| {
            word.strip_prefix(['-', '!'])
                .map_or_else(|| (term(word), true), |word| (term(word), false))
        });
        let terms: Vec<_> = terms.collect();
        (!terms.is_empty()).then(|| Self {
            terms,
            text: String::new(),
        })
    }

    pub fn matches(&mut self, found: &Found<'_>) -> bool {
        self.terms
            .iter()
            .all(|(term, wanted)| holds(term, found, &mut self.text) == *wanted)
    }
}

fn term(word: &str) -> Term {
    let field = |names: &[&str], value: &str| {
        Term::Field(
            names.iter().map(|&name| name.into()).collect(),
            value.into(),
        )
    };
    let digits = word.trim_start_matches('+').replace(['-', '(', ')'], "");
    match word.split_once('=') {
        Some(("cic" | "circuit", value)) => field(&["cic"], value),
        Some(("cause", value)) => field(&["causeValue"], value),
        Some(("tid", value)) => field(&["otid", "dtid"], value),
        Some(("pc" | "ip", value)) => Term::End(value.into()),
        Some(("number", value)) => Term::Digits(value.trim_start_matches('+').into()),
        Some(("frame", value)) => Term::Frame(value.parse().unwrap_or(0)),
        Some((name, value)) => field(&[name], value),
        None if matches!(word, "error" | "errors" | "malformed") => Term::Error,
        None if matches!(word, "warning" | "warnings") => Term::Warning,
        None if !digits.is_empty() && digits.bytes().all(|octet| octet.is_ascii_digit()) => {
            Term::Digits(digits)
        }
        None => Term::Word(word.into()),
    }
}

fn holds(term: &Term, found: &Found<'_>, text: &mut String) -> bool {
    let message = found.message;
    match term {
        // The commonest two are found without building `fields`.
        Term::Field(names, wanted)
            if matches!(names[0].as_str(), "cic" | "causeValue")
                && wanted.parse::<i64>().is_ok() =>
        {
            message.number(&names[0]) == wanted.parse().ok()
        }
        Term::Field(names, wanted) => any_field(&message.fields(), "", &|key, value| {
            names.iter().any(|name| name.eq_ignore_ascii_case(key))
                && match value {
                    Value::Number(number) => wanted.parse() == Ok(*number),
                    _ => value
                        .text()
                        .is_some_and(|text| text.eq_ignore_ascii_case(wanted)),
                }
        }),
        Term::Frame(frame) => found.origin.frame == *frame,
        Term::End(name) => [found.lanes(), found.origin.ends]
            .into_iter()
            .flatten()
            .flat_map(<[Lane; 2]>::from)
            .any(|lane| {
                text.clear();
                lane.write(text);
                text.eq_ignore_ascii_case(name)
            }),
        Term::Digits(digits) => {
            may_hold(message.bytes(), digits.as_bytes())
                && any_field(&message.fields(), "", &|key, value| {
                    (key == "digits" || key.ends_with("Digits") || key.ends_with("Number"))
                        && value
                            .text()
                            .is_some_and(|text| text.contains(digits.as_str()))
                })
        }
        Term::Error => message.has_error(),
        Term::Warning => !message.problems().is_empty(),
        Term::Word(word) => {
            text.clear();
            message.write_summary(text);
            text.make_ascii_lowercase();
            let is_word_at = |at: usize| {
                let is_edge =
                    |neighbour: Option<char>| neighbour.is_none_or(|c| !c.is_alphanumeric());
                // `REL` is not the start of `RELEASE`, but `ccbsReq` is that of `ccbsRequest`.
                is_edge(text[..at].chars().next_back())
                    && (word.len() > 3 || is_edge(text[at + word.len()..].chars().next()))
            };
            message.name().eq_ignore_ascii_case(word)
                || message.carries(word)
                || text
                    .match_indices(word.as_str())
                    .any(|(at, _)| is_word_at(at))
        }
    }
}

/// A quick test: whether the digits are in the octets at all, as characters or as half-octets, low half first.
fn may_hold(bytes: &[u8], digits: &[u8]) -> bool {
    let half = |index: usize| {
        bytes
            .get(index / 2)
            .map(|octet| b'0' + (octet >> (index % 2 * 4) & 15))
    };
    !digits.iter().all(u8::is_ascii_digit)
        || (0..bytes.len() * 2).any(|start| {
            digits
                .iter()
                .enumerate()
                .all(|(index, &digit)| half(start + index) == Some(digit))
        })
        || bytes
            .windows(digits.len().max(1))
            .any(|window| window == digits)
}

fn any_field(value: &Value, key: &str, test: &dyn Fn(&str, &Value) -> bool) -> bool {
    match value {
        Value::Object(members) => members
            .iter()
            .any(|(key, member)| any_field(member, key, test)),
        Value::List(items) => items.iter().any(|item| any_field(item, key, test)),
        _ => test(key, value),
    }
}
