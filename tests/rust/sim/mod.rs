//! The simulator and the scenario language.

mod documents;
mod forwarding_races;
pub mod gallery;
mod group_tables;
mod service_parameters;
