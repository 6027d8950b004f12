import { run, toPcap } from "../../api/index.ts";

const RELEASE = "85 64 00 4b 00 01 00 0c 02 00 03 82 91 01";

const CISCO_LOG = `Jun 12 09:30:02.114: ISDN Se0/1/0:15 Q931: TX -> SETUP pd = 8  callref = 0x002A
        Bearer Capability i = 0x8090A3
        Channel ID i = 0xA98385
        Calling Party Number i = 0x2181, '2125550147'
        Called Party Number i = 0xA1, '3125550188'
Jun 12 09:30:02.161: ISDN Se0/1/0:15 Q931: RX <- CALL_PROC pd = 8  callref = 0x802A
        Channel ID i = 0xA98385
Jun 12 09:30:02.905: ISDN Se0/1/0:15 Q931: RX <- ALERTING pd = 8  callref = 0x802A
Jun 12 09:30:32.911: ISDN Se0/1/0:15 Q931: RX <- DISCONNECT pd = 8  callref = 0x802A
        Cause i = 0x8493 - No answer from user (user alerted)
Jun 12 09:30:32.930: ISDN Se0/1/0:15 Q931: TX -> RELEASE pd = 8  callref = 0x002A
Jun 12 09:30:32.958: ISDN Se0/1/0:15 Q931: RX <- RELEASE_COMP pd = 8  callref = 0x802A
`;

const CCBS_SCENARIO = `B is busy
A calls B
A requests ccbs
wait 4min
B is free
A accepts recall
B answers
wait 50s
A hangs up
`;

/** What a monitor on the signalling links would capture. */
function ccbsCapture(): File {
  const trace = run(CCBS_SCENARIO);
  const events = trace.events.filter((event) => event.kind === "message" && event.protocol !== "access");
  return new File([toPcap({ ...trace, events })], "ccbs.pcapng");
}

/** Inputs to try, each as the file that a user might open. */
export const EXAMPLES: { label: string; file(): File }[] = [
  { label: "One ISUP message", file: () => new File([RELEASE], "release.txt") },
  { label: "A Cisco Q.931 log", file: () => new File([CISCO_LOG], "cisco.log") },
  { label: "A capture of CCBS", file: ccbsCapture },
];
