//! What calls are made of, and how they are told. No trace here breaks a rule.

use ringback_core::audit::{Bar, Outcome};
use ringback_core::wire::Layer;

use super::trace::{audit_frames, audit_pasted, audit_text, findings, frames, summaries};

#[track_caller]
fn assert_told(trace: &str, sentences: &[&str]) {
    let audit = audit_text(trace);
    assert_eq!(summaries(&audit), sentences);
    assert_eq!(findings(&audit), []);
}

#[test]
fn ccbs_is_one_story_with_its_two_calls() {
    assert_told(
        r#"0 1>2 IAM
         0.1 2>1 REL {"causeIndicators":{"causeValue":17,"ccbsIndicator":1}}
         0.2 1>2 RLC
         3 1>2 begin:ccbsRequest
         3.1 2>1 continue:result
         243.1 2>1 continue:remoteUserFree
         246 1>2 IAM {"cic":2,"ccss":{"ccssCall":1},"forwardCallIndicators":{"isdnUserPartPreference":2}}
         246.1 2>1 ACM {"cic":2}
         246.1 2>1 end:
         248 2>1 ANM {"cic":2}"#,
        &["busy; CCBS accepted; recalled after 4 min; answered after 2 s"],
    );
}

#[test]
fn a_suspension_and_an_ignored_recall_are_told() {
    assert_told(
        r#"0 1>2 IAM
         0.1 2>1 REL {"causeIndicators":{"causeValue":17,"ccbsIndicator":1}}
         0.2 1>2 RLC
         3 1>2 begin:ccbsRequest
         3.1 2>1 continue:result
         60 2>1 continue:remoteUserFree
         60.1 1>2 continue:ccbsSuspend
         90 1>2 continue:ccbsResume
         93.1 2>1 continue:remoteUserFree
         113 1>2 end:ccbsCancel {"cause":2}"#,
        &[
            "busy; CCBS accepted; suspended while the caller was busy; resumed; recalled after 1 min 30 s; recall not accepted (T4)",
        ],
    );
}

#[test]
fn a_request_whose_dialogue_goes_on_without_a_verdict_is_still_told() {
    assert_told(
        r#"3 1>2 begin:ccbsRequest
         3.1 2>1 continue:"#,
        &["CCBS requested, can't tell what became of it"],
    );
}

#[test]
fn ccnr_joins_the_call_that_rang() {
    assert_told(
        r#"0 1>2 IAM
         0.1 2>1 ACM {"backwardCallIndicators":{"calledPartysStatus":1}}
         8 1>2 begin:ccnrRequest
         8.1 2>1 end:longTermDenial
         9 1>2 REL
         9.1 2>1 RLC"#,
        &["abandoned after 9 s; CCNR denied for good"],
    );
}

#[test]
fn a_call_is_followed_through_a_gateway_that_adds_the_country_code() {
    assert_told(
        r#"0 1>2 IAM
         0.1 2>3 IAM {"cic":7,"calledPartyNumber":{"digits":"345552000F"},"callingPartyNumber":{"digits":"345551000"}}
         1 3>2 CON {"cic":7}
         1.1 2>1 CON"#,
        &["answered after 1.1 s"],
    );
}

#[test]
fn overlap_digits_are_part_of_the_number() {
    assert_told(
        r#"0 1>2 IAM {"calledPartyNumber":{"digits":"555"}}
         4 1>2 SAM {"subsequentNumber":{"digits":"2000"}}
         4.1 2>3 IAM
         5 3>2 CON
         5.1 2>1 CON"#,
        &["answered after 5.1 s"],
    );
}

#[test]
fn forwarding_continues_the_call() {
    assert_told(
        r#"0 1>2 IAM
         0.1 2>1 ACM
         20 2>3 IAM {"calledPartyNumber":{"digits":"5553000"},"redirectionInformation":{"redirectionCounter":1,"redirectingReason":3},"originalCalledNumber":{"digits":"5552000"}}
         21 3>2 CON
         21 2>1 ANM"#,
        &["forwarded unconditionally to 5553000; answered after 21 s"],
    );
}

#[test]
fn two_callers_of_one_number_stay_apart() {
    assert_told(
        r#"0 1>2 IAM
         0 1>2 IAM {"cic":2,"callingPartyNumber":{"digits":"5557000"}}
         0.1 2>3 IAM {"callingPartyNumber":{"digits":"5557000"}}
         0.1 2>3 IAM {"cic":2}
         1 2>1 CON {"cic":2}
         2 2>1 REL {"causeIndicators":{"causeValue":17}}"#,
        &["busy", "answered after 1 s"],
    );
}

#[test]
fn calls_with_the_very_same_numbers_are_not_strung_together() {
    assert_told(
        r#"0 1>2 IAM
         0.01 2>3 IAM
         0.02 3>4 IAM
         0.1 1>2 IAM {"cic":2}
         0.11 2>3 IAM {"cic":2}
         0.12 3>4 IAM {"cic":2}"#,
        &["set up; end not captured"; 2],
    );
}

