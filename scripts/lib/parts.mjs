// What the build makes, and from which wasm.
import { buildNode, buildPage } from "./bundle.mjs";
import { Stop, say } from "./shell.mjs";
import { buildWasm } from "./wasm.mjs";

/** @type {Record<string, { wasm: import("./wasm.mjs").Flavour, make?: (dev: boolean) => unknown }>} */
const PARTS = {
  wasm: { wasm: "full" },
  cli: { wasm: "full", make: buildNode },
  page: { wasm: "full", make: buildPage },
};

/** Builds the named parts, or all. @param {string[]} names @param {boolean} dev */
export async function buildParts(names, dev) {
  for (const name of names.length > 0 ? names : Object.keys(PARTS)) {
    const part = PARTS[name];
    if (!part) throw new Stop(`There is no part "${name}". The parts are: ${Object.keys(PARTS).join(", ")}`);
    await buildWasm(part.wasm, dev);
    if (!part.make) continue;
    say(`Building: ${name}`);
    await part.make(dev);
  }
}
