// The TypeScript declarations of the JSON types, which ts-rs writes from the Rust types in a test run.
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { filesUnder, ROOT } from "./shell.mjs";

export const TYPES_FILE = join(ROOT, "www/src/api/types.ts");
const EXPORT_FOLDER = "target/types";

/** Clears the last export, and gives the environment in which `cargo test --features ts` makes a new one. */
export function prepareExport() {
  rmSync(join(ROOT, EXPORT_FOLDER), { recursive: true, force: true });
  return { TS_RS_EXPORT_DIR: join(ROOT, EXPORT_FOLDER), TS_RS_LARGE_INT: "number" };
}

/** The exported declarations, as one module. */
export function exportedTypes() {
  const declarations = filesUnder(EXPORT_FOLDER).map((file) =>
    readFileSync(join(ROOT, file), "utf8")
      .replace(/^(\/\/|import ).*\n/gm, "")
      .replace(/\/\*\*\n \* (.*)\n \*\//g, "/** $1 */")
      .replace(/ +$/gm, "")
      .trim(),
  );
  return `${["// Generated from the Rust types by `npm run types`. Do not edit.", ...declarations].join("\n\n")}\n`;
}
