//! CCBS and CCNR on an access (EN 300 359-1). A call linkage id leads from the first call to the
//! request, and a CCBS reference from there to the recall and the completion call.

use std::collections::BTreeMap;

use crate::audit::signal::{Home, Sighting, Signal, component_name, mark, octet};
use crate::audit::thread::{Kind, Setup, Thread};
use crate::audit::traffic::Traffic;
use crate::wire::Value;

/// The numbers by which an access refers to a thread.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Handle {
    Linkage,
    Reference,
    /// The id of an invoke that waits for its answer, by the side that sent it.
    Invoke(bool),
}

const USER: bool = false;
const NETWORK: bool = true;

struct Sorter<'a> {
    threads: &'a mut Vec<Thread>,
    handles: BTreeMap<(u32, Handle, i64), usize>,
}

pub fn sort(traffic: &Traffic<'_>, stretch: &[Sighting], threads: &mut Vec<Thread>) {
    let dummies = stretch
        .iter()
        .filter(|sighting| matches!(sighting.home, Home::Access));
    let mut carriers: Vec<_> = dummies.map(|sighting| (sighting.signal, None)).collect();
    for (index, thread) in threads
        .iter_mut()
        .enumerate()
        .filter(|(_, thread)| thread.kind == Kind::Access)
    {
        if thread.first().name == "REGISTER" {
            read_private(traffic, thread);
        } else {
            carriers.extend(
                thread
                    .steps
                    .iter()
                    .filter(|step| step.has(mark::FACILITY))
                    .map(|step| (*step, Some(index))),
            );
        }
    }
    carriers.sort_unstable_by_key(|(signal, _)| signal.at);
    let mut sorter = Sorter {
        threads,
        handles: BTreeMap::new(),
    };
    for (signal, call) in carriers {
        for component in components(&traffic.fields(&signal, "q931")) {
            sorter.take(signal, call, component);
        }
    }
}

fn components(q931: &Value) -> impl Iterator<Item = &Value> {
    q931["facility"]
        .items()
        .iter()
        .flat_map(|facility| facility["components"].items())
}

fn address(address: &Value) -> String {
    let number = &address["partyNumber"];
    number["digits"]
        .text()
        .or(number["publicPartyNumber"]["digits"].text())
        .unwrap_or_default()
        .into()
}

/// A private exchange keeps each request on a signalling connection of its own.
fn read_private(traffic: &Traffic<'_>, thread: &mut Thread) {
    thread.kind = Kind::Dialogue;
    (thread.answer, thread.release) = (None, None);
    for step in thread
        .steps
        .iter_mut()
        .filter(|step| step.has(mark::FACILITY))
    {
        let q931 = traffic.fields(step, "q931");
        let Some(component) = components(&q931).next() else {
            continue;
        };
        step.name = match component_name(component) {
            name @ ("ccbsTRequest" | "ccnrTRequest") => {
                let argument = &component["invoke"]["argument"];
                thread.kind = Kind::Request;
                thread.setup.called = address(&argument["destinationAddress"]);
                thread.setup.calling = address(&argument["originatingAddress"]);
                if name == "ccbsTRequest" {
                    "ccbsRequest"
                } else {
                    "ccnrRequest"
                }
            }
            "ccbsTRemoteUserFree" => "remoteUserFree",
            "ccbsTSuspend" => "ccbsSuspend",
            "ccbsTResume" => "ccbsResume",
            "ccbsTLongTermDenial" => "longTermDenial",
            "ccbsTShortTermDenial" => "shortTermDenial",
            name => name,
        };
    }
}

