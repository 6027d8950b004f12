import { css, html, nothing, type TemplateResult } from "lit";
import { copyText } from "../../message/clipboard.ts";
import { counted } from "../../message/octets.ts";
import { Dialog } from "../dialog.ts";
import { download } from "../exports.ts";
import type { Inspection } from "./inspection.ts";
import type { MaskedCopy } from "./mask-tasks.ts";
import { frameList, numberText } from "./words.ts";

/** The most messages that are masked at once. */
const MAX_MASKED_MESSAGES = 20_000;
const PREVIEW_LINES = 200;

/** Makes a copy of the messages that can go into a ticket, and says what it can't vouch for. */
export class MaskDialog extends Dialog {
  static override styles = [
    Dialog.styles,
    css`
      :host { --width: 720px; }
      .scrolls { display: grid; gap: 12px; }
      .notice { border-radius: var(--rb-radius); }
      ul { margin-top: 4px; padding-left: 18px; }
      textarea { width: 100%; height: min(260px, 32vh); border-color: var(--rb-border); background: var(--rb-surface); resize: none; }
      .actions { display: flex; flex-wrap: wrap; align-items: center; justify-content: flex-end; gap: 8px; }
      .actions p { margin-right: auto; }
      @media (max-width: 480px) { .actions p:empty { position: absolute; } .actions > * { flex: 1 0 auto; } }
    `,
  ];

  #outcome: MaskedCopy | Error | undefined;
  #status = "";

  protected override get heading(): string {
    return "Mask numbers";
  }

  async open(inspection: Inspection): Promise<void> {
    const { ranges, count } = inspection.scope;
    this.#outcome = undefined;
    this.#status = "";
    void this.show();
    const limit = `At most ${numberText(MAX_MASKED_MESSAGES)} messages are masked at once, and these are ${numberText(count)}. Filter or select some first.`;
    this.#outcome =
      count > MAX_MASKED_MESSAGES
        ? new Error(limit)
        : await inspection.worker.call("maskCapture", ranges).catch((error: Error) => error);
    this.requestUpdate();
  }

  protected override content(): TemplateResult {
    const outcome = this.#outcome;
    let body: TemplateResult = html`<p class="muted" role="status">Masking…</p>`;
    if (outcome instanceof Error) body = html`<p class="notice error" role="alert">${outcome.message}</p>`;
    else if (outcome) body = this.#copy(outcome);
    return html`<div class="scrolls">${body}</div>`;
  }

  #copy({ count, replaced, unseen, text, pcap }: MaskedCopy): TemplateResult {
    const copy = async (): Promise<void> => {
      this.#status = (await copyText(text)) ? "Copied" : "The browser refused to copy";
      this.requestUpdate();
    };
    const use = (): void => {
      this.close();
      this.dispatchEvent(new CustomEvent("masked-open", { detail: new File([pcap.slice()], "masked.pcapng") }));
    };
    const preview = text.split("\n", PREVIEW_LINES).join("\n");
    return html`<p role="status"><b>${counted(replaced, "number")} replaced</b> in ${counted(count, "message")}.
        <span class="muted">Equal numbers stay equal, so calls can still be followed. Point codes, circuits and times are kept.
        The input itself is not changed.</span></p>
      ${
        unseen.length > 0
          ? html`<div class="notice warning">Masking can’t see into these, and they may still tell of a subscriber:
              <ul>${unseen.map(({ label, frames }) => html`<li>${label}, in ${frameList(frames)}</li>`)}</ul></div>`
          : nothing
      }
      <textarea class="mono" readonly wrap="off" aria-label="The masked messages" .value=${preview.length < text.length - 1 ? `${preview}\n…` : preview}></textarea>
      <div class="actions">
        <p class="muted" role="status">${this.#status}</p>
        <button @click=${use}>Use as the input</button>
        <button @click=${() => download(new Blob([pcap.slice()]), "masked", "pcapng")}>Save as pcap</button>
        <button class="primary" @click=${copy}>Copy as text</button>
      </div>`;
  }
}

customElements.define("rb-mask-dialog", MaskDialog);
