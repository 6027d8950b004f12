//! CCBS and CCNR: the completion call, and what it and the request owe to the first call.

use std::collections::BTreeMap;

use super::completion::TIMER;
use super::{Judge, is_readable};
use crate::audit::join::{Joins, Recall};
use crate::audit::ledger::Ledger;
use crate::audit::numbers::is_same;
use crate::audit::signal::{Package, mark};
use crate::audit::thread::{Kind, Thread};
use crate::audit::time::{Micros, SECOND, spoken};

rules! {
    NO_CCSS: Error "completion-without-ccss" "Q.733.3 §3.5.3.1.1",
    MAYBE_NO_CCSS: Warning "recall-followed-by-plain-call" "Q.733.3 §3.5.3.1.1",
    ISUP_NOT_REQUIRED: Error "completion-without-isup-required" "Q.733.3 §3.5.3.1.1",
    TOO_EARLY: Warning "completion-before-recall" "Q.733.3 §3.5.3.1.1",
    CCSS_DROPPED: Warning "ccss-dropped" "Q.733.3 §3.5.3.2.1",
    CCSS_FORWARDED: Error "ccss-forwarded" "Q.733.3 §3.6.10.2.2 c",
    NOT_POSSIBLE: Warning "request-not-possible" "Q.733.3 §3.5.1.1.1.1",
    DISCLOSED: Warning "request-discloses-number" "Q.733.3 §3.6.6",
    CLIR_LOST: Warning "completion-loses-clir" "Q.733.3 §3.6.6",
    CUG_LOST: Warning "completion-loses-cug" "Q.733.3 §3.6.7",
}

/// The longest T4, with time for a status request before it and for setting the call up.
const T4_PAST: Micros = 45 * SECOND;

pub fn check_iam(judge: &mut Judge<'_>, before: Option<(&Thread, bool)>) {
    let (setup, iam) = (&judge.thread.setup, judge.thread.first());
    if setup.is_completion && !setup.is_isup_required {
        judge.report(
            ISUP_NOT_REQUIRED,
            &[iam],
            "IAM has the CCSS parameter, but doesn't say \"ISUP required all the way\".",
        );
    }
    if setup.is_completion
        && setup
            .redirection
            .is_some_and(|redirection| redirection.is_diverted)
    {
        judge.report(CCSS_FORWARDED, &[iam], "A forwarded IAM has the CCSS parameter. A completion call is forwarded as a normal call.");
    }
    if let Some((before, false)) =
        before.filter(|(before, _)| before.setup.is_completion && !setup.is_completion)
    {
        judge.report(
            CCSS_DROPPED,
            &[before.first(), iam],
            "A transit exchange passes IAM on without its CCSS parameter.",
        );
    }
}

pub fn check_stories(threads: &[Thread], joins: &Joins, ledger: &mut Ledger) {
    // Any of a caller's recent attempts may be the one that a request is for, so a rule must hold for them all.
    let mut first_calls = BTreeMap::new();
    for (request, calls) in &joins.originals {
        let calls: Vec<_> = calls
            .iter()
            .map(|&call| &threads[call])
            .filter(|call| call.kind == Kind::Circuit)
            .collect();
        let is_one_caller = calls.iter().all(|call| {
            is_readable(call) && is_same(&call.setup.calling, &threads[*request].setup.calling)
        });
        if !calls.is_empty() && is_one_caller && threads[*request].kind == Kind::Dialogue {
            check_request(&threads[*request], &calls, ledger);
            first_calls.insert(*request, calls);
        }
    }
    for &(request, call) in &joins.unrecalled {
        let signals = [threads[request].first(), threads[call].first()];
        ledger.find(
            TOO_EARLY,
            threads[call].call,
            &signals,
            "The completion call comes before any remoteUserFree in the input.".into(),
        );
    }
    for recall in joins
        .recalls
        .iter()
        .filter(|recall| is_readable(&threads[recall.call]))
    {
        check_ccss(threads, joins, recall, ledger);
        check_delay(&threads[recall.call], recall, ledger);
        if let Some(calls) = first_calls
            .get(&recall.request)
            .filter(|_| threads[recall.call].setup.is_completion)
        {
            check_retained(&threads[recall.call], calls, ledger);
        }
    }
}

fn check_request(request: &Thread, calls: &[&Thread], ledger: &mut Ledger) {
    let start = request.first();
    let refusals: Option<Vec<_>> = calls
        .iter()
        .map(|call| {
            call.released()
                .filter(|release| release.has(mark::CCBS_NOT_POSSIBLE))
        })
        .collect();
    if let Some(refusals) = refusals.filter(|_| start.name == "ccbsRequest") {
        ledger.find(
            NOT_POSSIBLE,
            request.call,
            &[refusals[0], start],
            "ccbsRequest follows a REL that says \"CCBS not possible\".".into(),
        );
    }
    if request.setup.states_caller
        && !request.setup.is_restricted
        && calls.iter().all(|call| call.setup.is_restricted)
    {
        let text = format!(
            "{} holds the calling number, which the first call restricted.",
            start.name
        );
        ledger.find(DISCLOSED, request.call, &[calls[0].first(), start], text);
    }
}

fn check_ccss(threads: &[Thread], joins: &Joins, recall: &Recall, ledger: &mut Ledger) {
    let (request, call) = (&threads[recall.request], &threads[recall.call]);
    if call.setup.is_completion {
        return;
    }
    // An empty TC-END says that the destination took the call as the completion call.
    let is_completed = request
        .after(&recall.free)
        .first()
        .is_some_and(|next| next.package == Some(Package::End) && next.name.is_empty());
    let (rule, text) = match is_completed || threads[joins.roots[recall.call]].setup.is_completion {
        true => (
            NO_CCSS,
            "The completion call's IAM lacks the CCSS parameter.",
        ),
        false => (
            MAYBE_NO_CCSS,
            "The call that follows remoteUserFree lacks the CCSS parameter. It needs one, unless the caller ignored the recall and dialled.",
        ),
    };
    ledger.find(rule, call.call, &[&recall.free, call.first()], text.into());
}

fn check_delay(call: &Thread, recall: &Recall, ledger: &mut Ledger) {
    if let Some(time) = call
        .first()
        .since(&recall.free)
        .filter(|time| call.setup.is_completion && *time > T4_PAST)
    {
        let text = format!(
            "The completion call comes {} after remoteUserFree. T4 ends a recall within 30 s.",
            spoken(time)
        );
        ledger.find(TIMER, call.call, &[&recall.free, call.first()], text);
    }
}

fn check_retained(call: &Thread, first_calls: &[&Thread], ledger: &mut Ledger) {
    let signals = [first_calls[0].first(), call.first()];
    if first_calls.iter().all(|first| first.setup.is_restricted)
        && !call.setup.is_restricted
        && !call.setup.calling.is_empty()
    {
        ledger.find(
            CLIR_LOST,
            call.call,
            &signals,
            "The completion call allows presentation of a number that the first call restricted."
                .into(),
        );
    }
    if first_calls.iter().all(|first| first.setup.cug == 3) && call.setup.cug < 2 {
        ledger.find(
            CUG_LOST,
            call.call,
            &signals,
            "The first call was a CUG call, and the completion call isn't.".into(),
        );
    }
}
