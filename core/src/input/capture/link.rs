//! Link layers, and packets that are pasted without a word on theirs.

use std::net::IpAddr;

use super::{Network, be16, be32, is_capture, mix, read_sip, sigtran};
use crate::input::interpreter::Sink;
use crate::input::{Direction, Lane, Origin, sip};
use crate::wire::Layer;

/// The numbers that pcap and pcapng give link layers.
pub mod link_type {
    pub const LOOPBACK: u16 = 0;
    pub const ETHERNET: u16 = 1;
    pub const RAW_IP: u16 = 101;
    pub const LINUX_COOKED: u16 = 113;
    pub const MTP2_WITH_HEADER: u16 = 139;
    pub const MTP2: u16 = 140;
    pub const MTP3: u16 = 141;
    pub const SCCP: u16 = 142;
    pub const LINUX_LAPD: u16 = 177;
    pub const LAPD: u16 = 203;
    pub const SCTP: u16 = 248;
    pub const EXPORTED_PDU: u16 = 252;
    pub const LINUX_COOKED_2: u16 = 276;

    /// The type of which this is another name.
    pub fn canonical(link_type: u16) -> u16 {
        match link_type {
            108 => LOOPBACK,
            12 | 14 | 228 | 229 => RAW_IP,
            _ => link_type,
        }
    }

    pub fn is_known(link_type: u16) -> bool {
        matches!(
            canonical(link_type),
            LOOPBACK | ETHERNET | RAW_IP | LINUX_COOKED | MTP2_WITH_HEADER
                ..=SCCP | LINUX_LAPD | LAPD | SCTP | EXPORTED_PDU | LINUX_COOKED_2
        )
    }
}

const IPV4: u16 = 0x0800;
const IPV6: u16 = 0x86dd;
const ETHERNET_HEADER_OCTETS: usize = 14;

impl Network {
    /// None means that the packet is cut, or holds something else.
    pub fn read_link(
        &mut self,
        link_type: u16,
        data: &[u8],
        mut origin: Origin,
        sink: &mut Sink<'_>,
    ) -> Option<()> {
        self.depth = 0;
        match link_type::canonical(link_type) {
            link_type::LOOPBACK => self.read_ip(data.get(4..)?, origin, sink)?,
            link_type::ETHERNET => self.read_ethernet(data, origin, sink)?,
            link_type::RAW_IP => self.read_ip(data, origin, sink)?,
            link_type::LINUX_COOKED => {
                self.read_ether_type(be16(data, 14)?, &data[16..], origin, sink)?
            }
            link_type::LINUX_COOKED_2 => {
                self.read_ether_type(be16(data, 0)?, data.get(20..)?, origin, sink)?
            }
            link_type::SCTP => self.read_sctp(data, 0, origin, sink)?,
            link_type::EXPORTED_PDU => self.read_exported(data, origin, sink)?,
            link_type::MTP2 => read_signal_unit(data, origin, sink),
            link_type::MTP2_WITH_HEADER => {
                let (&[sent, annex_a, high, low], unit) = data.split_first_chunk()?;
                origin.direction = Some(if sent == 0 {
                    Direction::Received
                } else {
                    Direction::Sent
                });
                origin.link = mix(origin.link, u16::from_be_bytes([high, low]).into());
                if annex_a == 1 {
                    // Q.703 Annex A: two octets for each sequence number, and a length of nine bits.
                    let length = usize::from(be16(unit, 4)?.swap_bytes() & 0x1ff);
                    sink.layer(
                        Layer::Mtp3,
                        Some(super::up_to(&unit[6..], length)).filter(|_| length > 2)?,
                        origin,
                    );
                } else {
                    read_signal_unit(unit, origin, sink);
                }
            }
            link_type::MTP3 => sink.layer(Layer::Mtp3, data, origin),
            link_type::SCCP => sink.layer(Layer::Sccp, data, origin),
            link_type::LAPD => sink.layer(Layer::Lapd, data, origin),
            link_type::LINUX_LAPD => {
                let (is_outgoing, is_network_side) = (be16(data, 0)? == 4, *data.get(6)? == 1);
                let [user, network] = ["User", "Network"].map(Lane::Named);
                origin.direction = Some(if is_outgoing {
                    Direction::Sent
                } else {
                    Direction::Received
                });
                origin.ends = Some(if is_outgoing == is_network_side {
                    (network, user)
                } else {
                    (user, network)
                });
                sink.layer(Layer::Lapd, data.get(16..)?, origin);
            }
            _ => {}
        }
        Some(())
    }

