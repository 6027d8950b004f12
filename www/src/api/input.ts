import type * as bindings from "../../pkg/full/ringback.js";
import type {
  Carrier,
  Direction,
  InputProblem,
  Layer,
  Node,
  Problem,
  Reading,
  Severity,
  Trace,
  Variant,
} from "./types.ts";
import { wasm } from "./wasm.ts";

export interface DecodeOptions {
  /** Where the bytes start. It is detected if left out. */
  layer?: Layer | undefined;
  /** Likewise detected if left out. */
  variant?: Variant | undefined;
  /** Takes each line of hex as one message. */
  lines?: boolean | undefined;
}

/** Where and when a message was seen. */
export interface MessageOrigin {
  /** From 1, as in Wireshark. The messages of one packet share it. */
  frame: number;
  /** Milliseconds since the start of 1970. A log without a year is put in 1970, and one without a date on its first day. */
  time?: number;
  /** The line of a text on which it starts. */
  line?: number;
  direction?: Direction;
  /** A point code, an address or a side. */
  from?: string;
  to?: string;
}

/** What `fields` is made of. */
export type FieldValue = null | boolean | number | string | FieldValue[] | { [key: string]: FieldValue };

export interface DecodedMessage extends Reading, MessageOrigin {
  /** The frame from its first layer, without a frame check sequence. */
  hex: string;
  name: string;
  summary: string;
  /** Plain data, from which `encode` gives `hex` again. */
  fields: { [key: string]: FieldValue };
  tree: Node[];
  problems: Problem[];
  /** The octets that a log gave only as words. */
  rebuilt?: { offset: number; length: number }[];
  /** Other readings that fit too. */
  alternatives?: Reading[];
  /** It was put together from SCCP segments, the last of which is in this frame. */
  reassembled?: true;
}

export interface DecodeResult {
  messages: DecodedMessage[];
  /** About the input as a whole. */
  problems: InputProblem[];
  /** What the input was recognised as, in words. */
  layout: string;
  /** How many frames of a capture held other traffic. */
  skipped: number;
}

type OptionArguments = [Layer | undefined, Variant | undefined, boolean];

const spread = ({ layer, variant, lines }: DecodeOptions): OptionArguments => [layer, variant, lines === true];

/** Finds and decodes the messages in pasted text, or in a file's bytes. */
export function decode(input: string | Uint8Array | ArrayBuffer, options: DecodeOptions = {}): DecodeResult {
  if (typeof input === "string") return JSON.parse(wasm().decodeString(input, ...spread(options)));
  return JSON.parse(wasm().decodeBytes(inputBytes(input), ...spread(options)));
}

/** Text or a file as bytes. Anything else is a `TypeError`, since the wasm would take it for no bytes at all. */
export function inputBytes(input: string | Uint8Array | ArrayBuffer): Uint8Array {
  if (typeof input === "string") return new TextEncoder().encode(input);
  if (ArrayBuffer.isView(input)) return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  if (input instanceof ArrayBuffer) return new Uint8Array(input);
  throw new TypeError("The input must be a string, a Uint8Array or an ArrayBuffer");
}

/** As `decode`, for plain hex alone. The embed's wasm has no other reader. */
export function decodeHex(text: string, { layer, variant }: DecodeOptions = {}): DecodeResult {
  return JSON.parse(wasm().decodeHex(text, layer, variant));
}

type SavedMessage = Pick<DecodedMessage, "hex" | "layer"> & Partial<DecodedMessage>;

/** A run's messages, or decoded ones, as a pcapng file. */
export function toPcap(source: Trace | { messages: readonly SavedMessage[] }): Uint8Array<ArrayBuffer> {
  const writer = new (wasm().PcapWriter)();
  try {
    if ("events" in source) addTrace(writer, source);
    else for (const message of source.messages) addMessage(writer, message);
  } catch (error) {
    writer.free();
    throw error;
  }
  return writer.finish() as Uint8Array<ArrayBuffer>;
}

function addTrace(writer: bindings.PcapWriter, { actors, events }: Trace): void {
  const servers = new Map(actors.map((actor) => [actor.id, actor.at]));
  for (const event of events) {
    if (event.kind !== "message") continue;
    const { from, to } = event;
    // Each access is an interface of its own, because call references are unique only on one.
    const isFromUser = event.layer === "q931" ? servers.get(from) === to : undefined;
    const link = isFromUser === undefined ? "" : isFromUser ? `${from}-${to}` : `${to}-${from}`;
    writer.describe(link, `${from} -> ${to}${event.lost ? ", lost" : ""}: ${event.why} (${event.ref})`, false);
    writer.add(event.hex, event.layer, undefined, event.t, isFromUser);
  }
}

