//! CCBS and CCNR: the dialogue between the two exchanges.

use super::Judge;
use crate::audit::signal::{Package, Signal, mark};
use crate::audit::thread::REQUESTS;
use crate::audit::time::{MINUTE, Micros, SECOND, spoken};

rules! {
    UNANSWERED: Warning "request-unanswered" "Q.733.3 §3.5.5.2",
    RETAIN: Error "retain-not-offered" "Q.733.3 §3.5.1.1.2.1",
    RESTRICTED: Error "restricted-number-in-request" "Q.733.3 §3.6.6",
    NO_RETURN: Warning "return-not-requested" "Q.733.3 §3.5.4.3",
    WRONG_SIDE: Error "operation-wrong-side" "Q.733.3 §3.5.3, §3.5.5.4.1",
    WRONG_PACKAGE: Error "operation-wrong-message" "Q.733.3 §3.5.5",
    OUT_OF_ORDER: Warning "operation-out-of-order" "Q.733.3 §3.5.3.1.2 a, §3.5.3.5.1",
    TIMER: Warning "completion-timer-out-of-range" "Q.733.3 §3.9",
}

/// T2 is "a few seconds".
const T2_PAST: Micros = 15 * SECOND;
/// The longest that T7 or Tsup lets a CCBS request live, with a margin.
const LIFE_PAST: Micros = 66 * MINUTE;

pub fn check_dialogue(judge: &mut Judge<'_>) {
    let dialogue = judge.thread;
    let steps: Vec<_> = dialogue
        .steps
        .iter()
        .filter(|step| !step.has(mark::RETURNED))
        .collect();
    for step in &steps {
        check_message(judge, step);
    }
    if !dialogue.is_opened || !dialogue.first().is(REQUESTS) {
        return;
    }
    check_request(judge, steps.len() < dialogue.steps.len());
    if dialogue.is_two_way() {
        check_order(judge, &steps);
    }
    check_timers(judge, &steps);
}

/// A request on an access, where the first call shows that the network's messages are seen.
pub fn check_access(judge: &mut Judge<'_>) {
    let request = judge.thread.first();
    if judge.thread.is_opened && judge.is_unanswered(request, &[], T2_PAST) {
        judge.report(
            UNANSWERED,
            &[request],
            format!(
                "{} has no result, error or reject in the input.",
                request.name
            ),
        );
    }
}

fn check_request(judge: &mut Judge<'_>, is_returned: bool) {
    let (dialogue, request) = (judge.thread, judge.thread.first());
    let fields = judge.traffic.look(request, |found| found.message.fields());
    let argument = &fields["tcap"]["components"][0]["invoke"]["argument"];
    if dialogue.setup.is_restricted
        && argument["callingPartyNumber"]["digits"]
            .text()
            .is_some_and(|digits| !digits.is_empty())
    {
        judge.report(
            RESTRICTED,
            &[request],
            format!(
                "{} holds a calling number that is marked restricted. It must be left out.",
                request.name
            ),
        );
    }
    if fields["sccp"]["protocolClass"]["messageHandling"].number() == Some(0)
        && fields["sccp"].get("segmentation").is_none()
    {
        judge.report(
            NO_RETURN,
            &[request],
            format!("{} doesn't ask SCCP to return it on error.", request.name),
        );
    }
    if let Some(result) = dialogue.find(&["result"]) {
        let granted = &judge.traffic.fields(result, "tcap")["components"][0]["returnResultLast"]["result"]
            ["result"];
        if granted["retainSupported"].boolean() == Some(true)
            && argument["retainSupported"].boolean() != Some(true)
        {
            judge.report(
                RETAIN,
                &[request, result],
                "The result grants the retain option, which the request didn't offer.",
            );
        }
    }
    // The requester can continue only once it has had an answer, so then the input missed it.
    let has_gone_on = dialogue.steps.len() > 1;
    if !is_returned && !has_gone_on && judge.is_unanswered(request, &[], T2_PAST) {
        judge.report(
            UNANSWERED,
            &[request],
            format!(
                "{} has no answer in the input, which shows other messages to its sender.",
                request.name
            ),
        );
    }
}

fn check_message(judge: &mut Judge<'_>, step: &Signal) {
    let (name, dialogue) = (step.name, judge.thread);
    let (is_forward, package) = match (name, step.cause) {
        ("ccbsRequest" | "ccnrRequest", _) => (Some(true), Package::Begin),
        ("result" | "remoteUserFree", _) => (Some(false), Package::Continue),
        ("shortTermDenial" | "longTermDenial", _) | ("ccbsCancel", Some(3 | 4)) => {
            (Some(false), Package::End)
        }
        ("ccbsSuspend" | "ccbsResume", _) => (Some(true), Package::Continue),
        ("ccbsCancel", Some(1 | 2)) => (Some(true), Package::End),
        ("ccbsCancel", _) => (None, Package::End),
        _ => return,
    };
    if let Some(is_forward) =
        is_forward.filter(|&is_forward| dialogue.is_forward(step) == Some(!is_forward))
    {
        let timer = step
            .cause
            .filter(|_| name == "ccbsCancel")
            .map_or("", |cause| {
                [" for T3", " for T4", " for T7", " for T9"][usize::from(cause - 1)]
            });
        let (sender, rightful) = if is_forward {
            ("destination", "caller's")
        } else {
            ("caller's", "destination")
        };
        judge.report(WRONG_SIDE, &[dialogue.first(), step], format!("{name}{timer} comes from the {sender} exchange, but only the {rightful} exchange sends it."));
    }
    if let Some(actual) = step.package.filter(|actual| *actual != package) {
        judge.report(
            WRONG_PACKAGE,
            &[step],
            format!(
                "{name} comes in a {}, but belongs in a {}.",
                package_name(actual),
                package_name(package)
            ),
        );
    }
    let tcap = judge.traffic.fields(step, "tcap");
    let count = tcap["components"]
        .items()
        .iter()
        .filter(|component| component.get("reject").is_none())
        .count();
    if count > 1 {
        judge.report(
            WRONG_PACKAGE,
            &[step],
            format!("One message carries {count} operations, but each needs its own."),
        );
    }
}

