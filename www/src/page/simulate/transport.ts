import { css, html, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { clockText } from "../../diagram/words.ts";
import { icon, iconButton } from "../icons.ts";
import type { Session } from "./session.ts";

export const transportStyles = css`
  .transport { display: flex; flex: none; align-items: center; gap: 2px; padding: 6px 14px 6px 8px; border-top: 1px solid var(--rb-border); }
  .transport .primary { border-radius: 50%; }
  .transport .primary .icon { fill: currentColor; }
  .transport input[type="range"] {
    flex: 1; width: 0; height: 28px; margin: 0 10px; cursor: pointer; appearance: none; outline-offset: 0;
    background: linear-gradient(to right, var(--rb-accent) var(--past), var(--rb-line) var(--past)) center / calc(100% - 14px) 3px no-repeat;
  }
  .transport input::-webkit-slider-thumb { width: 14px; height: 14px; border-radius: 50%; background: var(--rb-accent); appearance: none; }
  .transport input::-moz-range-thumb { width: 14px; height: 14px; border: 0; border-radius: 50%; background: var(--rb-accent); }
  @media (forced-colors: active) { .transport input[type="range"] { appearance: auto; } }
  .clock { min-width: 58px; font-variant-numeric: tabular-nums; font-weight: 500; text-align: right; }
`;

/** Units of the timeline that pass in a second of playback: a little over two hops. */
const UNITS_PER_SECOND = 2.2;
/** A tab that comes back from the background goes on from where it was. */
const LONGEST_FRAME_MS = 100;

/** Plays a session, and draws the controls for its clock. */
export class Transport {
  readonly #session: Session;
  readonly #changed: () => void;
  #frame: number | undefined;

  constructor(session: Session, changed: () => void) {
    this.#session = session;
    this.#changed = changed;
  }

  get isPlaying(): boolean {
    return this.#frame !== undefined;
  }

  pause(): void {
    if (this.#frame !== undefined) cancelAnimationFrame(this.#frame);
    this.#frame = undefined;
  }

  /** Pauses, makes a change to the session, and shows it. */
  change(make: () => void): void {
    this.pause();
    make();
    this.#changed();
  }

  toggle(): void {
    if (this.isPlaying) this.change(() => {});
    else this.play();
  }

  play(): void {
    const session = this.#session;
    this.change(() => session.now >= session.trace.end && session.seek(0));
    let position = session.timeline.positionOf(session.now);
    let last = performance.now();
    const tick = (time: number): void => {
      position += (Math.max(0, Math.min(time - last, LONGEST_FRAME_MS)) / 1000) * UNITS_PER_SECOND;
      last = time;
      const t = session.timeline.timeAt(position);
      this.#frame = position < session.timeline.length ? requestAnimationFrame(tick) : undefined;
      if (t <= session.now && this.isPlaying) return;
      session.seek(t);
      this.#changed();
    };
    this.#frame = requestAnimationFrame(tick);
  }

  step(direction: 1 | -1): void {
    this.change(() => this.#session.select(this.#session.neighbour(direction) ?? -1));
  }

  render(): TemplateResult {
    const session = this.#session;
    const { timeline, now } = session;
    const position = timeline.positionOf(now);
    const label = this.isPlaying ? "Pause" : "Play";
    const scrub = ({ target }: Event): void =>
      this.change(() => session.seek(timeline.timeAt((target as HTMLInputElement).valueAsNumber + 1e-6)));
    const onKey = (event: KeyboardEvent): void => {
      const direction = ({ ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1 } as const)[event.key as "ArrowUp"];
      if (!direction) return;
      event.preventDefault();
      this.step(direction);
    };
    return html`<div class="transport" role="group" aria-label="Clock">
      ${iconButton("start", "Go to the start", () => this.change(() => session.seek(0)), now === 0)}
      ${iconButton("back", "Previous event", () => this.step(-1), session.neighbour(-1) === undefined)}
      <button class="primary square" aria-label=${label} title=${label} ?disabled=${timeline.length === 0} @click=${() => this.toggle()}>${icon(this.isPlaying ? "pause" : "play")}</button>
      ${iconButton("forward", "Next event", () => this.step(1), session.neighbour(1) === undefined)}
      ${iconButton("timer", "Jump to the next timer", () => this.change(() => session.jumpToTimer()), session.nextExpiry === undefined)}
      <input type="range" aria-label="Time" aria-valuetext=${clockText(now)} min="0" max=${timeline.length} step="any"
        .value=${live(String(position))} .style=${`--past:${(100 * position) / (timeline.length || 1)}%`} @input=${scrub} @keydown=${onKey}>
      <span class="clock" role="timer">${clockText(now)}</span>
    </div>`;
  }
}
