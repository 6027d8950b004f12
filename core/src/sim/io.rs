//! All that a node can do to the world: send bytes, run timers and make notes.

use std::any::Any;

use super::network::NodeId;
use super::options::Options;
use super::signal::Bearer;
use super::trace::{Carrier, Millis, RunningTimer, Text, TimerAction};
use crate::wire::{self, Value};

/// The reason for a message or a decision: one plain sentence, and the clause behind it.
#[derive(Clone, Default)]
pub struct Why {
    pub clause: &'static str,
    pub text: Text,
}

pub const fn why(clause: &'static str, text: &'static str) -> Why {
    Why {
        clause,
        text: Text::Borrowed(text),
    }
}

/// A kind of timer. Declare it as a `static`: its address is its identity.
pub struct Timer {
    pub name: &'static str,
    pub clause: &'static str,
    pub purpose: &'static str,
    /// A guard that matters only when it expires.
    pub routine: bool,
}

impl PartialEq for Timer {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

/// One run of a timer.
#[derive(Clone, Copy)]
pub struct Running {
    pub timer: &'static Timer,
    /// What it runs for: a call, a leg, a request.
    pub key: u32,
    /// Unique within the node.
    pub serial: u32,
    pub duration: Millis,
    pub deadline: Millis,
}

/// A message on its way.
#[derive(Clone)]
pub struct Packet {
    pub to: NodeId,
    pub carrier: Carrier,
    pub bytes: Vec<u8>,
    pub name: Text,
    /// A second name that it answers to: the operation in a FACILITY, the type of a TCAP message.
    pub alias: Text,
    pub why: Why,
}

/// What passes from a user to the exchange outside the diagram.
#[derive(Clone)]
pub enum Unseen {
    CallBegins(Bearer),
    CallEnds,
    /// The subscription changes.
    Sets(Options),
}

pub enum Effect {
    Send(Packet),
    Timer(TimerAction, Running),
    Note(Why),
    Unseen(Unseen),
    /// The node tried to send what the codec can't write.
    Unencodable(String),
}

#[derive(Default)]
pub struct Io {
    pub now: Millis,
    pub(super) effects: Vec<Effect>,
    running: Vec<Running>,
    serial: u32,
}

impl Io {
    /// Encodes a whole frame and sends it.
    pub fn send(&mut self, frame: &Value, mut packet: Packet) {
        self.effects.push(match wire::encode(frame) {
            Ok(bytes) => {
                packet.bytes = bytes;
                Effect::Send(packet)
            }
            Err(error) => Effect::Unencodable(format!("{}: {error}", packet.name)),
        });
    }

    /// Sends bytes that are encoded already.
    pub fn send_packet(&mut self, packet: Packet) {
        self.effects.push(Effect::Send(packet));
    }

    /// Records a decision. The clause may be empty.
    pub fn note(&mut self, clause: &'static str, text: impl Into<Text>) {
        self.effects.push(Effect::Note(Why {
            clause,
            text: text.into(),
        }));
    }

    /// Starts the timer for `key`, afresh if it is running.
    pub fn start(&mut self, timer: &'static Timer, key: u32, duration: Millis) {
        self.stop(timer, key);
        self.serial += 1;
        let run = Running {
            timer,
            key,
            serial: self.serial,
            duration,
            deadline: self.now + duration,
        };
        self.running.push(run);
        self.effects.push(Effect::Timer(TimerAction::Start, run));
    }

    /// Stops the timer for `key`, if it is running.
    pub fn stop(&mut self, timer: &Timer, key: u32) {
        if let Some(index) = self
            .running
            .iter()
            .position(|run| run.key == key && run.timer == timer)
        {
            let run = self.running.remove(index);
            self.effects.push(Effect::Timer(TimerAction::Stop, run));
        }
    }

    /// Stops every timer that runs for `key`.
    pub fn stop_all(&mut self, key: u32) {
        while let Some(run) = self.running.iter().find(|run| run.key == key) {
            self.stop(run.timer, key);
        }
    }

    pub fn is_running(&self, timer: &Timer, key: u32) -> bool {
        self.running
            .iter()
            .any(|run| run.key == key && run.timer == timer)
    }

    pub(super) fn holds(&self, serial: u32) -> bool {
        self.running.iter().any(|run| run.serial == serial)
    }

    pub(super) fn expire(&mut self, serial: u32) -> Option<Running> {
        let index = self.running.iter().position(|run| run.serial == serial)?;
        let run = self.running.remove(index);
        self.effects.push(Effect::Timer(TimerAction::Expire, run));
        Some(run)
    }

    pub(super) fn timers(&self, now: Millis) -> Vec<RunningTimer> {
        let left = |run: &Running| RunningTimer {
            name: run.timer.name,
            left: run.deadline - now,
        };
        self.running.iter().map(left).collect()
    }
}

/// The services' own data on a node, a call or a leg: at most one value of each type.
#[derive(Default)]
pub struct Slots(Vec<Box<dyn Any>>);

impl Slots {
    pub fn get<T: Any>(&self) -> Option<&T> {
        self.0.iter().find_map(|slot| slot.downcast_ref())
    }

    /// The value, which starts as the type's default.
    pub fn entry<T: Any + Default>(&mut self) -> &mut T {
        if self.get::<T>().is_none() {
            self.0.push(Box::new(T::default()));
        }
        let found = self.0.iter_mut().find_map(|slot| slot.downcast_mut());
        found.expect("the slot was filled above")
    }
}
