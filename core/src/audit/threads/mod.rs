//! Sorts signals into threads.

mod access;
mod circuit;
mod dialogue;
mod request;
mod setup;

use super::signal::Sighting;
use super::thread::{ANSWERS, CLEARING, Flaw, Kind, Thread};
use super::time::MINUTE;
use super::traffic::Traffic;

/// Release cause 26 only tells a terminal that another has the call.
const NOT_SELECTED: u8 = 26;

pub fn sort(traffic: &Traffic<'_>, stretch: &[Sighting]) -> Vec<Thread> {
    let mut threads = Vec::new();
    circuit::sort(traffic, stretch, &mut threads);
    dialogue::sort(stretch, &mut threads);
    access::sort(stretch, &mut threads);
    for thread in &mut threads {
        setup::read(traffic, thread);
        find_turns(thread);
    }
    request::sort(traffic, stretch, &mut threads);
    for thread in &mut threads {
        if thread.flaw.is_none() && has_gap(traffic, stretch, thread) {
            thread.flaw = Some(Flaw::Gap);
        }
    }
    threads
}

/// Finds a call's release, and its answer unless that crossed the release.
fn find_turns(thread: &mut Thread) {
    if !thread.is_call() {
        return;
    }
    let steps = &thread.steps;
    // One terminal may turn down a call that another then takes.
    let last_interest = steps
        .iter()
        .rposition(|step| thread.is_multipoint && step.is(&["ALERTING", "CONNECT"]));
    thread.release = (last_interest.unwrap_or(0)..steps.len()).find(|&index| {
        let step = &steps[index];
        let is_not_selected = thread.is_multipoint
            && step.cause.or(steps[index.saturating_sub(1)].cause) == Some(NOT_SELECTED);
        step.is(CLEARING) && !is_not_selected
    });
    thread.answer = steps[..thread.release.unwrap_or(steps.len())]
        .iter()
        .position(|step| step.is(ANSWERS));
}

/// Whether messages were lost while the thread ran, or while a reply to its last was due.
fn has_gap(traffic: &Traffic<'_>, stretch: &[Sighting], thread: &Thread) -> bool {
    let last = thread.last();
    let end = match thread.successor {
        _ if thread.kind != Kind::Maintenance && last.is(&["RLC", "RELEASE COMPLETE"]) => last.at,
        Some(successor) => successor.at,
        None => stretch.partition_point(|later| later.signal.is_within(MINUTE, last)) as u32,
    };
    thread
        .witnesses
        .iter()
        .flatten()
        .any(|&link| traffic.has_gap(link, thread.first().at, end))
}
