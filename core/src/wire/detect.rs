//! Finds the layer and the variant of a frame, by trying each and weighing the result.
//!
//! A reading's score estimates, in bits, how unlikely it is that other bytes would have parsed
//! this well: every length that fits, known code and zero spare bit adds, and every fault takes away.

use super::engine::{Derived, Item, Kind, Meaning, Role, Suffix};
use super::{Hint, Layer, Message, Reading, Severity, Variant, tcap};

const ERROR: i32 = -22;
const WARNING: i32 = -9;
/// A reading is offered beside the best one if it is no further behind than this.
const CLOSE: i32 = 10;

/// One reading of a frame, and how well it parses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Candidate {
    /// The layer and the variant.
    pub reading: Reading,
    /// Higher is more plausible. Scores of one frame compare with each other.
    pub score: i32,
    /// It parses without an error, and about as plausibly as the best reading does.
    pub fits: bool,
}

/// The readings that `hint` leaves open, best first. There is always at least one.
///
/// ```
/// use ringback_core::wire::{Hint, Layer, detect};
///
/// assert_eq!(detect(&[0x08, 0x01, 0x01, 0x24], Hint::default())[0].reading.layer, Layer::Q931);
/// ```
pub fn detect(bytes: &[u8], hint: Hint) -> Vec<Candidate> {
    let (mut candidates, mut message) = (Vec::<Candidate>::new(), Message::default());
    for layer in Layer::ALL.into_iter().filter(|layer| {
        hint.layer
            .map_or_else(|| can_start(*layer, bytes), |hinted| hinted == *layer)
    }) {
        let mut plain = None;
        for &variant in hint
            .variant
            .as_ref()
            .map_or_else(|| variants(layer, bytes), std::slice::from_ref)
        {
            let reading = Reading { layer, variant };
            message.reload(bytes, reading);
            let evidence = evidence(&message);
            // A variant that changes nothing in how the frame reads is no other reading.
            let shape = (evidence, message.items().count());
            if plain
                .is_some_and(|plain| plain == shape && !matches!(layer, Layer::Mtp2 | Layer::Mtp3))
            {
                continue;
            }
            plain.get_or_insert(shape);
            let candidate = Candidate {
                reading,
                score: evidence + prior(reading),
                fits: !message.has_error(),
            };
            candidates.insert(
                candidates.partition_point(|other| other.score >= candidate.score),
                candidate,
            );
        }
    }
    let best = candidates[0].score;
    for candidate in &mut candidates {
        candidate.fits &= candidate.score > 0 && candidate.score >= best - CLOSE;
    }
    candidates
}

/// Spares the layers whose first octet is fixed from being tried in vain.
fn can_start(layer: Layer, bytes: &[u8]) -> bool {
    match layer {
        Layer::M3ua => bytes.starts_with(&[1, 0]),
        Layer::Q931 => bytes.starts_with(&[8]),
        Layer::Sccp => matches!(bytes, [1..=0x14, ..]),
        Layer::Tcap => tcap::messages().any(|(_, message)| bytes.first() == Some(&message.tag)),
        Layer::Lapd => matches!(bytes, [first, second, ..] if first & 1 == 0 && second & 1 == 1),
        Layer::Mtp2 | Layer::Mtp3 | Layer::Isup | Layer::IsupBody | Layer::Ber => true,
    }
}

fn variants(layer: Layer, bytes: &[u8]) -> &'static [Variant] {
    match layer {
        Layer::Mtp2 | Layer::Mtp3 | Layer::M3ua | Layer::Sccp => &Variant::ALL,
        Layer::Isup | Layer::IsupBody => &[Variant::Itu, Variant::Ansi],
        Layer::Tcap if bytes.first().is_some_and(|&tag| tcap::is_ansi(tag)) => &[Variant::Ansi],
        Layer::Tcap | Layer::Lapd | Layer::Q931 | Layer::Ber => &[Variant::Itu],
    }
}

