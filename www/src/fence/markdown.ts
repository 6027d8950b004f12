import { parseSettings, type Settings } from "./settings.ts";

/** A block of fenced code. */
export interface Fence {
  language: string;
  settings: Settings;
  text: string;
  /** The line of the opening mark, from 1. */
  line: number;
  /** For each line of the text, how many characters of indentation and quoting were taken off it. */
  indents: number[];
}

// Any indentation will do, unlike in CommonMark, since MkDocs nests fences in indented admonitions and tabs.
const OPENING = /^([ \t>]*(?:(?:[-+*]|\d{1,9}[.)])[ \t]+)?)(`{3,}(?!.*`)|~{3,})(.*)$/;
const CLOSING = /^[ \t>]*(`{3,}|~{3,})[ \t]*$/;
/** Also `{.ringback}` (Pandoc, MkDocs) and `{code-block} ringback` (MyST). */
const INFO = /^\s*(?:\{code(?:-block)?\}\s*|\{\s*\.?)?([\w-]*)(.*)$/;

/** The fences of a Markdown text. One that is shown inside a longer fence is part of that one's text. */
export function findFences(markdown: string): Fence[] {
  const lines = markdown.split(/\r\n?|\n/);
  const fences: Fence[] = [];
  for (let at = 0; at < lines.length; at++) {
    const [, margin = "", mark, info = ""] = OPENING.exec(lines[at] ?? "") ?? [];
    if (!mark) continue;
    const [, language = "", rest = ""] = INFO.exec(info) ?? [];
    const fence: Fence = { language, settings: parseSettings(rest), text: "", line: at + 1, indents: [] };
    const marginPattern = margin.includes(">") ? /^[ \t>]*/ : /^[ \t]*/;
    while (++at < lines.length) {
      const line = lines[at] ?? "";
      if (CLOSING.exec(line)?.[1]?.startsWith(mark)) break;
      const indent = marginPattern.exec(line.slice(0, margin.length))?.[0].length ?? 0;
      fence.indents.push(indent);
      fence.text += `${line.slice(indent)}\n`;
    }
    fences.push(fence);
  }
  return fences;
}
