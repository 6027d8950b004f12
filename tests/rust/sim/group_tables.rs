//! Every cell of Q.730 Tables 1 to 4, as a call: with the data in the exchange, and in a database.

use ringback_core::scenario;

const LOCAL: &str = "";

fn assert_holds(text: &str) {
    let (trace, violations) = scenario::verify(text);
    let faults: Vec<_> = trace
        .problems
        .iter()
        .map(|problem| problem.text.clone())
        .chain(violations)
        .collect();
    assert!(faults.is_empty(), "{faults:?} in\n{text}");
}

fn database_for(exchange: &str) -> String {
    format!("exchange {exchange} cug=G\ndatabase G")
}

/// An exchange asks its database only about users whom it takes for members. This makes it take
/// one for a member, so that the database's own "no member" cells are reached.
fn taken_for_member(user: &str, class: &str, network: &str) -> String {
    match class.is_empty() && network != LOCAL {
        true => format!("{user} sets cug=1:0034-77"),
        false => String::new(),
    }
}

/// A's options for each kind of call toward B, and how A dials it. B's group is 0034-77.
const CALLS: [(&str, &str); 5] = [
    ("cug=1:0034-77", "cug=1"),
    ("cug=1:0034-99", "cug=1"),
    ("cug=1:0034-77 outgoing-access=implicit", "cug=1"),
    ("cug=1:0035-77 outgoing-access=implicit", "cug=1"),
    ("", ""),
];

#[test]
fn table_1_at_the_gateway_to_a_network_without_groups() {
    let ordinary = "expect DLE -> B SETUP index=none\nexpect no TE -> DLE IAM cug=*\nexpect no TE -> DLE IAM interlock=*";
    let cells = [
        (
            CALLS[0],
            "expect TE -> OLE REL cause=88\nexpect no TE -> DLE IAM",
        ),
        (CALLS[2], ordinary),
        (CALLS[4], ordinary),
    ];
    for gateway in ["TE", "DLE"] {
        for ((caller, dialled), expected) in cells {
            assert_holds(&format!(
                "exchange {gateway} cug=none\nuser A at OLE {caller}\nA calls B {dialled}\n{expected}"
            ));
        }
    }
}

fn check_called_side(network: &str, table: [&str; 5]) {
    const CLASSES: [&str; 5] = [
        "cug=5:0034-77",
        "cug=5:0034-77 barred-in=5",
        "cug=5:0034-77 incoming-access=yes",
        "cug=5:0034-77 incoming-access=yes barred-in=5",
        "",
    ];
    for ((caller, dialled), row) in CALLS.into_iter().zip(table) {
        let cells: Vec<_> = row.split_whitespace().collect();
        assert_eq!(cells.len(), CLASSES.len());
        for (class, cell) in CLASSES.into_iter().zip(cells) {
            let expected = match cell {
                "CUG" => "expect DLE -> B SETUP index=5 outgoing-access=no".to_owned(),
                "CUG+OA" => "expect DLE -> B SETUP index=5 outgoing-access=yes".to_owned(),
                "plain" => "expect DLE -> B SETUP\nexpect no DLE -> B cugCall".to_owned(),
                cause => format!("expect DLE -> TE REL cause={cause}\nexpect no DLE -> B SETUP"),
            };
            let asked = if network == LOCAL {
                ""
            } else {
                "expect 1 DLE -> G CUGCheck2"
            };
            let first = taken_for_member("B", class, network);
            assert_holds(&format!(
                "{network}\nuser A at OLE {caller}\nuser B at DLE {class}\n{first}\nA calls B {dialled}\n{expected}\n{asked}"
            ));
        }
    }
}

#[test]
fn table_2_at_the_called_users_exchange() {
    let table = [
        "CUG  55  CUG     55     88",
        "87   87  87      87     88",
        "CUG  55  CUG+OA  plain  plain",
        "87   87  plain   plain  plain",
        "88   88  plain   plain  plain",
    ];
    check_called_side(LOCAL, table);
}

#[test]
fn table_4_in_the_called_users_database() {
    let table = [
        "CUG  55  CUG     55     88",
        "87   87  87      87     88",
        "CUG  55  CUG+OA  plain  plain",
        "87   87  plain   plain  plain",
        "87   87  plain   plain  plain",
    ];
    check_called_side(&database_for("DLE"), table);
}

