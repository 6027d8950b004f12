import { getSystemErrorMap } from "node:util";
import { Unusable } from "./command.ts";

const RETRY_MS = 2;

/** A failed system call, in the user's words. */
export function fileError(verb: string, name: string, error: unknown): Unusable {
  const { errno = 0, message } = error as NodeJS.ErrnoException;
  return new Unusable(`can't ${verb} ${name}: ${getSystemErrorMap().get(errno)?.[1] ?? message}`);
}

/** Waits for a pipe that another program has left non-blocking. */
export function whenReady(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS);
    }
  }
}
