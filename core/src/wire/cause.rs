//! Causes and their diagnostics (Q.850), which ISUP and DSS1 share.

use super::engine::brief::Brief;
use super::engine::{Names, Part, Parts};
use super::{dss1, isup};

pub const BRIEF: Brief =
    brief!("cause {#causeValue} ({causeValue})|cause {#causeValue};{ccbsIndicator}");

pub const LOCATIONS: Names = names![
    0 "user", 1 "private network of the local user", 2 "public network of the local user", 3 "transit network",
    4 "public network of the remote user", 5 "private network of the remote user", 7 "international network",
    10 "beyond an interworking point", 12..=15 "national use",
];
pub const CODING_STANDARDS: Names =
    names![0 "ITU-T", 1 "ISO/IEC", 2 "national", 3 "specific to the network"];

const CAUSES: Names = names![
    1 "unallocated number|The number is well formed but belongs to nobody. Look for a misdial, or digits changed on the way.",
    2 "no route to the transit network|The carrier that the call asked for is not known to this exchange, or not reachable from it.",
    3 "no route to destination|An exchange has no routing entry for these digits.",
    4 "send special information tone|The called party is out of reach for the long term, and the caller should hear the three-tone signal.",
    5 "misdialled trunk prefix|The number has a trunk prefix where none belongs.",
    6 "channel unacceptable|The two ends could not agree on a B channel.",
    7 "call delivered in an established channel|The call was given to a channel that is already up, as in packet mode.",
    8 "pre-emption|A call of higher precedence took this call's resources.",
    9 "pre-emption, circuit reserved|A call of higher precedence took the circuit, and will use it at once.",
    14 "ported number|The number has moved to another network; the sender expects a portability query.",
    16 "normal call clearing|Somebody hung up. Nothing went wrong.",
    17 "user busy|The called user has no free channel, or their terminal said that it is busy.",
    18 "no user responding|No terminal reacted to the call. It is often unplugged, switched off or incompatible.",
    19 "no answer|The phone rang until a timer ran out.",
    20 "subscriber absent|A mobile is switched off or out of coverage.",
    21 "call rejected|The called side could have taken the call and chose not to: a reject button, or screening.",
    22 "number changed|The number is no longer in use. The diagnostic may hold the new one.",
    23 "redirection to a new destination|An exchange asks an earlier one to route the call to another number.",
    24 "rejected by a feature at the destination|A service of the called user, such as anonymous call rejection, turned the call away.",
    25 "exchange routing error|The hop counter ran out, which usually means a routing loop.",
    26 "non-selected user clearing|Another terminal on the same access answered first.",
    27 "destination out of order|The called line can't be signalled to: its link or equipment is down.",
    28 "invalid number format|The number is incomplete, or its type doesn't suit its digits.",
    29 "facility rejected|The network won't provide a supplementary service that the call asked for.",
    30 "response to STATUS ENQUIRY|This STATUS only answers an enquiry. It reports no fault.",
    31 "normal, unspecified|The call ended for no stated reason. Gateways often send this when they lose the real cause.",
    34 "no circuit or channel available|Every circuit on the route, or every channel on the access, is in use or blocked.",
    38 "network out of order|The network has a fault that will last, so trying again at once won't help.",
    39 "permanent frame mode connection out of service|A permanent frame mode connection is down.",
    40 "permanent frame mode connection operational|A permanent frame mode connection is up.",
    41 "temporary failure|A passing fault, often a link or channel restart. A new attempt may work.",
    42 "switching equipment congestion|An exchange is overloaded and sheds calls.",
    43 "access information discarded|The network could not deliver user information, a subaddress or compatibility information.",
    44 "requested circuit or channel not available|The other side can't use the channel named, often because both seized it or disagree about its state.",
    46 "precedence call blocked|There was no call of lower precedence to pre-empt.",
    47 "resource unavailable|Something ran out that has no cause of its own; in gateways, often a codec or a signal processor.",
    49 "quality of service not available|The throughput or delay asked for can't be met.",
    50 "facility not subscribed|The user asked for a service that their line isn't provisioned with.",
    53 "outgoing calls barred within the CUG|The caller is in the closed user group, but may not call within it.",
    55 "incoming calls barred within the CUG|The called user is in the closed user group, but may not be called within it.",
    57 "bearer capability not authorized|The line isn't provisioned for this kind of call, such as 64 kbit/s data.",
    58 "bearer capability not presently available|The network supports this kind of call, but can't carry it now.",
    62 "outgoing access inconsistent with the subscriber class|The CUG request doesn't match what the caller subscribes to.",
    63 "service or option not available|A service is unavailable, and no more exact cause applies.",
    65 "bearer capability not implemented|The equipment doesn't support this kind of call. Compare A-law and µ-law, and speech and data.",
    66 "channel type not implemented|The equipment doesn't support the type of channel asked for.",
    69 "facility not implemented|The equipment doesn't support the supplementary service asked for.",
    70 "only restricted digital information is available|The path carries 56 kbit/s, and the call asked for 64.",
    79 "service or option not implemented|A service isn't supported, and no more exact cause applies.",
    81 "invalid call reference|The message belongs to a call that the receiver doesn't know, often one that has just been cleared.",
    82 "identified channel does not exist|The two ends disagree on which channels are provisioned.",
    83 "suspended call has another identity|A call is parked, but not under the code given.",
    84 "call identity in use|Another call is already parked under this code.",
    85 "no call suspended|There is no parked call to resume.",
    86 "suspended call has been cleared|The parked call ended before it was resumed.",
    87 "user not a member of the CUG|The called user is outside the caller's closed user group, or accepts calls only from inside their own.",
    88 "incompatible destination|The called terminal can't handle this kind of call, such as data sent to a phone.",
    90 "non-existent CUG|The closed user group asked for is not known.",
    91 "invalid transit network selection|The carrier code is badly formed.",
    95 "invalid message|The message was refused, and no more exact cause applies.",
    96 "mandatory element missing|The message lacked something that it must have. The diagnostic may name it.",
    97 "message type unknown|The receiver doesn't know this message. Check that both ends use the same variant.",
    98 "message unknown or wrong in this state|The receiver doesn't know this message, or didn't expect it now.",
    99 "element or parameter unknown|The receiver ignored a part that it doesn't know. The call usually goes on.",
    100 "invalid element contents|The receiver knows the element but not the way that it is coded. The diagnostic may name it.",
    101 "message wrong in this call state|The two ends disagree on the state of the call.",
    102 "recovery on timer expiry|An expected answer never came.",
    103 "unknown parameter passed on|An exchange passed on a parameter that it doesn't know.",
    110 "message with an unknown parameter discarded|A whole message was dropped because of a parameter that the receiver doesn't know.",
    111 "protocol error|The protocol was broken, and no more exact cause applies.",
    127 "interworking|The call passed through a network that gives no causes, so the real one is lost.",
];

