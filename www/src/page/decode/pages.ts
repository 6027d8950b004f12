const PAGE_ROWS = 128;
const MAX_PAGES_KEPT = 64;

/** The rows of a long list that lives in the worker, fetched a page at a time as they come into sight. */
export class Pages<Row> {
  readonly count: number;
  readonly #load: (start: number, count: number) => Promise<Row[]>;
  readonly #pages = new Map<number, { rows?: Row[]; loading: Promise<Row[]> }>();

  constructor(count: number, load: (start: number, count: number) => Promise<Row[]>) {
    this.count = count;
    this.#load = load;
  }

  /** The row, if it has arrived. */
  peek(position: number): Row | undefined {
    return this.#pages.get(Math.floor(position / PAGE_ROWS))?.rows?.[position % PAGE_ROWS];
  }

  async get(position: number): Promise<Row | undefined> {
    const number = Math.floor(position / PAGE_ROWS);
    const page = this.#pages.get(number) ?? { loading: this.#load(number * PAGE_ROWS, PAGE_ROWS) };
    // A Map keeps its order, so the first key is the page that has gone unused the longest.
    this.#pages.delete(number);
    this.#pages.set(number, page);
    const [oldest = number] = this.#pages.keys();
    if (this.#pages.size > MAX_PAGES_KEPT) this.#pages.delete(oldest);
    page.rows = await page.loading;
    return page.rows[position % PAGE_ROWS];
  }
}
