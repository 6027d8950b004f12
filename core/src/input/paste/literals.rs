//! Literals of programming and test languages: lists of numbers in brackets, and strings.

use super::{NOTABLE_OCTETS, Piece, Scan, escapes, runs};
use crate::input::Place;
use crate::input::join::{self, Grade, Row};
use crate::input::plain::{self, Radix};

/// A shorter list is an index, an address or a version.
const MIN_ITEMS: usize = 3;

const MAX_UNMARKED_PARTS: usize = 64;

/// How far before a literal its label is looked for.
const MAX_LABEL_BYTES: usize = 120;
const MAX_COMMENT_BYTES: usize = 400;

/// A literal, and how much text it takes.
struct Literal {
    layout: &'static str,
    bytes: Vec<u8>,
    size: usize,
    is_doubtful: bool,
    fault: Option<String>,
}

pub fn read(scan: &mut Scan<'_>) {
    let open = || {
        scan.lines
            .iter()
            .zip(&scan.taken)
            .map(|(line, &is_taken)| if is_taken { "" } else { line.body })
    };
    if !open().any(|body| body.contains(['[', '{', '(', '<', '\'', '"', '\\'])) {
        return;
    }
    let text: String = open().flat_map(|body| [body, "\n"]).collect();
    let (mut at, mut index) = (0, 0);
    // Quotes and escapes before this place belong to a string that has been looked at.
    let mut seen = 0;
    while let Some(&octet) = text.as_bytes().get(at).filter(|_| !scan.is_full(0)) {
        let line = index + 1;
        let literal = match octet {
            b'[' | b'{' | b'(' | b'<' => list(&text[at..], scan),
            b'\'' | b'"' if at >= seen && !text[..at].ends_with('\\') => {
                let (contents, size) = joined(&text[..at], &text[at..], scan).unwrap_or_default();
                let literal = string(&text[..at], &contents, &text[at + size..], line, scan);
                let is_apostrophe = octet == b'\''
                    && text[..at].ends_with(char::is_alphanumeric)
                    && size < MAX_LABEL_BYTES;
                seen = if is_apostrophe { seen } else { at + size };
                literal.map(|literal| Literal { size, ..literal })
            }
            b'\\' if at >= seen && (text[..at].ends_with(['\n', ' ', '=', ':']) || at == 0) => {
                let rest = text[at..].split('\n').next().unwrap_or_default();
                seen = at + rest.len();
                bare_escapes(rest)
            }
            _ => None,
        };
        let Some(literal) = literal else {
            (at, index) = (at + 1, index + usize::from(octet == b'\n'));
            continue;
        };
        let last = index + text[at..at + literal.size].trim_end().matches('\n').count();
        if let Some(fault) = literal.fault {
            scan.problems.error(Place::Line(last + 1), fault);
        }
        // A short one may be a field on a line whose message is elsewhere.
        let near = (at.saturating_sub(MAX_LABEL_BYTES)..at)
            .find(|&start| text.is_char_boundary(start))
            .unwrap_or(at);
        let label = text[near..at].rsplit('\n').next().unwrap_or_default();
        let is_whole_line =
            || label.trim().is_empty() && scan.lines[last].body.trim().len() <= literal.size + 3;
        if !literal.is_doubtful
            || literal.bytes.len() >= NOTABLE_OCTETS
            || last > index
            || literal.layout == "list of numbers" && is_whole_line()
        {
            scan.take(index..last + 1);
            let (direction, label) = (super::lines::direction(label), super::lines::key(label));
            let stated = declared_size(&text[..at]).filter(|&stated| {
                octet == b'{'
                    && stated > literal.bytes.len()
                    && scan.grade(&literal.bytes) < Grade::Whole
            });
            scan.add_sized(
                Piece {
                    direction,
                    label,
                    is_doubtful: literal.is_doubtful,
                    ..Piece::new(line, literal.layout, None, literal.bytes)
                },
                stated,
            );
        }
        index += text[at..at + literal.size].matches('\n').count();
        at += literal.size;
    }
}

