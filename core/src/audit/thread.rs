//! The messages of one call on one circuit or access, or of one dialogue.

use super::signal::{Signal, mark};
use super::time::SECOND;
use crate::input::Lane;

/// The messages that start to clear a call. `reset` stands for a group message that covers its circuit.
pub const CLEARING: &[&str] = &[
    "REL",
    "RSC",
    "UCIC",
    "reset",
    "DISCONNECT",
    "RELEASE",
    "RELEASE COMPLETE",
];
pub const ANSWERS: &[&str] = &["ANM", "CON", "CONNECT"];
/// The ISUP messages that only a call in progress has.
pub const IN_CALL: &[&str] = &[
    "ACM", "CON", "ANM", "CPG", "SAM", "SUS", "RES", "USR", "INR", "INF", "FAR", "FAA", "FRJ",
];
pub const REQUESTS: &[&str] = &["ccbsRequest", "ccnrRequest"];

/// The messages that pass once in a thread, unless a timer repeats them.
const UNIQUE: &[&str] = &[
    "IAM",
    "ACM",
    "CON",
    "ANM",
    "REL",
    "RLC",
    "SETUP",
    "ccbsRequest",
    "ccnrRequest",
    "result",
];
/// How far back a copy's original is looked for.
const COPY_REACH: usize = 8;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Kind {
    #[default]
    Circuit,
    Access,
    Dialogue,
    /// A call completion request on an access, with its operations named as in a dialogue.
    Request,
    /// What passes on a circuit outside its calls.
    Maintenance,
}

#[derive(Clone, Copy)]
pub struct Redirection {
    pub counter: Option<u8>,
    pub is_diverted: bool,
    pub reason: &'static str,
}

/// What the message that opens a thread asks for. A number that isn't known is empty.
#[derive(Default)]
pub struct Setup {
    pub called: String,
    pub calling: String,
    /// Whether the thread's own messages give the calling number. A request may take it from its first call.
    pub states_caller: bool,
    pub is_restricted: bool,
    pub is_completion: bool,
    pub is_isup_required: bool,
    /// The CUG call indicator: 2 with outgoing access, 3 without.
    pub cug: u8,
    pub has_interlock_code: bool,
    pub redirection: Option<Redirection>,
    pub original_called: Option<String>,
    pub redirecting: Option<String>,
    /// For each user-to-user service: 2 if it is asked for, 3 if it is essential.
    pub uus: [u8; 3],
}

impl Setup {
    pub fn counter(&self) -> Option<u8> {
        self.redirection
            .map_or(Some(0), |redirection| redirection.counter)
    }
}

/// Why a thread's messages can't be taken as all that passed, or as its own.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Flaw {
    Gap,
    Malformed,
    Mixed,
}

#[derive(Default)]
pub struct Thread {
    pub kind: Kind,
    /// Never empty. Each message is here once.
    pub steps: Vec<Signal>,
    /// The index and the frame of each further sight of a step, and of each segment.
    pub copies: Vec<(u32, u32)>,
    /// Whether the first step opens it. Otherwise it began before the input did.
    pub is_opened: bool,
    /// The side that opened it.
    pub origin: Option<bool>,
    /// By side: a link on which the input shows that side's messages.
    pub witnesses: [Option<u32>; 2],
    pub flaw: Option<Flaw>,
    /// The first message of the next call on its circuit.
    pub successor: Option<Signal>,
    /// Whether its circuit was seen to be released just before.
    pub follows_release: bool,
    /// Whether it gave way in a dual seizure.
    pub has_yielded: bool,
    /// Whether several terminals may have a part in it.
    pub is_multipoint: bool,
    /// On an access: whether it comes from the user or, in a log, from the far end.
    pub is_inbound: Option<bool>,
    pub is_itu: bool,
    /// The sender and the receiver of its first step.
    pub ends: Option<(Lane, Lane)>,
    pub place: String,
    pub setup: Setup,
    /// Indices into `steps`.
    pub answer: Option<usize>,
    pub release: Option<usize>,
    /// The thread that the access's own references tie it to: a request's first call, or a completion call's request.
    pub tie: Option<usize>,
    /// An index into the audit's calls.
    pub call: Option<u32>,
}

impl Thread {
    pub fn new(kind: Kind, first: Signal, is_opened: bool) -> Self {
        let mut thread = Self {
            kind,
            is_opened,
            origin: first.side.filter(|_| is_opened),
            ..Self::default()
        };
        thread.push(first);
        thread
    }

    pub fn push(&mut self, signal: Signal) {
        if let Some(side) = signal.side.filter(|_| !signal.has(mark::RETURNED)) {
            self.witnesses[usize::from(side)] = Some(signal.link);
        }
        if signal.has(mark::MALFORMED) {
            self.flaw = Some(Flaw::Malformed);
        }
        self.steps.push(signal);
    }

    /// Takes a signal in if it is a step seen again: on the next hop of its way, or sent again by a lower layer.
    pub fn take_copy(&mut self, signal: &Signal) -> bool {
        let is_original = |step: &Signal| {
            (step.digest, step.side, step.marks) == (signal.digest, signal.side, signal.marks)
                && signal.is_within(SECOND, step)
                // A user may well say the same twice.
                && (signal.is(UNIQUE) || step.link != signal.link || !self.copies.is_empty())
        };
        let is_copy = self.steps.iter().rev().take(COPY_REACH).any(is_original);
        if is_copy {
            self.copies.push((signal.index, signal.frame));
        }
        is_copy
    }

    pub fn first(&self) -> &Signal {
        &self.steps[0]
    }

    pub fn last(&self) -> &Signal {
        &self.steps[self.steps.len() - 1]
    }

    pub fn answered(&self) -> Option<&Signal> {
        self.answer.map(|index| &self.steps[index])
    }

    pub fn released(&self) -> Option<&Signal> {
        self.release.map(|index| &self.steps[index])
    }

    pub fn find(&self, names: &[&str]) -> Option<&Signal> {
        self.steps.iter().find(|step| step.is(names))
    }

    /// The steps that come later than a signal.
    pub fn after(&self, signal: &Signal) -> &[Signal] {
        &self.steps[self.steps.partition_point(|step| step.at <= signal.at)..]
    }

    /// The steps that come earlier than a signal.
    pub fn before(&self, signal: &Signal) -> &[Signal] {
        &self.steps[..self.steps.partition_point(|step| step.at < signal.at)]
    }

    /// Whether a step comes from the side that opened the thread.
    pub fn is_forward(&self, step: &Signal) -> Option<bool> {
        Some(step.side? == self.origin?)
    }

    /// A link on which a reply to the step would be seen.
    pub fn witness_against(&self, step: &Signal) -> Option<u32> {
        self.witnesses[usize::from(!step.side?)]
    }

    pub fn is_two_way(&self) -> bool {
        self.witnesses.iter().all(Option::is_some)
    }

    /// Whether it is a call, and not a dialogue or the like.
    pub fn is_call(&self) -> bool {
        matches!(self.kind, Kind::Circuit | Kind::Access)
    }

    /// Whether it is a CCBS or CCNR request, even one that began before the input did.
    pub fn is_request(&self) -> bool {
        const OPERATIONS: &[&str] = &[
            "ccbsRequest",
            "ccnrRequest",
            "remoteUserFree",
            "ccbsSuspend",
            "ccbsResume",
            "ccbsCancel",
        ];
        self.kind == Kind::Request || self.kind == Kind::Dialogue && self.find(OPERATIONS).is_some()
    }
}
