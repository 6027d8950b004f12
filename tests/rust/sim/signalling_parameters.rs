//! tshark reads the parameters of user-to-user signalling, call hold and direct dialling-in as the
//! Recommendations give them.

use ringback_core::wire::hex;

use super::service_parameters::{assert_tshark_reads, message};

/// On each line: a gallery scenario, a message of it, and what tshark's fields must hold.
const READINGS: &str = "\
uus/service-1-implicit | TE DLE IAM | isup.user_to_user_info=046f726465722031313338 isup.UUI_type=
uus/service-1-implicit | DLE B DISCONNECT | q931.user.protocol_discriminator=4 q931.user.string=thanks
uus/service-1-explicit | A OLE SETUP | isdn_sup.operation=1 isdn-sup.service=1 isdn-sup.preferred=1
uus/service-1-explicit | OLE TE IAM | isup.UUI_req_service1=2 isup.UUI_req_service2=0 isup.UUI_req_service3=0 isup.forw_call_preferences_indicator=0
uus/service-1-explicit | TE OLE ACM | isup.UUI_res_service1=2 isup.UUI_network_discard_ind=0
uus/service-1-refused | TE OLE ACM | isup.UUI_res_service1=1
uus/service-1-refused | OLE A ALERTING | isdn_sup.error=2
uus/caller-not-subscribed | OLE A ALERTING | isdn_sup.error=1
uus/essential-refused | DLE B SETUP | isdn-sup.service=1 isdn-sup.preferred=0
uus/essential-refused | OLE TE IAM | isup.UUI_req_service1=3 isup.forw_call_preferences_indicator=2
uus/essential-refused | TE OLE REL | isup.cause_indicators=809d2a isup.UUI_res_service1=1
uus/essential-not-subscribed | TE OLE REL | isup.cause_indicators=82b22a isup.UUI_res_service2=1
uus/essential-not-implemented | TE OLE REL | isup.cause_indicators=83c52a
uus/service-2-multipoint | TE OLE REL | isup.cause_indicator=88
uus/service-2 | TE DLE USR#2 | isup.message_type=45 isup.user_to_user_info=0474776f
uus/service-2 | DLE B USER INFORMATION | q931.message_type=32 q931.user.string=one
uus/all-three | OLE TE IAM | isup.UUI_req_service1=2 isup.UUI_req_service2=2 isup.UUI_req_service3=2
uus/all-three-multipoint | TE OLE ACM | isup.UUI_res_service1=0 isup.UUI_res_service2=1 isup.UUI_res_service3=0
uus/all-three-multipoint | TE OLE ANM | isup.UUI_res_service1=2 isup.UUI_res_service2=0 isup.UUI_res_service3=2
uus/service-3-later | TE DLE FAR | isup.message_type=31 isup.UUI_req_service3=2
uus/service-3-later | TE OLE FAA | isup.message_type=32 isup.UUI_res_service3=2
uus/service-3-later-refused | TE DLE FRJ | isup.message_type=33 isup.cause_indicator=29 isup.UUI_res_service3=1
uus/interworking | TE DLE IAM | isup.forw_call_interworking_indicator=1 isup.user_to_user_info=
uus/interworking | TE OLE ACM | isup.backw_call_interworking_indicator=1 isup.backw_call_isdn_user_part_indicator=0
uus/interworking | OLE A ALERTING | q931.progress_indicator.description=1
uus/pass-along | TE OLE ACM | isup.backw_call_end_to_end_method_indicator=1
uus/pass-along | TE DLE PAM#2 | isup.message_type=40,45 isup.user_to_user_info=0468656c6c6f
uus/sccp-connectionless | OLE TE IAM | isup.forw_call_end_to_end_method_indicator=2 isup.forw_call_sccp_method_indicator=1
uus/sccp-connectionless | OLE DLE UDT | sccp.called.ssn=3 sccp.called.pc=300 sccp.calling.pc=100
uus/sccp-connection | OLE TE IAM | isup.forw_call_sccp_method_indicator=2 isup.protocol_class=2
uus/sccp-connection | DLE OLE CC | sccp.message_type=2 sccp.class=2
uus/sccp-connection | OLE DLE RLSD | sccp.message_type=4 sccp.release_cause=3
uus/sccp-connection-refused | DLE OLE CREF | sccp.message_type=3 sccp.refusal_cause=3
uus/forwarded-on-no-reply | DLE TE IAM | isup.UUI_req_service1=0 isup.UUI_req_service3=2 isup.user_to_user_info=
hold/hold-and-retrieve | A OLE HOLD | q931.message_type=36
hold/hold-and-retrieve | TE DLE CPG | isup.event_ind=2 isup.notification_indicator=121
hold/hold-and-retrieve | TE DLE CPG#2 | isup.event_ind=2 isup.notification_indicator=122
hold/hold-and-retrieve | DLE B NOTIFY | q932.nd=121
hold/not-subscribed | OLE A HOLD REJECT | q931.message_type=48 q931.cause_value=50
hold/preferred-channel | A OLE RETRIEVE | q931.channel.exclusive=0 q931.channel.selection=2
hold/exclusive-channel | A OLE RETRIEVE | q931.channel.exclusive=1 q931.channel.number=1
hold/exclusive-channel | OLE A RETRIEVE REJECT | q931.message_type=55 q931.cause_value=44
hold/exclusive-channel | OLE A RETRIEVE ACK | q931.message_type=51 q931.channel.number=17
ddi/isdn-known-length | DLE TE ACM | isup.called_partys_status_indicator=0 isup.backw_call_isdn_access_indicator=1
ddi/isdn-known-length | DLE TE CPG | isup.event_ind=1 isup.called_partys_status_indicator=1
ddi/isdn-known-length-overlap | TE DLE SAM#2 | isup.subsequent_number=1
ddi/isdn-unknown-length-overlap | P DLE SETUP ACK | q931.message_type=13
ddi/isdn-unknown-length-overlap | DLE P INFORMATION | q931.called_party_number.digits=0
ddi/tones-from-the-pbx | DLE TE CPG | isup.inband_information_ind=1
ddi/analogue-known-length | DLE TE ACM | isup.called_partys_status_indicator=0 isup.backw_call_isdn_access_indicator=0
ddi/analogue-free-signal | DLE TE ACM | isup.called_partys_status_indicator=1";

#[test]
fn tshark_reads_the_values_that_the_services_mean() {
    let reading = |line: &'static str| {
        let columns: Vec<_> = line.split(" | ").collect();
        (columns[0], columns[1], columns[2])
    };
    assert_tshark_reads(&READINGS.lines().map(reading).collect::<Vec<_>>());
}

/// tshark leaves the data of an SCCP connection raw, so this is worked out from Q.713 and Q.763.
#[test]
fn a_connection_carries_the_usr_from_its_type_on() {
    let sent = message("uus/sccp-connection", "OLE DLE DT1").hex;
    // The data's length, USR, two pointers, the parameter's length, IA5, "hello".
    let data = "0a 2d 0200 06 04 68656c6c6f".replace(' ', "");
    assert!(sent.ends_with(&data), "{sent}");
}

/// tshark 4.0 reads this point code high octet first. Ringback sends the low one first, as in a
/// routing label and an SCCP address.
#[test]
fn the_call_reference_has_its_point_code_low_octet_first() {
    let sent = message("uus/sccp-connectionless", "OLE TE IAM").hex;
    let octets = hex::decode(&sent).unwrap();
    let is_reference = |run: &[u8]| matches!(run, [0x01, 5, _, _, _, 100, 0]);
    assert!(octets.windows(7).any(is_reference), "{sent}");
}
