//! Call hold.

use super::Judge;
use crate::audit::signal::{Signal, mark};
use crate::audit::time::SECOND;

rules! {
    UNANSWERED: Warning "hold-unanswered" "Q.83 §2.7.2.1",
    UNASKED: Warning "hold-reply-without-request" "Q.83 §2.7.2.1",
    NOT_HELD: Warning "retrieval-without-hold" "Q.83 §2.7.1",
}

const PROCEDURES: [[&str; 3]; 2] = [
    ["HOLD", "HOLD ACK", "HOLD REJECT"],
    ["RETRIEVE", "RETRIEVE ACK", "RETRIEVE REJECT"],
];

pub fn check_access(judge: &mut Judge<'_>) {
    let call = judge.thread;
    for [request, replies @ ..] in PROCEDURES {
        let mut waiting = 0;
        for step in &call.steps {
            if step.name == request {
                waiting += 1;
                // STATUS is how a side says that it doesn't know the message.
                if judge.is_unanswered(step, &[replies[0], replies[1], "STATUS"], 5 * SECOND) {
                    judge.report(
                        UNANSWERED,
                        &[step],
                        format!(
                            "{request} has neither {} nor {} in the input.",
                            replies[0], replies[1]
                        ),
                    );
                }
            } else if step.is(&replies) && waiting > 0 {
                waiting -= 1;
            } else if step.is(&replies) && call.is_opened && judge.hears_replies_to(step) {
                judge.report(
                    UNASKED,
                    &[step],
                    format!("{} answers no {request} in the input.", step.name),
                );
            }
        }
    }
    check_alternation(
        judge,
        |step| step.name == "HOLD ACK",
        |step| step.name == "RETRIEVE ACK",
        "RETRIEVE ACK comes for a call with no HOLD ACK in the input.",
    );
}

pub fn check_notifications(judge: &mut Judge<'_>) {
    // A hold during alerting may go untold, so only a second retrieval in a row proves anything.
    let text = "A retrieval is notified again, with no hold notified between.";
    check_alternation(
        judge,
        |step| step.has(mark::HOLD),
        |step| step.has(mark::RETRIEVAL),
        text,
    );
}

fn check_alternation(
    judge: &mut Judge<'_>,
    is_hold: fn(&Signal) -> bool,
    is_retrieval: fn(&Signal) -> bool,
    text: &str,
) {
    let call = judge.thread;
    let mut may_be_held = [!call.is_opened || call.first().name == "IAM"; 2];
    for step in &call.steps {
        let may_be_held = &mut may_be_held[usize::from(step.side == Some(true))];
        if is_hold(step) {
            *may_be_held = true;
        } else if is_retrieval(step) && !std::mem::take(may_be_held) {
            judge.report(NOT_HELD, &[step], text);
        }
    }
}
