//! Dumps: rows of an offset, cells and perhaps the same octets as characters.
//!
//! No tool is named here. The next row's offset says how many octets a row has, and the characters
//! confirm where the cells end and in which order their octets are.

use super::lines::{self, Line};
use super::runs::{self, Source};
use super::{MAX_TEXT_BYTES, Piece, Scan};
use crate::input::join::{self, Grade};
use crate::input::problem::Problems;
use crate::input::{Direction, Options, Place};
use crate::wire::hex;

/// A `*` row may stand for this many octets.
const MAX_REPEATED_OCTETS: usize = 1 << 13;
/// How many lines of other text may part two rows.
const MAX_GAP_LINES: usize = 3;

/// How the cells of a dump are written.
#[derive(Clone, Copy, PartialEq)]
enum Cells {
    Hex,
    /// Numbers of several octets, the lowest first.
    HexWords,
    Binary,
    Octal,
    OctalWords,
    Decimal,
    DecimalWords,
    /// Characters, escapes and octal, as `od -c` has them.
    Characters,
}

impl Cells {
    /// What the first row suggests.
    fn of(row: &Row<'_>) -> Self {
        let cells: Vec<&str> = row
            .rest
            .split_whitespace()
            .take_while(|cell| !cell.starts_with(['|', '>']))
            .take(6)
            .collect();
        let all = |width: usize, radix: u32| {
            cells.len() > 1
                && cells
                    .iter()
                    .all(|cell| cell.len() == width && cell.chars().all(|c| c.is_digit(radix)))
        };
        // Only od and hexdump write an offset as six or seven digits, and they take words as the machine does.
        let is_od = matches!(row.offset.len(), 6 | 7) && !row.is_marked;
        let is_decimal = || {
            row.rest
                .split_whitespace()
                .all(|cell| cell.parse::<u8>().is_ok() && (cell == "0" || !cell.starts_with('0')))
        };
        let is_characters = || {
            let is_in_columns = row.rest.as_bytes().chunks(4).all(|cell| {
                cell.len() == 4
                    && cell[0] == b' '
                    && (cell[1] != b' ' || matches!(cell[2], b' ' | b'\\'))
            });
            is_in_columns
                && !is_decimal()
                && row.rest.split_whitespace().any(|cell| cell.len() != 3)
        };
        match cells.first().map_or(0, |cell| cell.len()) {
            _ if all(8, 2) && row.is_marked => Self::Binary,
            _ if is_od && is_characters() => Self::Characters,
            _ if is_od && all(3, 8) && !is_decimal() => Self::Octal,
            _ if is_od && all(6, 8) => Self::OctalWords,
            _ if is_od && all(5, 10) => Self::DecimalWords,
            _ if is_od
                && is_decimal()
                && row.rest.split_whitespace().any(|cell| cell.len() != 2) =>
            {
                Self::Decimal
            }
            4 | 8 | 16 if is_od => Self::HexWords,
            _ => Self::Hex,
        }
    }

    fn append(self, cell: &str, out: &mut Vec<u8>) -> Option<()> {
        let octet = |radix| {
            u8::from_str_radix(cell, radix)
                .ok()
                .filter(|_| !cell.starts_with('+'))
        };
        match self {
            Self::Hex | Self::HexWords => {
                let start = out.len();
                out.extend(hex::decode(cell.strip_prefix("0x").unwrap_or(cell))?);
                if self == Self::HexWords {
                    out[start..].reverse();
                }
            }
            Self::Binary => out.push(octet(2).filter(|_| cell.len() == 8)?),
            Self::Octal => out.push(octet(8)?),
            Self::Decimal => out.push(octet(10)?),
            Self::OctalWords => out.extend(u16::from_str_radix(cell, 8).ok()?.to_le_bytes()),
            Self::DecimalWords => out.extend(cell.parse::<u16>().ok()?.to_le_bytes()),
            Self::Characters => match (cell.len(), super::escapes::unescape(cell)) {
                (0, _) => out.push(b' '),
                (1, _) => out.extend(cell.bytes()),
                (2, (octets, true)) if octets.len() == 1 => out.extend(octets),
                _ => out.push(octet(8)?),
            },
        }
        Some(())
    }

