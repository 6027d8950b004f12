//! A user's terminal: the user's side of DSS1, a display, and the points where services join.
//!
//! An analogue telephone is modelled the same way; the world hides its messages, and what it
//! shows becomes notes.

mod calls;

use std::rc::Rc;

use super::basic;
use super::component::{Component, InvokeIds, Rejection, Role};
use super::dss1::{self, Connection, Interface, Phase, Reference, Report};
use super::io::{Effect, Io, Slots, Timer, Unseen, Why, why};
use super::network::{Network, NodeId};
use super::options::Options;
use super::services::features;
use super::signal::{Bearer, Cause, Signal, number};
use super::step::{Chance, Step};
use super::trace::{Section, Text};

pub type CallKey = u32;

/// The points at which a service joins a terminal. Its data lives in the terminal's or a call's `slots`.
#[allow(unused_variables)]
pub trait Feature: Sync {
    /// A message of a call has arrived, and fits the call's state. Returning true keeps it from the
    /// terminal and from later features: a SETUP is then for the feature to answer. A clearing
    /// message can't be kept.
    fn received(&self, terminal: &mut Terminal, call: CallKey, signal: &Signal) -> bool {
        false
    }

    /// A message of a call is about to leave. `terminal.step` is the step that sends it, if one does.
    fn sending(&self, terminal: &mut Terminal, call: CallKey, signal: &mut Signal) {}

    /// A component has come on the dummy call reference. True if it is this feature's.
    fn facility(&self, terminal: &mut Terminal, component: &Component) -> bool {
        false
    }

    /// Every feature hears of every timer. Those keyed by a call stop when it ends.
    fn expired(&self, terminal: &mut Terminal, timer: &'static Timer, key: u32) {}

    /// A status that goes before the basic call's, such as `recall`.
    fn status(&self, terminal: &Terminal) -> Option<&'static str> {
        None
    }

    fn describe(&self, terminal: &Terminal, sections: &mut Vec<Section>) {}
}

pub struct Call {
    pub key: CallKey,
    pub connection: Connection,
    /// The other party's number, if it is known.
    pub party: String,
    /// A held call leaves the terminal free for another.
    pub is_held: bool,
    pub slots: Slots,
}

pub struct Terminal {
    pub id: NodeId,
    pub network: Rc<Network>,
    pub io: Io,
    pub slots: Slots,
    /// The user's options as they are now.
    pub options: Options,
    pub interface: Interface,
    pub calls: Vec<Call>,
    /// The step being carried out.
    pub step: Option<Step>,
    pub invoke_ids: InvokeIds,
    pub is_analogue: bool,
    pub is_plugged_in: bool,
    /// The other side has cleared, and the user has yet to hang up.
    pub is_off_hook: bool,
    /// The calls that `is busy` has made.
    pub unseen_calls: usize,
    pub(super) display: Text,
    last_key: u32,
    last_reference: u16,
}

impl Terminal {
    pub fn new(id: NodeId, network: Rc<Network>) -> Self {
        let node = &network.nodes[id];
        let (access, _) = basic::access_of(&network.nodes[node.access]);
        Self {
            id,
            io: Io::default(),
            slots: Slots::default(),
            options: node.options.clone(),
            interface: Interface {
                peer: node.parent.unwrap_or(id),
                is_primary: access == "primary",
                is_network: false,
            },
            calls: Vec::new(),
            step: None,
            invoke_ids: InvokeIds::default(),
            is_analogue: access == "analogue",
            is_plugged_in: true,
            is_off_hook: false,
            unseen_calls: 0,
            display: Text::default(),
            last_key: 0,
            last_reference: 0,
            network,
        }
    }

    pub fn call(&self, key: CallKey) -> Option<&Call> {
        self.calls.iter().find(|call| call.key == key)
    }

    pub fn call_mut(&mut self, key: CallKey) -> Option<&mut Call> {
        self.calls.iter_mut().find(|call| call.key == key)
    }

    /// The calls that neither side has begun to clear, the latest first.
    pub fn live_calls(&self) -> impl Iterator<Item = &Call> {
        self.calls
            .iter()
            .rev()
            .filter(|call| call.connection.is_live())
    }

    /// The oldest call that is offered and not answered.
    pub fn ringing(&self) -> Option<CallKey> {
        self.live_calls()
            .filter(|call| call.is_ringing())
            .last()
            .map(|call| call.key)
    }

    /// The call that the user is on: the latest that is made or answered, held ones last.
    pub fn current(&self) -> Option<CallKey> {
        self.live_calls()
            .filter(|call| !call.is_ringing())
            .min_by_key(|call| call.is_held)
            .map(|call| call.key)
    }

    /// Whether another terminal is on the same access.
    pub fn shares_access(&self) -> bool {
        let access = self.network.nodes[self.id].access;
        self.network
            .nodes
            .iter()
            .filter(|node| node.access == access)
            .count()
            > 1
    }

    /// Whether the terminal can take or make one more call.
    pub fn has_room(&self) -> bool {
        let in_use = self.unseen_calls + self.live_calls().filter(|call| !call.is_held).count();
        let capacity = || match self.options.number(&basic::CAPACITY) {
            Some(calls) => calls as usize,
            None if self.shares_access() => 1,
            None => basic::access_of(&self.network.nodes[self.id]).1.into(),
        };
        in_use == 0 || in_use < capacity()
    }

    pub fn is_compatible(&self, bearer: Bearer) -> bool {
        self.options.lists(&basic::BEARERS, bearer.word())
            && !(self.is_analogue && bearer == Bearer::Digital)
    }

