// Writing is synchronous: a slow reader then holds the decoder back, and memory stays bounded.
import { closeSync, openSync, statSync, writeSync } from "node:fs";
import { isatty } from "node:tty";
import type { Settings } from "../fence/settings.ts";
import { UsageError } from "./command.ts";
import { fileError, whenReady } from "./system.ts";

export const STDOUT = 1;
export const STDERR = 2;

/** Select Graphic Rendition codes. */
const STYLES = { bold: 1, dim: 2, error: 31, ok: 32, warning: 33 } as const;

/** The reader of standard output has gone, as `head` does. That is no fault. */
export class ReaderGone extends Error {}

export function hasColor(descriptor: number): boolean {
  return isatty(descriptor) && !process.env.NO_COLOR && process.env.TERM !== "dumb";
}

export function styled(descriptor: number, style: keyof typeof STYLES, text: string): string {
  return hasColor(descriptor) ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;
}

/** Text from the input, made unable to steer a terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (control) => (control === "\t" ? " " : "\ufffd"));
}

function writeAll(descriptor: number, data: string | Uint8Array): void {
  const bytes = typeof data === "string" ? Buffer.from(data) : data;
  for (let done = 0; done < bytes.length; ) done += whenReady(() => writeSync(descriptor, bytes, done));
}

export function print(data: string | Uint8Array): void {
  try {
    // A Windows console takes UTF-8 only through Node's stream.
    if (process.platform === "win32" && isatty(STDOUT)) process.stdout.write(Buffer.from(data));
    else writeAll(STDOUT, data);
  } catch (error) {
    throw (error as NodeJS.ErrnoException).code === "EPIPE"
      ? new ReaderGone()
      : fileError("write", "the output", error);
  }
}

export function printJson(value: unknown): void {
  print(`${JSON.stringify(value, null, isatty(STDOUT) ? 2 : undefined)}\n`);
}

/** Writes to standard error. If that is closed, there is nobody left to tell. */
export function tell(text: string): void {
  try {
    writeAll(STDERR, text);
  } catch {}
}

/** A file that is written piece by piece, and made with the first piece. `-` is standard output. */
export class OutputFile {
  readonly #path: string;
  #descriptor: number | undefined;

  constructor(path: string) {
    this.#path = path;
  }

  write(data: string | Uint8Array): void {
    if (this.#path === "-") {
      print(data);
      return;
    }
    try {
      this.#descriptor ??= openSync(this.#path, "w");
      writeAll(this.#descriptor, data);
    } catch (error) {
      throw fileError("write", this.#path, error);
    }
  }

  close(): void {
    if (this.#descriptor !== undefined) closeSync(this.#descriptor);
  }
}

export function writeFile(path: string, data: string | Uint8Array): void {
  const file = new OutputFile(path);
  file.write(data);
  file.close();
}

function identity(path: string): string | undefined {
  try {
    const stats = statSync(path, { bigint: true });
    return stats.isFile() ? `${stats.dev}:${stats.ino}` : undefined;
  } catch {
    return undefined;
  }
}

/** Checks the flags that name files to write, and tells whether one of them takes standard output. */
export function checkOutputs(names: string[], flags: Settings, inputs: string[]): boolean {
  const read = inputs.map((path) => identity(path === "-" ? "/dev/stdin" : path)).filter(Boolean);
  const written = new Map<string, string>(
    ["json", "summary"].filter((name) => name in flags).map((name) => ["-", name]),
  );
  for (const name of names) {
    const path = flags[name];
    if (path === undefined) continue;
    const other = written.get(path);
    if (other)
      throw new UsageError(`--${other} and --${name} both write to ${path === "-" ? "standard output" : path}`);
    if (path !== "-" && read.includes(identity(path)))
      throw new UsageError(`--${name} would overwrite the input, ${path}`);
    written.set(path, name);
  }
  if (flags.pcap === "-" && isatty(STDOUT))
    throw new UsageError("a capture is binary: give --pcap a file, or pipe it on");
  return names.some((name) => flags[name] === "-");
}
