//! Runs scenario files natively, with the invariants checked: the quickest way to try a change.
//!
//! `cargo run --example flow -- gallery/start/*.flow` lists the problems. With one file, it also
//! prints the events.

use std::process::ExitCode;
use std::{env, fs, io};

use ringback_core::scenario;
use ringback_core::sim::trace::{Event, TimerAction};

fn describe(event: &Event) -> Option<(u64, String)> {
    Some(match event {
        Event::Message(message) => {
            let detail = message.detail.as_deref().unwrap_or_default();
            let lost = if message.lost.is_some() {
                " (lost)"
            } else {
                ""
            };
            (
                message.t,
                format!(
                    "{} -> {} {} {detail}{lost}",
                    message.from, message.to, message.name
                ),
            )
        }
        Event::Timer(timer) if timer.routine.is_some() && timer.action != TimerAction::Expire => {
            return None;
        }
        Event::Timer(timer) => {
            let action = ["starts", "stops", "expires"][timer.action as usize];
            (timer.t, format!("    {} {} {action}", timer.at, timer.name))
        }
        Event::Note(note) => (note.t, format!("    {}: {}", note.at, note.text)),
    })
}

fn main() -> io::Result<ExitCode> {
    let paths: Vec<_> = env::args().skip(1).collect();
    let mut status = ExitCode::SUCCESS;
    for path in &paths {
        let (trace, violations) = scenario::verify(&fs::read_to_string(path)?);
        for (t, text) in trace
            .events
            .iter()
            .filter(|_| paths.len() == 1)
            .filter_map(describe)
        {
            println!("{:>5}.{:03} {text}", t / 1000, t % 1000);
        }
        let problems = trace
            .problems
            .iter()
            .map(|problem| format!("{}:{}: {}", problem.line, problem.column, problem.text));
        for text in problems.chain(violations) {
            println!("{path}:{text}");
            status = ExitCode::FAILURE;
        }
    }
    Ok(status)
}
