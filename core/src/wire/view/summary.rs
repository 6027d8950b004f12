//! A message's name and its one-line summary.
//!
//! The summary is the message type, then the `brief` of each field that has one. A brief is
//! phrases separated by `;`. A phrase is alternatives separated by `|`, of which the first that can
//! be filled in is used. In it, for a field `x` at or below the described one,
//!
//! - `{x}` is its meaning, `{#x}` its value and `{$x}` the name of what it stands for;
//! - `{x=1}` is nothing, and can be filled in only if that is its value;
//! - `{x?}` is nothing, and can be filled in only if it is there.

use super::words::write_meaning;
use super::{write_printable, write_value};
use crate::wire::Severity;
use crate::wire::engine::{Item, Kind, Suffix, Tree};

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
    let has_brief = |item: &Item<'_>| {
        !item.entry().field.brief.is_empty()
            && item.entry().suffix == Suffix::None
            && item.entry().kind != Kind::Absent
    };
    for item in Item::all(frame, &tree.entries).filter(has_brief) {
        for phrase in pieces(item.entry().field.brief, b';') {
            let start = out.len();
            out.push_str(if count == 0 { " " } else { ", " });
            let words = out.len();
            if !pieces(phrase, b'|').any(|alternative| fill(out, alternative, item))
                || out.len() == words
            {
                out.truncate(start);
            } else if count == MAX_PHRASES {
                out.truncate(start);
                return out.push_str(", …");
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

/// `str::split`, without its cost for short texts.
fn pieces(text: &str, separator: u8) -> impl Iterator<Item = &str> {
    let mut rest = Some(text);
    std::iter::from_fn(move || {
        let text = rest?;
        let end = text.bytes().position(|octet| octet == separator);
        rest = end.map(|end| &text[end + 1..]);
        Some(&text[..end.unwrap_or(text.len())])
    })
}

/// Appends the filled-in template, or nothing.
fn fill(out: &mut String, template: &str, item: Item<'_>) -> bool {
    let start = out.len();
    let mut runs = pieces(template, b'{');
    out.push_str(runs.next().unwrap_or_default());
    for run in runs {
        let end = run.bytes().position(|octet| octet == b'}').unwrap_or(0);
        if blank(out, &run[..end], item).is_none() {
            out.truncate(start);
            return false;
        }
        out.push_str(&run[end + 1..]);
    }
    true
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
    } else if let Some(name) = blank.strip_suffix('?') {
        return find(name).map(drop);
    } else if let [name @ .., b'=', digit] = blank.as_bytes() {
        return (find(&blank[..name.len()])?.entry().number == i64::from(digit - b'0'))
            .then_some(());
    } else {
        write_meaning(find(blank)?, out);
    }
    (out.len() > start).then_some(())
}
