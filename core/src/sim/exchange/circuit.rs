//! One end of an ISUP circuit: its states, guard timers and release (Q.764).

use crate::fields;
use crate::sim::dss1::Report;
use crate::sim::io::{Io, Packet, Timer, Why, why};
use crate::sim::network::NodeId;
use crate::sim::signal::{Cause, Signal, cause, location};
use crate::sim::time::{MINUTE, SECOND};
use crate::sim::trace::{Carrier, Millis};

const fn guard(name: &'static str, purpose: &'static str) -> Timer {
    Timer {
        name,
        clause: "Q.764 Annex A",
        purpose,
        routine: true,
    }
}

static T1: Timer = guard("ISUP T1", "It waits for RLC, and repeats the REL.");
static T7: Timer = guard("ISUP T7", "It waits for ACM or CON.");
static T9: Timer = guard("ISUP T9", "It limits how long a call may go unanswered.");
static T16: Timer = guard("ISUP T16", "It waits for RLC, and repeats the RSC.");

const REPEAT_WAIT: Millis = 15 * SECOND;
const ADDRESS_WAIT: Millis = 20 * SECOND;
/// The top of T7's range, so that the exchange where the call began gives up first.
const TRANSIT_ADDRESS_WAIT: Millis = 30 * SECOND;
/// T5 and T17: how long REL, and then RSC, are repeated.
const GIVE_UP_AFTER: Millis = 5 * MINUTE;

/// A circuit's address.
#[derive(Clone, Copy)]
pub struct Label {
    pub peer: NodeId,
    pub opc: u16,
    pub dpc: u16,
    pub cic: u16,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Phase {
    /// The IAM has passed, and nothing has come back.
    Seized,
    AddressComplete,
    Answered,
    Releasing,
    Resetting,
    Idle,
}

pub struct Circuit {
    /// The key of its timers.
    key: u32,
    pub label: Label,
    is_outgoing: bool,
    phase: Phase,
    /// How long it waits for an answer, in the exchange that supervises the call.
    pub(super) answer_wait: Option<Millis>,
    /// The REL or RSC to repeat, and when it was first sent.
    repeat: Option<(Signal, Millis)>,
}

impl Label {
    pub fn send(self, io: &mut Io, mut signal: Signal) {
        let packet = Packet {
            to: self.peer,
            carrier: Carrier::Isup,
            bytes: Vec::new(),
            name: signal.name.clone(),
            alias: "".into(),
            why: std::mem::take(&mut signal.why),
        };
        let label = fields! { "opc": self.opc, "dpc": self.dpc, "sls": self.cic % 16 };
        io.send(
            &fields! { "mtp3": label, "isup": signal.into_layer().with("cic", self.cic) },
            packet,
        );
    }
}

pub fn release_complete() -> Signal {
    Signal::new("RLC", why("Q.764 §2.3", "The circuit is free again."))
}

impl Circuit {
    pub fn new(key: u32, label: Label, is_outgoing: bool) -> Self {
        Self {
            key,
            label,
            is_outgoing,
            phase: Phase::Seized,
            answer_wait: None,
            repeat: None,
        }
    }

    pub fn is_live(&self) -> bool {
        self.phase < Phase::Releasing
    }

    pub fn is_idle(&self) -> bool {
        self.phase == Phase::Idle
    }

    pub fn awaits_address_complete(&self) -> bool {
        !self.is_outgoing && self.phase == Phase::Seized
    }

    /// Whether this end has sent an IAM and heard nothing yet.
    pub fn is_seizing(&self) -> bool {
        self.is_outgoing && self.phase == Phase::Seized
    }

    pub fn state_word(&self) -> &'static str {
        match self.phase {
            Phase::Seized => "seized",
            Phase::AddressComplete => "awaiting answer",
            Phase::Answered => "answered",
            Phase::Releasing | Phase::Resetting | Phase::Idle => "being released",
        }
    }

    /// Gives the circuit up without a message.
    pub fn abandon(&mut self, io: &mut Io) {
        self.enter(io, Phase::Idle);
    }

    fn enter(&mut self, io: &mut Io, phase: Phase) {
        self.phase = phase;
        if self.is_live() {
            io.stop(&T7, self.key);
            io.stop(&T9, self.key);
        } else {
            io.stop_all(self.key);
        }
    }

