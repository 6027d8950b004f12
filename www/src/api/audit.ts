import { Capture, type DecodeOptions, inputBytes } from "./input.ts";
import type { AuditResult } from "./types.ts";
import { wasm } from "./wasm.ts";

/** The wasm's memory never shrinks, so a large file goes in by pieces of this many bytes. */
const PIECE_BYTES = 1 << 20;

/** Groups a capture or a pasted log into calls, and reports what breaks a rule. */
export function audit(input: string | Uint8Array | ArrayBuffer, options: DecodeOptions = {}): AuditResult {
  const bytes = inputBytes(input);
  const capture = new Capture(options);
  try {
    for (let start = 0; start < bytes.length && !capture.stopped; start += PIECE_BYTES) {
      capture.push(bytes.subarray(start, start + PIECE_BYTES));
    }
    capture.finish();
    return auditCapture(capture);
  } finally {
    capture.free();
  }
}

/** As `audit`, for a capture that is read already. Its filter has no effect. */
export function auditCapture(capture: Capture): AuditResult {
  return wasm().audit(capture.handle);
}
