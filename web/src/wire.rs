//! Encoding, editing and masking messages.
