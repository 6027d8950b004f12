// www/lib: the command, and the API with its types.
import { chmodSync, copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { bundle, bundleForNode, LIB, singleModule } from "./bundle.mjs";
import { filesUnder, ROOT, run } from "./shell.mjs";
import { wasmFiles } from "./wasm.mjs";

/** The command and the API for Node. */
export async function buildCommand() {
  await bundleForNode({ cli: join(ROOT, "www/src/cli/main.ts"), node: join(ROOT, "www/src/index.ts") }, LIB);
  chmodSync(join(LIB, "cli.js"), 0o755);
  copyFileSync(wasmFiles("full").wasm, join(LIB, "ringback.wasm"));
}

/** The API for browsers and bundlers, and the declarations. */
export async function buildLibrary() {
  await bundle("beside", { build: singleModule("www/src/index.ts", LIB, "browser.js", false) });
  rmSync(join(LIB, "types"), { recursive: true, force: true });
  run(["tsc", "--project", "www/tsconfig.types.json"]);
  for (const file of filesUnder("www/lib/types").map((file) => join(ROOT, file))) {
    // Older compilers follow an import only if it names the script.
    writeFileSync(file, readFileSync(file, "utf8").replace(/("\.[^"]*)\.ts"/g, '$1.js"'));
  }
  const bindings = join(LIB, "types/pkg/full/ringback.d.ts");
  mkdirSync(dirname(bindings), { recursive: true });
  // Users' compilers may not know `Symbol.dispose`, and the public types don't need it.
  writeFileSync(bindings, readFileSync(wasmFiles("full").types, "utf8").replace(/^.*Symbol\.dispose.*\n/gm, ""));
}
