//! ISUP: the calls that follow one another on each circuit.

use std::collections::BTreeMap;

use crate::audit::signal::{Home, Sighting, Signal, is_itu};
use crate::audit::thread::{Flaw, IN_CALL, Kind, Thread};
use crate::audit::time::{Micros, SECOND};
use crate::audit::traffic::Traffic;
use crate::wire::hex;

const MAINTENANCE: &[&str] = &[
    "BLO", "BLA", "UBL", "UBA", "GRS", "GRA", "CGB", "CGBA", "CGU", "CGUA", "CQM", "CQR", "UPT",
    "UPA", "CVT", "CVR", "CRM", "CRA",
];
/// What may pass on a circuit with no call on it, or just after one.
const ASIDES: &[&str] = &["RSC", "UCIC", "CFN", "CCR", "LPA", "COT"];
const BACKWARD: &[&str] = &["ACM", "CON", "ANM"];

/// How far the clocks of two interfaces may be apart.
const MAX_SKEW: Micros = SECOND / 5;
/// Two IAMs further apart than this didn't cross.
const MAX_CROSSING: Micros = 5 * SECOND;

/// An IAM, and a SAM for each digit.
const MAX_ADDRESS_MESSAGES: usize = 32;

type Circuits = BTreeMap<(u32, Option<u16>), Vec<Signal>>;

pub fn sort(traffic: &Traffic<'_>, stretch: &[Sighting], threads: &mut Vec<Thread>) {
    let mut circuits = Circuits::new();
    for Sighting { signal, home, .. } in stretch {
        let &Home::Circuit(trunk, cic) = home else {
            continue;
        };
        circuits.entry((trunk, cic)).or_default().push(*signal);
        if let Some(cic) = cic.filter(|_| signal.is(&["GRS", "GRA", "CGB", "CGBA"])) {
            spread_reset(traffic, signal, (trunk, cic), &mut circuits);
        }
    }
    for ((_, cic), mut signals) in circuits {
        mend_skew(&mut signals);
        let mut circuit = Circuit {
            cic,
            is_itu: traffic.look(&signals[0], is_itu),
            ..Circuit::default()
        };
        for (index, signal) in signals.iter().enumerate() {
            circuit.take(traffic, *signal, &signals[index + 1..]);
        }
        circuit.finish(threads);
    }
}

/// A group reset, or blocking for a hardware failure, ends the calls on all its circuits with no REL.
fn spread_reset(
    traffic: &Traffic<'_>,
    signal: &Signal,
    (trunk, first): (u32, u16),
    circuits: &mut Circuits,
) {
    let isup = traffic.fields(signal, "isup");
    let is_blocking = signal.is(&["CGB", "CGBA"]);
    if is_blocking && isup["circuitGroupSupervisionMessageType"]["type"].number() == Some(0) {
        return;
    }
    let range = isup["rangeAndStatus"]["range"].number().unwrap_or_default() as u16;
    let status = isup["rangeAndStatus"]["status"]
        .text()
        .and_then(hex::decode)
        .unwrap_or_default();
    for ((_, cic), signals) in
        circuits.range_mut((trunk, Some(first))..=(trunk, Some(first.saturating_add(range))))
    {
        let bit = usize::from(cic.unwrap_or(first) - first);
        let is_covered = !is_blocking
            || status
                .get(bit / 8)
                .is_none_or(|octet| octet >> (bit % 8) & 1 == 1);
        if is_covered && signals.last().is_some_and(|last| last.name != "reset") {
            signals.push(Signal {
                name: "reset",
                side: None,
                ..*signal
            });
        }
    }
}

/// Where each direction has its own interface, a reply may be stamped just before its request.
fn mend_skew(signals: &mut [Signal]) {
    for index in 1..signals.len() {
        let (reply, request) = (signals[index - 1], signals[index]);
        let before = index.checked_sub(2).map(|before| signals[before].name);
        let is_reversed = match request.name {
            "REL" => {
                reply.name == "RLC"
                    && before.is_some_and(|name| name == "IAM" || IN_CALL.contains(&name))
            }
            "IAM" => reply.is(&["ACM", "CON", "REL"]) && before.is_none_or(|name| name == "RLC"),
            _ => false,
        };
        let is_close = request.since(&reply).is_some_and(|skew| skew < MAX_SKEW);
        if is_reversed && is_close && reply.link != request.link && reply.opposes(&request) {
            signals[index - 1] = Signal {
                at: reply.at,
                ..request
            };
            signals[index] = Signal {
                at: request.at,
                ..reply
            };
        }
    }
}

