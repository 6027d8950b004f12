/** A worker has no copy of its own: the page posts it the compiled module. */
export function locateWasm(): never {
  throw new Error("A worker must pass the page's module to init()");
}
