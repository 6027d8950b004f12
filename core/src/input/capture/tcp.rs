//! SIP and the adaptation layers over TCP, whose segments need not be messages.

use std::collections::BTreeMap;

use super::fragments::Fragment;
use super::{Network, be16, be32, mix, read_sip, sigtran};
use crate::input::interpreter::Sink;
use crate::input::{Origin, sip};

/// Past this many, flows are recognised afresh.
const MAX_FLOWS: usize = 16_384;
const SIP_PORT: u16 = 5060;
const M3UA_PORT: u16 = 2905;

/// The flows that carry signalling, each with the stretch of sequence numbers that was last read without a gap.
#[derive(Default)]
pub struct Flows(BTreeMap<u64, (u32, u32)>);

/// The size of the message at the start, if one starts there. It is the largest number while its headers are not all there.
fn message_size(data: &[u8]) -> Option<usize> {
    if sip::is_start(data) {
        return Some(sip::size(data).unwrap_or(usize::MAX));
    }
    // Empty lines keep a connection alive.
    if data.starts_with(b"\r\n") {
        return Some(2);
    }
    sigtran::size(data)
}

impl Network {
    pub(super) fn read_tcp(
        &mut self,
        segment: &[u8],
        path: u64,
        origin: Origin,
        sink: &mut Sink<'_>,
    ) -> Option<()> {
        let (ports, mut start) = ([be16(segment, 0)?, be16(segment, 2)?], be32(segment, 4)?);
        let flow = mix(path, be32(segment, 0)?.into());
        let flows = &mut self.tcp_flows.0;
        let is_opening = segment.get(13)? & 2 != 0;
        if is_opening {
            flows.remove(&flow);
        }
        let mut data = segment
            .get(usize::from(segment[12] >> 4) * 4..)
            .filter(|data| !data.is_empty())?;
        let is_m3ua = ports.contains(&M3UA_PORT);
        let is_signalling = sip::is_start(data)
            || is_m3ua
            || ports.contains(&SIP_PORT)
            || sigtran::size(data) == Some(data.len());
        if !is_signalling && !flows.contains_key(&flow) {
            return None;
        }
        if flows.len() >= MAX_FLOWS {
            flows.clear();
        }
        let read = *flows.entry(flow).or_insert((start, start));
        // Tools that make up packets give them all the number 0 or 1.
        let overlaps = start > 1 && start.wrapping_sub(read.0) < read.1.wrapping_sub(read.0);
        let known = read.1.wrapping_sub(start) as usize;
        if self.history.repeats(flow, start, data) || overlaps && known >= data.len() {
            self.retransmissions += 1;
            return None;
        }
        if overlaps {
            (start, data) = (read.1, &data[known..]);
        }

        let next = start.wrapping_add(data.len() as u32);
        let pieces = self.tcp_segments.pieces(
            flow,
            Fragment {
                start,
                next,
                is_first: false,
                is_last: false,
                data: data.to_vec(),
            },
            origin,
        );
        let index = merge_newest(pieces);
        let piece = &mut pieces[index];
        let (first, mut taken) = (piece.start, 0);
        while let Some(size) =
            message_size(&piece.data[taken..]).filter(|&size| size <= piece.data.len() - taken)
        {
            taken += size;
        }
        let messages: Vec<u8> = piece.data.drain(..taken).collect();
        piece.start = first.wrapping_add(taken as u32);
        if taken > 0 {
            self.tcp_flows.0.insert(
                flow,
                (if first == read.1 { read.0 } else { first }, piece.start),
            );
        }
        pieces.retain(|piece| !piece.data.is_empty());
        self.tcp_segments.tidy();

        let mut rest = &messages[..];
        while let Some((message, after)) =
            message_size(rest).and_then(|size| rest.split_at_checked(size))
        {
            if sip::is_start(message) {
                read_sip(message, origin, sink);
            } else if message.len() > 2 {
                self.read_sigtran(message, is_m3ua, origin, sink);
            }
            rest = after;
        }
        Some(())
    }
}

/// Joins the last piece with those that touch or overlap it, and gives the index of the result.
fn merge_newest(pieces: &mut Vec<Fragment>) -> usize {
    let reaches = |early: &Fragment, late: &Fragment| {
        late.start.wrapping_sub(early.start) as usize <= early.data.len()
    };
    let mut joined = pieces.swap_remove(pieces.len() - 1);
    while let Some(index) = pieces
        .iter()
        .position(|other| reaches(other, &joined) || reaches(&joined, other))
    {
        let mut other = pieces.swap_remove(index);
        if !reaches(&joined, &other) {
            std::mem::swap(&mut joined, &mut other);
        }
        let shared = joined.next.wrapping_sub(other.start) as usize;
        joined
            .data
            .extend_from_slice(other.data.get(shared..).unwrap_or_default());
        joined.next = joined.start.wrapping_add(joined.data.len() as u32);
    }
    pieces.push(joined);
    pieces.len() - 1
}
