// The Vite builds: one for each place where the code runs.
import { chmodSync, copyFileSync, existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { build, mergeConfig } from "vite";
import { ROOT } from "./shell.mjs";
import { wasmFiles } from "./wasm.mjs";

export const DIST = join(ROOT, "www/dist");
export const LIB = join(ROOT, "www/lib");

/** Picks the module of www/src/api/source that says where the wasm is. @param {string} name @returns {import("vite").Plugin} */
function wasmSource(name) {
  const path = join(ROOT, `www/src/api/source/${name}.ts`);
  return { name: "wasm-source", enforce: "pre", resolveId: (id) => (id === "#wasm-source" ? path : null) };
}

/** @param {string} source which wasm source to use @param {boolean} dev @param {import("vite").InlineConfig} own */
export function bundle(source, dev, own) {
  /** @type {import("vite").InlineConfig} */
  const common = {
    configFile: false,
    root: join(ROOT, "www"),
    base: "./",
    logLevel: "warn",
    plugins: [wasmSource(source)],
    worker: { plugins: () => [wasmSource("worker")] },
    build: { target: "es2023", minify: !dev, emptyOutDir: false, reportCompressedSize: false },
  };
  return build(mergeConfig(common, own));
}

/** @param {boolean} dev */
export async function buildPage(dev) {
  if (!existsSync(join(ROOT, "www/index.html"))) return;
  rmSync(join(DIST, "assets"), { recursive: true, force: true });
  await bundle("page", dev, { build: { outDir: DIST, assetsInlineLimit: 0, modulePreload: { polyfill: false } } });
}

/** @param {Record<string, string>} input the entries, by the names of their files @param {string} outDir */
export function bundleForNode(input, outDir) {
  const output = { entryFileNames: "[name].js", chunkFileNames: "chunks-[name].js" };
  return bundle("node", true, {
    ssr: { noExternal: true },
    build: { ssr: true, outDir, copyPublicDir: false, rolldownOptions: { input, output } },
  });
}

/** The command, and the API for Node. */
export async function buildNode() {
  await bundleForNode({ cli: join(ROOT, "www/src/cli/main.ts"), node: join(ROOT, "www/src/index.ts") }, LIB);
  chmodSync(join(LIB, "cli.js"), 0o755);
  copyFileSync(wasmFiles("full").wasm, join(LIB, "ringback.wasm"));
}
