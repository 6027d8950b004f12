import { css, unsafeCSS } from "lit";
import { type ColorName, color, MONO, PALETTE, SANS } from "./palette.ts";

const colors = Object.keys(PALETTE).map((name) => `--rb-${name}:${color(name as ColorName)};`);

/**
 * The base of every element's styles. Rules read `--rb-*`, which take the host's `--ringback-*` where it sets them.
 * Light or dark follows the inherited `color-scheme`.
 */
export const theme = css`
  :host {
    ${unsafeCSS(colors.join(""))}
    --rb-font: var(--ringback-font, ${unsafeCSS(SANS)});
    --rb-mono: var(--ringback-mono, ${unsafeCSS(MONO)});
    --rb-radius: var(--ringback-radius, 6px);
    --rb-shadow: 0 8px 28px light-dark(#1a1d2324, #00000099), 0 1px 3px light-dark(#1a1d2314, #00000066);
    color: var(--rb-text);
    font: 13px/1.45 var(--rb-font);
  }
  *, *::before, *::after { box-sizing: border-box; scrollbar-width: thin; scrollbar-color: var(--rb-line) transparent; }
  :host([hidden]), [hidden] { display: none !important; }
  :focus-visible { outline: 2px solid var(--rb-accent); outline-offset: -2px; }
  .visually-hidden {
    position: absolute; width: 1px; height: 1px; margin: -1px; overflow: hidden; clip-path: inset(50%); white-space: nowrap;
  }
`;

/** Buttons, inputs, pane heads and notices. */
export const controls = css`
  h1, h2, h3, p, ul, ol { margin: 0; padding: 0; }
  a { color: var(--rb-accent); }
  code, kbd, .mono { font: 12px/1.5 var(--rb-mono); }
  .muted { color: var(--rb-muted); }
  .spacer { flex: 1; }
  .icon { width: 16px; height: 16px; flex: none; fill: none; stroke: currentColor; stroke-width: 1.5; stroke-linecap: round; stroke-linejoin: round; }

  button, select, input, textarea {
    min-height: 28px; margin: 0; padding: 0 8px; border: 1px solid var(--rb-line); border-radius: var(--rb-radius);
    background: var(--rb-background); color: inherit; font: inherit; accent-color: var(--rb-accent);
  }
  textarea { padding: 8px; }
  input:is([type="checkbox"], [type="radio"], [type="range"]) { min-height: 0; padding: 0; border: 0; background: none; outline-offset: 2px; }
  [aria-invalid="true"] { border-color: var(--rb-error); outline-color: var(--rb-error); }
  ::placeholder { color: var(--rb-muted); opacity: 1; }
  button {
    display: inline-flex; align-items: center; justify-content: center; gap: 6px; padding: 0 10px;
    font-weight: 500; white-space: nowrap; cursor: pointer;
  }
  button:hover { background: var(--rb-hover); }
  button:disabled, button[aria-disabled="true"] { opacity: 0.4; pointer-events: none; }
  button.quiet { padding: 0 8px; border-color: transparent; background: none; color: var(--rb-muted); }
  button.quiet:hover { background: var(--rb-hover); color: var(--rb-text); }
  button.square { width: 28px; padding: 0; flex: none; }
  button.primary { border-color: transparent; background: var(--rb-accent); color: var(--rb-on-accent); outline-offset: 1px; }
  button.primary:hover { background: color-mix(in srgb, var(--rb-accent) 86%, var(--rb-text)); }

  .segmented { display: inline-flex; gap: 2px; padding: 2px; border-radius: calc(var(--rb-radius) + 2px); background: var(--rb-hover); }
  .segmented button { min-height: 24px; border: 0; background: none; color: var(--rb-muted); }
  .segmented button:hover { color: var(--rb-text); }
  .segmented button:is([aria-pressed="true"], [aria-selected="true"]) {
    background: light-dark(var(--rb-background), var(--rb-line)); color: var(--rb-text); box-shadow: 0 1px 2px #0000001f;
  }

  .pane-head {
    display: flex; flex: none; flex-wrap: wrap; align-items: center; gap: 2px 4px; min-height: 40px; padding: 4px 8px 4px 14px;
    border-bottom: 1px solid var(--rb-border);
  }
  .pane-head h2 { margin-right: 4px; font-size: 13px; font-weight: 600; }
  .notice { padding: 8px 14px; background: var(--rb-surface); overflow-wrap: anywhere; }
  .notice.error { background: var(--rb-error-surface); color: var(--rb-error); }
  .notice.warning { background: var(--rb-warning-surface); color: var(--rb-warning); }
  .notice.success { background: var(--rb-success-surface); color: var(--rb-success); }
  .empty { margin: auto; padding: 24px; max-width: 44ch; color: var(--rb-muted); text-align: center; }

  @media (pointer: coarse) {
    button, select, input, .segmented button { min-height: 34px; }
    button.square { width: 34px; }
    /* Smaller text makes iOS zoom in on focus. */
    select, input, textarea { font-size: 16px; }
  }
`;
