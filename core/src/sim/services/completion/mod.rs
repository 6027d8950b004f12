//! Call completion: CCBS (Q.733.3 with Amendment 1) and CCNR (I.253.4).
//!
//! The two share one machine, and differ in what B's exchange waits for. A request has an end at
//! A's exchange ([`origin`], [`recall`]) and one at B's ([`queue`], [`arrival`]), joined by a
//! [`link`]. A public exchange whose user is behind a private one only passes it on ([`relay`]).

mod arrival;
mod link;
mod offer;
mod origin;
mod phone;
mod poll;
mod queue;
mod recall;
mod relay;
mod wish;
mod words;

use std::collections::VecDeque;

use self::link::Operation;
use super::Module;
use crate::sim::component::Component;
use crate::sim::exchange::{
    Call, CallId, Clearing, DialogueId, Diversion, Exchange, Indication, Leg, LegId, Point,
    Service, Verdict,
};
use crate::sim::io::Timer;
use crate::sim::network::NodeId;
use crate::sim::options::Options;
use crate::sim::signal::Signal;
use crate::sim::trace::Section;

pub static MODULE: Module = Module {
    options: words::OPTIONS,
    steps: phone::STEPS,
    messages: "ccbsRequest ccnrRequest ccbsCancel ccbsSuspend ccbsResume remoteUserFree shortTermDenial longTermDenial \
        callInfoRetain eraseCallLinkageId ccbsDeactivate ccbsInterrogate ccnrInterrogate ccbsErase ccbsRemoteUserFree \
        ccbsCall ccbsStatusRequest ccbsBFree ccbsStopAlerting statusRequest notSubscribed invalidCallLinkageId \
        invalidCcbsReference ccbsIsAlreadyActivated outgoingCcbsQueueFull callFailureReasonNotBusy notReadyForCall \
        ccbsTRequest ccnrTRequest ccbsTCall ccbsTSuspend ccbsTResume ccbsTRemoteUserFree ccbsTAvailable \
        ccbsTShortTermDenial ccbsTLongTermDenial",
    timers: "T1 T2 T3 T4 T7 T8 T9 Tsup T-STATUS",
    conditions: &[
        ("diagnostic", "ccbsIndicator diagnostic"),
        ("ccss", "ccssCall"),
        ("ccnr", "ccnrPossible"),
        ("retain", "retainSupported retentionSupported"),
        ("cause", "tcap.components.invoke.argument"),
        ("erased", "eraseReason"),
        ("usi", "userServiceInf.informationTransferCapability"),
    ],
    service: Some(&Completion),
    feature: Some(&phone::Handset),
};

/// Names one end of a request: its link, its timers and its record all have this key.
type Key = u32;

#[derive(Default)]
struct State {
    links: Vec<link::Link>,
    /// Operations between two ends in this exchange, which need no message.
    internal: VecDeque<(Key, Operation)>,
    polls: Vec<poll::Poll>,
    offers: offer::Offers,
    /// The requests of its own users.
    requests: Vec<origin::Request>,
    /// The requests for its own users, in the order in which they came.
    queue: Vec<queue::Entry>,
    visits: Vec<arrival::Visit>,
    relays: Vec<relay::Relay>,
}

fn state(ex: &mut Exchange) -> &mut State {
    ex.slots.entry()
}

fn requests(ex: &Exchange) -> &[origin::Request] {
    ex.slots.get::<State>().map_or(&[], |state| &state.requests)
}

fn entries(ex: &Exchange) -> &[queue::Entry] {
    ex.slots.get::<State>().map_or(&[], |state| &state.queue)
}

/// Hands an operation to the end that its link belongs to.
fn dispatch(ex: &mut Exchange, key: Key, operation: Operation) {
    if let Operation::Request(wish) = operation {
        match ex.network.home_of(ex.id, &wish.called) {
            Some(home) if home != ex.id => relay::begin(ex, key, home, *wish),
            _ => queue::admit(ex, key, *wish),
        }
    } else if origin::find(ex, key).is_some() {
        origin::receive(ex, key, operation);
    } else if queue::find(ex, key).is_some() {
        queue::receive(ex, key, &operation);
    } else {
        relay::receive(ex, key, operation);
    }
}

struct Completion;

impl Service for Completion {
    fn received(&self, ex: &mut Exchange, leg: LegId, signal: &mut Signal) -> bool {
        if signal.is("SETUP") {
            recall::accepted(ex, leg, signal)
        } else {
            link::receive_private(ex, leg, signal)
        }
    }

