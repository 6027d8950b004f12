//! Auditing traffic.
