//! The audit: its stories, its rules, and above all its silence where nothing is wrong.

mod gallery;
mod rules;
mod stories;
mod trace;
mod views;