const OCTETS: Parts = &[Part::Octets(&field!(diagnostic "Diagnostic"))];
const CCBS: Parts = &[octet![0xff ccbsIndicator "CCBS indicator" = 1 ~ [
    1 "CCBS possible|The caller may ask to be called back when this user is free.",
    2 "CCBS not possible|The destination takes no call-back requests for this user.",
    0x81 "CCBS possible|Q.733.3 leaves this value to national use. Reading it as 1 with bit 8 set is unconfirmed.",
    0x82 "CCBS not possible|Q.733.3 leaves this value to national use. Reading it as 2 with bit 8 set is unconfirmed.",
] @ "Q.733.3 §3.4.2.1.2"]];
const PERMANENCE: Names = names![0 "unknown", 1 "permanent", 2 "transient"];
const CONDITION: Parts = &[chain![{
    0x08 origin "Raised by" : [0 "the network service's provider", 1 "its user"],
    0x04 abnormal "Kind" : [0 "normal", 1 "abnormal"],
    0x03 condition "Condition" : PERMANENCE,
}]];
const REJECTION: Parts = &[
    chain![{
        0x7c rejectionReason "Rejection reason" : [0 "user specific", 1 "element missing", 2 "element contents not sufficient"],
        0x03 condition "Condition" : PERMANENCE,
    }],
    Part::All(OCTETS),
];
const TIMER: Parts = &[Part::Text(&field!(timer "Timer number"))];
const PARAMETERS: Parts = &[Part::Repeat(
    &field!(parameters "Parameters"),
    &field!(item "Parameter concerned"),
    &[octet![0xff value "Parameter" : (Explain(isup::explain_parameter))]],
)];
const ELEMENTS: Parts = &[Part::Repeat(
    &field!(elements "Elements"),
    &field!(item "Element concerned"),
    &[octet![0xff value "Element" : (Explain(dss1::explain_element))]],
)];

const HEAD: Part = chain![{ 0x60 codingStandard "Coding standard" : CODING_STANDARDS, 0x0f location "Location" : LOCATIONS } {
    0x7f recommendation "Recommendation" ~ [0 "Q.931", 3 "X.21", 4 "X.25", 5 "mobile networks"],
}];
const VALUE: Part = chain![{ 0x7f causeValue "Cause value" = 16 ~ CAUSES @ "Q.850 Table 1" }];
const FOREIGN: Parts = &[
    chain![{ 0x7f causeValue "Cause value" ! "Another standard than Q.850 defines this value." }],
    Part::All(OCTETS),
];

macro_rules! cause {
    ($($values:expr => $diagnostic:expr),+) => {
        &[HEAD, Part::Switch("codingStandard", &[(&[0], &[VALUE, Part::Switch("causeValue", &[
            (&[17, 34], &[Part::Optional(CCBS)]),
            (&[1, 3, 49], &[Part::Optional(CONDITION)]),
            (&[21], &[Part::Optional(REJECTION)]),
            (&[102], TIMER),
            $((&$values, &[Part::Optional($diagnostic)])),+
        ], OCTETS)])], FOREIGN)]
    };
}

pub const IN_ISUP: Parts = cause![
    [29, 43, 50, 69, 88, 96, 99, 100, 103, 110] => PARAMETERS,
    [97, 98, 101] => &[octet![0xff messageConcerned "Message concerned" : (Explain(isup::explain_message_type))], Part::All(OCTETS)]
];
pub const IN_DSS1: Parts = cause![
    [43, 88, 96, 99, 100] => ELEMENTS,
    [97, 98, 101] => &[octet![0xff messageConcerned "Message concerned" : (Explain(dss1::explain_message_type))], Part::All(OCTETS)]
];
