//! Pasted text and capture files, turned into frames.
