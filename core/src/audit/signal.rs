//! A message, cut down to what sorting and most rules need.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use super::time::Micros;
use super::traffic::Watcher;
use crate::input::{Capture, Found, Lane};
use crate::wire::{Layer, Node, Value, Variant};

/// The most that the signalling information field holds (Q.730 §1.3).
pub const MAX_ISUP_OCTETS: usize = 272;

/// What a message says, or what is special about it, as bits.
pub mod mark {
    pub const MALFORMED: u16 = 1;
    pub const ALERTING: u16 = 1 << 1;
    pub const CCBS_POSSIBLE: u16 = 1 << 2;
    pub const CCBS_NOT_POSSIBLE: u16 = 1 << 3;
    pub const HOLD: u16 = 1 << 4;
    pub const RETRIEVAL: u16 = 1 << 5;
    /// It has user-to-user information or indicators.
    pub const USER_DATA: u16 = 1 << 6;
    pub const FACILITY: u16 = 1 << 7;
    pub const OVERSIZED: u16 = 1 << 8;
    pub const CONTINUITY_FAILED: u16 = 1 << 9;
    /// It went to all the terminals of an access.
    pub const BROADCAST: u16 = 1 << 10;
    /// SCCP brought it back to its sender.
    pub const RETURNED: u16 = 1 << 11;
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Package {
    Begin,
    Continue,
    End,
    Abort,
    Unidirectional,
}

#[derive(Clone, Copy)]
pub struct Signal {
    /// Its index in the capture.
    pub index: u32,
    pub frame: u32,
    /// Its place in the order of time.
    pub at: u32,
    /// An index into the links of its traffic.
    pub link: u32,
    pub time: Option<Micros>,
    /// Its message type. In a dialogue: the operation invoked, the error, `result` or `reject`.
    pub name: &'static str,
    /// The same for messages that say the same, whatever carries them.
    pub digest: u32,
    pub marks: u16,
    /// Which of its thread's two ends sent it.
    pub side: Option<bool>,
    /// A release's cause, or that of a cancellation.
    pub cause: Option<u8>,
    pub package: Option<Package>,
}

impl Signal {
    pub fn has(&self, mark: u16) -> bool {
        self.marks & mark != 0
    }

    pub fn is(&self, names: &[&str]) -> bool {
        names.contains(&self.name)
    }

    /// Whether the two are known to come from different ends.
    pub fn opposes(&self, other: &Self) -> bool {
        self.side
            .zip(other.side)
            .is_some_and(|(one, other)| one != other)
    }

    /// Whether the two are known to come from one end.
    pub fn sides_with(&self, other: &Self) -> bool {
        self.side.is_some() && self.side == other.side
    }

    pub fn since(&self, earlier: &Self) -> Option<Micros> {
        Some(self.time?.saturating_sub(earlier.time?))
    }

