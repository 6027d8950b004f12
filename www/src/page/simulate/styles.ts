import { css } from "lit";

export const layoutStyles = css`
  :host {
    display: grid; gap: 1px; min-height: 420px; background: var(--rb-border);
    grid-template:
      "scenario flow inspector" minmax(0, 1fr)
      "phones flow inspector" minmax(0, 0.7fr)
      "phones flow state" minmax(0, 0.75fr) / clamp(320px, 24vw, 460px) minmax(0, 1fr) clamp(376px, 27vw, 520px);
  }
  section { position: relative; display: flex; flex-direction: column; min-width: 0; min-height: 0; background: var(--rb-background); }
  .scenario { grid-area: scenario; }
  .handsets { grid-area: phones; }
  .flow { grid-area: flow; }
  .inspector { grid-area: inspector; overflow: auto; }
  .inspector rb-message { flex: 1; }
  .state { grid-area: state; }
  .scrolls { flex: 1; min-height: 0; overflow: auto; }
  .editor { flex: 1; min-height: 0; }
  .editor:focus-within { box-shadow: inset 0 0 0 1px var(--rb-accent); padding: 1px; margin: -1px 0 0; }
  .pane-head .muted { font-size: 12px; font-variant-numeric: tabular-nums; }
  .tabs { display: none; }

  .flow .pane-head h2 { flex: 1 1 120px; overflow-wrap: anywhere; }
  .flow rb-diagram { flex: 1; }
  .flow.stale rb-diagram { opacity: 0.6; }
  .flow > .empty { position: absolute; inset: 40% 0 auto; z-index: 1; border-radius: 8px; background: var(--rb-background); }
  .key { display: flex; flex: none; flex-wrap: wrap; align-items: center; padding: 2px 8px; border-top: 1px solid var(--rb-border); }
  .key + .transport { padding-top: 0; border-top: 0; }
  .key button.quiet { gap: 5px; min-height: 24px; padding: 0 6px; font-size: 12px; font-weight: 400; }
  .key svg { width: 24px; height: 12px; fill: none; }
  .key .part[aria-pressed="false"] { text-decoration: line-through; }
  .key .part[aria-pressed="false"] svg { opacity: 0.25; }
  .flow button.words[aria-pressed="true"] { background: var(--rb-selection); color: var(--rb-accent); }
  .prose { padding: 10px 14px; list-style: none; font-variant-numeric: tabular-nums; line-height: 1.7; overflow-wrap: anywhere; }

  .flow .notice { display: flex; flex: none; align-items: center; gap: 4px 8px; padding: 6px 8px 6px 14px; border-bottom: 1px solid var(--rb-border); }
  .flow .notice p { flex: 1; }
  .flow .notice.intro { padding-block: 10px; background: var(--rb-selection); }
  .notice button.quiet { color: inherit; }

  @media (max-height: 820px), (max-width: 760px) { .inspector rb-message { flex: none; } }
  @media (max-width: 1180px) {
    :host { grid-template: "flow tabs" auto "flow pane" minmax(0, 1fr) / minmax(0, 1fr) min(376px, 42vw); }
    .tabs { display: block; grid-area: tabs; padding: 5px 8px; background: var(--rb-background); }
    .tabs .segmented { display: flex; }
    .tabs button { flex: 1; padding: 0; }
    section:not(.flow) { grid-area: pane; }
    section:not(.flow, .chosen) { display: none; }
    :is(.handsets, .state) .pane-head { position: absolute; width: 1px; min-height: 0; height: 1px; padding: 0; overflow: hidden; clip-path: inset(50%); }
  }
  @media (max-width: 760px) {
    :host { min-height: 560px; grid-template: "flow" minmax(0, 1.9fr) "tabs" auto "pane" minmax(0, 1fr) / minmax(0, 1fr); }
    .flow .notice.intro { padding-block: 6px; font-size: 12px; line-height: 1.35; }
    .key svg { width: 18px; }
    .key button.quiet { padding: 0 4px; }
  }
`;
