/** Positions from the first up to, but without, the second. */
export type Range = readonly [start: number, end: number];

/** The chosen rows of a list, as ranges: a million rows cost no more than one. */
export class Selection {
  /** The row whose details are shown. */
  readonly active: number;
  readonly ranges: readonly Range[];
  readonly #anchor: number;

  constructor(active: number, ranges: readonly Range[] = [[active, active + 1]], anchor = active) {
    this.active = active;
    this.ranges = ranges;
    this.#anchor = anchor;
  }

  get size(): number {
    return this.ranges.reduce((sum, [start, end]) => sum + end - start, 0);
  }

  has(position: number): boolean {
    return this.ranges.some(([start, end]) => position >= start && position < end);
  }

  extendedTo(position: number): Selection {
    const range: Range = [Math.min(position, this.#anchor), Math.max(position, this.#anchor) + 1];
    return new Selection(position, [range], this.#anchor);
  }

  toggled(position: number): Selection {
    const others = this.ranges.flatMap(([start, end]): Range[] => [
      [start, Math.min(end, position)],
      [Math.max(start, position + 1), end],
    ]);
    if (!this.has(position)) others.push([position, position + 1]);
    const ranges = others.filter(([start, end]) => start < end).sort(([a], [b]) => a - b);
    return new Selection(position, ranges);
  }
}
