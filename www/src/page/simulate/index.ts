import { SimulateView } from "./view.ts";

customElements.define("rb-simulate-view", SimulateView);

declare global {
  interface HTMLElementTagNameMap {
    "rb-simulate-view": SimulateView;
  }
}