/// The 36 of `pkt1[36] = `.
fn declared_size(before: &str) -> Option<usize> {
    let before = before
        .trim_end()
        .strip_suffix('=')?
        .trim_end()
        .strip_suffix(']')?;
    before[before.trim_end_matches(|c: char| c.is_ascii_digit()).len()..]
        .parse()
        .ok()
}

/// Skips white space, commas, line continuations, comments and casts.
fn skip_filler(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches([' ', '\t', '\n', ',', '\\']);
        let near = || {
            &text[..(0..=text.len().min(MAX_COMMENT_BYTES))
                .rfind(|&end| text.is_char_boundary(end))
                .unwrap_or(0)]
        };
        let end = match text.as_bytes() {
            // Wireshark's comments show the octets as characters, which may themselves be `*/`.
            [b'/', b'*', ..] => near()
                .split('\n')
                .next()
                .filter(|line| line.ends_with("*/") && line.matches("/*").count() == 1)
                .map(str::len)
                .or_else(|| Some(near().find("*/")? + 2)),
            [b'/', b'/', ..] | [b'#' | b'%', ..] | [b'-', b'-', b' ', ..] => near().find('\n'),
            [b'(', b'a'..=b'z' | b'A'..=b'Z', ..] => text
                .bytes()
                .take(18)
                .position(|octet| octet == b')')
                .map(|end| end + 1),
            _ => None,
        };
        match end {
            Some(end) => text = &text[end..],
            None => return text,
        }
    }
}

/// One item of a list, as it is written.
enum Item<'a> {
    /// In a form that states its radix.
    Octet(u8),
    Bare(&'a str),
}

fn item(text: &str) -> Option<(Item<'_>, &str)> {
    if let Some(quoted) = text.strip_prefix('\'') {
        let end = quoted
            .bytes()
            .take(6)
            .skip(1)
            .position(|octet| octet == b'\'')?
            + 1;
        let end = end + usize::from(quoted.starts_with("\\''"));
        let (octets, _) = escapes::unescape(&quoted[..end]);
        return (octets.len() == 1).then(|| (Item::Octet(octets[0]), &quoted[end + 1..]));
    }
    let (word, rest) = text.split_at(
        text.find(|c: char| !c.is_ascii_alphanumeric() && !"-#&$_".contains(c))
            .unwrap_or(text.len()),
    );
    let rest = [".toByte()", ":8"]
        .iter()
        .find_map(|suffix| rest.strip_prefix(suffix))
        .unwrap_or(rest);
    let word = ["_u8", "u8", "U", "u"]
        .iter()
        .find_map(|suffix| word.strip_suffix(suffix))
        .unwrap_or(word);
    let (sign, unsigned) = word
        .strip_prefix('-')
        .map_or((1, word), |unsigned| (-1, unsigned));
    let prefixes = [
        ("0x", 16),
        ("0X", 16),
        ("16#", 16),
        ("&H", 16),
        ("$", 16),
        ("0o", 8),
        ("8#", 8),
        ("2#", 2),
    ];
    let stated = prefixes
        .iter()
        .find_map(|&(prefix, radix)| Some((unsigned.strip_prefix(prefix)?, radix)));
    let stated = stated
        .or_else(|| {
            Some((
                unsigned.strip_prefix("0b").filter(|bits| bits.len() > 2)?,
                2,
            ))
        })
        .or_else(|| Some((unsigned.strip_suffix(['h', 'H'])?, 16)));
    match stated.or((sign < 0).then_some((unsigned, 10))) {
        Some((digits, radix)) => {
            let value = sign * i16::from(u8::from_str_radix(digits, radix).ok()?);
            (value >= -128).then_some((Item::Octet(value as u8), rest))
        }
        None => ((1..=3).contains(&word.len())
            && word.bytes().all(|octet| octet.is_ascii_hexdigit()))
        .then_some((Item::Bare(word), rest)),
    }
}

