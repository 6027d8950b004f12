//! Writes pcapng files that Wireshark opens with no settings.

use super::capture::link_type;
use super::{Direction, Found};
use crate::wire::{Layer, Reading, Variant};

const SECTION_BLOCK: u32 = 0x0a0d_0d0a;
const INTERFACE_BLOCK: u32 = 1;
const PACKET_BLOCK: u32 = 6;
const COMMENT_OPTION: u16 = 1;
const NAME_OPTION: u16 = 2;
const FLAGS_OPTION: u16 = 2;
const DISSECTOR_TAG: u16 = 12;

/// One message to be saved.
#[derive(Clone, Copy)]
pub struct Packet<'a> {
    /// The message, from its first layer.
    pub bytes: &'a [u8],
    /// That layer, and the variant.
    pub reading: Reading,
    /// Microseconds since the start of 1970. Without it, the packet has the time of the one before.
    pub time: Option<i64>,
    /// On an access, `Sent` is from the user to the network.
    pub direction: Option<Direction>,
    /// Packets with different names here are on different interfaces.
    pub link: &'a str,
    /// Shown beside the packet, unless it is empty.
    pub comment: &'a str,
}

struct Interface {
    link_type: u16,
    name: String,
    /// How many I frames were made up for bare Q.931, from the user and from the network.
    sent: [u8; 2],
}

/// A pcapng file in the making, with one interface for each link and link type.
pub struct PcapWriter {
    out: Vec<u8>,
    interfaces: Vec<Interface>,
    time: u64,
}

impl Default for PcapWriter {
    fn default() -> Self {
        let mut writer = Self {
            out: Vec::new(),
            interfaces: Vec::new(),
            time: 0,
        };
        let (byte_order, version, unknown_length) = (0x1a2b_3c4d, 1, u32::MAX);
        writer.block(
            SECTION_BLOCK,
            &[byte_order, version, unknown_length, unknown_length],
            &[],
            &[],
        );
        writer
    }
}

impl PcapWriter {
    /// Appends a packet. A layer that has no link type of its own gets the least header that carries it.
    pub fn add(&mut self, packet: &Packet<'_>) {
        let layer = packet.reading.layer;
        let link_type = match layer {
            Layer::Mtp2 => link_type::MTP2,
            Layer::Mtp3 => link_type::MTP3,
            Layer::Sccp => link_type::SCCP,
            Layer::Lapd | Layer::Q931 => link_type::LAPD,
            Layer::M3ua | Layer::Isup | Layer::IsupBody | Layer::Tcap | Layer::Ber => {
                link_type::EXPORTED_PDU
            }
        };
        let index = self.interface(link_type, packet.link);
        let mut data = match layer {
            Layer::Q931 => lapd_header(&mut self.interfaces[index].sent, packet.direction),
            Layer::IsupBody => [exported_header("sip"), sip_header(packet)].concat(),
            _ if link_type == link_type::EXPORTED_PDU => exported_header(layer.name()),
            _ => Vec::new(),
        };
        data.extend_from_slice(packet.bytes);

        self.time = packet.time.map_or(self.time, |time| time.max(0) as u64);
        let flags = packet.direction.map(|direction| {
            if direction == Direction::Sent {
                [2, 0, 0, 0]
            } else {
                [1, 0, 0, 0]
            }
        });
        let options = [
            (COMMENT_OPTION, packet.comment.as_bytes()),
            (FLAGS_OPTION, flags.as_ref().map_or(&[][..], |flags| flags)),
        ];
        let size = data.len() as u32;
        self.block(
            PACKET_BLOCK,
            &[
                index as u32,
                (self.time >> 32) as u32,
                self.time as u32,
                size,
                size,
            ],
            &data,
            &options,
        );
    }

