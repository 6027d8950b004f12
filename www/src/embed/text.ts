/** Line numbers and buttons that generators put among the code. */
const NOT_CODE = "button, style, .linenos, .lineno, .ln, .line-number, .buttons";

/** The text of a block of code, whether its lines end in newlines, in `<br>` or with a `<div>`. */
export function codeText(parent: Node): string {
  let text = "";
  for (const node of parent.childNodes) {
    if (node instanceof Text) text += node.data;
    if (!(node instanceof Element) || node.matches(NOT_CODE)) continue;
    text += node.localName === "br" ? "\n" : codeText(node);
    if (node.localName === "div" && !text.endsWith("\n")) text += "\n";
  }
  return text;
}

/** Without the blank lines around it and the indentation of the HTML, so that line 1 is the first line written. */
export function dedent(text: string): string {
  const lines = text.trimEnd().split("\n");
  const written = lines.slice(
    Math.max(
      0,
      lines.findIndex((line) => line.trim()),
    ),
  );
  const indent = written.reduce((least, line) => (line.trim() ? Math.min(least, line.search(/\S/)) : least), Infinity);
  return written.map((line) => line.slice(indent)).join("\n");
}