    pub(super) fn read_ethernet(
        &mut self,
        data: &[u8],
        origin: Origin,
        sink: &mut Sink<'_>,
    ) -> Option<()> {
        self.read_ether_type(
            be16(data, 12)?,
            &data[ETHERNET_HEADER_OCTETS..],
            origin,
            sink,
        )
    }

    pub(super) fn read_ether_type(
        &mut self,
        ether_type: u16,
        data: &[u8],
        origin: Origin,
        sink: &mut Sink<'_>,
    ) -> Option<()> {
        self.read_ip(ip_behind(ether_type, data)?, origin, sink)
    }

    /// Wireshark's "Export PDUs": tags, of which one names the dissector, then the message.
    fn read_exported(
        &mut self,
        mut data: &[u8],
        mut origin: Origin,
        sink: &mut Sink<'_>,
    ) -> Option<()> {
        let (mut name, mut ends) = (&[][..], [None; 2]);
        loop {
            let (tag, length) = (be16(data, 0)?, usize::from(be16(data, 2)?));
            let value;
            (value, data) = data[4..].split_at_checked(length)?;
            let side = usize::from(tag & 1);
            match tag {
                0 => break,
                12 => name = value.split(|&octet| octet == 0).next()?,
                20 | 21 => ends[side] = Some(Lane::Host(IpAddr::from(*value.first_chunk::<4>()?))),
                22 | 23 => ends[side] = Some(Lane::Host(IpAddr::from(*value.first_chunk::<16>()?))),
                28 | 29 => ends[side] = Some(Lane::Point(be32(value, 0)?)),
                35 => {
                    origin.direction = [Direction::Sent, Direction::Received]
                        .get(be32(value, 0)? as usize)
                        .copied()
                }
                _ => {}
            }
        }
        origin.ends = ends[0].zip(ends[1]);
        origin.link = mix(origin.link, super::digest(name));
        match std::str::from_utf8(name).ok()? {
            "sip" => read_sip(data, origin, sink),
            "ip" | "ipv6" => self.read_ip(data, origin, sink)?,
            "eth" | "eth_withoutfcs" | "eth_withfcs" | "eth_maybefcs" => {
                self.read_ethernet(data, origin, sink)?
            }
            "sctp" => self.read_sctp(data, 0, origin, sink)?,
            "m2pa" | "m2ua" | "sua" | "iua" => self.read_sigtran(data, false, origin, sink)?,
            "mtp2" | "mtp2_with_crc" => read_signal_unit(data, origin, sink),
            "q931.tpkt" => sink.layer(Layer::Q931, data.get(4..)?, origin),
            "ansi_tcap" => sink.layer(Layer::Tcap, data, origin),
            name => sink.layer(Layer::from_name(name)?, data, origin),
        }
        Some(())
    }

    /// Finds the messages in a pasted packet.
    pub fn read_envelope(
        &mut self,
        envelope: Envelope,
        data: &[u8],
        origin: Origin,
        sink: &mut Sink<'_>,
    ) -> Option<()> {
        match envelope {
            Envelope::Link(link_type) => self.read_link(link_type, data, origin, sink),
            Envelope::Sigtran => self.read_sigtran(data, false, origin, sink),
            Envelope::Sip => {
                read_sip(data, origin, sink);
                Some(())
            }
            Envelope::File => None,
        }
    }
}

/// An idle link sends fill-in signal units without pause, and they say nothing.
fn read_signal_unit(data: &[u8], origin: Origin, sink: &mut Sink<'_>) {
    let is_fill_in = matches!(data, [_, _, length] | [_, _, length, _, _] if length & 0x3f == 0);
    if !is_fill_in || origin.place.line().is_some() {
        sink.layer(Layer::Mtp2, data, origin);
    }
}

