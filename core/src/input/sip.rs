//! ISUP in the bodies of SIP messages (RFC 3204, Q.1912.5).

use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD;

use crate::wire::Variant;

pub const MEDIA_TYPE: &str = "application/isup";
/// How far before a part its message's headers are looked for.
const MAX_HEAD_BYTES: usize = 16 << 10;

/// Room for the longest ISUP message, even as a dump.
const MAX_BODY_BYTES: usize = 4 << 10;
pub const PAST_LIMIT: &str = "The ISUP part is past the limit of 4 KiB, so it is not read";

/// A body or body part of type `application/isup`.
pub struct Part<'a> {
    /// Where its `Content-Type` line starts.
    pub start: usize,
    /// Where its body starts.
    pub body_start: usize,
    pub body: &'a [u8],
    pub variant: Option<Variant>,
    pub is_base64: bool,
    /// With no circuit, this is what the messages of one call share.
    pub call_id: &'a [u8],
    /// The length that its own headers give.
    pub length: Option<usize>,
}

impl Part<'_> {
    pub fn is_past_limit(&self) -> bool {
        self.body.len() > MAX_BODY_BYTES
    }
}

/// Where `word`, which is in lower case, first is in any case.
pub fn find(bytes: &[u8], word: &str) -> Option<usize> {
    let word = word.as_bytes();
    bytes
        .windows(word.len())
        .position(|window| window[0] | 0x20 == word[0] | 0x20 && window.eq_ignore_ascii_case(word))
}

/// Whether a line is that of a request or a response.
pub fn is_start(bytes: &[u8]) -> bool {
    let method = bytes
        .iter()
        .take_while(|octet| octet.is_ascii_uppercase())
        .count();
    let has_uri = [&b" sip:"[..], b" sips:", b" tel:", b" urn:"]
        .iter()
        .any(|scheme| bytes[method..].starts_with(scheme));
    bytes.starts_with(b"SIP/2.0 ") || method >= 3 && has_uri
}

/// The size of the message at the start of a stream, once its headers are there.
pub fn size(bytes: &[u8]) -> Option<usize> {
    let head = find(bytes, "\r\n\r\n")? + 4;
    Some(head.saturating_add(content_length(&bytes[..head]).unwrap_or(0)))
}

/// The value of the last `Call-ID` header, which is that of the message whose part follows.
fn call_id(before: &[u8]) -> &[u8] {
    let mut lines =
        before[before.len().saturating_sub(MAX_HEAD_BYTES)..].rsplit(|&octet| octet == b'\n');
    lines
        .find_map(|line| header_value(line, &["call-id", "i"]))
        .unwrap_or_default()
}

/// The variant that the parameters of the media type name.
pub fn variant(parameters: &[u8]) -> Option<Variant> {
    let names = [
        ("ansi", Variant::Ansi),
        ("gr317", Variant::Ansi),
        ("gr394", Variant::Ansi),
        ("ttc", Variant::Japan),
        ("itu", Variant::Itu),
        ("etsi", Variant::Itu),
    ];
    let named = names
        .into_iter()
        .filter_map(|(name, variant)| Some((find(parameters, name)?, variant)));
    named.min_by_key(|&(at, _)| at).map(|(_, variant)| variant)
}

/// The octets of base64 text, with any white space and padding.
pub fn from_base64(text: &[u8]) -> Option<Vec<u8>> {
    let packed: Vec<u8> = text
        .iter()
        .copied()
        .filter(|octet| !octet.is_ascii_whitespace())
        .collect();
    let padding = packed
        .iter()
        .rev()
        .take(2)
        .take_while(|&&octet| octet == b'=')
        .count();
    STANDARD_NO_PAD
        .decode(&packed[..packed.len() - padding])
        .ok()
}

/// A header's name and value.
fn header(line: &[u8]) -> Option<(&[u8], &[u8])> {
    let colon = line.iter().position(|&octet| octet == b':')?;
    let name = line[..colon].trim_ascii();
    let is_name = name.first()?.is_ascii_alphabetic()
        && name
            .iter()
            .all(|&octet| octet.is_ascii_alphanumeric() || matches!(octet, b'-' | b'_' | b'.'));
    // `a1:0b:02` is hex.
    (is_name && !(name.len() == 2 && name.iter().all(u8::is_ascii_hexdigit)))
        .then(|| (name, line[colon + 1..].trim_ascii()))
}

fn header_value<'a>(head: &'a [u8], names: &[&str]) -> Option<&'a [u8]> {
    let mut headers = head.split(|&octet| octet == b'\n').filter_map(header);
    headers
        .find(|(name, _)| {
            names
                .iter()
                .any(|wanted| name.eq_ignore_ascii_case(wanted.as_bytes()))
        })
        .map(|(_, value)| value)
}

fn content_length(head: &[u8]) -> Option<usize> {
    std::str::from_utf8(header_value(head, &["content-length", "l"])?)
        .ok()?
        .trim_end_matches('.')
        .parse()
        .ok()
}

