import type { DecodedMessage, Editable, EditableField, PathStep, Removable } from "../../api/index.ts";
import type { Span } from "../../message/octets.ts";
import { ancestors, isGroup, outline, type Row } from "../../message/outline.ts";

/** A line of the form: a heading, or a field to set. Either may stand for a part that can be removed. */
export interface FormLine {
  /** The same from one edit to the next, so that a control keeps the focus. */
  key: string;
  row: Row;
  field?: EditableField;
  value: string;
  removable?: Removable;
}

function valueAt(fields: unknown, path: PathStep[]): unknown {
  return path.reduce((value, step) => (value as Record<PathStep, unknown> | undefined)?.[step], fields);
}

/** The editable fields in the order of the tree, under the groups that hold them. */
export function formLines(message: DecodedMessage, { fields, removable }: Editable): FormLine[] {
  const rows = outline(message.tree);
  const rowOf = (part: Span & { label: string; mask?: number }): Row | undefined =>
    rows.find(({ node }) => node.offset === part.offset && node.label === part.label && node.mask === part.mask);
  const fieldOf = new Map(fields.map((field) => [rowOf(field), field]));
  const removableOf = new Map(removable.map((part) => [rowOf(part), part]));
  const needed = new Set(
    [...fieldOf.keys(), ...removableOf.keys()].flatMap((row) => (row ? [...ancestors(row), row] : [])),
  );
  return rows
    .filter((row) => needed.has(row))
    .map((row) => {
      const field = fieldOf.get(row);
      const stored = field && valueAt(message.fields, field.path);
      // `fields` gives some numbers by name, such as the message type.
      const value = field?.kind === "number" && typeof stored !== "number" ? row.node.value : stored;
      const isHeading = !field && isGroup(row);
      const key = field ? JSON.stringify(field.path) : row.key;
      return { key, row, field, value: isHeading ? "" : String(value ?? ""), removable: removableOf.get(row) };
    });
}
