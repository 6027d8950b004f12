//! The CCBS module (Q.733.3 §3.4.3 with Amendment 1) in an ASN.1 codec that isn't ours.
//! tshark can't decode these operations.

use rasn::prelude::*;
use ringback_core::wire::{self, Layer, Message, Reading};

use super::{bytes, json, node};

#[derive(AsnType, Decode, Encode, Debug, PartialEq)]
struct Request {
    called_party_number: OctetString,
    #[rasn(default)]
    retain_supported: bool,
    #[rasn(tag(1))]
    user_service_inf: Option<OctetString>,
    #[rasn(tag(2))]
    calling_party_number: Option<OctetString>,
    #[rasn(tag(3))]
    user_service_inf_prime: Option<OctetString>,
    #[rasn(tag(4))]
    access_transport_parameter: Option<OctetString>,
    #[rasn(tag(5))]
    additional_called_party_number: Option<OctetString>,
}

#[derive(AsnType, Decode, Encode, Debug, PartialEq)]
struct Acceptance {
    #[rasn(default)]
    retain_supported: bool,
}

#[derive(AsnType, Decode, Encode, Clone, Copy, Debug, PartialEq)]
#[rasn(enumerated)]
enum CancelCause {
    T3 = 1,
    T4 = 2,
    T7 = 3,
    T9 = 4,
}

/// The value that rasn finds in the octets of the innermost node of that name.
fn as_read_by_rasn<T: Decode>(message: &Message, name: &str) -> T {
    let mut place = node(message, name);
    while let Some(inner) = place
        .children
        .iter()
        .flatten()
        .find(|child| child.name == name)
    {
        place = inner.clone();
    }
    rasn::ber::decode(&message.bytes()[place.offset..][..place.length]).expect("rasn reads it")
}

fn carrying(component: &str) -> Message {
    let fields = json(&format!(
        r#"{{ "tcap": {{ "messageType": "continue", "components": [{component}] }} }}"#
    ));
    wire::decode(&wire::encode(&fields).unwrap(), Reading::itu(Layer::Tcap))
}

fn octets(text: &str) -> OctetString {
    bytes(text).into()
}

#[test]
fn rasn_reads_a_request_with_every_member() {
    let message = carrying(
        r#"{ "invoke": { "operation": "ccbsRequest", "argument": {
            "calledPartyNumber": { "digits": "5550102" }, "retainSupported": true,
            "userServiceInf": { "layer1Protocol": 3 }, "callingPartyNumber": { "digits": "5550101" },
            "userServiceInfPrime": { "informationTransferCapability": 17 },
            "accessTransportParameter": { "highLayerCompatibility": {} },
            "additionalCalledPartyNumber": { "digits": "42" } } } }"#,
    );
    let expected = Request {
        called_party_number: octets("8310 55050102"),
        retain_supported: true,
        user_service_inf: Some(octets("8090a3")),
        calling_party_number: Some(octets("8313 55050101")),
        user_service_inf_prime: Some(octets("9190")),
        access_transport_parameter: Some(octets("7d029181")),
        additional_called_party_number: Some(octets("01 0313 24")),
    };
    assert_eq!(as_read_by_rasn::<Request>(&message, "argument"), expected);
    assert!(
        message
            .bytes()
            .ends_with(&rasn::ber::encode(&expected).unwrap())
    );
}

#[test]
fn rasn_reads_the_result_the_causes_and_the_codes() {
    let result = carrying(
        r#"{ "returnResultLast": { "result": { "operation": "ccbsRequest", "result": { "retainSupported": true } } } }"#,
    );
    assert_eq!(
        as_read_by_rasn::<Acceptance>(&result, "result"),
        Acceptance {
            retain_supported: true
        }
    );
    for (name, cause) in [
        ("T3", CancelCause::T3),
        ("T4", CancelCause::T4),
        ("T7", CancelCause::T7),
        ("T9", CancelCause::T9),
    ] {
        let cancel = carrying(&format!(
            r#"{{ "invoke": {{ "operation": "ccbsCancel", "argument": "{name} expired" }} }}"#
        ));
        assert_eq!(as_read_by_rasn::<CancelCause>(&cancel, "argument"), cause);
    }
    let names = [
        "ccbsRequest",
        "ccbsCancel",
        "ccbsSuspend",
        "ccbsResume",
        "remoteUserFree",
        "shortTermDenial",
        "longTermDenial",
    ];
    for (arc, name) in (1..).zip(names) {
        let (component, key) = if arc <= 5 {
            ("invoke", "operation")
        } else {
            ("returnError", "error")
        };
        let message = carrying(&format!(r#"{{ "{component}": {{ "{key}": "{name}" }} }}"#));
        assert_eq!(
            **as_read_by_rasn::<ObjectIdentifier>(&message, key),
            [0, 0, 17, 733, 3, 1, arc]
        );
    }
}
