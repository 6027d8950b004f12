//! Capture files, read in two pieces as well as in one.

#![no_main]

use ringback_core::input::{Capture, Options};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    ringback_fuzz::check_input(data);
    let count = |split: usize| {
        let mut capture = Capture::new(Options::default());
        capture.push(&data[..split]);
        capture.push(&data[split..]);
        capture.finish();
        capture.count()
    };
    assert_eq!(count(data.len() / 2), count(0));
});
