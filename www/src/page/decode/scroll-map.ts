/** Browsers cap an element's height (Firefox near 17.8 million px), and lose whole pixels well before that. */
const MAX_SCROLL_PX = 4_000_000;
/** Near either end the scroll bar moves with the content, so that a wheel or a finger can always reach the end. */
const EXACT_ZONE_PX = 100_000;
/** No wheel or finger moves this far between two frames; dragging the scroll bar by one pixel moves further. */
const LEAP_PX = 2_500;

/** Maps `value` in 0..from onto 0..to, one to one near both ends. */
function rescale(value: number, from: number, to: number): number {
  if (from === to || value <= EXACT_ZONE_PX) return value;
  if (value >= from - EXACT_ZONE_PX) return to - (from - value);
  const share = (value - EXACT_ZONE_PX) / (from - 2 * EXACT_ZONE_PX);
  return Math.round(EXACT_ZONE_PX + share * (to - 2 * EXACT_ZONE_PX));
}

/**
 * Ties a scroll bar to content that may be taller than any element can be.
 * Small moves shift the content pixel for pixel; leaps land in proportion.
 */
export class ScrollMap {
  /** How far the content is scrolled. */
  offset = 0;
  /** How far the element is scrolled. */
  scrollTop = 0;
  #contentHeight = 0;
  #viewHeight = 0;

  get scrollHeight(): number {
    return Math.min(this.#contentHeight, MAX_SCROLL_PX);
  }

  get #maxOffset(): number {
    return Math.max(0, this.#contentHeight - this.#viewHeight);
  }

  get #maxScrollTop(): number {
    return Math.max(0, this.scrollHeight - this.#viewHeight);
  }

  resize(contentHeight: number, viewHeight: number): void {
    this.#contentHeight = contentHeight;
    this.#viewHeight = viewHeight;
    this.offset = Math.min(this.offset, this.#maxOffset);
  }

  /** Follows the element, which is now scrolled to `scrollTop`. */
  follow(scrollTop: number): void {
    const moved = scrollTop - this.scrollTop;
    const isAtAnEnd = scrollTop <= 0 || scrollTop >= this.#maxScrollTop - 1;
    const isScaled = this.#contentHeight > MAX_SCROLL_PX;
    const isNudge = isScaled && !isAtAnEnd && Math.abs(moved) < LEAP_PX;
    const offset = isNudge ? this.offset + moved : rescale(scrollTop, this.#maxScrollTop, this.#maxOffset);
    this.offset = Math.max(0, Math.min(offset, this.#maxOffset));
    this.scrollTop = scrollTop;
  }

  /** Moves the content to `offset`. The element is then to be scrolled to `scrollTop`. */
  moveTo(offset: number): void {
    this.offset = Math.max(0, Math.min(offset, this.#maxOffset));
    this.scrollTop = rescale(this.offset, this.#maxOffset, this.#maxScrollTop);
  }
}
