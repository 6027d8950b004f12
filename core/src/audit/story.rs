//! Gives each story its sentence.

use super::join::Joins;
use super::ledger::Ledger;
use super::outcome;
use super::report::{Call, Outcome};
use super::signal::{Causes, Package, Signal, mark};
use super::thread::{Flaw, Kind, REQUESTS, Thread};
use super::time::{Micros, millis, spoken};

/// A sentence has room for no more. Its middle is left out.
const MAX_PHRASES: usize = 12;

/// A part of a sentence, and the place of the message that it starts from.
type Phrase = (u32, String);

pub fn tell_all(threads: &mut [Thread], joins: &Joins, ledger: &mut Ledger) {
    let mut positions = vec![None; threads.len()];
    let mut stories: Vec<Vec<usize>> = Vec::new();
    for &index in joins
        .order
        .iter()
        .filter(|&&index| threads[index].kind != Kind::Maintenance)
    {
        let position = *positions[joins.story(index)].get_or_insert(stories.len());
        if position == stories.len() {
            stories.push(Vec::new());
        }
        stories[position].push(index);
    }
    for story in stories {
        let call = tell(threads, &story, joins, &ledger.causes);
        for index in story {
            threads[index].call = Some(ledger.calls.len() as u32);
        }
        ledger.calls.push(call);
    }
}

fn tell(threads: &[Thread], story: &[usize], joins: &Joins, causes: &Causes) -> Call {
    let members = || story.iter().map(|&index| &threads[index]);
    let sights = || {
        members().flat_map(|thread| {
            thread
                .steps
                .iter()
                .map(|step| (step.index, step.frame))
                .chain(thread.copies.iter().copied())
        })
    };
    let number = |of: fn(&Thread) -> &String| {
        // The network's word for a number counts for more than the user's.
        let trunks = members()
            .filter(|thread| thread.kind == Kind::Circuit)
            .take(1);
        trunks
            .chain(members())
            .map(of)
            .find(|number| !number.is_empty())
            .cloned()
    };
    let first = &threads[story[0]];
    let mut call = Call {
        summary: String::new(),
        frames: in_order(sights().map(|(_, frame)| frame).collect()),
        messages: in_order(sights().map(|(index, _)| index).collect()),
        outcome: Outcome::Dialogue,
        calling: number(|thread| &thread.setup.calling),
        called: members()
            .map(|thread| &thread.setup.called)
            .find(|number| !number.is_empty())
            .cloned(),
        place: place(first),
        time: first.first().time.map(millis),
        answer_time: None,
        duration: None,
        cause: None,
        severity: None,
    };
    let mut hops: Vec<_> = story
        .iter()
        .copied()
        .filter(|&index| threads[index].is_call())
        .collect();
    hops.sort_by_key(|&index| threads[joins.roots[index]].first().at);
    let mut phrases = Vec::new();
    for attempt in hops.chunk_by(|&one, &other| joins.roots[one] == joins.roots[other]) {
        let attempt: Vec<_> = attempt.iter().map(|&index| &threads[index]).collect();
        let words = tell_attempt(&attempt, causes, &mut call);
        phrases.extend(
            words
                .into_iter()
                .map(|words| (attempt[0].first().at, words)),
        );
    }
    // A request shows on each hop of its way. The first dialogue or access that has its start tells it best.
    let best = members()
        .filter(|thread| thread.is_request())
        .min_by_key(|thread| (!thread.is_opened, thread.kind != Kind::Dialogue));
    for &index in story {
        let thread = &threads[index];
        if let Some(best) = best.filter(|_| thread.is_request()) {
            let is_alike = (thread.kind, thread.is_opened) == (best.kind, best.is_opened)
                && (best.kind == Kind::Dialogue || thread.first().link == best.first().link);
            let is_refused_at_once = thread.is_opened
                && thread.tie.is_some()
                && !joins.is_relayed[index]
                && thread.find(&["result"]).is_none();
            if is_alike || is_refused_at_once {
                tell_request(thread, &mut phrases);
            }
        } else if thread.first().is(&["CUGCheck1", "CUGCheck2"]) && !hops.is_empty() {
            phrases.extend(tell_check(thread).map(|words| (thread.last().at, words)));
        } else if !thread.is_call() {
            phrases.push((thread.first().at, tell_dialogue(thread)));
        }
    }
    phrases.sort_by_key(|(at, _)| *at);
    let mut phrases: Vec<_> = phrases.into_iter().map(|(_, words)| words).collect();
    if phrases.len() > MAX_PHRASES {
        phrases.splice(
            MAX_PHRASES / 2..phrases.len() - MAX_PHRASES / 2,
            ["…".into()],
        );
    }
    call.summary = phrases.join("; ");
    call
}

pub fn in_order(mut numbers: Vec<u32>) -> Vec<u32> {
    numbers.sort_unstable();
    numbers.dedup();
    numbers
}

