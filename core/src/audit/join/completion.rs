//! Ties a dialogue to its calls: a CCBS or CCNR request to the call that failed and the call that completes it, and a CUG check to the call checked.

use super::{AMBIGUOUS, Index, Joins, Recall};
use crate::audit::ledger::Ledger;
use crate::audit::numbers::{differ, is_same};
use crate::audit::signal::{Package, Signal, mark};
use crate::audit::thread::{Kind, Thread};
use crate::audit::time::{MINUTE, Micros, SECOND};

/// From the start of a call to a request for its completion: it rings, and then it is retained.
const RETENTION: Micros = 5 * MINUTE;
/// From remoteUserFree to the completion call, even one that is far too late.
const RECALL: Micros = 5 * MINUTE;
/// The longest that a request lives: CCNR's.
const LIFE: Micros = 200 * MINUTE;
/// A call with no CCSS parameter is taken for the completion call only within the longest T4.
const T4: Micros = 30 * SECOND;
/// From a message to the one that it causes on the next hop.
const RELAY: Micros = 2 * SECOND;

/// A call that rings does so within this many messages.
const MAX_SETUP_MESSAGES: usize = 64;

struct Joiner<'a> {
    threads: &'a mut [Thread],
    calls: &'a Index,
    requests: Index,
    joins: &'a mut Joins,
    ledger: &'a mut Ledger,
}

pub fn join(threads: &mut [Thread], calls: &Index, joins: &mut Joins, ledger: &mut Ledger) {
    let requests = Index::new(threads, Thread::is_request);
    let mut joiner = Joiner {
        threads,
        calls,
        requests,
        joins,
        ledger,
    };
    for index in joiner.joins.order.clone() {
        if let Some(earlier) = joiner.threads[index].tie {
            joiner.joins.unite(index, earlier);
        }
        if joiner.threads[index].is_request() {
            joiner.find_first_call(index);
            joiner.find_completion_calls(index);
        } else if joiner.threads[index]
            .first()
            .is(&["CUGCheck1", "CUGCheck2"])
        {
            joiner.find_checked_call(index);
        }
    }
    joiner.find_unrecalled();
}

