//! Exploring the races and faults of a scenario.
