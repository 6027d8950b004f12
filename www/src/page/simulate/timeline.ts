/** Gaps up to this long are one unit of the scale: the hops of one exchange of messages. */
const HOP_MS = 100;

/**
 * The scale of the scrubber and of playback. Each gap between events has a length that grows with the logarithm of its
 * time, so that hops can be told apart and hours pass at once.
 */
export class Timeline {
  readonly #times: number[];
  readonly #positions: number[] = [];

  constructor(times: Iterable<number>) {
    this.#times = [...new Set([0, ...times])].sort((a, b) => a - b);
    let position = 0;
    this.#times.forEach((t, index) => {
      if (index > 0) position += 1 + Math.log10(Math.max(1, (t - (this.#times[index - 1] ?? 0)) / HOP_MS));
      this.#positions.push(position);
    });
  }

  get length(): number {
    return this.#positions.at(-1) ?? 0;
  }

  positionOf(t: number): number {
    return interpolate(t, this.#times, this.#positions);
  }

  timeAt(position: number): number {
    const t = interpolate(position, this.#positions, this.#times);
    const index = lastAtOrBefore(position, this.#positions);
    // In a long gap, round times make tidy steps.
    const [before = 0, after = before] = this.#times.slice(index, index + 2);
    const grain = after - before > 4000 ? 1000 : after - before > 400 ? 100 : Infinity;
    return Math.max(before, grain === Infinity ? before : Math.floor(t / grain) * grain);
  }
}

function lastAtOrBefore(value: number, sorted: readonly number[]): number {
  let [low, high] = [0, sorted.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if ((sorted[middle] ?? 0) <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}

function interpolate(value: number, from: readonly number[], to: readonly number[]): number {
  const index = lastAtOrBefore(value, from);
  const [start = 0, end = start] = from.slice(index, index + 2);
  const [first = 0, last = first] = to.slice(index, index + 2);
  return end === start ? first : first + ((value - start) / (end - start)) * (last - first);
}
