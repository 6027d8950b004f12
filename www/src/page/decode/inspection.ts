import type { CaptureRow, DecodedMessage, DecodeOptions } from "../../api/index.ts";
import { Background, Cancelled } from "../worker/client.ts";
import type { Progress } from "../worker/protocol.ts";
import type { Facet } from "./audit/facet.ts";
import type { AuditOverview, CallRow, Context } from "./audit/tasks.ts";
import type { Overview } from "./capture-tasks.ts";
import { Pages } from "./pages.ts";
import { type Range, Selection } from "./selection.ts";

/** The diagram shows this many messages at a time. */
export const DIAGRAM_ROWS = 500;
/** Up to this many messages, filtering and auditing are too quick to mention, and the audit runs unasked. */
const QUICK_MESSAGES = 20_000;

interface Input {
  source: Blob;
  options: DecodeOptions;
}

interface Wish {
  input?: Input;
  query: string;
  /** Rows of the list, the index of a message, or the start of the first call that is listed. */
  choice: Selection | number | "first call";
  needsAudit: boolean;
  facet?: Facet;
}

/** What the audit adds. */
export interface Review {
  overview: AuditOverview;
  facet: Facet | undefined;
  calls: Pages<CallRow>;
  /** Of the message on show. */
  context: Context;
}

/** What has been read from one input. It is replaced whole, so that the panes never show parts of two. */
export interface Results {
  overview: Overview;
  query: string;
  /** The messages that pass the filter. */
  rows: Pages<CaptureRow>;
  /** Absent when the message on show doesn't pass the filter. */
  selection: Selection | undefined;
  shown: { index: number; message: DecodedMessage } | undefined;
  /** The rows around the selection, from the position `start`. */
  drawn: { start: number; rows: CaptureRow[] };
  review: Review | undefined;
}

/**
 * The Decode view's side of the capture in the worker. Callers say what they want at any rate they like;
 * it works towards the latest wish, and calls `onChange` whenever there is something new to show.
 */
export class Inspection {
  results: Results | undefined;
  /** Present while a large input is being read. */
  progress: Progress | undefined;
  /** Present while a large capture is being gone through again. */
  activity: string | undefined;
  /** Why there are no results, though there is input. */
  setback: "cancelled" | Error | undefined;
  readonly worker = new Background();

  readonly #onChange: () => void;
  #wish: Wish = { query: "", choice: 0, needsAudit: false };
  #held: { input: Input; overview: Overview } | undefined;
  #isWorking = false;

  constructor(onChange: () => void) {
    this.#onChange = onChange;
  }

