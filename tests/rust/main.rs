//! The tests that cross parts, or that ask an outside judge.

pub mod support;
mod wire;
