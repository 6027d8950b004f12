import assert from "node:assert/strict";
import { test } from "node:test";
import { importSource } from "./support.mjs";

const { audit, auditCapture, Capture, decode, run, toPcap } = await importSource();

const CCBS = "B is busy\nA calls B\nA requests ccbs\nwait 4min\nB is free\nA accepts recall\nB answers";

test("a run's pcap is one story, whose messages are those that decode finds", () => {
  const pcap = toPcap(run(CCBS));
  const { calls, findings, totals } = audit(pcap);
  assert.equal(calls.length, 1);
  assert.match(calls[0].summary, /^busy; CCBS accepted; recalled after 4 min \d+ s; answered after 1 s$/);
  assert.deepEqual(findings, []);
  assert.deepEqual(totals.outcomes, [{ label: "answered", count: 1 }]);
  const { messages } = decode(pcap);
  assert.deepEqual(
    calls[0].messages.map((index) => messages[index].frame),
    calls[0].frames,
  );
});

test("a finding names its frames, its clause and its call", () => {
  const pcap = toPcap(run("drop OLE -> TE REL\nA calls B\nB answers\nA hangs up\nwait 20s"));
  const [finding, ...others] = audit(pcap).findings;
  assert.deepEqual(others, []);
  assert.deepEqual([finding.rule, finding.severity, finding.call], ["release-repeated", "error", 0]);
  assert.match(finding.ref, /^Q\.764 §/);
  const { messages } = decode(pcap);
  assert.deepEqual(
    finding.frames.map((frame) => messages[frame - 1].name),
    ["REL", "REL"],
  );
});

test("a capture's filter doesn't change its audit", () => {
  const pcap = toPcap(run(CCBS));
  const capture = new Capture();
  capture.push(pcap);
  capture.finish();
  capture.filter("IAM");
  assert.deepEqual(auditCapture(capture), audit(pcap));
  capture.free();
});

test("input without messages gives a problem, and what is no input at all throws", () => {
  const { calls, problems, totals } = audit("nothing to see here");
  assert.deepEqual([calls, totals.messages, problems[0].severity], [[], 0, "error"]);
  assert.throws(() => audit(42), TypeError);
});
