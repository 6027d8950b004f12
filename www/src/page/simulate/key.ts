import { html, type TemplateResult } from "lit";
import { unsafeSVG } from "lit/directives/unsafe-svg.js";
import { drawFate, drawShaft, type Paint } from "../../diagram/draw.ts";
import type { Part, Protocol } from "../../diagram/flow.ts";
import { PROTOCOL_NAMES } from "../../diagram/words.ts";

const paint: Paint = (name) => `var(--rb-${name})`;

function arrow(protocol: Protocol, help: string): { label: string; help: string; sample: string } {
  return { label: PROTOCOL_NAMES[protocol], help, sample: drawShaft(protocol, "M0 6", 25, 6, 1, paint) };
}

const PARTS: Record<Part, { label: string; help: string; sample: string }> = {
  access: arrow("access", "Q.931, between a phone and its exchange"),
  isup: arrow("isup", "Call set-up and clearing, between exchanges"),
  tcap: arrow("tcap", "Requests from end to end, with no call"),
  timers: {
    label: "Timers",
    help: "A cross marks a timer that is stopped, and a diamond one that expires",
    sample: drawFate("stop", 6, 6, paint) + drawFate("expire", 18, 6, paint),
  },
  notes: {
    label: "Notes",
    help: "What users do and nodes decide",
    sample: `<rect x="3" y="1.5" width="18" height="9" rx="3" stroke="${paint("muted")}"/>`,
  },
};

export function isPart(name: unknown): name is Part {
  return typeof name === "string" && Object.hasOwn(PARTS, name);
}

/** The diagram's key, each entry of which shows or hides its part. */
export function partSwitches(hide: readonly Part[], setHidden: (hide: Part[]) => void): TemplateResult[] {
  return Object.keys(PARTS)
    .filter(isPart)
    .map((part) => {
      const { label, help, sample } = PARTS[part];
      const isShown = !hide.includes(part);
      return html`<button class="quiet part" aria-pressed=${isShown} title="${help}. Click to ${isShown ? "hide" : "show"}."
      @click=${() => setHidden(isShown ? [...hide, part] : hide.filter((each) => each !== part))}
      ><svg viewBox="0 0 24 12" aria-hidden="true">${unsafeSVG(sample)}</svg>${label}</button>`;
    });
}