#[test]
fn a_call_is_followed_past_a_trunk_that_is_not_seen() {
    assert_told(
        "0 1>2 IAM
         0.02 3>4 IAM
         1 4>3 CON
         1.02 2>1 CON",
        &["answered after 1 s"],
    );
}

#[test]
fn calls_that_fit_alike_are_not_joined() {
    assert_told(
        r#"0 1>2 IAM {"callingPartyNumber":null}
         0 1>2 IAM {"cic":2,"callingPartyNumber":null}
         0.1 2>3 IAM {"callingPartyNumber":null}"#,
        &[
            "set up; end not captured",
            "set up; end not captured",
            "set up; end not captured",
        ],
    );
}

#[test]
fn dialogues_with_equal_ids_are_told_apart_by_address() {
    assert_told(
        r#"0 1>2 begin:ccbsRequest {"tcap":{"otid":"01"}}
         0 3>2 begin:ccbsRequest {"tcap":{"otid":"01"},"callingPartyNumber":{"digits":"5557000"}}
         0.1 2>1 end:longTermDenial {"tcap":{"dtid":"01"}}
         0.1 2>3 continue:result {"tcap":{"otid":"01","dtid":"01"}}
         9 2>3 end:ccbsCancel {"tcap":{"dtid":"01"}}"#,
        &[
            "CCBS denied for good",
            "CCBS accepted; cancelled by the other side",
        ],
    );
}

#[test]
fn an_answer_that_crosses_the_release_is_no_answer() {
    assert_told(
        "0 1>2 IAM
         0.1 2>1 ACM
         5 1>2 REL
         5.004 2>1 ANM
         5.02 2>1 RLC",
        &["abandoned after 5 s"],
    );
}

#[test]
fn one_direction_does_not_say_whether_a_call_was_answered() {
    assert_told(
        "0 1>2 IAM
         40 1>2 REL
         50 1>2 IAM
         70 1>2 RLC
         200 tick",
        &[
            "released by the calling side after 40 s; can't tell if it was answered",
            "released",
        ],
    );
}

#[test]
fn two_busy_calls_in_one_direction_are_no_repeated_release() {
    assert_told(
        r#"0 2>1 REL {"causeIndicators":{"causeValue":17}}
         20 2>1 REL {"causeIndicators":{"causeValue":17}}"#,
        &["busy", "busy"],
    );
}

#[test]
fn a_group_reset_ends_the_calls_on_its_circuits() {
    assert_told(
        r#"0 1>2 IAM
         0.1 2>1 ACM
         2 2>1 ANM
         60 2>1 GRS {"cic":0,"rangeAndStatus":{"range":7}}
         60.1 1>2 GRA {"cic":0,"rangeAndStatus":{"range":7,"status":"00"}}
         70 1>2 IAM"#,
        &[
            "answered after 2 s; cleared after 58 s, the circuit was reset",
            "set up; end not captured",
        ],
    );
}

#[test]
fn the_loser_of_a_dual_seizure_needs_no_release() {
    assert_told(
        r#"0 1>2 IAM
         0.01 2>1 IAM {"calledPartyNumber":{"digits":"5558000"}}
         0.1 1>2 ACM
         2.01 1>2 ANM"#,
        &["gave way in a dual seizure", "answered after 2 s"],
    );
}

#[test]
fn a_reply_stamped_before_its_request_on_another_interface_is_put_right() {
    assert_told(
        "0 1>2@a IAM
         0.1 2>1@b ACM
         2 2>1@b ANM
         8.999 2>1@b RLC
         9 1>2@a REL
         90 8>9@b UPT",
        &["answered after 2 s; cleared by the calling side after 7 s"],
    );
}

#[test]
fn an_acm_may_have_passed_before_its_interface_was_started() {
    assert_told(
        r#"0 1>2@a IAM
         0.1 2>1@b ANM {"cic":5}
         2 2>1@b ANM"#,
        &["answered after 2 s", "start not captured; answered"],
    );
}

#[test]
fn an_rlc_may_pass_after_its_interface_was_stopped() {
    assert_told(
        "0 1>2@a IAM
         0.1 2>1@b ACM
         9 1>2@a REL
         90 8>9@a UPT",
        &["abandoned after 9 s"],
    );
}

#[test]
fn a_clock_that_jumps_back_starts_afresh() {
    assert_told(
        "0 1>2 IAM
         0.1 2>1 ACM
         2 2>1 ANM
         60 tick
         0 1>2 IAM
         0.1 2>1 ACM
         2 2>1 ANM",
        &["answered after 2 s", "answered after 2 s"],
    );
}

#[test]
fn a_caller_may_ignore_the_recall_and_dial() {
    assert_told(
        r#"0 1>2 IAM
         0.1 2>1 REL {"causeIndicators":{"causeValue":17,"ccbsIndicator":1}}
         0.2 1>2 RLC
         3 1>2 begin:ccbsRequest
         3.1 2>1 continue:result
         60 2>1 continue:remoteUserFree
         65 1>2 IAM
         65.1 2>1 REL {"causeIndicators":{"causeValue":17}}
         65.2 1>2 RLC
         80 1>2 end:ccbsCancel {"cause":2}"#,
        &[
            "busy; CCBS accepted; recalled after 57 s; recall not accepted (T4)",
            "busy",
        ],
    );
}

