// node probe.mjs ringback|wiregasm MODULE CAPTURE HEX… prints, from a new process, the milliseconds taken to load a
// decoder and get the first tree, and then to get each further one.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

const WARM_UP_MS = 500;
const MEASURE_MS = 1000;

const [decoder, module = "", capture = "", ...hexes] = process.argv.slice(2);

/** @returns {Promise<(index: number) => number>} decodes a message, and counts the nodes of its tree */
async function loadRingback() {
  /** @type {typeof import("../../www/src/index.ts")} */
  const { init, decode } = await import(module);
  await init();
  /** @type {(nodes?: import("../../www/src/index.ts").Node[]) => number} */
  const count = (nodes = []) => nodes.reduce((sum, node) => sum + 1 + count(node.children), 0);
  return (index) => count(decode(hexes[index] ?? "", { layer: "mtp3", variant: "itu" }).messages[0]?.tree);
}

/** Its capture is loaded once, which spares it work that Ringback does for each message. */
async function loadWiregasm() {
  const load = createRequire(import.meta.url)(module);
  const locateFile = (/** @type {string} */ name) => join(dirname(module), name);
  const wiregasm = await load({ locateFile, print() {}, printErr() {}, handleStatus() {} });
  wiregasm.init();
  wiregasm.FS.writeFile("/uploads/calls.pcap", readFileSync(capture));
  const session = new wiregasm.DissectSession("/uploads/calls.pcap");
  session.load();
  /** @typedef {{ size(): number, get(index: number): { tree: Tree }, delete(): void }} Tree */
  /** Its nodes become JavaScript values only as they are asked for. @type {(tree: Tree) => number} */
  const count = (tree) => {
    let sum = tree.size();
    for (let index = 0; index < tree.size(); index++) sum += count(tree.get(index).tree);
    tree.delete();
    return sum;
  };
  return (/** @type {number} */ index) => {
    const frame = session.getFrame(index + 1);
    frame.data_sources.delete();
    return count(frame.tree);
  };
}

const started = performance.now();
const treeSize = await (decoder === "ringback" ? loadRingback() : loadWiregasm());
if (treeSize(0) < 20) throw new Error(`${decoder} did not decode the first message`);
const firstMs = performance.now() - started;

/** @param {number} duration */
function millisecondsEach(duration) {
  const start = performance.now();
  let done = 0;
  while (performance.now() - start < duration) treeSize(done++ % hexes.length);
  return (performance.now() - start) / done;
}

millisecondsEach(WARM_UP_MS);
console.log(JSON.stringify({ firstMs, eachMs: millisecondsEach(MEASURE_MS) }));
