//! What the input could see: from when to when, on which links, and with what gaps.

use std::collections::BTreeMap;

use super::signal::{Home, Sighting, Signal, mark};
use super::time::{Micros, SECOND};
use crate::input::{Capture, Found};
use crate::wire::Value;

/// Interfaces are buffered apart, so their frames may be this far out of order.
const MAX_DISORDER: Micros = 2 * SECOND;

/// Cuts the input where its clock jumps back, as in files that were joined, and puts each piece in the order of time.
pub fn stretches(sightings: &mut [Sighting]) -> impl Iterator<Item = &[Sighting]> {
    let is_continuous = |before: &Sighting, after: &Sighting| {
        after
            .signal
            .since(&before.signal)
            .is_none_or(|step| step >= -MAX_DISORDER)
    };
    sightings.chunk_by_mut(is_continuous).map(|stretch| {
        let times = || stretch.iter().map(|sighting| sighting.signal.time);
        let span = times()
            .min()
            .flatten()
            .zip(times().max().flatten())
            .map(|(first, last)| last.saturating_sub(first));
        // Tools that make a capture of text give its frames one time, or a microsecond each.
        let has_times =
            span.is_some_and(|span| span >= stretch.len() as Micros || stretch.len() == 1);
        if has_times && !times().is_sorted() {
            stretch.sort_by_key(|sighting| sighting.signal.time);
        }
        for (at, sighting) in stretch.iter_mut().enumerate() {
            sighting.signal.at = at as u32;
            sighting.signal.time = sighting.signal.time.filter(|_| has_times);
        }
        &*stretch
    })
}

/// Follows MTP2's sequence numbers, which show the frames that a capture lost.
#[derive(Default)]
pub struct Watcher {
    /// By link: the last number and message of each direction, the latest first.
    links: BTreeMap<u32, [Option<(i64, u32)>; 2]>,
}

impl Watcher {
    /// The index of the message after which frames are missing, if any are missing before this one.
    pub fn gap_before(&mut self, signal: &Signal, found: &Found<'_>, mtp2: &Value) -> Option<u32> {
        // A log leaves out what it isn't asked for, and may have its numbers made up.
        let number = mtp2["fsn"]
            .number()
            .filter(|_| found.origin.place.line().is_none())?;
        let tracks = self.links.entry(signal.link).or_default();
        let follows =
            |track: Option<(i64, u32)>| track.is_some_and(|(last, _)| (number - last) & 0x7f <= 1);
        let [latest, other] = *tracks;
        let is_latest = follows(latest);
        *tracks = [
            Some((number, signal.index)),
            if is_latest { other } else { latest },
        ];
        if is_latest || follows(other) {
            return None;
        }
        match (latest, other) {
            (Some((_, one)), Some((_, other))) => Some(one.min(other)),
            // The other direction starts with any number, but hardly with one just ahead.
            (Some((last, index)), None) if (number - last) & 0x7f <= 4 => {
                tracks[1] = None;
                Some(index)
            }
            _ => None,
        }
    }
}

struct Link {
    first: Signal,
    last_time: Option<Micros>,
    /// The spans, by `at`, in which messages were lost or unreadable. They are in order, and apart.
    gaps: Vec<(u32, u32)>,
}

/// One stretch of the input.
pub struct Traffic<'a> {
    capture: &'a Capture,
    links: BTreeMap<u32, Link>,
    end: Option<Micros>,
}

impl<'a> Traffic<'a> {
    pub fn new(capture: &'a Capture, stretch: &[Sighting]) -> Self {
        let mut links = BTreeMap::new();
        for Sighting {
            signal,
            home,
            gap_after,
        } in stretch
        {
            let link = links.entry(signal.link).or_insert(Link {
                first: *signal,
                last_time: None,
                gaps: Vec::new(),
            });
            link.last_time = signal.time;
            let is_unreadable =
                matches!(home, Home::None) && signal.has(mark::MALFORMED | mark::RETURNED);
            let lost = gap_after.map(|index| signal.at.saturating_sub(signal.index - index));
            if let Some(mut from) = lost.or(is_unreadable.then_some(signal.at)) {
                while let Some((start, _)) = link.gaps.pop_if(|(_, end)| *end >= from) {
                    from = from.min(start);
                }
                link.gaps.push((from, signal.at));
            }
        }
        Self {
            capture,
            links,
            end: stretch.last().and_then(|last| last.signal.time),
        }
    }

    /// Decodes a signal's message again.
    pub fn look<T: Default>(&self, signal: &Signal, mut read: impl FnMut(&Found<'_>) -> T) -> T {
        let mut value = T::default();
        self.capture.visit(
            &mut std::iter::once(signal.index as usize),
            &mut |_, found| value = read(found),
        );
        value
    }

    /// The fields of one layer of a signal's message.
    pub fn fields(&self, signal: &Signal, layer: &str) -> Value {
        self.look(signal, |found| found.message.layer(layer))
    }

    /// Whether a link was being captured when a signal passed.
    pub fn was_watching(&self, link: u32, signal: &Signal) -> bool {
        self.links
            .get(&link)
            .is_some_and(|link| link.first.at <= signal.at)
    }

    /// Whether a link was being captured early enough to show a message that crossed a signal.
    pub fn was_watching_before(&self, link: u32, signal: &Signal) -> bool {
        self.links
            .get(&link)
            .is_some_and(|link| !signal.is_within(SECOND, &link.first))
    }

    /// For how long after a signal a link is known to be captured.
    pub fn watched_after(&self, link: u32, signal: &Signal) -> Option<Micros> {
        // Another interface may have been stopped earlier than the signal's own.
        let end = if link == signal.link {
            self.end
        } else {
            self.links.get(&link)?.last_time
        };
        Some(end?.saturating_sub(signal.time?))
    }

    /// Whether a link lost messages between two places.
    pub fn has_gap(&self, link: u32, from: u32, to: u32) -> bool {
        self.links.get(&link).is_some_and(|Link { gaps, .. }| {
            let next = gaps.partition_point(|(_, end)| *end <= from);
            gaps.get(next).is_some_and(|(start, _)| *start < to)
        })
    }
}