    /// Whether it comes less than `span` after the other, or nothing says when.
    pub fn is_within(&self, span: Micros, earlier: &Self) -> bool {
        self.since(earlier).is_none_or(|time| time < span)
    }
}

/// The two ends of a group of circuits, the lesser first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Trunk {
    pub ends: Option<(Lane, Lane)>,
    /// The network indicator or, where there are no point codes, the link.
    pub scope: u64,
    pub variant: u8,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Reference {
    pub link: u32,
    pub value: u32,
    /// Which end chose it. Each end has its own values.
    pub owner: Option<bool>,
    /// The terminal that chose it, since each has its own values too.
    pub terminal: u8,
    /// Whether it was chosen by the user or, in a log, by the far end.
    pub is_inbound: Option<bool>,
}

/// How an end of a dialogue is addressed, as digests. 0 is unknown.
#[derive(Clone, Copy, Default)]
pub struct Peer {
    pub title: u32,
    pub point: u32,
}

pub struct Transaction {
    pub origin_id: Option<u64>,
    pub destination_id: Option<u64>,
    pub from: Peer,
    pub to: Peer,
    /// The segments that it was put together from.
    pub segments: Vec<(u32, u32)>,
}

/// What a message belongs to.
pub enum Home {
    /// A trunk by its index, and the circuit on it. SIP-I names no circuit.
    Circuit(u32, Option<u16>),
    Call(Reference),
    /// The dummy call reference of an access.
    Access,
    Dialogue(Box<Transaction>),
    None,
}

pub struct Sighting {
    pub signal: Signal,
    pub home: Home,
    /// The message before it on its link, if frames are missing between the two.
    pub gap_after: Option<u32>,
}

/// The names of the causes that occur.
pub type Causes = BTreeMap<u8, String>;

#[derive(Default)]
struct Reader {
    links: BTreeMap<u64, u32>,
    trunks: BTreeMap<Trunk, u32>,
    /// By route and local reference: the segments of a message that isn't whole yet.
    segments: BTreeMap<u32, Vec<(u32, u32)>>,
    /// The addresses and the segments of the message that the last frame completed.
    completed: Option<Transaction>,
    watcher: Watcher,
}

pub fn read_all(capture: &Capture, causes: &mut Causes) -> Vec<Sighting> {
    let mut reader = Reader::default();
    let mut sightings = Vec::with_capacity(capture.count());
    capture.each(&mut |found| {
        let sighting = reader.read(sightings.len() as u32, found);
        if let (Some(cause), None) = (sighting.signal.cause, sighting.signal.package) {
            causes
                .entry(cause)
                .or_insert_with(|| cause_name(&found.message.tree()).unwrap_or_default());
        }
        sightings.push(sighting);
    });
    sightings
}

fn cause_name(nodes: &[Node]) -> Option<String> {
    nodes.iter().find_map(|node| match node.name {
        "causeValue" => node.text.clone(),
        _ => cause_name(node.children.as_deref()?),
    })
}

impl Reader {
    fn read(&mut self, index: u32, found: &Found<'_>) -> Sighting {
        let (message, links) = (found.message, self.links.len() as u32);
        let fields = message.fields();
        let mut signal = Signal {
            index,
            frame: found.origin.frame as u32,
            at: index,
            link: *self.links.entry(found.origin.link).or_insert(links),
            time: found.origin.time,
            name: message.name(),
            digest: 0,
            marks: if message.has_error() {
                mark::MALFORMED
            } else {
                0
            },
            side: None,
            cause: None,
            package: None,
        };
        let gap_after = self.watcher.gap_before(&signal, found, &fields["mtp2"]);
        let home = if let Some(isup) = fields.get("isup") {
            self.read_isup(&mut signal, found, isup)
        } else if let Some(q931) = fields.get("q931") {
            read_access(&mut signal, found, q931, &fields["lapd"])
        } else if let Some(tcap) = fields.get("tcap").filter(|_| !is_segment(&fields["sccp"])) {
            self.read_tcap(&mut signal, found, tcap, &fields["sccp"])
        } else {
            self.note_segment(&mut signal, found, &fields["sccp"]);
            Home::None
        };
        Sighting {
            signal,
            home,
            gap_after,
        }
    }

