// node probe.mjs ringback|wiregasm MODULE CAPTURE HEX… prints, from a new process, the milliseconds taken to load a
// decoder and get the first tree, and then to get each further one.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

const WARM_UP_MS = 500;
const MEASURE_MS = 1000;

const [decoder, module = "", capture = "", ...hexes] = process.argv.slice(2);

/** @returns {Promise<(index: number) => number>} decodes a message, and counts the layers of its tree */
async function loadRingback() {
  /** @type {typeof import("../../www/src/index.ts")} */
  const { init, decode } = await import(module);
  await init();
  return (index) => decode(hexes[index] ?? "", { layer: "mtp3", variant: "itu" }).messages[0]?.tree.length ?? 0;
}

/** Its capture is loaded once, and its trees stay in the wasm's memory: it is spared work that Ringback does. */
async function loadWiregasm() {
  const load = createRequire(import.meta.url)(module);
  const locateFile = (/** @type {string} */ name) => join(dirname(module), name);
  const wiregasm = await load({ locateFile, print() {}, printErr() {}, handleStatus() {} });
  wiregasm.init();
  wiregasm.FS.writeFile("/uploads/calls.pcap", readFileSync(capture));
  const session = new wiregasm.DissectSession("/uploads/calls.pcap");
  session.load();
  return (/** @type {number} */ index) => {
    const { tree, data_sources } = session.getFrame(index + 1);
    const layers = tree.size();
    tree.delete();
    data_sources.delete();
    return layers;
  };
}

const started = performance.now();
const countLayers = await (decoder === "ringback" ? loadRingback() : loadWiregasm());
if (countLayers(0) < 2) throw new Error(`${decoder} did not decode the first message`);
const firstMs = performance.now() - started;

/** @param {number} duration */
function millisecondsEach(duration) {
  const start = performance.now();
  let done = 0;
  while (performance.now() - start < duration) countLayers(done++ % hexes.length);
  return (performance.now() - start) / done;
}

millisecondsEach(WARM_UP_MS);
console.log(JSON.stringify({ firstMs, eachMs: millisecondsEach(MEASURE_MS) }));
