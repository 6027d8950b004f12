import { html, LitElement, nothing, type TemplateResult } from "lit";
import { init } from "../api/index.ts";
import { copyText } from "../message/clipboard.ts";
import { controls, theme } from "../theme/index.ts";
import type { Scheme } from "../theme/palette.ts";
import { appStyles } from "./app-styles.ts";
import "./build/index.ts";
import "./decode/index.ts";
import { download, type Exportable, formatsOf } from "./exports.ts";
import "./help.ts";
import { icon, iconButton } from "./icons.ts";
import { LinkError, playgroundLink, readLink, type Shared, type ViewName } from "./link.ts";
import "./menu.ts";
import "./simulate/index.ts";
import { loadWork, saveWork } from "./storage.ts";

/** What the shell asks of each view. A view fires `state-change` when its state has changed. */
interface View extends HTMLElement {
  state: object;
  exports(): Exportable;
}

interface Notice {
  tone: "error" | "warning" | "";
  text: string;
  action?: { label: string; act(): void };
}

const TABS: [ViewName, string][] = [
  ["decode", "Decode"],
  ["simulate", "Simulate"],
  ["build", "Build"],
];
const TOAST_MS = 3000;
const SAVE_DELAY_MS = 250;

function reasonOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The page's frame: its tabs, saved work, share links, exports, and what is left if the wasm fails. */
export class App extends LitElement {
  static override styles = [theme, controls, appStyles];
  static override properties = { notice: { state: true }, toast: { state: true }, failure: { state: true } };

  declare private notice: Notice | undefined;
  declare private toast: string | undefined;
  declare private failure: { heading: string; reason: string } | undefined;

  readonly #work = loadWork();
  readonly #views = new Map<ViewName, View>();
  #isReady = false;
  #saveTimer: ReturnType<typeof setTimeout> | undefined;
  #toastTimer: ReturnType<typeof setTimeout> | undefined;
  #hasWarnedOfStorage = false;

  override connectedCallback(): void {
    super.connectedCallback();
    this.#applyScheme();
    addEventListener("hashchange", () => void this.#followLink());
    addEventListener("pagehide", () => this.#saveTimer && this.#save());
    addEventListener("error", (event) => this.#catchPanic(event.error) && event.preventDefault());
    addEventListener("unhandledrejection", (event) => this.#catchPanic(event.reason) && event.preventDefault());
    void this.#start();
  }

  async #start(): Promise<void> {
    const loading = init().catch((error: unknown) => {
      this.failure = { heading: "Ringback could not load its WebAssembly", reason: reasonOf(error) };
    });
    await Promise.all([loading, this.#followLink()]);
    this.#isReady = true;
    this.requestUpdate();
  }

  /** After a panic, the wasm's memory can't be trusted, so the views go. Says whether the error was one. */
  #catchPanic(error: unknown): boolean {
    if (!(error instanceof WebAssembly.RuntimeError)) return false;
    this.#save();
    this.failure ??= {
      heading: "Ringback has stopped on a bug of its own",
      reason: `${error.message}. The browser’s console has the details.`,
    };
    return true;
  }

  async #followLink(): Promise<void> {
    try {
      const shared = await readLink(location.hash);
      if (!shared) return;
      const own = this.#work.states[shared.view];
      this.#open(shared);
      const restore = (): void => {
        this.#open({ view: shared.view, state: own ?? {} });
        this.notice = undefined;
        this.#changed();
      };
      const displaces = own && textOf(own) && textOf(own) !== textOf(shared.state);
      this.notice = displaces
        ? { tone: "", text: "This came from a link.", action: { label: "Back to my own work", act: restore } }
        : undefined;
    } catch (error) {
      if (!(error instanceof LinkError)) throw error;
      this.notice = { tone: "error", text: error.message };
    }
  }

  #open({ view, state }: Shared): void {
    this.#work.view = view;
    this.#work.states[view] = state;
    const element = this.#views.get(view);
    if (element) element.state = state;
    this.requestUpdate();
  }

  /** A view is made when it is first shown, and then kept. */
  #view(name: ViewName): View {
    const known = this.#views.get(name);
    if (known) return known;
    const view = document.createElement(`rb-${name}-view`) as View;
    this.#views.set(name, view);
    view.className = name === "simulate" ? "view" : "view grows";
    const state = this.#work.states[name];
    if (state) view.state = state;
    view.addEventListener("state-change", () => {
      this.#work.states[name] = view.state;
      this.#changed();
    });
    return view;
  }

  #changed(): void {
    // The link in the address no longer says what the page shows, and a reload would go back to it.
    if (location.hash) history.replaceState(null, "", location.href.split("#")[0]);
    this.#saveTimer ??= setTimeout(() => this.#save(), SAVE_DELAY_MS);
    this.requestUpdate();
  }

  #save(): void {
    clearTimeout(this.#saveTimer);
    this.#saveTimer = undefined;
    if (saveWork(this.#work) || this.#hasWarnedOfStorage) return;
    this.#hasWarnedOfStorage = true;
    this.notice = { tone: "warning", text: "This browser won’t store your work, so a reload will lose it." };
  }

  #say(text: string): void {
    this.toast = text;
    clearTimeout(this.#toastTimer);
    this.#toastTimer = setTimeout(() => {
      this.toast = undefined;
    }, TOAST_MS);
  }

