import type { Outline, TraceMessage } from "../../api/index.ts";

/** A time as a scenario writes it: `8.02s`, `90s`, `30min4s`. */
export function timeWord(ms: number): string {
  if (ms < 120_000) return `${ms / 1000}s`;
  return `${Math.floor(ms / 60_000)}min${ms % 60_000 ? `${(ms % 60_000) / 1000}s` : ""}`;
}

const RUN_UNTIL = /^\s*run\s+until\b/i;
const TIMED = /^\s*at\s+\S+/i;
const EXPECT = /^\s*expect\b/i;
const WAIT = /^\s*wait\b/i;

function linesOf(text: string): string[] {
  return text.trim() === "" ? [] : text.trimEnd().split("\n");
}

function textOf(lines: readonly string[]): string {
  return `${lines.join("\n").trimEnd()}\n`;
}

/** A step's words alone, without its time and comment. */
export function stepWords(line: string): string {
  const words = line.replace(TIMED, "").replace(/\s#[^"]*$/, "");
  return words.trim().replace(/\s+/g, " ");
}

/** A scenario with a step added, and where. */
export interface Branch {
  text: string;
  line: number;
  /** How many steps of the old future it has lost. */
  cut: number;
}

/** Adds a step after all that has happened by `now`. Later steps go, and with them what was expected of them. */
export function branch(text: string, { steps }: Outline, now: number, step: string): Branch {
  const lines = linesOf(text);
  const isWait = (line: number): boolean => WAIT.test(lines[line - 1] ?? "");
  const deeds = steps.filter(({ line }) => !isWait(line));
  const future = new Set(deeds.filter(({ t }) => t === undefined || t > now).map(({ line }) => line));
  const lastPast = deeds.findLast(({ line }) => !future.has(line))?.line ?? 0;
  const kept = (each: string, line: number): boolean =>
    !future.has(line) &&
    !RUN_UNTIL.test(each) &&
    !(line > lastPast && isWait(line)) &&
    !(future.size > 0 && EXPECT.test(each));
  const firstExpect = lines.findIndex((each) => EXPECT.test(each));
  const place = lastPast || (deeds[0]?.line ?? (firstExpect < 0 ? lines.length : firstExpect) + 1) - 1;
  const before = lines.slice(0, place).filter((each, index) => kept(each, index + 1));
  const after = lines.slice(place).filter((each, index) => kept(each, place + index + 1));
  return { text: textOf([...before, step, ...after]), line: before.length + 1, cut: future.size };
}

export function withEnd(text: string, end: number): string {
  const lines = linesOf(text);
  const until = `run until ${timeWord(end)}`;
  const at = lines.findIndex((line) => RUN_UNTIL.test(line));
  return textOf(at < 0 ? [...lines, until] : lines.with(at, until));
}

/** Adds a fault on one message: in order of time if that moves no other step, and else after the last step. */
export function withFault(
  text: string,
  { steps }: Outline,
  message: TraceMessage,
  verb: string,
  delay?: number,
): string {
  const { t, from, to, name } = message;
  const fault = `at ${timeWord(t)} ${verb} ${from} -> ${to} ${name}${delay ? ` ${timeWord(delay)}` : ""}`;
  const lines = linesOf(text);
  // A step without a time counts from the line before it.
  const later = steps.find((step) => (step.t ?? Infinity) > t && TIMED.test(lines[step.line - 1] ?? ""));
  return textOf(lines.toSpliced(later ? later.line - 1 : (steps.at(-1)?.line ?? lines.length), 0, fault));
}

export function withoutLines(text: string, unwanted: ReadonlySet<number>): string {
  return textOf(linesOf(text).filter((_, index) => !unwanted.has(index + 1)));
}

/** The same scenario with the default network written out, so that its options have lines to go on. */
export function withNetwork(text: string, { defaultNetwork }: Outline): string {
  if (!defaultNetwork) return text;
  const lines = linesOf(text);
  const body = lines.findIndex((line) => !/^\s*(title\b|#|$)/.test(line));
  return textOf(lines.toSpliced(body < 0 ? lines.length : body, 0, defaultNetwork.trimEnd(), ""));
}

/** Sets an option on a declaration's line, or takes it off if the value is empty. */
export function withOption(text: string, line: number, name: string, value: string): string {
  const lines = text.split("\n");
  const [, code = "", comment = ""] = /^(.*?)(\s+#.*|\s*)$/.exec(lines[line - 1] ?? "") ?? [];
  const words = code.split(/(?<=\S)(?=\s)/);
  const at = words.findIndex((word) => word.trim().toLowerCase().startsWith(`${name.toLowerCase()}=`));
  words.splice(at < 0 ? words.length : at, 1, value === "" ? "" : ` ${name}=${value}`);
  return lines.with(line - 1, words.join("") + comment).join("\n");
}
