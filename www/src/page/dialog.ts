import { type CSSResultGroup, css, html, LitElement, nothing, type TemplateResult } from "lit";
import { controls, theme } from "../theme/index.ts";
import { iconButton } from "./icons.ts";

/** A modal panel with a heading. Escape, its button and a click outside all close it. */
export abstract class Dialog extends LitElement {
  static override styles: CSSResultGroup = [
    theme,
    controls,
    css`
      :host { display: contents; }
      dialog {
        width: var(--width, 560px); max-width: calc(100vw - 16px); max-height: min(760px, calc(100dvh - 16px)); padding: 0;
        border: 1px solid var(--rb-border); border-radius: 12px; background: var(--rb-background); color: inherit; box-shadow: var(--rb-shadow);
      }
      dialog[open] { display: flex; flex-direction: column; overflow: hidden; }
      dialog::backdrop { background: #0b0d1266; }
      .pane-head { flex-wrap: nowrap; min-height: 48px; padding-inline: 18px 10px; }
      .pane-head h2 { font-size: 15px; overflow-wrap: anywhere; }
      .scrolls { flex: 1 1 auto; min-height: 0; padding: 14px 18px 18px; overflow: auto; }
      h3 { color: var(--rb-muted); font-size: 12px; font-weight: 600; }
    `,
  ];

  #isOpen = false;

  protected abstract get heading(): string;
  protected abstract content(): TemplateResult;

  /** Called after the dialog has closed, in whatever way. */
  protected closed(): void {}

  async show(): Promise<void> {
    this.#isOpen = true;
    this.requestUpdate();
    await this.updateComplete;
    this.renderRoot.querySelector("dialog")?.showModal();
  }

  close(): void {
    this.renderRoot.querySelector("dialog")?.close();
  }

  protected override render(): TemplateResult {
    const onClose = ({ target }: Event): void => {
      // The event comes a moment late, by which time the dialog may be open again.
      if ((target as HTMLDialogElement).open) return;
      this.#isOpen = false;
      this.requestUpdate();
      this.closed();
    };
    return html`<dialog aria-labelledby="heading" @close=${onClose} @keydown=${(event: Event) => event.stopPropagation()}
      @mousedown=${(event: Event) => event.target === event.currentTarget && this.close()}>${
        this.#isOpen
          ? html`<div class="pane-head"><h2 id="heading">${this.heading}</h2><span class="spacer"></span>${iconButton("close", "Close", () => this.close())}</div>${this.content()}`
          : nothing
      }</dialog>`;
  }
}