fn line_at(bytes: &[u8], start: usize) -> &[u8] {
    bytes[start..]
        .split_inclusive(|&octet| octet == b'\n')
        .next()
        .unwrap_or_default()
}

fn line_start(bytes: &[u8], at: usize) -> usize {
    bytes[..at]
        .iter()
        .rposition(|&octet| octet == b'\n')
        .map_or(0, |end| end + 1)
}

/// Whether a line is empty. ngrep shows the carriage return as a dot.
fn is_blank(line: &[u8]) -> bool {
    matches!(line.trim_ascii(), b"" | b".")
}

/// Every ISUP part of one or more messages.
pub fn parts(bytes: &[u8]) -> Vec<Part<'_>> {
    let (mut parts, mut from) = (Vec::new(), 0);
    while let Some(at) = find(&bytes[from..], MEDIA_TYPE).map(|at| from + at) {
        let start = from + line_start(&bytes[from..], at - from);
        let line = line_at(bytes, start);
        let part = header_value(line, &["content-type", "c"])
            .filter(|value| find(value, MEDIA_TYPE) == Some(0))
            .map(|_| part_at(bytes, from, start));
        from = part
            .as_ref()
            .map_or(start + line.len(), |part| part.body_start + part.body.len());
        parts.extend(part);
    }
    parts
}

/// The part whose `Content-Type` line is at `start`. Nothing before `floor` belongs to it.
fn part_at(bytes: &[u8], floor: usize, start: usize) -> Part<'_> {
    let is_header = |line: &[u8]| {
        header(line).is_some()
            || matches!(line.first(), Some(b' ' | b'\t'))
                && line.contains(&b'=')
                && line.contains(&b';')
    };
    let (mut head_start, mut before) = (start, &[][..]);
    while head_start > floor.max(start.saturating_sub(MAX_HEAD_BYTES)) {
        let previous = line_start(bytes, head_start - 1);
        before = &bytes[previous..head_start];
        if is_blank(before) || before.trim_ascii_start().starts_with(b"--") || is_start(before) {
            break;
        }
        head_start = previous;
    }
    let mut end = start;
    loop {
        let line = line_at(bytes, end);
        // Parameters may be folded on to a line of their own.
        if !is_header(line)
            && !["version=", "base="]
                .iter()
                .any(|key| find(line.trim_ascii_start(), key) == Some(0))
        {
            break;
        }
        end += line.len();
    }
    let head = &bytes[head_start..end];
    let body_start = end
        + Some(line_at(bytes, end))
            .filter(|line| is_blank(line))
            .map_or(0, <[u8]>::len);
    // Looks far enough past the limit to see the boundary of a part that is within it.
    let (rest, length) = (
        &bytes[body_start..bytes.len().min(body_start + 2 * MAX_BODY_BYTES)],
        content_length(head),
    );
    let is_crlf = line_at(bytes, start).ends_with(b"\r\n");
    let boundary = Some(before.trim_ascii())
        .filter(|line| line.starts_with(b"--") && line.iter().any(u8::is_ascii_alphanumeric));
    let body = match boundary.map(|boundary| boundary.strip_suffix(b".").unwrap_or(boundary)) {
        Some(boundary) => {
            // Some gateways leave out the line end that belongs before the boundary.
            let size = rest
                .windows(boundary.len())
                .position(|window| window == boundary)
                .unwrap_or_else(|| text_size(rest));
            let body = &rest[..size];
            body.strip_suffix(if is_crlf { &b"\r\n"[..] } else { b"\n" })
                .unwrap_or(body)
        }
        None => match length {
            Some(length) if is_binary(&rest[..length.min(rest.len())]) => {
                &rest[..length.min(rest.len())]
            }
            Some(0) => &[],
            _ => &rest[..text_size(rest)],
        },
    };
    let is_base64 = header_value(head, &["content-transfer-encoding"])
        .is_some_and(|value| find(value, "base64").is_some());
    Part {
        start,
        body_start,
        body,
        variant: variant(&bytes[start..end]),
        is_base64,
        length,
        call_id: call_id(&bytes[floor..start]),
    }
}

/// Whether the octets hold any that text doesn't.
pub fn is_binary(bytes: &[u8]) -> bool {
    bytes
        .iter()
        .any(|octet| matches!(octet, 0..=8 | 0x0e..=0x1a | 0x1c..=0x1f))
}

/// The size of a body whose end nothing states: up to an empty line, a rule or the next message.
fn text_size(rest: &[u8]) -> usize {
    let lines = rest.split_inclusive(|&octet| octet == b'\n');
    let mut has_begun = false;
    let mut goes_on = |line: &[u8]| {
        let is_empty = line.trim_ascii().is_empty();
        has_begun |= !is_empty;
        !(has_begun && is_empty || line.trim_ascii_start().starts_with(b"--") || is_start(line))
    };
    lines
        .take_while(|line| goes_on(line))
        .map(<[u8]>::len)
        .sum()
}
