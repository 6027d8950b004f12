import { ensureNodeModules } from "./tools.mjs";

/** Installs what is missing, then builds the named parts, or all. @param {string[]} names @param {boolean} dev */
export async function build(names = [], dev = false) {
  ensureNodeModules();
  // Only now are the packages there that this module imports.
  const { buildParts } = await import("./parts.mjs");
  await buildParts(names, dev);
}
