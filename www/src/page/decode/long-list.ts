import { html, LitElement, nothing, type PropertyValues, type TemplateResult } from "lit";
import { guard } from "lit/directives/guard.js";
import { repeat } from "lit/directives/repeat.js";
import type { Pages } from "./pages.ts";
import { ScrollMap } from "./scroll-map.ts";
import { Selection } from "./selection.ts";

/** Rows drawn beyond each edge, to hide the wait for the next page. */
const SPARE_ROWS = 16;
/** The window moves by this many rows at a time, so that most frames of a scroll draw nothing. */
const STEP_ROWS = 8;
const SETTLE_MS = 200;

/**
 * A list box of any length, which draws only the rows in sight. It fires `selection-change`.
 * It has no shadow root: its rows take the styles of the element that supplies them, and their height from `--row-height`.
 */
export class LongList<Row> extends LitElement {
  static override properties = {
    pages: { attribute: false },
    cells: { attribute: false },
    selection: { attribute: false },
    multiple: { type: Boolean },
  };

  declare pages: Pages<Row>;
  declare cells: (row: Row) => TemplateResult;
  declare selection: Selection | undefined;
  declare multiple: boolean;

  readonly #map = new ScrollMap();
  readonly #sizes = new ResizeObserver(() => this.#measure());
  #rowHeight = 26;
  #viewHeight = 0;
  #settling: ReturnType<typeof setTimeout> | undefined;
  #mustScroll = false;
  #drawnAt = "";

