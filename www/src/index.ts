// The package's public interface.
export type * from "./api/types.ts";
export { init, type WasmSource } from "./api/wasm.ts";
