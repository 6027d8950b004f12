import { watchFences } from "./fences.ts";
import { FlowElement } from "./flow.ts";
import { HexElement } from "./message.ts";

// A page may load this script twice, under two addresses.
if (!customElements.get("ringback-flow")) {
  customElements.define("ringback-flow", FlowElement);
  customElements.define("ringback-message", HexElement);
  watchFences();
}
