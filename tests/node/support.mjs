import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { ROOT } from "../../scripts/lib/shell.mjs";

export { ROOT };
export const CLI = join(ROOT, "www/lib/cli.js");

/**
 * Runs the built command.
 * @param {string[]} args @param {string | Uint8Array} input @param {import("node:child_process").SpawnSyncOptions} options
 * @returns {{ status: number | null, stdout: string, stderr: string }}
 */
export function ringback(args, input = "", options = {}) {
  return spawnSync(process.execPath, [CLI, ...args], { input, encoding: "utf8", maxBuffer: 1 << 28, ...options });
}

/** A new folder outside the checkout, removed when the process ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "ringback-"));
  process.once("exit", () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/**
 * The exports of the whole internal API, with its wasm loaded, and of other modules of www/src.
 * They are bundled first, since Node 20 reads no TypeScript.
 * @param {string[]} paths as in "diagram/index.ts"
 */
export async function importSource(...paths) {
  const { bundleForNode } = await import("../../scripts/lib/bundle.mjs");
  const folder = scratchFolder();
  const lines = ["api/index.ts", ...paths].map(
    (path) => `export * from ${JSON.stringify(join(ROOT, "www/src", path))};`,
  );
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  writeFileSync(join(folder, "entry.js"), lines.join("\n"));
  await bundleForNode({ bundle: join(folder, "entry.js") }, folder);
  const exports = await import(pathToFileURL(join(folder, "bundle.js")).href);
  await exports.init(readFileSync(join(ROOT, "www/pkg/full/ringback_bg.wasm")));
  return exports;
}
