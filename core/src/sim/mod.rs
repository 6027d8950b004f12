//! Exchanges and terminals on a virtual clock.