    /// Appends a message that was read, unless it only repeats its segments.
    pub fn add_found(&mut self, found: &Found<'_>) {
        if !found.is_reassembled {
            let Found {
                message, origin, ..
            } = found;
            let comment = if found.rebuilt.is_empty() {
                ""
            } else {
                REBUILT_COMMENT
            };
            let lanes = found.lanes().filter(|_| found.is_access());
            let mut names = lanes.map_or_else(Vec::new, |(from, to)| vec![from.name(), to.name()]);
            names.sort();
            self.add(&Packet {
                bytes: message.bytes(),
                reading: message.reading(),
                time: origin.time,
                direction: origin.direction,
                link: &names.join("-"),
                comment,
            });
        }
    }

    /// What was written since the last call.
    pub fn take(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.out)
    }

    /// The rest of the file.
    pub fn finish(mut self) -> Vec<u8> {
        // Some readers refuse a file without an interface.
        if self.interfaces.is_empty() {
            self.interface(link_type::MTP3, "");
        }
        self.out
    }

    fn interface(&mut self, link_type: u16, name: &str) -> usize {
        self.interfaces
            .iter()
            .position(|known| known.link_type == link_type && known.name == name)
            .unwrap_or_else(|| {
                self.block(
                    INTERFACE_BLOCK,
                    &[link_type.into(), 0],
                    &[],
                    &[(NAME_OPTION, name.as_bytes())],
                );
                self.interfaces.push(Interface {
                    link_type,
                    name: name.into(),
                    sent: [0; 2],
                });
                self.interfaces.len() - 1
            })
    }

    /// Options that are empty, or too long to be one, are left out.
    fn block(&mut self, kind: u32, words: &[u32], data: &[u8], options: &[(u16, &[u8])]) {
        let out = &mut self.out;
        let start = out.len();
        out.extend(
            [kind, 0]
                .iter()
                .chain(words)
                .flat_map(|word| word.to_le_bytes()),
        );
        append_padded(out, data);
        let options_start = out.len();
        for (code, value) in options {
            if let Ok(length @ 1..) = u16::try_from(value.len()) {
                out.extend([*code, length].into_iter().flat_map(u16::to_le_bytes));
                append_padded(out, value);
            }
        }
        if out.len() > options_start {
            out.extend([0; 4]);
        }
        let length = ((out.len() - start + 4) as u32).to_le_bytes();
        out[start + 4..start + 8].copy_from_slice(&length);
        out.extend(length);
    }
}

/// Goes with a packet of which a log gave some octets only as words.
pub const REBUILT_COMMENT: &str = "Some octets were rebuilt from the words of a log";

fn append_padded(out: &mut Vec<u8>, data: &[u8]) {
    out.extend_from_slice(data);
    out.resize(out.len() + data.len().wrapping_neg() % 4, 0);
}

/// An I frame with SAPI 0 and TEI 0, numbered as a link without loss would (Q.921 §3.3, §3.4).
fn lapd_header(sent: &mut [u8; 2], direction: Option<Direction>) -> Vec<u8> {
    let side = usize::from(direction == Some(Direction::Received));
    let header = vec![(side as u8) << 1, 1, sent[side] << 1, sent[1 - side] << 1];
    sent[side] = sent[side].wrapping_add(1);
    header
}

/// Names the dissector that Wireshark is to start with.
fn exported_header(dissector: &str) -> Vec<u8> {
    let mut header = [DISSECTOR_TAG, dissector.len().next_multiple_of(4) as u16]
        .map(u16::to_be_bytes)
        .concat();
    append_padded(&mut header, dissector.as_bytes());
    header.extend([0; 4]);
    header
}

/// Wireshark reads ISUP without a CIC only as the body of a SIP message.
fn sip_header(packet: &Packet<'_>) -> Vec<u8> {
    let version = match packet.reading.variant {
        Variant::Itu => "itu-t92+",
        Variant::Ansi => "ansi00",
        Variant::Japan => "ttc93+",
    };
    let length = packet.bytes.len();
    format!("INFO sip:unknown.invalid SIP/2.0\r\nContent-Type: application/isup; version={version}\r\nContent-Length: {length}\r\n\r\n").into_bytes()
}
