// npm start [-- --port N]: installs what is missing, builds, and serves the playground.
import { build } from "./lib/build.mjs";
import { main, passes } from "./lib/shell.mjs";

await main(async () => {
  await build();
  if (!passes([process.execPath, "www/lib/cli.js", "serve", ...process.argv.slice(2)])) process.exitCode = 1;
});
