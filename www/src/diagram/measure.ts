import { plain } from "./words.ts";

export interface Font {
  size: number;
  weight: 400 | 600;
}

/** Lines of text, and the width of the longest. */
export interface Block {
  lines: string[];
  width: number;
}

// Upper bounds in ems for the usual sans-serif faces, since a picture can't know which one will show it.
const CLASSES: [characters: string, ems: number][] = [
  ["ijl'", 0.28],
  [" .,:;IJ", 0.32],
  ["ftr()[]/\\|!-", 0.41],
  ['csz"?_*', 0.55],
  ["aekovxyFL", 0.61],
  ["bdghnpqu0123456789EPSTY{}$`", 0.64],
  ["ABCKRVXZ", 0.71],
  ["DGHNOQU&", 0.78],
  ["wM#+<=>^~", 0.87],
];
const WIDEST_ASCII_EMS = 1;
const EMS = new Map(
  CLASSES.flatMap(([characters, ems]) => [...characters].map((character) => [character, ems] as const)),
);
const BOLD_FACTOR = 1.12;

function emsOf(character: string): number {
  const code = character.codePointAt(0) ?? 0;
  return EMS.get(character) ?? (code < 0x530 ? WIDEST_ASCII_EMS : code < 0x10000 ? 1.1 : 1.4);
}

export function textWidth(text: string, { size, weight }: Font): number {
  let ems = 0;
  for (const character of text) ems += emsOf(character);
  return Math.ceil(ems * size * (weight > 400 ? BOLD_FACTOR : 1));
}

/** A number stays with the word before it and with its unit. */
function wordsOf(text: string): string[] {
  return text.trim().split(/ +(?! |\d{1,3}\b|(?<=\d )(?:ms|s|min|h)\b)/);
}

/** The narrowest that the text can be without a break inside a word. */
export function longestWord(text: string, font: Font): number {
  return wordsOf(text).reduce((widest, word) => Math.max(widest, textWidth(word, font)), 0);
}

/** Breaks text between phrases, else at spaces, and inside a word only if it alone is too wide. Nothing is cut off. */
export function wrap(text: string, font: Font, room: number): Block {
  const lines: string[] = [];
  let line = "";
  const phrases = plain(text)
    .trim()
    .split(/(?<=,) | (?=\()/);
  for (const word of phrases.flatMap((phrase) => (textWidth(phrase, font) <= room ? phrase : wordsOf(phrase)))) {
    if (line && textWidth(`${line} ${word}`, font) <= room) {
      line += ` ${word}`;
      continue;
    }
    if (line) lines.push(line);
    line = "";
    for (const character of word) {
      if (line && textWidth(line + character, font) > room) {
        lines.push(line);
        line = "";
      }
      line += character;
    }
  }
  if (line) lines.push(line);
  return { lines, width: lines.reduce((widest, each) => Math.max(widest, textWidth(each, font)), 0) };
}

export const FONTS = {
  title: { size: 15, weight: 600 },
  lane: { size: 13, weight: 600 },
  name: { size: 11.5, weight: 400 },
  small: { size: 10.5, weight: 400 },
  step: { size: 11, weight: 600 },
} as const satisfies Record<string, Font>;

export function lineHeight({ size }: Font): number {
  return Math.round(size * 1.25);
}