    fn layout(self) -> &'static str {
        match self {
            Self::Hex => "hex dump",
            Self::HexWords => "hex dump of little-endian words",
            Self::Binary => "binary dump",
            Self::Octal | Self::OctalWords => "octal dump",
            Self::Decimal | Self::DecimalWords => "decimal dump",
            Self::Characters => "character dump",
        }
    }
}

/// A line that starts with what may be an offset.
struct Row<'a> {
    offset: &'a str,
    /// Whether a colon, a bar or `0x` sets the offset apart.
    is_marked: bool,
    rest: &'a str,
}

impl<'a> Row<'a> {
    fn of(text: &'a str) -> Option<Self> {
        let start = text.trim_start().trim_start_matches(['[', '|', '+']);
        let digits = start.strip_prefix("0x").unwrap_or(start);
        let (offset, after) =
            digits.split_at(digits.bytes().take_while(u8::is_ascii_hexdigit).count());
        // A debugger names the place: `0x601040 <message+8>:`.
        let after = after
            .strip_prefix(" <")
            .and_then(|name| name.split_once('>'))
            .map_or(after, |(_, rest)| rest);
        let after = after.strip_prefix('h').unwrap_or(after);
        let unmarked = [":", "]:", "]", "|", " :", " |", " -"]
            .iter()
            .find_map(|mark| after.strip_prefix(mark));
        let rest = unmarked.unwrap_or(after);
        let is_marked = unmarked.is_some() || digits.len() < start.len() && offset.len() > 2;
        ((1..=16).contains(&offset.len()) && (rest.is_empty() || rest.starts_with([' ', '\t'])))
            .then_some(Self {
                offset,
                is_marked,
                rest,
            })
    }

    /// The row that starts at a later word of the line, whose earlier words are a logger's.
    fn within(text: &'a str) -> Option<Self> {
        let starts = text
            .match_indices([' ', '\t'])
            .take(12)
            .map(|(at, _)| &text[at..]);
        starts
            .filter_map(Self::of)
            .find(|row| row.offset.len() >= 4 && row.offset.starts_with('0') && row.rest.len() > 2)
    }

    fn value(&self, radix: u32) -> Option<u64> {
        u64::from_str_radix(self.offset, radix).ok()
    }
}

/// The octets of a row, and whether characters follow them.
#[derive(Default)]
struct Octets {
    bytes: Vec<u8>,
    has_characters: bool,
    /// The text after the cells, if it isn't their characters.
    is_cluttered: bool,
}

