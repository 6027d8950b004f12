//! The basic call on an access.

use super::Judge;
use crate::audit::signal::Signal;
use crate::audit::time::SECOND;

rules! {
    WRONG_SIDE: Error "access-wrong-side" "Q.931 §4.3, §5.8.3.2",
    OUT_OF_ORDER: Error "access-out-of-order" "Q.931 §5.8.4",
    CLEARING_UNANSWERED: Warning "access-clearing-unanswered" "Q.931 §5.3.3, §5.3.4",
}

/// What the called side sends, in the order in which it may.
const PROGRESS: [&str; 5] = [
    "SETUP ACK",
    "CALL PROCEEDING",
    "ALERTING",
    "CONNECT",
    "DISCONNECT",
];

pub fn check_call(judge: &mut Judge<'_>) {
    let call = judge.thread;
    let mut furthest: Option<(usize, &Signal)> = None;
    for step in &call.steps {
        let stage = PROGRESS.iter().position(|name| *name == step.name);
        let is_forward = call.is_forward(step) == Some(true);
        if step.name == "SETUP" && !is_forward {
            judge.report(WRONG_SIDE, &[step], "SETUP has its call reference flag set, as if the other side had chosen the reference.");
        } else if stage.is_some() && step.name != "DISCONNECT" && is_forward {
            judge.report(WRONG_SIDE, &[step], format!("{} has the call reference flag of the calling side, but only the called side sends it.", step.name));
        } else if let Some(stage) = stage.filter(|_| !is_forward && call.is_opened) {
            match furthest {
                Some((reached, earlier)) if stage < reached => {
                    if is_one_terminal(judge) {
                        judge.report(
                            OUT_OF_ORDER,
                            &[earlier, step],
                            format!("{} follows the same side's {}.", step.name, earlier.name),
                        );
                    }
                }
                _ => furthest = Some((stage, step)),
            }
        }
    }
    let last = call.last();
    let (reply, wait) = match last.name {
        "DISCONNECT" => ("RELEASE", 33 * SECOND),
        "RELEASE" => ("RELEASE COMPLETE", 5 * SECOND),
        _ => return,
    };
    // Two RELEASEs that cross answer each other.
    let has_crossed = call
        .steps
        .iter()
        .any(|step| step.opposes(last) && step.is(&["RELEASE", "RELEASE COMPLETE"]));
    if !has_crossed && judge.is_unanswered(last, &[], wait) {
        judge.report(
            CLEARING_UNANSWERED,
            &[last],
            format!("{} has no {reply} in the input.", last.name),
        );
    }
}

/// Several terminals each answer a broadcast in their own time. A log without layer 2 hides that it was one.
fn is_one_terminal(judge: &Judge<'_>) -> bool {
    let (call, setup) = (judge.thread, judge.thread.first());
    let is_on_bus = || {
        judge.traffic.look(setup, |found| {
            found.message.number("tei").is_none()
                && found.message.layer("q931")["callReference"]["width"].number() == Some(1)
        })
    };
    !call.is_multipoint && !is_on_bus()
}
