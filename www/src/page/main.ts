import inter from "@fontsource-variable/inter/files/inter-latin-wght-normal.woff2?url";
import { css } from "lit";
import { App } from "./app.ts";

// Set from the script, so that the offline file needs no inline style in its Content-Security-Policy.
const { styleSheet } = css`
  html, body { height: 100%; margin: 0; text-size-adjust: 100%; }
`;
if (styleSheet) document.adoptedStyleSheets = [styleSheet];
document.fonts.add(new FontFace("Inter", `url("${inter}")`, { weight: "100 900", display: "swap" }));
customElements.define("rb-app", App);
