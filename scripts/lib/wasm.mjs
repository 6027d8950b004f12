// Builds the web crate as wasm-pack.toml says.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "smol-toml";
import { ROOT, run, say, unlessCurrent } from "./shell.mjs";
import { ensureWasmToolchain } from "./tools.mjs";

/**
 * @typedef {"full" | "embed"} Flavour
 * @typedef {{ profile: string, features: string[], "out-dir": string, "wasm-opt": string[] }} FlavourSettings
 * @typedef {{ crate: string, target: string, "out-name": string, budget: { "embed-gzip-bytes": number } }} Common
 */

export const settings = /** @type {Common & Record<Flavour, FlavourSettings>} */ (
  /** @type {unknown} */ (parse(readFileSync(join(ROOT, "wasm-pack.toml"), "utf8")))
);

const SOURCES = ["Cargo.toml", "Cargo.lock", "core/Cargo.toml", "core/src", "web/Cargo.toml", "web/src"];

/** The wasm file of a flavour, and the script that binds it. @param {Flavour} flavour */
export function wasmFiles(flavour) {
  const stem = join(ROOT, settings[flavour]["out-dir"], settings["out-name"]);
  return { wasm: `${stem}_bg.wasm`, glue: `${stem}.js`, types: `${stem}.d.ts` };
}

/** Builds one flavour, unless nothing that it is made from has changed. @param {Flavour} flavour @param {boolean} dev */
export async function buildWasm(flavour, dev) {
  const { profile, features, "out-dir": folder, "wasm-opt": passes } = settings[flavour];
  const name = dev ? "dev" : profile;
  const command = [
    ...["wasm-pack", "--log-level", "error", "build", settings.crate, "--target", settings.target],
    ...["--out-dir", join(ROOT, folder), "--out-name", settings["out-name"]],
    ...(name === "dev" || name === "release" ? [`--${name}`] : ["--profile", name]),
    // The other modes insist on a target that rustup installed.
    ...["--mode", "force", "--no-pack", "--no-gitignore", "--no-opt"],
    ...["--", "--no-default-features", `--features=${features.join(",")}`],
  ];
  const { wasm } = wasmFiles(flavour);
  await unlessCurrent(`wasm-${flavour}`, { result: wasm, sources: SOURCES, settings: [name, features, passes] }, () => {
    const env = ensureWasmToolchain();
    say(`Building the ${flavour} wasm (${name})`);
    run(command, { env });
    if (!dev) run(["wasm-opt", ...passes, "--strip-debug", "--strip-producers", wasm, "-o", wasm]);
  });
}
