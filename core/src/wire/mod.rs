//! Bytes to messages, and back.

pub mod hex;
mod reading;
mod value;

pub use reading::{Hint, Layer, Reading, Variant};
pub use value::Value;
mod problem;
pub use problem::{EncodeError, Problem, Severity};
