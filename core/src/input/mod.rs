//! Pasted text and capture files, and the messages in them.

mod charset;

pub use charset::{decode_text, tidy_text};
