// npm run build [-- PART…], and with --dev, npm run dev: unoptimised, and quick.
import { parseArgs } from "node:util";
import { build } from "./lib/build.mjs";
import { main } from "./lib/shell.mjs";

const { values, positionals } = parseArgs({ options: { dev: { type: "boolean" } }, allowPositionals: true });
await main(() => build(positionals, values.dev));
