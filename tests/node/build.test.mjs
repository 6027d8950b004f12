import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { checkBudget } from "../../scripts/lib/site.mjs";
import { ROOT } from "./support.mjs";

test("the budget counts all the embed's files, gzipped", () => {
  checkBudget([new Uint8Array(100_000), randomBytes(600)], 1000);
  assert.throws(() => checkBudget([randomBytes(600), randomBytes(600)], 1000), /wasm-pack\.toml allows 1000/);
});

test("the lock files tie nobody to a mirror", () => {
  assert.doesNotMatch(readFileSync(join(ROOT, "package-lock.json"), "utf8"), /"resolved"/);
  const sources = new Set(readFileSync(join(ROOT, "Cargo.lock"), "utf8").match(/(?<=^source = ").*(?=")/gm));
  assert.deepEqual([...sources], ["registry+https://github.com/rust-lang/crates.io-index"]);
});

test("the site names the licences of the crates and packages that it holds", () => {
  const licenses = readFileSync(join(ROOT, "www/dist/licenses.txt"), "utf8");
  for (const name of ["lit-html", "@codemirror/view", "inter", "serde-wasm-bindgen", "miniz_oxide"])
    assert.ok(licenses.includes(name), name);
});
