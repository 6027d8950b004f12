//! Numbers as text. Digits are taken from tables in pairs: in wasm a copy of fixed length is one
//! store, and any other is a call into the host.

/// Every pair of digits of `radix`, in order.
const fn pairs<const N: usize>(radix: usize, is_low_first: bool) -> [u8; N] {
    let (mut table, mut index) = ([0; N], 0);
    while index < N {
        let is_high = (index % 2 == 0) != is_low_first;
        let digit = if is_high {
            index / 2 / radix
        } else {
            index / 2 % radix
        };
        table[index] = b"0123456789ABCDEF"[digit];
        index += 1;
    }
    table
}

pub(super) const fn ascii(table: &[u8]) -> &str {
    match str::from_utf8(table) {
        Ok(text) => text,
        Err(_) => panic!("a table of digits is ASCII"),
    }
}

const DECIMAL: &str = ascii(&pairs::<200>(10, false));
const ADDRESS: &str = ascii(&pairs::<512>(16, true));

/// Appends a number below 100 as two digits.
#[inline]
pub fn write_two_digits(out: &mut String, number: u32) {
    out.push_str(&DECIMAL[2 * number as usize..][..2]);
}

/// Appends a number in decimal, faster than `write!` does.
#[inline]
pub fn write_number(out: &mut String, number: i64) {
    if let 0..=9 = number {
        return out.push(char::from(b'0' + number as u8));
    }
    if number < 0 {
        out.push('-');
    }
    write_magnitude(out, number.unsigned_abs());
}

fn write_magnitude(out: &mut String, number: u64) {
    // Four digits at a time. The same either way, and the narrow division is the quicker.
    let (high, low) = match u32::try_from(number) {
        Ok(narrow) => ((narrow / 10_000).into(), narrow % 10_000),
        Err(_) => (number / 10_000, (number % 10_000) as u32),
    };
    if high > 0 {
        write_magnitude(out, high);
    }
    match low {
        _ if high > 0 => write_two_digits(out, low / 100),
        0..=9 => return out.push(char::from(b'0' + low as u8)),
        10..=99 => {}
        100..=999 => out.push(char::from(b'0' + (low / 100) as u8)),
        _ => write_two_digits(out, low / 100),
    }
    write_two_digits(out, low % 100);
}

/// Appends the first `count` digits of an address, low nibble first.
pub fn write_address_digits(out: &mut String, octets: &[u8], count: usize) {
    let end = out.len() + count;
    for &octet in octets {
        out.push_str(&ADDRESS[2 * usize::from(octet)..][..2]);
    }
    out.truncate(end);
}

#[cfg(test)]
mod tests {
    #[test]
    fn numbers_are_written_as_the_standard_library_writes_them() {
        let powers = (3..19).flat_map(|power| [-1, 0, 1].map(|step| 10_i64.pow(power) + step));
        for number in (-1100..11_000).chain(powers).chain([i64::MIN, i64::MAX]) {
            let mut text = String::new();
            super::write_number(&mut text, number);
            assert_eq!(text, number.to_string());
        }
    }
}
