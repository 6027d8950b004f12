import { html, LitElement, nothing, type TemplateResult } from "lit";
import { messageToSvg } from "../../message/svg.ts";
import { controls, theme } from "../../theme/index.ts";
import { download, type Exportable } from "../exports.ts";
import type { Facet } from "./audit/facet.ts";
import { auditStyles } from "./audit/styles.ts";
import { drawingOf } from "./flow.ts";
import { inputPane, welcome } from "./input-pane.ts";
import { Inspection } from "./inspection.ts";
import "./mask-dialog.ts";
import type { MaskDialog } from "./mask-dialog.ts";
import { messagePane, pinnedNotice } from "./message-pane.ts";
import { paneStyles } from "./pane-styles.ts";
import { resultsPane } from "./results-pane.ts";
import type { SourceText } from "./source-text.ts";
import {
  type DecodeState,
  decodeStateOf,
  type Frame,
  isAuditTab,
  MAX_EDITABLE_CHARACTERS,
  sourceOf,
  stateOfFile,
  type Tab,
} from "./state.ts";
import { decodeStyles } from "./styles.ts";

/** The Decode view: input on the left with what was found in it, and one message on the right. */
export class DecodeView extends LitElement {
  static override styles = [theme, controls, paneStyles, decodeStyles, auditStyles];

  readonly inspection = new Inspection(() => this.#onResults());
  /** A word about the last thing that the user did. */
  remark: string | undefined;

  #state: DecodeState = {};
  #source: Blob | undefined;
  #isDraggedOver = false;
  #lastShown: object | undefined;

  get state(): DecodeState {
    return this.#state;
  }

  set state(state: unknown) {
    this.#state = decodeStateOf(state);
    this.#source = sourceOf(this.#state);
    this.#read();
  }

  get hasSource(): boolean {
    return this.#source !== undefined;
  }

  override connectedCallback(): void {
    super.connectedCallback();
    document.addEventListener("paste", this.#onPaste);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    document.removeEventListener("paste", this.#onPaste);
  }

  /** The picture is of what is on show: the diagram, or else the selected message. */
  exports(): Exportable {
    const { shown, drawn, rows, review } = this.inspection.results ?? {};
    const story = this.#state.tab === "calls" ? review?.context.story : undefined;
    const drawing = drawn && drawingOf(story?.rows ?? drawn.rows);
    const flow = drawing?.places.length ? drawing : undefined;
    const showsFlow = flow && (story || this.#state.tab === "diagram");
    const pcap = (): Promise<Uint8Array> =>
      story ? this.inspection.worker.call("callPcap", story.call.firstMessage) : this.inspection.pcap();
    return {
      trace: flow?.trace,
      options: flow?.options,
      svg: shown && !showsFlow ? (theme) => messageToSvg(shown.message, { theme }) : undefined,
      pcap: rows?.count ? pcap : undefined,
    };
  }

  patch(change: DecodeState): void {
    this.#state = { ...this.#state, ...change };
    this.requestUpdate();
    this.dispatchEvent(new Event("state-change"));
  }

  reread(change: Pick<DecodeState, "layer" | "variant" | "lines">): void {
    this.patch(change);
    this.#read();
  }

  setText(text: string): void {
    if (text === "") {
      this.clear();
      return;
    }
    this.#source = sourceOf({ text });
    this.patch({ text });
    this.#read();
  }

  setFilter(filter: string): void {
    this.patch({ filter });
    this.inspection.filter(filter.trim());
  }

  showTab(tab: Tab): void {
    this.patch({ tab });
    if (isAuditTab(tab) && !this.inspection.results?.review) this.inspection.review(undefined);
  }

  /** Shows the call that has the message at `index`, whatever the list of calls was narrowed to. */
  showCall(index: number): void {
    this.#leadTo("calls");
    this.inspection.review(undefined);
    this.inspection.choose(index);
  }

  /** The totals count everything, so what a bar leads to is not filtered either. */
  showFacet(facet: Facet): void {
    this.#leadTo(facet.rule ? "findings" : "calls");
    if (this.#state.filter) this.setFilter("");
    this.inspection.review(facet);
  }

  /** The filter and the tab go too, or reading again would start the same long wait. */
  cancel(): void {
    this.patch({ filter: undefined, tab: undefined });
    this.inspection.cancel();
  }

  clear(): void {
    this.#replaceInput({}, undefined);
    void this.updateComplete.then(() => this.#textBox?.focus());
  }

  pickFile(): void {
    this.renderRoot.querySelector<HTMLInputElement>("input[type=file]")?.click();
  }

  async openFiles([file, ...others]: File[]): Promise<void> {
    if (!file) return;
    try {
      const input = await stateOfFile(file);
      // Opening again the file that a link or a reload could not keep leaves the rest of the state as it was.
      const isBack = !this.#source && this.#state.file?.name === file.name && this.#state.file.size === file.size;
      this.#replaceInput(isBack ? { ...this.#state, ...input } : input, file);
      if (others.length > 0) this.#remark(`One file is read at a time, and this is ${file.name}.`);
    } catch {
      this.#remark(`The browser could not read ${file.name}. A folder can’t be opened.`);
    }
  }

  async savePcap(making: Promise<Uint8Array>): Promise<void> {
    try {
      const name = this.#state.file?.name.replace(/(\.\w+)+$/, "") ?? "pasted";
      download(new Blob([(await making).slice()]), `${name} messages`, "pcapng");
    } catch (error) {
      this.#remark(`Nothing was saved: ${(error as Error).message}`);
    }
  }

  goToLine(line: number): void {
    this.#textBox?.goToLine(line);
  }

  mask(): void {
    void this.renderRoot.querySelector<MaskDialog>("rb-mask-dialog")?.open(this.inspection);
  }

  openInBuild(frame: Frame): void {
    const detail = { view: "build", state: frame };
    this.dispatchEvent(new CustomEvent("open-view", { detail, bubbles: true, composed: true }));
  }

  protected override render(): TemplateResult {
    const { results } = this.inspection;
    const count = results?.overview.count ?? 0;
    const isEmpty = !this.#state.file && !this.#state.text?.trim();
    let right: unknown = isEmpty || (results && count === 0) ? welcome(this, !isEmpty) : nothing;
    if (results?.shown) right = messagePane(this, results.shown.message, count > 1);
    return html`<div class="panes ${count > 1 || this.#state.file ? "several" : ""}"
      @dragover=${this.#onDrag} @dragleave=${this.#onDrag} @drop=${this.#onDrag}>
      <div class="left">${inputPane(this)}${results && count > 1 ? resultsPane(this, results) : nothing}</div>
      <section class="right" aria-label="Message">${results?.shown ? nothing : pinnedNotice(this)}${right}</section>
      ${this.#isDraggedOver ? html`<p class="drop">Drop a capture or a log to read it</p>` : nothing}
    </div>
    <rb-mask-dialog @masked-open=${({ detail }: CustomEvent<File>) => this.#openMasked(detail)}></rb-mask-dialog>`;
  }

  get #textBox(): SourceText | null {
    return this.renderRoot.querySelector<SourceText>("rb-source-text");
  }

  /** The control that was pressed is about to go, so the focus moves to the tab that it leads to. */
  #leadTo(tab: Tab): void {
    this.patch({ tab });
    void this.updateComplete.then(() =>
      this.renderRoot.querySelector<HTMLElement>(".segmented [aria-pressed=true]")?.focus(),
    );
  }

  /** The pinned message goes too, or a link would still hold its numbers. */
  #openMasked(file: File): void {
    this.patch({ pinned: undefined });
    void this.openFiles([file]);
  }

  #remark(text: string): void {
    this.remark = text;
    this.requestUpdate();
  }

  /** A layer or a filter chosen for one input would mislead on the next, so only the pinned message stays. */
  #replaceInput(input: DecodeState, source: Blob | undefined): void {
    this.#state = { pinned: this.#state.pinned };
    this.#source = source;
    this.patch(input);
    this.#read();
  }