/// Reads cells up to the characters, or up to `most` octets.
fn octets(text: &str, cells: Cells, most: usize, expects_characters: bool) -> Octets {
    let mut bytes = Vec::new();
    if cells == Cells::Characters {
        let columns = text
            .as_bytes()
            .chunks(4)
            .map(|cell| std::str::from_utf8(cell).unwrap_or("??").trim());
        let is_cluttered = columns
            .take(most)
            .any(|cell| cells.append(cell, &mut bytes).is_none());
        return Octets {
            bytes,
            has_characters: false,
            is_cluttered,
        };
    }
    // After each cell: how many octets there are, and the text that is left.
    let mut stops: Vec<(usize, &str)> = Vec::new();
    let mut rest = text;
    while bytes.len() < most {
        let start = rest.trim_start_matches([' ', '\t', ',']);
        let start = ["- ", "-", "| "]
            .iter()
            .find_map(|joint| start.strip_prefix(joint))
            .map_or(start, str::trim_start);
        let (cell, after) =
            start.split_at(start.find([' ', '\t', '-', ',']).unwrap_or(start.len()));
        if cell.is_empty() || cells.append(cell, &mut bytes).is_none() {
            break;
        }
        rest = after;
        stops.push((bytes.len(), rest));
    }
    let is_set_off = |rest: &str| rest.starts_with("  ") || rest.starts_with('\t');
    let is_confirmed = |&&(size, rest): &&(usize, &str)| {
        let may_be_cells = !expects_characters
            && !is_set_off(rest)
            && rest
                .bytes()
                .all(|octet| octet.is_ascii_hexdigit() || octet == b' ');
        !may_be_cells && rest.len() <= 4 * size + 80 && shows(rest, &bytes[..size])
    };
    if let Some(&(size, _)) = stops.iter().rev().take(64).find(is_confirmed) {
        bytes.truncate(size);
        return Octets {
            bytes,
            has_characters: true,
            is_cluttered: false,
        };
    }
    // Without confirmation, a gap that is wider than any between groups of cells ends them.
    let is_wide = |&&(size, rest): &&(usize, &str)| {
        cells == Cells::Hex
            && (rest.starts_with("    ") || rest.starts_with("   ") && size % 4 != 0)
            && !text.starts_with("    ")
    };
    let (size, rest) = stops
        .iter()
        .find(is_wide)
        .or(stops.last())
        .copied()
        .unwrap_or((0, text));
    bytes.truncate(size);
    Octets {
        bytes,
        has_characters: false,
        is_cluttered: !is_set_off(rest) && !rest.trim().is_empty() && size < most,
    }
}

/// Whether the text is those octets as characters, with a stand-in for each that can't be printed. Spaces don't count.
fn shows(text: &str, bytes: &[u8]) -> bool {
    let text = text.trim();
    let framed = [('|', '|'), ('>', '<'), ('[', ']'), ('*', '*'), ('"', '"')]
        .iter()
        .find_map(|&(open, close)| text.strip_prefix(open)?.strip_suffix(close));
    let is_same = |text: &str| {
        let mut shown = text.chars().filter(|c| !c.is_whitespace()).peekable();
        let mut has_match = |&octet: &u8| match octet {
            // tcpdump has a dot for a space.
            b' ' => {
                text.contains(' ')
                    || shown.next_if_eq(&'.').is_some()
                    || shown.peek().is_none()
                    || !text.starts_with('.')
            }
            0x21..0x7f => shown.next() == Some(char::from(octet)),
            _ => shown.next().is_some_and(|c| c == '.' || !c.is_ascii()),
        };
        !text.is_empty() && bytes.iter().all(&mut has_match) && shown.next().is_none()
    };
    [Some(text), framed, text.strip_prefix(['|', ';'])]
        .into_iter()
        .flatten()
        .any(is_same)
}

/// A dump in the reading.
struct Dump {
    cells: Cells,
    bytes: Vec<u8>,
    /// How many rows have characters that agree with their cells.
    confirmed: usize,
    /// How many rows and final offsets have confirmed it.
    rows: usize,
    /// The line after its last.
    end: usize,
    fault: Option<(usize, &'static str)>,
}

fn row_at<'a>(line: &Line<'a>, is_prefixed: bool) -> Option<Row<'a>> {
    if is_prefixed {
        Row::within(line.body)
    } else {
        Row::of(line.body)
    }
}