#[derive(Default)]
struct Circuit {
    cic: Option<u16>,
    is_itu: bool,
    done: Vec<Thread>,
    call: Option<Thread>,
    maintenance: Option<Thread>,
    /// By side: whether it has sent REL or RLC in this call.
    has_finished: [bool; 2],
    is_idle: bool,
    /// Whether a call was cut short by the next.
    has_overlap: bool,
}

impl Circuit {
    fn take(&mut self, traffic: &Traffic<'_>, signal: Signal, later: &[Signal]) {
        let is_in_call = self.call.is_some() && !self.is_idle;
        let answers_aside = signal.is(&["REL", "RLC"])
            && self.maintenance.as_ref().is_some_and(|thread| {
                let last = thread.last();
                let is_latest = self
                    .call
                    .as_ref()
                    .is_none_or(|call| call.last().at < last.at);
                is_latest
                    && (last.is(&["RSC", "CCR", "LPA", "REL"]) || last.digest == signal.digest)
                    && signal.is_within(60 * SECOND, last)
            });
        if signal.is(MAINTENANCE) || !is_in_call && (signal.is(ASIDES) || answers_aside) {
            return match &mut self.maintenance {
                Some(thread) => {
                    if !thread.take_copy(&signal) {
                        thread.push(signal);
                    }
                }
                None => self.maintenance = Some(Thread::new(Kind::Maintenance, signal, false)),
            };
        }
        match signal.name {
            "reset" if is_in_call => self.append(signal),
            "reset" => {}
            _ if self.take_copy(&signal) => {}
            "IAM" if self.is_dual_seizure(&signal) => self.settle_dual_seizure(signal, later),
            "IAM" => self.start(signal),
            _ if self.may_be_unseen_seizure(traffic, &signal, later) => {
                if let Some(call) = &mut self.call {
                    call.flaw = Some(Flaw::Mixed);
                }
                self.start(signal);
            }
            _ if self.is_of_next_call(&signal) => self.start(signal),
            _ => self.append(signal),
        }
    }

    fn take_copy(&mut self, signal: &Signal) -> bool {
        let Some(call) = &mut self.call else {
            return false;
        };
        if signal.name == "IAM" && call.find(&["REL", "RLC"]).is_some() {
            return false;
        }
        if call.take_copy(signal) {
            return true;
        }
        // The last call's RLC, or the IAM that gave way, may reach its next hop after this call has begun.
        let is_late = signal.name == "RLC"
            && call.steps.len() == 1
            && call.is_opened
            && signal.time.is_some();
        self.done
            .last_mut()
            .is_some_and(|before| (is_late || before.has_yielded) && before.take_copy(signal))
    }

    /// A side that has finished with a call and speaks again is in the next, whose IAM wasn't seen.
    fn is_of_next_call(&self, signal: &Signal) -> bool {
        let Some(call) = &self.call else { return true };
        let has_finished = signal
            .side
            .map_or(self.is_idle, |side| self.has_finished[usize::from(side)]);
        match call.is_two_way() {
            true => has_finished && self.is_idle && signal.is(IN_CALL),
            false => {
                has_finished
                    && (signal.is(IN_CALL)
                        || signal.is(&["REL", "RLC"])
                            && (signal.name == call.last().name || self.is_idle))
            }
        }
    }

    /// The call, if it has just been set up and nothing but its address has passed.
    fn fresh_call(&self, now: &Signal) -> Option<&Thread> {
        self.call.as_ref().filter(|call| {
            let is_address = |step: &Signal| {
                step.sides_with(call.first()) && step.is(&["IAM", "SAM", "COT", "SGM"])
            };
            let is_recent = call.steps.len() <= MAX_ADDRESS_MESSAGES
                && now.is_within(MAX_CROSSING, call.first());
            self.cic.is_some() && call.is_opened && is_recent && call.steps.iter().all(is_address)
        })
    }

    /// The higher point code controls the even circuits.
    fn controls(&self, signal: &Signal) -> bool {
        signal.side == self.cic.map(|cic| cic % 2 == 0)
    }