  #read(): void {
    const { layer, variant, lines, filter = "", selected = 0, tab } = this.#state;
    this.remark = undefined;
    this.inspection.read(
      this.#source,
      { layer, variant, lines },
      { query: filter.trim(), choice: selected, needsAudit: isAuditTab(tab) },
    );
  }

  #onResults(): void {
    const shown = this.inspection.results?.shown;
    const isNew = shown && shown !== this.#lastShown && shown.index !== (this.#state.selected ?? 0);
    this.#lastShown = shown;
    if (isNew) this.patch({ selected: shown.index });
    else this.requestUpdate();
  }

  /** A paste anywhere in the view replaces the input, unless it goes into a field or into part of the text. */
  readonly #onPaste = (event: ClipboardEvent): void => {
    const [target] = event.composedPath();
    if (this.hidden || !event.clipboardData) return;
    const isInBox = this.#textBox?.matches(":focus-within") && target instanceof HTMLTextAreaElement;
    const isInOtherField =
      target instanceof Element && target.matches("textarea, input:not([type=checkbox]), dialog *");
    if (!isInBox && isInOtherField) return;
    const text = event.clipboardData.getData("text/plain");
    const isHuge = text.length > MAX_EDITABLE_CHARACTERS;
    const files = text ? [] : [...event.clipboardData.files];
    if (isInBox && !isHuge && files.length === 0) {
      // The browser pastes, so that its undo works.
      if (target.selectionEnd - target.selectionStart === target.value.length)
        this.#state = { pinned: this.#state.pinned };
      return;
    }
    event.preventDefault();
    if (text && !isHuge) this.#replaceInput({ text }, sourceOf({ text }));
    else void this.openFiles(text ? [new File([text], "Pasted text")] : files);
  };

  #onDrag(event: DragEvent): void {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    this.#isDraggedOver = event.type === "dragover";
    this.requestUpdate();
    if (event.type === "drop") void this.openFiles([...event.dataTransfer.files]);
  }
}
