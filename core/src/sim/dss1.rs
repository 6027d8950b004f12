//! One end of a Q.931 call: its states, guard timers and clearing. Terminals and exchanges share it.

use super::io::{Io, Packet, Timer, Why, why};
use super::network::NodeId;
use super::signal::{self, Cause, Signal, cause, is_set, location, octet};
use super::time::{MINUTE, SECOND};
use super::trace::{Carrier, Millis};
use crate::fields;
use crate::wire::{self, Layer, Reading, Value};

const fn guard(name: &'static str, purpose: &'static str) -> Timer {
    Timer {
        name,
        clause: "Q.931 §9",
        purpose,
        routine: true,
    }
}

static T301: Timer = guard("T301", "It limits how long the called side may ring.");
static T303: Timer = guard("T303", "It waits for any answer to SETUP.");
static T305: Timer = guard("T305", "It waits for RELEASE after DISCONNECT.");
static T308: Timer = guard("T308", "It waits for RELEASE COMPLETE.");
static T310: Timer = guard(
    "T310",
    "It waits for alerting or answer after CALL PROCEEDING.",
);
static T313: Timer = guard("T313", "It waits for CONNECT ACKNOWLEDGE.");

const ANSWER_WAIT: Millis = 4 * SECOND;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Reference {
    pub value: u16,
    /// Whether this end chose it, and so is the calling end.
    pub ours: bool,
}

/// The other end of an access, and how to speak to it.
#[derive(Clone, Copy)]
pub struct Interface {
    pub peer: NodeId,
    pub is_primary: bool,
    /// Whether this end is the network.
    pub is_network: bool,
}

/// In the order in which a call passes through them.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Phase {
    /// SETUP has passed, and nothing else.
    Offered,
    /// SETUP ACKNOWLEDGE has passed: more digits may follow.
    Overlap,
    Proceeding,
    Alerting,
    Active,
    /// A signalling connection without a channel, opened by REGISTER.
    Independent,
    /// This end has sent DISCONNECT.
    Disconnecting,
    /// This end has sent RELEASE.
    Releasing,
    Null,
}

/// What a message or a timer means for the call, once this end has done its own part.
pub enum Report {
    Nothing,
    /// The call has to act on the message.
    Deliver,
    /// The other end has cleared.
    Cleared,
    /// This end has given up, and has cleared. The cause is for the rest of the call.
    Failed(u8),
}

pub struct Connection {
    /// The key of its timers.
    key: u32,
    pub interface: Interface,
    pub reference: Reference,
    pub phase: Phase,
    /// The B-channel, from 1.
    pub channel: Option<u8>,
    pub was_answered: bool,
    /// What to send once more if the other end stays silent.
    repeat: Option<Signal>,
}

impl Interface {
    /// The octets of a call reference (Q.931 §4.3).
    fn reference_width(self) -> i64 {
        if self.is_primary { 2 } else { 1 }
    }

    /// Sends on a call reference, or on the dummy one.
    pub fn send(self, io: &mut Io, reference: Option<Reference>, mut signal: Signal) {
        let alias = signal
            .components()
            .next()
            .map(|first| first.title())
            .unwrap_or_default();
        let packet = Packet {
            to: self.peer,
            carrier: Carrier::Access,
            bytes: Vec::new(),
            name: signal.name.clone(),
            alias,
            why: std::mem::take(&mut signal.why),
        };
        let mut layer = signal.into_layer();
        let width = self.reference_width();
        let written = |Reference { value, ours }| fields! { "flag": u8::from(!ours), "reference": value, "width": width };
        layer.set("callReference", reference.map(written));
        io.send(&fields! { "q931": layer }, packet);
    }

    pub fn cause(self, value: u8) -> Value {
        Cause::new(
            value,
            if self.is_network {
                location::LOCAL_PUBLIC
            } else {
                location::USER
            },
        )
        .to_value()
    }

    /// The channel identification that names `channel`, or no channel.
    pub fn channel(self, channel: Option<u8>, is_exclusive: bool) -> Value {
        let element = fields! { "interfaceType": u8::from(self.is_primary), "exclusive": u8::from(is_exclusive) };
        match channel {
            Some(number) if self.is_primary => {
                element.with("selection", 1).with("channelNumber", number)
            }
            _ => element.with("selection", channel.unwrap_or(0)),
        }
    }

    /// Answers a message whose call reference belongs to no call.
    pub fn refuse_stray(self, io: &mut Io, reference: Reference, signal: &Signal) {
        const CLAUSE: &str = "Q.931 §5.8.3.2";
        if ["RELEASE COMPLETE", "STATUS", "SETUP"].contains(&signal.name.as_ref()) {
            return io.note(CLAUSE, format!("{} ignored: no such call", signal.name));
        }
        let answer = Signal::new(
            "RELEASE COMPLETE",
            why(CLAUSE, "The call reference belongs to no call."),
        );
        self.send(
            io,
            Some(reference),
            answer.with("cause", self.cause(cause::INVALID_CALL_REFERENCE)),
        );
    }
}

