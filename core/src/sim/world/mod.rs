//! The clock and the links: it takes the nodes' output, and brings each its next input.

mod agenda;
mod inspect;
mod record;

use std::rc::Rc;

pub use record::{Happening, Record, Sent, goes_by};

use self::agenda::{Agenda, Due};
use super::exchange::Exchange;
use super::io::{Effect, Io, Packet, Why, why};
use super::network::{Network, NodeId};
use super::relay::{self, NETWORK_CONGESTION, Obstacle};
use super::step::{Chance, Step};
use super::terminal::Terminal;
use super::trace::{ActorKind, Carrier, Millis, TimerAction};
use crate::wire::{self, Layer, Reading};

/// How long a message takes over one hop.
pub const HOP: Millis = 10;

enum Machine {
    Exchange(Exchange),
    Terminal(Terminal),
}

impl Machine {
    fn io(&self) -> &Io {
        match self {
            Self::Exchange(exchange) => &exchange.io,
            Self::Terminal(terminal) => &terminal.io,
        }
    }

    fn io_mut(&mut self) -> &mut Io {
        match self {
            Self::Exchange(exchange) => &mut exchange.io,
            Self::Terminal(terminal) => &mut terminal.io,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mishap {
    Drop,
    Return,
    Delay(Millis),
}

/// What will befall the next message of this name between two nodes.
#[derive(Clone)]
pub struct Fault {
    pub from: NodeId,
    pub to: NodeId,
    pub name: String,
    pub mishap: Mishap,
}

pub struct World {
    pub network: Rc<Network>,
    pub now: Millis,
    pub log: Vec<Record>,
    /// The faults that have yet to meet their message, each with its line.
    pub faults: Vec<(Fault, Option<u32>)>,
    /// Messages that a node failed to encode: a fault of the simulator's own.
    pub defects: Vec<String>,
    machines: Vec<Machine>,
    agenda: Agenda,
    /// The line of the step that led to what is happening now.
    line: Option<u32>,
}

impl World {
    pub fn new(network: Rc<Network>) -> Self {
        let machine = |(id, node): (NodeId, &super::network::Node)| match node.kind {
            ActorKind::User => Machine::Terminal(Terminal::new(id, network.clone())),
            _ => Machine::Exchange(Exchange::new(id, network.clone())),
        };
        let machines = network.nodes.iter().enumerate().map(machine).collect();
        let (log, faults, defects) = Default::default();
        Self {
            network,
            now: 0,
            log,
            faults,
            defects,
            machines,
            agenda: Agenda::default(),
            line: None,
        }
    }

    /// When the next message arrives or timer expires.
    pub fn next_due(&mut self) -> Option<Millis> {
        self.agenda
            .next_time(&|node, serial| self.machines[node].io().holds(serial))
    }

    /// Whether nothing is under way but long timers.
    pub fn is_quiet(&self) -> bool {
        self.agenda.is_quiet()
    }

    /// Gives one node its next input, and returns that node.
    pub fn advance(&mut self) -> Option<NodeId> {
        self.next_due()?;
        let entry = self.agenda.pop()?;
        (self.now, self.line) = (entry.time, entry.line);
        let machine = &mut self.machines[entry.node];
        machine.io_mut().now = self.now;
        match (entry.due, machine) {
            (Due::Bytes(from, bytes), Machine::Exchange(exchange)) => {
                exchange.receive(from, &bytes)
            }
            (Due::Bytes(_, bytes), Machine::Terminal(terminal)) => terminal.receive(&bytes),
            (Due::Unseen(from, unseen), Machine::Exchange(exchange)) => {
                exchange.receive_unseen(from, &unseen)
            }
            (Due::Unseen(..), Machine::Terminal(_)) | (Due::Nothing, _) => {}
            (Due::Obstacle(from, packet, obstacle), _) => self.turn_back(from, &packet, obstacle),
            (Due::Timer(serial), machine) => {
                let run = machine.io_mut().expire(serial)?;
                match machine {
                    Machine::Exchange(exchange) => exchange.expired(run.timer, run.key),
                    Machine::Terminal(terminal) => terminal.expired(run.timer, run.key),
                }
            }
        }
        self.collect(entry.node);
        Some(entry.node)
    }

    pub fn chance(&self, step: &Step) -> Chance {
        match &self.machines[step.user] {
            Machine::Terminal(terminal) => terminal.chance(step),
            Machine::Exchange(_) => Chance::Impossible("only a user takes steps"),
        }
    }

    /// Carries out a step that is possible. `text` is how the scenario words it.
    pub fn act(&mut self, step: &Step, text: Rc<str>, line: Option<u32>) {
        self.line = line;
        self.record(step.user, Happening::Step(text));
        if let Machine::Terminal(terminal) = &mut self.machines[step.user] {
            terminal.io.now = self.now;
            terminal.act(step);
        }
        self.collect(step.user);
    }

    /// Keeps the run going for this long, even if nothing happens.
    pub fn linger(&mut self, pause: Millis) {
        self.agenda.push(self.now + pause, 0, None, Due::Nothing);
    }

    /// Makes every user end every call. False when there was none.
    pub fn hang_up_all(&mut self) -> bool {
        self.line = None;
        let mut had_calls = false;
        for node in 0..self.machines.len() {
            if let Machine::Terminal(terminal) = &mut self.machines[node] {
                terminal.io.now = self.now;
                had_calls |= terminal.hang_up_all();
                self.collect(node);
            }
        }
        had_calls
    }

    /// Puts bytes on a link as if `from` had sent them.
    pub fn inject(&mut self, from: NodeId, to: NodeId, bytes: &[u8], line: Option<u32>) {
        self.line = line;
        let is_access = self.network.is_access(from, to);
        let message = wire::decode(
            bytes,
            Reading::itu(if is_access { Layer::Q931 } else { Layer::Mtp3 }),
        );
        let carrier = match is_access {
            true => Carrier::Access,
            false if message.carries("sccp") => Carrier::Tcap,
            false => Carrier::Isup,
        };
        let (name, alias) = record::names_of(&message);
        let why = why("", "The scenario injects these bytes.");
        self.transmit(
            from,
            Packet {
                to,
                carrier,
                bytes: bytes.to_vec(),
                name,
                alias,
                why,
            },
        );
    }

    fn record(&mut self, node: NodeId, what: Happening) {
        self.log.push(Record {
            t: self.now,
            node,
            line: self.line,
            what,
        });
    }

    fn collect(&mut self, node: NodeId) {
        let mut effects = std::mem::take(&mut self.machines[node].io_mut().effects);
        for effect in effects.drain(..) {
            match effect {
                Effect::Send(packet) => self.transmit(node, packet),
                Effect::Note(why) => self.record(node, Happening::Note(why)),
                Effect::Timer(action, run) => {
                    match action {
                        TimerAction::Start => self.agenda.start_timer(node, &run, self.line),
                        TimerAction::Stop | TimerAction::Expire => self.agenda.end_timer(&run),
                    }
                    self.record(node, Happening::Timer(action, run));
                }
                Effect::Unseen(unseen) => {
                    let exchange = self.network.nodes[node].parent.unwrap_or(node);
                    self.agenda
                        .push(self.now, exchange, self.line, Due::Unseen(node, unseen));
                }
                Effect::Unencodable(text) => {
                    self.defects.push(format!(
                        "{} could not encode {text}",
                        self.network.nodes[node].name
                    ));
                }
            }
        }
        self.machines[node].io_mut().effects = effects;
    }

    fn hops(&self, from: NodeId, to: NodeId, carrier: Carrier) -> Millis {
        if carrier == Carrier::Tcap {
            self.network.path(from, to).count() as Millis
        } else {
            1
        }
    }

    fn transmit(&mut self, from: NodeId, packet: Packet) {
        let to = packet.to;
        let hit = self.faults.iter().position(|(fault, _)| {
            let can_befall = fault.mishap != Mishap::Return || packet.carrier == Carrier::Tcap;
            (fault.from, fault.to) == (from, to) && can_befall && goes_by(&packet, &fault.name)
        });
        let mishap = hit.map(|index| self.faults.remove(index).0.mishap);
        let delay = if let Some(Mishap::Delay(delay)) = mishap {
            delay
        } else {
            0
        };
        let travel = |node| self.now + delay + HOP * self.hops(from, node, packet.carrier);
        let obstacle = match mishap {
            Some(Mishap::Return) => {
                let why = why(
                    "Q.714 §4.2",
                    "SCCP can't deliver the message, and returns it as its sender asked.",
                );
                Some(Obstacle {
                    node: to,
                    return_cause: Some(NETWORK_CONGESTION),
                    why,
                })
            }
            _ if packet.carrier == Carrier::Tcap && !packet.name.ends_with("UDTS") => {
                relay::obstacle(&self.network, from, &packet)
            }
            _ => None,
        };
        let (arrives, is_lost) = (
            travel(to),
            obstacle.is_some() || mishap == Some(Mishap::Drop),
        );
        match obstacle {
            _ if mishap == Some(Mishap::Drop) => {}
            Some(obstacle) => {
                let time = travel(obstacle.node);
                self.agenda.push(
                    time,
                    obstacle.node,
                    self.line,
                    Due::Obstacle(from, Box::new(packet.clone()), obstacle),
                );
            }
            None => self.agenda.push(
                arrives,
                to,
                self.line,
                Due::Bytes(from, packet.bytes.clone()),
            ),
        }
        if !self.is_analogue(from, to) {
            self.record(
                from,
                Happening::Message(Sent {
                    packet,
                    arrives,
                    is_lost,
                }),
            );
        }
    }

    /// Whether the two nodes are the ends of an analogue line, which carries no messages.
    fn is_analogue(&self, one: NodeId, other: NodeId) -> bool {
        [(one, other), (other, one)]
            .into_iter()
            .any(|(outer, inner)| {
                let node = &self.network.nodes[outer];
                node.parent == Some(inner)
                    && super::basic::access_of(&self.network.nodes[node.access]).0 == "analogue"
            })
    }

    fn turn_back(&mut self, sender: NodeId, packet: &Packet, obstacle: Obstacle) {
        let Obstacle {
            node,
            return_cause,
            why,
        } = obstacle;
        let Some(cause) = return_cause else {
            return self.record(node, Happening::Note(why));
        };
        let route = [node, sender].map(|end| self.network.nodes[end].point_code);
        match relay::returned(&packet.bytes, cause, route, sender, why.clone()) {
            Some(returned) => self.transmit(node, returned),
            None => self.record(
                node,
                Happening::Note(Why {
                    text: format!("{} discarded", packet.name).into(),
                    ..why
                }),
            ),
        }
    }
}