    fn sending(&self, ex: &mut Exchange, leg: LegId, signal: &mut Signal, source: Option<&Signal>) {
        match signal.name.as_ref() {
            "SETUP" => relay::mark_setup(ex, leg, signal),
            "ALERTING" | "ACM" | "CPG" => offer::on_alerting(ex, leg, signal, source),
            "DISCONNECT" => offer::on_disconnect(ex, leg, signal),
            _ => {}
        }
    }

    fn decide(&self, ex: &mut Exchange, call: CallId, point: Point) -> Verdict {
        match point {
            Point::Route => {
                recall::mark_call(ex, call);
                offer::note_call(ex, call);
                arrival::recognize(ex, call);
                Verdict::Proceed
            }
            Point::Terminate(user) => arrival::screen(ex, call, user),
            _ => Verdict::Proceed,
        }
    }

    fn alerting(&self, ex: &mut Exchange, call: CallId, _: LegId) {
        arrival::reached(ex, call, false);
    }

    fn answered(&self, ex: &mut Exchange, call: CallId, _: LegId) {
        arrival::reached(ex, call, true);
        offer::on_answer(ex, call);
    }

    fn releasing(&self, ex: &mut Exchange, call: CallId, clearing: &mut Clearing) {
        offer::diagnose(ex, call, clearing);
    }

    fn cleared(&self, ex: &mut Exchange, call: &Call, clearing: &Clearing) {
        offer::on_cleared(ex, call, clearing);
        arrival::failed(ex, call, clearing);
        recall::call_ended(ex, call, clearing);
    }

    fn leg_ended(&self, ex: &mut Exchange, leg: &Leg) {
        link::leg_ended(ex, leg.id);
        queue::note_activity(ex, leg);
    }

    fn facility(&self, ex: &mut Exchange, from: NodeId, component: &Component) -> bool {
        poll::receive(ex, from, component) || origin::receive_facility(ex, from, component)
    }

    fn dialogue(&self, ex: &mut Exchange, dialogue: DialogueId, indication: &Indication) -> bool {
        link::receive_dialogue(ex, dialogue, indication)
    }

    fn expired(&self, ex: &mut Exchange, timer: &'static Timer, key: Key) {
        if timer == &words::T_STATUS {
            poll::finish(ex, key);
        } else {
            offer::expired(ex, key);
            origin::expired(ex, timer, key);
            queue::expired(ex, timer, key);
            relay::expired(ex, timer, key);
        }
    }

    fn settle(&self, ex: &mut Exchange) {
        while ex.slots.get::<State>().is_some() {
            // A user's own requests go before those of others for that user (Q.733.3 §3.6.19).
            recall::resume_suspended(ex);
            queue::serve_all(ex);
            let Some((key, operation)) = state(ex).internal.pop_front() else {
                return;
            };
            link::deliver(ex, key, operation);
        }
    }

    fn subscription_changed(&self, ex: &mut Exchange, user: NodeId, _: &Options) {
        queue::subscription_changed(ex, user);
    }

    fn withheld(&self, ex: &Exchange, access: NodeId, call: &Call) -> usize {
        arrival::withheld(ex, access, call)
    }

    fn forbids_diversion(
        &self,
        ex: &Exchange,
        call: &Call,
        user: NodeId,
        diversion: Diversion,
    ) -> Option<Clearing> {
        arrival::forbids_diversion(ex, call, user, diversion)
    }

    fn diverted(&self, ex: &mut Exchange, call: CallId, user: NodeId, diversion: Diversion) {
        arrival::diverted(ex, call, user, diversion);
    }

    fn describe(&self, ex: &Exchange, sections: &mut Vec<Section>) {
        Section::add(
            sections,
            "Requests",
            requests(ex)
                .iter()
                .map(|request| request.describe(ex))
                .collect(),
        );
        Section::add(
            sections,
            "Queue",
            entries(ex).iter().map(|entry| entry.describe(ex)).collect(),
        );
        Section::add(sections, "Retained calls", offer::describe(ex));
        Section::add(sections, "Requests passed on", relay::describe(ex));
    }

    fn check(&self, ex: &Exchange, violations: &mut Vec<String>) {
        origin::check(ex, violations);
        queue::check(ex, violations);
    }

    fn leaks(&self, ex: &Exchange, leaks: &mut Vec<String>) {
        let mut sections = Vec::new();
        self.describe(ex, &mut sections);
        leaks.extend(sections.into_iter().flat_map(|section| section.rows));
        if ex
            .slots
            .get::<State>()
            .is_some_and(|state| !state.links.is_empty() || !state.polls.is_empty())
        {
            leaks.push("the link or the status request of a completion request".to_owned());
        }
    }
}
