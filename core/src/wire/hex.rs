//! Octets as hexadecimal text.

const DIGITS: &[u8; 16] = b"0123456789abcdef";

/// Appends `octets` in lower case, with no separators.
#[inline]
pub fn write(out: &mut String, octets: &[u8]) {
    out.reserve(octets.len() * 2);
    for octet in octets {
        out.push(char::from(DIGITS[usize::from(octet >> 4)] & 0x7f));
        out.push(char::from(DIGITS[usize::from(octet & 15)] & 0x7f));
    }
}

/// `octets` in lower case, with no separators.
pub fn encode(octets: &[u8]) -> String {
    let mut out = String::new();
    write(&mut out, octets);
    out
}

/// The octets of an even count of hex digits. White space is ignored.
///
/// ```
/// assert_eq!(ringback_core::wire::hex::decode("0c 02"), Some(vec![12, 2]));
/// ```
pub fn decode(text: &str) -> Option<Vec<u8>> {
    let mut octets = Vec::with_capacity(text.len() / 2);
    let mut digits = text.chars().filter(|c| !c.is_ascii_whitespace());
    while let Some(high) = digits.next() {
        octets.push((high.to_digit(16)? << 4 | digits.next()?.to_digit(16)?) as u8);
    }
    Some(octets)
}