/// The channel that a message names, if it names one.
pub fn channel_in(signal: &Signal) -> Option<u8> {
    let element = &signal.fields["channelIdentification"];
    if is_set(&element["interfaceType"]) {
        Some(octet(&element["channelNumber"][0])).filter(|&number| number != 0)
    } else {
        Some(octet(&element["selection"])).filter(|selection| matches!(selection, 1 | 2))
    }
}

/// Decodes what arrives on an access. Malformed bytes give a note, and nothing.
pub fn read(
    io: &mut Io,
    interface: Interface,
    bytes: &[u8],
) -> Option<(Option<Reference>, Signal)> {
    let message = wire::decode(bytes, Reading::itu(Layer::Q931));
    if let Some(error) = signal::first_error(&message) {
        io.note("Q.931 §5.8", format!("malformed message ignored: {error}"));
        return None;
    }
    let mut layer = message.layer("q931");
    let written = layer.remove("callReference");
    if written["width"].number() > Some(interface.reference_width()) {
        io.note(
            "Q.931 §5.8.3.1",
            "message ignored: its call reference is too long for this access",
        );
        return None;
    }
    let value = written["reference"]
        .number()
        .and_then(|value| u16::try_from(value).ok());
    let reference = value.map(|value| Reference {
        value,
        ours: is_set(&written["flag"]),
    });
    Some((reference, Signal::received(layer, io, "Q.931 §5.8.7.2")))
}

/// The next call reference after `last` that is not in use.
pub fn next_reference(last: &mut u16, is_used: &dyn Fn(Reference) -> bool) -> Reference {
    const ONE_OCTET: u16 = 127;
    let mut reference = Reference {
        value: *last,
        ours: true,
    };
    for _ in 0..ONE_OCTET {
        reference.value = reference.value % ONE_OCTET + 1;
        if !is_used(reference) {
            break;
        }
    }
    *last = reference.value;
    reference
}

impl Connection {
    pub fn new(key: u32, interface: Interface, reference: Reference) -> Self {
        Self {
            key,
            interface,
            reference,
            phase: Phase::Offered,
            channel: None,
            was_answered: false,
            repeat: None,
        }
    }

    /// Whether neither end has begun to clear.
    pub fn is_live(&self) -> bool {
        self.phase < Phase::Disconnecting
    }

    /// The message with which this end clears now (Q.931 §5.3.2).
    pub fn clearing(&self, cause: &Cause, why: Why) -> Signal {
        let name = match self.phase {
            Phase::Offered if !self.reference.ours => "RELEASE COMPLETE",
            Phase::Independent => "RELEASE",
            _ if cause.value == cause::NON_SELECTED_USER => "RELEASE",
            _ => "DISCONNECT",
        };
        Signal::new(name, why).with("cause", cause.to_value())
    }

    /// Sends a message, and moves to the state that it leads to.
    pub fn send(&mut self, io: &mut Io, signal: Signal) {
        let is_network = self.interface.is_network;
        let (phase, timer) = match signal.name.as_ref() {
            "SETUP" => (Phase::Offered, Some((&T303, ANSWER_WAIT))),
            "REGISTER" => (Phase::Independent, None),
            "SETUP ACK" => (Phase::Overlap, None),
            "CALL PROCEEDING" => (Phase::Proceeding, None),
            "ALERTING" => (Phase::Alerting, None),
            "CONNECT" => (Phase::Active, (!is_network).then_some((&T313, ANSWER_WAIT))),
            "DISCONNECT" => (Phase::Disconnecting, Some((&T305, 30 * SECOND))),
            "RELEASE" => (Phase::Releasing, Some((&T308, ANSWER_WAIT))),
            "RELEASE COMPLETE" => (Phase::Null, None),
            _ => return self.interface.send(io, Some(self.reference), signal),
        };
        let repeat = (signal.is("SETUP") || signal.is("RELEASE")).then(|| signal.clone());
        self.interface.send(io, Some(self.reference), signal);
        self.enter(io, phase, timer);
        self.repeat = repeat;
    }

