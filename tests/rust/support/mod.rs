//! What several test modules share.

mod dice;
pub mod tshark;

pub use dice::{Dice, rounds};
