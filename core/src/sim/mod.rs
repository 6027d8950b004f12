//! The simulator: a virtual clock, links that carry bytes, and the nodes at their ends.
//!
//! A node is a state machine without I/O. Bytes, a user's step or a timer go in; bytes, timers
//! and notes come out through [`io::Io`]. The [`world::World`] moves them and keeps the time.

mod basic;
mod component;
mod dss1;
mod exchange;
mod io;
mod relay;
mod signal;
mod terminal;

pub(crate) mod network;
pub(crate) mod options;
pub(crate) mod services;
pub(crate) mod step;
pub(crate) mod time;
pub(crate) mod world;

pub mod trace;

pub(crate) use basic::{
    COUNTRY, GLOBAL_TITLE, NUMBER, POINT_CODE, PREFIX, SHARES, fault_in_access,
};
