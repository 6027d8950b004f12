//! SCTP's DATA chunks: bundled, fragmented and sent again (RFC 9260 §3.3.1).

use super::fragments::Fragment;
use super::{Network, be16, be32, digest, mix, read_sip, sigtran, up_to};
use crate::input::interpreter::Sink;
use crate::input::{Origin, sip};

/// How many chunks back a retransmission is known for one.
const HISTORY_SLOTS: usize = 1 << 16;
const MAX_MADE_UP_FLOWS: usize = 64;
const DATA: u8 = 0;
const DATA_HEADER_OCTETS: usize = 16;
const M3UA_PROTOCOL: u32 = 3;
const M3UA_PORT: u16 = 2905;

/// The latest sequence numbers of every flow, and what each carried.
#[derive(Default)]
pub struct History {
    slots: Vec<(u32, u32)>,
    /// Flows that use one number for different data, as made-up captures do.
    made_up: Vec<u64>,
}

impl History {
    /// Notes the data, and says whether the same came before under this number.
    pub fn repeats(&mut self, flow: u64, number: u32, data: &[u8]) -> bool {
        self.slots.resize(HISTORY_SLOTS, (0, 0));
        let now = (mix(flow, number.into()) as u32 | 1, digest(data) as u32);
        let before = std::mem::replace(
            &mut self.slots[(flow as usize).wrapping_add(number as usize) % HISTORY_SLOTS],
            now,
        );
        if before.0 != now.0 || self.made_up.contains(&flow) {
            return false;
        }
        if before != now && self.made_up.len() < MAX_MADE_UP_FLOWS {
            self.made_up.push(flow);
        }
        before == now
    }
}

/// The chunks of a packet, each with its header. The last may be cut.
fn chunks(packet: &[u8]) -> impl Iterator<Item = &[u8]> {
    let mut rest = packet.get(12..).unwrap_or_default();
    std::iter::from_fn(move || {
        let length = usize::from(be16(rest, 2).filter(|&length| length >= 4)?);
        let chunk = up_to(rest, length);
        rest = rest.get(length.next_multiple_of(4)..).unwrap_or_default();
        Some(chunk)
    })
}

/// Whether the octets are a packet with a DATA chunk that holds one adaptation layer message exactly.
pub fn carries_sigtran(packet: &[u8]) -> bool {
    chunks(packet).any(|chunk| {
        chunk[0] == DATA
            && chunk
                .get(DATA_HEADER_OCTETS..)
                .is_some_and(|data| sigtran::size(data) == Some(data.len()))
    })
}

impl Network {
    /// `path` is a key for the addresses, in their order.
    pub(super) fn read_sctp(
        &mut self,
        packet: &[u8],
        path: u64,
        origin: Origin,
        sink: &mut Sink<'_>,
    ) -> Option<()> {
        let (ports, tag) = (be32(packet, 0)?, be32(packet, 4)?);
        // A host with several addresses retransmits on another path, so the tag tells the flow, unless it is a made-up one.
        let flow = mix(
            if tag > 0xff { 0 } else { path },
            u64::from(ports) << 32 | u64::from(tag),
        );
        for chunk in
            chunks(packet).filter(|chunk| chunk[0] == DATA && chunk.len() > DATA_HEADER_OCTETS)
        {
            let (flags, sequence, stream, protocol) =
                (chunk[1], be32(chunk, 4)?, be16(chunk, 8)?, be32(chunk, 12)?);
            let mut data = &chunk[DATA_HEADER_OCTETS..];
            // Some stacks write the protocol's number in the wrong byte order.
            let protocol = protocol.min(protocol.swap_bytes());
            if protocol > 5 && sigtran::size(data).is_none() {
                continue;
            }
            if self.history.repeats(flow, sequence, data) {
                self.retransmissions += 1;
                continue;
            }
            let whole;
            let (is_first, is_last) = (flags & 2 != 0, flags & 1 != 0);
            // Tools that make up packets leave both flags off a whole message.
            if !(is_first && is_last || flags & 3 == 0 && sigtran::size(data) == Some(data.len())) {
                let fragment = Fragment {
                    start: sequence,
                    next: sequence.wrapping_add(1),
                    is_first,
                    is_last,
                    data: data.to_vec(),
                };
                let Some(joined) =
                    self.sctp_fragments
                        .add(mix(flow, stream.into()), fragment, origin)
                else {
                    continue;
                };
                whole = joined;
                data = &whole;
            }
            if sip::is_start(data) {
                read_sip(data, origin, sink);
            } else {
                let is_m3ua = protocol == M3UA_PROTOCOL
                    || protocol == 0 && [(ports >> 16) as u16, ports as u16].contains(&M3UA_PORT);
                self.read_sigtran(data, is_m3ua, origin, sink);
            }
        }
        Some(())
    }
}
