//! What is said about messages that are cut or wrong.

use ringback_core::wire::Severity::{Error, Warning};
use ringback_core::wire::{self, Layer, MAX_BER_DEPTH, MAX_FRAME_OCTETS, Reading};

use super::{assert_sound, node, read, specimens};

#[test]
fn a_fault_is_named_with_its_place() {
    let cases = [
        (
            Layer::IsupBody,
            "10",
            Error,
            1,
            "Pointer to the optional part: needs 1 octet, but nothing is left",
        ),
        (
            Layer::IsupBody,
            "0c 0200 09 8290",
            Error,
            3,
            "Cause indicators: length 9, but only 2 octets are left",
        ),
        (
            Layer::IsupBody,
            "0c 0000",
            Error,
            1,
            "Cause indicators: its pointer is 0, but the parameter is mandatory",
        ),
        (
            Layer::IsupBody,
            "0c 0900 028290",
            Error,
            3,
            "Cause indicators: its pointer leads to offset 10, past the end of the message",
        ),
        (
            Layer::IsupBody,
            "09 01 2901 01",
            Error,
            5,
            "End of optional parameters: needs 1 octet, but nothing is left",
        ),
        (
            Layer::IsupBody,
            "10 00 abcd",
            Warning,
            2,
            "2 octets after the end of the ISUP message",
        ),
        (
            Layer::IsupBody,
            "02 0200 02 80f1",
            Warning,
            5,
            "The filler after an odd count of digits should be 0, but is 15",
        ),
        (
            Layer::IsupBody,
            "06 1714 00",
            Warning,
            1,
            "Charge: 3 is a spare or reserved value",
        ),
        (
            Layer::IsupBody,
            "09 01 13020317 00",
            Warning,
            5,
            "Redirection counter: 7 is outside its range, 1 to 5",
        ),
        (
            Layer::IsupBody,
            "09 01 110116 00",
            Warning,
            5,
            "Backward call indicators > Interworking: needs 1 octet, but nothing is left",
        ),
        (
            Layer::IsupBody,
            "fe 0102",
            Warning,
            0,
            "Message type: 254 (0xfe) is national or unassigned, so its format is not known",
        ),
        (
            Layer::Q931,
            "080181 45",
            Warning,
            4,
            "DISCONNECT: mandatory Cause missing",
        ),
        (
            Layer::Q931,
            "0809",
            Error,
            1,
            "Call reference: length 9, but the most is 4",
        ),
        (
            Layer::Tcap,
            "62 15 480101 6c10 a10e 020101 06070011855d030101 3000",
            Warning,
            23,
            "Argument: mandatory Called party number missing",
        ),
        (
            Layer::Tcap,
            "62 07 48050102030405",
            Warning,
            4,
            "Size of Originating transaction id: 5 is outside its range, 1 to 4",
        ),
        (
            Layer::Ber,
            "04 84 7fffffff 00",
            Error,
            1,
            "BER value: length 2147483647, but only 1 octet is left",
        ),
        (
            Layer::Ber,
            "30 80 0500",
            Error,
            4,
            "End of contents: needs 2 octets, but nothing is left",
        ),
        (
            Layer::Mtp2,
            "ffff 09 85 64004b00 0100 10",
            Error,
            2,
            "Signal unit: length 9, but only 8 octets are left",
        ),
        (
            Layer::Lapd,
            "01 81 73",
            Error,
            0,
            "Address extension bit: expected 0, found 1",
        ),
        (Layer::Sccp, "", Error, 0, "There are no octets"),
    ];
    for (layer, text, severity, offset, expected) in cases {
        let message = read(layer, text);
        let found: Vec<_> = message
            .problems()
            .iter()
            .map(|problem| (problem.severity, problem.offset, problem.text.as_str()))
            .collect();
        assert_eq!(found, [(severity, offset, expected)], "{text}");
        assert_sound(&message);
    }
}

#[test]
fn a_cut_message_keeps_what_could_be_read() {
    let message = read(
        Layer::IsupBody,
        "01 00 2001 0a 00 02 07 05 8110550501 0a05 811355",
    );
    assert_eq!(message.summary(), "IAM to 55501, from 55 (malformed)");
    assert_eq!(
        node(&message, "calledPartyNumber").text.as_deref(),
        Some("55501")
    );
}

#[test]
fn no_cut_of_a_network_message_goes_unnoticed() {
    // These may end at more than one place.
    let is_open_ended = |name| ["CRG", "EXM", "RSR", "ERR"].contains(&name);
    for whole in specimens()
        .iter()
        .filter(|message| message.reading().layer == Layer::Mtp3 && !is_open_ended(message.name()))
    {
        for length in 0..whole.bytes().len() {
            let cut = wire::decode(&whole.bytes()[..length], whole.reading());
            assert!(cut.has_error(), "{cut:?} is a cut of {whole:?}");
        }
    }
}

#[test]
fn a_message_over_272_octets_draws_a_warning() {
    let with = |size: usize| {
        read(
            Layer::Mtp3,
            &format!(
                "85 64004b00 0100 09 01 fdff{} fe{size:02x}{} 00",
                "00".repeat(255),
                "00".repeat(size)
            ),
        )
    };
    assert_eq!(with(4).problems(), []);
    assert_eq!(
        with(5).problems()[0].text,
        "With its routing label the message takes 273 octets, and MTP carries at most 272"
    );
}

#[test]
fn limits_are_named() {
    let nested = read(Layer::Ber, &"3080".repeat(500_000));
    assert_eq!(
        nested.problems()[0].text,
        format!("BER value: nested past the limit of {MAX_BER_DEPTH} levels")
    );
    let huge = wire::decode(&vec![0; MAX_FRAME_OCTETS + 1], Reading::itu(Layer::Ber));
    assert!(huge.problems()[0].text.contains("limit of 1048576 octets"));
    assert!(read(Layer::IsupBody, &"28".repeat(200)).has_error());
}
