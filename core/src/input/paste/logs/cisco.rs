//! Cisco's `debug isdn q931`, which names what it leaves out, and `debug isdn q921`.

use super::{block_end, rebuild_q931_header};
use crate::input::Place;
use crate::input::paste::lines::{Line, after, direction, number, number_after};
use crate::input::paste::{Piece, Scan};
use crate::wire::{Layer, hex};

pub const Q921: &str = "Cisco debug isdn q921";

/// Twice the hex of the longest frame.
const MAX_VALUE_BYTES: usize = 1100;

/// IOS abbreviates, so a printed word need only start one of these, and further words may be missing.
#[rustfmt::skip]
const MESSAGES: [(&str, u8); 37] = [
    ("alerting", 0x01), ("call proceeding", 0x02), ("progress", 0x03), ("setup", 0x05), ("connect", 0x07),
    ("setup acknowledge", 0x0d), ("connect acknowledge", 0x0f), ("user information", 0x20), ("suspend", 0x25),
    ("suspend reject", 0x21), ("suspend acknowledge", 0x2d), ("resume", 0x26), ("resume reject", 0x22),
    ("resume acknowledge", 0x2e), ("hold", 0x24), ("hold acknowledge", 0x28), ("hold reject", 0x30), ("retrieve", 0x31),
    ("retrieve acknowledge", 0x33), ("retrieve reject", 0x37), ("disconnect", 0x45), ("restart", 0x46), ("release", 0x4d),
    ("restart acknowledge", 0x4e), ("release complete", 0x5a), ("segment", 0x60), ("facility", 0x62), ("register", 0x64),
    ("facility acknowledge", 0x6a), ("notify", 0x6e), ("facility reject", 0x72), ("status", 0x7d), ("status enquiry", 0x75),
    ("congestion control", 0x79), ("information", 0x7b), ("service", 0x0f), ("service acknowledge", 0x07),
];

#[rustfmt::skip]
const ELEMENTS: [(&str, u8); 40] = [
    ("segmented message", 0x00), ("change status", 0x01), ("bearer capability", 0x04), ("cause", 0x08),
    ("extended facility", 0x0d), ("call identity", 0x10), ("call state", 0x14), ("channel identification", 0x18),
    ("facility", 0x1c), ("progress indicator", 0x1e), ("network specific facilities", 0x20), ("network specific facility", 0x20),
    ("notification indicator", 0x27), ("display", 0x28), ("date time", 0x29), ("keypad facility", 0x2c),
    ("information request", 0x32), ("signal", 0x34), ("switchhook", 0x36), ("feature activation", 0x38),
    ("feature indication", 0x39), ("spid", 0x3a), ("service profile identification", 0x3a), ("endpoint identifier", 0x3b),
    ("connected number", 0x4c), ("connected subaddress", 0x4d), ("calling party number", 0x6c),
    ("calling party subaddress", 0x6d), ("called party number", 0x70), ("called party subaddress", 0x71),
    ("original called number", 0x73), ("redirecting number", 0x74), ("redirection number", 0x76),
    ("transit network selection", 0x78), ("restart indicator", 0x79), ("low layer compatibility", 0x7c),
    ("high layer compatibility", 0x7d), ("user user", 0x7e), ("user to user", 0x7e), ("transit network select", 0x78),
];

/// The code whose name the printed one abbreviates. A name with as many words comes before a longer one.
fn code_of(printed: &str, names: &[(&str, u8)]) -> Option<u8> {
    let printed = printed.to_ascii_lowercase();
    let words: Vec<&str> = printed
        .split(|c: char| !c.is_ascii_alphabetic())
        .filter(|word| !word.is_empty())
        .collect();
    let matches = |name: &str| {
        name.split(' ').count() >= words.len()
            && name
                .split(' ')
                .zip(&words)
                .all(|(full, word)| full.starts_with(word))
    };
    let fewest = names
        .iter()
        .filter(|(name, _)| matches(name))
        .map(|(name, _)| name.split(' ').count())
        .min()?;
    let mut codes = names
        .iter()
        .filter(|(name, _)| matches(name) && name.split(' ').count() == fewest)
        .map(|&(_, code)| code);
    codes
        .next()
        .filter(|&code| codes.all(|other| other == code))
}

/// The words after `TX ->` or `RX <-`.
fn after_arrow<'a>(line: &Line<'a>) -> Option<&'a str> {
    let at = line.raw.find("X ")?;
    let rest = line.raw[at + 1..].trim_start();
    rest.strip_prefix("->").or_else(|| rest.strip_prefix("<-"))
}

/// The name before ` i = `, and the value after it.
fn element(text: &str) -> Option<(&str, &str)> {
    let is_sign = |&(at, _): &(usize, &str)| {
        (at == 0 || text[..at].ends_with([' ', '\t']))
            && text[at + 1..].trim_start().starts_with('=')
    };
    let (at, _) = text.match_indices('i').find(is_sign)?;
    Some((text[..at].trim(), text[at + 1..].trim_start()[1..].trim()))
}

