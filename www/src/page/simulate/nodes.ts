import { css, html, nothing, type TemplateResult } from "lit";
import type { NodeState } from "../../api/index.ts";
import { durationText } from "../../diagram/words.ts";
import { iconButton } from "../icons.ts";

export const nodeStyles = css`
  .node { display: grid; grid-template-columns: minmax(32px, auto) 1fr 28px; gap: 8px; align-items: start; padding: 3px 8px 3px 14px; }
  .node + .node { border-top: 1px solid var(--rb-border); }
  .node h3 { max-width: 96px; padding-top: 5px; font-size: 13px; font-weight: 650; overflow-wrap: anywhere; }
  .node dl { display: grid; grid-template-columns: 68px 1fr; gap: 2px 8px; margin: 0; font-size: 12px; }
  .node :is(dl, p) { padding: 6px 0 4px; font-size: 12px; }
  .node dt { grid-column: 1; color: var(--rb-muted); }
  .node dd { grid-column: 2; margin: 0; overflow-wrap: anywhere; }
  .node .running { display: flex; flex-wrap: wrap; gap: 2px 12px; font-variant-numeric: tabular-nums; }
  .node .running b { color: var(--rb-timer); font-weight: 600; }
`;

function hasNews({ sections, timers }: NodeState): boolean {
  return timers.length > 0 || sections.some(({ rows }) => rows.length > 0);
}

function facts({ sections, timers }: NodeState): TemplateResult {
  const listed = sections.filter(({ rows }) => rows.length > 0);
  const running = timers.map(({ name, left }) => html`<span><b>${name}</b> ${durationText(left)} left</span>`);
  return html`<dl>${listed.map(({ title, rows }) => html`<dt>${title}</dt>${rows.map((row) => html`<dd>${row}</dd>`)}`)}${
    timers.length > 0 ? html`<dt>Timers</dt><dd class="running">${running}</dd>` : nothing
  }</dl>`;
}

/** What each node holds. Users have their phones, and appear here only with something more to say. */
export function nodeList(
  nodes: readonly NodeState[],
  configure: (id: string) => void,
  isDisabled: boolean,
): TemplateResult[] {
  return nodes
    .filter((node) => node.kind !== "user" || hasNews(node))
    .map(
      (node) => html`<div class="node" role="group" aria-label="State of ${node.id}">
        <h3>${node.id}</h3>
        ${hasNews(node) ? facts(node) : html`<p class="muted">Idle</p>`}
        ${node.kind === "user" ? nothing : iconButton("options", `Options of ${node.id}`, () => configure(node.id), isDisabled)}
      </div>`,
    );
}