fn place(thread: &Thread) -> String {
    let Some((from, to)) = thread
        .ends
        .filter(|_| thread.first().package.is_some() || thread.kind == Kind::Circuit)
    else {
        return thread.place.clone();
    };
    let (from, joint, to) = match thread.is_forward(thread.first()) {
        Some(true) => (from, "→", to),
        Some(false) => (to, "→", from),
        None => (from.min(to), "↔", from.max(to)),
    };
    format!("{}, {} {joint} {}", thread.place, from.name(), to.name())
}

fn after(span: Option<Micros>) -> String {
    span.map(|span| format!(" after {}", spoken(span)))
        .unwrap_or_default()
}

fn times(count: usize) -> String {
    match count {
        1 => String::new(),
        2 => " twice".into(),
        _ => format!(" {count} times"),
    }
}

/// Tells one attempt by its hops, and notes how it ended in `call`.
fn tell_attempt(hops: &[&Thread], causes: &Causes, call: &mut Call) -> Vec<String> {
    let outcomes = || hops.iter().map(|hop| (*hop, outcome::of(hop)));
    let (hop, outcome) = outcomes()
        .find(|(_, outcome)| *outcome != Outcome::Unknown)
        .unwrap_or((hops[0], Outcome::Unknown));
    let (start, answer, release) = (
        Some(hop.first()).filter(|_| hop.is_opened),
        hop.answered(),
        hop.released(),
    );
    let span =
        |from: Option<&Signal>, to: Option<&Signal>| to?.since(from?).map(|span| span.max(0));
    let cause = release.and_then(|release| release.cause);
    (call.outcome, call.cause) = (outcome, cause);
    (call.answer_time, call.duration) = (
        span(start, answer).map(millis),
        span(answer, release).map(millis),
    );
    let because =
        match cause.map(|cause| (cause, causes.get(&cause).filter(|name| !name.is_empty()))) {
            _ if release.is_some_and(|release| release.is(&["RSC", "reset"])) => {
                ", the circuit was reset".into()
            }
            _ if release.is_some_and(|release| release.name == "UCIC") => {
                ", the circuit is unequipped".into()
            }
            Some((16, _)) | None => String::new(),
            Some((cause, Some(name))) => format!(", cause {cause} ({name})"),
            Some((cause, None)) => format!(", cause {cause}"),
        };
    let by = match release.and_then(|release| hop.is_forward(release)) {
        Some(true) => " by the calling side",
        Some(false) => " by the called side",
        None => "",
    };

    let mut words = Vec::new();
    if !hops[0].is_opened && outcome != Outcome::Busy {
        words.push("start not captured".into());
    }
    if hops.iter().any(|hop| hop.setup.cug >= 2) {
        words.push("CUG call".into());
    }
    words.extend(tell_forwarding(hops));
    let waited = after(span(start, release));
    words.push(match outcome {
        Outcome::Answered => format!("answered{}", after(span(start, answer))),
        Outcome::Busy if release.is_some_and(|release| release.has(mark::CCBS_NOT_POSSIBLE)) => {
            "busy, CCBS not possible".into()
        }
        Outcome::Busy => "busy".into(),
        Outcome::NoAnswer if cause == Some(18) => format!("no user responding{waited}"),
        Outcome::NoAnswer => format!("no answer{waited}"),
        Outcome::Abandoned => format!("abandoned{waited}"),
        Outcome::Rejected => format!("rejected{waited}"),
        Outcome::Failed if hop.has_yielded => "gave way in a dual seizure".into(),
        Outcome::Failed if release.is_none() => "the continuity check failed".into(),
        Outcome::Failed => format!("failed{because}"),
        _ if release.is_some() && hop.is_opened => {
            format!("released{by}{waited}{because}; can't tell if it was answered")
        }
        _ if release.is_some() => format!("released{by}{because}"),
        _ if hop.find(&["RLC"]).is_some() => "released".into(),
        _ if hops
            .iter()
            .any(|hop| hop.steps.iter().any(|step| step.has(mark::ALERTING))) =>
        {
            "ringing; end not captured".into()
        }
        _ if hop.is_opened && hop.flaw == Some(Flaw::Mixed) => {
            "can't tell what became of it".into()
        }
        _ if hop.is_opened => "set up; end not captured".into(),
        _ => "end not captured".into(),
    });
    let most = |is_counted: fn(&Signal) -> bool| {
        hops.iter()
            .map(|hop| hop.steps.iter().filter(|step| is_counted(step)).count())
            .max()
            .filter(|count| *count > 0)
    };
    words.extend(
        most(|step| step.name == "HOLD ACK" || step.has(mark::HOLD))
            .map(|count| format!("held{}", times(count))),
    );
    words.extend(
        most(|step| step.is(&["USR", "USER INFORMATION"]))
            .map(|count| format!("user information sent{}", times(count))),
    );
    if outcome == Outcome::Answered && release.is_some() {
        words.push(format!(
            "cleared{by}{}{because}",
            after(span(answer, release))
        ));
    }
    words
}

