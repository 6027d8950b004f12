import { css, html, nothing, type TemplateResult } from "lit";
import { repeat } from "lit/directives/repeat.js";
import { type OptionRow, optionTable, outline, run } from "../../api/index.ts";
import { Dialog } from "../dialog.ts";
import { withNetwork, withOption } from "./edits.ts";

/** A form for one node's options. Each change rewrites the node's line, and fires `scenario-edit` with the new text. */
export class OptionsForm extends Dialog {
  static override styles = [
    Dialog.styles,
    css`
      dialog[open] { height: 100%; }
      .search { flex: none; min-height: 34px; margin: 12px 18px 4px; }
      .scrolls { padding-block: 4px; }
      .option { display: grid; grid-template-columns: 1fr 148px; gap: 0 16px; align-items: center; padding: 8px 0; }
      .option + .option { border-top: 1px solid var(--rb-border); }
      .option :is(input, select) { grid-area: 1 / 2 / 3; width: 100%; }
      .option label { overflow-wrap: anywhere; }
      .option p { font-size: 12px; }
      .option .notice { grid-column: 1 / 3; margin-top: 6px; padding: 4px 8px; border-radius: 4px; }
      .set label { color: var(--rb-accent); font-weight: 700; }
      footer { padding: 10px 18px; border-top: 1px solid var(--rb-border); background: var(--rb-surface); overflow-wrap: anywhere; }
    `,
  ];

  #id = "";
  #text = "";
  #query = "";
  /** Values that the scenario would not take, with the reason, by option. */
  readonly #refusals = new Map<string, string>();

  edit(id: string, text: string): void {
    this.#id = id;
    this.#text = withNetwork(text, outline(text));
    this.#query = "";
    this.#refusals.clear();
    void this.show();
  }

  protected get heading(): string {
    return `Options of ${this.#id}`;
  }

  #set(line: number, name: string, value: string): void {
    const text = withOption(this.#text, line, name, value);
    const fault = /[\s#]/.test(value)
      ? "A value has no spaces and no #."
      : run(text).problems.find((each) => each.line === line && each.severity === "error")?.text;
    if (fault) this.#refusals.set(name, fault);
    else {
      this.#refusals.delete(name);
      this.#text = text;
      this.dispatchEvent(new CustomEvent("scenario-edit", { detail: text }));
    }
    this.requestUpdate();
  }

  protected content(): TemplateResult {
    const declaration = outline(this.#text).declarations.find(({ id }) => id === this.#id);
    if (!declaration) return html`<p class="empty">The scenario doesn’t declare ${this.#id}.</p>`;
    const { line, kind, options } = declaration;
    const row = ({ name, values, shape, default: usual, help }: OptionRow): TemplateResult => {
      const value = options[name];
      const refusal = this.#refusals.get(name);
      const onChange = ({ target }: Event): void => {
        const chosen = (target as HTMLInputElement).value.trim();
        this.#set(line, name, chosen === usual ? "" : chosen);
      };
      const control = values
        ? html`<select id=${name} aria-describedby="${name}-help" @change=${onChange}>${values.map(
            (each) => html`<option ?selected=${each === (value ?? usual)}>${each}</option>`,
          )}</select>`
        : html`<input id=${name} aria-describedby="${name}-help" aria-invalid=${refusal !== undefined} autocomplete="off" autocapitalize="off"
            spellcheck="false" placeholder=${usual || shape} .value=${value ?? ""} @change=${onChange}>`;
      return html`<div class="option ${value === undefined ? "" : "set"}">
        <label class="mono" for=${name}>${name}</label>${control}<p id="${name}-help" class="muted">${help}</p>
        ${refusal ? html`<p class="notice error" role="alert">${refusal}</p>` : nothing}
      </div>`;
    };
    const table = optionTable().filter(
      ({ on, name, help }) => on === kind && `${name} ${help}`.toLowerCase().includes(this.#query),
    );
    const onSearch = ({ target }: Event): void => {
      this.#query = (target as HTMLInputElement).value.trim().toLowerCase();
      this.requestUpdate();
    };
    return html`<input class="search" type="search" aria-label="Search the options" placeholder="Search the options" @input=${onSearch}>
      <div class="scrolls">${repeat(table, ({ name }) => name, row)}${table.length === 0 ? html`<p class="empty">There is no such option.</p>` : nothing}</div>
      <footer class="mono">${this.#text.split("\n")[line - 1]}</footer>`;
  }
}

customElements.define("rb-options", OptionsForm);

declare global {
  interface HTMLElementTagNameMap {
    "rb-options": OptionsForm;
  }
}