/// The IP packet behind any VLAN tags, MPLS labels and PPPoE header.
fn ip_behind(mut ether_type: u16, mut data: &[u8]) -> Option<&[u8]> {
    loop {
        (ether_type, data) = match ether_type {
            IPV4 | IPV6 => return Some(data),
            0x8100 | 0x88a8 | 0x9100 => (be16(data, 2)?, &data[4..]),
            0x8847 => (
                if be32(data, 0)? & 0x100 == 0 {
                    ether_type
                } else {
                    IPV4
                },
                &data[4..],
            ),
            0x8864 if matches!(be16(data, 6)?, 0x21 | 0x57) => (IPV4, &data[8..]),
            _ => return None,
        };
    }
}

/// What pasted octets can be, other than a message.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Envelope {
    Link(u16),
    /// An adaptation layer other than M3UA, which is decoded as a layer.
    Sigtran,
    Sip,
    /// A whole capture file.
    File,
}

impl Envelope {
    /// What the octets are, and whether they are exactly as many as it says. The signs are ones that no message shows by chance.
    pub fn recognise(data: &[u8]) -> Option<(Self, bool)> {
        if is_capture(data) {
            return Some((Self::File, false));
        }
        if sip::is_start(data) {
            return Some((Self::Sip, sip::size(data) == Some(data.len())));
        }
        let behind = |at: usize, start: usize| ip_behind(be16(data, at)?, data.get(start..)?);
        let packets = [
            (link_type::RAW_IP, Some(data)),
            (link_type::ETHERNET, behind(12, ETHERNET_HEADER_OCTETS)),
            (link_type::LINUX_COOKED, behind(14, 16)),
            (link_type::LINUX_COOKED_2, behind(0, 20)),
            (
                link_type::LOOPBACK,
                data.get(4..)
                    .filter(|_| matches!(data, [2 | 24 | 28 | 30, 0, 0, 0, ..])),
            ),
        ];
        for (link_type, packet) in packets {
            if let Some((packet, size)) = packet.and_then(|packet| Some((packet, ip_size(packet)?)))
            {
                return Some((Self::Link(link_type), size == packet.len()));
            }
        }
        if let Some(size) = sigtran::size(data).filter(|_| sigtran::is_other_than_m3ua(data)) {
            return Some((Self::Sigtran, size == data.len()));
        }
        let is_exported = matches!(data, [0, 12, 0, 3..=16, name @ ..] if name.len() > 8 && name[..3].iter().all(u8::is_ascii_alphanumeric));
        let is_sctp = || super::sctp::carries_sigtran(data);
        let link_type = if is_exported {
            link_type::EXPORTED_PDU
        } else {
            is_sctp().then_some(link_type::SCTP)?
        };
        Some((Self::Link(link_type), false))
    }
}

/// The size that an IP header states, if it looks like one.
fn ip_size(packet: &[u8]) -> Option<usize> {
    let is_usual = |protocol| matches!(protocol, 1 | 4 | 6 | 17 | 41 | 47 | 58 | 132);
    let size = match *packet.first_chunk::<20>()? {
        [0x45..=0x4f, _, high, low, _, _, flags, _, _, protocol, ..]
            if flags < 0x80 && is_usual(protocol) =>
        {
            u16::from_be_bytes([high, low]).into()
        }
        [
            0x60..=0x6f,
            _,
            _,
            _,
            high,
            low,
            next,
            _,
            0 | 0x20..=0x3f | 0xfc..=0xfe,
            ..,
        ] if packet.len() >= 48 && (is_usual(next) || matches!(next, 0 | 44)) => {
            40 + usize::from(u16::from_be_bytes([high, low]))
        }
        _ => return None,
    };
    // Ethernet pads a short packet, and may add its check sequence.
    let is_near = (size..=size.max(46) + 4).contains(&packet.len());
    let has_right_sum = || {
        packet[0] == 0x45
            && packet[..20]
                .as_chunks()
                .0
                .iter()
                .map(|pair| u32::from(u16::from_be_bytes(*pair)))
                .sum::<u32>()
                % 0xffff
                == 0
    };
    let is_cut = packet[0] == 0x45
        && size <= 1500
        && size > packet.len()
        && packet[7] == 0
        && packet[6] & 0x1f == 0;
    (size >= 28 && (is_near || is_cut || has_right_sum())).then_some(size)
}
