//! JSON text, written without building the tree first.

use super::{Words, write_number};
use crate::wire::engine::Item;
use crate::wire::{Problem, Value, hex};

/// Appends `text` as a JSON string.
pub fn write_json_string(out: &mut String, text: &str) {
    out.push('"');
    let mut rest = text;
    while let Some(index) = first_to_escape(rest.as_bytes()) {
        out.push_str(&rest[..index]);
        out.push_str("\\u00");
        hex::write(out, &rest.as_bytes()[index..=index]);
        rest = &rest[index + 1..];
    }
    out.push_str(rest);
    out.push('"');
}

/// The place of the first control character, quote or backslash. Words that have none are passed over whole.
fn first_to_escape(text: &[u8]) -> Option<usize> {
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    let has_below =
        |word: u64, limit: u64| word.wrapping_sub(ONES * limit) & !word & ONES << 7 != 0;
    let has = |word: u64, octet: u8| has_below(word ^ (ONES * u64::from(octet)), 1);
    let is_plain = |word: &&[u8; 8]| {
        let word = u64::from_le_bytes(**word);
        !(has_below(word, 0x20) | has(word, b'"') | has(word, b'\\'))
    };
    let start = 8 * text.as_chunks().0.iter().take_while(is_plain).count();
    let needs_escape = |&octet: &u8| octet < 0x20 || octet == b'"' || octet == b'\\';
    Some(start + text[start..].iter().position(needs_escape)?)
}

/// Ends a list or an object whose every item was followed by a comma.
fn close(out: &mut String, bracket: char) {
    if out.ends_with(',') {
        out.pop();
    }
    out.push(bracket);
}

pub fn write_value_json(out: &mut String, value: &Value) {
    match value {
        Value::Null => out.push_str("null"),
        Value::Boolean(flag) => out.push_str(if *flag { "true" } else { "false" }),
        Value::Number(number) => write_number(out, *number),
        Value::Text(text) => write_json_string(out, text),
        Value::List(items) => {
            out.push('[');
            for item in items {
                write_value_json(out, item);
                out.push(',');
            }
            close(out, ']');
        }
        Value::Object(members) => {
            out.push('{');
            for (key, value) in members {
                write_json_string(out, key);
                out.push(':');
                write_value_json(out, value);
                out.push(',');
            }
            close(out, '}');
        }
    }
}

fn write_place(out: &mut String, offset: i64, length: i64) {
    out.push_str(",\"offset\":");
    write_number(out, offset);
    out.push_str(",\"length\":");
    write_number(out, length);
}

#[inline]
fn write_unless_empty(out: &mut String, key: &str, text: &str) {
    if !text.is_empty() {
        out.push_str(key);
        write_json_string(out, text);
    }
}

pub fn write_problems_json(out: &mut String, problems: &[Problem]) {
    out.push('[');
    for problem in problems {
        out.push_str("{\"severity\":\"");
        out.push_str(problem.severity.name());
        out.push_str("\",\"text\":");
        write_json_string(out, &problem.text);
        write_place(out, problem.offset as i64, problem.length as i64);
        out.push_str("},");
    }
    close(out, ']');
}

pub fn write_nodes_json<'a>(
    out: &mut String,
    items: &mut dyn Iterator<Item = Item<'a>>,
    words: &mut Words,
) {
    out.push('[');
    Words::shown(items, &mut |item| {
        words.load(item);
        out.push_str("{\"name\":\"");
        out.push_str(words.name);
        out.push_str("\",\"label\":");
        write_json_string(out, &words.label);
        write_place(out, item.entry().offset.into(), item.entry().length.into());
        if words.mask != 0 {
            out.push_str(",\"mask\":");
            write_number(out, words.mask.into());
        }
        if words.has_value {
            out.push_str(",\"value\":");
            match words.number {
                Some(number) => write_number(out, number),
                None => write_json_string(out, &words.value),
            }
        }
        write_unless_empty(out, ",\"text\":", words.text());
        write_unless_empty(out, ",\"ref\":", words.clause);
        write_unless_empty(out, ",\"note\":", words.note);
        if words.has_children {
            out.push_str(",\"children\":");
            write_nodes_json(out, &mut item.children(), words);
        }
        out.push_str("},");
    });
    close(out, ']');
}
