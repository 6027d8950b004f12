import { type DecodedMessage, decodeHex, maskNumbers, toPcap } from "../../api/index.ts";
import { spacedHex } from "../../message/octets.ts";
import { captureMessage, indicesOf } from "./capture-tasks.ts";
import type { Range } from "./selection.ts";
import { timeOfDay } from "./words.ts";

export interface MaskedCopy {
  count: number;
  replaced: number;
  /** Each kind of field that masking can't see into, with the frames that have it. */
  unseen: { label: string; frames: number[] }[];
  /** For each message, a comment that sums it up and a line of hex. */
  text: string;
  pcap: Uint8Array;
}

/** Only what masking needs, since the trees of many messages would fill the memory. */
type Bare = Omit<DecodedMessage, "tree" | "fields" | "summary">;

function bare({ tree: _tree, fields: _fields, summary: _summary, ...rest }: DecodedMessage): Bare {
  return rest;
}

function lines({ hex, layer, variant, time, from, to }: Bare): string {
  const summary = decodeHex(hex, { layer, variant }).messages[0]?.summary;
  const heading = [timeOfDay(time), from && to ? `${from} -> ${to}` : "", summary].filter(Boolean).join("  ");
  return `# ${heading}\n${spacedHex(hex)}\n`;
}

/** A copy of the messages at these positions, with subscribers' digits replaced. Runs in the worker. */
export function maskCapture(ranges: readonly Range[]): MaskedCopy {
  const originals = indicesOf(ranges).map((index) => bare(captureMessage(index)));
  const { hexes, replaced, unseen } = maskNumbers(originals);
  const messages = originals.map((message, index) => ({ ...message, hex: hexes[index] ?? "" }));
  const framesOf = new Map<string, Set<number>>();
  for (const { label, message } of unseen) {
    framesOf.set(label, (framesOf.get(label) ?? new Set<number>()).add(messages[message]?.frame ?? 0));
  }
  return {
    count: messages.length,
    replaced,
    unseen: [...framesOf].map(([label, frames]) => ({ label, frames: [...frames] })),
    text: messages.map(lines).join(""),
    pcap: toPcap({ messages }),
  };
}
