// What all the Vite builds share.
import { join } from "node:path";
import { build, mergeConfig } from "vite";
import { ROOT } from "./shell.mjs";

export const DIST = join(ROOT, "www/dist");
export const LIB = join(ROOT, "www/lib");

/** Picks the module of www/src/api/source that says where the wasm is. @param {string} name @returns {import("vite").Plugin} */
function wasmSource(name) {
  const path = join(ROOT, `www/src/api/source/${name}.ts`);
  return { name: "wasm-source", enforce: "pre", resolveId: (id) => (id === "#wasm-source" ? path : null) };
}

/** The comment keeps our own build off the wasm's address, but users' bundlers must follow it. @type {import("vite").Plugin} */
const revealWasmAddress = {
  name: "reveal-wasm-address",
  generateBundle(_, files) {
    for (const file of Object.values(files))
      if (file.type === "chunk") file.code = file.code.replace(/\/\* @vite-ignore \*\/\s*/g, "");
  },
};

/** @param {string} source which wasm source to use @param {import("vite").InlineConfig} own */
export function bundle(source, own) {
  /** @type {import("vite").InlineConfig} */
  const common = {
    configFile: false,
    root: join(ROOT, "www"),
    base: "./",
    logLevel: "warn",
    plugins: [wasmSource(source), revealWasmAddress],
    worker: { plugins: () => [wasmSource("worker")] },
    build: {
      target: "es2023",
      emptyOutDir: false,
      reportCompressedSize: false,
      modulePreload: { polyfill: false },
      chunkSizeWarningLimit: Infinity,
      rolldownOptions: { checks: { bundlerTimings: false } },
    },
  };
  return build(mergeConfig(common, own));
}

/** One module that imports nothing. @param {string} entry @param {string} outDir @param {string} name @param {boolean} minify @returns {import("vite").BuildEnvironmentOptions} */
export function singleModule(entry, outDir, name, minify) {
  const lib = { entry: join(ROOT, entry), formats: /** @type {["es"]} */ (["es"]), fileName: () => name };
  return { lib, outDir, minify, copyPublicDir: false, rolldownOptions: { output: { minify, codeSplitting: false } } };
}

/** One file for each entry, since Node loads an import only after its importer. @param {Record<string, string>} entries by the names of their files @param {string} outDir */
export async function bundleForNode(entries, outDir) {
  for (const [name, input] of Object.entries(entries)) {
    const output = { entryFileNames: `${name}.js`, codeSplitting: false };
    await bundle("node", {
      ssr: { noExternal: true },
      build: { ssr: true, outDir, copyPublicDir: false, rolldownOptions: { input, output } },
    });
  }
}