/// The dump that starts on this line, if one does.
fn dump_at(scan: &Scan<'_>, start: usize, is_prefixed: bool) -> Option<Dump> {
    let lines = scan.lines;
    let first = row_at(&lines[start], is_prefixed)?;
    let is_zero = first.value(16) == Some(0);
    let first_cell = first.rest.split_whitespace().next()?;
    // A short number before eight bits starts a row of an analyser's table.
    if first.offset.len() < 4
        && first_cell.len() == 8
        && first_cell.bytes().all(|bit| matches!(bit, b'0' | b'1'))
    {
        return None;
    }
    let is_set_apart = first.is_marked
        || first_cell.len() != first.offset.len()
        || first.rest.starts_with("  ")
        || first.rest.starts_with('\t');
    if !is_set_apart || !is_zero && first.offset.len() < 4 && !first.is_marked {
        return None;
    }
    let read = |cells| {
        // In octal 20 is one row and in hex two, so allowing both would hide a missing row. Only od counts in octal.
        let radices: &[u32] = if first.offset.len() == 7 {
            &[8, 16, 10]
        } else {
            &[16, 10]
        };
        radices
            .iter()
            .filter_map(|&radix| follow(lines, start, is_prefixed, cells, radix))
            .rev()
            .max_by_key(|dump| (dump.rows, dump.fault.is_none()))
    };
    let mut dump = read(Cells::of(&first))?;
    if matches!(dump.cells, Cells::Hex | Cells::HexWords)
        && matches!(first_cell.len(), 4 | 8 | 16)
        && !first_cell.starts_with("0x")
    {
        let other = read(if dump.cells == Cells::Hex {
            Cells::HexWords
        } else {
            Cells::Hex
        })?;
        let is_better = || {
            scan.grade(&other.bytes) == Grade::Faultless && scan.grade(&dump.bytes) < Grade::Whole
        };
        if other.confirmed > dump.confirmed || other.confirmed == dump.confirmed && is_better() {
            dump = other;
        }
    }
    // A single row with nothing to confirm it could as well be hex in groups, or a numbered line.
    let is_uniform = || {
        first.rest.split_whitespace().rev().skip(1).all(|cell| {
            cell.len() == first_cell.len() || !cell.bytes().all(|octet| octet.is_ascii_hexdigit())
        })
    };
    let is_plain_row = is_zero
        && (first.is_marked
            || first_cell.len() <= 4 && (first.offset.len() != 2 || first.rest.starts_with("  ")))
        && is_uniform();
    (dump.bytes.len() >= 2
        && (dump.rows > 1
            || dump.confirmed > 0
            || is_plain_row && (!is_prefixed || dump.bytes.len() >= 4)))
        .then_some(dump)
}

/// Reads rows for as long as their offsets, in this radix, agree with the octets before them.
fn follow(
    lines: &[Line<'_>],
    start: usize,
    is_prefixed: bool,
    cells: Cells,
    radix: u32,
) -> Option<Dump> {
    let mut row = row_at(&lines[start], is_prefixed)?;
    let (base, offset_width) = (row.value(radix)?, row.offset.len());
    let mut dump = Dump {
        cells,
        bytes: Vec::new(),
        confirmed: 0,
        rows: 0,
        end: start,
        fault: None,
    };
    let mut width = usize::MAX;
    // The last word is padded, and the final offset says by how much.
    let word_size = match cells {
        Cells::HexWords => row.rest.split_whitespace().next()?.len() / 2,
        Cells::OctalWords | Cells::DecimalWords => 2,
        _ => 1,
    };
    loop {
        let mut own = octets(row.rest, cells, width, dump.confirmed > 0);
        let (index, at) = (dump.end, dump.bytes.len());
        (dump.rows, dump.end) = (dump.rows + 1, index + 1);
        dump.confirmed += usize::from(own.has_characters);

        let is_like = |next: &Row<'_>| {
            next.is_marked == row.is_marked
                && (next.offset.len() == offset_width
                    || offset_width < 3 && next.offset.len() <= 4 && row.is_marked)
        };
        let mut later = lines
            .iter()
            .enumerate()
            .skip(index + 1)
            .take(1 + MAX_GAP_LINES);
        let next = later
            .find_map(|(index, line)| Some((index, row_at(line, is_prefixed).filter(is_like)?)));
        let next = next.and_then(|(index, next)| {
            Some((
                index,
                usize::try_from(next.value(radix)?.checked_sub(base)?)
                    .ok()?
                    .checked_sub(at)
                    .filter(|&step| step > 0)?,
                next,
            ))
        });
        let Some((next_index, step, next)) = next else {
            dump.fault = own.is_cluttered.then_some((
                index,
                "This row of the dump has a cell that can't be read, so the message ends before it",
            ));
            dump.bytes.append(&mut own.bytes);
            return Some(dump);
        };
        let (size, is_final) = (own.bytes.len(), next.rest.trim().is_empty());
        let is_repeated = lines[index + 1..next_index]
            .iter()
            .any(|line| line.body.trim() == "*");
        if is_repeated && size > 0 && step <= MAX_REPEATED_OCTETS && at <= MAX_REPEATED_OCTETS {
            dump.bytes.extend(own.bytes.iter().cycle().take(step));
        } else if step == size
            || step < size
                && (is_final && size - step < word_size
                    || !own.has_characters && step.is_multiple_of(8) && radix == 16)
        {
            dump.bytes.extend_from_slice(&own.bytes[..step]);
        } else if cells == Cells::Characters && step > size && step <= 16 {
            // The cell of a space is blank, and goes with the end of the line.
            dump.bytes.extend(
                own.bytes
                    .iter()
                    .copied()
                    .chain(std::iter::repeat(b' '))
                    .take(step),
            );
        } else {
            dump.bytes.append(&mut own.bytes);
            if next_index == index + 1 || step > size && size.is_multiple_of(8) {
                dump.fault = Some((
                    next_index,
                    "This offset doesn't follow from the rows above, so the message is cut before it",
                ));
                let is_rest = |line: &&Line<'_>| {
                    row_at(line, is_prefixed)
                        .is_some_and(|rest| is_like(&rest) && rest.value(radix) > Some(base))
                };
                dump.end = next_index + lines[next_index..].iter().take_while(is_rest).count();
            }
            return Some(dump);
        }
        if is_final {
            (dump.rows, dump.end) = (dump.rows + 1, next_index + 1);
            return Some(dump);
        }
        width = if is_repeated {
            size
        } else {
            step.max(if width == usize::MAX { 0 } else { width })
        };
        (row, dump.end) = (next, next_index);
    }
}

