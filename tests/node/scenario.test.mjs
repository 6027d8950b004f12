import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { importSource, ROOT } from "./support.mjs";

const { run, Simulation } = await importSource();
const REQUEST = "B is busy\nA calls B\nA requests ccbs\n";

test("a trace is plain data with the documented keys", () => {
  const { actors, events, problems } = run(REQUEST);
  assert.deepEqual(problems, []);
  assert.deepEqual(actors[1], { id: "OLE", kind: "exchange" });
  const { hex, why, detail, ...request } = events.find((event) => event.name === "ccbsRequest");
  assert.deepEqual(request, {
    t: 2010,
    arrives: 2030,
    kind: "message",
    from: "OLE",
    to: "DLE",
    layer: "mtp3",
    protocol: "tcap",
    name: "ccbsRequest",
    ref: "Q.733.3 §3.5.1.1.1.1",
    line: 3,
  });
  assert.match(hex, /^832c0119/);
  assert.match(`${why} ${detail}`, /CCBS.*3125550102/);
});

test("a scenario may come as bytes in any common encoding", () => {
  const text = `title Café\n${REQUEST}`;
  for (const bytes of [Buffer.from(text), Buffer.from(`\ufeff${text}`, "utf16le"), Buffer.from(text, "latin1")]) {
    assert.deepEqual(run(bytes), run(text));
  }
  assert.throws(() => run(undefined), TypeError);
});

test("a simulation is stepped and acted on", () => {
  const simulation = new Simulation(REQUEST);
  assert.equal(simulation.step()[0].text, "is busy");
  simulation.advanceTo(10_000);
  assert.deepEqual(simulation.act("B is free"), []);
  simulation.advanceTo(16_000);
  assert.equal(simulation.now, 16_000);
  assert.equal(simulation.state().nodes[0].status, "recall");
  while (simulation.step());
  assert.ok(simulation.trace().events.some((event) => event.name === "T4" && event.action === "expire"));
  simulation.free();
  assert.throws(() => simulation.state(), /freed/);
});

test("a trace holds the very events that stepping gives, whatever characters they have", () => {
  const flows = readdirSync(join(ROOT, "gallery"), { recursive: true }).filter((name) => name.endsWith(".flow"));
  const texts = flows.map((name) => readFileSync(join(ROOT, "gallery", name), "utf8"));
  const seen = new Set();
  for (const text of [...texts, 'A calls B uui="é→😀"\nB answers']) {
    const simulation = new Simulation(text);
    const stepped = [];
    for (let events = simulation.step(); events; events = simulation.step()) stepped.push(...events);
    assert.equal(JSON.stringify(run(text).events), JSON.stringify(stepped));
    for (const event of stepped) for (const key of Object.keys(event)) seen.add(key);
    simulation.free();
  }
  for (const key of ["detail", "lost", "duration", "routine", "step"]) assert.ok(seen.has(key), key);
});
