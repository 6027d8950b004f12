//! Scenario text, run and edited.

#![no_main]

use ringback_core::input::decode_text;
use ringback_core::scenario::{self, editor};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let text = decode_text(data);
    let (_, violations) = scenario::verify(&text);
    assert!(violations.is_empty(), "{violations:?}");
    editor::tokens(&text);
    editor::completions(&text, data.len() as u32 / 2);
});
