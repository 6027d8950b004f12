import { defineConfig } from "@playwright/test";
import { chromiumPath } from "./scripts/lib/tools.mjs";

export default defineConfig({
  testDir: "tests/browser",
  outputDir: "target/playwright",
  forbidOnly: Boolean(process.env.CI),
  workers: 1,
  reporter: "list",
  // Generous, so that a slow machine fails nothing.
  timeout: 120_000,
  expect: { timeout: 20_000 },
  use: {
    actionTimeout: 30_000,
    viewport: { width: 1440, height: 900 },
    launchOptions: { executablePath: chromiumPath(), args: ["--disable-gpu", "--disable-quic"] },
  },
});
