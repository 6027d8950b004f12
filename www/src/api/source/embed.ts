/** In the embed: its own, smaller file, beside the script. */
export function locateWasm(): URL {
  return new URL(/* @vite-ignore */ "./embed.wasm", import.meta.url);
}