  constructor() {
    super();
    this.addEventListener("scroll", () => this.#onScroll(), { passive: true });
    this.addEventListener("keydown", (event) => this.#onKey(event));
  }

  protected override createRenderRoot(): HTMLElement {
    return this;
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.setAttribute("role", "listbox");
    this.tabIndex = 0;
    this.#sizes.observe(this);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#sizes.disconnect();
  }

  protected override willUpdate(changed: PropertyValues): void {
    this.#map.resize(this.pages.count * this.#rowHeight, this.#viewHeight);
    if (changed.has("pages") || changed.has("selection")) this.#revealActive();
  }

  protected override render(): TemplateResult {
    const { first, end, top } = this.#window();
    this.#drawnAt = `${first} ${top}`;
    const positions = Array.from({ length: Math.max(0, end - first) }, (_, index) => first + index);
    for (const edge of [first, end - 1]) {
      if (edge >= 0 && !this.pages.peek(edge)) void this.pages.get(edge).then((row) => row && this.requestUpdate());
    }
    return html`<div class="list-extent" .style=${`height:${this.#map.scrollHeight}px`}>
      <div class="list-window" .style=${`top:${top}px`}>
        ${repeat(positions, String, (position) => this.#option(position))}
      </div>
    </div>`;
  }

  protected override updated(): void {
    if (this.#mustScroll) this.scrollTop = this.#map.scrollTop;
    this.#mustScroll = false;
    this.ariaMultiSelectable = String(Boolean(this.multiple));
    const active = this.querySelector(".active");
    if (active) this.setAttribute("aria-activedescendant", active.id);
    else this.removeAttribute("aria-activedescendant");
  }

  /** The rows to draw, and where the first of them lies in the scrolled element. */
  #window(): { first: number; end: number; top: number } {
    const { offset, scrollTop } = this.#map;
    const step = Math.floor(offset / this.#rowHeight / STEP_ROWS) * STEP_ROWS;
    const first = Math.max(0, step - SPARE_ROWS);
    const end = Math.min(
      this.pages.count,
      step + STEP_ROWS + Math.ceil(this.#viewHeight / this.#rowHeight) + SPARE_ROWS,
    );
    return { first, end, top: scrollTop - offset + first * this.#rowHeight };
  }

  #option(position: number): TemplateResult {
    const row = this.pages.peek(position);
    return html`<div role="option" id="${this.id}-${position}" aria-posinset=${position + 1} aria-setsize=${this.pages.count}
      class="list-row${position === this.selection?.active ? " active" : ""}" aria-label=${row ? nothing : "Loading"}
      aria-selected=${this.selection?.has(position) ?? false}
      @click=${(event: MouseEvent) => this.#choose(position, event.shiftKey, event.ctrlKey || event.metaKey)}
    >${guard([row], () => (row ? this.cells(row) : nothing))}</div>`;
  }

  #measure(): void {
    if (this.clientHeight === 0) return;
    const isFirst = this.#viewHeight === 0;
    const topRow = this.#map.offset / this.#rowHeight;
    this.#rowHeight = Number.parseFloat(getComputedStyle(this).getPropertyValue("--row-height"));
    this.#viewHeight = this.clientHeight;
    this.#map.resize(this.pages.count * this.#rowHeight, this.#viewHeight);
    this.#moveTo(topRow * this.#rowHeight);
    if (isFirst) this.#revealActive();
    // Drawing at once could resize the list again, inside the observer's own callback.
    requestAnimationFrame(() => this.requestUpdate());
  }

  #moveTo(offset: number): void {
    this.#map.moveTo(offset);
    this.#mustScroll = true;
  }

  #revealActive(): void {
    if (!this.selection || this.#viewHeight === 0) return;
    const top = this.selection.active * this.#rowHeight;
    const { offset } = this.#map;
    const isFar = top < offset - this.#viewHeight || top > offset + 2 * this.#viewHeight;
    const nearest = Math.max(Math.min(offset, top), top + this.#rowHeight - this.#viewHeight);
    this.#moveTo(isFar ? top - this.#viewHeight / 2 : nearest);
  }

  #onScroll(): void {
    if (this.#mustScroll || this.scrollTop === this.#map.scrollTop) return;
    this.#map.follow(this.scrollTop);
    const { first, top } = this.#window();
    if (`${first} ${top}` !== this.#drawnAt) this.requestUpdate();
    clearTimeout(this.#settling);
    // Once at rest, the scroll bar goes back to where the content is.
    this.#settling = setTimeout(() => {
      const before = this.#map.scrollTop;
      this.#map.moveTo(this.#map.offset);
      this.#mustScroll = this.#map.scrollTop !== before;
      this.requestUpdate();
    }, SETTLE_MS);
  }

  #choose(position: number, isRange: boolean, isToggle: boolean): void {
    const current = this.multiple ? this.selection : undefined;
    if (current && isRange) this.#announce(current.extendedTo(position));
    else if (current && isToggle) this.#announce(current.toggled(position));
    else this.#announce(new Selection(position));
  }

  #announce(selection: Selection): void {
    this.selection = selection;
    this.dispatchEvent(new CustomEvent("selection-change", { detail: selection }));
  }

  #onKey(event: KeyboardEvent): void {
    const { count } = this.pages;
    const active = this.selection?.active ?? -1;
    const screenful = Math.max(1, Math.floor(this.#viewHeight / this.#rowHeight) - 1);
    const steps: Record<string, number> = {
      ArrowDown: 1,
      ArrowUp: -1,
      PageDown: screenful,
      PageUp: -screenful,
      Home: -count,
      End: count,
    };
    const step = steps[event.key];
    const current = this.multiple ? this.selection : undefined;
    const withControl = event.ctrlKey || event.metaKey;
    if (step !== undefined) {
      const position = Math.max(0, Math.min(active + step, count - 1));
      if (current && withControl && !event.shiftKey) this.#announce(new Selection(position, current.ranges));
      else this.#choose(position, event.shiftKey, false);
    } else if (current && event.key === " ") this.#choose(active, false, true);
    else if (current && event.key === "a" && withControl) this.#announce(new Selection(active, [[0, count]]));
    else return;
    event.preventDefault();
  }
}

customElements.define("rb-long-list", LongList);
