import { ancestors, isGroup, type Row, type ShownMessage } from "./outline.ts";

/** A message of more rows than this opens with its parameters closed. */
const COMFORTABLE_ROWS = 22;

/** Which groups of a tree are open. What the user opens or closes holds for later messages too. */
export class Folding {
  readonly #chosen = new Map<string, boolean>();
  #closed = new Set<Row>();

  /** Closes the lower layers and, in a long message, the parameters; never a group with a note or a fault. */
  suit(rows: Row[], problems: ShownMessage["problems"]): void {
    const isAtFault = ({ node }: Row): boolean =>
      problems.some(({ offset }) => offset >= node.offset && offset < node.offset + node.length);
    const needed = new Set(rows.filter((row) => !isGroup(row) && (row.node.note || isAtFault(row))).flatMap(ancestors));
    const innermost = rows.findLast((row) => row.depth === 0 && isGroup(row));
    const isLong = rows.length - (innermost?.index ?? 0) > COMFORTABLE_ROWS;
    const isDetail = ({ node: { text, value, children = [] } }: Row): boolean => {
      const isSummedUp = text !== undefined || value !== undefined;
      const isMostlyBits = 2 * children.filter((child) => child.mask).length > children.length;
      return (isSummedUp || isMostlyBits) && !children.some((child) => child.children?.length);
    };
    const isClosed = (row: Row): boolean => (row.depth === 0 ? row !== innermost : isLong && isDetail(row));
    this.#closed = new Set(rows.filter((row) => isGroup(row) && !needed.has(row) && isClosed(row)));
  }

  isOpen(row: Row): boolean {
    return this.#chosen.get(row.key) ?? !this.#closed.has(row);
  }

  set(row: Row, isOpen: boolean): void {
    this.#chosen.set(row.key, isOpen);
  }

  reveal(row: Row): void {
    for (const group of ancestors(row)) this.set(group, true);
  }

  /** The row itself if it is in sight, or else the closed group that hides it. */
  standIn(row: Row): Row {
    return ancestors(row).find((group) => !this.isOpen(group)) ?? row;
  }
}
