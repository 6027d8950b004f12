//! Tells one message over several lines from several messages, by decoding both ways.

use std::ops::Range;

use super::Place;
use super::problem::Problems;
use crate::wire::{self, Hint, Node, hex};

/// Random octets seldom get a detection score as high as this.
pub const CONVINCING_SCORE: i32 = 12;
/// No more lines are tried once a message is this long.
const MAX_JOINED_DIGITS: usize = 8192;
/// Lines are not wrapped at fewer digits than this.
const WRAPPED_DIGITS: usize = 24;
/// Finding a message of fewer rows than this is no waste.
const USUAL_ROWS: usize = 32;
/// How many digits may be decoded in vain. After that, only the lines' lengths decide.
const MAX_WASTED_DIGITS: usize = 16 << 20;

/// The hex digits of one line.
pub struct Row {
    pub line: usize,
    pub digits: String,
    /// Whether an empty line or some text parts it from the row before.
    pub is_apart: bool,
}

/// How much like exactly one message some octets are.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Grade {
    Nothing,
    /// The start is convincing, but they are cut, malformed or too many.
    Start,
    /// One whole message, with warnings.
    Whole,
    Faultless,
}

pub fn grade(bytes: &[u8], hint: Hint) -> Grade {
    let best = wire::detect(bytes, hint)[0];
    let message = wire::decode(bytes, best.reading);
    // Detection that is told the layer has less to get wrong.
    let needed = if hint.layer.is_some() {
        1
    } else {
        CONVINCING_SCORE
    };
    if best.score < needed {
        Grade::Nothing
    } else if message.has_error()
        || message.carries("payload")
        || !message.problems().is_empty() && has_trailing(&message.tree(), bytes.len())
    {
        Grade::Start
    } else if message.problems().is_empty() {
        Grade::Faultless
    } else {
        Grade::Whole
    }
}

fn has_trailing(nodes: &[Node], size: usize) -> bool {
    nodes.iter().any(|node| {
        node.name == "trailing" && node.offset + node.length == size
            || has_trailing(node.children.as_deref().unwrap_or_default(), size)
    })
}

/// Which rows make each message.
pub fn messages(rows: &[Row], grade: &dyn Fn(&[u8]) -> Grade) -> Vec<Range<usize>> {
    if rows.len() == 1 {
        return std::iter::once(0..1).collect();
    }
    let grade = |digits: &str| hex::decode(digits).map_or(Grade::Nothing, |bytes| grade(&bytes));
    let alone: Vec<Grade> = rows.iter().map(|row| grade(&row.digits)).collect();
    let (mut ranges, mut start, mut wasted) = (Vec::new(), 0, 0);
    while start < rows.len() {
        let (mut end, mut best, mut tried) = (start + 1, alone[start], 0);
        let (mut digits, mut is_daring) = (rows[start].digits.clone(), false);
        for (index, row) in rows.iter().enumerate().skip(start + 1) {
            let (first, before) = (rows[start].digits.len(), rows[index - 1].digits.len());
            let is_wrapped = before == first && row.digits.len() <= first;
            let is_complete = end == index && best >= Grade::Whole;
            let has_wrap_ended = first >= WRAPPED_DIGITS
                && before < first
                && index > start + 1
                && rows[start + 1..index - 1]
                    .iter()
                    .all(|row| row.digits.len() == first);
            if is_complete
                && (alone[index] >= Grade::Whole
                    && !(is_wrapped && best < Grade::Faultless && index > start + 1)
                    || has_wrap_ended)
                || digits.len() > MAX_JOINED_DIGITS
                || wasted + tried > MAX_WASTED_DIGITS
            {
                break;
            }
            // What could stand on its own is joined only on the best of evidence.
            let is_rival = is_complete && alone[index] == Grade::Start && !is_wrapped;
            is_daring |= !is_wrapped && alone[index] >= Grade::Whole
                || is_complete && (row.is_apart || !is_wrapped && best == Grade::Faultless)
                || is_rival;
            digits.push_str(&row.digits);
            let joined = grade(&digits);
            tried += digits.len();
            if joined == Grade::Faultless || joined == Grade::Whole && !is_daring {
                (end, best) = (index + 1, joined);
                tried = if index - start < USUAL_ROWS { 0 } else { tried };
            } else if is_rival {
                break;
            }
        }
        wasted += tried;
        if best < Grade::Whole {
            end = wrapped_end(rows, &alone, start);
        }
        ranges.push(start..end);
        start = end;
    }
    ranges
}

/// Where a malformed message ends, by the look of its lines: a wrapped one fills all but its last.
fn wrapped_end(rows: &[Row], alone: &[Grade], start: usize) -> usize {
    /// Shorter lines than this are fields, not whole messages.
    const FIELD_DIGITS: usize = 14;
    let first = &rows[start].digits;
    let goes_on = |&index: &usize| {
        let (before, row) = (&rows[index - 1].digits, &rows[index].digits);
        let is_wrapped = before.len() >= first.len() && row.len() <= before.len()
            || before.len() % 2 == 1 && row.len() % 2 == 1;
        let starts_alike = row.len() >= FIELD_DIGITS && row.get(..6) == first.get(..6);
        !rows[index].is_apart
            && alone[index] < Grade::Whole
            && !starts_alike
            && (is_wrapped || first.len() < FIELD_DIGITS)
    };
    start + 1 + (start + 1..rows.len()).take_while(goes_on).count()
}

/// The octets of one message's rows.
pub fn octets(rows: &[Row], problems: &mut Problems) -> Vec<u8> {
    let mut digits: String = rows.iter().map(|row| row.digits.as_str()).collect();
    if let Some(odd) = rows
        .iter()
        .rfind(|row| row.digits.len() % 2 == 1)
        .filter(|_| digits.len() % 2 == 1)
    {
        problems.error(Place::Line(odd.line), "There is an odd count of hex digits. The last is left out, and what follows a lost digit is misread");
        digits.pop();
    }
    hex::decode(&digits).unwrap_or_default()
}
