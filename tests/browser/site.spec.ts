import { copyFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { accessibilityFaults, DIST, expect } from "./fixture.ts";
import { test } from "./hosting.ts";

test("the single file runs the playground from disk, and asks for nothing else", async ({ page, host }) => {
  const copy = join(host.folder, "alone.html");
  copyFileSync(join(DIST, "ringback-offline.html"), copy);
  const faults: string[] = [];
  page.on("request", (request) => /^(blob|data):|alone\.html/.test(request.url()) || faults.push(request.url()));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  await page.goto(pathToFileURL(copy).href);
  await expect(page.locator("rb-diagram").first()).toContainText("ccbsRequest");
  await expect(page.locator(".cm-content")).toContainText("calls");
  await page.getByRole("button", { name: "Decode", exact: true }).click();
  await page.locator("rb-decode-view textarea").fill("85 64 00 4b 00 01 00 0c 02 00 02 82 9f");
  await expect(page.locator("rb-decode-view rb-message")).toContainText("cause 31");
  expect(faults).toEqual([]);
});

test("every page of the manual is accessible, and its fences are live", async ({ page }) => {
  test.slow();
  let embeds = 0;
  const faults: string[] = [];
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  for (const name of readdirSync(join(DIST, "manual")).filter((name) => name.endsWith(".html"))) {
    await page.goto(`manual/${name}`);
    for (const embed of await page.locator("ringback-flow, ringback-message").all()) {
      await embed.scrollIntoViewIfNeeded();
      await expect(embed.locator(".frame > .footer"), name).toBeVisible();
      embeds++;
    }
    expect(await accessibilityFaults(page), name).toEqual([]);
  }
  expect(embeds).toBeGreaterThan(1);
  expect(faults).toEqual([]);
});
