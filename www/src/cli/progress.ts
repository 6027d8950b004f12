import { isatty } from "node:tty";
import { printable, STDERR, tell } from "./output.ts";
import type { Source } from "./source.ts";

/** Work that ends sooner shows no line at all. */
const QUIET_MS = 500;
const REDRAW_MS = 100;
const LONGEST_LINE = 70;
const CLEAR_LINE = "\r\x1b[K";

/** One line on a terminal's standard error that says how far long work has come. */
export class Progress {
  #nextDraw = isatty(STDERR) && process.env.TERM !== "dumb" ? performance.now() + QUIET_MS : Infinity;
  #isShown = false;

  show(text: string): void {
    if (performance.now() < this.#nextDraw) return;
    this.#nextDraw = performance.now() + REDRAW_MS;
    this.#isShown = true;
    tell(CLEAR_LINE + printable(text).slice(-LONGEST_LINE));
  }

  clear(): void {
    if (this.#isShown) tell(CLEAR_LINE);
    this.#isShown = false;
  }
}

/** A source's chunks, with a progress line for as long as they are being read. */
export function* withProgress({ name, size, chunks }: Source): Generator<Uint8Array> {
  const progress = new Progress();
  const megabytes = (bytes: number): string => `${(bytes / 1e6).toFixed(1)} MB`;
  let done = 0;
  try {
    for (const chunk of chunks) {
      yield chunk;
      done += chunk.length;
      progress.show(
        `${name}: ${megabytes(done)}${size ? ` of ${megabytes(size)} (${Math.floor((100 * done) / size)}%)` : ""}`,
      );
    }
  } finally {
    progress.clear();
  }
}
