//! Forwarding on no reply has two users in play at once, and any of three may act at any moment.

use ringback_core::scenario;
use ringback_core::sim::trace::Event;

/// Ways to C that make the forwarded call wait, fail or move on while B still rings.
const WAYS: [&str; 6] = [
    "user C at FE cug=1:0034-77 incoming-access=yes",
    "user C at DLE cug=1:0034-77 incoming-access=yes",
    "user C at DLE cug=1:0034-77",
    "user C at FE on-call=answer",
    "user C at FE cfu=B",
    "user C at DLE channels=2 calls=1 cfb=D\nat 0s C is busy",
];

#[test]
fn no_moment_of_a_forwarding_on_no_reply_leaks_or_connects_twice() {
    for way in WAYS {
        for step in [
            "B answers",
            "B rejects",
            "B rejects cause=21",
            "B deflects to D",
            "A hangs up",
        ] {
            for time in (2020..2200).step_by(10) {
                let text = format!(
                    "exchange OLE cli=request\nexchange DLE no-reply=2s cug=G\nexchange FE cug=G\ndatabase G\n\
                    route OLE DLE FE\nuser A at OLE\nuser B at DLE cfnr=C cfb=D clip=no\nuser D at FE\n{way}\n\
                    at 0s A calls B\nat {time}ms {step}\nrun until 3s"
                );
                let (trace, violations) = scenario::verify(&text);
                assert!(violations.is_empty(), "{violations:?} in\n{text}");
                let count = |from: &str, name: &str| {
                    let is_it = |event: &&Event| matches!(event, Event::Message(message) if message.from == from && message.name == name);
                    trace.events.iter().filter(is_it).count()
                };
                // The step may come too late to be possible. Nothing else may go wrong.
                let step_line = text.lines().count() - 1;
                assert!(
                    trace
                        .problems
                        .iter()
                        .all(|problem| problem.line as usize == step_line),
                    "{text}"
                );
                assert_eq!(count("A", "SETUP"), 1, "{text}");
                assert!(count("DLE", "ANM") <= 1, "{text}");
                assert!(count("DLE", "ACM") >= 1, "{text}");
                assert_eq!(
                    ["OLE", "DLE", "FE"].map(|from| count(from, "RSC") + count(from, "STATUS")),
                    [0; 3],
                    "{text}"
                );
            }
        }
    }
}

#[test]
fn a_loop_within_one_exchange_ends_for_every_kind_of_forwarding() {
    let loops = [
        ("cfu", "", "expect DLE -> TE REL cause=18"),
        (
            "cfb",
            "B is busy\nC is busy",
            "expect DLE -> TE REL cause=17",
        ),
        ("cfnr", "", "expect no DLE -> TE REL"),
    ];
    for (option, first, ending) in loops {
        let text = format!(
            "exchange DLE no-reply=5s\nuser B at DLE {option}=C\nuser C at DLE {option}=B\n{first}\nA calls B\nrun until 60s\n\
            expect 5 DLE -> TE CPG event=4|5|6\n{ending}"
        );
        let (trace, violations) = scenario::verify(&text);
        let problems: Vec<_> = trace.problems.iter().map(|problem| &problem.text).collect();
        assert!(
            problems.is_empty() && violations.is_empty(),
            "{problems:?} {violations:?} in\n{text}"
        );
    }
}
