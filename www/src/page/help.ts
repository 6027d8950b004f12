import { css, html, nothing, type TemplateResult } from "lit";
import { Dialog } from "./dialog.ts";

const KEYS: [keys: string[], effect: string][] = [
  [["↑", "↓"], "The previous or next event, in the diagram"],
  [["Space"], "Play or pause"],
  [["T"], "Jump to the next timer"],
  [["D"], "Drop the selected message"],
  [["L"], "Delay the selected message"],
  [["Ctrl Z"], "Undo a click or an edit"],
  [["Ctrl Space"], "Complete a word, in the scenario"],
];

const TERMS: [term: string, meaning: string][] = [
  ["OLE, TE, DLE", "The originating, transit and destination exchanges"],
  ["ISUP", "Sets up and clears calls, from one exchange to the next"],
  ["TCAP", "Carries requests between the two end exchanges, with no call"],
  ["Access", "Q.931, between a phone and its exchange"],
  ["CCBS, CCNR", "Completion of calls to a busy subscriber, or on no reply"],
];

export class Help extends Dialog {
  static override styles = [
    Dialog.styles,
    css`
      dl { display: grid; grid-template-columns: 104px 1fr; gap: 6px 12px; margin: 8px 0 18px; }
      dt { font-weight: 500; }
      dd { margin: 0; }
      kbd { margin-right: 4px; padding: 1px 6px; border: 1px solid var(--rb-line); border-radius: 4px; font: 12px var(--rb-font); }
    `,
  ];

  protected get heading(): string {
    return "Help";
  }

  protected content(): TemplateResult {
    // The offline file has no manual beside it.
    const links = html`<a href="manual/index.html">Read the manual</a>, or
      <a href="ringback-offline.html" download>download the page as one file</a> for a closed network.`;
    return html`<div class="scrolls" tabindex="0" role="group" aria-label="Terms and keys">
      <h3>Terms</h3>
      <dl>${TERMS.map(([term, meaning]) => html`<dt>${term}</dt><dd>${meaning}</dd>`)}</dl>
      <h3>Keys in Simulate</h3>
      <dl>${KEYS.map(([keys, effect]) => html`<dt>${keys.map((key) => html`<kbd>${key}</kbd>`)}</dt><dd>${effect}</dd>`)}</dl>
      <p class="muted">Ringback runs in your browser, and sends nothing anywhere. ${location.protocol === "file:" ? nothing : links}</p>
    </div>`;
  }
}

customElements.define("rb-help", Help);

declare global {
  interface HTMLElementTagNameMap {
    "rb-help": Help;
  }
}