    fn enter(&mut self, io: &mut Io, phase: Phase, timer: Option<(&'static Timer, Millis)>) {
        self.phase = phase;
        self.was_answered |= phase == Phase::Active;
        if self.is_live() {
            [&T301, &T303, &T310, &T313]
                .into_iter()
                .for_each(|guard| io.stop(guard, self.key));
        } else {
            io.stop_all(self.key);
        }
        if let Some((timer, duration)) = timer {
            io.start(timer, self.key, duration);
        }
    }

    pub fn receive(&mut self, io: &mut Io, signal: &Signal) -> Report {
        // The user's side waits longer, as a whole network lies behind its access.
        let proceeding = if self.interface.is_network {
            10 * SECOND
        } else {
            2 * MINUTE
        };
        let (phase, timer) = match signal.name.as_ref() {
            "DISCONNECT" | "RELEASE" | "RELEASE COMPLETE" => {
                return self.receive_clearing(io, signal);
            }
            name if !self.is_live() => return ignore(io, name, "the call is being cleared"),
            name @ ("SETUP" | "REGISTER") => {
                return ignore(io, name, "its call reference is in use");
            }
            "STATUS" => return ignore(io, "STATUS", "the call goes on"),
            "STATUS ENQUIRY" => {
                self.send_status(
                    io,
                    cause::STATUS_RESPONSE,
                    why("Q.931 §5.8.10", "The call's state was asked for."),
                );
                return Report::Nothing;
            }
            "CONNECT ACK" => {
                io.stop(&T313, self.key);
                self.adopt_channel(signal);
                return Report::Nothing;
            }
            "SETUP ACK" => (Phase::Overlap, Some((&T310, 2 * MINUTE))),
            "CALL PROCEEDING" => (Phase::Proceeding, Some((&T310, proceeding))),
            "ALERTING" => (Phase::Alerting, Some((&T301, 3 * MINUTE))),
            "CONNECT" => (Phase::Active, None),
            _ => return Report::Deliver,
        };
        if !self.reference.ours || phase <= self.phase {
            self.send_status(
                io,
                cause::WRONG_STATE,
                why("Q.931 §5.8.4", "The message does not fit the call's state."),
            );
            return Report::Nothing;
        }
        self.adopt_channel(signal);
        self.enter(io, phase, timer);
        Report::Deliver
    }

    /// The network chooses the channels; the user's side takes the one that it is told.
    pub fn adopt_channel(&mut self, signal: &Signal) {
        if !self.interface.is_network {
            self.channel = channel_in(signal).or(self.channel);
        }
    }

    fn receive_clearing(&mut self, io: &mut Io, signal: &Signal) -> Report {
        let report = if self.is_live() {
            Report::Cleared
        } else {
            Report::Nothing
        };
        match (signal.name.as_ref(), self.phase) {
            ("DISCONNECT", Phase::Releasing) => {}
            ("DISCONNECT", _) => {
                self.send(
                    io,
                    Signal::new(
                        "RELEASE",
                        why(
                            "Q.931 §5.3",
                            "DISCONNECT is answered by releasing the channel.",
                        ),
                    ),
                );
            }
            ("RELEASE", phase) if phase != Phase::Releasing => {
                self.send(
                    io,
                    Signal::new(
                        "RELEASE COMPLETE",
                        why("Q.931 §5.3", "The call reference is free again."),
                    ),
                );
            }
            _ => self.enter(io, Phase::Null, None),
        }
        report
    }

    /// Answers a message that neither the call nor a service knows.
    pub fn refuse_unknown(&mut self, io: &mut Io) {
        self.send_status(
            io,
            cause::UNKNOWN_MESSAGE,
            why("Q.931 §5.8.4", "This end does not implement that message."),
        );
    }

    fn send_status(&mut self, io: &mut Io, cause: u8, why: Why) {
        // Q.931 §2.1 and §2.2 number the states by which way the call runs on the access.
        let from_user = self.reference.ours != self.interface.is_network;
        let (outgoing, incoming) = match self.phase {
            Phase::Offered => (1, 6),
            Phase::Overlap => (2, 25),
            Phase::Proceeding => (3, 9),
            Phase::Alerting => (4, 7),
            Phase::Independent => (31, 31),
            _ => (10, 10),
        };
        let state = fields! { "state": if from_user { outgoing } else { incoming } };
        self.send(
            io,
            Signal::new("STATUS", why)
                .with("cause", self.interface.cause(cause))
                .with("callState", state),
        );
    }

    /// `None` when the timer is none of the basic call's.
    pub fn expired(&mut self, io: &mut Io, timer: &'static Timer) -> Option<Report> {
        let timeout = self.interface.cause(cause::TIMER_EXPIRY);
        if timer == &T303 || timer == &T308 {
            if let Some(signal) = self.repeat.take() {
                self.send(
                    io,
                    signal.relayed(why(
                        "Q.931 §9",
                        "Nothing came back, so it is sent once more.",
                    )),
                );
                self.repeat = None;
                return Some(Report::Nothing);
            }
            self.enter(io, Phase::Null, None);
            return Some(if timer == &T303 {
                Report::Failed(cause::NO_USER_RESPONDING)
            } else {
                Report::Nothing
            });
        }
        if timer == &T305 {
            self.send(
                io,
                Signal::new("RELEASE", why("Q.931 §5.3", "DISCONNECT was not answered."))
                    .with("cause", timeout),
            );
            return Some(Report::Nothing);
        }
        let outcomes = [
            (&T301, cause::NO_ANSWER),
            (&T310, cause::NO_USER_RESPONDING),
            (&T313, cause::TIMER_EXPIRY),
        ];
        let (_, cause) = outcomes.into_iter().find(|(guard, _)| *guard == timer)?;
        self.send(
            io,
            Signal::new(
                "DISCONNECT",
                why("Q.931 §9", "The other end took too long."),
            )
            .with("cause", timeout),
        );
        Some(Report::Failed(cause))
    }
}

fn ignore(io: &mut Io, name: &str, reason: &str) -> Report {
    io.note("Q.931 §5.8", format!("{name} ignored: {reason}"));
    Report::Nothing
}
