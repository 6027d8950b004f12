import { readFileSync } from "node:fs";

/** In Node, whose `fetch` reads no files: the file beside the script. Compiling it in one go is quickest. */
export function locateWasm(): WebAssembly.Module {
  return new WebAssembly.Module(readFileSync(new URL(/* @vite-ignore */ "./ringback.wasm", import.meta.url)));
}
