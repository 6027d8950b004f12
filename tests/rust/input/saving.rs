use ringback_core::input::{Capture, Direction, Options, Packet, PcapWriter};
use ringback_core::wire::{Layer, Reading, hex};

use super::*;
use crate::support::tshark;

#[test]
fn wireshark_opens_every_layer_with_no_settings() {
    let messages = [
        (Layer::Mtp2, format!("909121{IAM}"), "isup"),
        (Layer::Mtp3, IAM.into(), "isup"),
        (Layer::M3ua, hex::encode(&packets::m3ua(IAM)), "isup"),
        (Layer::Isup, IAM[10..].into(), "isup"),
        (Layer::IsupBody, IAM[14..].into(), "isup"),
        (Layer::Sccp, UDT.into(), "sccp"),
        (Layer::Tcap, END.into(), "tcap"),
        (Layer::Lapd, format!("00010406{SETUP}"), "q931"),
        (Layer::Q931, SETUP.into(), "q931"),
        (Layer::Ber, "3003020107".into(), "ber"),
    ];
    assert_eq!(messages.each_ref().map(|(layer, ..)| *layer), Layer::ALL);
    let mut writer = PcapWriter::default();
    for (layer, hex, _) in &messages {
        writer.add(&Packet {
            bytes: &octets(hex),
            reading: Reading::itu(*layer),
            time: None,
            direction: None,
            link: "",
            comment: "",
        });
    }
    let file = writer.finish();
    let rows = tshark::fields(
        &file,
        &[
            "frame.protocols",
            "_ws.malformed",
            "isup.called",
            "q931.called_party_number.digits",
        ],
        &[],
    );
    for ((_, hex, protocol), (row, again)) in
        messages.iter().zip(rows.iter().zip(read(&file).messages))
    {
        assert!(
            row[0].split(':').any(|name| name == *protocol) && row[1].is_empty(),
            "{row:?}"
        );
        assert_eq!(
            row[2..].concat() == "4155550123",
            matches!(*protocol, "isup" | "q931"),
            "{row:?}"
        );
        assert!(again.hex.ends_with(hex));
    }
    assert_eq!(
        (rows.len(), read(&file).messages.len()),
        (messages.len(), messages.len())
    );
}

#[test]
fn a_log_becomes_a_capture_with_its_times_and_directions() {
    let mut capture = Capture::new(Options::default());
    capture.push(sample("freetdm").as_bytes());
    capture.finish();
    let file = capture.pcap(None);
    let rows = tshark::fields(
        &file,
        &["frame.time_epoch", "_ws.col.Source", "q931.message_type"],
        &[],
    );
    assert_eq!(
        rows,
        [
            ["1749457800.120000000", "User", "0x05"],
            ["1749457800.164000000", "Network", "0x5a"]
        ]
    );
    assert_eq!(
        read(file).messages[1].origin.direction,
        Some(Direction::Received)
    );
}
