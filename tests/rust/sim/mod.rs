//! The simulator and the scenario language.

mod documents;
pub mod gallery;
