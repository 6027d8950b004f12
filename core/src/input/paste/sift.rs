//! Decides on hex that only its shape speaks for: a message, a repeat of part of one, or something else.

use std::collections::BTreeSet;

use super::{NOTABLE_OCTETS, Piece, Scan, no_bytes};
use crate::input::Place;
use crate::input::join::Grade;
use crate::input::problem::counted;

/// How many pieces to either side a repeat is looked for in.
const NEIGHBOURS: usize = 48;
const MAX_REPEATED_OCTETS: usize = 2048;

#[derive(Clone, Copy, PartialEq)]
enum Verdict {
    Message,
    Repeat,
    Other,
}

pub fn sift(scan: &mut Scan<'_>, is_log: bool) {
    if !scan.pieces.iter().any(|piece| piece.is_doubtful) {
        return;
    }
    let is_wary = is_log || no_bytes::has_decoys(scan.lines);
    let pieces = std::mem::take(&mut scan.pieces);
    let judge = |(index, piece): (usize, &Piece)| {
        let is_short = piece.bytes.len() < NOTABLE_OCTETS;
        let needed = if is_short || is_wary {
            Grade::Faultless
        } else {
            Grade::Start
        };
        if !piece.is_doubtful {
            Verdict::Message
        } else if pieces[index.saturating_sub(NEIGHBOURS)..]
            .iter()
            .take(2 * NEIGHBOURS)
            .any(|other| repeats(piece, other, is_log))
        {
            Verdict::Repeat
        } else if !(is_short && is_wary) && scan.grade(&piece.bytes) >= needed {
            Verdict::Message
        } else {
            Verdict::Other
        }
    };
    let mut verdicts: Vec<Verdict> = pieces.iter().enumerate().map(judge).collect();
    // What is labelled like a message is one, though it be short or malformed.
    let labels: BTreeSet<u64> = pieces
        .iter()
        .zip(&verdicts)
        .filter(|(_, verdict)| **verdict == Verdict::Message)
        .map(|(piece, _)| piece.label)
        .collect();
    for (piece, verdict) in pieces.iter().zip(&mut verdicts) {
        if piece.label != 0
            && !is_wary
            && labels.contains(&piece.label)
            && (*verdict == Verdict::Other || scan.grade(&piece.bytes) > Grade::Nothing)
        {
            *verdict = Verdict::Message;
        }
    }
    // If nothing else is there, the longest is what the user means, however malformed.
    let candidates = (0..pieces.len())
        .filter(|&index| verdicts[index] == Verdict::Other && no_bytes::is_octets(&pieces[index]));
    if let Some(longest) = candidates
        .max_by_key(|&index| pieces[index].bytes.len())
        .filter(|_| !is_wary && !verdicts.contains(&Verdict::Message))
    {
        verdicts[longest] = Verdict::Message;
    }
    for (piece, verdict) in pieces.into_iter().zip(verdicts) {
        if verdict == Verdict::Message {
            scan.pieces.push(piece);
        } else if verdict == Verdict::Other
            && piece.bytes.len() >= NOTABLE_OCTETS
            && no_bytes::is_octets(&piece)
        {
            let size = counted(piece.bytes.len() as u64, "octet");
            scan.problems.warn(Place::Line(piece.line), format!("Skipped {size} that look like no whole message. To decode them, paste them alone"));
        }
    }
}

fn repeats(piece: &Piece, other: &Piece, is_log: bool) -> bool {
    let size = piece.bytes.len();
    let is_larger = other.bytes.len() > size || is_log && !other.is_doubtful;
    is_larger
        && other.bytes.len() <= MAX_REPEATED_OCTETS
        && other
            .bytes
            .windows(size)
            .any(|window| window[0] == piece.bytes[0] && window == piece.bytes)
}