/// Runs Table 3 for a caller whose index 1 is group 77, and whose preferential group is 78.
/// A cell is a cause, `plain`, or the CUG call indicator and the group.
fn check_calling_side(barring: &str, index: u32, table: [&str; 7]) {
    let member = |rest: &str| format!("cug=1:0034-77,2:0034-78 {barring} {rest}");
    let classes = [
        member("cug-preferred=2"),
        member(""),
        member("outgoing-access=implicit cug-preferred=2"),
        member("outgoing-access=implicit"),
        member("outgoing-access=explicit cug-preferred=2"),
        member("outgoing-access=explicit"),
        String::new(),
    ];
    let requests = [
        format!("cug={index}"),
        format!("cug={index} outgoing-access=yes"),
        "outgoing-access=yes".to_owned(),
        String::new(),
    ];
    for (class, row) in classes.iter().zip(table) {
        let cells: Vec<_> = row.split_whitespace().collect();
        assert_eq!(cells.len(), requests.len());
        for (request, cell) in requests.iter().zip(cells) {
            let expected = match cell.split_once('/') {
                Some(("3", group)) => {
                    format!("expect OLE -> TE IAM cug=3 interlock={group} preference=2")
                }
                Some((kind, group)) => {
                    format!("expect OLE -> TE IAM cug={kind} interlock={group} preference=0")
                }
                None if cell == "plain" => {
                    "expect OLE -> TE IAM cug=none interlock=none preference=0".to_owned()
                }
                None => format!("expect OLE -> A * cause={cell}\nexpect no OLE -> TE IAM"),
            };
            for (network, asked) in [
                (LOCAL, ""),
                (&database_for("OLE"), "expect 1 OLE -> G CUGCheck1"),
            ] {
                let first = taken_for_member("A", class, network);
                assert_holds(&format!(
                    "{network}\nuser A at OLE {class}\n{first}\nA calls B {request}\n{expected}\n{asked}"
                ));
            }
        }
    }
}

#[test]
fn table_3_at_the_caller() {
    let table = [
        "3/77  3/77  3/78   3/78",
        "3/77  3/77  62     62",
        "2/77  2/77  2/78   2/78",
        "2/77  2/77  plain  plain",
        "3/77  2/77  2/78   3/78",
        "3/77  2/77  plain  62",
        "50    50    50     plain",
    ];
    check_calling_side("", 1, table);
}

#[test]
fn table_3_notes_a_and_b_with_outgoing_calls_barred() {
    let table = [
        "53  53     53     53",
        "53  53     62     62",
        "53  plain  plain  plain",
        "53  plain  plain  plain",
        "53  plain  plain  plain",
        "53  plain  plain  62",
        "50  50     50     plain",
    ];
    check_calling_side("barred-out=1,2", 1, table);
}

#[test]
fn table_3_note_c_with_an_unknown_index() {
    let table = [
        "90  90  3/78   3/78",
        "90  90  62     62",
        "90  90  2/78   2/78",
        "90  90  plain  plain",
        "90  90  2/78   3/78",
        "90  90  plain  62",
        "50  50  50     plain",
    ];
    check_calling_side("", 9, table);
}

#[test]
fn a_check_without_a_verdict_refuses_the_call() {
    for fault in [
        "drop OLE -> G CUGCheck1",
        "return OLE -> G CUGCheck1",
        "delay G -> OLE result 8s",
    ] {
        assert_holds(&format!(
            "{}\nuser A at OLE cug=1:0034-77\n{fault}\nA calls B cug=1\nrun until 20s\n\
            expect OLE -> A DISCONNECT cause=41\nexpect no OLE -> TE IAM",
            database_for("OLE")
        ));
    }
}

#[test]
fn memberships_that_make_no_sense_are_errors() {
    for groups in [
        "1",
        "1:0034",
        "10000:0034-77",
        "1:12345-77",
        "1:0034-65536",
        "+1:0034-77",
        "1:0034-77,1:0034-78",
        "1:0034-77,2:34-77",
    ] {
        let trace = scenario::run(&format!("user A at OLE cug={groups}\nA calls B"));
        assert!(
            trace
                .problems
                .iter()
                .any(|problem| problem.text.contains("`cug` takes")),
            "{groups}"
        );
    }
}
