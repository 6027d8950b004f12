import type { Scheme } from "../theme/palette.ts";
import { isViewName, type ViewName } from "./link.ts";

/** What outlasts a reload. */
export interface Work {
  view: ViewName;
  states: Partial<Record<ViewName, object>>;
  /** Absent when the page follows the system. */
  scheme?: Scheme;
}

/** The key holds the format's version, so that a later format leaves this one's work alone. */
const KEY = "ringback.v1";

export function loadWork(): Work {
  const work: Work = { view: "simulate", states: {} };
  try {
    const { view, states = {}, scheme } = JSON.parse(localStorage.getItem(KEY) ?? "{}");
    if (isViewName(view)) work.view = view;
    if (scheme === "light" || scheme === "dark") work.scheme = scheme;
    for (const [name, state] of Object.entries(states)) {
      if (isViewName(name) && typeof state === "object" && state !== null) work.states[name] = state;
    }
  } catch {
    // Storage that is blocked or spoilt is the same as none.
  }
  return work;
}

/** Says whether the browser kept it. */
export function saveWork(work: Work): boolean {
  try {
    localStorage.setItem(KEY, JSON.stringify(work));
    return true;
  } catch {
    return false;
  }
}
