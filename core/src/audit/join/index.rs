//! Finds threads by their numbers, near a moment, in a time that doesn't grow with the traffic.

use crate::audit::numbers::tail;
use crate::audit::signal::Signal;
use crate::audit::thread::Thread;
use crate::audit::time::Micros;

/// With more threads than this to choose from, none is chosen.
const MAX_CANDIDATES: usize = 64;
/// In an input without times, how many messages apart two may be that belong together.
const MAX_DISTANCE: u32 = 500;

/// The tails of the called and the calling number. 0 stands for any.
type Key = (u32, u32);

pub struct Index {
    /// In order: a key, the place of a thread's first message, and the thread.
    entries: Vec<(Key, u32, u32)>,
}

impl Index {
    pub fn new(threads: &[Thread], is_wanted: fn(&Thread) -> bool) -> Self {
        let mut entries = Vec::new();
        for (index, thread) in threads
            .iter()
            .enumerate()
            .filter(|(_, thread)| thread.is_opened && is_wanted(thread))
        {
            let (called, calling) = (tail(&thread.setup.called), tail(&thread.setup.calling));
            let keys = [
                (called != 0, (called, 0)),
                (calling != 0, (0, calling)),
                (called != 0 && calling != 0, (called, calling)),
            ];
            entries.extend(
                keys.iter()
                    .filter(|(is_known, _)| *is_known)
                    .map(|&(_, key)| (key, thread.first().at, index as u32)),
            );
        }
        entries.sort_unstable();
        Self { entries }
    }

    /// The threads with such numbers that began at most `span` before a signal, the latest first.
    /// An empty number stands for any.
    pub fn before(
        &self,
        threads: &[Thread],
        numbers: [&str; 2],
        signal: &Signal,
        span: Micros,
    ) -> Vec<usize> {
        let key = (tail(numbers[0]), tail(numbers[1]));
        let end = self
            .entries
            .partition_point(|&(other, at, _)| (other, at) < (key, signal.at));
        near(
            threads,
            key,
            &mut self.entries[..end].iter().rev(),
            signal,
            span,
        )
    }

    /// Likewise for those that began after it, the earliest first.
    pub fn after(
        &self,
        threads: &[Thread],
        numbers: [&str; 2],
        signal: &Signal,
        span: Micros,
    ) -> Vec<usize> {
        let key = (tail(numbers[0]), tail(numbers[1]));
        let start = self
            .entries
            .partition_point(|&(other, at, _)| (other, at) <= (key, signal.at));
        near(
            threads,
            key,
            &mut self.entries[start..].iter(),
            signal,
            span,
        )
    }
}

fn near(
    threads: &[Thread],
    key: Key,
    entries: &mut dyn Iterator<Item = &(Key, u32, u32)>,
    signal: &Signal,
    span: Micros,
) -> Vec<usize> {
    let is_near = |first: &Signal| match first.since(signal) {
        Some(time) => time.saturating_abs() <= span,
        None => first.at.abs_diff(signal.at) <= MAX_DISTANCE,
    };
    let found = entries.take_while(|(other, _, thread)| {
        *other == key && is_near(threads[*thread as usize].first())
    });
    let mut found: Vec<_> = found
        .take(MAX_CANDIDATES + 1)
        .map(|(.., thread)| *thread as usize)
        .collect();
    // The nearest calls between the same two numbers still say something. A crowd that shares one number doesn't.
    if found.len() > MAX_CANDIDATES && (key.0 == 0 || key.1 == 0) {
        found.clear();
    }
    found
}
