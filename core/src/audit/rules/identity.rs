//! Presentation and restriction of the calling line's identity.

use super::Judge;
use crate::audit::thread::Thread;
use crate::audit::time::SECOND;

rules! {
    INR_UNANSWERED: Warning "inr-unanswered" "Q.730 §4.1.1.2",
    INF_EMPTY: Error "inf-without-number" "Q.730 §4.1.1.2",
    RESTRICTION_LOST: Warning "restriction-lost" "Q.730 §4.2.1",
}

pub fn check_iam(judge: &mut Judge<'_>, before: Option<(&Thread, bool)>) {
    let call = judge.thread;
    let Some((before, _)) =
        before.filter(|(before, _)| before.setup.is_restricted && !call.setup.is_restricted)
    else {
        return;
    };
    // Restriction by the network is another code, and as good.
    let presentation =
        &judge.traffic.fields(call.first(), "isup")["callingPartyNumber"][0]["presentation"];
    if presentation.number() == Some(0) {
        judge.report(
            RESTRICTION_LOST,
            &[before.first(), call.first()],
            "A restricted calling number is passed on with presentation allowed.",
        );
    }
}

pub fn check_call(judge: &mut Judge<'_>) {
    let call = judge.thread;
    // T33 is 12 to 15 s.
    if let Some(request) = call.find(&["INR"])
        && judge.is_unanswered(request, &["INF", "CFN"], 11 * SECOND)
    {
        judge.report(INR_UNANSWERED, &[request], "INR has no INF in the input.");
    }
    for step in call.steps.iter().filter(|step| step.name == "INF") {
        let isup = judge.traffic.fields(step, "isup");
        if isup["informationIndicators"]["callingPartyAddress"].number() == Some(3)
            && isup.get("callingPartyNumber").is_none()
        {
            judge.report(
                INF_EMPTY,
                &[step],
                "INF says that the calling number is included, and it isn't.",
            );
        }
    }
}
