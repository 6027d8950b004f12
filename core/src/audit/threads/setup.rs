//! Reads what a thread's opening message asks for, and the numbers that follow it.

use crate::audit::numbers::digits;
use crate::audit::signal::{is_itu, octet};
use crate::audit::thread::{Kind, Redirection, Setup, Thread};
use crate::audit::traffic::Traffic;
use crate::wire::Value;

/// Twice what E.164 allows. Overlap digits past it are no part of the number.
const MAX_DIGITS: usize = 30;

pub fn read(traffic: &Traffic<'_>, thread: &mut Thread) {
    let fields;
    (thread.ends, thread.is_itu, fields) = traffic.look(thread.first(), |found| {
        (
            found.lanes(),
            is_itu(found),
            if thread.is_opened {
                found.message.fields()
            } else {
                Value::Null
            },
        )
    });
    thread.setup = match thread.kind {
        Kind::Circuit => of_iam(&fields["isup"]),
        Kind::Access => of_setup(&fields["q931"]),
        _ => numbers_of(&fields["tcap"]["components"][0]["invoke"]["argument"]),
    };
    let early = thread
        .steps
        .iter()
        .take_while(|step| thread.is_opened && !step.is(&["ACM", "ALERTING", "CONNECT"]));
    for step in early {
        let setup = &mut thread.setup;
        match step.name {
            _ if setup.called.len() > MAX_DIGITS => break,
            "SAM" => setup.called += &digits(&traffic.fields(step, "isup")["subsequentNumber"]),
            "INFORMATION" => {
                setup.called += &digits(&traffic.fields(step, "q931")["calledPartyNumber"])
            }
            "INF" if setup.calling.is_empty() => {
                Setup {
                    calling: setup.calling,
                    is_restricted: setup.is_restricted,
                    ..
                } = numbers_of(&traffic.fields(step, "isup"));
            }
            _ => {}
        }
    }
}

fn numbers_of(message: &Value) -> Setup {
    let calling = &message["callingPartyNumber"];
    Setup {
        called: digits(&message["calledPartyNumber"]),
        calling: digits(calling),
        states_caller: !digits(calling).is_empty(),
        is_restricted: calling[0]["presentation"].number() == Some(1),
        original_called: message.get("originalCalledNumber").map(digits),
        redirecting: message.get("redirectingNumber").map(digits),
        ..Setup::default()
    }
}

fn of_iam(iam: &Value) -> Setup {
    let indicators = &iam["userToUserIndicators"][0];
    let is_request = indicators["type"].number() == Some(0);
    Setup {
        is_completion: iam["ccss"][0]["ccssCall"].number() == Some(1),
        is_isup_required: iam["forwardCallIndicators"]["isdnUserPartPreference"].number()
            == Some(2),
        cug: octet(&iam["optionalForwardCallIndicators"][0]["closedUserGroupCall"])
            .unwrap_or_default(),
        has_interlock_code: iam.get("closedUserGroupInterlockCode").is_some(),
        redirection: iam
            .get("redirectionInformation")
            .map(|information| &information[0])
            .and_then(|information| {
                let indicator = information["redirectingIndicator"].number()?;
                let reason = information["redirectingReason"]
                    .number()
                    .or(information["originalRedirectionReason"].number());
                let counter = octet(&information["redirectionCounter"]);
                (indicator != 0 || counter.is_some_and(|counter| counter > 0)).then_some(
                    Redirection {
                        counter,
                        is_diverted: matches!(indicator, 3 | 4 | 6),
                        reason: match reason {
                            Some(1) => " on busy",
                            Some(2) => " on no reply",
                            Some(3) => " unconditionally",
                            Some(4 | 5) => " by deflection",
                            _ => "",
                        },
                    },
                )
            }),
        uus: ["service1", "service2", "service3"].map(|service| {
            octet(&indicators[service])
                .filter(|_| is_request)
                .unwrap_or_default()
        }),
        ..numbers_of(iam)
    }
}

fn of_setup(setup: &Value) -> Setup {
    Setup {
        redirection: setup.get("redirectingNumber").map(|number| Redirection {
            counter: None,
            is_diverted: true,
            reason: match number[0]["reason"].number() {
                Some(1) => " on busy",
                Some(2) => " on no reply",
                Some(15) => " unconditionally",
                Some(4) => " by deflection",
                _ => "",
            },
        }),
        ..numbers_of(setup)
    }
}
