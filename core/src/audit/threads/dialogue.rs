//! TCAP: dialogues, by transaction id. Each node chooses its own ids, so addresses decide between equal ones.

use std::collections::BTreeMap;

use crate::audit::signal::{Home, Package, Peer, Sighting, Signal, Transaction, mark};
use crate::audit::thread::{Flaw, Kind, Thread};
use crate::audit::time::{Micros, SECOND};

/// How many dialogues are told apart that use one id at once.
const MAX_NAMESAKES: usize = 32;
/// For how long after its end a message that crossed it may still come.
const LINGER: Micros = 30 * SECOND;

#[derive(Clone, Copy, Default)]
struct End {
    id: Option<u64>,
    peer: Peer,
}

struct Dialogue {
    thread: Thread,
    /// By side. The first sent the first message.
    ends: [End; 2],
    is_closed: bool,
}

#[derive(Default)]
struct Sorter {
    dialogues: Vec<Dialogue>,
    /// By id: the dialogues in which an end has it, and which end, the latest last.
    owners: BTreeMap<u64, Vec<(usize, bool)>>,
}

pub fn sort(stretch: &[Sighting], threads: &mut Vec<Thread>) {
    let mut sorter = Sorter::default();
    for Sighting { signal, home, .. } in stretch {
        if let Home::Dialogue(transaction) = home {
            sorter.take(*signal, transaction);
        }
    }
    threads.extend(sorter.dialogues.into_iter().map(|dialogue| dialogue.thread));
}

/// How strongly two addresses say that they are one node's. It is negative where they say that they aren't.
fn likeness(one: Peer, other: Peer) -> i32 {
    let compare = |one: u32, other: u32| {
        if one == 0 || other == 0 {
            0
        } else if one == other {
            1
        } else {
            -1
        }
    };
    // Each relay on the way changes the point codes.
    4 * compare(one.title, other.title) + compare(one.point, other.point)
}

impl Sorter {
    fn take(&mut self, mut signal: Signal, transaction: &Transaction) {
        let found = self.find(&signal, transaction);
        let (index, side) = found.unwrap_or((self.dialogues.len(), false));
        signal.side = Some(side);
        if found.is_none() {
            let mut thread = Thread::new(
                Kind::Dialogue,
                signal,
                signal.package == Some(Package::Begin) && !signal.has(mark::RETURNED),
            );
            thread.place = match transaction.origin_id.or(transaction.destination_id) {
                Some(id) => format!("transaction {:01$x}", id >> 8, (id & 0xff) as usize),
                None => "no transaction".into(),
            };
            self.dialogues.push(Dialogue {
                thread,
                ends: [End::default(); 2],
                is_closed: false,
            });
        }
        let dialogue = &mut self.dialogues[index];
        if found.is_some() && !dialogue.thread.take_copy(&signal) {
            dialogue.thread.push(signal);
        }
        dialogue.thread.copies.extend(&transaction.segments);
        dialogue.is_closed |= matches!(signal.package, Some(Package::End | Package::Abort))
            || signal.has(mark::RETURNED);
        for (side, id, peer) in [
            (side, transaction.origin_id, transaction.from),
            (!side, transaction.destination_id, transaction.to),
        ] {
            let end = &mut dialogue.ends[usize::from(side)];
            if let Some(id) = id.filter(|_| end.id.is_none()) {
                *end = End { id: Some(id), peer };
                let owners = self.owners.entry(id).or_default();
                if owners.len() == MAX_NAMESAKES {
                    owners.remove(0);
                }
                owners.push((index, side));
            }
        }
    }

