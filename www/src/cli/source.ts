import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { isatty } from "node:tty";
import { scenarioText } from "../api/index.ts";
import { Unusable } from "./command.ts";
import { tell } from "./output.ts";
import { fileError, whenReady } from "./system.ts";

const STDIN = 0;
const CHUNK_BYTES = 64 * 1024;
const MIB = 1024 * 1024;
/** The most that is read of a scenario, a Markdown file or JSON, or of anything that is drawn. */
const MAX_WHOLE_BYTES = 64 * MIB;

/** Bytes that are read once, from start to end. */
export interface Source {
  name: string;
  /** Unknown for a pipe. */
  size?: number;
  /** Each chunk is good only until the next is asked for. */
  chunks: Iterable<Uint8Array>;
}

function* readChunks(descriptor: number, name: string): Generator<Uint8Array> {
  const buffer = new Uint8Array(CHUNK_BYTES);
  const read = (): number => {
    try {
      return whenReady(() => readSync(descriptor, buffer));
    } catch (error) {
      // This is how Windows ends a pipe.
      if ((error as NodeJS.ErrnoException).code === "EOF") return 0;
      throw fileError("read", name, error);
    }
  };
  try {
    for (let length = read(); length > 0; length = read()) yield buffer.subarray(0, length);
  } finally {
    if (descriptor !== STDIN) closeSync(descriptor);
  }
}

/** A file, or standard input for `-`. */
export function openSource(path = "-"): Source {
  const name = path === "-" ? "stdin" : path;
  if (path === "-" && isatty(STDIN)) tell("Reading from the keyboard: paste or type, then press Ctrl-D.\n");
  try {
    const descriptor = path === "-" ? STDIN : openSync(path, "r");
    const stats = fstatSync(descriptor);
    return { name, size: stats.isFile() ? stats.size : undefined, chunks: readChunks(descriptor, name) };
  } catch (error) {
    throw fileError("read", name, error);
  }
}

export function readWhole({ name, chunks }: Source): Buffer {
  const pieces: Uint8Array[] = [];
  let size = 0;
  for (const chunk of chunks) {
    size += chunk.length;
    if (size > MAX_WHOLE_BYTES) throw new Unusable(`${name} is over the limit of ${MAX_WHOLE_BYTES / MIB} MiB`);
    pieces.push(new Uint8Array(chunk));
  }
  return Buffer.concat(pieces);
}

/** A text file, in whichever common encoding. The wasm must be loaded. */
export function readText(source: Source): string {
  return scenarioText(readWhole(source));
}