  async #share(): Promise<void> {
    const { view } = this.#work;
    try {
      const link = await playgroundLink(location.href, { view, state: this.#view(view).state });
      history.replaceState(null, "", link);
      this.#say(
        (await copyText(link))
          ? "Link copied. Whoever has it can read all that is in this view."
          : "The link is in the address bar.",
      );
    } catch (error) {
      this.notice = { tone: "error", text: reasonOf(error) };
    }
  }

  #offerExports(event: Event): void {
    const source = this.#view(this.#work.view).exports();
    const items = formatsOf(source, this.#scheme).map(({ label, extension, make }) => {
      const act = async (): Promise<void> => {
        try {
          if (make) download(await make(), source.trace?.title, extension);
        } catch (error) {
          if (!this.#catchPanic(error))
            this.notice = { tone: "error", text: `Nothing was exported: ${reasonOf(error)}` };
        }
      };
      return { label, hint: `.${extension}`, act: make && act };
    });
    void this.renderRoot.querySelector("rb-menu")?.open("Export", items, event.currentTarget as Element);
  }

  get #systemScheme(): Scheme {
    return matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  }

  get #scheme(): Scheme {
    return this.#work.scheme ?? this.#systemScheme;
  }

  #switchScheme(): void {
    const wanted = this.#scheme === "dark" ? "light" : "dark";
    if (wanted === this.#systemScheme) delete this.#work.scheme;
    else this.#work.scheme = wanted;
    this.#applyScheme();
    this.#save();
  }

  #applyScheme(): void {
    document.documentElement.style.colorScheme = this.#work.scheme ?? "";
  }

  #showExamples(): void {
    this.#switchTo("simulate");
    void this.updateComplete.then(() => this.renderRoot.querySelector("rb-simulate-view")?.showGallery());
  }

  #switchTo(view: ViewName): void {
    this.#work.view = view;
    this.#changed();
  }

  protected override render(): TemplateResult {
    const isWorking = this.#isReady && !this.failure;
    if (isWorking) this.#view(this.#work.view);
    for (const [name, view] of this.#views) view.hidden = name !== this.#work.view;
    const onOpenView = ({ detail }: CustomEvent<Shared>): void => {
      this.#open(detail);
      this.#changed();
    };
    return html`<header>
        <h1>${icon("logo")}<span class="word">Ringback</span></h1>
        <nav class="segmented" aria-label="Views">${TABS.map(
          ([name, label]) =>
            html`<button aria-pressed=${name === this.#work.view} @click=${() => this.#switchTo(name)}>${label}</button>`,
        )}</nav>
        <span class="spacer"></span>
        <button class="quiet" ?disabled=${!isWorking} aria-haspopup="dialog" @click=${this.#showExamples}>${icon("examples")}<span class="word">Examples</span></button>
        <button class="quiet" ?disabled=${!isWorking} @click=${this.#share}>${icon("link")}<span class="word">Share</span></button>
        <button class="quiet" ?disabled=${!isWorking} aria-haspopup="menu" @click=${this.#offerExports}>${icon("download")}<span class="word">Export</span></button>
        ${iconButton("theme", "Switch between light and dark", () => this.#switchScheme())}
        ${iconButton("help", "Help", () => void this.renderRoot.querySelector("rb-help")?.show())}
        <rb-menu></rb-menu><rb-help></rb-help>
      </header>
      <main @open-view=${onOpenView}>
        ${this.#noticeBar()}
        ${isWorking ? [...this.#views.values()] : (this.#failurePage() ?? html`<p class="empty">Loading…</p>`)}
        <div role="status">${this.toast ? html`<p class="toast">${this.toast}</p>` : nothing}</div>
      </main>`;
  }

  #noticeBar(): TemplateResult | undefined {
    if (!this.notice) return undefined;
    const { tone, text, action } = this.notice;
    const dismiss = (): void => {
      this.notice = undefined;
    };
    return html`<div class="notice ${tone}"><p role=${tone ? "alert" : "status"}>${text}</p>${
      action && html`<button @click=${action.act}>${action.label}</button>`
    }${iconButton("close", "Dismiss", dismiss)}</div>`;
  }

  /** The user's text stays editable here, since it may be what brings the failure back. */
  #failurePage(): TemplateResult | undefined {
    if (!this.failure) return undefined;
    const { view, states } = this.#work;
    const onInput = ({ target }: Event): void => {
      states[view] = { ...states[view], [view === "build" ? "hex" : "text"]: (target as HTMLTextAreaElement).value };
      this.#changed();
    };
    const kept = html`<label for="kept">Your text is kept. You can copy it, or change it and try again.</label>
      <textarea id="kept" class="mono" spellcheck="false" .value=${textOf(states[view])} @input=${onInput}></textarea>`;
    return html`<div class="failure">
      <div role="alert"><h2>${this.failure.heading}</h2></div>
      <p class="notice error mono">${this.failure.reason}</p>
      ${states[view] && kept}
      <button class="primary" @click=${() => location.reload()}>Try again</button>
    </div>`;
  }
}

/** What the user wrote, out of a view's state. */
function textOf(state: { text?: unknown; hex?: unknown } = {}): string {
  const text = state.text ?? state.hex;
  return typeof text === "string" ? text : "";
}
