import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { type Command, Unusable, wholeNumber } from "./command.ts";
import { print } from "./output.ts";
import { fileError } from "./system.ts";

/** Q.763. The same port each time, since a browser keeps saved work by origin. */
const USUAL_PORT = 8763;

export const serve: Command = {
  operands: "",
  maxOperands: 0,
  summary: "Serve the playground and the manual on this machine",
  details: "It listens on loopback only, until you press Ctrl-C.",
  flags: { port: { value: "N", help: `The port; 0 takes any free one. Without this, ${USUAL_PORT} if it is free` } },
  examples: ["ringback serve", "ringback serve --port 8080"],

  async run(_, flags) {
    const port = wholeNumber("port", flags.port, 0, 65535);
    const folder = fileURLToPath(new URL(/* @vite-ignore */ "../dist/", import.meta.url));
    if (!existsSync(`${folder}index.html`)) throw new Unusable(`${folder} holds no site: run \`npm run build\``);
    // Loaded here, so that the other commands start without the HTTP modules.
    const { serveFolder } = await import("./site.ts");
    const { url } = await serveFolder(folder, port ?? USUAL_PORT).catch((error: unknown) => {
      if (port === undefined) return serveFolder(folder, 0);
      throw fileError("listen on", `port ${port}`, error);
    });
    print(`Ringback is at ${url}\nPress Ctrl-C to stop.\n`);
    return 0;
  },
};
