import { DecodeView } from "./view.ts";

customElements.define("rb-decode-view", DecodeView);
