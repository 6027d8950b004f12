//! The simulator's bytes, held against literals worked out from the specifications, rasn and tshark.

use rasn::prelude::*;
use ringback_core::scenario;
use ringback_core::sim::trace::{Event, MessageEvent};
use ringback_core::wire::{Layer, hex};

use crate::support::tshark;

const COMPLETED_CALL: &str = "
exchange OLE retain=yes gt=12125550000
user B at DLE private-number=4711
B is busy
A calls B subaddress=22
A requests ccbs
B is free
A accepts recall
B answers";

fn messages(text: &str) -> Vec<MessageEvent> {
    let trace = scenario::run(text);
    assert!(trace.problems.is_empty());
    let message = |event| {
        if let Event::Message(message) = event {
            Some(message)
        } else {
            None
        }
    };
    trace.events.into_iter().filter_map(message).collect()
}

fn named(text: &str, name: &str) -> Vec<u8> {
    hex::decode(
        &messages(text)
            .iter()
            .find(|message| message.name == name)
            .unwrap()
            .hex,
    )
    .unwrap()
}

fn octets(text: &str) -> OctetString {
    hex::decode(text).unwrap().into()
}

#[derive(AsnType, Decode, Debug, PartialEq)]
#[rasn(tag(application, 2))]
struct Begin {
    #[rasn(tag(application, 8))]
    otid: OctetString,
    #[rasn(tag(application, 12))]
    components: Vec<Invoke>,
}

#[derive(AsnType, Decode, Debug, PartialEq)]
#[rasn(tag(context, 1))]
struct Invoke {
    id: u8,
    operation: ObjectIdentifier,
    argument: Request,
}

/// Q.733.3 Table 3-1, with Amendment 1.
#[derive(AsnType, Decode, Debug, PartialEq)]
struct Request {
    called: OctetString,
    #[rasn(default)]
    retain: bool,
    #[rasn(tag(1))]
    service: Option<OctetString>,
    #[rasn(tag(2))]
    calling: Option<OctetString>,
    #[rasn(tag(3))]
    service_prime: Option<OctetString>,
    #[rasn(tag(4))]
    transport: Option<OctetString>,
    #[rasn(tag(5))]
    additional_called: Option<OctetString>,
}

#[test]
fn rasn_reads_the_whole_begin_of_a_request() {
    const DATA_POINTER: usize = 9;
    let frame = named(COMPLETED_CALL, "ccbsRequest");
    let begin: Begin =
        rasn::ber::decode(&frame[DATA_POINTER + usize::from(frame[DATA_POINTER]) + 1..]).unwrap();
    let argument = Request {
        called: octets("0310 1352551020"),
        retain: true,
        service: Some(octets("8090a3")),
        calling: Some(octets("0313 1252551010")),
        service_prime: None,
        transport: Some(octets("7104 80 50 3232")),
        additional_called: Some(octets("01 0153 7411")),
    };
    let operation = ObjectIdentifier::new(vec![0, 0, 17, 733, 3, 1, 1]).unwrap();
    assert_eq!(
        begin,
        Begin {
            otid: octets("00640001"),
            components: vec![Invoke {
                id: 1,
                operation,
                argument
            }]
        }
    );
}

#[test]
fn a_cancellation_is_an_end_with_a_bare_cause() {
    let frame = named(
        "B is busy\nA calls B\nA requests ccbs\nB is free",
        "ccbsCancel",
    );
    assert!(frame.ends_with(&octets(
        "6419 4904012c0001 6c11 a10f 020102 06070011855d030102 0a0102"
    )));
}

#[test]
fn tshark_reads_the_network_side_of_a_completed_call() {
    let on_network = messages(COMPLETED_CALL)
        .into_iter()
        .filter(|message| message.layer == Layer::Mtp3 && message.from != "TE");
    let frames: Vec<_> = on_network
        .map(|message| hex::decode(&message.hex).unwrap())
        .collect();
    let names = [
        "mtp3.opc",
        "isup.message_type",
        "isup.cause_indicator",
        "isup.ccss_call_indicator",
        "isup.forw_call_preferences_indicator",
        "sccp.called.ssn",
        "sccp.called.tt",
        "sccp.called.digits",
        "sccp.handling",
        "tcap.otid",
        "tcap.dtid",
    ];
    let rows = tshark::fields(&tshark::pcap(tshark::MTP3, &frames), &names, &[]);
    let rows: Vec<_> = rows
        .iter()
        .map(|row| {
            row.join(" ")
                .split_whitespace()
                .collect::<Vec<_>>()
                .join(" ")
        })
        .collect();
    let expected = [
        "100 1 0x0000",
        "300 12 17",
        "100 16",
        "100 11 0x11 13125550102 0x08 00640001",
        "300 11 0x11 12125550000 0x08 012c0001 00640001",
        "300 11 0x11 12125550000 0x08 012c0001 00640001",
        "100 1 1 0x0002",
        "300 6",
        "300 11 0x11 12125550000 0x08 00640001",
        "300 9",
    ];
    assert_eq!(rows, expected);
}

/// The order and the shapes are those that an ETSI exchange uses toward a terminal (EN 300 359-1).
#[test]
fn the_access_has_the_operations_of_dss1_in_their_order() {
    let text = "user A at OLE recall=specific\nB is busy\nA calls B\nA requests ccbs\nB is free\nA accepts recall";
    let with_operation = messages(text)
        .into_iter()
        .filter(|message| message.layer == Layer::Q931 && message.hex.contains("0606040082670"));
    let addressee = "700ba1 32313235353530313031";
    let address_of_b = "3011 a10f 0a0102 120a 33313235353530313032";
    let speech = "4005 04038090a3";
    let expected = [
        "080181 45 08028291 1c11 91 a10e 020101 0606040082670101 020101".to_owned(),
        "0800 62 1c11 91 a10e 020101 0606040082670102 020101".to_owned(),
        format!("0800 62 1c11 91 a10e 020102 060604008267010a 020101 {addressee}"),
        "0800 62 1c18 91 a215 020101 3010 0606040082670102 3006 0a0101 020101".to_owned(),
        format!(
            "0800 62 1c1d 91 a11a 020103 0606040082670108 300d 0a0101 020101 {speech} {addressee}"
        ),
        "0800 62 1c13 91 a210 020103 300b 0606040082670108 0101ff".to_owned(),
        format!(
            "0800 62 1c30 91 a12d 020104 0606040082670106 3020 0a0101 020101 {address_of_b} {speech} {addressee}"
        ),
        "080102 05 04038090a3 1c11 91 a10e 020102 0606040082670107 020101".to_owned(),
        format!(
            "0800 62 1c33 91 a130 020105 0606040082670105 3023 0a0101 020101 {address_of_b} {speech} 0a0100 {addressee}"
        ),
        "080182 01 1c11 91 a10e 020106 0606040082670101 020102".to_owned(),
    ];
    assert_eq!(
        with_operation
            .map(|message| message.hex)
            .collect::<Vec<_>>(),
        expected.map(|frame| frame.replace(' ', ""))
    );
}
