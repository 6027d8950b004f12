import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { test as base, expect, type Page } from "@playwright/test";
import type axe from "axe-core";
import { serveFolder } from "../../www/src/cli/site.ts";

export { expect };

export const DIST = fileURLToPath(new URL("../../www/dist", import.meta.url));

/**
 * Serves www/dist under a sub-path, so `page.goto("./")` opens the playground.
 * Every test also fails on an uncaught error, and on a request that would leave this machine.
 */
export const test = base.extend<{ guard: undefined }, { site: string }>({
  site: [
    async ({ browserName }, use) => {
      const { url, server } = await serveFolder(DIST, 0, `/sub/${browserName}/`);
      await use(url);
      server.close().closeAllConnections();
    },
    { scope: "worker" },
  ],
  baseURL: ({ site }, use) => use(site),
  guard: [
    async ({ context }, use) => {
      const faults: string[] = [];
      context.on("weberror", (error) => faults.push(`uncaught: ${error.error().stack}`));
      await context.route(/^https?:\/\/(?!127\.0\.0\.1[:/])/, (route) => {
        faults.push(`request to another origin: ${route.request().url()}`);
        return route.abort();
      });
      await use(undefined);
      expect(faults).toEqual([]);
    },
    { auto: true },
  ],
});

/** What axe-core finds wrong with the page as it stands, one line each. */
export async function accessibilityFaults(page: Page): Promise<string[]> {
  // Evaluated, since the page's content security policy refuses a script element.
  await page.evaluate(readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8"));
  const { violations } = await page.evaluate(() => (window as unknown as { axe: typeof axe }).axe.run());
  return violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.target} ${node.failureSummary}`));
}
