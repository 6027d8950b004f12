//! Pasted text.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| ringback_fuzz::check_input(data));
