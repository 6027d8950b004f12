import type { Span } from "./octets.ts";
import { ancestors, isGroup, type Row, type ShownMessage } from "./outline.ts";

/** A message of more rows than this opens with its parameters closed. */
const COMFORTABLE_ROWS = 22;

/** Which groups of a tree are open. What the user opens or closes holds for later messages too. */
export class Folding {
  readonly #chosen = new Map<string, boolean>();
  #closed = new Set<Row>();
  /** The tags and lengths of constructed BER elements, which stay in their element's own row until they are asked for. */
  #tucked = new Map<Row | undefined, Row[]>();
  #tucksHeaders = true;

  /** Closes the lower layers and, in a long message, the parameters; never a group with a note or a fault. */
  suit(rows: Row[], problems: ShownMessage["problems"]): void {
    const isAtFault = ({ node }: Row): boolean =>
      problems.some(({ offset }) => offset >= node.offset && offset < node.offset + node.length);
    const headers = rows.flatMap((row): [Row, Row[]][] => {
      const { children = [] } = row.node;
      const isConstructed = children[0]?.name === "tag" && children.some((child) => child.children?.length);
      const header = rows.slice(row.index + 1, row.index + 3);
      return isConstructed && !header.some((part) => isGroup(part) || isAtFault(part)) ? [[row, header]] : [];
    });
    this.#tucked = new Map(headers);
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

  get showsHeaders(): boolean {
    return !this.#tucksHeaders || this.#tucked.size === 0;
  }

  set showsHeaders(isShown: boolean) {
    this.#tucksHeaders = !isShown;
  }

  /** The octets of a group's tag and length, while its own row stands in for them. */
  headerOf(group: Row): Span | undefined {
    const header = this.showsHeaders ? [] : (this.#tucked.get(group) ?? []);
    return (
      header[0] && { offset: header[0].node.offset, length: header.reduce((sum, { node }) => sum + node.length, 0) }
    );
  }

  reveal(row: Row): void {
    for (const group of ancestors(row)) this.set(group, true);
    if (this.#isTucked(row)) this.#tucked.delete(row.parent);
  }

  /** The row itself if it is in sight, or else the group that hides it. */
  standIn(row: Row): Row {
    const holder = this.#isTucked(row) ? row.parent : undefined;
    return ancestors(row).find((group) => !this.isOpen(group)) ?? holder ?? row;
  }

  #isTucked(row: Row): boolean {
    return this.#tucksHeaders && Boolean(this.#tucked.get(row.parent)?.includes(row));
  }
}
