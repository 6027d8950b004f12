import { BuildView } from "./view.ts";

customElements.define("rb-build-view", BuildView);
