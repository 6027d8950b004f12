//! Text as editors, mail programs and Windows save it.

use std::borrow::Cow;

/// Windows-1252 differs from Latin-1 only in 0x80 to 0x9f.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
/// How much of a file without a byte-order mark is looked at to tell UTF-16.
const SAMPLE_OCTETS: usize = 1024;

/// The text of a file in UTF-8, UTF-16, UTF-32 or Windows-1252, without its byte-order mark.
///
/// ```
/// use ringback_core::input::decode_text;
///
/// assert_eq!(decode_text(b"\xff\xfeA\0 \0"), "A ");
/// assert_eq!(decode_text(b"\x93caf\xe9\x94"), "“café”");
/// ```
pub fn decode_text(bytes: &[u8]) -> Cow<'_, str> {
    match bytes {
        [0xef, 0xbb, 0xbf, rest @ ..] => narrow(rest),
        [0xff, 0xfe, 0, 0, rest @ ..] => utf32(rest, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, rest @ ..] => utf32(rest, u32::from_be_bytes),
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        _ if is_wide(bytes, u16::from_le_bytes) => utf16(bytes, u16::from_le_bytes),
        _ if is_wide(bytes, u16::from_be_bytes) => utf16(bytes, u16::from_be_bytes),
        _ => narrow(bytes),
    }
}

/// Whether most 16-bit units are printable ASCII, which no 8-bit text gives.
fn is_wide(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> bool {
    let (pairs, _) = bytes[..bytes.len().min(SAMPLE_OCTETS)].as_chunks();
    let is_ascii = |pair: &&[u8; 2]| matches!(unit(**pair), 9 | 10 | 13 | 0x20..0x7f);
    pairs.iter().filter(is_ascii).count() * 3 > pairs.len() * 2
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Cow<'static, str> {
    let units = bytes.as_chunks().0.iter().map(|pair| unit(*pair));
    char::decode_utf16(units)
        .map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER))
        .collect()
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Cow<'static, str> {
    let units = bytes.as_chunks().0.iter().map(|four| unit(*four));
    units
        .map(|unit| char::from_u32(unit).unwrap_or(char::REPLACEMENT_CHARACTER))
        .collect()
}

/// UTF-8, with Windows-1252 for each octet that isn't: files that were appended to mix the two.
fn narrow(bytes: &[u8]) -> Cow<'_, str> {
    if let Ok(text) = std::str::from_utf8(bytes) {
        return Cow::Borrowed(text);
    }
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        for &octet in chunk.invalid() {
            let special = WINDOWS_1252
                .chars()
                .nth(usize::from(octet.wrapping_sub(0x80)));
            text.push(special.unwrap_or(char::from(octet)));
        }
    }
    Cow::Owned(text)
}

/// The same text with `\n` for every line end, and plain spaces, quotes and hyphens for typographic ones.
///
/// Lines keep their numbers, and characters their columns.
///
/// ```
/// assert_eq!(ringback_core::input::tidy_text("A\u{a0}sends “hi”\r\n"), "A sends \"hi\"\n");
/// ```
pub fn tidy_text(text: &str) -> Cow<'_, str> {
    let text = text.trim_start_matches('\u{feff}');
    if text.is_ascii()
        && !text
            .bytes()
            .any(|octet| matches!(octet, b'\r' | 0x0b | 0x0c | 0x1a))
    {
        return Cow::Borrowed(text);
    }
    let mut tidy = String::with_capacity(text.len());
    let mut chars = text.chars();
    while let Some(c) = chars.next() {
        tidy.push(match c {
            // A file that was converted twice ends its lines in CR CR LF.
            '\r' if chars.as_str().starts_with('\n') || chars.as_str().starts_with("\r\n") => {
                continue;
            }
            '\r' | '\u{85}' | '\u{2028}' | '\u{2029}' => '\n',
            '\u{b}'
            | '\u{c}'
            | '\u{1a}'
            | '\u{a0}'
            | '\u{2000}'..='\u{200f}'
            | '\u{202f}'
            | '\u{205f}'
            | '\u{2060}'
            | '\u{3000}'
            | '\u{feff}' => ' ',
            '‘' | '’' | '‚' | '‛' | '′' | '´' => '\'',
            '“' | '”' | '„' | '‟' | '″' => '"',
            '\u{2010}'..='\u{2015}' | '\u{2212}' => '-',
            _ => c,
        });
    }
    Cow::Owned(tidy)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_gives_the_same_text() {
        let text = "title Zoë’s call\n";
        let units = || text.encode_utf16();
        let little: Vec<u8> = units().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = units().flat_map(u16::to_be_bytes).collect();
        let wide: Vec<u8> = text
            .chars()
            .flat_map(|c| u32::from(c).to_le_bytes())
            .collect();
        for bytes in [
            [b"\xef\xbb\xbf", text.as_bytes()].concat(),
            [&b"\xff\xfe"[..], &little].concat(),
            [&b"\xfe\xff"[..], &big].concat(),
            [&b"\xff\xfe\0\0"[..], &wide].concat(),
            b"title Zo\xeb\x92s call\n".to_vec(),
            little,
            big,
        ] {
            assert_eq!(decode_text(&bytes), text);
        }
    }

    #[test]
    fn every_line_end_counts_once() {
        assert_eq!(
            tidy_text("a\r\nb\rc\r\r\nd\u{2028}e\r\r"),
            "a\nb\nc\nd\ne\n\n"
        );
    }
}