    fn read_isup(&mut self, signal: &mut Signal, found: &Found<'_>, isup: &Value) -> Home {
        let (message, lanes) = (found.message, found.lanes());
        let reading = message.reading();
        let cause = &isup["causeIndicators"][0];
        let diagnostic = cause["ccbsIndicator"].number().map(|value| value & 0x7f);
        let is_notified = |value| {
            let notifications = isup["genericNotificationIndicator"].items();
            notifications
                .iter()
                .any(|item| item["notification"].number() == Some(value))
        };
        let is_free = isup["backwardCallIndicators"]["calledPartysStatus"].number() == Some(1);
        let header = match reading.layer {
            Layer::Mtp2 => Some(4),
            Layer::Mtp3 => Some(1),
            _ => None,
        };
        signal.marks |= marks(&[
            (
                mark::ALERTING,
                is_free || isup["eventInformation"]["event"].number() == Some(1),
            ),
            (mark::CCBS_POSSIBLE, diagnostic == Some(1)),
            (mark::CCBS_NOT_POSSIBLE, diagnostic == Some(2)),
            (mark::HOLD, is_notified(121)),
            (mark::RETRIEVAL, is_notified(122)),
            (
                mark::USER_DATA,
                isup.get("userToUserIndicators")
                    .or(isup.get("userToUserInformation"))
                    .is_some(),
            ),
            (
                mark::OVERSIZED,
                header.is_some_and(|header| message.bytes().len() > header + MAX_ISUP_OCTETS),
            ),
            (
                mark::CONTINUITY_FAILED,
                isup["continuityIndicators"]["continuity"].number() == Some(0),
            ),
        ]);
        signal.cause = octet(&cause["causeValue"]);
        signal.digest = digest(isup);
        signal.side = lanes
            .filter(|(from, to)| from != to)
            .map(|(from, to)| from > to);
        let has_points = matches!(lanes, Some((Lane::Point(_) | Lane::AnsiPoint(_), _)));
        let trunk = Trunk {
            ends: lanes.map(|(from, to)| (from.min(to), from.max(to))),
            scope: match has_points {
                true => message.number("networkIndicator").unwrap_or_default() as u64,
                false => found.origin.link,
            },
            variant: reading.variant as u8,
        };
        let cic = isup["cic"].number().map(|cic| cic as u16);
        if cic.is_none() && reading.layer != Layer::IsupBody {
            return Home::None;
        }
        let trunks = self.trunks.len() as u32;
        Home::Circuit(*self.trunks.entry(trunk).or_insert(trunks), cic)
    }

    fn read_tcap(
        &mut self,
        signal: &mut Signal,
        found: &Found<'_>,
        tcap: &Value,
        sccp: &Value,
    ) -> Home {
        let package = match tcap["messageType"].text().unwrap_or_default() {
            "begin" | "queryWithPermission" | "queryWithoutPermission" => Package::Begin,
            "continue" | "conversationWithPermission" | "conversationWithoutPermission" => {
                Package::Continue
            }
            "end" | "response" => Package::End,
            "abort" | "ansiAbort" => Package::Abort,
            "unidirectional" | "ansiUnidirectional" => Package::Unidirectional,
            _ => return Home::None,
        };
        // ANSI has one field for both ids.
        let (own, other) = match (tcap["transactionId"].text(), package) {
            (None, _) => (tcap["otid"].text(), tcap["dtid"].text()),
            (Some(id), Package::Begin) => (Some(id), None),
            (Some(ids), Package::Continue) => (ids.get(..8), ids.get(8..)),
            (Some(id), _) => (None, Some(id)),
        };
        let id =
            |hex: &str| Some(u64::from(u32::from_str_radix(hex, 16).ok()?) << 8 | hex.len() as u64);
        let completed = self.completed.take().filter(|_| found.is_reassembled);
        let mut transaction = completed.unwrap_or_else(|| addressed(found, sccp));
        (transaction.origin_id, transaction.destination_id) =
            (own.and_then(id), other.and_then(id));
        if is_returned(sccp) {
            signal.marks |= mark::RETURNED;
            std::mem::swap(&mut transaction.from, &mut transaction.to);
        }
        let component = &tcap["components"][0];
        (signal.name, signal.package) = (component_name(component), Some(package));
        signal.cause = octet(&component["invoke"]["argument"])
            .or(octet(&component["returnError"]["parameter"]));
        signal.digest = digest(tcap);
        Home::Dialogue(Box::new(transaction))
    }

