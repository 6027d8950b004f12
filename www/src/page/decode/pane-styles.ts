import { css } from "lit";

/** The two columns that Decode and Build share. On a narrow screen they stack, and the page scrolls. */
export const paneStyles = css`
  :host { display: flex; flex-direction: column; }
  .panes { position: relative; display: grid; flex: 1; grid-template: minmax(0, 1fr) / minmax(0, 1fr) minmax(0, 1fr); min-height: 480px; }
  .left, .right, section { display: flex; flex-direction: column; min-width: 0; min-height: 0; }
  .right { border-left: 1px solid var(--rb-border); }
  .right > :is(rb-message, rb-comparison) { flex: 1; }
  .pane-head h2 { min-width: 0; overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
  .pane-head .segmented:first-child { margin-left: -6px; }
  button.quiet[aria-pressed="true"] { background: var(--rb-selection); color: var(--rb-accent); }
  b { font-weight: 600; }
  .inline { display: inline-flex; align-items: center; gap: 6px; color: var(--rb-muted); white-space: nowrap; }
  .inline select { min-height: 26px; padding: 0 2px 0 4px; color: var(--rb-text); field-sizing: content; }
  button.chip { min-height: 24px; padding: 0 8px; border-radius: 12px; color: var(--rb-text); font-size: 12px; }

  @media (pointer: coarse) { .inline select { min-height: 38px; zoom: 0.8; } }
  @media (max-width: 760px) {
    .panes { min-height: auto; display: flex; flex-direction: column; }
    .left, .right, section { flex: none; }
    .right { border-top: 1px solid var(--rb-border); border-left: 0; }
    .right > :is(rb-message, rb-comparison) { flex: none; }
  }
`;
