//! Finding the layer and the variant with no hint.

use ringback_core::wire::{Hint, Layer, Reading, Variant, detect};

use super::{bytes, templates};

#[test]
fn each_layer_is_told_from_the_others() {
    let iam = "01 00 2001 0a 00 02 07 05 8110550501 0a05 8113550502 00";
    let cases = [
        (
            format!("8182 1d 85 2c011900 0700 {iam}"),
            Layer::Mtp2,
            Variant::Itu,
        ),
        (format!("85 2c011900 0700 {iam}"), Layer::Mtp3, Variant::Itu),
        (
            format!("85 2c01 6400 03 0700 {iam}"),
            Layer::Mtp3,
            Variant::Japan,
        ),
        (
            "85 030201 060504 00 0700 0c 0200 028090".into(),
            Layer::Mtp3,
            Variant::Ansi,
        ),
        (format!("0700 {iam}"), Layer::Isup, Variant::Itu),
        (iam.into(), Layer::IsupBody, Variant::Itu),
        (
            "01 00 2001 0a 030600 038090a2 058110550501".into(),
            Layer::IsupBody,
            Variant::Ansi,
        ),
        (
            "01000101 0000001c 02100014 00000001 00000002 05020000 01001000".into(),
            Layer::M3ua,
            Variant::Itu,
        ),
        (
            "09 00 03080d 05c308030201 05c308060504 01aa".into(),
            Layer::Sccp,
            Variant::Ansi,
        ),
        ("03 000007 05 00".into(), Layer::Sccp, Variant::Itu),
        ("64 03 490107".into(), Layer::Tcap, Variant::Itu),
        ("e4 06 c70400000007".into(), Layer::Tcap, Variant::Ansi),
        (
            "02 81 0406 08 01 81 45 08028090".into(),
            Layer::Lapd,
            Variant::Itu,
        ),
        ("08 01 81 01".into(), Layer::Q931, Variant::Itu),
        (
            "30 0b 06032a8648 0201fe 160141".into(),
            Layer::Ber,
            Variant::Itu,
        ),
    ];
    for (text, layer, variant) in cases {
        let candidates = detect(&bytes(&text), Hint::default());
        assert_eq!(
            candidates[0].reading,
            Reading { layer, variant },
            "{text}: {candidates:?}"
        );
    }
}

#[test]
fn every_template_is_found_or_offered() {
    for template in templates() {
        let candidates = detect(template.bytes(), Hint::default());
        let found = candidates
            .iter()
            .find(|candidate| candidate.reading == template.reading());
        assert!(
            found.is_some_and(|found| found.fits),
            "{template:?}: {candidates:?}"
        );
    }
}

#[test]
fn a_cut_message_is_still_found() {
    let best = detect(
        &bytes("85 2c011900 0700 01 00 2001 0a 00 02 07 05 8110550501 0a05 8113"),
        Hint::default(),
    )[0];
    assert_eq!(
        (best.reading, best.fits),
        (Reading::itu(Layer::Mtp3), false)
    );
}

#[test]
fn a_short_cut_is_not_taken_for_link_filler() {
    let best = detect(&bytes("85 64004b00 0100 0c 02"), Hint::default())[0];
    assert_eq!(best.reading, Reading::itu(Layer::Mtp3));
}

#[test]
fn text_is_not_taken_for_nested_ber() {
    let setup = format!(
        "08 01 01 05 04038090a3 7e81 04 {}",
        "3031323334353637".repeat(16)
    );
    assert_eq!(
        detect(&bytes(&setup), Hint::default())[0].reading,
        Reading::itu(Layer::Q931)
    );
}

#[test]
fn a_hint_is_obeyed() {
    let hint = Hint {
        layer: Some(Layer::Tcap),
        variant: Some(Variant::Ansi),
    };
    let readings: Vec<_> = detect(&bytes("08018101"), hint)
        .iter()
        .map(|candidate| candidate.reading)
        .collect();
    assert_eq!(
        readings,
        [Reading {
            layer: Layer::Tcap,
            variant: Variant::Ansi
        }]
    );
}