fn tell_forwarding(hops: &[&Thread]) -> Option<String> {
    let redirected = hops.iter().filter(|hop| hop.setup.redirection.is_some());
    let last = redirected.max_by_key(|hop| (hop.setup.counter(), hop.first().at))?;
    let (redirection, destination) = (last.setup.redirection?, &last.setup.called);
    let to = if destination.is_empty() { "" } else { " to " };
    Some(match redirection.counter {
        Some(count @ 2..) => format!(
            "forwarded{}, last{}{to}{destination}",
            times(count.into()),
            redirection.reason
        ),
        _ => format!("forwarded{}{to}{destination}", redirection.reason),
    })
}

fn tell_request(request: &Thread, phrases: &mut Vec<Phrase>) {
    let service = match request.find(REQUESTS).map(|request| request.name) {
        Some("ccbsRequest") => "CCBS",
        Some(_) => "CCNR",
        None => "request",
    };
    let told_before = phrases.len();
    let mut say = |step: &Signal, words: String| phrases.push((step.at, words));
    if !request.is_opened {
        say(
            request.first(),
            "call completion requested before the input starts".into(),
        );
    } else if request
        .steps
        .iter()
        .all(|step| step.is(REQUESTS) && !step.has(mark::RETURNED))
    {
        say(
            request.first(),
            format!("{service} requested, no answer captured"),
        );
    }
    let accepted = request.find(&["result"]);
    let (mut is_suspended, mut was_recalled) = (false, false);
    for (index, step) in request.steps.iter().enumerate() {
        let is_verdict = index == 1 && request.is_opened;
        let words = match (step.name, step.cause) {
            _ if step.has(mark::RETURNED) => format!("{} returned by SCCP", step.name),
            ("result", _) if is_verdict => format!("{service} accepted"),
            ("shortTermDenial", _) => format!("{service} denied for now"),
            ("longTermDenial", _) => format!("{service} denied for good"),
            ("reject", _) => format!("{service} rejected as a faulty operation"),
            ("remoteUserFree", _)
                if request
                    .steps
                    .get(index + 1)
                    .is_some_and(|next| next.name == "ccbsSuspend") =>
            {
                continue;
            }
            ("remoteUserFree", _) => {
                (is_suspended, was_recalled) = (false, true);
                format!(
                    "recalled{}",
                    after(accepted.and_then(|accepted| step.since(accepted)))
                )
            }
            ("ccbsSuspend", _) if std::mem::replace(&mut is_suspended, true) => continue,
            ("ccbsSuspend", _) => "suspended while the caller was busy".into(),
            ("ccbsResume", _) => {
                is_suspended = false;
                "resumed".into()
            }
            ("ccbsCancel", Some(1)) => "expired (T3)".into(),
            ("ccbsCancel", Some(2)) => "recall not accepted (T4)".into(),
            ("ccbsCancel", Some(3)) => "expired at the destination (T7)".into(),
            ("ccbsCancel", Some(4)) => "no completion call came (T9)".into(),
            ("ccbsCancel", _) if was_recalled || request.origin.is_none() => {
                "request cancelled".into()
            }
            ("ccbsCancel", _) if request.is_forward(step) == Some(true) => {
                "cancelled by the caller's side".into()
            }
            ("ccbsCancel", _) => "cancelled by the other side".into(),
            _ if step.package == Some(Package::Abort) => "dialogue aborted".into(),
            ("", _) if is_verdict && step.package == Some(Package::End) => {
                format!("{service} ended with no answer")
            }
            (name, _)
                if is_verdict && !name.is_empty() && request.is_forward(step) == Some(false) =>
            {
                format!("{service} refused ({name})")
            }
            _ => continue,
        };
        say(step, words);
        // The two ends may cancel at once.
        if step.name == "ccbsCancel" {
            break;
        }
    }
    if phrases.len() == told_before {
        let words = format!("{service} requested, can't tell what became of it");
        phrases.push((request.first().at, words));
    }
}

/// A check that passes is not worth a word.
fn tell_check(check: &Thread) -> Option<String> {
    match (check.last().name, check.steps.len()) {
        ("result", _) => None,
        ("unsuccessfulCheck", _) => Some("refused by the CUG database".into()),
        (_, 1) => Some("no answer captured from the CUG database".into()),
        _ => Some("the CUG check came to nothing".into()),
    }
}

fn tell_dialogue(dialogue: &Thread) -> String {
    let mut names: Vec<&str> = Vec::new();
    for step in dialogue.steps.iter().filter(|step| !step.name.is_empty()) {
        if !names.contains(&step.name) && names.len() < MAX_PHRASES {
            names.push(step.name);
        }
    }
    let last = dialogue.last();
    let ending = match last.package {
        _ if last.has(mark::RETURNED) => "; returned by SCCP",
        Some(Package::End) => "; ended",
        Some(Package::Abort) => "; aborted",
        Some(Package::Begin | Package::Continue) => "; end not captured",
        _ => "",
    };
    let start = if dialogue.is_opened || last.package == Some(Package::Unidirectional) {
        ""
    } else {
        "start not captured; "
    };
    format!(
        "{start}dialogue{}{}{ending}",
        if names.is_empty() { "" } else { ": " },
        names.join(", ")
    )
}
