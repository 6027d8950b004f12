//! The application service elements: remote operations, with their arguments and errors.

pub mod access_services;
mod addressing;
pub mod completion_access;
pub mod components;
pub mod diversion;
pub mod mobile;
pub mod network;
