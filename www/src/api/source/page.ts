import address from "../../../pkg/full/ringback_bg.wasm?url";

/** In the playground: an asset whose name changes with its content, so that no cache pairs it with the wrong script. */
export function locateWasm(): string {
  return address;
}
