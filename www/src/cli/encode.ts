import { encode as encodeFields, init } from "../api/index.ts";
import { type Command, type Status, Unusable } from "./command.ts";
import { print } from "./output.ts";
import { tellProblems } from "./problems.ts";
import { openSource, readText } from "./source.ts";

function parseJson(name: string, text: string): unknown {
  if (!text.trim()) throw new Unusable(`${name} is empty, and should hold a message's fields as JSON`);
  try {
    return JSON.parse(text);
  } catch (error) {
    const [, reason, position] = /^(.*?)(?: in JSON)?(?: at position (\d+).*)?$/s.exec((error as Error).message) ?? [];
    const before = position === undefined ? undefined : text.slice(0, Number(position)).split("\n");
    const place = before && { line: before.length, column: (before.at(-1)?.length ?? 0) + 1 };
    tellProblems(name, [{ severity: "error", text: `not JSON: ${reason}`, ...place }], text);
    return undefined;
  }
}

function member(value: unknown, key: string): unknown {
  return (value as Record<string, unknown> | null)?.[key];
}

export const encode: Command = {
  operands: "[FILE]",
  maxOperands: 1,
  summary: "Turn JSON fields into hex",
  details:
    "FILE holds one object of fields, an array of them, or all that `decode --json` prints. What is left out takes " +
    "its default. Each message gives one line, which is empty if the message can't be encoded.",
  flags: {},
  examples: [
    `echo '{"isup":{"cic":1,"messageType":"ANM"}}' | ringback encode`,
    "ringback decode --json call.pcap | ringback encode",
  ],

  async run([path]) {
    const source = openSource(path);
    await init();
    const json = parseJson(source.name, readText(source));
    if (json === undefined) return 2;
    const items: unknown[] = [member(json, "messages") ?? json].flat();
    let status: Status = 0;
    const lines = items.map((item, index) => {
      try {
        return `${encodeFields((member(item, "fields") ?? item) as object)}\n`;
      } catch (error) {
        if (error instanceof WebAssembly.RuntimeError) throw error;
        const which = items.length > 1 ? `message ${index + 1}: ` : "";
        tellProblems(source.name, [{ severity: "error", text: which + (error as Error).message }]);
        status = 2;
        return items.length > 1 ? "\n" : "";
      }
    });
    print(lines.join(""));
    return status;
  },
};