    fn is_dual_seizure(&self, signal: &Signal) -> bool {
        self.fresh_call(signal)
            .is_some_and(|call| signal.opposes(call.first()))
    }

    /// A side that replies to its own IAM may have given way to one that the input missed.
    fn may_be_unseen_seizure(
        &self,
        traffic: &Traffic<'_>,
        signal: &Signal,
        later: &[Signal],
    ) -> bool {
        let Some(call) = self
            .fresh_call(signal)
            .filter(|call| signal.is(BACKWARD) && signal.sides_with(call.first()))
        else {
            return false;
        };
        let mut others = later
            .iter()
            .take_while(|next| next.name != "IAM")
            .take(MAX_ADDRESS_MESSAGES)
            .filter(|next| next.opposes(signal));
        let is_watched = call.is_two_way()
            || others
                .clone()
                .any(|other| traffic.was_watching_before(other.link, call.first()));
        !(is_watched
            || self.is_itu && self.controls(signal)
            || others.any(|other| other.is(BACKWARD)))
    }

    /// One of two calls that seize a circuit at once backs off, with no REL (Q.764 §2.9.1).
    fn settle_dual_seizure(&mut self, signal: Signal, later: &[Signal]) {
        let mut in_call = later.iter().take_while(|next| !next.is(&["IAM", "RLC"]));
        let has_won = match in_call.find(|next| next.is(BACKWARD)) {
            Some(reply) => reply.opposes(&signal),
            None => self.controls(&signal),
        };
        let mut loser = Thread::new(Kind::Circuit, signal, true);
        if let Some(call) = &mut self.call {
            if has_won {
                std::mem::swap(call, &mut loser);
            }
            call.flaw = Some(Flaw::Mixed);
        }
        (loser.has_yielded, loser.flaw) = (true, Some(Flaw::Mixed));
        self.done.push(loser);
    }

    fn start(&mut self, signal: Signal) {
        let mut call = Thread::new(Kind::Circuit, signal, signal.name == "IAM");
        if let Some(mut before) = self.call.take() {
            // A circuit's messages keep to one link, since its code selects the link. In ANSI only a call's do.
            for step in before.steps.iter().filter(|_| self.is_itu) {
                if let Some(side) = step.side {
                    call.witnesses[usize::from(side)].get_or_insert(step.link);
                }
            }
            call.follows_release = self.is_idle && call.is_two_way();
            self.has_overlap |= before.find(&["REL", "RLC"]).is_none();
            before.successor = Some(signal);
            self.done.push(before);
        }
        (self.call, self.has_finished, self.is_idle) = (Some(call), [false; 2], false);
        self.follow(&signal);
    }

    fn append(&mut self, signal: Signal) {
        let Some(call) = &mut self.call else { return };
        // A reset's acknowledgement takes another link, so the next call may overtake it.
        if call.last().name == "reset" && signal.is(IN_CALL) {
            call.steps.pop();
            (call.flaw, self.is_idle) = (Some(Flaw::Mixed), false);
        }
        call.push(signal);
        self.follow(&signal);
    }

    fn follow(&mut self, signal: &Signal) {
        if let Some(side) = signal.side.filter(|_| signal.is(&["REL", "RLC"])) {
            self.has_finished[usize::from(side)] = true;
        }
        self.is_idle |= signal.is(&["RLC", "UCIC", "reset"]);
        if let Some(call) = self
            .call
            .as_mut()
            .filter(|call| call.origin.is_none() && signal.is(BACKWARD))
        {
            call.origin = signal.side.map(|side| !side);
        }
    }

    fn finish(mut self, threads: &mut Vec<Thread>) {
        self.done.extend(self.call);
        // With no circuit code, calls that overlap can't be told apart: only their IAMs are certain.
        if self.cic.is_none() && self.has_overlap {
            self.done.retain(|call| call.is_opened);
            for call in &mut self.done {
                *call = Thread {
                    flaw: Some(Flaw::Mixed),
                    ..Thread::new(Kind::Circuit, *call.first(), true)
                };
            }
        }
        for mut thread in self.done.into_iter().chain(self.maintenance) {
            thread.place = self.cic.map_or("SIP-I".into(), |cic| format!("CIC {cic}"));
            threads.push(thread);
        }
    }
}
