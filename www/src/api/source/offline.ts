/** In the single-file playground: gzipped base64 in an element, since a `file:` page can fetch nothing. */
export function locateWasm(): Promise<ArrayBuffer> {
  const base64 = document.getElementById("ringback-wasm")?.textContent ?? "";
  const packed = new Blob([Uint8Array.from(atob(base64), (character) => character.charCodeAt(0))]);
  return new Response(packed.stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
}
