// Builds a trace's events from the numbers and the text that web/src/tape.rs packs them in.
import type { Carrier, Layer, TimerAction, Trace, TraceEvent } from "./types.ts";

type EventOf<Kind> = Extract<TraceEvent, { kind: Kind }>;

const ABSENT = -1;

class Tape {
  readonly #numbers: Float64Array;
  readonly #text: string;
  #index = 0;
  #offset = 0;

  constructor(numbers: Float64Array, text: string) {
    this.#numbers = numbers;
    this.#text = text;
  }

  get isAtEnd(): boolean {
    return this.#index >= this.#numbers.length;
  }

  /** Whether the next value is there. If not, it is passed over. */
  has(): boolean {
    if (this.#numbers[this.#index] !== ABSENT) return true;
    this.#index++;
    return false;
  }

  number(): number {
    return this.#numbers[this.#index++] ?? ABSENT;
  }

  flag(): boolean {
    return this.number() === 1;
  }

  text(): string {
    const start = this.#offset;
    this.#offset += this.number();
    return this.#text.slice(start, this.#offset);
  }
}

function message(tape: Tape): EventOf<"message"> {
  const event = {
    kind: "message",
    t: tape.number(),
    arrives: tape.number(),
    from: tape.text(),
    to: tape.text(),
    layer: tape.text() as Layer,
    protocol: tape.text() as Carrier,
    name: tape.text(),
  } as EventOf<"message">;
  if (tape.has()) event.detail = tape.text();
  event.hex = tape.text();
  event.ref = tape.text();
  event.why = tape.text();
  if (tape.has()) event.line = tape.number();
  if (tape.has()) event.lost = tape.flag();
  return event;
}

function timer(tape: Tape): EventOf<"timer"> {
  const event: EventOf<"timer"> = {
    kind: "timer",
    t: tape.number(),
    at: tape.text(),
    name: tape.text(),
    action: tape.text() as TimerAction,
    id: tape.number(),
  };
  if (tape.has()) event.duration = tape.number();
  if (tape.has()) event.ref = tape.text();
  if (tape.has()) event.why = tape.text();
  if (tape.has()) event.routine = tape.flag();
  return event;
}

function note(tape: Tape): EventOf<"note"> {
  const event: EventOf<"note"> = { kind: "note", t: tape.number(), at: tape.text(), text: tape.text() };
  if (tape.has()) event.ref = tape.text();
  if (tape.has()) event.line = tape.number();
  if (tape.has()) event.step = tape.flag();
  return event;
}

export function unpack([trace, numbers, text]: [Trace, Float64Array, string]): Trace {
  const tape = new Tape(numbers, text);
  while (!tape.isAtEnd) {
    const kind = tape.number();
    trace.events.push(kind === 0 ? message(tape) : kind === 1 ? timer(tape) : note(tape));
  }
  return trace;
}
