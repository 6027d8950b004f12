import { locateWasm } from "#wasm-source";
import * as bindings from "../../pkg/full/ringback.js";

/** The wasm file: compiled, as bytes, as a response, or by its address. */
export type WasmSource = WebAssembly.Module | BufferSource | Response | URL | string;

let loading: Promise<void> | undefined;
let compiled: WebAssembly.Module | undefined;

/** Loads the wasm, once. After it, every function is synchronous. `source` replaces the file beside the script. */
export function init(source?: WasmSource): Promise<void> {
  loading ??= load(source ?? locateWasm()).catch((error: unknown) => {
    loading = undefined;
    throw error;
  });
  return loading;
}

async function load(source: WasmSource | Promise<WasmSource>): Promise<void> {
  const module = await compile(await source);
  // Only a page may refuse to wait. The other way looks at `Request`, for which Node first loads its HTTP client.
  if (typeof document === "undefined") bindings.initSync({ module });
  else await bindings.default({ module_or_path: module });
  compiled = module;
}

async function compile(source: WasmSource): Promise<WebAssembly.Module> {
  if (source instanceof WebAssembly.Module) return source;
  if (source instanceof ArrayBuffer || ArrayBuffer.isView(source)) return WebAssembly.compile(source as BufferSource);
  const response = typeof source === "string" || source instanceof URL ? await fetch(source) : (source as Response);
  if (!response.ok) throw new Error(`Ringback could not load ${response.url}: HTTP status ${response.status}`);
  // Some static hosts don't know the type, and streaming insists on it.
  return response.headers.get("content-type") === "application/wasm"
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer());
}

/** The loaded module, which a worker can take in `init` without fetching or compiling it again. */
export function compiledModule(): WebAssembly.Module {
  if (!compiled) throw new Error("Ringback is not loaded: call `await init()` first");
  return compiled;
}

/** What the web crate exports. Throws before `init` has finished. */
export function wasm(): typeof bindings {
  compiledModule();
  return bindings;
}
