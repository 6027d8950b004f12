// What the page spends on a keystroke and on a move in a long trace: `node scripts/bench/page.mjs URL`.
// It reads the processor time of the page's own thread, which other work on the machine disturbs little.
import { chromium } from "@playwright/test";
import { chromiumPath } from "../lib/tools.mjs";

const FRAME_MS = 1000 / 60;
const REPEATS = 20;
const LONG_SCENARIO = "A calls B\nB answers\nA hangs up\n".repeat(400);

const [url] = process.argv.slice(2);
if (!url) throw new Error("Give the address that `npm start` prints.");
const browser = await chromium.launch({ executablePath: chromiumPath() });
const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
const inspector = await page.context().newCDPSession(page);
await inspector.send("Performance.enable", { timeDomain: "threadTicks" });

async function spentMs() {
  await page.evaluate(
    () => new Promise((resolve) => setTimeout(() => requestAnimationFrame(() => setTimeout(resolve)), 300)),
  );
  const { metrics } = await inspector.send("Performance.getMetrics");
  return 1000 * (metrics.find(({ name }) => name === "TaskDuration")?.value ?? Number.NaN);
}

/** @param {string} label @param {(turn: number) => Promise<unknown>} act */
async function measure(label, act) {
  const costs = [];
  for (let turn = 0; turn < REPEATS; turn++) {
    const before = await spentMs();
    await act(turn);
    costs.push((await spentMs()) - before);
  }
  const median = costs.sort((a, b) => a - b)[REPEATS / 2] ?? Number.NaN;
  console.log(
    `${label}: median ${median.toFixed(1)} ms (${(median / FRAME_MS).toFixed(1)} frames), worst ${Math.max(...costs).toFixed(1)} ms`,
  );
}

await page.goto(url);
await page.getByRole("textbox", { name: "Scenario" }).press("End");
await measure("A keystroke that reruns the CCBS flow", () => page.keyboard.press("x"));

await page
  .locator("rb-simulate-view")
  .evaluate((view, text) => void Object.assign(view, { state: { text } }), LONG_SCENARIO);
await page.getByRole("listbox", { name: "Sequence diagram" }).press("End");
await page.mouse.move(700, 400);
await measure("Scrolling 300 pixels in a long trace", () => page.mouse.wheel(0, -300));
await measure("Ten steps back at its end, and the replay of the nodes' state", async () => {
  for (let presses = 0; presses < 10; presses++) await page.keyboard.press("ArrowUp");
});
await browser.close();
