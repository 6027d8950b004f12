import type { Locator, Page } from "@playwright/test";
import { BUSY_REL, Decoder, MARKUP, tsharkFields, userInformation } from "./decoder.ts";
import { accessibilityFaults, expect, test } from "./fixture.ts";

const octetsBox = (page: Page): Locator => page.getByRole("textbox", { name: "Octets in hex" });

/** Opens a message in Build the way a user does, from Decode. */
async function openForEditing(page: Page, hex: string): Promise<Decoder> {
  const decoder = await Decoder.open(page);
  await decoder.input.fill(hex);
  await decoder.button("Edit").click();
  await expect(octetsBox(page)).toBeVisible();
  return decoder;
}

test("the octets follow a named value, and the fields follow an octet", async ({ page }) => {
  const decoder = await openForEditing(page, BUSY_REL);
  const location = page.getByRole("combobox", { name: "Location" });
  await location.selectOption("4");
  await expect(octetsBox(page)).toHaveValue("85 64 00 32 10 12 00 0c 02 00 03 84 91 01");
  await location.focus();
  await expect(page.locator("rb-octet-editor mark")).toHaveText("84");

  await octetsBox(page).fill("85 64 00 32 10 2a 00 0c 02 00 02 81 90");
  await expect(location).toHaveValue("1");
  await expect(page.getByRole("textbox", { name: "Circuit identification code" })).toHaveValue("42");
  await decoder.expectSummary(/^REL cause 16/);
  expect(await accessibilityFaults(page)).toEqual([]);
});

test("typed digits change lengths and pointers, as tshark confirms, and are one step to undo", async ({ page }) => {
  const decoder = await Decoder.open(page, "Build");
  const digits = page.getByRole("textbox", { name: "Digits of Called party number" });
  await digits.press("ControlOrMeta+a");
  await page.keyboard.press("Backspace");
  await page.keyboard.type("5550199");
  await decoder.expectSummary("IAM to 5550199, from 2125550101");
  const saved = await decoder.exported("Capture for Wireshark");
  expect(tsharkFields(saved, "isup.called", "isup.calling", "_ws.expert")).toEqual(["5550199 2125550101"]);

  await decoder.button("Changes").click();
  await expect(decoder.message.locator("ins", { hasText: "5550199" })).toBeVisible();
  await decoder.button("Undo").click();
  await expect(digits).toHaveValue("3125550102");
  await decoder.button("Redo").click();
  await page.reload();
  await expect(digits).toHaveValue("5550199");
});

test("a number without a name can be set, and one that doesn't fit is refused", async ({ page }) => {
  await openForEditing(page, BUSY_REL);
  await page.getByRole("combobox", { name: "Location" }).selectOption("Another number…");
  await page.keyboard.type("9");
  await expect(octetsBox(page)).toHaveValue(/ 03 89 91 01$/);
  await page.getByRole("textbox", { name: "Circuit identification code" }).fill("5000");
  await expect(page.getByRole("alert")).toContainText("4095");
  await expect(octetsBox(page)).toHaveValue(/^85 64 00 32 10 12 00 /);
  expect(await accessibilityFaults(page)).toEqual([]);
});

test("parameters are added and removed", async ({ page }) => {
  const decoder = await openForEditing(page, BUSY_REL);
  await expect(decoder.button("Remove Cause indicators")).toHaveCount(0);
  await page.getByRole("combobox", { name: "Part to add" }).selectOption("Automatic congestion level");
  await decoder.button("Add").click();
  await page.locator("rb-field-form :focus").selectOption("2");
  // Q.763 Table 5 gives the parameter the code 0x27.
  await expect(octetsBox(page)).toHaveValue(/ 0c 02 05 03 82 91 01 27 01 02 00$/);
  await decoder.button("Remove Automatic congestion level").click();
  await expect(octetsBox(page)).toHaveValue(/ 0c 02 00 03 82 91 01$/);
});

test("a template is found by its name, and goes on to Decode", async ({ page }) => {
  const decoder = await Decoder.open(page, "Build");
  await decoder.button("Templates").click();
  await expect(page.getByRole("searchbox")).toBeFocused();
  await page.keyboard.type("ccbsRequest");
  expect(await accessibilityFaults(page)).toEqual([]);
  await page.keyboard.press("Enter");
  await decoder.expectSummary(/ccbsRequest/);
  await decoder.button("Open in Decode").click();
  await expect(decoder.input).toHaveValue(/^83 /);
  await decoder.expectSummary(/ccbsRequest/);
});

test("half an octet or a stray letter is reported, and the last good message stays", async ({ page }) => {
  const decoder = await openForEditing(page, BUSY_REL);
  await octetsBox(page).press("End");
  await page.keyboard.press("Backspace");
  await expect(page.getByText("The octet at offset 13 has only one digit.")).toBeVisible();
  await page.keyboard.type("z");
  await expect(page.getByText("“z” at offset 13 is not a hex digit.")).toBeVisible();
  await decoder.expectSummary(/CCBS possible/);
  await octetsBox(page).fill("85 64 00 32 10 12 00 0c 02");
  await expect(decoder.button(/^Error at offset/)).toBeVisible();
  await expect(page.getByText("Fields can be edited once the octets have no error.")).toBeVisible();
});

test("markup typed into a field stays text", async ({ page }) => {
  const decoder = await openForEditing(page, userInformation("hello"));
  await page.getByRole("textbox", { name: /of User-user/ }).fill(MARKUP);
  await expect(decoder.field(/onerror/).first()).toContainText(MARKUP);
  expect((await octetsBox(page).inputValue()).replaceAll(" ", "")).toBe(userInformation(MARKUP));
  await expect(page.locator("rb-app").locator("img, script")).toHaveCount(0);
});
