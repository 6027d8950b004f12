//! Capture files, and the link and network layers that carry signalling.

mod file;
mod fragments;
mod ip;
mod link;
mod sctp;
mod sigtran;
mod tcp;

pub use file::MAX_RECORD_BYTES;
pub(super) use file::{CaptureFile, Damaged, is_capture};
pub use fragments::{MAX_PARTIAL_BYTES, MAX_PARTIAL_MESSAGES};
pub(super) use link::{Envelope, link_type};

use super::Origin;
use super::frame::Frame;
use super::interpreter::Sink;
use super::problem::{Problems, counted};
use super::{Place, sip};
use crate::wire::{Hint, Layer};

/// What must be remembered from one packet to the next.
#[derive(Default)]
pub(super) struct Network {
    ip_fragments: fragments::Partials,
    sctp_fragments: fragments::Partials,
    tcp_segments: fragments::Partials,
    history: sctp::History,
    tcp_flows: tcp::Flows,
    /// How many tunnels the packet in hand has been through.
    depth: u8,
    retransmissions: u64,
}

impl Network {
    /// Reports what was left out on the way.
    pub fn sum_up(&self, problems: &mut Problems) {
        if self.retransmissions > 0 {
            problems.warn(
                Place::Whole,
                format!(
                    "Skipped {}",
                    counted(self.retransmissions, "retransmission")
                ),
            );
        }
        for (partials, what) in [
            (&self.ip_fragments, "IP packet"),
            (&self.sctp_fragments, "SCTP message"),
            (&self.tcp_segments, "TCP stream"),
        ] {
            partials.sum_up(what, problems);
        }
    }
}

fn read_sip(bytes: &[u8], origin: Origin, sink: &mut Sink<'_>) {
    for part in sip::parts(bytes) {
        if part.is_past_limit() {
            sink.problems().error(origin.place, sip::PAST_LIMIT);
            continue;
        }
        let decoded = part
            .is_base64
            .then(|| sip::from_base64(part.body))
            .flatten();
        let body = decoded.as_deref().unwrap_or(part.body);
        let origin = Origin {
            link: mix(origin.link, digest(part.call_id)),
            ..origin
        };
        if !body.is_empty() {
            sink.frame(Frame {
                bytes: body,
                hint: Hint {
                    layer: Some(Layer::IsupBody),
                    variant: part.variant,
                },
                origin: &origin,
                rebuilt: &[],
            });
        }
    }
}

fn be16(bytes: &[u8], at: usize) -> Option<u16> {
    Some(u16::from_be_bytes(*bytes.get(at..)?.first_chunk()?))
}

fn be32(bytes: &[u8], at: usize) -> Option<u32> {
    Some(u32::from_be_bytes(*bytes.get(at..)?.first_chunk()?))
}

/// The first `length` octets, or all that were captured.
fn up_to(bytes: &[u8], length: usize) -> &[u8] {
    &bytes[..length.min(bytes.len())]
}

/// Folds a word into a key. Keys only tell flows and chunks apart, so 64 well-mixed bits are enough.
fn mix(key: u64, word: u64) -> u64 {
    let mixed = (key.rotate_left(23) ^ word)
        .wrapping_add(1)
        .wrapping_mul(0x9e37_79b9_7f4a_7c15);
    mixed ^ mixed >> 29
}

pub(super) fn digest(bytes: &[u8]) -> u64 {
    let (words, rest) = bytes.as_chunks();
    let words = words.iter().map(|word| u64::from_le_bytes(*word));
    words
        .chain(rest.iter().map(|&octet| octet.into()))
        .fold(bytes.len() as u64, mix)
}
