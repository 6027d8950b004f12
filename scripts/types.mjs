// npm run types: writes www/src/api/types.ts from the Rust types.
import { writeFileSync } from "node:fs";
import { main, run } from "./lib/shell.mjs";
import { exportedTypes, prepareExport, TYPES_FILE } from "./lib/types.mjs";

await main(() => {
  const command = "cargo test --quiet --package ringback-core --features ts --lib export_bindings";
  run(command.split(" "), { env: prepareExport() });
  writeFileSync(TYPES_FILE, exportedTypes());
});
