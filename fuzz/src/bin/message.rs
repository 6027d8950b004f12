//! One frame. The first octet chooses its layer and variant.

#![no_main]

use ringback_core::wire::{self, Layer, Reading, Variant};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&choice, frame)) = data.split_first() else {
        return;
    };
    let choice = usize::from(choice);
    let reading = Reading {
        layer: Layer::ALL[choice % 10],
        variant: Variant::ALL[choice / 10 % 3],
    };
    let message = wire::decode(frame, reading);
    ringback_fuzz::check_message(&message);
    assert_eq!(
        wire::edit::mask_numbers([message.clone()]).hexes[0].len(),
        2 * message.bytes().len()
    );
});
