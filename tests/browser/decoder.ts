import { execFileSync } from "node:child_process";
import { readFile } from "node:fs/promises";
import type { Locator, Page } from "@playwright/test";
import { expect } from "./fixture.ts";

// ITU ISUP from MTP3, between the point codes 100 and 200. Circuit 17 is answered, and circuit 18 is busy.
export const IAM = "85c80019101100010020010a00020907031013525510200a070313125255101000";
export const ACM = "8564003210110006121400";
export const ANM = "856400321011000900";
export const REL = "85c800191011000c0200028090";
export const RLC = "856400321011001000";
export const SECOND_IAM = "85c80019101200010020010a00020907031013525510300a070313125255104000";
export const BUSY_REL = "856400321012000c020003829101";
export const SECOND_RLC = "85c800191012001000";
export const TWO_CALLS = [IAM, ACM, ANM, SECOND_IAM, BUSY_REL, SECOND_RLC, REL, RLC];

export const MARKUP = `<img src=x onerror="alert(1)"></text><script>&amp;`;

/** A Q.931 USER INFORMATION whose user-user element holds `text` as IA5 characters. */
export function userInformation(text: string): string {
  return Buffer.from([8, 1, 1, 0x20, 0x7e, text.length + 1, 4, ...Buffer.from(text)]).toString("hex");
}

/** A classic pcap of MTP3 frames, one a second from 2026-01-01 00:00:00 UTC. */
export function pcapOf(frames: Iterable<string>): Buffer {
  const parts = ["d4c3b2a1020004000000000000000000ffff00008d000000"];
  const header = Buffer.alloc(16);
  for (const frame of frames) {
    header.writeUInt32LE(Date.UTC(2026, 0, 1) / 1000 + parts.length - 1, 0);
    header.writeUInt32LE(frame.length / 2, 8);
    header.writeUInt32LE(frame.length / 2, 12);
    parts.push(header.toString("hex") + frame);
  }
  return Buffer.from(parts.join(""), "hex");
}

/** What tshark reads in a capture file: a line for each frame, with a space between the fields. */
export function tsharkFields(capture: Buffer, ...fields: string[]): string[] {
  const args = ["-r", "-", "-T", "fields", ...fields.flatMap((field) => ["-e", field])];
  // Through cat, since tshark reads a pipe but not the socket that Node gives a child.
  const output = execFileSync("sh", ["-c", 'cat | tshark "$@"', "sh", ...args], {
    input: capture,
    encoding: "utf8",
    stdio: "pipe",
  });
  return output
    .trim()
    .split("\n")
    .map((line) => line.trim().replace(/\t+/g, " "));
}

/** The Decode and Build views, as a user finds the way around them. */
export class Decoder {
  readonly page: Page;
  readonly input: Locator;
  readonly message: Locator;
  readonly octets: Locator;
  readonly list: Locator;
  readonly filter: Locator;

  constructor(page: Page) {
    this.page = page;
    this.input = page.getByRole("textbox", { name: "Text to decode" });
    this.message = page.getByRole("region", { name: "Message", exact: true });
    this.octets = this.message.getByRole("listbox", { name: "Octets" });
    this.list = page.getByRole("listbox", { name: "Messages" });
    this.filter = page.getByRole("searchbox", { name: "Filter" });
  }

  static async open(page: Page, view: "Decode" | "Build" = "Decode", address = "./"): Promise<Decoder> {
    await page.goto(address);
    const decoder = new Decoder(page);
    await decoder.switchTo(view);
    return decoder;
  }

  async switchTo(view: "Decode" | "Build"): Promise<void> {
    await this.page.getByRole("navigation").getByRole("button", { name: view }).click();
    await expect(this.page.getByRole("region", { name: view === "Decode" ? "Input" : "Editor" })).toBeVisible();
  }

  button(name: string | RegExp): Locator {
    return this.page.getByRole("button", { name, exact: true });
  }

  field(name: string | RegExp): Locator {
    return this.message.getByRole("treeitem", { name });
  }

  octet(offset: number): Locator {
    return this.octets.getByRole("option").nth(offset);
  }

  /** The rows of the list of messages that have these words. */
  rows(name?: string | RegExp): Locator {
    return this.list.getByRole("option", { name });
  }

  async expectSummary(summary: string | RegExp): Promise<void> {
    await expect(this.message.locator("rb-message .head")).toHaveText(summary);
  }

  /** Opens these bytes under `name`, or else the file at that path. */
  async openFile(name: string, buffer?: Buffer): Promise<void> {
    const choosing = this.page.waitForEvent("filechooser");
    await this.button("Open a file").click();
    await (await choosing).setFiles(buffer ? { name, mimeType: "application/octet-stream", buffer } : name);
  }

  async downloaded(control: Locator): Promise<Buffer> {
    const downloading = this.page.waitForEvent("download");
    await control.click();
    return readFile(await (await downloading).path());
  }

  async exported(format: string): Promise<Buffer> {
    await this.button("Export").click();
    return this.downloaded(this.page.getByRole("menuitem", { name: format }));
  }

  clipboard(): Promise<string> {
    return this.page.evaluate(() => navigator.clipboard.readText());
  }
}
