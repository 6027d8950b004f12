import assert from "node:assert/strict";
import { test } from "node:test";
import { importSource } from "./support.mjs";

const { clockText, durationText, layOut, toLadder, toMermaid, toPlantUml, toProse, toSvg } = await importSource(
  "diagram/index.ts",
  "diagram/layout.ts",
);

/** @param {number} t @param {string} from @param {string} to @param {string} name @param {object} more */
const message = (t, from, to, name, more = {}) => ({
  kind: "message",
  t,
  arrives: t + 10,
  from,
  to,
  name,
  protocol: "isup",
  ...more,
});
/** @param {number} t @param {string} name @param {string} action @param {object} more */
const timer = (t, name, action, more = {}) => ({ kind: "timer", t, at: "Y", name, action, id: 1, ...more });

const ACTORS = [
  { id: "A", kind: "user" },
  { id: "X", kind: "exchange" },
  { id: "Y", kind: "exchange" },
  { id: "Idle", kind: "user" },
];
const FLOW = {
  title: "A small flow",
  actors: ACTORS,
  events: [
    { kind: "note", t: 0, at: "A", text: "calls B", step: true },
    message(0, "A", "X", "SETUP", { protocol: "access" }),
    message(10, "X", "Y", "IAM"),
    timer(20, "T8", "start", { duration: 5000 }),
    timer(20, "T303", "start", { routine: true }),
    timer(30, "T303", "stop", { routine: true }),
    timer(5020, "T8", "expire"),
    message(5020, "Y", "X", "remoteUserFree", { protocol: "tcap", lost: true }),
  ],
};

/** @param {string} svg */
const labels = (svg) => [...svg.matchAll(/<text[^>]*>([^<]*)/g)].map(([, text]) => text);

test("times read as a clock, and lengths in their two largest units", () => {
  assert.deepEqual([0, 8010, 61_000, 5_400_000].map(clockText), ["0:00.000", "0:08.010", "1:01.000", "1:30:00.000"]);
  assert.deepEqual([20, 4500, 59_990, 1_798_000, 3_599_900, 5_400_000].map(durationText), [
    "20 ms",
    "4.5 s",
    "1 min",
    "29 min 58 s",
    "1 h",
    "1 h 30 min",
  ]);
});

test("the picture leaves out idle users and routine timers, and folds a wait", () => {
  const texts = labels(toSvg(FLOW));
  for (const text of ["A small flow", "SETUP", "T8 · 5 s", "T8 expires", "5 s later", "lost"])
    assert.ok(texts.includes(text), text);
  assert.deepEqual(
    texts.filter((text) => /Idle|T303/.test(text)),
    [],
  );
});

test("a routine timer is drawn if it expires", () => {
  const events = [timer(0, "T303", "start", { routine: true }), timer(4000, "T303", "expire", { routine: true })];
  assert.ok(labels(toSvg({ actors: ACTORS, events })).includes("T303 expires"));
});

test("options hide parts, keep a range and choose the colours", () => {
  const drawn = (/** @type {object} */ options) =>
    [...toSvg(FLOW, options).matchAll(/data-event="(\d+)"/g)].map(([, index]) => Number(index));
  assert.deepEqual(drawn({}), [0, 1, 2, 3, 6, 7]);
  assert.deepEqual(drawn({ hide: ["access", "timers", "notes"] }), [2, 7]);
  assert.deepEqual(drawn({ from: 10, to: 20 }), [2, 3]);
  assert.match(toSvg(FLOW), /<rect [^>]*fill="#ffffff"/);
  assert.match(toSvg(FLOW, { theme: "dark" }), /<rect [^>]*fill="#15171c"/);
  assert.deepEqual(
    labels(toSvg(FLOW, { times: false })).filter((text) => /\d:\d|later/.test(text)),
    [],
  );
});

test("a timer that started before the range runs in from the top", () => {
  const [bar] = layOut(FLOW, { from: 1000 }).bars;
  assert.deepEqual([bar.start, bar.end.event.action], [undefined, "expire"]);
});

test("a message is passed on along one line, and its answer takes the next", () => {
  const events = [message(0, "A", "X", "SETUP"), message(10, "X", "Y", "IAM"), message(20, "Y", "X", "REL")];
  const { rows, items } = layOut({ actors: ACTORS, events });
  assert.deepEqual(
    items.map((/** @type {{row: object}} */ { row }) => rows.indexOf(row)),
    [0, 0, 1],
  );
});

