import { css, html, type TemplateResult } from "lit";
import { type Template, templates } from "../../api/index.ts";
import { Dialog } from "../dialog.ts";

/** A searchable list of every message to start from. It fires `template-pick`. */
export class TemplatePicker extends Dialog {
  static override styles = [
    Dialog.styles,
    css`
      :host { --width: 720px; }
      dialog { height: 680px; }
      input { flex: none; min-height: 34px; margin: 12px 18px 4px; }
      .scrolls { padding-top: 0; }
      h3 { margin: 14px 0 4px; }
      ul { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(300px, 100%), 1fr)); margin-inline: -8px; list-style: none; }
      li button { display: block; width: 100%; padding: 4px 8px; border: 0; text-align: left; white-space: normal; overflow-wrap: anywhere; }
      li span { margin-left: 4px; font-weight: 400; }
    `,
  ];

  #all: Template[] | undefined;
  #query = "";

  protected override get heading(): string {
    return "Start from a template";
  }

  override async show(): Promise<void> {
    this.#query = "";
    await super.show();
    this.renderRoot.querySelector("input")?.focus();
  }

  /** Those that have every word of the query, led by any whose name is the query. */
  #found(): Template[] {
    this.#all ??= templates();
    const query = this.#query.trim().toLowerCase();
    const isNamed = ({ name }: Template): number => Number(name.toLowerCase() === query);
    return this.#all
      .filter(({ protocol, name, label }) =>
        query.split(/\s+/).every((word) => `${protocol} ${name} ${label}`.toLowerCase().includes(word)),
      )
      .sort((a, b) => isNamed(b) - isNamed(a));
  }

  protected override content(): TemplateResult {
    const found = this.#found();
    const onInput = ({ target }: Event): void => {
      this.#query = (target as HTMLInputElement).value;
      this.requestUpdate();
    };
    const onKey = (event: KeyboardEvent): void => {
      if (event.key !== "Enter" || !found[0]) return;
      event.preventDefault();
      this.#pick(found[0]);
    };
    const item = (template: Template): TemplateResult =>
      html`<li><button @click=${() => this.#pick(template)}>${template.name} <span class="muted">${
        template.label.toLowerCase() === template.name.toLowerCase() ? "" : template.label
      }</span></button></li>`;
    const groups = [...new Set(found.map(({ protocol }) => protocol))].map(
      (group) =>
        html`<h3>${group}</h3><ul aria-label=${group}>${found.filter(({ protocol }) => protocol === group).map(item)}</ul>`,
    );
    return html`<input type="search" aria-label="Search the templates" placeholder="Search: IAM, release, ccbsRequest" @input=${onInput} @keydown=${onKey}>
      <div class="scrolls">${found.length > 0 ? groups : html`<p class="empty" role="status">No message or operation has that name.</p>`}</div>`;
  }

  #pick(template: Template): void {
    this.close();
    this.dispatchEvent(new CustomEvent("template-pick", { detail: template }));
  }
}

customElements.define("rb-template-picker", TemplatePicker);
