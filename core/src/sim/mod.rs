//! The simulator: a virtual clock, links that carry bytes, and the nodes at their ends.

pub mod trace;
