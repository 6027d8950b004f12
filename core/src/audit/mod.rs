//! Real traffic to calls, and what in them breaks a rule.
//!
//! Each message becomes a `Signal`. Signals are sorted into threads: a call on one circuit or
//! access, or one dialogue. Threads are joined by their numbers into stories, which are told, and
//! judged by one module of rules for each service.
//!
//! A rule may rest on a missing message only where the input would have shown that message.

mod join;
mod ledger;
mod numbers;
mod outcome;
mod report;
mod rules;
mod signal;
mod story;
mod thread;
mod threads;
mod time;
mod totals;
mod traffic;

pub use ledger::MAX_FINDINGS_PER_RULE;
pub use report::{Audit, Bar, Call, Doubt, Finding, Outcome, Totals};
#[doc(hidden)]
pub use rules::{Rule, rules};

use crate::input::Capture;
use ledger::Ledger;
use traffic::Traffic;

/// Groups a capture's messages into calls, and holds them against the Recommendations.
///
/// ```
/// use ringback_core::input::{Capture, Options};
///
/// let mut capture = Capture::new(Options::default());
/// capture.push(b"85 02 40 00 10 01 00 01 00 20 01 0a 00 02 00 06 83 10 55 25 00 00\n");
/// capture.push(b"85 01 80 00 10 01 00 0c 02 00 03 82 91 01\n");
/// capture.finish();
/// let audit = ringback_core::audit::audit(&capture);
/// assert_eq!(audit.calls[0].summary, "busy");
/// assert!(audit.findings.is_empty());
/// ```
pub fn audit(capture: &Capture) -> Audit {
    let mut ledger = Ledger::default();
    let mut sightings = signal::read_all(capture, &mut ledger.causes);
    for stretch in traffic::stretches(&mut sightings) {
        let traffic = Traffic::new(capture, stretch);
        let mut threads = threads::sort(&traffic, stretch);
        let joins = join::join(&mut threads, &mut ledger);
        story::tell_all(&mut threads, &joins, &mut ledger);
        rules::judge(&traffic, stretch, &threads, &joins, &mut ledger);
    }
    ledger.close(capture)
}