/// The octets of a row of cells and their characters that has no offset.
fn bare_row(text: &str, follows_one: bool) -> Option<Vec<u8>> {
    let row = octets(text, Cells::Hex, 64, follows_one);
    (row.has_characters && (follows_one || row.bytes.len() >= 4)).then_some(row.bytes)
}

pub fn read(scan: &mut Scan<'_>) {
    let (lines, mut index, mut size) = (scan.lines, 0, 0);
    while index < lines.len() {
        let is_open = !scan.taken[index] && lines[index].body.contains([' ', '\t']);
        let found = is_open
            .then(|| dump_at(scan, index, false).or_else(|| prefixed_dump_at(scan, index)))
            .flatten();
        let Some(dump) = found.filter(|dump| !is_plain_hex(dump, &lines[index], scan)) else {
            index += 1;
            continue;
        };
        size += dump.bytes.len();
        if size > MAX_TEXT_BYTES {
            scan.take(index..lines.len());
            return scan.problems.error(
                Place::Line(lines[index].number),
                format!(
                    "From here the dumps are past the limit of {} MiB",
                    MAX_TEXT_BYTES >> 20
                ),
            );
        }
        scan.take(index..dump.end);
        let above = (index.saturating_sub(2)..index)
            .rev()
            .find(|&above| !lines[above].body.trim().is_empty())
            .filter(|&above| !scan.taken[above]);
        let heading = above.map_or("", |above| lines[above].body.trim());
        // Wireshark follows a frame with what it has put together from it.
        let is_derived = heading.ends_with("bytes):")
            && [
                "Reassembled",
                "Decrypted",
                "Uncompressed",
                "Bitstring",
                "Unaligned",
            ]
            .iter()
            .any(|word| heading.starts_with(word));
        if let Some((at, text)) = dump.fault {
            scan.problems.error(Place::Line(lines[at].number), text);
        }
        if !is_derived {
            // text2pcap takes a letter for the direction, before any time.
            let direction = match heading
                .split_whitespace()
                .next()
                .filter(|_| !heading.contains(|c: char| c.is_ascii_lowercase()))
            {
                Some("I") => Some(Direction::Received),
                Some("O") => Some(Direction::Sent),
                _ => lines::direction(heading),
            };
            scan.pieces.push(Piece {
                direction,
                time: listed_time(heading),
                ..Piece::new(lines[index].number, dump.cells.layout(), None, dump.bytes)
            });
            scan.taken[above.unwrap_or(index)] |= heading
                .contains(|c: char| c.is_ascii_alphabetic() && !c.is_ascii_hexdigit())
                && listed_time(heading).is_some();
        }
        index = dump.end;
    }
    read_bare_rows(scan);
}

