import { cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { serveFolder } from "../../www/src/cli/site.ts";
import { test as base, DIST } from "./fixture.ts";

/** Somebody else's site: a new folder outside the checkout, and its address. */
export interface Host {
  folder: string;
  url: string;
}

export const test = base.extend<{ host: Host; show: (body: string) => Promise<void> }>({
  host: async ({ browserName }, use) => {
    const folder = mkdtempSync(join(tmpdir(), `ringback-${browserName}-`));
    const { url, server } = await serveFolder(folder, 0);
    await use({ folder, url });
    server.close().closeAllConnections();
    rmSync(folder, { recursive: true });
  },
  // Opens a page that has the embed's script and this body.
  show: ({ host, page }, use) =>
    use(async (body) => {
      cpSync(DIST, join(host.folder, "ringback"), { recursive: true });
      const head = '<meta charset="utf-8"><title>Host</title><script type="module" src="ringback/embed.js"></script>';
      writeFileSync(
        join(host.folder, "index.html"),
        `<!doctype html><html lang="en">${head}<main><h1>Host</h1>${body}</main>`,
      );
      await page.goto(host.url);
    }),
});
