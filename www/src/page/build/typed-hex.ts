/** The longest message that Build edits. No signalling link carries a longer one. */
export const MAX_BUILT_OCTETS = 4096;

/** Typed hex as octets, with where each starts in the text; or what is wrong with it. */
export type TypedHex = { hex: string; starts: number[] } | { fault: string };

export function readTypedHex(text: string): TypedHex {
  const starts: number[] = [];
  let hex = "";
  for (const { 0: word, index } of text.matchAll(/[^\s,:]+/g)) {
    const digits = word.replace(/^0x/i, "");
    const stray = /[^0-9a-f]/iu.exec(digits);
    const offset = starts.length + Math.floor((stray?.index ?? digits.length) / 2);
    if (stray)
      return { fault: `“${stray[0]}” at offset ${offset} is not a hex digit. To read a log or a dump, use Decode.` };
    if (digits.length % 2 === 1) return { fault: `The octet at offset ${offset} has only one digit.` };
    if (offset > MAX_BUILT_OCTETS) return { fault: `Build edits messages of up to ${MAX_BUILT_OCTETS} octets.` };
    for (let at = word.length - digits.length; at < word.length; at += 2) starts.push(index + at);
    hex += digits.toLowerCase();
  }
  return { hex, starts };
}
