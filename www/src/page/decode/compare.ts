import { css, html, LitElement, nothing, type TemplateResult } from "lit";
import { counted } from "../../message/octets.ts";
import { ancestors, isGroup, outline, type Row, type ShownMessage, valueText } from "../../message/outline.ts";
import { controls, theme } from "../../theme/index.ts";

/** One field, as each of two messages has it. */
interface Pair {
  row: Row;
  left: Row | undefined;
  right: Row | undefined;
}

/** The fields of both messages in the order of the first, with those that only the second has after their neighbours. */
function paired(left: Row[], right: Row[]): Pair[] {
  const childrenOf = (rows: Row[]): Map<Row | undefined, Row[]> => {
    const children = new Map<Row | undefined, Row[]>();
    for (const row of rows) {
      const siblings = children.get(row.parent) ?? [];
      children.set(row.parent, siblings);
      siblings.push(row);
    }
    return children;
  };
  const [inLeft, inRight] = [childrenOf(left), childrenOf(right)];
  const merge = (lefts: Row[] = [], rights: Row[] = []): Pair[] => {
    const [own, others] = [new Set(lefts.map(({ key }) => key)), new Map(rights.map((row) => [row.key, row]))];
    let run: Pair[] = [];
    /** What only the second has, by the key of the shared field before it. */
    const runs = new Map([["", run]]);
    for (const row of rights) {
      if (own.has(row.key)) {
        run = [];
        runs.set(row.key, run);
      } else run.push({ row, left: undefined, right: row });
    }
    const pairs = [
      ...(runs.get("") ?? []),
      ...lefts.flatMap((row) => [{ row, left: row, right: others.get(row.key) }, ...(runs.get(row.key) ?? [])]),
    ];
    return pairs.flatMap((pair) => [
      pair,
      ...merge(pair.left && inLeft.get(pair.left), pair.right && inRight.get(pair.right)),
    ]);
  };
  return merge(inLeft.get(undefined), inRight.get(undefined));
}

function differs({ left, right }: Pair): boolean {
  if (!left || !right) return true;
  return !(isGroup(left) && isGroup(right)) && valueText(left.node) !== valueText(right.node);
}

/** Two messages, field by field. */
export class Comparison extends LitElement {
  static override styles = [
    theme,
    controls,
    css`
      :host { display: flex; flex-direction: column; min-height: 0; }
      .verdict { display: flex; flex-wrap: wrap; align-items: center; justify-content: space-between; gap: 4px 12px; padding: 8px 14px; }
      label { display: flex; align-items: center; gap: 6px; color: var(--rb-muted); }
      .scroller { flex: 1 1 auto; min-height: 0; overflow: auto; }
      table { width: 100%; border-spacing: 0; table-layout: fixed; }
      th, td { padding: 3px 8px; font-weight: 400; text-align: left; vertical-align: top; overflow-wrap: anywhere; }
      thead th {
        position: sticky; top: 0; padding-block: 6px; border-block: 1px solid var(--rb-border);
        background: var(--rb-surface); color: var(--rb-muted); font-size: 12px;
      }
      thead th:first-child { width: 40%; padding-left: 14px; }
      thead strong { color: var(--rb-text); font-weight: 600; }
      tbody th { padding-left: calc(14px + min(var(--depth), 6) * 8px); color: var(--rb-muted); }
      .group th { color: var(--rb-text); font-weight: 500; }
      del, ins { padding: 1px 3px; margin-left: -3px; border-radius: 3px; text-decoration: none; box-decoration-break: clone; }
      del { background: var(--rb-error-surface); color: var(--rb-error); }
      ins { background: var(--rb-success-surface); color: var(--rb-success); }
    `,
  ];
  static override properties = {
    left: { attribute: false },
    right: { attribute: false },
    captions: { attribute: false },
    showsAll: { state: true },
  };

  declare left: ShownMessage;
  declare right: ShownMessage;
  declare captions: [string, string];
  declare private showsAll: boolean;

  protected override render(): TemplateResult {
    const pairs = paired(outline(this.left.tree), outline(this.right.tree));
    const lone = new Set(pairs.filter(({ left, right }) => !left || !right).map(({ row }) => row));
    // A parameter that one message lacks is one difference, whatever it holds.
    const differences = pairs.filter((pair) => differs(pair) && !(pair.row.parent && lone.has(pair.row.parent)));
    const wanted = new Set(differences.flatMap(({ row }) => [...ancestors(row), row].map(({ key }) => key)));
    const shown = this.showsAll ? pairs : pairs.filter(({ row }) => wanted.has(row.key));
    const same =
      this.left.hex === this.right.hex ? "The messages are the same" : "The fields are the same, but not the octets";
    return html`<div class="verdict">
        <p role="status">${differences.length > 0 ? counted(differences.length, "difference") : same}</p>
        <label><input type="checkbox" @change=${this.#toggle}>Show equal fields</label>
      </div>
      <div class="scroller" role="group" aria-label="Comparison" tabindex="0"><table>
        <thead><tr>
          <th scope="col">Field</th>
          <th scope="col"><strong>${this.left.name}</strong> ${this.captions[0]}</th>
          <th scope="col"><strong>${this.right.name}</strong> ${this.captions[1]}</th>
        </tr></thead>
        <tbody>${shown.map((pair) => this.#line(pair))}</tbody>
      </table></div>`;
  }

  #line(pair: Pair): TemplateResult {
    const { row } = pair;
    const cell = (own: Row | undefined, mark: (text: string) => TemplateResult): unknown => {
      if (!own) return html`<span class="muted">absent</span>`;
      if (differs(pair)) return mark(valueText(own.node) || "present");
      return isGroup(own) ? nothing : valueText(own.node);
    };
    return html`<tr class=${isGroup(row) ? "group" : ""}>
      <th scope="row" .style=${`--depth:${row.depth}`}>${row.node.label}</th>
      <td>${cell(pair.left, (text) => html`<del>${text}</del>`)}</td>
      <td>${cell(pair.right, (text) => html`<ins>${text}</ins>`)}</td>
    </tr>`;
  }

  #toggle(): void {
    this.showsAll = !this.showsAll;
  }
}

customElements.define("rb-comparison", Comparison);
