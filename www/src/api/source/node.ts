import { readFileSync } from "node:fs";

/** In Node, whose `fetch` reads no files: the bytes of the file beside the script. */
export function locateWasm(): BufferSource {
  return readFileSync(new URL(/* @vite-ignore */ "./ringback.wasm", import.meta.url));
}