test("messages that cross both arrive after both have left", () => {
  const { items } = layOut({ actors: ACTORS, events: [message(0, "X", "Y", "REL"), message(5, "Y", "X", "ANM")] });
  const [first, second] = items;
  assert.ok(first.row.y < second.row.y && second.row.y < first.arrival.y && second.row.y < second.arrival.y);
});

test("a delayed message arrives after what happens meanwhile", () => {
  const events = [
    message(0, "X", "Y", "IAM", { arrives: 3010 }),
    message(1000, "A", "X", "DISCONNECT"),
    message(3010, "Y", "X", "ACM"),
  ];
  const [late, meanwhile, answer] = layOut({ actors: ACTORS, events }).items;
  assert.ok(meanwhile.row.y < late.arrival.y && late.arrival.y < answer.row.y);
  assert.deepEqual(late.detail.lines, ["takes 3 s"]);
});

test("Mermaid", () => {
  assert.equal(
    toMermaid(FLOW),
    `sequenceDiagram
    title A small flow
    actor n1 as A
    participant n2 as X
    participant n3 as Y
    Note over n1: calls B
    n1-)n2: SETUP
    n2->>n3: IAM
    Note over n3: T8 starts (5 s)
    Note over n1,n3: 5 s later
    Note over n3: T8 expires
    n3--xn2: remoteUserFree (lost)
`,
  );
});

test("PlantUML", () => {
  assert.equal(
    toPlantUml(FLOW),
    `@startuml
title A small flow
actor "A" as n1
participant "X" as n2
participant "Y" as n3
note over n1: calls B
n1 ->> n2: SETUP
n2 -> n3: IAM
hnote over n3: T8 starts (5 s)
... 5 s later ...
hnote over n3: T8 expires
n3 -->x n2: remoteUserFree (lost)
@enduml
`,
  );
});

test("the text ladder", () => {
  assert.equal(
    toLadder(FLOW),
    `A small flow

          A           X                    Y
0:00.000  *           |                    |  A calls B
          |- SETUP -->|                    |
0:00.010  |           |======= IAM =======>|
0:00.020  |           |                    T  Y: T8 starts (5 s)
          :           :                    :  5 s later
0:05.020  |           |                    T  Y: T8 expires
          |           |x~ remoteUserFree ~~|  lost
`,
  );
});

test("prose", () => {
  assert.deepEqual(toProse(FLOW, { hide: ["access", "isup"] }), [
    "0:00.000 A calls B.",
    "0:00.020 At Y, timer T8 starts (5 s).",
    "0:05.020 At Y, timer T8 expires.",
    "0:05.020 Y sends remoteUserFree (lost) to X.",
  ]);
});

test("markup and control characters stay text in every format", () => {
  const nasty = '<b>&"x";\n!include %date() **y** \u001b[2J';
  const flow = {
    title: nasty,
    actors: [{ id: nasty }, { id: "end" }],
    events: [message(0, nasty, "end", nasty, { detail: nasty }), { kind: "note", t: 0, at: "end", text: nasty }],
  };
  for (const text of [toSvg(flow), toMermaid(flow), toPlantUml(flow)]) assert.doesNotMatch(text, /<b>|"x"|\n!include/);
  for (const text of [toMermaid(flow), toPlantUml(flow)]) assert.doesNotMatch(text, /[%*&!]/);
  for (const text of [toSvg(flow), toMermaid(flow), toPlantUml(flow), toLadder(flow)])
    assert.ok(!text.includes("\u001b"));
  assert.match(toMermaid(flow), /title #60;b#62;#38;#34;x#34;#59; /);
  assert.match(toPlantUml(flow), /title <U\+003C>b<U\+003E>/);
});

test("an empty flow, and a message to its own sender, still draw", () => {
  for (const flow of [
    { actors: [], events: [] },
    { actors: [], events: [message(0, "X", "X", "IAM")] },
  ]) {
    for (const write of [toSvg, toMermaid, toPlantUml, toLadder])
      assert.doesNotMatch(write(flow), /NaN|undefined|Infinity/);
  }
});
