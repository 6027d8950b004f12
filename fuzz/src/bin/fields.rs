//! `fields` as JSON text.

#![no_main]

use ringback_core::wire::{self, Hint, Value};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Ok(fields) = serde_json::from_slice::<Value>(data) else {
        return;
    };
    if let Ok(bytes) = wire::encode(&fields) {
        ringback_fuzz::check_message(&wire::decode(
            &bytes,
            wire::detect(&bytes, Hint::default())[0].reading,
        ));
    }
});
