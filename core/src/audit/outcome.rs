//! How a call attempt ended, as far as one of its hops shows.

use super::report::Outcome;
use super::signal::mark;
use super::thread::{Flaw, Thread};

pub fn of(call: &Thread) -> Outcome {
    // These pass only once a call is answered.
    if call.answer.is_some() || !call.is_opened && call.find(&["CONNECT ACK"]).is_some() {
        return Outcome::Answered;
    }
    let Some(release) = call.released() else {
        let has_failed = call.has_yielded
            || call
                .steps
                .iter()
                .any(|step| step.has(mark::CONTINUITY_FAILED));
        return if has_failed {
            Outcome::Failed
        } else {
            Outcome::Unknown
        };
    };
    let is_forward = call.is_forward(release);
    let has_diagnostic = release.has(mark::CCBS_POSSIBLE | mark::CCBS_NOT_POSSIBLE);
    if is_forward != Some(true) && (release.cause == Some(17) || has_diagnostic) {
        return Outcome::Busy;
    }
    if !would_show_answer(call) {
        return Outcome::Unknown;
    }
    match (release.cause, is_forward) {
        (Some(18 | 19), _) => Outcome::NoAnswer,
        _ if release.is(&["RSC", "UCIC", "reset"]) => Outcome::Failed,
        (Some(16 | 31) | None, Some(true)) => Outcome::Abandoned,
        (Some(16 | 31) | None, None) => Outcome::Unknown,
        // A network ends a ringing call so when its caller asks for CCNR.
        (Some(31), _) if call.steps.iter().any(|step| step.has(mark::ALERTING)) => {
            Outcome::NoAnswer
        }
        (Some(16 | 21), _) => Outcome::Rejected,
        _ => Outcome::Failed,
    }
}

/// Whether the input covers the call's set-up, in the direction in which an answer would come.
fn would_show_answer(call: &Thread) -> bool {
    let has_progress = call
        .find(&["ACM", "SETUP ACK", "CALL PROCEEDING", "ALERTING"])
        .is_some();
    let is_heard = call.witness_against(call.first()).is_some() || call.first().side.is_none();
    !matches!(call.flaw, Some(Flaw::Gap | Flaw::Malformed))
        && (has_progress || call.is_opened && is_heard)
}
