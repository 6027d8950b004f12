import { MessageElement } from "./element.ts";

// A page may load the embed script twice, or beside the playground.
if (!customElements.get("rb-message")) customElements.define("rb-message", MessageElement);

export { MessageElement };

declare global {
  interface HTMLElementTagNameMap {
    "rb-message": MessageElement;
  }
}
