import { css, html, LitElement, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import type { Span } from "../../message/octets.ts";
import { controls, theme } from "../../theme/index.ts";
import { readTypedHex } from "./typed-hex.ts";

/** A text box of hex with some octets marked. It fires `text-change`, and `point` with the octet at the caret. */
export class OctetEditor extends LitElement {
  static override styles = [
    theme,
    controls,
    css`
      :host { display: block; flex: none; background: var(--rb-surface); }
      :host(:focus-within) { box-shadow: inset 2px 0 var(--rb-accent); }
      .scroller { max-height: 24vh; overflow: auto; }
      .stack { display: grid; grid-template-columns: minmax(0, 1fr); }
      /* The copy behind the box gives it its height and carries the mark, so both must break lines alike. */
      .copy, textarea {
        grid-area: 1 / 1; min-height: 64px; padding: 10px 14px; border: 0; background: none;
        font: 13px/22px var(--rb-mono); white-space: pre-wrap; overflow-wrap: anywhere;
      }
      .copy { color: transparent; }
      textarea { position: relative; overflow: hidden; resize: none; }
      textarea:focus-visible { outline: none; }
      mark { --tint: color-mix(in srgb, var(--rb-accent) 22%, var(--rb-surface)); border-radius: 2px; background: var(--tint); box-shadow: 0 0 0 2px var(--tint); color: inherit; }
      @media (max-width: 760px) { .scroller { max-height: 110px; } }
      @media (pointer: coarse) { .copy, textarea { font-size: 16px; } }
      @media (forced-colors: active) { .copy { visibility: hidden; } }
    `,
  ];
  static override properties = { text: {}, marked: { attribute: false } };

  declare text: string;
  declare marked: Span | undefined;

  protected override render(): TemplateResult {
    const { text, marked } = this;
    const typed = readTypedHex(text);
    const fault = "fault" in typed ? typed.fault : undefined;
    const starts = "starts" in typed && marked ? typed.starts.slice(marked.offset, marked.offset + marked.length) : [];
    const [from = 0, to] = [starts[0], (starts.at(-1) ?? -2) + 2];
    const mark = to > from ? html`<mark>${text.slice(from, to)}</mark>` : nothing;
    return html`<div class="scroller"><div class="stack">
        <div class="copy" aria-hidden="true">${text.slice(0, from)}${mark}${text.slice(to)}&#8203;</div>
        <textarea aria-label="Octets in hex" placeholder="Octets in hex" aria-invalid=${fault !== undefined} aria-describedby="fault"
          spellcheck="false" autocapitalize="off" autocomplete="off" autocorrect="off" .value=${live(text)}
          @input=${this.#onInput} @keyup=${this.#point} @click=${this.#point}></textarea>
      </div></div>
      <div id="fault" role="status">${fault && html`<p class="notice error">${fault}</p>`}</div>`;
  }

  #onInput({ target }: Event): void {
    this.dispatchEvent(new CustomEvent("text-change", { detail: (target as HTMLTextAreaElement).value }));
  }

  #point({ target }: Event): void {
    const { value, selectionStart } = target as HTMLTextAreaElement;
    const typed = readTypedHex(value);
    const offset = "starts" in typed ? typed.starts.findLastIndex((start) => start <= selectionStart) : -1;
    this.dispatchEvent(new CustomEvent("point", { detail: offset < 0 ? undefined : { offset, length: 1 } }));
  }
}

customElements.define("rb-octet-editor", OctetEditor);
