import {
  type Flow,
  type FlowEvent,
  type FlowMessage,
  type FlowOptions,
  type FlowTimer,
  type Protocol,
  shownEvents,
} from "./flow.ts";

export const PROTOCOL_NAMES: Record<Protocol, string> = { isup: "ISUP", tcap: "TCAP", access: "Access" };

/** A message that takes this many milliseconds or more has been held up. */
const LATE_MS = 250;

/** A moment as `0:08.010`, or `1:30:00.000`. */
export function clockText(ms: number): string {
  const whole = Math.round(Math.abs(ms));
  const pad = (value: number, digits: number): string => String(Math.floor(value)).padStart(digits, "0");
  const minutes = Math.floor(whole / 60_000);
  const head = minutes < 60 ? minutes : `${Math.floor(minutes / 60)}:${pad(minutes % 60, 2)}`;
  return `${ms < 0 ? "-" : ""}${head}:${pad((whole / 1000) % 60, 2)}.${pad(whole % 1000, 3)}`;
}

/** A length of time in its two largest units: `20 ms`, `4.5 s`, `29 min 58 s`, `1 h 30 min`. */
export function durationText(ms: number): string {
  if (ms < 1000) return `${Math.round(ms)} ms`;
  if (ms < 59_950) return `${Math.round(ms / 100) / 10} s`;
  const seconds = Math.round(ms / 1000);
  const [count, large, small] = seconds < 3600 ? [seconds, "min", "s"] : [Math.round(seconds / 60), "h", "min"];
  return `${Math.floor(count / 60)} ${large}${count % 60 ? ` ${count % 60} ${small}` : ""}`;
}

/** Text on one line, without the characters that would steer a terminal, reorder text or make XML ill-formed. */
export function plain(text: string): string {
  return text
    .replace(/[\t\n\r\u2028\u2029]/g, " ")
    .replace(/[\p{Cc}\p{Cs}\u202a-\u202e\u2066-\u2069\ufffe\uffff]/gu, "\ufffd");
}

export function isLate({ t, arrives = t, lost }: FlowMessage): boolean {
  return !lost && arrives - t >= LATE_MS;
}

/** What is written under a message's arrow. */
export function detailText(message: FlowMessage): string {
  const { t, arrives = t, detail, lost } = message;
  return [detail, lost && "lost", isLate(message) && `takes ${durationText(arrives - t)}`].filter(Boolean).join(", ");
}

/** A message's name and detail, for formats that have one label for each arrow. */
export function messageLabel(message: FlowMessage): string {
  const detail = detailText(message);
  return detail ? `${message.name} (${detail})` : message.name;
}

export function timerText({ name, action, duration }: FlowTimer): string {
  if (action !== "start") return `${name} ${action === "stop" ? "stops" : "expires"}`;
  return `${name} starts${duration === undefined ? "" : ` (${durationText(duration)})`}`;
}

/** An event as a sentence. */
export function sentence(event: FlowEvent, { times = true }: FlowOptions = {}): string {
  const when = times ? `${clockText(event.t)} ` : "";
  if (event.kind === "message") return plain(`${when}${event.from} sends ${messageLabel(event)} to ${event.to}.`);
  if (event.kind === "timer") return plain(`${when}At ${event.at}, timer ${timerText(event)}.`);
  return plain(`${when}${event.at}${event.step ? "" : ":"} ${event.text}.`);
}

/** The diagram in words, one sentence for each event. */
export function toProse(flow: Flow, options: FlowOptions = {}): string[] {
  return shownEvents(flow, options).map(({ event }) => sentence(event, options));
}