/// Without offsets, only decoding tells where one message ends and the next starts.
fn read_bare_rows(scan: &mut Scan<'_>) {
    let (mut rows, mut follows_one) = (Vec::new(), false);
    for (line, is_taken) in scan.lines.iter().zip(&mut scan.taken) {
        let bytes = (!*is_taken && line.body.contains([' ', '\t']))
            .then(|| bare_row(line.body, follows_one))
            .flatten();
        let is_apart = !std::mem::replace(&mut follows_one, bytes.is_some());
        rows.extend(bytes.map(|bytes| join::Row {
            line: line.number,
            digits: hex::encode(&bytes),
            is_apart,
        }));
        *is_taken |= follows_one;
    }
    runs::add_rows(
        scan,
        &rows,
        &vec![Source::sure(Cells::Hex.layout()); rows.len()],
    );
}

fn prefixed_dump_at(scan: &Scan<'_>, start: usize) -> Option<Dump> {
    let lines = scan.lines;
    let is_plain = || crate::input::plain::words(lines[start].body).is_some();
    Row::within(lines[start].body).filter(|row| row.value(16) == Some(0) && !is_plain())?;
    dump_at(scan, start, true)
        .filter(|dump| dump.bytes.len() >= 4 * dump.rows.saturating_sub(2).max(1))
}

/// Whether a lone row's offset is rather its first field: `0000 0c 02 …` is ISUP on circuit 0.
fn is_plain_hex(dump: &Dump, line: &Line<'_>, scan: &Scan<'_>) -> bool {
    let is_lone = dump.rows == 1
        && dump.confirmed == 0
        && Row::of(line.body).is_some_and(|row| !row.rest.starts_with("  "));
    // Yate starts each packet with a lone 0. Its lines are long and get wrapped, which the reader of runs undoes.
    if is_lone
        && line.body.trim_start().starts_with("0 ")
        && crate::input::plain::words(line.body).is_some()
        && dump.bytes.len() >= 4
    {
        return true;
    }
    let whole = is_lone.then(|| hex::decode(line.body)).flatten();
    whole.is_some_and(|whole| scan.grade(&whole) > scan.grade(&dump.bytes).max(Grade::Start))
}

/// The seconds in tshark's line about a packet: its number, then its time.
fn listed_time(heading: &str) -> Option<i64> {
    let (_, rest) = lines::number(heading, 10)?;
    let (seconds, rest) = lines::number(rest, 10)?;
    let micros: i64 = rest.strip_prefix('.')?.get(..6)?.parse().ok()?;
    Some(i64::from(seconds) * 1_000_000 + micros)
}

/// The octets of a text that is one dump with no fault, and nothing else.
pub fn read_alone(text: &str) -> Option<Vec<u8>> {
    let (lines, mut problems) = (lines::split(text)?, Problems::default());
    let mut scan = Scan {
        lines: &lines,
        taken: vec![false; lines.len()],
        options: Options::default(),
        pieces: Vec::new(),
        problems: &mut problems,
    };
    read(&mut scan);
    let is_alone = scan.pieces.len() == 1 && scan.taken[0] && !scan.problems.has_error();
    scan.pieces
        .pop()
        .filter(|_| is_alone)
        .map(|piece| piece.bytes)
}
