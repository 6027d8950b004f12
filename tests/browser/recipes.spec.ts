// Builds the folders of examples/ with their real generators.
import { execFileSync } from "node:child_process";
import { cpSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "@playwright/test";
import { ROOT } from "../../scripts/lib/shell.mjs";
import { GENERATORS } from "../../scripts/lib/tools.mjs";
import { DIST, expect } from "./fixture.ts";
import { type Host, test } from "./hosting.ts";

function prepare({ folder, url }: Host, recipe: string, staticFolder: string, [program, ...args]: string[] = []): void {
  cpSync(join(ROOT, "examples", recipe), folder, { recursive: true });
  cpSync(DIST, join(folder, staticFolder, "ringback"), { recursive: true });
  const env = { ...process.env, SITE_URL: `${url}site/` };
  if (program) execFileSync(join(GENERATORS, "bin", program), args, { cwd: folder, env, stdio: "pipe" });
}

async function expectFlow(page: Page): Promise<void> {
  const diagram = page.locator("ringback-flow rb-diagram .body");
  await expect(diagram).toContainText("ccbsRequest");
  await expect(diagram).not.toContainText("SETUP");
}

async function expectMessage(page: Page): Promise<void> {
  await expect(page.locator("ringback-message rb-message")).toContainText("user busy");
}

test("plain HTML", async ({ page, host }) => {
  prepare(host, "html", ".");
  await page.goto(host.url);
  await expectFlow(page);
  await expectMessage(page);
});

test("MkDocs, with instant navigation and its dark mode", async ({ page, host }) => {
  prepare(host, "mkdocs", "docs", ["mkdocs", "build", "--strict"]);
  await page.goto(`${host.url}site/`);
  await expectFlow(page);
  await page.getByTitle("Switch to dark").click();
  await expect(page.locator("ringback-flow .frame")).toHaveCSS("color-scheme", "dark");
  await page.evaluate(() => Object.assign(window, { isFirstLoad: true }));
  await page.getByRole("link", { name: "The release" }).first().click();
  await expectMessage(page);
  expect(await page.evaluate(() => "isFirstLoad" in window)).toBe(true);
});

test("Sphinx", async ({ page, host }) => {
  prepare(host, "sphinx", "_static", ["sphinx-build", "-W", ".", "_build"]);
  await page.goto(`${host.url}_build/`);
  await expectFlow(page);
  await expectMessage(page);
});