fn package_name(package: Package) -> &'static str {
    match package {
        Package::Begin => "TC-BEGIN",
        Package::Continue => "TC-CONTINUE",
        Package::End => "TC-END",
        Package::Abort => "TC-ABORT",
        Package::Unidirectional => "TC-UNI",
    }
}

fn check_order(judge: &mut Judge<'_>, steps: &[&Signal]) {
    let (mut is_accepted, mut was_freed, mut suspension) = (false, false, None::<&Signal>);
    for &step in steps {
        match step.name {
            "result" => is_accepted = true,
            "remoteUserFree" => {
                if !is_accepted {
                    judge.report(
                        OUT_OF_ORDER,
                        &[steps[0], step],
                        "remoteUserFree comes before any result of the request.",
                    );
                } else if let Some(suspend) = suspension
                    .take()
                    .filter(|suspend| !step.is_within(SECOND, suspend) || step.time.is_none())
                {
                    judge.report(OUT_OF_ORDER, &[suspend, step], "remoteUserFree comes for a suspended request, and no ccbsResume is in the input.");
                }
                was_freed = true;
            }
            "ccbsSuspend" => {
                if !std::mem::take(&mut was_freed) {
                    judge.report(
                        OUT_OF_ORDER,
                        &[step],
                        "ccbsSuspend answers a remoteUserFree, and none is in the input.",
                    );
                }
                suspension = Some(step);
            }
            "ccbsResume" if suspension.take().is_none() => {
                judge.report(
                    OUT_OF_ORDER,
                    &[step],
                    "ccbsResume comes for a request with no ccbsSuspend in the input.",
                );
            }
            _ => {}
        }
    }
}

/// A timer shows in the cause of the ccbsCancel that its expiry sends. CCNR's ranges are those of I.253.4.
fn check_timers(judge: &mut Judge<'_>, steps: &[&Signal]) {
    let (request, is_ccbs) = (steps[0], steps[0].name == "ccbsRequest");
    let latest = |name: &str| steps.iter().copied().rfind(|step| step.name == name);
    let cancel = steps.iter().copied().find(|step| step.name == "ccbsCancel");
    let timer = match (cancel.and_then(|cancel| cancel.cause), is_ccbs) {
        (Some(1), true) => Some((
            "T3",
            latest("result").or(Some(request)),
            15 * MINUTE,
            45 * MINUTE,
            "15 to 45 min",
        )),
        (Some(1), false) => Some((
            "T3",
            latest("result").or(Some(request)),
            60 * MINUTE,
            180 * MINUTE,
            "60 to 180 min for CCNR (I.253.4)",
        )),
        (Some(2), true) => Some((
            "T4",
            latest("remoteUserFree"),
            10 * SECOND,
            30 * SECOND,
            "10 to 30 s",
        )),
        (Some(2), false) => Some((
            "T4",
            latest("remoteUserFree"),
            10 * SECOND,
            20 * SECOND,
            "10 to 20 s for CCNR (I.253.4)",
        )),
        (Some(3), true) => Some(("T7", Some(request), 60 * MINUTE, 60 * MINUTE, "60 min")),
        (Some(4), true) => Some((
            "T9",
            latest("remoteUserFree"),
            20 * SECOND,
            60 * SECOND,
            "20 s and the time to set up a call",
        )),
        _ => None,
    };
    if let (Some(cancel), Some((name, Some(start), least, most, range))) = (cancel, timer) {
        // The caller's exchange may first ask the terminal whether it is free, which takes up to 4 s.
        let is_plainly_outside =
            |time: &Micros| *time < least - least / 10 || *time > most + most / 10 + 4 * SECOND;
        if let Some(time) = cancel
            .since(start)
            .filter(|time| *time >= 0)
            .filter(is_plainly_outside)
        {
            judge.report(
                TIMER,
                &[start, cancel],
                format!("{name} expires after {}. It is {range}.", spoken(time)),
            );
        }
    } else if let Some(late) = steps.iter().find(|step| {
        is_ccbs && step.package == Some(Package::Continue) && !step.is_within(LIFE_PAST, request)
    }) {
        let age = spoken(late.since(request).unwrap_or_default());
        judge.report(TIMER, &[request, late], format!("The request is still alive after {age}. T3 ends it within 45 min, and T7 after 60 min."));
    }
}
