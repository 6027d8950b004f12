//! A message's name and its one-line summary.
//!
//! The summary is the message type, then the `brief` of each field that has one. A brief is
//! phrases separated by `;`. A phrase is alternatives separated by `|`, of which the first that can
//! be filled in is used. In it, for a field `x` at or below the described one,
//!
//! - `{x}` is its meaning, `{#x}` its value and `{$x}` the name of what it stands for;
//! - `{x=1}` is nothing, and can be filled in only if that is its value.

use super::words::write_meaning;
use super::{write_printable, write_value};
use crate::wire::Severity;
use crate::wire::engine::{Entry, Item, Kind, Suffix, Tree};

/// A line has room for no more.
const MAX_PHRASES: usize = 12;

/// The operation or error of a TCAP message's first component, or else the message type.
pub fn name(frame: &[u8], tree: &Tree) -> &'static str {
    if !tree.headline.starts_with("TC-") {
        return tree.headline;
    }
    let component = Item::all(frame, &tree.entries)
        .find(|item| matches!(item.name(), "invoke" | "returnError" | "returnResultLast"));
    let code = component
        .and_then(|component| component.children().find_map(|member| member.entry().about));
    code.map_or(tree.headline, |operation| operation.name)
}

pub fn write_summary(out: &mut String, frame: &[u8], tree: &Tree) {
    out.push_str(tree.headline);
    let mut count = 0;
    let has_brief = |entry: &Entry| {
        !entry.field.brief.is_empty() && entry.suffix == Suffix::None && entry.kind != Kind::Absent
    };
    'fields: for item in Item::matching(frame, &tree.entries, has_brief) {
        let mut brief = item.entry().field.brief;
        while !brief.is_empty() {
            let start = out.len();
            out.push_str(if count == 0 { " " } else { ", " });
            let words = out.len();
            brief = phrase(out, brief, item);
            if out.len() == words {
                out.truncate(start);
            } else if count == MAX_PHRASES {
                out.replace_range(words.., "…");
                break 'fields;
            } else {
                count += 1;
            }
        }
    }
    if tree
        .problems
        .iter()
        .any(|problem| problem.severity == Severity::Error)
    {
        out.push_str(" (malformed)");
    }
}

/// Splits at the first of the `marks`: the text before it, the mark (`;` at the end), and the text after.
fn cut<const N: usize>(text: &str, marks: [u8; N]) -> (&str, u8, &str) {
    match text.bytes().position(|octet| {
        marks
            .iter()
            .fold(false, |is_mark, mark| is_mark | (octet == *mark))
    }) {
        Some(index) => (&text[..index], text.as_bytes()[index], &text[index + 1..]),
        None => (text, b';', ""),
    }
}

/// Appends the first phrase of `brief`, and returns the phrases after it.
fn phrase<'a>(out: &mut String, mut brief: &'a str, item: Item<'_>) -> &'a str {
    let start = out.len();
    loop {
        let (words, mark, rest) = cut(brief, *b"{|;");
        out.push_str(words);
        match mark {
            b'{' => {}
            b'|' => return cut(rest, *b";").2,
            _ => return rest,
        }
        let (name, _, rest) = cut(rest, *b"}");
        brief = rest;
        if blank(out, name, item).is_none() {
            out.truncate(start);
            let (_, mark, rest) = cut(brief, *b"|;");
            if mark == b';' {
                return rest;
            }
            brief = rest;
        }
    }
}

fn blank(out: &mut String, blank: &str, item: Item<'_>) -> Option<()> {
    let find = |name: &str| {
        item.find(name)
            .filter(|found| found.entry().kind != Kind::Absent)
            .map(Item::scalar)
    };
    let start = out.len();
    if let Some(name) = blank.strip_prefix('#') {
        let found = find(name)?;
        write_value(found, out);
        if found.entry().kind == Kind::Text {
            let text = out.split_off(start);
            write_printable(out, &text);
        }
    } else if let Some(name) = blank.strip_prefix('$') {
        out.push_str(find(name)?.entry().about?.name);
    } else if let [name @ .., b'=', digit] = blank.as_bytes() {
        return (find(&blank[..name.len()])?.entry().number == i64::from(digit - b'0'))
            .then_some(());
    } else {
        write_meaning(find(blank)?, out);
    }
    (out.len() > start).then_some(())
}
