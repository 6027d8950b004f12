//! Joins threads into stories. Nothing on the wire ties them but their numbers and their timing,
//! so a thread that fits two stories joins neither.

mod completion;
mod hops;
mod index;

use super::ledger::Ledger;
use super::signal::Signal;
use super::thread::Thread;
use index::Index;

const AMBIGUOUS: &str =
    "Several calls have numbers that fit, so a hop or a dialogue is listed apart from its call.";

/// How a call came from the hop before.
#[derive(Clone, Copy)]
pub struct Hop {
    pub before: usize,
    pub is_forwarded: bool,
    /// Whether both are ISUP, meet in one exchange and have the same calling number. Only then do rules compare them.
    pub is_certain: bool,
}

/// A remoteUserFree, and the call that followed it.
pub struct Recall {
    pub request: usize,
    pub free: Signal,
    /// The first hop of it that is seen on a circuit.
    pub call: usize,
}

/// What ties the threads, which it refers to by index.
pub struct Joins {
    /// The threads in the order of their first messages.
    pub order: Vec<usize>,
    pub hops: Vec<Option<Hop>>,
    /// For each hop of a call attempt, its first.
    pub roots: Vec<usize>,
    /// For each request, the hops to its destination that its caller tried shortly before, the latest first.
    pub originals: Vec<(usize, Vec<usize>)>,
    pub recalls: Vec<Recall>,
    /// Each request whose completion call came with no recall, and that call.
    pub unrecalled: Vec<(usize, usize)>,
    /// The requests that are seen again on a later hop.
    pub is_relayed: Vec<bool>,
    /// Each leads to the thread that stands for its story.
    parents: Vec<usize>,
    sizes: Vec<u32>,
}

impl Joins {
    pub fn story(&self, mut thread: usize) -> usize {
        while self.parents[thread] != thread {
            thread = self.parents[thread];
        }
        thread
    }

    fn unite(&mut self, later: usize, earlier: usize) {
        let (one, other) = (self.story(later), self.story(earlier));
        if one != other {
            // The smaller goes under the larger, which keeps every path short.
            let (small, large) = if self.sizes[one] <= self.sizes[other] {
                (one, other)
            } else {
                (other, one)
            };
            self.parents[small] = large;
            self.sizes[large] += self.sizes[small];
        }
    }
}

pub fn join(threads: &mut [Thread], ledger: &mut Ledger) -> Joins {
    let each = || (0..threads.len()).collect::<Vec<_>>();
    let mut joins = Joins {
        order: each(),
        hops: vec![None; threads.len()],
        roots: each(),
        originals: Vec::new(),
        recalls: Vec::new(),
        unrecalled: Vec::new(),
        is_relayed: vec![false; threads.len()],
        parents: each(),
        sizes: vec![1; threads.len()],
    };
    joins
        .order
        .sort_by_key(|&thread| threads[thread].first().at);
    let calls = Index::new(threads, Thread::is_call);
    hops::join(threads, &calls, &mut joins, ledger);
    completion::join(threads, &calls, &mut joins, ledger);
    joins
}
