//! The rules, in one module for each service.

/// Declares a module's rules: a constant for each, and `RULES` for all.
macro_rules! rules {
    ($($constant:ident: $severity:ident $name:literal $clause:literal,)+) => {
        $(pub(super) const $constant: &super::Rule = &super::Rule { name: $name, severity: crate::wire::Severity::$severity, clause: $clause };)+
        pub const RULES: &[&super::Rule] = &[$($constant),+];
    };
}

mod access;
mod basic;
mod completion;
mod completion_call;
mod cug;
mod forwarding;
mod hold;
mod identity;
mod judge;
mod uus;

use std::collections::BTreeSet;

use super::join::Joins;
use super::ledger::Ledger;
use super::signal::{Sighting, Signal, mark};
use super::thread::{Kind, Thread};
use super::traffic::Traffic;
use crate::input::Lane;
use crate::wire::Severity;
use judge::Judge;

/// Something that a Recommendation demands.
pub struct Rule {
    /// The `rule` of its findings.
    pub name: &'static str,
    /// Their severity.
    pub severity: Severity,
    /// Where it is demanded.
    pub clause: &'static str,
}

const MALFORMED: &Rule = &Rule {
    name: "malformed",
    severity: Severity::Error,
    clause: "Q.763 §1, Q.931 §4, Q.713 §1, Q.773 §4",
};

/// Every rule.
pub fn rules() -> impl Iterator<Item = &'static Rule> {
    let services = [
        &[MALFORMED],
        basic::RULES,
        access::RULES,
        completion::RULES,
        completion_call::RULES,
        forwarding::RULES,
        cug::RULES,
        uus::RULES,
        identity::RULES,
        hold::RULES,
    ];
    services.into_iter().flatten().copied()
}

pub(super) fn judge(
    traffic: &Traffic<'_>,
    stretch: &[Sighting],
    threads: &[Thread],
    joins: &Joins,
    ledger: &mut Ledger,
) {
    report_malformed(traffic, stretch, threads, ledger);
    let receivers = receivers(threads);
    for &index in &joins.order {
        let thread = &threads[index];
        let judge = &mut Judge {
            traffic,
            ledger,
            thread,
            receivers: &receivers,
        };
        let before = joins.hops[index]
            .filter(|hop| hop.is_certain)
            .map(|hop| (&threads[hop.before], hop.is_forwarded));
        if thread.kind == Kind::Circuit && is_readable(thread) {
            let before = before.filter(|(before, _)| is_readable(before));
            completion_call::check_iam(judge, before);
            forwarding::check_iam(judge, before);
            cug::check_iam(judge, before);
            identity::check_iam(judge, before);
        }
        if !judge.trusts_thread() {
            continue;
        }
        match thread.kind {
            Kind::Circuit => {
                basic::check_call(judge);
                uus::check_call(judge);
                identity::check_call(judge);
                hold::check_notifications(judge);
            }
            Kind::Maintenance => basic::check_maintenance(judge),
            Kind::Access => {
                access::check_call(judge);
                hold::check_access(judge);
            }
            Kind::Dialogue if thread.is_request() => completion::check_dialogue(judge),
            Kind::Dialogue => cug::check_dialogue(judge),
            Kind::Request => completion::check_access(judge),
        }
    }
    completion_call::check_stories(threads, joins, ledger);
}

/// Whether a thread's opening message is there, and whole.
fn is_readable(thread: &Thread) -> bool {
    thread.is_opened && !thread.first().has(mark::MALFORMED)
}

/// The nodes to which the input shows messages going, each with a link that carries them.
fn receivers(threads: &[Thread]) -> BTreeSet<(Lane, u32)> {
    let mut receivers = BTreeSet::new();
    for thread in threads {
        if let Some(((from, to), first)) = thread.ends.map(|ends| (ends, thread.first())) {
            receivers.insert((to, first.link));
            receivers.extend(thread.witness_against(first).map(|link| (from, link)));
        }
    }
    receivers
}

fn report_malformed(
    traffic: &Traffic<'_>,
    stretch: &[Sighting],
    threads: &[Thread],
    ledger: &mut Ledger,
) {
    let mut calls = vec![None; stretch.len()];
    for thread in threads {
        for step in &thread.steps {
            calls[step.at as usize] = thread.call;
        }
    }
    let malformed = stretch
        .iter()
        .map(|sighting| &sighting.signal)
        .filter(|signal: &&Signal| signal.has(mark::MALFORMED));
    for signal in malformed {
        let text = traffic.look(signal, |found| {
            let error = found
                .message
                .problems()
                .iter()
                .find(|problem| problem.severity == Severity::Error);
            let reason = error.map_or("", |error| error.text.trim_end_matches('.'));
            format!(
                "{} is malformed, or was cut by the capture. {reason}.",
                found.message.name()
            )
        });
        ledger.find(MALFORMED, calls[signal.at as usize], &[signal], text);
    }
}