/// The list that the bracket at the start opens.
fn list(text: &str, scan: &Scan<'_>) -> Option<Literal> {
    let (mut items, mut rest) = (Vec::new(), skip_filler(&text[1..]));
    let (mut after_item, mut has_commas) = (rest, false);
    while let Some((item, after)) = item(rest) {
        items.push(item);
        (after_item, rest) = (after, skip_filler(after));
        let gap = &after[..after.len() - rest.len()];
        // Among commas, a bare line end is a terminal's, in the midst of a number.
        if has_commas && gap == "\n" && rest.starts_with(|c: char| c.is_ascii_alphanumeric()) {
            items.pop();
            break;
        }
        has_commas |= gap.starts_with(',');
    }
    let is_closed = rest.starts_with([']', '}', ')', '>']);
    if items.len() < if is_closed { MIN_ITEMS } else { 2 * MIN_ITEMS } {
        return None;
    }
    let read = |radix| -> Option<Vec<u8>> {
        let value = |item: &Item<'_>| match *item {
            Item::Octet(octet) => Some(octet),
            Item::Bare(digits) => u8::from_str_radix(digits, radix)
                .ok()
                .filter(|_| radix != 16 || digits.len() <= 2),
        };
        items.iter().map(value).collect()
    };
    let bare = || {
        items.iter().filter_map(|item| {
            if let Item::Bare(digits) = item {
                Some(*digits)
            } else {
                None
            }
        })
    };
    let is_padded = bare().count() == items.len() && bare().all(|digits| digits.len() == 2);
    // Numbers of two decimal digits can be read both ways, so decoding decides.
    let bytes = match (read(10), read(16).filter(|_| bare().count() == items.len())) {
        (Some(decimal), Some(hex)) => {
            let has_zeros = bare().any(|digits| digits.len() == 2 && digits.starts_with('0'));
            if has_zeros || is_padded && scan.grade(&hex) >= scan.grade(&decimal) {
                hex
            } else {
                decimal
            }
        }
        (decimal, hex) => decimal.or(hex)?,
    };
    let word: String = rest
        .chars()
        .take_while(|c| !c.is_whitespace() && *c != ',')
        .take(24)
        .collect();
    let fault = match word.as_str() {
        _ if is_closed => None,
        "" => Some("The list has no closing bracket, so it may be cut".into()),
        _ => Some(format!(
            "\"{word}\" is not a whole octet, so the list is cut before it"
        )),
    };
    // The rest of a list that can't be read must not be taken for another message.
    let spoiled = || {
        rest.find([']', '}', ')', '>', '[', '{', '(', '<', '='])
            .filter(|&end| rest[end..].starts_with([']', '}', ')', '>']))
            .map_or(after_item, |end| &rest[end..])
    };
    let size = text.len()
        - if is_closed {
            rest.len()
        } else {
            spoiled().len()
        };
    let is_alone = scan
        .lines
        .iter()
        .take(3)
        .filter(|line| !line.body.is_empty())
        .count()
        == 1;
    let is_doubtful = !is_alone && fault.is_none() && (bytes.len() < 2 * MIN_ITEMS || is_padded);
    Some(Literal {
        layout: if is_padded {
            "hex in brackets"
        } else {
            "list of numbers"
        },
        bytes,
        size,
        is_doubtful,
        fault,
    })
}

/// The contents of the string at the start, and the text after it. Only hex and escapes may run over a line's end.
fn quoted(text: &str) -> Option<(&str, &str)> {
    let quote = text
        .bytes()
        .next()
        .filter(|quote| matches!(quote, b'\'' | b'"'))?;
    let (mut is_escaped, mut is_hex, mut has_escape) = (false, true, false);
    for (at, octet) in text.bytes().enumerate().skip(1) {
        if octet == quote && !is_escaped {
            return Some((&text[1..at], &text[at + 1..]));
        }
        if octet == b'\n' && !is_hex && !has_escape {
            return None;
        }
        is_escaped = octet == b'\\' && !is_escaped;
        is_hex &= octet.is_ascii_hexdigit() || octet.is_ascii_whitespace();
        has_escape = is_escaped || has_escape && octet != b'\n';
    }
    None
}

/// Whether a string is Python's `b'…'`, by the text before it.
fn is_bytes(before: &str) -> bool {
    before
        .strip_suffix(['b', 'B'])
        .is_some_and(|before| !before.ends_with(char::is_alphanumeric))
}

