//! Bytes that arrive in the middle of a call completion. The first two octets choose when and where.

#![no_main]

use ringback_core::scenario;
use ringback_core::wire::hex;

const STORY: &str = "at 0s B is busy
at 1s A calls B
at 3s A requests ccbs
at 10s B is free
at 17s A accepts recall
at 19s B answers
at 22s A hangs up
";
const MOMENTS_MS: [u32; 12] = [
    500, 1015, 1035, 2000, 3015, 5000, 12_000, 16_000, 17_025, 18_000, 20_000, 22_015,
];
const LINKS: [&str; 10] = [
    "OLE -> TE",
    "TE -> OLE",
    "TE -> DLE",
    "DLE -> TE",
    "OLE -> DLE",
    "DLE -> OLE",
    "A -> OLE",
    "OLE -> A",
    "B -> DLE",
    "DLE -> B",
];

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [moment, link, frame @ ..] = data else {
        return;
    };
    let (moment, link) = (
        MOMENTS_MS[usize::from(*moment) % MOMENTS_MS.len()],
        LINKS[usize::from(*link) % LINKS.len()],
    );
    let text = format!(
        "{STORY}at {moment}ms inject {link} {}\n",
        hex::encode(frame)
    );
    let (_, violations) = scenario::verify(&text);
    assert!(violations.is_empty(), "{violations:?}\n{text}");
});