/// The value, joined with the lines that it is wrapped on to, and the index of the line after those.
fn wrapped(lines: &[Line<'_>], index: usize, value: &str) -> (String, usize) {
    let (mut value, mut end) = (value.to_owned(), index + 1);
    while let Some(line) = lines
        .get(end)
        .map(|line| line.body.trim())
        .filter(|line| !line.is_empty())
    {
        let first = line.split([',', ' ']).next().unwrap_or_default();
        let is_more_hex = (value.ends_with(|c: char| c.is_ascii_hexdigit())
            || value.ends_with("0x"))
            && !value.contains(" - ")
            && first.bytes().all(|octet| octet.is_ascii_hexdigit());
        let is_next_part =
            (value.is_empty() || value.ends_with([',', '='])) && line.starts_with(['0', '\'', '`']);
        if !is_more_hex && !is_next_part || value.len() > MAX_VALUE_BYTES || element(line).is_some()
        {
            break;
        }
        value.push_str(line);
        end += 1;
    }
    (value, end)
}

/// The octets of `0x2183, '2125550101'`, and whether those are all.
fn contents(mut text: &str) -> (Vec<u8>, bool) {
    let mut octets = Vec::new();
    loop {
        // Words that explain the value follow a space.
        let is_apart = text.trim_start_matches(',').starts_with([' ', '\t']) && !octets.is_empty();
        text = text.trim_start_matches([' ', '\t', ',']);
        if let Some(digits) = text.strip_prefix("0x") {
            let count = digits.bytes().take_while(u8::is_ascii_hexdigit).count();
            octets.extend(hex::decode(&digits[..count & !1]).unwrap_or_default());
            text = &digits[count & !1..];
        } else if let Some(quoted) = text.strip_prefix(['\'', '`', '"']) {
            // A name may have an apostrophe in it.
            let is_end = |&(at, _): &(usize, &str)| {
                let rest = &quoted[at + 1..];
                rest.is_empty()
                    || rest.starts_with([' ', '\t']) && !quoted[at + 1..].ends_with('\'')
                    || rest.strip_prefix(',').is_some_and(|next| {
                        next.trim_start().starts_with(['0', '\'', '`', 'N', 'P'])
                    })
            };
            let Some((end, _)) = quoted
                .match_indices(['\'', '`', '"'])
                .find(is_end)
                .filter(|(end, _)| quoted[..*end].is_ascii())
            else {
                return (octets, false);
            };
            octets.extend(quoted[..end].bytes());
            text = &quoted[end + 1..];
        } else {
            return (
                octets,
                text.is_empty() || text.starts_with("N/A") || is_apart && !is_more_hex(text),
            );
        }
    }
}

/// Whether text goes on with hex, as when a value is broken by a space.
fn is_more_hex(text: &str) -> bool {
    text.split([' ', ',']).next().is_some_and(|word| {
        word.bytes()
            .all(|octet| octet.is_ascii_hexdigit() || octet == b'.')
    })
}

/// The elements of one octet, which have no ` i = `.
fn single_octet(text: &str) -> Option<u8> {
    let text = text.trim().to_ascii_lowercase();
    if let Some(codeset) = number_after(&text, "shift to codeset") {
        return Some(if text.contains("non") { 0x98 } else { 0x90 } | codeset as u8 & 7);
    }
    [("sending complete", 0xa1), ("more data", 0xa0)]
        .iter()
        .find(|(name, _)| {
            text.split_once(name).is_some_and(|(before, _)| {
                !before.contains('\'') || before.matches('\'').count() > 1
            })
        })
        .map(|&(_, octet)| octet)
}

/// `Q931: TX -> SETUP pd = 8  callref = 0x0001`, then the contents of each element.
pub fn q931(scan: &mut Scan<'_>, index: usize) -> Option<usize> {
    let lines = scan.lines;
    let first = after_arrow(&lines[index])?;
    let is_wrapped = !first.contains("0x") && !first.contains("N/A") && !first.contains("sapi");
    let below = lines
        .get(index + 1)
        .filter(|_| is_wrapped)
        .map(|line| [first, line.body].join(" "));
    let header = below.unwrap_or_else(|| wrapped(lines, index, first).0);
    let (name, rest) = header
        .split_once("pd")
        .filter(|(_, rest)| rest.contains("callref"))?;
    let end = block_end(lines, index + 1, |line| {
        after_arrow(line).is_some() && (line.raw.contains("pd") || !line.raw.contains("sapi"))
    });
    let mut piece = Piece::new(
        lines[index].number,
        "Cisco debug isdn q931",
        Some(Layer::Q931),
        Vec::new(),
    );
    piece.direction = direction(lines[index].raw.strip_suffix(first)?);
    let Some(message_type) = code_of(name, &MESSAGES) else {
        scan.problems.error(Place::Line(piece.line), format!("The message type \"{}\" is not known, so its bytes can't be rebuilt. Use debug isdn q921", name.trim()));
        return Some(index + 1);
    };
    let (reference, is_all) =
        contents(after(rest, "callref")?.trim_start_matches([' ', '\t', '=']));
    if reference.len() > 2 || !is_all && reference.is_empty() {
        scan.problems.error(
            Place::Line(piece.line),
            "The call reference is cut, so the message's bytes can't be rebuilt",
        );
        return Some(index + 1);
    }
    rebuild_q931_header(
        &mut piece,
        number(rest, 10)?.0 as u8,
        &reference,
        message_type,
    );
    if rest.matches("callref").count() > 1 {
        scan.problems.error(
            Place::Line(piece.line),
            "The line ends of this log are lost, so its messages can't be told apart",
        );
        return Some(index + 1);
    }
    read_elements(scan, rest, Place::Line(piece.line), &mut piece);
    let mut at = index + 1 + usize::from(is_wrapped);
    while at < end {
        let (text, after) = if element(lines[at].body).is_some() {
            wrapped(lines, at, lines[at].body)
        } else {
            (lines[at].body.into(), at + 1)
        };
        if !text.contains("sapi")
            && !text.contains("Q921")
            && read_elements(scan, &text, Place::Line(lines[at].number), &mut piece)
        {
            scan.take(at..after);
        }
        at = after;
    }
    scan.pieces.push(piece);
    Some(index + 1)
}

/// Appends the elements that a line names. It has several if it came from a web page. False means that it has none.
fn read_elements(scan: &mut Scan<'_>, text: &str, place: Place, piece: &mut Piece) -> bool {
    let (mut rest, size) = (text, piece.bytes.len());
    let is_run_on = element(text)
        .is_some_and(|(before, value)| before.contains("callref") || element(value).is_some());
    loop {
        let (before, value) = element(rest).unwrap_or((rest, ""));
        if let Some(octet) = single_octet(before) {
            piece.rebuild(&[octet]);
        }
        let words: Vec<&str> = before.split_whitespace().collect();
        let is_word = |word: &str| {
            word.chars()
                .all(|c| c.is_ascii_alphabetic() || matches!(c, '-' | '/' | '.'))
        };
        let name =
            &words[words.len() - words.iter().rev().take_while(|word| is_word(word)).count()..];
        let numbered =
            after(before, "IE 0x").and_then(|code| u8::try_from(number(code, 16)?.0).ok());
        if element(rest).is_none() || name.is_empty() && numbered.is_none() {
            return piece.bytes.len() > size;
        }
        let named = (0..if is_run_on { name.len() } else { 1 })
            .find_map(|skipped| code_of(&name[skipped..].join(" "), &ELEMENTS));
        let own = element(value).map_or(value, |(own, _)| own);
        let ((octets, is_all), name) = (contents(own), name.join(" "));
        match numbered.or(named).zip(u8::try_from(octets.len()).ok()) {
            Some((code, size)) => {
                piece.rebuild(&[code, size]);
                piece.bytes.extend(octets);
                if !is_all {
                    scan.problems.error(place, format!("The value of \"{name}\" is cut, or has an odd count of digits"));
                }
            }
            None => scan.problems.error(place, format!("The element \"{name}\" is not known, so it is left out of the rebuilt message. Use debug isdn q921")),
        }
        rest = value;
    }
}

/// `Q921: User TX -> INFO sapi=0 tei=0, ns=0 nr=0`, then `i = 0x0802…`, which is the whole of Q.931.
pub fn q921(scan: &mut Scan<'_>, index: usize) -> Option<usize> {
    let lines = scan.lines;
    let header = after_arrow(&lines[index])?;
    let access_point = number_after(header, "sapi")?;
    let below = lines
        .iter()
        .enumerate()
        .skip(index)
        .take(4)
        .take_while(|(at, line)| *at == index || after_arrow(line).is_none());
    let is_payload = |(name, _): &(&str, &str)| {
        name.is_empty() || name.ends_with(|c: char| c == ':' || c.is_ascii_digit())
    };
    let Some((at, (_, value))) = below
        .filter_map(|(at, line)| Some((at, element(line.body).filter(is_payload)?)))
        .next()
    else {
        return Some(index + 1);
    };
    let (value, end) = wrapped(lines, at, value);
    let (octets, is_all) = contents(&value);
    // Other access points carry packet data and the management of TEIs.
    if access_point == 0 {
        if !is_all {
            scan.problems.error(
                Place::Line(lines[at].number),
                "The message is cut, or has an odd count of digits",
            );
        }
        let piece = Piece::new(lines[index].number, Q921, Some(Layer::Q931), octets);
        scan.pieces.push(Piece {
            direction: direction(lines[index].raw.strip_suffix(header)?),
            ..piece
        });
    }
    Some(end)
}