/// The contents of the string at the start of `text` and of any that the language joins to it, and how much text they take.
fn joined(before: &str, text: &str, scan: &Scan<'_>) -> Option<(String, usize)> {
    let (first, mut rest) = quoted(text)?;
    let is_statement = before
        .strip_suffix('b')
        .unwrap_or(before)
        .trim_end()
        .ends_with(['(', '=']);
    let (mut parts, mut has_marks) = (vec![first], false);
    loop {
        let joint = rest.trim_start_matches([' ', '\t', '\n', '\\', '+', '.', '&']);
        let gap = &rest[..rest.len() - joint.len()];
        let is_marked =
            gap.contains(['\\', '+', '&']) || !gap.contains('\n') && escapes::has_numbers(first);
        // Strings on lines of their own may be one literal, or a program's output of several.
        let is_open = || {
            escapes::has_numbers(first)
                && !is_bytes(before)
                && parts.len() < MAX_UNMARKED_PARTS
                && scan.grade(&escapes::unescape(&parts.concat()).0) < Grade::Whole
        };
        let next = quoted(joint.strip_prefix('b').unwrap_or(joint));
        let Some((part, after)) =
            next.filter(|_| is_marked || !has_marks && (is_statement || is_open()))
        else {
            break;
        };
        has_marks |= is_marked;
        parts.push(part);
        rest = after;
    }
    Some((parts.concat(), text.len() - rest.len()))
}

/// The octets in a string, given the text around it.
fn string(
    before: &str,
    contents: &str,
    rest: &str,
    line: usize,
    scan: &mut Scan<'_>,
) -> Option<Literal> {
    let size = contents.len();
    if escapes::has_numbers(contents) || is_bytes(before) && plain::words(contents).is_none() {
        let (bytes, is_all) = escapes::unescape(contents);
        let fault = (!is_all).then(|| "This string has a character or an escape that is no octet, so the rest of its bytes are lost".into());
        return Some(Literal {
            layout: "string with escapes",
            is_doubtful: bytes.len() < MIN_ITEMS,
            bytes,
            size,
            fault,
        });
    }
    let is_marked =
        rest.starts_with(['H', 'O', 'h']) && !rest[1..].starts_with(|c: char| c.is_alphanumeric());
    let words: Option<Vec<_>> = contents.split('\n').map(plain::words).collect();
    let Some(words) = words
        .map(|words| words.concat())
        .filter(|words| !words.is_empty())
    else {
        let bytes = runs::base64(contents, false).filter(|_| !contents.contains(' '))?;
        return Some(Literal {
            layout: runs::BASE64,
            bytes,
            size,
            is_doubtful: true,
            fault: None,
        });
    };
    let digits: String = match Radix::of(words.iter()) {
        Radix::Hex if contents.contains('\n') || words.len() == 1 => {
            words.iter().map(|word| word.digits).collect()
        }
        _ if words.len() < MIN_ITEMS => return None,
        radix => plain::digits(&words, radix, Place::Line(line), scan.problems),
    };
    let is_number =
        !is_marked && words.len() == 1 && digits.bytes().all(|digit| digit.is_ascii_digit());
    if digits.len() % 2 == 1 && (is_number || digits.len() < 2 * NOTABLE_OCTETS) {
        return None;
    }
    let bytes = join::octets(
        &[Row {
            line,
            digits,
            is_apart: true,
        }],
        scan.problems,
    );
    let is_doubtful = !(is_marked && scan.lines.len() == 1);
    Some(Literal {
        layout: "string of hex",
        bytes,
        size,
        is_doubtful,
        fault: None,
    })
}

/// Escapes with no quotes around them, up to the end of the line.
fn bare_escapes(line: &str) -> Option<Literal> {
    if !escapes::has_numbers(line) || plain::words(line).is_some() {
        return None;
    }
    let (bytes, is_all) = escapes::unescape(line);
    let fault = (!is_all).then(|| {
        "This line has an escape that is no octet, so the rest of its bytes are lost".into()
    });
    Some(Literal {
        layout: "string with escapes",
        bytes,
        size: line.len(),
        is_doubtful: true,
        fault,
    })
}