  /** Reads `source`, and shows the message at the index `choice`. */
  read(source: Blob | undefined, options: DecodeOptions, rest: Pick<Wish, "query" | "choice" | "needsAudit">): void {
    // Ending the worker is the only way to stop it, and to get back the memory of a large capture.
    if (this.progress || (this.#held?.overview.count ?? 0) > QUICK_MESSAGES) this.worker.cancel();
    this.setback = undefined;
    this.#want({ ...rest, input: source && { source, options }, facet: undefined });
  }

  filter(query: string): void {
    this.#want({ query, choice: this.results?.shown?.index ?? 0 });
  }

  /** Shows the active row of a selection, or the message at an index. */
  choose(choice: Selection | number): void {
    if (this.results && choice instanceof Selection) this.results = { ...this.results, selection: choice };
    this.#want({ choice });
  }

  /** Shows the one of `indices` that is in this frame. */
  async chooseInFrame(frame: number, indices: number[]): Promise<void> {
    const index = await this.worker.call("messageInFrame", { frame, indices }).catch(() => undefined);
    if (index !== undefined) this.choose(index);
  }

  /** Asks for the audit, with only the calls or findings of `facet`. */
  review(facet: Facet | undefined): void {
    const { choice } = this.#wish;
    const kept = choice === "first call" ? (this.results?.shown?.index ?? 0) : choice;
    this.#want({ needsAudit: true, facet, choice: facet && !facet.rule ? "first call" : kept });
  }

  cancel(): void {
    this.worker.cancel();
    this.setback = "cancelled";
    this.#want({ input: undefined });
  }

  /** The rows that an export takes: several selected ones, or else all that pass the filter. */
  get scope(): { ranges: readonly Range[]; count: number; isAll: boolean } {
    const { selection, rows, overview } = this.results ?? {};
    const isSeveral = selection !== undefined && selection.size > 1;
    const count = isSeveral ? selection.size : (rows?.count ?? 0);
    return { ranges: isSeveral ? selection.ranges : [[0, count]], count, isAll: count === overview?.count };
  }

  pcap(): Promise<Uint8Array> {
    const { ranges, isAll } = this.scope;
    return this.worker.call("capturePcap", isAll ? undefined : { ranges });
  }

  #want(change: Partial<Wish>): void {
    this.#wish = { ...this.#wish, ...change };
    this.#onChange();
    if (!this.#isWorking) void this.#work();
  }

  async #work(): Promise<void> {
    this.#isWorking = true;
    for (let wish: Wish | undefined; wish !== this.#wish; ) {
      wish = this.#wish;
      try {
        const results = wish.input && (await this.#serve(wish.input, wish));
        const { choice, input } = this.#wish;
        // The user may have moved on in the list meanwhile, and the highlight must not jump back.
        const hasMovedOn = choice instanceof Selection && results?.rows === this.results?.rows;
        this.results = results && hasMovedOn ? { ...results, selection: choice } : results;
        if (!input) this.results = undefined;
      } catch (error) {
        // After a fault the worker's memory can't be trusted.
        this.worker.cancel();
        this.#held = undefined;
        this.results = undefined;
        if (!(error instanceof Cancelled) && wish.input === this.#wish.input) this.setback = error as Error;
      }
      this.progress = undefined;
      this.activity = undefined;
      this.#onChange();
    }
    this.#isWorking = false;
  }

  async #serve(input: Input, wish: Wish): Promise<Results> {
    const overview = this.#held?.input === input ? this.#held.overview : await this.#load(input);
    // With one message there is no filter box, so what was left in it must not hide the message.
    const query = overview.count > 1 ? wish.query : "";
    const before = this.results?.overview === overview && this.results.query === query ? this.results : undefined;
    const rows = before?.rows ?? (await this.#filter(overview, query));
    const isAudited = overview.count > 1 && (wish.needsAudit || overview.count <= QUICK_MESSAGES);
    const isSameReview = before?.review && before.review.facet === wish.facet;
    const review = isSameReview ? before.review : isAudited ? await this.#audit(overview, wish.facet) : undefined;
    const choice = wish.choice === "first call" ? ((await review?.calls.get(0))?.firstMessage ?? 0) : wish.choice;
    const { index, selection } = await this.#locate(choice, rows, before !== undefined);
    const start = Math.floor((selection?.active ?? 0) / DIAGRAM_ROWS) * DIAGRAM_ROWS;
    const [message, context, drawnRows] = await Promise.all([
      index === undefined ? undefined : this.worker.call("captureMessage", index),
      index === undefined || !review ? undefined : this.worker.call("contextOf", index),
      before?.drawn.start === start
        ? before.drawn.rows
        : this.worker.call("captureRows", { start, count: DIAGRAM_ROWS }),
    ]);
    const { story } = (isSameReview && before.review?.context) || {};
    // Keeping the story of the same call spares its diagram a new layout.
    if (context?.story && context.story.call.firstMessage === story?.call.firstMessage) context.story = story;
    return {
      overview,
      query,
      rows,
      selection,
      drawn: { start, rows: drawnRows },
      shown: message && index !== undefined ? { index, message } : undefined,
      review: review && { ...review, context: context ?? { findings: [] } },
    };
  }

  /** In a new list, a choice that isn't there gives way to the first row. In the same list, it shows in spite of the filter. */
  async #locate(
    choice: Selection | number,
    rows: Pages<CaptureRow>,
    isSameList: boolean,
  ): Promise<{ index?: number; selection?: Selection }> {
    if (typeof choice === "number") {
      const position = await this.worker.call("positionOf", choice);
      if (position !== undefined) return { index: choice, selection: new Selection(position) };
      if (isSameList) return { index: choice };
    } else if (isSameList) return { index: (await rows.get(choice.active))?.index, selection: choice };
    return rows.count === 0 ? {} : { index: (await rows.get(0))?.index, selection: new Selection(0) };
  }

  async #load(input: Input): Promise<Overview> {
    this.#held = undefined;
    const overview = await this.worker.call("readCapture", input, (progress) => {
      if (input !== this.#wish.input) this.worker.cancel();
      this.progress = progress;
      this.results = undefined;
      this.#onChange();
    });
    this.#held = { input, overview };
    return overview;
  }

  #announce({ count }: Overview, activity: string): void {
    if (count <= QUICK_MESSAGES) return;
    this.activity = activity;
    this.#onChange();
  }

  // A page that a list asks for too late is of no interest, and `#work` reports the worker's faults.
  async #filter(overview: Overview, query: string): Promise<Pages<CaptureRow>> {
    this.#announce(overview, "Filtering…");
    const matches = await this.worker.call("filterCapture", query);
    return new Pages(matches, (start, count) => this.worker.call("captureRows", { start, count }).catch(() => []));
  }

  async #audit(capture: Overview, facet: Facet | undefined): Promise<Omit<Review, "context">> {
    this.#announce(capture, "Following the calls…");
    const overview = await this.worker.call("narrowAudit", facet);
    const calls = new Pages(overview.calls, (start, count) =>
      this.worker.call("callRows", { start, count }).catch(() => []),
    );
    return { overview, facet, calls };
  }
}
