//! Q.931: the calls that follow one another on each call reference.

use std::collections::{BTreeMap, BTreeSet};

use crate::audit::signal::{Home, Sighting, Signal, mark};
use crate::audit::thread::{CLEARING, Flaw, Kind, Thread};
use crate::audit::time::SECOND;

const OPENING: &[&str] = &["SETUP", "REGISTER", "RESUME"];
const PROGRESS: &[&str] = &["SETUP ACK", "CALL PROCEEDING", "ALERTING", "CONNECT"];

struct Latest {
    thread: usize,
    is_clearing: bool,
    /// By side: whether it has sent RELEASE or RELEASE COMPLETE.
    has_finished: [bool; 2],
}

pub fn sort(stretch: &[Sighting], threads: &mut Vec<Thread>) {
    let mut calls = BTreeMap::new();
    // Two accesses may share a log, which shows when one reference has two calls at once.
    let (mut shared, mut references) = (BTreeSet::new(), Vec::new());
    for Sighting { signal, home, .. } in stretch {
        let Home::Call(reference) = home else {
            continue;
        };

        let is_taken = calls.get(reference).is_some_and(|latest: &Latest| {
            let thread = &mut threads[latest.thread];
            let is_opening = signal.is(OPENING);
            if !(is_opening && latest.is_clearing) && thread.take_copy(signal) {
                return true;
            }
            let has_finished = latest.has_finished[usize::from(signal.side == Some(true))];
            let is_next = match is_opening {
                true => !is_repeat(thread, signal),
                false => has_finished && !thread.is_multipoint && signal.is(PROGRESS),
            };
            if !is_next {
                thread.push(*signal);
            } else if !latest.is_clearing && thread.steps.len() > 1 {
                shared.insert(*reference);
            } else {
                thread.successor = Some(*signal);
            }
            !is_next
        });
        if !is_taken {
            calls.insert(
                *reference,
                Latest {
                    thread: threads.len(),
                    is_clearing: false,
                    has_finished: [false; 2],
                },
            );
            references.push((threads.len(), reference));
            let thread = Thread::new(Kind::Access, *signal, signal.is(OPENING));
            threads.push(Thread {
                origin: Some(false),

                is_multipoint: signal.has(mark::BROADCAST),
                is_inbound: reference.is_inbound,
                place: format!("call reference {}", reference.value),
                ..thread
            });
        }
        if let Some(latest) = calls.get_mut(reference) {
            latest.is_clearing |= signal.is(CLEARING) || signal.name == "SUSPEND ACK";
            latest.has_finished[usize::from(signal.side == Some(true))] |=
                signal.is(&["RELEASE", "RELEASE COMPLETE"]);
        }
    }
    for (thread, _) in references
        .into_iter()
        .filter(|(_, reference)| shared.contains(reference))
    {
        threads[thread].flaw = Some(Flaw::Mixed);
    }
}

/// T303 sends a SETUP once more. On a bus it does so even if a terminal has refused the call.
fn is_repeat(thread: &Thread, signal: &Signal) -> bool {
    let first = thread.first();
    let is_waiting = thread.steps.len() == 1
        || thread.is_multipoint
            && signal.time.is_some()
            && thread.last().name == "RELEASE COMPLETE";
    is_waiting && first.digest == signal.digest && signal.is_within(6 * SECOND, first)
}
