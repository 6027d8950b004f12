// node fuzz/links.mjs [SECONDS]: a damaged share link must open whole or say that it is damaged.
import assert from "node:assert/strict";
import { deflateSync } from "node:zlib";
import { importSource } from "../tests/node/support.mjs";

const { LinkError, readLink } = await importSource("page/link.ts");
const SEEDS = [
  { view: "simulate", state: { text: "B is busy\nA calls B\nA requests ccbs" } },
  { view: "build", state: { hex: "8564004b0001000c020003829101", layer: "mtp3", variant: "itu" } },
];

let state = 1;
/** @param {number} bound */
function below(bound) {
  state = (Math.imul(state, 1_103_515_245) + 12_345) >>> 0;
  return (state >>> 8) % bound;
}

/** @param {Buffer} bytes */
function damaged(bytes) {
  const at = below(bytes.length);
  const [before, after, other] = [bytes.subarray(0, at), bytes.subarray(at), Buffer.of(below(256))];
  return Buffer.concat(
    [[before], [before, other, after], [before, other, after.subarray(1)], [before, after.subarray(1)]][below(4)] ?? [],
  );
}

const end = Date.now() + 1000 * Number(process.argv[2] ?? 600);
let count = 0;
for (; Date.now() < end; count++) {
  const seed = SEEDS[below(SEEDS.length)];
  // The damage is done to the JSON, the packed bytes or the link's text.
  const stage = below(3);
  const json = Buffer.from(JSON.stringify(seed));
  const packed = deflateSync(stage === 0 ? damaged(json) : json);
  const text = Buffer.from(`#v1.${(stage === 1 ? damaged(packed) : packed).toString("base64url")}`);
  const fragment = (stage === 2 ? damaged(text) : text).toString("latin1");
  const shared = await readLink(fragment).catch((/** @type {unknown} */ error) =>
    assert(error instanceof LinkError, fragment),
  );
  if (shared && stage > 0) assert.deepEqual(shared, seed, fragment);
}
console.log(`${count} links`);