#[test]
fn an_access_alone_tells_the_whole_ccbs_story() {
    assert_told(
        r#"0 U>N SETUP {"calledPartyNumber":{"digits":"5552000"}}
         1 N>U DISCONNECT {"cause":{"causeValue":17},"facility":{"components":[{"invoke":{"operation":"callInfoRetain","argument":5}}]}}
         1.1 U>N RELEASE
         1.2 N>U RELEASE COMPLETE
         3 U>N FACILITY {"callReference":"dummy","facility":{"components":[{"invoke":{"invokeId":2,"operation":"ccbsRequest","argument":5}}]}}
         4 N>U FACILITY {"callReference":"dummy","facility":{"components":[{"returnResult":{"invokeId":2,"result":{"operation":"ccbsRequest","result":{"recallMode":0,"ccbsReference":4}}}}]}}
         64 N>U FACILITY {"callReference":"dummy","facility":{"components":[{"invoke":{"operation":"ccbsRemoteUserFree","argument":{"recallMode":0,"ccbsReference":4,"addressOfB":{"partyNumber":{"digits":"5552000"}},"q931InfoElement":{"bearerCapability":{}}}}}]}}
         66 U>N SETUP {"facility":{"components":[{"invoke":{"operation":"ccbsCall","argument":4}}]}}
         69 N>U CONNECT"#,
        &["busy; CCBS accepted; recalled after 1 min; answered after 3 s"],
    );
}

const CALL: &str = "0 1>2 IAM\n0.1 2>1 ACM\n2 2>1 ANM\n9 1>2 REL\n9.1 2>1 RLC\n90 tick";

#[test]
fn a_call_has_its_frames_numbers_and_times() {
    let audit = audit_text(CALL);
    let call = &audit.calls[0];
    assert_eq!(
        (&call.frames[..], &call.messages[..]),
        (&[1, 2, 3, 4, 5][..], &[0, 1, 2, 3, 4][..])
    );
    assert_eq!(
        (
            call.calling.as_deref(),
            call.called.as_deref(),
            call.place.as_str()
        ),
        (Some("5551000"), Some("5552000"), "CIC 1, 1 → 2")
    );
    assert_eq!(
        (call.outcome, call.cause, call.answer_time, call.duration),
        (Outcome::Answered, Some(16), Some(2000.0), Some(7000.0))
    );
    assert_eq!((audit.totals.messages, audit.totals.other_messages), (6, 1));
}

#[test]
fn a_paste_is_told_without_times_and_its_last_release_is_left_open() {
    let audit = audit_pasted(&frames(CALL)[..4]);
    assert_eq!(summaries(&audit), ["answered; cleared by the calling side"]);
    assert_eq!(findings(&audit), []);
    assert!(audit.cannot_tell[0].text.contains("no times"));
    assert_eq!(audit.cannot_tell[0].frames, [4]);
}

#[test]
fn a_gap_in_the_links_sequence_numbers_excuses_a_missing_message() {
    let on_link = |numbers: [u8; 5]| {
        let trace = frames("0 1>2@a IAM\n0.1 2>1@b ACM\n9 1>2@a REL\n50 8>9@b UPT\n90 8>9@b UPT");
        let mut trace: Vec<_> = trace.into_iter().zip(numbers).collect();
        for (frame, number) in &mut trace {
            frame.layer = Layer::Mtp2;
            frame
                .bytes
                .splice(..0, [0x80, 0x80 | *number, frame.bytes.len() as u8]);
        }
        audit_frames(
            &trace
                .into_iter()
                .map(|(frame, _)| frame)
                .collect::<Vec<_>>(),
        )
    };
    assert_eq!(
        findings(&on_link([7, 127, 8, 0, 1])),
        [("release-unanswered", &[3][..])]
    );
    let audit = on_link([7, 127, 8, 1, 2]);
    assert_eq!(findings(&audit), []);
    assert!(audit.cannot_tell[0].text.contains("lost"));
}

#[test]
fn totals_count_outcomes_causes_and_answer_times() {
    let audit = audit_text(
        r#"0 1>2 IAM
         0.5 2>1 CON
         1 1>2 IAM {"cic":2}
         3 2>1 CON {"cic":2}
         4 1>2 IAM {"cic":3}
         4.1 2>1 REL {"cic":3,"causeIndicators":{"causeValue":17}}"#,
    );
    let rows = |bars: &[Bar]| {
        bars.iter()
            .filter(|bar| bar.count > 0)
            .map(|bar| format!("{}: {}", bar.label, bar.count))
            .collect::<Vec<_>>()
    };
    assert_eq!(rows(&audit.totals.outcomes), ["answered: 2", "busy: 1"]);
    assert_eq!(rows(&audit.totals.causes), ["17 user busy: 1"]);
    assert_eq!(
        rows(&audit.totals.answer_times),
        ["under 1 s: 1", "2–5 s: 1"]
    );
    assert_eq!(audit.totals.median_answer_time, Some(1250.0));
}