impl Joiner<'_> {
    fn find_first_call(&mut self, index: usize) {
        let threads = &*self.threads;
        let (request, start) = (&threads[index], threads[index].first());
        if !request.is_opened {
            return;
        }
        let mut originals = self.calls.before(
            threads,
            [&request.setup.called, &request.setup.calling],
            start,
            RETENTION,
        );
        if originals.is_empty() {
            originals = self
                .calls
                .before(threads, [&request.setup.called, ""], start, RETENTION);
        }
        originals
            .retain(|&call| fits(request, &threads[call]) && has_failed(&threads[call], start));
        let relayed = self.find_relayed(index);
        if let Some(earlier) = relayed {
            self.joins.is_relayed[earlier] = true;
            self.joins.unite(index, earlier);
        }
        if let Some(known) = relayed.or(request.tie) {
            let story = self.joins.story(known);
            let of_story = originals
                .iter()
                .filter(|&&call| self.joins.story(call) == story);
            let caller = of_story
                .map(|&call| &threads[call].setup.calling)
                .find(|calling| !calling.is_empty());
            originals.retain(|&call| {
                caller.is_some_and(|caller| is_same(caller, &threads[call].setup.calling))
            });
        }
        let Some(&latest) = originals.first() else {
            return;
        };
        let callers = || originals.iter().map(|&call| &threads[call].setup.calling);
        let caller = callers()
            .find(|calling| !calling.is_empty())
            .cloned()
            .unwrap_or_default();
        // Without numbers, only the hops of one attempt are known to have one caller.
        let is_other = |&call: &usize| match threads[call].setup.calling.as_str() {
            "" => {
                request.setup.calling.is_empty()
                    && caller.is_empty()
                    && self.joins.roots[call] != self.joins.roots[latest]
            }
            calling => differ(calling, &caller),
        };
        if originals.iter().any(is_other) {
            return self.ledger.doubt(AMBIGUOUS, start);
        }
        if relayed.or(request.tie).is_none() {
            let named = originals
                .iter()
                .find(|&&call| !threads[call].setup.calling.is_empty());
            self.joins.unite(index, *named.unwrap_or(&latest));
        }
        let setup = &mut self.threads[index].setup;
        if setup.calling.is_empty() {
            setup.calling = caller;
        }
        self.joins.originals.push((index, originals));
    }

    /// The same request on the hop before: an access, or the network on the way to a private exchange.
    fn find_relayed(&self, index: usize) -> Option<usize> {
        let (request, start) = (&self.threads[index], self.threads[index].first());
        // A private exchange may be told its own form of the called number.
        let (called, calling) = (&request.setup.called, &request.setup.calling);
        let mut earlier = self.requests.before(
            self.threads,
            [called, if called.is_empty() { calling } else { "" }],
            start,
            RELAY,
        );
        earlier.retain(|&other| {
            let thread = &self.threads[other];
            let is_other_hop = thread.kind != request.kind
                || thread.kind == Kind::Request && thread.first().link != start.link;
            let is_waiting = thread.before(start).len() == 1;
            request.tie.is_none()
                && is_other_hop
                && is_waiting
                && !self.joins.is_relayed[other]
                && (fits(request, thread)
                    || called.is_empty() && is_same(calling, &thread.setup.calling))
        });
        earlier.first().copied().filter(|_| earlier.len() == 1)
    }

    fn find_completion_calls(&mut self, index: usize) {
        let threads = &*self.threads;
        let request = &threads[index];
        let (called, calling) = (&request.setup.called, &request.setup.calling);
        for free in request.steps.iter().filter(|step| {
            step.name == "remoteUserFree" && !step.has(mark::RETURNED) && !called.is_empty()
        }) {
            let next = request.after(free).iter().find(|step| {
                step.package.is_some() || step.is(&["remoteUserFree", "ccbsSuspend", "ccbsCancel"])
            });
            let mut calls = self.calls.after(threads, [called, ""], free, RECALL);
            if calls.is_empty() {
                calls = self.calls.after(threads, [called, calling], free, RECALL);
            }
            calls.retain(|&call| {
                fits(request, &threads[call])
                    && next.is_none_or(|next| threads[call].first().at < next.at)
            });
            // An access says which request its call completes.
            calls.retain(|&call| {
                threads[self.joins.roots[call]].tie.is_none_or(|own| {
                    self.joins.story(own) == self.joins.story(index)
                        || is_same(calling, &threads[call].setup.calling)
                })
            });
            let marked: Vec<_> = calls
                .iter()
                .copied()
                .filter(|&call| threads[call].setup.is_completion)
                .collect();
            // The caller may ignore the recall and dial. Then it is the caller's side that speaks next.
            let is_given_up = next.is_some_and(|next| {
                request.is_forward(next) != Some(false) && next.package != Some(Package::Abort)
            });
            let unmarked = calls.iter().copied().find(|&call| {
                let is_dialled = threads[self.joins.roots[call]].is_inbound == Some(true);
                request.kind == Kind::Dialogue
                    && !is_given_up
                    && !is_dialled
                    && threads[call].first().is_within(T4, free)
                    && is_same(calling, &threads[call].setup.calling)
            });
            let Some(first) = marked.first().copied().or(unmarked) else {
                continue;
            };
            let root = self.joins.roots[first];
            if calling.is_empty() && marked.iter().any(|&call| self.joins.roots[call] != root) {
                self.ledger.doubt(AMBIGUOUS, free);
                continue;
            }
            self.joins.unite(first, index);
            let on_trunk = calls.into_iter().find(|&call| {
                self.joins.roots[call] == root && threads[call].kind == Kind::Circuit
            });
            if let Some(call) = on_trunk.filter(|_| request.kind == Kind::Dialogue) {
                self.joins.recalls.push(Recall {
                    request: index,
                    free: *free,
                    call,
                });
            }
        }
    }

    /// A completion call may have its recall in any dialogue, so it is early only if none is near.
    fn find_unrecalled(&mut self) {
        let threads = &*self.threads;
        let steps = threads.iter().flat_map(|thread| &thread.steps);
        let mut recalls: Vec<_> = steps.filter(|step| step.name == "remoteUserFree").collect();
        recalls.sort_unstable_by_key(|free| free.at);
        for (index, call) in threads
            .iter()
            .enumerate()
            .filter(|(index, call)| {
                call.setup.is_completion
                    && self.joins.hops[*index].is_none()
                    && call.kind == Kind::Circuit
            })
            .collect::<Vec<_>>()
        {
            let (start, setup) = (call.first(), &call.setup);
            let latest = recalls[..recalls.partition_point(|free| free.at < start.at)].last();
            if setup.calling.is_empty() || latest.is_some_and(|free| start.is_within(RECALL, free))
            {
                continue;
            }
            let requests =
                self.requests
                    .before(threads, [&setup.called, &setup.calling], start, LIFE);
            let is_waiting = |request: &Thread| {
                let is_accepted =
                    matches!(request.before(start), [_, result] if result.name == "result");
                request.kind == Kind::Dialogue
                    && request.flaw.is_none()
                    && is_accepted
                    && fits(request, call)
            };
            if let Some(&request) = requests
                .first()
                .filter(|&&request| is_waiting(&threads[request]))
            {
                self.joins.unite(index, request);
                self.joins.unrecalled.push((request, index));
            }
        }
    }

    fn find_checked_call(&mut self, index: usize) {
        let threads = &*self.threads;
        let (check, start) = (&threads[index], threads[index].first());
        let numbers = [check.setup.called.as_str(), &check.setup.calling];
        let mut calls = self.calls.before(threads, numbers, start, RELAY);
        calls.retain(|&call| {
            threads[call]
                .released()
                .is_none_or(|release| release.at > start.at)
        });
        if calls.is_empty() {
            calls = self.calls.after(threads, numbers, start, RELAY);
        }
        calls.retain(|&call| {
            is_same(numbers[0], &threads[call].setup.called)
                || is_same(numbers[1], &threads[call].setup.calling)
        });
        match calls.first() {
            Some(&call)
                if calls
                    .iter()
                    .all(|&other| self.joins.roots[other] == self.joins.roots[call]) =>
            {
                self.joins.unite(index, call)
            }
            Some(_) => self.ledger.doubt(AMBIGUOUS, start),
            None => {}
        }
    }
}

fn fits(request: &Thread, other: &Thread) -> bool {
    is_same(&request.setup.called, &other.setup.called)
        && !differ(&request.setup.calling, &other.setup.calling)
}

/// Whether a call had met what the request is for by the time that it was made.
fn has_failed(call: &Thread, request: &Signal) -> bool {
    match request.name {
        "ccnrRequest" => {
            call.answered().is_none_or(|answer| answer.at > request.at)
                && call
                    .before(request)
                    .iter()
                    .take(MAX_SETUP_MESSAGES)
                    .any(|step| step.has(mark::ALERTING))
        }
        _ => call.released().is_some_and(|release| {
            release.at < request.at && matches!(release.cause, Some(17 | 34))
        }),
    }
}