    fn note_segment(&mut self, signal: &mut Signal, found: &Found<'_>, sccp: &Value) {
        if is_returned(sccp) {
            signal.marks |= mark::RETURNED;
        }
        let Some(segmentation) = sccp.get("segmentation") else {
            return;
        };
        let key = digest(&(
            found.message.route(),
            &segmentation["localReference"],
            &sccp["callingPartyAddress"],
        ));
        let segments = self.segments.entry(key).or_default();
        if segmentation["firstSegment"].number() == Some(1) {
            segments.clear();
        }
        segments.push((signal.index, signal.frame));
        if segmentation["remainingSegments"].number() == Some(0) {
            let segments = self.segments.remove(&key).unwrap_or_default();
            self.completed = Some(Transaction {
                segments,
                ..addressed(found, sccp)
            });
        }
    }
}

fn read_access(signal: &mut Signal, found: &Found<'_>, q931: &Value, lapd: &Value) -> Home {
    let reference = &q931["callReference"];
    let terminal = octet(&lapd["tei"]).unwrap_or_default();
    signal.marks |= marks(&[
        (mark::ALERTING, signal.name == "ALERTING"),
        (mark::FACILITY, q931.get("facility").is_some()),
        (mark::BROADCAST, terminal == 127),
    ]);
    signal.cause = octet(&q931["cause"][0]["causeValue"]);
    signal.digest = digest(q931);
    let Some(value) = reference["reference"].number() else {
        return if signal.name == "FACILITY" {
            Home::Access
        } else {
            Home::None
        };
    };
    // The global call reference, and messages of other protocols that share the format.
    if value == 0 || q931["protocolDiscriminator"].number() != Some(8) {
        return Home::None;
    }
    let is_reply = reference["flag"].number() == Some(1);
    signal.side = Some(is_reply);
    let lanes = found
        .lanes()
        .map(|(from, to)| if is_reply { (to, from) } else { (from, to) });
    let owner = lanes.map(|(owner, _)| owner);
    let is_users = match owner {
        Some(Lane::Named(name @ ("User" | "Network"))) => name == "User",
        _ => (lapd["commandResponse"].number() == Some(0)) != is_reply,
    };
    Home::Call(Reference {
        link: signal.link,
        value: value as u32,
        owner: lanes.map(|(owner, other)| owner > other),
        terminal: if is_users { terminal } else { 0 },
        is_inbound: match owner {
            Some(Lane::Named("User" | "Remote")) => Some(true),
            Some(Lane::Named("Network" | "Local")) => Some(false),
            _ => None,
        },
    })
}

fn addressed(found: &Found<'_>, sccp: &Value) -> Transaction {
    let lanes = found.lanes();
    let peer = |address: &Value, lane: Option<Lane>| Peer {
        // A country code may come or go on the way.
        title: address["digits"].text().map_or(0, |title| {
            digest(&title.get(title.len().saturating_sub(7)..))
        }),
        point: match (address["pointCode"].number(), lane) {
            (Some(code), _) => digest(&(code as u32)),
            (_, Some(Lane::Point(code) | Lane::AnsiPoint(code))) => digest(&code),
            (_, Some(lane)) => digest(&lane.name()),
            _ => 0,
        },
    };
    Transaction {
        origin_id: None,
        destination_id: None,
        from: peer(&sccp["callingPartyAddress"], lanes.map(|(from, _)| from)),
        to: peer(&sccp["calledPartyAddress"], lanes.map(|(_, to)| to)),
        segments: Vec::new(),
    }
}

fn is_returned(sccp: &Value) -> bool {
    sccp.get("returnCause").is_some()
}

fn is_segment(sccp: &Value) -> bool {
    let segmentation = &sccp["segmentation"];
    segmentation["remainingSegments"]
        .number()
        .is_some_and(|remaining| remaining > 0)
        || segmentation["firstSegment"].number() == Some(0)
}

/// The operation invoked, the error, `result` or `reject`. Empty for no component.
pub fn component_name(component: &Value) -> &'static str {
    let known = |name: &Value, otherwise| match name {
        Value::Text(Cow::Borrowed(name)) => *name,
        _ => otherwise,
    };
    match component.members().first() {
        Some((kind, invoke)) if kind.starts_with("invoke") => {
            known(&invoke["operation"], "unnamed operation")
        }
        Some((kind, error)) if kind == "returnError" => known(&error["error"], "error"),
        Some((kind, _)) if kind.starts_with("returnResult") => "result",
        Some((kind, _)) if kind == "reject" => "reject",
        _ => "",
    }
}

pub fn is_itu(found: &Found<'_>) -> bool {
    found.message.reading().variant == Variant::Itu
}

pub fn octet(value: &Value) -> Option<u8> {
    value.number()?.try_into().ok()
}

fn marks(conditions: &[(u16, bool)]) -> u16 {
    conditions
        .iter()
        .filter(|(_, holds)| *holds)
        .map(|(mark, _)| mark)
        .sum()
}

/// Never 0.
fn digest(value: &impl Hash) -> u32 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    (hasher.finish() as u32).max(1)
}
