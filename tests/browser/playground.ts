import { readFile } from "node:fs/promises";
import type { Locator, Page } from "@playwright/test";
import { playgroundLink } from "../../www/src/page/link.ts";
import { expect } from "./fixture.ts";

export const CCBS = "B is busy\nA calls B\nA requests ccbs\nB is free\nA accepts recall\nB answers\n";

/** The Simulate view, as a user finds the way around it. */
export class Playground {
  readonly page: Page;
  readonly editor: Locator;
  readonly diagram: Locator;
  readonly inspector: Locator;
  readonly clock: Locator;

  constructor(page: Page) {
    this.page = page;
    this.editor = page.getByRole("textbox", { name: "Scenario" });
    this.diagram = page.getByRole("listbox", { name: "Sequence diagram" });
    this.inspector = page.getByRole("region", { name: "Selected event" });
    this.clock = page.getByRole("timer");
  }

  /** Opens the page, on a scenario if one is given. */
  static async open(page: Page, text?: string): Promise<Playground> {
    const link =
      text === undefined ? undefined : await playgroundLink("http://127.0.0.1/", { view: "simulate", state: { text } });
    await page.goto(`./${link ? new URL(link).hash : ""}`);
    const playground = new Playground(page);
    await expect(playground.clock).toBeVisible();
    return playground;
  }

  button(name: string | RegExp): Locator {
    return this.page.getByRole("button", { name, exact: true });
  }

  phone(user: string): Locator {
    return this.page.getByRole("group", { name: `Phone ${user}`, exact: true });
  }

  press(user: string, key: string | RegExp): Promise<void> {
    return this.phone(user).getByRole("button", { name: key, exact: true }).click();
  }

  goToEnd(): Promise<void> {
    return this.page.getByRole("slider", { name: "Time" }).press("End");
  }

  state(node: string): Locator {
    return this.page.getByRole("group", { name: `State of ${node}`, exact: true });
  }

  /** The events drawn with this label. */
  drawn(label: string): Locator {
    return this.page.locator("rb-diagram g[data-event]").filter({ has: this.page.getByText(label, { exact: true }) });
  }

  /** The events whose sentence for screen readers has these words. */
  told(words: string | RegExp): Locator {
    return this.diagram.getByRole("option", { name: words });
  }

  async expectLines(lines: (string | RegExp)[]): Promise<void> {
    await expect(this.editor.locator(".cm-line").filter({ hasText: /\S/ })).toHaveText(lines);
  }

  async exported(format: string): Promise<{ name: string; bytes: Buffer }> {
    await this.button("Export").click();
    const downloading = this.page.waitForEvent("download");
    await this.page.getByRole("menuitem", { name: format }).click();
    const download = await downloading;
    return { name: download.suggestedFilename(), bytes: await readFile(await download.path()) };
  }
}