impl Sorter<'_> {
    fn take(&mut self, signal: Signal, call: Option<usize>, component: &Value) {
        let Some((kind, body)) = component.members().first() else {
            return;
        };
        let (name, argument) = (component_name(component), &body["argument"]);
        let key = |handle, number: &Value| (signal.link, handle, number.number().unwrap_or(-1));
        let reference = key(
            Handle::Reference,
            argument.get("ccbsReference").unwrap_or(argument),
        );
        let step = |name, side| Signal {
            name,
            side: Some(side),
            cause: None,
            ..signal
        };
        match (name, call) {
            ("callInfoRetain", Some(call)) => {
                _ = self.handles.insert(key(Handle::Linkage, argument), call)
            }
            ("ccbsTCall", Some(call)) => self.threads[call].setup.is_completion = true,
            ("ccbsCall", Some(call)) => {
                self.threads[call].setup.is_completion = true;
                if let Some(&request) = self.handles.get(&reference) {
                    self.tie(call, request);
                }
            }
            (_, Some(_)) => {}
            ("ccbsRequest" | "ccnrRequest", _) => {
                let request = self.start(step(name, USER), true);
                self.handles
                    .insert(key(Handle::Invoke(USER), &body["invokeId"]), request);
                if let Some(&call) = self.handles.get(&key(Handle::Linkage, argument)) {
                    self.tie(request, call);
                }
            }
            ("eraseCallLinkageId", _) => {
                if let Some(call) = self.handles.remove(&key(Handle::Linkage, argument)) {
                    self.threads[call].copies.push((signal.index, signal.frame));
                }
            }
            (
                "ccbsRemoteUserFree" | "ccbsBFree" | "ccbsErase" | "ccbsStatusRequest"
                | "ccbsStopAlerting" | "ccbsDeactivate",
                _,
            ) => {
                let reason = octet(&argument["eraseReason"]);
                let step = match (name, reason) {
                    ("ccbsRemoteUserFree", _) => step("remoteUserFree", NETWORK),
                    ("ccbsBFree", _) => step("ccbsSuspend", NETWORK),
                    ("ccbsDeactivate", _) => step("ccbsCancel", USER),
                    // The first two reasons are numbered as the causes of ccbsCancel.
                    (_, Some(1..)) => Signal {
                        cause: reason.filter(|reason| *reason < 3),
                        ..step("ccbsCancel", NETWORK)
                    },
                    _ => step(name, NETWORK),
                };
                let request = match self.handles.get(&reference) {
                    Some(&request) => {
                        self.threads[request].push(step);
                        request
                    }
                    None => self.start(step, false),
                };
                let setup = &mut self.threads[request].setup;
                if setup.called.is_empty() {
                    setup.called = address(&argument["addressOfB"]);
                }
                self.handles.insert(reference, request);
                match name {
                    "ccbsErase" => _ = self.handles.remove(&reference),
                    "ccbsStatusRequest" | "ccbsDeactivate" => {
                        self.handles.insert(
                            key(
                                Handle::Invoke(name == "ccbsStatusRequest"),
                                &body["invokeId"],
                            ),
                            request,
                        );
                    }
                    _ => {}
                }
            }
            _ if kind != "invoke" => {
                // Each side numbers its own invokes, so the operation says whose this answers.
                let asker = match body["result"]["operation"].text() {
                    Some("ccbsStatusRequest") => NETWORK,
                    Some("ccbsRequest" | "ccnrRequest") | None => USER,
                    Some(_) => return,
                };
                let Some(request) = self
                    .handles
                    .remove(&key(Handle::Invoke(asker), &body["invokeId"]))
                else {
                    return;
                };
                let thread = &mut self.threads[request];
                let is_verdict = thread.is_opened && thread.steps.len() == 1;
                thread.push(step(if is_verdict { name } else { "reply" }, !asker));
                if let Some(granted) = body["result"]["result"].get("ccbsReference") {
                    self.handles
                        .insert(key(Handle::Reference, granted), request);
                }
            }
            _ => {}
        }
    }

    fn start(&mut self, step: Signal, is_opened: bool) -> usize {
        let thread = Thread::new(Kind::Request, step, is_opened);
        self.threads.push(Thread {
            origin: Some(USER),
            place: "dummy call reference".into(),
            ..thread
        });
        self.threads.len() - 1
    }

    /// The later thread takes the numbers that it leaves unsaid from the earlier.
    fn tie(&mut self, later: usize, earlier: usize) {
        let Setup {
            called, calling, ..
        } = &self.threads[earlier].setup;
        let numbers = [called.clone(), calling.clone()];
        let Thread { setup, tie, .. } = &mut self.threads[later];
        *tie = Some(earlier);
        for (own, number) in [&mut setup.called, &mut setup.calling]
            .into_iter()
            .zip(numbers)
        {
            if own.is_empty() {
                *own = number;
            }
        }
    }
}
