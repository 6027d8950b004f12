/** In a browser or a bundler: the file beside the script. Bundlers know this form, and copy the file. */
export function locateWasm(): URL {
  return new URL(/* @vite-ignore */ "./ringback.wasm", import.meta.url);
}
