//! Reading pasted text and captures.
