import { readdirSync, readFileSync } from "node:fs";
import type { Page } from "@playwright/test";
import { accessibilityFaults, expect, test } from "./fixture.ts";
import { CCBS, Playground } from "./playground.ts";

const PHONE = { width: 375, height: 720 };

for (const colorScheme of ["light", "dark"] as const) {
  test(`axe finds nothing in Simulate or its dialogs, in ${colorScheme}`, async ({ page }) => {
    await page.emulateMedia({ colorScheme });
    const playground = await Playground.open(page);
    expect(await accessibilityFaults(page)).toEqual([]);
    for (const name of ["Examples", "Export", "Help", "Options of OLE", "Explore"]) {
      await playground.button(name).click();
      await expect(page.getByRole("dialog").or(page.getByRole("menu"))).toBeVisible();
      expect(await accessibilityFaults(page), name).toEqual([]);
      await page.keyboard.press("Escape");
    }
    await playground.editor.fill("A cals B");
    await playground.button("As text").click();
    await expect(playground.editor.locator(".remark")).toBeVisible();
    expect(await accessibilityFaults(page)).toEqual([]);
  });
}

test("at a phone's width, every pane is a tap away and nothing spills", async ({ page }) => {
  await page.setViewportSize(PHONE);
  const playground = await Playground.open(page);
  await playground.press("B", "Become free");
  await expect(playground.phone("A").locator(".status")).toHaveText("recall");
  for (const [tab, region] of Object.entries({
    Message: "Selected event",
    State: "State",
    Scenario: "Scenario",
    Phones: "Phones",
  })) {
    await playground.button(tab).click();
    await expect(page.getByRole("region", { name: region, exact: true })).toBeInViewport({ ratio: 0.99 });
    expect(await accessibilityFaults(page), tab).toEqual([]);
  }
  await expect(playground.button("Help")).toBeInViewport({ ratio: 1 });
  await expect(page.locator("rb-diagram .heads").getByText("B", { exact: true })).toBeInViewport();
});

test("the colours follow the system, until the switch is used", async ({ page }) => {
  await page.emulateMedia({ colorScheme: "dark" });
  const playground = await Playground.open(page);
  await expect(page.locator("rb-app")).toHaveCSS("background-color", "rgb(21, 23, 28)");
  await playground.button("Switch between light and dark").click();
  await page.reload();
  await expect(page.locator("rb-app")).toHaveCSS("background-color", "rgb(255, 255, 255)");
});

test("the keyboard alone selects, disturbs, undoes and acts", async ({ page }) => {
  const playground = await Playground.open(page, "A calls B\n");
  const { keyboard } = page;
  const tabTo = async (target: typeof playground.diagram): Promise<void> => {
    for (let presses = 0; presses < 60 && !(await target.evaluate((element) => element.matches(":focus"))); presses++)
      await keyboard.press("Tab");
    await expect(target).toBeFocused();
  };
  await tabTo(playground.diagram);
  await keyboard.press("Home");
  await keyboard.press("ArrowDown");
  await expect(playground.inspector.getByRole("heading")).toHaveText("SETUP");
  await keyboard.press("ContextMenu");
  await expect(page.getByRole("menuitem", { name: "Drop it" })).toBeFocused();
  await keyboard.press("ArrowDown");
  await keyboard.press("Enter");
  await expect(playground.editor).toContainText("delay A -> OLE SETUP 3s");
  await expect(playground.diagram).toBeFocused();
  await keyboard.press("ControlOrMeta+z");
  await playground.expectLines(["A calls B"]);

  await keyboard.press("End");
  await tabTo(playground.phone("B").getByRole("button", { name: "Answer" }));
  await keyboard.press("Enter");
  await playground.expectLines(["A calls B", "B answers"]);
  await expect(playground.phone("B")).toBeFocused();
});

test("the flow can be read as sentences", async ({ page }) => {
  const playground = await Playground.open(page, CCBS);
  await playground.button("As text").click();
  await expect(page.getByRole("list", { name: "The flow in words" }).getByRole("listitem")).toContainText([
    "0:00.000 B is busy.",
    "0:01.000 A calls B.",
    "0:08.000 At DLE, timer T8 expires.",
  ]);
});