    /// The dialogue that a message continues, and the side that sends it.
    fn find(&mut self, signal: &Signal, transaction: &Transaction) -> Option<(usize, bool)> {
        let owners = |id: Option<u64>| {
            id.and_then(|id| self.owners.get(&id))
                .into_iter()
                .flatten()
                .copied()
        };
        let by_receiver = owners(transaction.destination_id).map(|(index, side)| (index, !side));
        let mut candidates: Vec<_> = by_receiver.chain(owners(transaction.origin_id)).collect();
        candidates.sort_unstable();
        candidates.dedup();
        let scored: Vec<_> = candidates
            .iter()
            .filter_map(|&(index, side)| {
                Some((
                    self.dialogues[index].score(side, signal, transaction)?,
                    index,
                    side,
                ))
            })
            .collect();
        let best = scored.iter().max().copied();
        let is_rival = |index: usize, side: bool| match best {
            Some((score, chosen, chosen_side)) => {
                // A node that uses an id again has finished with the dialogue that had it.
                let [one, other] = [(index, side), (chosen, chosen_side)]
                    .map(|(index, side)| self.dialogues[index].ends[usize::from(!side)].peer);
                let is_superseded = index != chosen
                    && one.point != 0
                    && (one.title, one.point) == (other.title, other.point);
                (index, side) != (chosen, chosen_side)
                    && !is_superseded
                    && scored.contains(&(score, index, side))
            }
            // It may be the answer that this one waits for, under other addresses.
            None => {
                let Dialogue {
                    ends, is_closed, ..
                } = &self.dialogues[index];
                !is_closed
                    && transaction.destination_id.is_some()
                    && ends[usize::from(side)].id.is_none()
            }
        };
        let mut unsure: Vec<_> = candidates
            .iter()
            .filter(|&&(index, side)| is_rival(index, side))
            .map(|&(index, _)| index)
            .collect();
        if !unsure.is_empty() {
            unsure.extend(best.map(|(_, index, _)| index));
        }
        for index in unsure {
            self.dialogues[index].thread.flaw = Some(Flaw::Mixed);
        }
        best.map(|(_, index, side)| (index, side))
    }
}

impl Dialogue {
    /// How well a message fits as one from `side`, if it can be that at all.
    fn score(&self, side: bool, signal: &Signal, transaction: &Transaction) -> Option<(bool, i32)> {
        let (sender, receiver) = (self.ends[usize::from(side)], self.ends[usize::from(!side)]);
        if signal.package == Some(Package::Begin) {
            let first = self.thread.first();
            let is_same = !side
                && first.digest == signal.digest
                && likeness(sender.peer, transaction.from) > -3;
            let is_recent = signal.has(mark::RETURNED)
                || signal.is_within(SECOND, first) && (signal.time.is_some() || !self.is_closed);
            return (is_same && is_recent)
                .then_some((true, likeness(sender.peer, transaction.from)));
        }
        // An end that missed the other's TC-END cancels when its own timer expires.
        let is_over = self.is_closed
            && !signal.is_within(LINGER, self.thread.last())
            && signal.name != "ccbsCancel";
        let ids = [
            (sender.id, transaction.origin_id),
            (receiver.id, transaction.destination_id),
        ];
        let compared = || ids.iter().filter_map(|&(known, given)| known.zip(given));
        if compared().any(|(known, given)| known != given) || is_over {
            return None;
        }
        let (to, from) = (
            likeness(receiver.peer, transaction.to),
            likeness(sender.peer, transaction.from),
        );
        let has_both_ids = compared().count() == 2;
        let is_first_reply = sender.id.is_none();
        // The first reply may come from any address, but goes to the one that opened the dialogue.
        let is_stranger =
            to < -1 || to == -1 && (is_first_reply || from < 0) && transaction.to.title == 0;
        (has_both_ids && to + from > -6 || !is_stranger).then_some((
            !self.is_closed || to + from > 0 && self.is_echo(signal),
            to + from,
        ))
    }

    fn is_echo(&self, signal: &Signal) -> bool {
        self.thread.last().digest == signal.digest
            && signal
                .since(self.thread.last())
                .is_some_and(|time| time < SECOND)
    }
}
