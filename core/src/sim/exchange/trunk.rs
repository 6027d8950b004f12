//! The trunks of an exchange: choosing circuits, and ISUP messages that belong to no call yet.

use super::circuit::{Circuit, Label, release_complete};
use super::{CallId, Exchange, LegId, Point, Port};
use crate::sim::basic;
use crate::sim::io::why;
use crate::sim::network::NodeId;
use crate::sim::signal::{Signal, cause, number};
use crate::wire::Value;

/// Messages about circuits rather than calls, which need state that the simulator doesn't keep.
const MAINTENANCE: [&str; 19] = [
    "BLO", "BLA", "UBL", "UBA", "CGB", "CGBA", "CGU", "CGUA", "GRS", "GRA", "CQM", "CQR", "CCR",
    "LPA", "OLM", "UPT", "UPA", "UCIC", "CFN",
];

impl Exchange {
    fn label(&self, peer: NodeId, cic: u16) -> Label {
        Label {
            peer,
            opc: self.node().point_code,
            dpc: self.network.nodes[peer].point_code,
            cic,
        }
    }

    fn circuits_to(&self, peer: NodeId) -> u16 {
        let count = self
            .network
            .trunk(self.id, peer)
            .and_then(|trunk| trunk.options.number(&basic::CIRCUITS));
        count.and_then(|count| count.try_into().ok()).unwrap_or(0)
    }

    fn leg_on_circuit(&self, peer: NodeId, cic: u16) -> Option<usize> {
        self.legs.iter().position(|leg| {
            leg.peer == peer && matches!(&leg.port, Port::Trunk(circuit) if circuit.label.cic == cic && !circuit.is_idle())
        })
    }

    /// Sends the call to a neighbour on a free circuit.
    pub(super) fn seize(&mut self, id: CallId, neighbour: NodeId) {
        // The two ends hunt from opposite ends of the trunk, which makes dual seizure rare.
        let count = self.circuits_to(neighbour);
        let hunts_upward = self
            .network
            .trunk(self.id, neighbour)
            .is_some_and(|trunk| trunk.ends[0] == self.id);
        let mut order = (1..=count).map(|nth| if hunts_upward { nth } else { count + 1 - nth });
        let Some(cic) = order.find(|&cic| self.leg_on_circuit(neighbour, cic).is_none()) else {
            let why = why("Q.764 §2.2", "Every circuit to the next exchange is taken.");
            return self.fail(id, self.clearing(cause::NO_CIRCUIT, why));
        };
        let leg = self.new_key();
        let Some(call) = self.call(id) else { return };
        let begins_here = call.caller.is_some() || !call.diversions.is_empty();
        let mut signal = Signal::new(
            "IAM",
            if begins_here {
                why(
                    "Q.764 §2.1.1.1",
                    "The called number lies behind this trunk, so a circuit is seized.",
                )
            } else {
                why(
                    "Q.764 §2.1.1.2",
                    "The call is for another exchange, so it goes on over the next trunk.",
                )
            },
        );
        signal.fields = call.setup.clone();
        let country = &self.node().country;
        if self.network.nodes[neighbour].country != *country {
            signal.fields.set(
                "calledPartyNumber",
                number::to_isup(&number::international(&call.called(), country)),
            );
            if let Some(indicators) = signal.fields.get_mut("forwardCallIndicators") {
                indicators.set("international", 1);
            }
        }
        let source = call.request.clone();
        let mut circuit = Circuit::new(leg, self.label(neighbour, cic), true);
        circuit.answer_wait = begins_here.then(|| self.options().time(&basic::NO_ANSWER));
        self.add_leg(leg, neighbour, Some(id), true, Port::Trunk(circuit));
        self.send(leg, signal, Some(&source));
    }

    pub(super) fn receive_isup(&mut self, from: NodeId, mut layer: Value) {
        const CLAUSE: &str = "Q.764 §2.9.5.1";
        let cic = layer
            .remove("cic")
            .number()
            .and_then(|cic| u16::try_from(cic).ok())
            .unwrap_or(0);
        let is_unknown = layer["messageType"].text().is_none();
        let signal = Signal::received(layer, &mut self.io, "Q.764 §2.9.5.3");
        let label = self.label(from, cic);
        if MAINTENANCE.contains(&signal.name.as_ref()) {
            return self.io.note(
                "Q.764 §2.8",
                format!(
                    "{} ignored: circuit maintenance is not simulated",
                    signal.name
                ),
            );
        }
        if !(1..=self.circuits_to(from)).contains(&cic) {
            return label.send(
                &mut self.io,
                Signal::new("UCIC", why("Q.764 §2.12", "The trunk has no such circuit.")),
            );
        }
        if is_unknown {
            let clearing = self.clearing(
                cause::UNKNOWN_MESSAGE,
                why(
                    "Q.764 §2.9.5.3",
                    "The message type is unknown, so the message is discarded.",
                ),
            );
            let confusion =
                Signal::new("CFN", clearing.why).with("causeIndicators", clearing.cause.to_value());
            return label.send(&mut self.io, confusion);
        }
        if let Some(leg) = self
            .leg_on_circuit(from, cic)
            .map(|index| &mut self.legs[index])
            && let Port::Trunk(circuit) = &mut leg.port
        {
            let id = leg.id;
            if signal.is("IAM") && circuit.is_seizing() {
                return self.settle_dual_seizure(id, label, signal);
            }
            let report = circuit.receive(&mut self.io, &signal);
            return self.act_on(id, report, signal);
        }
        match signal.name.as_ref() {
            "IAM" => self.accept_circuit(label, signal),
            "REL" | "RSC" => label.send(&mut self.io, release_complete()),
            "RLC" => self.io.note(CLAUSE, "RLC ignored: the circuit is idle"),
            _ => {
                let leg = self.new_key();
                self.add_leg(
                    leg,
                    from,
                    None,
                    true,
                    Port::Trunk(Circuit::new(leg, label, true)),
                );
                let why = why(
                    CLAUSE,
                    "A call's message came on an idle circuit, so the circuit is reset.",
                );
                self.send(leg, Signal::new("RSC", why), None);
            }
        }
    }

    fn accept_circuit(&mut self, label: Label, iam: Signal) {
        let leg = self.new_key();
        self.add_leg(
            leg,
            label.peer,
            None,
            false,
            Port::Trunk(Circuit::new(leg, label, false)),
        );
        if let Some(call) = self.add_call(leg, None, iam) {
            call.setup = call.request.fields.clone();
            let id = call.id;
            self.reach(id, Point::Route);
        }
    }

    /// The exchange with the higher point code has the even circuits; the other backs off.
    fn settle_dual_seizure(&mut self, leg: LegId, label: Label, iam: Signal) {
        const CLAUSE: &str = "Q.764 §2.9.1.4";
        if (label.opc > label.dpc) == label.cic.is_multiple_of(2) {
            return self.io.note(
                CLAUSE,
                "dual seizure: this exchange controls the circuit, and ignores the IAM",
            );
        }
        self.io.note(
            CLAUSE,
            "dual seizure: this exchange gives way, and tries another circuit",
        );
        let Some(own) = self.legs.iter_mut().find(|own| own.id == leg) else {
            return;
        };
        let call = own.call.take();
        if let Port::Trunk(circuit) = &mut own.port {
            circuit.abandon(&mut self.io);
        }
        self.accept_circuit(label, iam);
        if let Some(call) = call {
            self.seize(call, label.peer);
        }
    }
}
