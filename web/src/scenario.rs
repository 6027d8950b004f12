//! Running and stepping scenarios.