    /// The user with that number, or else the number.
    pub fn name_of(&self, number: &str) -> String {
        self.network.label(self.id, number)
    }

    /// Puts something on the display, and makes a note of it.
    pub fn show(&mut self, clause: &'static str, text: impl Into<Text>) {
        self.display = text.into();
        self.io.note(clause, self.display.clone());
    }

    /// Puts on the display what the messages say already. Without messages, it is a note too.
    pub fn show_quietly(&mut self, text: impl Into<Text>) {
        self.display = text.into();
        if self.is_analogue && !self.display.is_empty() {
            self.io.note("", self.display.clone());
        }
    }

    pub fn tell_exchange(&mut self, unseen: Unseen) {
        self.io.effects.push(Effect::Unseen(unseen));
    }

    /// Sends a message of a call, after every feature has had the chance to add to it.
    pub fn send(&mut self, key: CallKey, mut signal: Signal) {
        features().for_each(|feature| feature.sending(self, key, &mut signal));
        if let Some(call) = self.calls.iter_mut().find(|call| call.key == key) {
            call.connection.send(&mut self.io, signal);
        }
    }

    /// Sends a component on the dummy call reference, and returns its invoke id.
    pub fn send_facility(&mut self, component: Component, why: Why) -> Option<i64> {
        let component = self.invoke_ids.number(component);
        let id = component.id;
        self.interface.send(
            &mut self.io,
            None,
            Signal::new("FACILITY", why).carrying(component),
        );
        id
    }

    pub fn chance(&self, step: &Step) -> Chance {
        if !self.is_plugged_in && ![basic::PLUGS_IN, basic::SETS].contains(&step.spec.words) {
            return Chance::Impossible("the terminal is unplugged");
        }
        (step.spec.chance)(self, step)
    }

    pub fn act(&mut self, step: &Step) {
        self.step = Some(step.clone());
        (step.spec.run)(self, step);
        self.step = None;
        self.remove_ended_calls();
    }

    pub fn receive(&mut self, bytes: &[u8]) {
        if !self.is_plugged_in {
            return;
        }
        match dss1::read(&mut self.io, self.interface, bytes) {
            Some((Some(reference), signal)) => self.receive_in_call(reference, &signal),
            Some((None, signal)) => self.receive_connectionless(&signal),
            None => {}
        }
        self.remove_ended_calls();
    }

    fn receive_in_call(&mut self, reference: Reference, signal: &Signal) {
        let Some(call) = self
            .calls
            .iter_mut()
            .find(|call| call.connection.reference == reference)
        else {
            return if signal.is("SETUP") && !reference.ours {
                self.offered(reference, signal);
            } else {
                self.interface.refuse_stray(&mut self.io, reference, signal);
            };
        };
        let key = call.key;
        match call.connection.receive(&mut self.io, signal) {
            Report::Nothing | Report::Failed(_) => {}
            Report::Cleared => {
                self.cleared(key, Cause::of(signal).value);
                self.show_to_features(key, signal);
            }
            Report::Deliver => {
                let is_known = self.progressed(key, signal);
                if !self.show_to_features(key, signal) && !is_known {
                    let call = self.calls.iter_mut().find(|call| call.key == key);
                    call.into_iter()
                        .for_each(|call| call.connection.refuse_unknown(&mut self.io));
                }
            }
        }
    }

    fn show_to_features(&mut self, call: CallKey, signal: &Signal) -> bool {
        features().any(|feature| feature.received(self, call, signal))
    }

    fn receive_connectionless(&mut self, signal: &Signal) {
        let addressee = number::from_q931(&signal.fields["calledPartyNumber"]);
        if !signal.is("FACILITY")
            || !(addressee.is_empty() || addressee == self.network.nodes[self.id].number)
        {
            return self.io.note(
                "Q.931 §5.8.3.1",
                format!("{} ignored: it is not for this terminal", signal.name),
            );
        }
        for component in signal.components() {
            if !features().any(|feature| feature.facility(self, &component))
                && component.role == Role::Invoke
            {
                let why = why("Q.932 §8.2.2", "The terminal doesn't know that operation.");
                self.send_facility(component.reject(Rejection::UnrecognizedOperation), why);
            }
        }
    }

    pub fn expired(&mut self, timer: &'static Timer, key: u32) {
        let call = self.calls.iter_mut().find(|call| call.key == key);
        match call.and_then(|call| call.connection.expired(&mut self.io, timer)) {
            Some(Report::Failed(cause)) => self.cleared(key, cause),
            Some(_) => {}
            None => features().for_each(|feature| feature.expired(self, timer, key)),
        }
        self.remove_ended_calls();
    }

    fn remove_ended_calls(&mut self) {
        self.calls
            .retain(|call| call.connection.phase != Phase::Null);
    }

    pub fn status(&self) -> &'static str {
        let current = self.current().and_then(|key| self.call(key));
        let basic = match current {
            _ if self.ringing().is_some() => "ringing",
            Some(call) if call.is_held => "held",
            Some(call) if call.connection.phase == Phase::Active => "talking",
            Some(_) => "calling",
            None if self.unseen_calls > 0 => "busy",
            None => "idle",
        };
        let special = || features().find_map(|feature| feature.status(self));
        if self.is_plugged_in {
            special().unwrap_or(basic)
        } else {
            "unplugged"
        }
    }

    pub fn display(&self) -> Option<String> {
        (!self.display.is_empty()).then(|| self.display.to_string())
    }

    pub fn sections(&self) -> Vec<Section> {
        let mut sections = Vec::new();
        features().for_each(|feature| feature.describe(self, &mut sections));
        sections
    }
}