function addMessage(writer: bindings.PcapWriter, message: SavedMessage): void {
  if (message.reassembled) return;
  const isAccess = message.layer === "lapd" || message.layer === "q931";
  const link = isAccess && message.from ? [message.from, message.to].sort().join("-") : "";
  writer.describe(link, "", message.rebuilt !== undefined);
  writer.add(
    message.hex,
    message.layer,
    message.variant,
    message.time,
    message.direction && message.direction === "sent",
  );
}

/** Input to output in pieces, in memory that doesn't grow with a capture. */
export class DecodeStream {
  readonly #stream: bindings.DecodeStream;

  constructor(options: DecodeOptions & { pcap?: boolean | undefined }, format: "summary" | "text" | "json") {
    this.#stream = new (wasm().DecodeStream)(...spread(options), format, options.pcap === true);
  }

  /** Takes a piece of input. Use up what it yields before the next: each piece of output overwrites the last. */
  push(chunk: Uint8Array): Generator<Uint8Array> {
    this.#stream.push(chunk);
    return this.#output();
  }

  finish(): Generator<Uint8Array> {
    this.#stream.end();
    return this.#output();
  }

  *#output(): Generator<Uint8Array> {
    for (let piece = this.#stream.read(); piece; piece = this.#stream.read()) yield piece;
  }

  /** With the option `pcap`, the part of the pcapng file that was written since the last call. */
  takePcap(): Uint8Array {
    return this.#stream.takePcap();
  }

  /** The exit status: 2 if there was no message, 1 if one was malformed or lost. */
  get status(): 0 | 1 | 2 {
    return this.#stream.status() as 0 | 1 | 2;
  }

  get problems(): InputProblem[] {
    return JSON.parse(this.#stream.problems());
  }

  get layout(): string {
    return this.#stream.layout();
  }

  /** Whether further input is of no use: damage or a limit has ended the reading. */
  get stopped(): boolean {
    return this.#stream.stopped();
  }

  free(): void {
    this.#stream.free();
  }
}

/** One line of a capture's list. */
export interface CaptureRow extends MessageOrigin {
  /** The message's place in the whole capture, whatever the filter. */
  index: number;
  protocol: Carrier;
  /** The CIC, or else the Q.931 call reference. */
  circuit?: number;
  name: string;
  summary: string;
  /** That of its worst problem. */
  severity?: Severity;
}

/** All the messages of one input, kept in the wasm's memory and decoded when they are asked for. */
export class Capture {
  readonly handle: bindings.Capture;

  constructor(options: DecodeOptions = {}) {
    this.handle = new (wasm().Capture)(...spread(options));
  }

  push(chunk: Uint8Array | string): void {
    this.handle.push(inputBytes(chunk));
  }

  finish(): void {
    this.handle.finish();
  }

  /** How many messages there are, whatever the filter. */
  get count(): number {
    return this.handle.count();
  }

  get problems(): InputProblem[] {
    return JSON.parse(this.handle.problems());
  }

  get layout(): string {
    return this.handle.layout();
  }

  get skipped(): number {
    return this.handle.skipped();
  }

  /** Whether further input is of no use: damage or a limit has ended the reading. */
  get stopped(): boolean {
    return this.handle.stopped();
  }

  /** Lists only the messages that match every word, and counts them. */
  filter(query: string): number {
    return this.handle.filter(query);
  }

  /** `start` is a position in the filtered list. */
  rows(start: number, count: number): CaptureRow[] {
    return JSON.parse(this.handle.rows(start, count));
  }

  /** The `index` of the same rows, without the cost of decoding them. */
  indices(start: number, count: number): Uint32Array {
    return this.handle.indices(start, count);
  }

  message(index: number): DecodedMessage {
    const json = this.handle.message(index);
    if (json === undefined) throw new RangeError(`There is no message ${index}`);
    return JSON.parse(json);
  }

  /** A pcapng file of these messages, or of all. */
  pcap(indices?: ArrayLike<number>): Uint8Array<ArrayBuffer> {
    return this.handle.pcap(indices && Uint32Array.from(indices)) as Uint8Array<ArrayBuffer>;
  }

  free(): void {
    this.handle.free();
  }
}
