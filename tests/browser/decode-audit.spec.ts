import { ANM, BUSY_REL, Decoder, IAM, pcapOf, REL, RLC, TWO_CALLS, tsharkFields } from "./decoder.ts";
import { accessibilityFaults, expect, test } from "./fixture.ts";

/** An ANM on circuit 17 that comes from the calling side. */
const MISDIRECTED_ANM = "85c800191011000900";

test("each call has its sentence and its own diagram, and can be saved", async ({ page }) => {
  const decoder = await Decoder.open(page);
  await decoder.openFile("calls.pcap", pcapOf(TWO_CALLS));
  await decoder.rows("cause 17").click();
  await decoder.button(/^Call: busy/).click();
  const calls = page.getByRole("listbox", { name: "Calls" });
  const arrows = page.getByRole("listbox", { name: "Sequence diagram" }).getByRole("option");
  await expect(calls.getByRole("option")).toHaveText([
    /2125550101 → 3125550102\s+answered/,
    /2125550104 → 3125550103\s+busy/,
  ]);
  await expect(calls.getByRole("option", { selected: true })).toContainText("busy");
  await expect(arrows).toHaveText([/IAM/, /REL/, /RLC/]);
  expect(await accessibilityFaults(page)).toEqual([]);

  await calls.press("ArrowUp");
  await expect(arrows).toHaveText([/IAM/, /ACM/, /ANM/, /REL/, /RLC/]);
  await decoder.expectSummary(/^IAM to 3125550102/);
  const saved = await decoder.downloaded(decoder.button("Save this call as pcap"));
  expect(tsharkFields(saved, "isup.cic", "isup.message_type")).toEqual(["17 1", "17 6", "17 9", "17 12", "17 16"]);

  await decoder.filter.fill("cause=17");
  await expect(page.getByText("1 of 2 calls")).toBeVisible();
  await expect(arrows).toHaveText([/IAM/, /REL/, /RLC/]);
});

test("a finding cites its clause, and leads to its frames and its call", async ({ page }) => {
  const decoder = await Decoder.open(page);
  await decoder.input.fill([IAM, MISDIRECTED_ANM, REL, RLC].join("\n"));
  await decoder.button(/^Findings \d/).click();
  const finding = page.getByRole("listitem").filter({ hasText: "ANM comes from the calling side" });
  await expect(finding).toContainText("Q.764");
  await finding.getByRole("button", { name: "Frame 2" }).click();
  await decoder.expectSummary("ANM");
  await expect(decoder.message).toContainText("ANM comes from the calling side");
  expect(await accessibilityFaults(page)).toEqual([]);
  await finding.getByRole("button", { name: "Show the call" }).click();
  await expect(page.getByRole("list", { name: "Findings in this call" })).toContainText(
    "ANM comes from the calling side",
  );
  await expect(decoder.button("Calls")).toBeFocused();
});

test("a capture that starts and ends in mid-call has no finding, and says what it can't tell", async ({ page }) => {
  const decoder = await Decoder.open(page);
  await decoder.openFile("middle.pcap", pcapOf([ANM, BUSY_REL]));
  await decoder.button("Findings").click();
  await expect(page.getByText("No fault found in 2 calls.")).toBeVisible();
  await expect(page.getByRole("heading", { name: "What this input can’t tell" })).toBeVisible();
});

test("the totals are charts whose bars lead to their calls", async ({ page }) => {
  const decoder = await Decoder.open(page);
  await decoder.openFile("calls.pcap", pcapOf([...TWO_CALLS, ...TWO_CALLS.slice(3, 6)]));
  await decoder.button("Totals").click();
  const bars = (chart: string) => page.getByRole("list", { name: chart }).getByRole("button");
  await expect(bars("Calls by outcome")).toHaveText([/busy\s+2 67%/, /answered\s+1 33%/]);
  await expect(bars("Calls by release cause")).toHaveText([/17 user busy\s+2 /, /16 normal call clearing\s+1 /]);
  expect(await accessibilityFaults(page)).toEqual([]);

  await bars("Calls by release cause").first().click();
  await expect(page.getByText("2 of 3 calls")).toBeVisible();
  await decoder.expectSummary(/^IAM to 3125550103/);
  await decoder.button("Totals").click();
  // The ANM comes two seconds after its IAM.
  await bars("Time to answer").filter({ hasText: "100%" }).click();
  await expect(page.getByText(/^Only answered in 2–5 s/)).toBeVisible();
  await decoder.expectSummary(/^IAM to 3125550102/);
  await decoder.button("Show all calls").click();
  await expect(page.getByRole("listbox", { name: "Calls" }).getByRole("option")).toHaveCount(3);
});

test("a busy call, its CCBS dialogue and the completion call are one story", async ({ page }) => {
  const decoder = await Decoder.open(page);
  await decoder.button("A capture of CCBS").click();
  await decoder.button("Calls").click();
  await expect(
    page.getByRole("heading", { name: /busy.*CCBS accepted.*recalled after 4 min.*answered/ }),
  ).toBeVisible();
  await page.locator("rb-decode-view rb-diagram g[data-event]", { hasText: "remoteUserFree" }).first().click();
  await decoder.expectSummary(/remoteUserFree/);
});
