//! An entry in words: what every display of it shows.

use crate::wire::ber::oid;
use crate::wire::engine::{Item, Kind, Meaning, Role, Suffix};
use crate::wire::hex;

/// The members that say most about a group, which it shows when it is folded.
const GISTS: [&str; 8] = [
    "digits",
    "causeValue",
    "text",
    "operation",
    "informationTransferCapability",
    "integer",
    "oid",
    "octets",
];

/// Appends a number in decimal, faster than `write!` does.
pub fn write_number(out: &mut String, number: i64) {
    if number < 0 {
        out.push('-');
    }
    write_digits(out, number.unsigned_abs());
}

fn write_digits(out: &mut String, number: u64) {
    if number >= 10 {
        write_digits(out, number / 10);
    }
    out.push(char::from((b'0' + (number % 10) as u8) & 0x7f));
}

/// Appends text from the wire with its control characters escaped, so that it can't steer a terminal.
pub fn write_printable(out: &mut String, text: &str) {
    if text.bytes().fold(true, |is_plain, octet| {
        is_plain & (0x20..0x7f).contains(&octet)
    }) {
        return out.push_str(text);
    }
    for c in text.chars() {
        if c.is_control() {
            out.push_str("\\x");
            hex::write(out, &[c as u8]);
        } else {
            out.push(c);
        }
    }
}

/// Appends the value as it is on the wire.
pub fn write_value(item: Item<'_>, out: &mut String) {
    let entry = item.entry();
    match entry.kind {
        Kind::Number | Kind::Boolean => write_number(out, entry.number),
        Kind::Digits => {
            let octets = item.octets();
            for index in 0..entry.number as usize {
                let digit = octets[index / 2] >> (index % 2 * 4) & 15;
                out.push(char::from(b"0123456789ABCDEF"[usize::from(digit)] & 0x7f));
            }
        }
        Kind::Bcd | Kind::Octets => hex::write(out, item.octets()),
        Kind::Text => out.extend(item.octets().iter().copied().map(char::from)),
        Kind::Oid => oid::write_dotted(out, item.octets()),
        Kind::Group | Kind::List | Kind::Present | Kind::Absent => {}
    }
}

/// Appends what the value means, and returns the sentence that explains it, if there is one.
pub fn write_meaning(item: Item<'_>, out: &mut String) -> &'static str {
    let entry = item.entry();
    match (entry.about, entry.field.meaning, entry.kind) {
        _ if entry.suffix != Suffix::None => {}
        (Some(about), ..) => out.push_str(about.label),
        (_, Meaning::Explain(explain), _) => explain(item, out),
        (_, Meaning::Unit(unit), _) => {
            write_number(out, entry.number);
            out.push(' ');
            out.push_str(unit);
        }
        (.., Kind::Boolean) => out.push_str(if entry.number == 0 { "false" } else { "true" }),
        (.., Kind::Number) => {
            if let Some((name, note)) = entry.field.name_of(entry.number).map(|name| name.split()) {
                out.push_str(name);
                return note;
            }
        }
        _ => {}
    }
    ""
}

/// One node's words. The buffers are used again for the next node.
#[derive(Default)]
pub struct Words {
    pub name: &'static str,
    pub label: String,
    pub value: String,
    pub is_number: bool,
    pub has_value: bool,
    pub text: String,
    pub clause: &'static str,
    pub note: &'static str,
    pub mask: u8,
    pub has_children: bool,
}

impl Words {
    /// Visits those of `items` that the tree shows.
    pub fn shown<'a>(items: &mut dyn Iterator<Item = Item<'a>>, visit: &mut dyn FnMut(Item<'a>)) {
        for item in items {
            match item.entry().role {
                Role::FieldsOnly | Role::Neither => Self::shown(&mut item.children(), visit),
                _ if item.entry().length == 0 => {}
                _ => visit(item),
            }
        }
    }

    pub fn load(&mut self, item: Item<'_>) {
        let (entry, field) = (item.entry(), item.entry().field);
        let scalar = if entry.kind == Kind::Group {
            item.scalar()
        } else {
            item
        };
        let kind = scalar.entry().kind;
        let is_lone_value =
            entry.descendants == 1 && kind != Kind::Group && entry.kind == Kind::Group;
        self.has_children = entry.descendants > 0 && !is_lone_value;
        self.mask = if self.has_children {
            0
        } else {
            scalar.entry().mask
        };
        self.is_number = matches!(kind, Kind::Number | Kind::Boolean);
        self.has_value = !matches!(kind, Kind::Group | Kind::List | Kind::Present);
        for buffer in [&mut self.label, &mut self.value, &mut self.text] {
            buffer.clear();
        }
        write_value(scalar, &mut self.value);
        let (name, label) = match entry.suffix {
            Suffix::None => (field.name, field.label),
            Suffix::Spare => ("spare", "Spare"),
            _ => ("extensionOctets", "Extension octets"),
        };
        self.name = name;
        self.label.push_str(label);
        let explanation = write_meaning(
            scalar,
            if label.is_empty() {
                &mut self.label
            } else {
                &mut self.text
            },
        );
        if entry.suffix != Suffix::None {
            (self.clause, self.note) = ("", "");
            return;
        }
        let described = entry.about.unwrap_or(field);
        self.clause = described.clause;
        self.note = if explanation.is_empty() {
            described.note
        } else {
            explanation
        };
        if !self.text.is_empty() {
            return;
        }
        if self.is_number
            && !scalar.entry().field.names().is_empty()
            && entry.role != Role::TreeOnly
        {
            self.text.push_str(
                if matches!(scalar.entry().field.meaning, Meaning::Names(_)) {
                    "spare or reserved"
                } else {
                    "national or unassigned"
                },
            );
        } else if let Some(gist) = item
            .children()
            .find(|child| GISTS.contains(&child.name()) && child.entry().suffix == Suffix::None)
            .filter(|_| kind == Kind::Group)
        {
            if gist.entry().kind == Kind::Number || gist.entry().about.is_some() {
                write_meaning(gist, &mut self.text);
            }
            if self.text.is_empty() {
                write_value(gist, &mut self.text);
            }
        }
    }
}
