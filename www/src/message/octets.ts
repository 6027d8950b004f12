/** A run of octets in a frame. */
export interface Span {
  offset: number;
  length: number;
}

export function octetsOf(hex: string): string[] {
  return hex.match(/../g) ?? [];
}

/** The octets of `span` (or all of them), with a space between each two. */
export function spacedHex(hex: string, span?: Span): string {
  return octetsOf(span ? hex.slice(span.offset * 2, (span.offset + span.length) * 2) : hex).join(" ");
}

export function covers(span: Span | undefined, offset: number): boolean {
  return span !== undefined && offset >= span.offset && offset < span.offset + span.length;
}

/** An octet as `.001 0001`, with a dot for each bit outside `mask`. */
export function bitPattern(octet: number, mask: number): string {
  let pattern = "";
  for (let bit = 7; bit >= 0; bit--) {
    pattern += (mask >> bit) & 1 ? (octet >> bit) & 1 : ".";
    if (bit === 4) pattern += " ";
  }
  return pattern;
}

export function printable(octet: string): string {
  const code = Number.parseInt(octet, 16);
  return code > 0x20 && code < 0x7f ? String.fromCharCode(code) : "·";
}

/** `3 octets`, for nouns whose plural ends in s. */
export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}