test("the page keeps to its Content-Security-Policy, which forbids inline scripts", async ({ page }) => {
  const violations: string[] = [];
  page.on(
    "console",
    (message) =>
      /Content Security Policy/.test(message.text()) &&
      violations.push(`${message.location().url}:${message.location().lineNumber} ${message.text()}`),
  );
  const playground = await Playground.open(page);
  await playground.exported("PNG");
  await playground.editor.pressSequentially("x");
  await expect(playground.editor.locator(".remark")).toBeVisible();
  for (const view of ["Decode", "Build"]) await playground.button(view).click();
  expect(violations).toEqual([]);

  await page.evaluate(() =>
    document.head.append(Object.assign(document.createElement("script"), { text: "document.title = 'ran'" })),
  );
  await expect.poll(() => violations.length).toBe(1);
  await expect(page).not.toHaveTitle("ran");
});

test("if the wasm doesn't load, the page says so and keeps the text", async ({ page }) => {
  const playground = await Playground.open(page, "A calls D\n");
  await playground.goToEnd();
  await playground.press("D", "Answer");
  await page.route("**/*.wasm", (route) => route.fulfill({ status: 404 }));
  await page.reload();
  await expect(page.getByRole("alert")).toContainText("could not load");
  await expect(page.getByLabel("Your text is kept")).toHaveValue("A calls D\nD answers\n");
  expect(await accessibilityFaults(page)).toEqual([]);
  await page.unrouteAll();
  await playground.button("Try again").click();
  await playground.expectLines(["A calls D", "D answers"]);
});

test("if the wasm panics, the page says so and keeps the text", async ({ page }) => {
  // A panic reaches JavaScript as a trap in the call, and the glue encodes each text just before that call.
  await page.addInitScript(() => {
    const { encodeInto } = TextEncoder.prototype;
    TextEncoder.prototype.encodeInto = function (text, bytes) {
      if (text.includes("💥")) throw new WebAssembly.RuntimeError("unreachable");
      return encodeInto.call(this, text, bytes);
    };
  });
  const playground = await Playground.open(page, "A calls B # ");
  await playground.editor.press("End");
  await page.keyboard.insertText("💥");
  await expect(page.getByRole("alert")).toContainText("has stopped");
  await expect(page.getByLabel("Your text is kept")).toHaveValue("A calls B # 💥");
  await playground.button("Try again").click();
  await page.getByLabel("Your text is kept").fill("A calls C");
  await playground.button("Try again").click();
  await playground.expectLines(["A calls C"]);
});

/** The labels of the page's diagram that touch another, or leave the picture. */
function clashes(page: Page): Promise<string[]> {
  return page.locator("rb-diagram .body svg").evaluate((picture) => {
    const frame = picture.getBoundingClientRect();
    const labels = [...picture.querySelectorAll("text")].map((text) => ({
      text: text.textContent,
      box: text.getBoundingClientRect(),
    }));
    // A line's box has a little room above and below its letters.
    const touch = (a: DOMRect, b: DOMRect): boolean =>
      a.left < b.right && b.left < a.right && a.top + 2 < b.bottom && b.top + 2 < a.bottom;
    return labels.flatMap(({ text, box }, index) => [
      ...(box.left < frame.left || box.right > frame.right ? [`${text} is cut`] : []),
      ...labels
        .slice(0, index)
        .filter((other) => touch(box, other.box))
        .map((other) => `${text} touches ${other.text}`),
    ]);
  });
}

for (const viewport of [{ width: 1440, height: 900 }, PHONE]) {
  test(`no label overlaps or is cut in any example, at ${viewport.width} pixels`, async ({ page }) => {
    test.slow();
    await page.setViewportSize(viewport);
    await Playground.open(page);
    const gallery = new URL("../../gallery/", import.meta.url);
    const names = readdirSync(gallery, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".flow"));
    expect(names.length).toBeGreaterThan(20);
    for (const name of names) {
      await page
        .locator("rb-simulate-view")
        .evaluate(
          (view, text) => void Object.assign(view, { state: { text } }),
          readFileSync(new URL(name, gallery), "utf8"),
        );
      expect(await clashes(page), name).toEqual([]);
    }
  });
}
