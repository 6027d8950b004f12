//! A switch: a public exchange, a private one, or a database, which has dialogues but no calls.
//!
//! A call joins an incoming leg to one or more outgoing legs. A leg is a circuit (ISUP) or a call
//! reference on an access (DSS1). Inside, every call is described by the parameters of an IAM.

mod access;
mod call;
mod circuit;
mod inspect;
mod progress;
mod routing;
mod sccp;
mod service;
mod tcap;
mod trunk;

use std::rc::Rc;

pub use access::{Line, Subscriber};
pub use call::{Call, CallId, Clearing, Leg, LegId, Port};
pub use service::{Diversion, Point, Service, Verdict};
pub use tcap::{DialogueId, Indication};

use super::component::InvokeIds;
use super::io::{Io, Slots, Timer, Unseen};
use super::network::{Network, Node, NodeId};
use super::options::Options;
use super::services::services;
use super::signal;
use super::trace::ActorKind;
use crate::wire::{self, Layer, Reading, Reassembler};

pub struct Exchange {
    pub id: NodeId,
    pub network: Rc<Network>,
    pub io: Io,
    pub slots: Slots,
    pub calls: Vec<Call>,
    pub legs: Vec<Leg>,
    pub lines: Vec<Line>,
    pub subscribers: Vec<Subscriber>,
    /// For the invokes that it sends on its accesses.
    pub invoke_ids: InvokeIds,
    dialogues: Vec<tcap::Dialogue>,
    reassembler: Reassembler,
    last_key: u32,
    last_transaction: u16,
}

impl Exchange {
    pub fn new(id: NodeId, network: Rc<Network>) -> Self {
        let (lines, subscribers) = access::provision(id, &network);
        Self {
            id,
            network,
            io: Io::default(),
            slots: Slots::default(),
            calls: Vec::new(),
            legs: Vec::new(),
            lines,
            subscribers,
            invoke_ids: InvokeIds::default(),
            dialogues: Vec::new(),
            reassembler: Reassembler::default(),
            last_key: 0,
            last_transaction: 0,
        }
    }

    /// How this exchange is provisioned.
    pub fn node(&self) -> &Node {
        &self.network.nodes[self.id]
    }

    pub fn options(&self) -> &Options {
        &self.node().options
    }

    pub fn is_private(&self) -> bool {
        self.node().kind == ActorKind::Pbx
    }

    pub fn is_abroad(&self, node: NodeId) -> bool {
        self.network.nodes[node].country != self.node().country
    }

    pub fn name_of(&self, node: NodeId) -> &str {
        &self.network.nodes[node].name
    }

    /// A number that names nothing else in this exchange: for a call, a leg, a request, a timer.
    pub fn new_key(&mut self) -> u32 {
        self.last_key += 1;
        self.last_key
    }

    pub fn receive(&mut self, from: NodeId, bytes: &[u8]) {
        if self.network.is_access(self.id, from) {
            self.receive_on_access(from, bytes);
        } else {
            let message = wire::decode(bytes, Reading::itu(Layer::Mtp3));
            match signal::first_error(&message) {
                _ if message.carries("sccp") => self.receive_sccp(from, &message),
                Some(error) => self.io.note(
                    "Q.764 §2.9.5",
                    format!("malformed message discarded: {error}"),
                ),
                None if message.carries("isup") => self.receive_isup(from, message.layer("isup")),
                None => self.io.note(
                    "Q.704 §2.4.2",
                    "message discarded: it is for no user part here",
                ),
            }
        }
        self.settle();
    }

    pub fn receive_unseen(&mut self, from: NodeId, unseen: &Unseen) {
        match unseen {
            Unseen::CallBegins(bearer) => self.begin_unseen_call(from, *bearer),
            Unseen::CallEnds => self.end_unseen_call(from),
            Unseen::Sets(changes) => self.change_subscription(from, changes),
        }
        self.settle();
    }

    pub fn expired(&mut self, timer: &'static Timer, key: u32) {
        if !self.leg_timer_expired(timer, key) {
            services().for_each(|service| service.expired(self, timer, key));
        }
        self.settle();
    }

    fn settle(&mut self) {
        self.remove_ended_legs();
        services().for_each(|service| service.settle(self));
        self.remove_ended_legs();
    }
}
