//! Fields written by hand, and the oddities that must survive decoding.

use ringback_core::wire::{self, Layer, hex};

use super::{assert_sound, json, read};

fn encode(text: &str) -> Result<String, String> {
    wire::encode(&json(text))
        .map(|bytes| hex::encode(&bytes))
        .map_err(|error| error.to_string())
}

#[test]
fn short_fields_take_defaults() {
    let cases = [
        (r#"{ "isup": { "messageType": "RLC" } }"#, "10 00"),
        (
            r#"{ "isup": { "cic": 258, "messageType": "Release" } }"#,
            "0201 0c 0200 02 8090",
        ),
        (
            r#"{ "mtp3": { "opc": 100, "dpc": 300 }, "isup": { "messageType": "IAM", "calledPartyNumber": { "digits": "123" } } }"#,
            "85 2c011900 0100 01 00 2001 0a 00 0200 04 8310 2103",
        ),
        (
            r#"{ "variant": "ansi", "isup": { "messageType": "RLC" } }"#,
            "10",
        ),
        (
            r#"{ "q931": { "messageType": "DISCONNECT", "cause": { "causeValue": "user busy" } } }"#,
            "08 0101 45 0802 8091",
        ),
        (
            r#"{ "q931": { "callReference": { "reference": 300, "flag": 1 }, "messageType": "SETUP" } }"#,
            "08 02812c 05 0402 8090",
        ),
        (
            r#"{ "lapd": { "tei": 64 }, "q931": { "callReference": null, "messageType": "HOLD" } }"#,
            "0081 0000 08 00 24",
        ),
        (
            r#"{ "sccp": { "calledPartyAddress": { "subsystemNumber": 11, "translationType": 17, "digits": "123" }, "callingPartyAddress": { "pointCode": 2 } },
                 "tcap": { "messageType": "end", "dtid": "07" } }"#,
            "09 00 030a0d 07 120b1111042103 03 410200 05 6403490107",
        ),
        (
            r#"{ "m3ua": { "protocolData": { "opc": 1, "dpc": 2 } }, "isup": { "messageType": "RSC" } }"#,
            "01000101 0000001c 02100013 00000001 00000002 05020000 010012 00",
        ),
    ];
    for (fields, expected) in cases {
        assert_eq!(encode(fields), Ok(expected.replace(' ', "")), "{fields}");
    }
}

#[test]
fn a_refusal_names_the_key() {
    let cases = [
        (
            r#"{ "isup": { "messageType": "IAM", "caledPartyNumber": {} } }"#,
            r#"isup: there is no key "caledPartyNumber" here; did you mean "calledPartyNumber"?"#,
        ),
        (
            r#"{ "isup": { "messageType": "IAM", "calledPartyNumber": { "digit": "1" } } }"#,
            r#"isup.calledPartyNumber: there is no key "digit" here; did you mean "digits"?"#,
        ),
        (
            r#"{ "isup": { "messageType": "IAM", "calledPartyNumber": { "digits": "1-2" } } }"#,
            r#"isup.calledPartyNumber.digits: "-" is no digit: use 0 to 9 and A to F"#,
        ),
        (
            r#"{ "isup": { "cic": 4096, "messageType": "RLC" } }"#,
            "isup.cic: expected a whole number from 0 to 4095",
        ),
        (
            r#"{ "isup": { "cic": 1.5, "messageType": "RLC" } }"#,
            "isup.cic: expected a whole number from 0 to 4095",
        ),
        (
            r#"{ "isup": { "messageType": "RSC", "hopCounter": {} } }"#,
            "isup.hopCounter: RSC has no optional part to carry this",
        ),
        (
            r#"{ "isup": { "messageType": "RELL" } }"#,
            r#"isup.messageType: there is no message type "RELL" here; did you mean "REL"?"#,
        ),
        (
            r#"{ "mtp3": {}, "q931": { "messageType": "HOLD" } }"#,
            r#""mtp3" doesn't carry "q931""#,
        ),
        (
            r#"{ "mtp3": { "serviceIndicator": 3 }, "isup": { "messageType": "RLC" } }"#,
            "mtp3.serviceIndicator: must be 5 for this user part",
        ),
        (
            r#"{ "tcap": { "messageType": "begin", "components": [{ "invoke": { "operation": "ccbsReqest" } }] } }"#,
            r#"tcap.components[0].invoke.operation: there is no operation "ccbsReqest" here; did you mean "ccbsRequest"?"#,
        ),
        (
            "{}",
            r#"expected a layer, such as "isup", "sccp" or "q931""#,
        ),
    ];
    for (fields, expected) in cases {
        assert_eq!(encode(fields), Err(expected.into()));
    }
    let long = format!(
        r#"{{ "isup": {{ "messageType": "USR", "userToUserInformation": {{ "text": "{}" }} }} }}"#,
        "x".repeat(255)
    );
    assert_eq!(
        encode(&long),
        Err("isup.userToUserInformation: 256 octets don't fit: the most is 255".into())
    );
}

#[test]
fn oddities_survive() {
    let cases = [
        (Layer::IsupBody, "09 01 00"),
        (Layer::IsupBody, "0c 07 01 12028091 00 028090"),
        (Layer::IsupBody, "09 01 4c03 000090 0a028313 00"),
        (
            Layer::IsupBody,
            "09 01 fe0101 3d0105 2c01fb 2c01f9 2901f0 00",
        ),
        (Layer::IsupBody, "0c 06 01 270101 00 028090"),
        (Layer::IsupBody, "0c 04 00 aabb 028090"),
        (Layer::IsupBody, "0c 02 04 028090 12028091 00"),
        (Layer::Sccp, "09 00 080401 01aa 024208 024207"),
        (Layer::Sccp, "0f 000001 01"),
        (
            Layer::Tcap,
            "62 80 48810101 6c80 a180 02020001 06070011855d030101 3080 0403031021 010101 9f6301ff 0000 0000 0000 0000",
        ),
        (
            Layer::Q931,
            "0803000001 05 a1 700281 31 04028090 1e028288 1e028282",
        ),
        (Layer::Q931, "080101 7b 70020131"),
        (Layer::M3ua, "01000303 0000000d 00090005 aa"),
    ];
    for (layer, text) in cases {
        let message = read(layer, text);
        assert!(
            !message.has_error(),
            "{message:?}: {:?}",
            message.problems()
        );
        assert_sound(&message);
    }
}

#[test]
fn the_order_of_keys_does_not_matter() {
    let message = read(Layer::IsupBody, "09 01 3d0105 2c01fb 2901f0 00");
    let sorted: serde_json::Value = serde_json::to_value(message.fields()).unwrap();
    assert_eq!(
        encode(&sorted.to_string()),
        Ok(hex::encode(message.bytes()))
    );
}
