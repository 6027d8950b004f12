import type { Severity } from "../api/index.ts";
import { printable, STDERR, styled, tell } from "./output.ts";

/** Of a long line, this many characters are shown on each side of the fault. */
const CONTEXT = 60;

export interface Located {
  severity: Severity;
  text: string;
  line?: number;
  column?: number;
  length?: number;
  offset?: number;
}

export function hasError(problems: readonly { severity: string }[]): boolean {
  return problems.some(({ severity }) => severity === "error");
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

function excerpt(source: string, { severity, column = 1, length = 1 }: Located): string {
  const start = Math.max(0, column - 1 - CONTEXT);
  const shown = Array.from(source.slice(0, 2 * (column + CONTEXT))).slice(start, column + CONTEXT);
  const carets = "^".repeat(Math.max(1, Math.min(length, CONTEXT)));
  return `  ${printable(shown.join(""))}\n  ${" ".repeat(column - 1 - start)}${styled(STDERR, severity, carets)}\n`;
}

/** Prints problems on standard error as compilers do, with the line and a caret where `text` is given. */
export function tellProblems(name: string, problems: readonly Located[], text?: string): void {
  const lines = problems.length > 0 ? text?.split(/\r\n?|\n/) : undefined;
  for (const problem of problems) {
    const { severity, line, column, offset } = problem;
    const place = line ? [name, line, column].filter(Boolean).join(":") : name;
    const at = !line && offset !== undefined ? ` (at byte ${offset})` : "";
    tell(
      `${styled(STDERR, "bold", printable(place))}: ${styled(STDERR, severity, severity)}: ${printable(problem.text)}${at}\n`,
    );
    const source = line && column ? lines?.[line - 1] : undefined;
    if (source?.trim()) tell(excerpt(source, problem));
  }
}