/// How much less often people hold a frame of this kind.
fn prior(reading: Reading) -> i32 {
    let layer = match reading.layer {
        Layer::Ber => -5,
        Layer::Mtp2 | Layer::Lapd => -3,
        _ => 0,
    };
    layer + [0, -3, -7][reading.variant as usize]
}

fn evidence(message: &Message) -> i32 {
    let faults: i32 = message
        .problems()
        .iter()
        .map(|problem| {
            if problem.severity == Severity::Error {
                ERROR
            } else {
                WARNING
            }
        })
        .sum();
    let is_ber = message.reading().layer == Layer::Ber;
    // Past a length that doesn't fit, any text goes on parsing as nested BER.
    let fault = message
        .problems()
        .last()
        .filter(|_| is_ber && message.has_error());
    let is_evidence =
        |item: &Item<'_>| fault.is_none_or(|fault| (item.entry().offset as usize) < fault.offset);
    let fit: i32 = message
        .items()
        .filter(is_evidence)
        .map(|item| weight(item, is_ber))
        .sum();
    let is_left_over = |item: &Item<'_>| {
        matches!(item.name(), "trailing" | "payload" | "raw")
            && (item.entry().offset + item.entry().length) as usize == message.bytes().len()
            && item.entry().length > 0
    };
    let ending = match message.items().find(is_left_over) {
        // A short length fits anywhere, so a long run of values side by side proves little.
        _ if is_ber => -5 * message.top_level().flat_map(Item::children).skip(1).count() as i32,
        _ if message.has_error() => 0,
        // A format that ends exactly where the frame does is a further coincidence.
        None if message.name() != "unknown" => 6,
        // Any bytes pass for a fill-in unit with octets after it, or for a message of an unknown type.
        _ if matches!(message.name(), "unknown" | "FISU" | "LSSU") => ERROR - WARNING,
        _ => 0,
    };
    faults + fit + ending
}

fn weight(item: Item<'_>, is_ber: bool) -> i32 {
    let (entry, field) = (item.entry(), item.entry().field);
    let bits = if entry.mask == 0 {
        8 * entry.length.min(2)
    } else {
        entry.mask.count_ones()
    } as i32;
    match field.name {
        _ if !entry.role.is_in_tree() || entry.suffix == Suffix::Extension => 0,
        _ if entry.suffix == Suffix::Spare => {
            if entry.number == 0 {
                bits / 2
            } else {
                -4
            }
        }
        // Any two octets that end in 00 are a value of length 0.
        "length" | "lengthIndicator" if is_ber && entry.number == 0 => 0,
        "length" | "lengthIndicator" | "pointer" | "optionalPointer" | "end" | "width" => {
            if is_ber { 3 } else { 4 }
        }
        "tag" | "code" => {
            if entry.role == Role::TreeOnly {
                4
            } else {
                0
            }
        }
        "messageType" | "frameType" if entry.about.is_some() => 3,
        "serviceIndicator" => {
            if matches!(entry.number, 0 | 1 | 3 | 5) {
                2
            } else {
                -5
            }
        }
        _ if entry.kind == Kind::Digits => decimal_weight(item),
        _ if entry.kind != Kind::Number => 0,
        _ if field.derived == Derived::Constant => bits,
        _ => match field.meaning {
            Meaning::Names(names) | Meaning::SomeNames(names)
                if field
                    .name_of(entry.number)
                    .is_some_and(|name| name.low == name.high) =>
            {
                (bits - names.len().next_power_of_two().ilog2() as i32).clamp(0, 8)
            }
            Meaning::SomeNames(_) if field.name_of(entry.number).is_none() => -1,
            _ => 0,
        },
    }
}

/// Real numbers are mostly decimal digits, and random octets are not.
fn decimal_weight(item: Item<'_>) -> i32 {
    item.octets()
        .iter()
        .map(|octet| {
            if octet & 15 <= 9 && (octet >> 4 <= 9 || octet >> 4 == 15) {
                1
            } else {
                -1
            }
        })
        .sum()
}