    /// Sends a message, and moves to the state that it leads to.
    pub fn send(&mut self, io: &mut Io, signal: Signal) {
        let (phase, timer) = match signal.name.as_ref() {
            "IAM" | "SAM" if self.is_seizing() => {
                let wait = self
                    .answer_wait
                    .map_or(TRANSIT_ADDRESS_WAIT, |_| ADDRESS_WAIT);
                (Phase::Seized, Some((&T7, wait)))
            }
            "ACM" => (Phase::AddressComplete, None),
            "ANM" | "CON" => (Phase::Answered, None),
            "REL" => (Phase::Releasing, Some((&T1, REPEAT_WAIT))),
            "RSC" => (Phase::Resetting, Some((&T16, REPEAT_WAIT))),
            _ => return self.label.send(io, signal),
        };
        if phase >= Phase::Releasing && phase != self.phase {
            self.repeat = Some((signal.clone(), io.now));
        }
        self.label.send(io, signal);
        self.enter(io, phase);
        if let Some((timer, duration)) = timer {
            io.start(timer, self.key, duration);
        }
    }

    pub fn receive(&mut self, io: &mut Io, signal: &Signal) -> Report {
        let phase = match signal.name.as_ref() {
            "REL" | "RSC" => {
                self.label.send(io, release_complete());
                // When releases cross, each end still waits for its own RLC (Q.764 §2.3.1 e).
                if !self.is_live() {
                    return Report::Nothing;
                }
                self.enter(io, Phase::Idle);
                return if signal.is("REL") {
                    Report::Cleared
                } else {
                    Report::Failed(cause::TEMPORARY_FAILURE)
                };
            }
            "RLC" if self.is_live() => {
                let why = why(
                    "Q.764 §2.9.5.1",
                    "An RLC came for a circuit in use, so the call is released.",
                );
                return self.give_up(io, cause::PROTOCOL_ERROR, why);
            }
            "RLC" => {
                self.enter(io, Phase::Idle);
                return Report::Nothing;
            }
            name if !self.is_live() => return ignore(io, name, "the circuit is being released"),
            "IAM" => return ignore(io, "IAM", "the circuit is in use"),
            "ACM" => Phase::AddressComplete,
            "ANM" | "CON" => Phase::Answered,
            _ => return Report::Deliver,
        };
        if !self.is_outgoing || phase <= self.phase {
            return ignore(io, &signal.name, "it does not fit the call's state");
        }
        self.enter(io, phase);
        if let Some(wait) = self.answer_wait.filter(|_| phase == Phase::AddressComplete) {
            io.start(&T9, self.key, wait);
        }
        Report::Deliver
    }

    fn give_up(&mut self, io: &mut Io, cause: u8, why: Why) -> Report {
        let indicators = Cause::new(cause, location::LOCAL_PUBLIC).to_value();
        self.send(
            io,
            Signal::new("REL", why).with("causeIndicators", indicators),
        );
        Report::Failed(cause)
    }

    /// `None` when the timer is none of the basic call's.
    pub fn expired(&mut self, io: &mut Io, timer: &'static Timer) -> Option<Report> {
        if timer == &T7 {
            return Some(self.give_up(
                io,
                cause::TIMER_EXPIRY,
                why("Q.764 §2.9.8.3", "No ACM came in time."),
            ));
        }
        if timer == &T9 {
            return Some(self.give_up(
                io,
                cause::NO_ANSWER,
                why("Q.764 §2.1.4", "Nobody answered in time."),
            ));
        }
        let (signal, since) = self
            .repeat
            .clone()
            .filter(|_| timer == &T1 || timer == &T16)?;
        const CLAUSE: &str = "Q.764 §2.9.6";
        if io.now - since < GIVE_UP_AFTER {
            self.send(
                io,
                signal.relayed(why(CLAUSE, "No RLC came, so it is sent again.")),
            );
        } else if timer == &T1 {
            self.send(
                io,
                Signal::new(
                    "RSC",
                    why(
                        CLAUSE,
                        "No RLC came for five minutes, so the circuit is reset.",
                    ),
                ),
            );
        } else {
            io.note(
                CLAUSE,
                "the reset is not answered either: maintenance takes the circuit over",
            );
            self.abandon(io);
        }
        Some(Report::Nothing)
    }
}

fn ignore(io: &mut Io, name: &str, reason: &str) -> Report {
    io.note("Q.764 §2.9.5.1", format!("{name} ignored: {reason}"));
    Report::Nothing
}
